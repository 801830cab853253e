package listkit

import "github.com/listkit/listkit/internal/ints"

// Ellipsis stands in [Pagination.PageItems] for pages that are left out.
const Ellipsis = -1

// maxStripSide is the most siblings, and the most boundaries, that a strip has.
const maxStripSide = 1000

// WithSiblings sets how many pages [Pagination.PageItems] shows on each side
// of the current one. The default is 1; n is clamped to between 0 and 1,000.
func (p Pagination) WithSiblings(n int) Pagination {
	p.siblings = int16(ints.Clamp(n, 0, maxStripSide) - 1)
	return p
}

// WithBoundaries sets how many pages [Pagination.PageItems] shows at each end.
// The default is 1; n is clamped to between 0 and 1,000.
func (p Pagination) WithBoundaries(n int) Pagination {
	p.boundaries = int16(ints.Clamp(n, 0, maxStripSide) - 1)
	return p
}

// PageItems returns the page numbers to show as a row of links or buttons, with
// [Ellipsis] where pages are left out. On page 10 of 20 they are:
//
//	1 … 9 10 11 … 20
//
// Here 9 and 11 are the siblings of the current page, and 1 and 20 are the
// boundaries. [Pagination.WithSiblings] and [Pagination.WithBoundaries] set how
// many of each there are.
//
// The number of entries is the same on every page, so the buttons do not shift.
// It is 2·siblings + 2·boundaries + 3, or the number of pages if that is less.
// An ellipsis never stands for a single page.
//
// If the number of pages is unknown, the entries are what they would be if the
// current page were the last, followed by an ellipsis.
func (p Pagination) PageItems() []int {
	if pages := p.TotalPages(); pages != UnknownTotal {
		return p.strip(pages)
	}
	return append(p.strip(p.Page()), Ellipsis)
}

// strip returns the page numbers and ellipses for a known number of pages.
func (p Pagination) strip(pages int) []int {
	siblings := int(p.siblings) + 1
	boundaries := int(p.boundaries) + 1

	// The 3 are the current page and a place for an ellipsis on each side.
	items := make([]int, min(pages, 2*siblings+2*boundaries+3))

	// Between the boundaries lies a window of pages, centred on the current one
	// as far as the ends allow. Its outermost entries turn into ellipses where it
	// does not meet the boundary.
	hidden := pages - len(items)
	hiddenBefore := ints.Clamp(p.index-siblings-1-boundaries, 0, hidden)
	for i := range items {
		switch {
		case i < boundaries:
			items[i] = i + 1
		case i < len(items)-boundaries:
			items[i] = i + 1 + hiddenBefore
		default:
			items[i] = i + 1 + hidden
		}
	}
	if hiddenBefore > 0 {
		items[boundaries] = Ellipsis
	}
	if hiddenBefore < hidden {
		items[len(items)-1-boundaries] = Ellipsis
	}
	return items
}
