package listkit

import (
	"fmt"
	"math"

	"github.com/listkit/listkit/internal/ints"
)

// UnknownTotal stands for a number of items or pages that is not known.
const UnknownTotal = -1

// A Pagination does the arithmetic of numbered pages. From a number of items
// and a page size, it says which items are on the current page, and which other
// pages there are. It holds no items: use [PageOf] to take the page from a
// slice, or [Pagination.Bounds] for a query's offset and limit.
//
// Pages count from 1, and there is always at least one. With no items, it is on
// page 1 of 1.
//
// The total may be unknown, as before a server has answered. There is then no
// last page. So you can go to page 7 from a URL at once, and
// [Pagination.WithTotal] corrects the page when the total arrives.
//
// The zero value is page 1 of 1, with no items and no page size. Paginations
// are immutable, and can be compared with ==.
type Pagination struct {
	index int // the current page, counting from 0
	size  int // 0 without paging
	total int // or UnknownTotal

	// These are stored less one, so that the zero value has the default of 1.
	siblings, boundaries int16
}

// NewPagination returns page 1 of totalItems items, with pageSize items on a
// page. A negative total, such as [UnknownTotal], means that it is not known. A
// page size of 0 or less puts all the items on one page.
func NewPagination(totalItems, pageSize int) Pagination {
	return Pagination{size: max(pageSize, 0)}.WithTotal(totalItems)
}

// PageOf returns the items on p's current page. If items ends before the page
// does, the result is short or empty.
//
// The result is part of items, not a copy, so setting one of its elements
// changes items. Appending to it does not, because its capacity is capped.
func PageOf[S ~[]E, E any](items S, p Pagination) S {
	start, end := p.Bounds()
	start, end = ints.ClampRange(start, end, len(items))
	return items[start:end:end]
}

// Page returns the current page, counting from 1.
func (p Pagination) Page() int { return p.index + 1 }

// PageSize returns the number of items on a full page, or 0 without paging.
func (p Pagination) PageSize() int { return p.size }

// TotalItems returns the number of items, or [UnknownTotal].
func (p Pagination) TotalItems() int { return p.total }

// TotalPages returns the number of pages, which is at least 1, or
// [UnknownTotal].
func (p Pagination) TotalPages() int {
	switch {
	case p.size == 0:
		return 1
	case p.total == UnknownTotal:
		return UnknownTotal
	}
	return max(1, ints.CeilDiv(p.total, p.size))
}

// String describes the page as in "page 2 of 5", or "page 2" if the total is unknown.
func (p Pagination) String() string {
	if p.TotalPages() == UnknownTotal {
		return fmt.Sprint("page ", p.Page())
	}
	return fmt.Sprintf("page %d of %d", p.Page(), p.TotalPages())
}

// Bounds returns the indexes of the items on the current page: from start up
// to, but not including, end. If the total is unknown, the page is taken to be
// full; if there is no page size either, end is [math.MaxInt].
func (p Pagination) Bounds() (start, end int) {
	start = ints.Mul(p.index, p.size)
	end = math.MaxInt // without paging, only the total ends the page
	if p.size > 0 {
		end = ints.Add(start, p.size)
	}
	if p.total != UnknownTotal {
		end = min(end, p.total)
	}
	return start, end
}

// CanPrev reports whether there is a page before this one.
func (p Pagination) CanPrev() bool { return p.index > 0 }

// CanNext reports whether there is a page after this one. While the number of
// pages is unknown, it reports true.
func (p Pagination) CanNext() bool { return p.Page() != p.TotalPages() }

// First returns the first page.
func (p Pagination) First() Pagination { return p.GoTo(1) }

// Prev returns the page before, or p on the first.
func (p Pagination) Prev() Pagination { return p.GoTo(p.Page() - 1) }

// Next returns the page after, or p on the last.
func (p Pagination) Next() Pagination { return p.GoTo(ints.Add(p.Page(), 1)) }

// Last returns the last page, or p if the total is unknown.
func (p Pagination) Last() Pagination {
	last := p.TotalPages()
	if last == UnknownTotal {
		return p
	}
	return p.GoTo(last)
}

// GoTo returns p on the given page. A page below 1 gives the first, and a page
// past the end gives the last.
func (p Pagination) GoTo(page int) Pagination {
	if last := p.TotalPages(); last != UnknownTotal {
		page = min(page, last)
	}
	p.index = max(page, 1) - 1
	return p
}

// WithTotal returns p with another total, on the same page if that still
// exists and otherwise on the last. A negative total is unknown.
func (p Pagination) WithTotal(totalItems int) Pagination {
	p.total = max(totalItems, UnknownTotal)
	return p.GoTo(p.Page())
}

// WithPageSize returns p with another page size. It goes to the page that has
// the first item of the current page, so the user keeps their place. A size of
// 0 or less puts all the items on one page.
func (p Pagination) WithPageSize(size int) Pagination {
	if size == p.size {
		return p
	}
	first, _ := p.Bounds()
	p.size = max(size, 0)
	return p.showing(first)
}

// showing returns the page that holds item i.
func (p Pagination) showing(i int) Pagination {
	pagesBefore := i / max(p.size, 1)
	return p.GoTo(ints.Add(pagesBefore, 1))
}
