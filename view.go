package listkit

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/scroll"
	"github.com/listkit/listkit/internal/seq"
)

// A View is the state of a table over a [List]. It filters, searches and sorts
// the list's items, and splits them into pages. It also holds the selection,
// and the focus: the row that the keyboard is on. It is immutable, so each
// change returns a new View.
//
// Make one with [NewView], draw [View.Rows], and call [View.WithList] when the
// data changes. Selecting rows needs a list with a Key.
//
// The matching rows are the items that pass both the filter and the search. A
// row's index counts through all the matching rows in sorted order, not from
// the top of the page. Sorting is stable: rows that tie keep the list's order,
// whether the sort is ascending or descending.
//
// The focus is always on the current page. Moving the focus turns the page, and
// turning the page puts the focus on its first row. A new filter, search text
// or sort goes to page 1, unless the [FocusPolicy] is FocusOnItem.
//
// The zero value is an empty view without paging. Views are safe to share
// between goroutines.
//
// # Cost
//
// A view filters and sorts only when something needs its rows, and then caches
// the result. It finds the first page in O(n), without sorting the other rows.
// It sorts them all once, when rows further on are needed. So filters and
// comparisons must be pure, and may run on any goroutine that uses the view.
//
// Views that were made from one another by editing the list share that sort,
// whichever of them is read first. So a view in a [Store] is sorted once, even
// if another goroutine edits it during the sort. The edit does not wait for the
// sort, unless it has to find a focused row beyond the first thousand. A view
// sorts again if more than a sixteenth of the rows have changed since the last
// view that was sorted.
type View[T any] struct {
	opts *ViewOptions[T] // nil in the zero value, so read it through options
	list List[T]
	lazy *rows.Rows[T] // nil in the zero value, so read it through rows

	filter   func(T) bool
	text     string           // as given to Search
	search   textSearch[T]    // prepared from text
	sorts    []Sort           // as given to SortBy; nil after SortFunc
	sort     func(a, b T) int // nil if there is no sort
	arranged uint64           // changes with the filter, search or sort, but not with the list

	pager Pagination // for its settings: the page follows from the focus
	focus int        // 0 when there are no rows
	move  uint64     // a unique stamp of the last time that the focus was moved on purpose, or 0

	selection Selection    // never "all", and only keys of the list
	hidden    *hiddenCount // how many of the selected rows do not match
}

// ViewOptions configure a [View].
type ViewOptions[T any] struct {
	// PageSize is the number of rows on a page; 0 means no paging.
	PageSize int

	// Columns are the named comparisons that [View.SortBy] and
	// [View.ToggleSort] can sort by.
	Columns Columns[T]

	// Match turns the text given to [View.Search] into a filter; see
	// [MatchText]. It is not called for the empty text, or if there is a
	// Searcher. With neither Match nor a Searcher, Search hides nothing.
	Match func(text string) func(T) bool

	// KeepSelection lets rows stay selected while the filter or the search
	// hides them. Without it, a new filter or search text clears the selection.
	KeepSelection bool

	// Searcher says how [View.Search] finds rows; see [SearchWords] and
	// [SearchFuzzy]. If it is set, Match is ignored.
	//
	// Some searchers also rank the rows. While there is a search text and no
	// sort, the best matches then come first, with ties in list order. A sort
	// takes the place of the ranking until you remove it, with SortBy() or
	// SortFunc(nil).
	//
	// Scores are cached. Paging and sorting compute none again, and a few edits
	// compute only those of the edited rows and rows near them. A new filter,
	// or many edits, may score every row again.
	Searcher Searcher[T]

	// Missing maps a column's name to a function that reports whether a row has
	// no value in that column. Such rows come last whether the sort is
	// ascending or descending, and tie with each other. They are never passed
	// to the column's comparison.
	Missing map[string]func(T) bool

	// Focus says where the focus goes when the rows change.
	Focus FocusPolicy

	// SkipDisabled makes the keymaps and [View.FocusNext] skip rows that are
	// disabled in the selection; see [Selection.WithDisabled].
	//
	// If a key press would land on a disabled row, the focus goes on to the
	// next enabled row in that direction. If there is none, it goes to the last
	// enabled row that it passed, or else stays where it is. A search, a page
	// turn or WithFocus may still put the focus on a disabled row.
	SkipDisabled bool

	// Group is a comparison that puts the rows into groups, such as cities by
	// country. Rows that tie are one group. The view orders the rows by Group
	// first, and sorts or ranks them within each group. [View.StartsGroup] says
	// where to draw the headers.
	Group func(a, b T) int
}

// NewView returns a view of every item of the list, on page 1, in O(1).
func NewView[T any](list List[T], opts ViewOptions[T]) View[T] {
	// The caller may go on to change its maps.
	opts.Columns = maps.Clone(opts.Columns)
	opts.Missing = maps.Clone(opts.Missing)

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

// order returns the order of the rows: by group, and then by the sort or, if there
// is none, by the search's ranking.
func (v *View[T]) order() rows.Order[T] {
	return rows.Order[T]{
		Compare: thenBy(v.options().Group, v.sort),
		Ranked:  v.sort == nil && v.search.ranks(),
	}
}

// first returns the rows in order, at least as far as the first n.
func (v *View[T]) first(n int) *seq.Seq[T] {
	// Take a whole page, or reading one row and then its page would take two passes.
	// A page that is large enough to cause a full sort is left until it is read.
	page := min(v.pager.PageSize(), rows.MaxFirst/2)
	return v.rows().First(max(n, page))
}

// Rows returns the rows of the current page in a new slice.
func (v View[T]) Rows() []T {
	start, end := v.Pagination().Bounds()
	return v.first(end).Items(start, end)
}

// Len returns the number of matching rows, on all pages.
func (v View[T]) Len() int { return v.rows().Len() }

// At returns row i. The index counts through the matching rows of all pages, in
// sorted order. It panics if i is out of range.
func (v View[T]) At(i int) T {
	ints.CheckIndex(i, v.Len())
	return *v.first(i + 1).At(i)
}

// KeyAt returns the key of row i, or "" if the list has no Key. It panics if i
// is out of range.
func (v View[T]) KeyAt(i int) string { return v.list.keyOf(v.At(i)) }

// IndexOfKey returns the index of the row with the key. It returns -1 if the
// list has no such item, or if the filter or the search hides it.
func (v View[T]) IndexOfKey(key string) int {
	return v.indexOfItem(v.list.indexOfKey(key), 0, math.MaxInt)
}

// indexOfItem returns the row that shows the list's item at an index, or -1 if
// none does. It may also return -1 for a row that is not among the first n. A guess
// at the row, or else 0, says how far to sort at first.
func (v *View[T]) indexOfItem(at, guess, n int) int {
	if at < 0 {
		return -1
	}
	return v.rows().IndexOf(at, guess, n)
}

// labelAt returns the label that the item of row i has in the list.
func (v *View[T]) labelAt(i int) uint64 { return v.first(i + 1).Label(i) }

// StartsGroup reports whether row i is the first of its group, so that a header
// belongs above it. It is always false without [ViewOptions.Group]. It panics
// if i is out of range.
func (v View[T]) StartsGroup(i int) bool {
	ints.CheckIndex(i, v.Len())
	group := v.options().Group
	if group == nil {
		return false
	}
	return i == 0 || group(v.At(i-1), v.At(i)) != 0
}

// Highlights returns the parts of a string that the search text matches, so
// that you can draw them in bold or in colour. Pass the text of one field of a
// row.
//
// Each word of the search text is matched separately, and is highlighted only
// if this field has the whole word. [SearchWords] highlights every occurrence,
// and [SearchFuzzy] the best match. With Match or [SearchFunc] the result is
// empty.
//
// The ranges are in ascending order, and neither overlap nor touch. They never
// split a character, or part it from its combining marks.
func (v View[T]) Highlights(field string) []TextRange { return v.search.highlights(field) }

// All returns an iterator over the indexes and rows of all pages, in sorted
// order.
func (v View[T]) All() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		n := v.Len()
		v.first(n).Range(0, n)(yield)
	}
}

// List returns the view's list, including the items that are hidden.
func (v View[T]) List() List[T] { return v.list }

// WithList returns the view over another list, with the same filter, search and
// sort. Use it whenever the data changes:
//
//	v = v.WithList(v.List().Update(key, change))
//
// By default the view stays on its page, or goes to the last if that page is
// gone. The focus stays on its item if that is still on the page, and otherwise
// goes to the page's nearest index. [FocusPolicy] has the other choices.
//
// Items that have left the list are deselected. So are items that no longer
// match the filter or the search, unless KeepSelection is set.
//
// If the list was made from v.List() by k edits, it costs O(k log n). The first
// call after a new filter, search text or sort may take O(n) more. After many
// edits, or for an unrelated list, the view filters and sorts again. To avoid
// that when you poll, use [List.Sync].
func (v View[T]) WithList(list List[T]) View[T] {
	next := v
	next.list = list
	changes, few := v.list.fewChanges(&list)
	if few {
		next.lazy = v.rows().Patched(list.sequence(), changes)
	} else {
		next.lazy = v.rows().Over(list.sequence())
	}

	if v.SelectedCount() > 0 {
		if few && list.sameOptions(&v.list) {
			next.setSelection(v.selection, v.checkedAfter(changes))
		} else {
			// Every selected key must be checked again. Test all the rows first,
			// or the selected ones would be tested now and again when rows are read.
			next.rows().TestAll()
			next.setSelection(v.selection, checkedKeys{})
		}
	}
	next.focus = next.focusAfterEdit(&v)
	return next
}

// Filter returns the view with only the rows for which keep returns true. It
// replaces any earlier filter, and nil removes the filter. Rows must still
// match the search text too.
//
// A new filter clears the selection unless KeepSelection is set, and goes to
// page 1 unless the [FocusPolicy] is FocusOnItem. Functions cannot be compared,
// so every call with a non-nil keep counts as a new filter.
func (v View[T]) Filter(keep func(T) bool) View[T] {
	if keep == nil && v.filter == nil {
		return v
	}
	v.filter = keep
	v.refilter(v.rows().Retested(v.search.with(keep), v.order()))
	return v
}

// Search returns the view with only the rows that match the text. It replaces
// any earlier text, and "" ends the search. [ViewOptions.Searcher] or
// [ViewOptions.Match] decides what matches; with neither, no row is hidden.
// Rows must still pass the filter too.
//
// A new text clears the selection unless KeepSelection is set, and goes to page
// 1 unless the [FocusPolicy] is FocusOnItem. The same text again changes
// nothing.
//
// With [SearchWords] and [SearchFuzzy], the view caches the result of each text
// whose rows were read as the user typed. Deleting letters goes back to such a
// result, and tests no row again. The cache keeps the latest 64 texts at most,
// in about 32 MiB at most, until the list or the filter changes.
func (v View[T]) Search(text string) View[T] {
	if text == v.text {
		return v
	}
	opts := v.options()
	v.text = text
	v.search = opts.Searcher.prepare(text, opts.Match)
	test := v.search.with(v.filter)
	if opts.Searcher.builtIn() {
		v.refilter(v.rows().Searched(test, v.order()))
	} else {
		v.refilter(v.rows().Retested(test, v.order()))
	}
	return v
}

// refilter replaces the rows by those of a new filter or search text.
func (v *View[T]) refilter(lazy *rows.Rows[T]) {
	v.rearrange(lazy)
	if !v.options().KeepSelection {
		v.selection = v.selection.Clear()
	}
	v.resetHiddenCount()
}

// rearrange replaces the rows by others of the same list, and places the focus by
// the [FocusPolicy].
func (v *View[T]) rearrange(lazy *rows.Rows[T]) {
	followsItem := v.options().Focus == FocusOnItem && v.Len() > 0
	var item int // the focused item's index in the list
	if followsItem {
		item = v.list.indexOfLabel(v.labelAt(v.focus))
	}

	v.lazy = lazy
	v.arranged = lazy.ID()
	v.focus = 0
	if followsItem {
		v.focus = max(0, v.indexOfItem(item, 0, math.MaxInt)) // row 0 if it is now hidden
	}
}

// SortBy returns the view sorted by columns from [ViewOptions.Columns], in
// place of any earlier sort. Rows that tie in the first column are sorted by
// the second, and so on. Unknown and repeated columns are ignored. With no
// columns the sort is removed, and the rows are in list order, or as the search
// ranks them.
//
// A new sort goes to page 1, unless the [FocusPolicy] is FocusOnItem. The same
// sort again changes nothing.
func (v View[T]) SortBy(sorts ...Sort) View[T] {
	opts := v.options()
	sorts = opts.Columns.known(sorts)
	if len(sorts) == 0 {
		return v.SortFunc(nil)
	}
	if slices.Equal(sorts, v.sorts) {
		return v
	}
	v = v.SortFunc(opts.Columns.comparison(sorts, opts.Missing))
	v.sorts = sorts
	return v
}

// SortFunc returns the view sorted by cmp, in place of any earlier sort. Nil
// removes the sort, and the rows are then in list order, or as the search ranks
// them.
//
// A new sort goes to page 1, unless the [FocusPolicy] is FocusOnItem. Functions
// cannot be compared, so every call with a non-nil cmp counts as a new sort.
func (v View[T]) SortFunc(cmp func(a, b T) int) View[T] {
	if cmp == nil && v.sort == nil {
		return v
	}
	v.sort = cmp
	v.sorts = nil
	v.rearrange(v.rows().Reordered(v.order()))
	return v
}

// ToggleSort does what a click on a column's header does. The first call sorts
// by that column alone, ascending. The second sorts descending, and the third
// removes the sort. An unknown column changes nothing.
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

// Query returns the view's page, page size, sort and search text, for example
// to keep them in a URL. A sort set by [View.SortFunc] has no name, so it is
// left out.
func (v View[T]) Query() Query {
	p := v.Pagination()
	return Query{Page: p.Page(), PageSize: p.PageSize(), Sort: slices.Clone(v.sorts), Search: v.text}
}

// WithQuery returns the view with q's search text, sort, page size and page,
// for example from [ParseQuery]. The page is clamped, and a page size of 0
// keeps the view's own. It does not use q's Cursor or Offset.
//
// If q has no sort, a sort by columns is removed. One set by [View.SortFunc]
// stays, because a Query has no way to name it.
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

// Pagination returns the current page and the page size. Its total is the
// number of matching rows.
func (v View[T]) Pagination() Pagination { return v.pager.WithTotal(v.Len()).showing(v.focus) }

// WithPagination returns the view with p's page, page size, siblings and
// boundaries. It ignores p's total, and clamps the page to the view's own. For
// example, to change the page size:
//
//	v = v.WithPagination(v.Pagination().WithPageSize(50))
func (v View[T]) WithPagination(p Pagination) View[T] {
	v.pager = p.WithTotal(v.Len())
	// The page follows from the focus, so turning it means moving the focus there.
	start, end := v.pager.Bounds()
	if v.focus < start || v.focus >= end {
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

// successor returns the row that shows the item of an earlier view's row i, or -1.
// It may also return -1 for a row that is not among the first n.
func (v *View[T]) successor(old *View[T], i, n int) int {
	return v.indexOfItem(old.list.successor(old.labelAt(i), &v.list), i, n)
}

// The rest of this file is what a ScrollView needs from the View under it.

// viewNews is what has happened to a view since an earlier one.
type viewNews struct {
	rearranged bool // it has another filter, search or sort, or is another view
	edited     bool // it has another list
	moved      bool // its focus was moved on purpose
}

// since returns what has happened to the view since an earlier one.
func (v *View[T]) since(earlier *View[T]) viewNews {
	return viewNews{
		rearranged: v.arranged != earlier.arranged,
		edited:     !v.list.sameVersion(&earlier.list),
		moved:      v.move != earlier.move,
	}
}

// unpaged returns the view with all its rows on one page. It reads none.
func (v View[T]) unpaged() View[T] {
	v.pager = v.pager.WithPageSize(0)
	return v
}

func (v *View[T]) focusWasMoved() bool { return v.move != 0 }

func (v *View[T]) keepsFocusIndex() bool { return v.options().Focus == FocusOnIndex }

// keptFocusedItem reports whether the focus is on the item that it was on in an
// earlier view. Both must have rows.
func (v *View[T]) keptFocusedItem(old *View[T]) bool {
	// Both are indexes in v's list.
	oldItem := old.list.successor(old.labelAt(old.focus), &v.list)
	newItem := v.list.indexOfLabel(v.labelAt(v.focus))
	return oldItem == newItem
}

// rebuiltFrom reports whether v's list differs from an earlier view's by so many
// changes that its rows are worked out afresh, as after SetItems.
func (v *View[T]) rebuiltFrom(old *View[T]) bool {
	return seq.ManyChanges(new(old.list.sequence()), new(v.list.sequence()))
}

// tracksByKey reports whether it is better to find a few of an earlier view's rows by
// key than to pair the rows. Pairing a rebuilt list keeps every size in its place, but
// must sort both views as far as the last size.
func (v *View[T]) tracksByKey(old *View[T]) bool {
	return old.list.keyed() && v.list.keyed() && v.rows().Large()
}

// trackerFrom returns a function that finds an earlier view's rows in v, one by one.
func (v *View[T]) trackerFrom(old *View[T]) scroll.Tracker {
	successor := func(label uint64) int { return old.list.successor(label, &v.list) }
	return func(i int) (now int, stays bool) {
		return rows.Track(old.rows(), v.rows(), i, successor)
	}
}

// pairedWith matches v's first reach rows with the rows of an edited view. If all
// of them were replaced, it looks as far into after as v's row i has gone.
func (v *View[T]) pairedWith(after *View[T], reach, i int) pairing.Pairing {
	depth := func() int {
		return after.successor(v, i, math.MaxInt) + 1
	}
	return rows.Pair(v.rows(), after.rows(), reach, depth, after.list.keyFunc())
}
