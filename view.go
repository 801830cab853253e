package listkit

import (
	"iter"
	"maps"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/seq"
)

// ViewOptions configure a [View].
type ViewOptions[T any] struct {
	// PageSize is the number of rows on a page; 0 means no paging.
	PageSize int

	// Columns are what SortBy and ToggleSort can sort by.
	Columns Columns[T]

	// Match turns the text given to Search into a filter; see [MatchText]. It
	// is not called for the empty text. Without it, Search hides nothing.
	Match func(text string) func(T) bool

	// KeepSelection lets rows stay selected while a filter hides them.
	KeepSelection bool
}

// A View is an immutable table over a [List]: its rows filtered, searched,
// sorted and paged, with a selection and a focus.
//
// Sorting is stable: ties keep the list's order, in both directions. A new
// filter, search text or sort goes to page 1. The focus is always on the
// current page: moving it turns the page, and turning the page puts it on that
// page's first row.
//
// Filtering and sorting wait until rows are read, and are then remembered. The
// first page costs one pass over the list; the full sort happens once, when
// rows further on are needed. So filters and comparisons must be pure, and may
// run on any goroutine that reads the view.
//
// The zero value is an empty view without paging. Views are safe to share
// between goroutines.
type View[T any] struct {
	opts ViewOptions[T]
	list List[T]
	lazy *rows.Rows[T] // nil in the zero value; use rows

	filter, search func(T) bool
	text           string
	sorts          []Sort

	pager Pagination // for its settings: the page follows from the focus
	focus int        // 0 when there are no rows

	selection Selection // never "all", and only keys of the list
	hidden    int       // how many selected rows do not match
}

// NewView returns a view of every item of the list, on page 1, in O(1).
func NewView[T any](list List[T], opts ViewOptions[T]) View[T] {
	opts.Columns = maps.Clone(opts.Columns)
	return View[T]{opts: opts, list: list, lazy: rows.New(list.items.Seq, nil, nil), pager: NewPagination(0, opts.PageSize)}
}

func (v *View[T]) rows() *rows.Rows[T] {
	if v.lazy == nil {
		return rows.New(seq.Seq[T]{}, nil, nil)
	}
	return v.lazy
}

// first returns the rows in order, as far as the first n. It asks for a page's
// worth at least, or reading one row and then its page would sort them all.
func (v *View[T]) first(n int) *seq.Seq[T] {
	return v.rows().First(max(n, min(v.pager.size, rows.MaxFirst/2)))
}

// Rows returns the rows of the current page in a new slice.
func (v View[T]) Rows() []T {
	start, end := v.Pagination().Bounds()
	return v.first(end).Items(start, end)
}

// Len returns the number of matching rows, on all pages.
func (v View[T]) Len() int { return v.rows().Unsorted().Len() }

// At returns row i of all the matching rows, sorted. It panics if i is out of
// range.
func (v View[T]) At(i int) T {
	ints.CheckIndex(i, v.Len())
	return *v.first(i + 1).At(i)
}

// KeyAt returns the key of row i, or "" if the list has no Key. It panics if i
// is out of range.
func (v View[T]) KeyAt(i int) string { return v.list.keyOf(v.At(i)) }

// IndexOfKey returns the index of the matching row with the key, or -1.
func (v View[T]) IndexOfKey(key string) int {
	at := v.list.indexOfKey(key)
	if i := v.indexOfItem(at, 1); i >= 0 {
		return i
	}
	return v.indexOfItem(at, v.Len())
}

// indexOfItem returns the row that shows the list's item at an index, or -1 if
// none does. It may also return -1 for a row that is not among the first n.
func (v *View[T]) indexOfItem(at, n int) int {
	if at < 0 {
		return -1
	}
	item, label := v.list.items.Entry(at)
	if !v.rows().Matches(&item) {
		return -1
	}
	return v.rows().IndexOf(v.first(n), rows.Row[T]{Item: item, Label: label})
}

// All returns an iterator over all the matching rows, sorted, and their indexes.
func (v View[T]) All() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		v.first(v.Len()).Range(0, v.Len())(yield)
	}
}

// List returns the list under the view.
func (v View[T]) List() List[T] { return v.list }

// WithList returns the view over another list, which is how data changes:
//
//	v = v.WithList(v.List().Update(key, change))
//
// For a list that came from v.List() by k edits it costs O(k log n); any other
// list is filtered and sorted afresh.
//
// The page stays, clamped. The focus stays on its item if that is still on the
// page, and otherwise on the nearest index. Keys that left the list leave the
// selection, as do those that no longer match, unless KeepSelection is set.
func (v View[T]) WithList(list List[T]) View[T] {
	next := v
	next.list = list
	changes, few := seq.FewChanges(&v.list.items.Seq, &list.items.Seq)
	if few {
		next.lazy = v.rows().Patched(list.items.Seq, changes)
	} else {
		next.lazy = rows.New(list.items.Seq, v.rows().Keep(), v.rows().Order())
	}
	if few && list.opts == v.list.opts {
		next.reselect(changes)
	} else {
		next.readopt()
	}
	if v.Len() > 0 {
		start, end := v.Pagination().WithTotal(next.Len()).Bounds()
		_, label := v.first(v.focus + 1).Entry(v.focus)
		i := next.indexOfItem(v.list.successor(label, &list), end)
		if i < start || i >= end {
			i = ints.Clamp(v.focus, start, end-1)
		}
		next.focus = i
	}
	return next
}

// Filter returns the view with only the rows that keep accepts and that match
// the search text; nil removes the filter. It goes to page 1, and clears the
// selection unless KeepSelection is set.
func (v View[T]) Filter(keep func(T) bool) View[T] {
	if keep != nil || v.filter != nil {
		v.filter = keep
		v.refilter()
	}
	return v
}

// Search returns the view with only the rows that match the text, by
// [ViewOptions.Match], and that pass the filter. A new text goes to page 1, and
// clears the selection unless KeepSelection is set. The same text again changes
// nothing.
func (v View[T]) Search(text string) View[T] {
	if text != v.text {
		v.text, v.search = text, nil
		if text != "" && v.opts.Match != nil {
			v.search = v.opts.Match(text)
		}
		v.refilter()
	}
	return v
}

func (v *View[T]) refilter() {
	keep := v.filter
	if filter, search := v.filter, v.search; filter == nil {
		keep = search
	} else if search != nil {
		keep = func(item T) bool { return filter(item) && search(item) }
	}
	v.lazy, v.focus = rows.New(v.list.items.Seq, keep, v.rows().Order()), 0
	if !v.opts.KeepSelection {
		v.selection = v.selection.Clear()
	}
	v.readopt()
}

// SortBy returns the view sorted by these columns, in place of any other sort;
// unknown columns are left out, and with none the rows are in list order. A new
// sort goes to page 1. The same sort again changes nothing.
func (v View[T]) SortBy(sorts ...Sort) View[T] {
	sorts = v.opts.Columns.known(sorts)
	if len(sorts) == 0 {
		return v.SortFunc(nil)
	}
	if !slices.Equal(sorts, v.sorts) {
		v = v.SortFunc(v.opts.Columns.comparison(sorts))
		v.sorts = sorts
	}
	return v
}

// SortFunc returns the view sorted by cmp, in place of any other sort, on page
// 1; nil means list order.
func (v View[T]) SortFunc(cmp func(a, b T) int) View[T] {
	if cmp != nil || v.rows().Order() != nil {
		v.lazy, v.sorts, v.focus = v.rows().Reordered(cmp), nil, 0
	}
	return v
}

// ToggleSort does what a click on a column's header does: it sorts by that
// column alone, ascending, then descending, then not at all. An unknown column
// changes nothing.
func (v View[T]) ToggleSort(column string) View[T] {
	switch {
	case v.opts.Columns[column] == nil:
		return v
	case len(v.sorts) == 0 || v.sorts[0].Column != column:
		return v.SortBy(Sort{Column: column})
	case !v.sorts[0].Desc:
		return v.SortBy(Sort{Column: column, Desc: true})
	}
	return v.SortBy()
}

// Query returns the view's page, page size, sort and search text.
func (v View[T]) Query() Query {
	p := v.Pagination()
	return Query{Page: p.Page(), PageSize: p.PageSize(), Sort: slices.Clone(v.sorts), Search: v.text}
}

// WithQuery returns the view with q's search text, sort, page size and page.
// The page is clamped, and a page size of 0 keeps the view's. An order set by
// [View.SortFunc], which a Query cannot name, stays if q has no sort.
func (v View[T]) WithQuery(q Query) View[T] {
	v = v.Search(q.Search)
	if len(q.Sort) > 0 || len(v.sorts) > 0 {
		v = v.SortBy(q.Sort...)
	}
	p := v.Pagination()
	if q.PageSize > 0 {
		p = p.WithPageSize(q.PageSize)
	}
	return v.WithPagination(p.GoTo(q.Page))
}

// Pagination returns the current page, over the matching rows.
func (v View[T]) Pagination() Pagination { return v.pager.WithTotal(v.Len()).showing(v.focus) }

// WithPagination returns the view with p's page, page size, siblings and
// boundaries. The total stays the view's own, and the page is clamped to it.
func (v View[T]) WithPagination(p Pagination) View[T] {
	v.pager = p.WithTotal(v.Len())
	if start, end := v.pager.Bounds(); v.focus < start || v.focus >= end {
		v.focus = start
	}
	return v
}

// NextPage returns the view on the page after, or v on the last.
func (v View[T]) NextPage() View[T] { return v.WithPagination(v.Pagination().Next()) }

// PrevPage returns the view on the page before, or v on the first.
func (v View[T]) PrevPage() View[T] { return v.WithPagination(v.Pagination().Prev()) }

// GoToPage returns the view on the given page, clamped.
func (v View[T]) GoToPage(page int) View[T] { return v.WithPagination(v.Pagination().GoTo(page)) }

// Focus returns the index of the focused row among all the matching rows, or
// -1 when there are none.
func (v View[T]) Focus() int { return min(v.focus, v.Len()-1) }

// Focused returns the focused row, and whether there is one.
func (v View[T]) Focused() (T, bool) {
	if v.Len() == 0 {
		var none T
		return none, false
	}
	return v.At(v.focus), true
}

// WithFocus returns the view with the focus on row i, clamped, and turned to
// that row's page.
func (v View[T]) WithFocus(i int) View[T] {
	v.focus = ints.Clamp(i, 0, v.Len()-1)
	return v
}
