package listkit

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/seq"
)

// A View is an immutable table over a [List]: its rows filtered, searched,
// sorted and paged, with a selection and a focus.
//
// Sorting is stable: ties keep the list's order, in both directions. A new
// filter, search text or sort goes to page 1, unless the [FocusPolicy] is
// FocusOnItem. The focus is always on the current page: moving it turns the page,
// and turning the page puts it on that page's first row.
//
// Filtering and sorting wait until rows are read, and are then remembered. The
// first page costs one pass over the list; the full sort happens once, when
// rows further on are needed. So filters and comparisons must be pure, and may
// run on any goroutine that reads the view.
//
// The zero value is an empty view without paging. Views are safe to share
// between goroutines.
type View[T any] struct {
	opts *ViewOptions[T] // nil in the zero value; use options
	list List[T]
	lazy *rows.Rows[T] // likewise; use rows

	filter   func(T) bool
	text     string
	search   textSearch[T]
	sorts    []Sort
	sort     func(a, b T) int
	arranged uint64 // the ID of the rows that the last new filter, search or sort made

	pager Pagination // for its settings: the page follows from the focus
	focus int        // 0 when there are no rows
	moves int        // how often the focus has been moved on purpose

	selection Selection // never "all", and only keys of the list
	hidden    *hiddenCount
}

// NewView returns a view of every item of the list, on page 1, in O(1).
func NewView[T any](list List[T], opts ViewOptions[T]) View[T] {
	opts.Columns, opts.Missing = maps.Clone(opts.Columns), maps.Clone(opts.Missing)
	v := View[T]{opts: &opts, list: list, pager: NewPagination(0, opts.PageSize)}
	v.lazy = rows.New(list.sequence(), rows.Test[T]{}, v.order())
	v.arranged = v.lazy.ID()
	return v
}

func (v *View[T]) options() *ViewOptions[T] {
	if v.opts == nil {
		return new(ViewOptions[T])
	}
	return v.opts
}

func (v *View[T]) rows() *rows.Rows[T] {
	if v.lazy == nil {
		return rows.New(seq.Seq[T]{}, rows.Test[T]{}, rows.Order[T]{})
	}
	return v.lazy
}

func (v *View[T]) order() rows.Order[T] {
	return rows.Order[T]{Compare: thenBy(v.options().Group, v.sort), Ranked: v.sort == nil && v.search.ranks()}
}

// first returns the rows in order, as far as the first n. It asks for a page's
// worth at least, or reading one row and then its page would take two passes.
func (v *View[T]) first(n int) *seq.Seq[T] {
	return v.rows().First(max(n, min(v.pager.PageSize(), rows.MaxFirst/2)))
}

// Rows returns the rows of the current page in a new slice.
func (v View[T]) Rows() []T {
	start, end := v.Pagination().Bounds()
	return v.first(end).Items(start, end)
}

// Len returns the number of matching rows, on all pages.
func (v View[T]) Len() int { return v.rows().Len() }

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
	return v.indexOfItem(v.list.indexOfKey(key), math.MaxInt)
}

// indexOfItem returns the row that shows the list's item at an index, or -1 if
// none does. It may also return -1 for a row that is not among the first n.
func (v *View[T]) indexOfItem(at, n int) int {
	if at < 0 {
		return -1
	}
	return v.rows().IndexOf(at, n)
}

// labelAt returns the label that the item of row i has in the list.
func (v *View[T]) labelAt(i int) uint64 { return v.first(i + 1).Label(i) }

// StartsGroup reports whether row i is the first of its group, and so the place for
// a header. It is false without [ViewOptions.Group], and panics if i is out of range.
func (v View[T]) StartsGroup(i int) bool {
	ints.CheckIndex(i, v.Len())
	group := v.options().Group
	return group != nil && (i == 0 || group(v.At(i-1), v.At(i)) != 0)
}

// Highlights returns the parts of one field's text that the search text matches:
// ascending, not touching, and on whole characters with their marks. Each word is
// judged alone, and shows only if the field has all of it: every occurrence for
// [SearchWords], and the best match for [SearchFuzzy]. It is empty for Match and
// [SearchFunc].
func (v View[T]) Highlights(field string) []TextRange { return v.search.highlights(field) }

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
// By default the page stays, clamped, and the focus stays on its item if that is
// still on the page, and otherwise on the nearest index; see [FocusPolicy]. Keys
// that left the list leave the selection, as do those that no longer match, unless
// KeepSelection is set.
func (v View[T]) WithList(list List[T]) View[T] {
	next := v
	next.list = list
	changes, few := v.list.fewChanges(&list)
	if few {
		next.lazy = v.rows().Patched(list.sequence(), changes)
	} else {
		next.lazy = v.rows().Over(list.sequence())
	}
	if few && list.sameOptions(&v.list) {
		next.reselect(&v, changes)
	} else {
		next.readopt()
	}
	next.focus = next.focusAfterEdit(&v)
	return next
}

// Filter returns the view with only the rows that keep accepts and that match
// the search text; nil removes the filter. It goes to page 1, and clears the
// selection unless KeepSelection is set.
func (v View[T]) Filter(keep func(T) bool) View[T] {
	if keep != nil || v.filter != nil {
		v.filter = keep
		v.refilter(false)
	}
	return v
}

// Search returns the view with only the rows that match the text, by the
// options' Searcher or Match, and that pass the filter. A new text goes to page 1, and
// clears the selection unless KeepSelection is set. The same text again changes
// nothing.
func (v View[T]) Search(text string) View[T] {
	if text != v.text {
		earlier := v.search
		v.text, v.search = text, v.options().Searcher.prepare(text, v.options().Match)
		v.refilter(v.search.narrows(earlier))
	}
	return v
}

func (v *View[T]) refilter(narrows bool) {
	v.rearrange(v.rows().Retested(v.search.with(v.filter), v.order(), narrows))
	if !v.options().KeepSelection {
		v.selection = v.selection.Clear()
	}
	v.recountLater()
}

// rearrange shows the same list as other rows.
func (v *View[T]) rearrange(lazy *rows.Rows[T]) {
	at := -1
	if v.options().Focus == FocusOnItem && v.Len() > 0 {
		at = v.list.indexOfLabel(v.labelAt(v.focus))
	}
	v.lazy, v.arranged = lazy, lazy.ID()
	v.focus = max(0, v.indexOfItem(at, math.MaxInt))
}

// SortBy returns the view sorted by these columns, in place of any other sort;
// unknown columns are left out, and with none the rows are in list order, or ranked. A new
// sort goes to page 1. The same sort again changes nothing.
func (v View[T]) SortBy(sorts ...Sort) View[T] {
	sorts = v.options().Columns.known(sorts)
	if len(sorts) == 0 {
		return v.SortFunc(nil)
	}
	if !slices.Equal(sorts, v.sorts) {
		v = v.SortFunc(v.options().Columns.comparison(sorts, v.options().Missing))
		v.sorts = sorts
	}
	return v
}

// SortFunc returns the view sorted by cmp, in place of any other sort, on page
// 1; nil means list order, or the ranking.
func (v View[T]) SortFunc(cmp func(a, b T) int) View[T] {
	if cmp != nil || v.sort != nil {
		v.sort, v.sorts = cmp, nil
		v.rearrange(v.rows().Reordered(v.order()))
	}
	return v
}

// ToggleSort does what a click on a column's header does: it sorts by that
// column alone, ascending, then descending, then not at all. An unknown column
// changes nothing.
func (v View[T]) ToggleSort(column string) View[T] {
	switch {
	case v.options().Columns[column] == nil:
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
		v = v.WithFocus(start)
	}
	return v
}

// NextPage returns the view on the page after, or v on the last.
func (v View[T]) NextPage() View[T] { return v.WithPagination(v.Pagination().Next()) }

// PrevPage returns the view on the page before, or v on the first.
func (v View[T]) PrevPage() View[T] { return v.WithPagination(v.Pagination().Prev()) }

// GoToPage returns the view on the given page, clamped.
func (v View[T]) GoToPage(page int) View[T] { return v.WithPagination(v.Pagination().GoTo(page)) }
