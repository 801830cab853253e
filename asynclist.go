package listkit

import (
	"maps"
	"reflect"
	"slices"

	"github.com/listkit/listkit/internal/ints"
)

// A Direction says where later pages go. Each page keeps its own order.
type Direction int

// The directions of loading.
const (
	LoadAtBottom Direction = iota // after the loaded rows, as in a feed
	LoadAtTop                     // before them, as in a chat's history
)

// String returns the constant's name.
func (d Direction) String() string { return ints.EnumName(d, "Direction", "LoadAtBottom", "LoadAtTop") }

// A LoadStatus says what an [AsyncList] is waiting for.
type LoadStatus int

// The states of loading.
const (
	Idle        LoadStatus = iota // nothing
	Loading                       // a first page
	LoadingMore                   // a later page
	Failed                        // nothing, and the last request failed
)

// String returns the constant's name.
func (s LoadStatus) String() string {
	return ints.EnumName(s, "LoadStatus", "Idle", "Loading", "LoadingMore", "Failed")
}

// AsyncOptions configure an [AsyncList]. Their functions must be pure.
type AsyncOptions[T any] struct {
	// Key names a row. A row that comes again is updated where it stands.
	Key func(T) string

	// Columns, if set, sort on the client: SortBy sorts what is loaded, and
	// pages to come. If nil, SortBy reloads.
	Columns Columns[T]

	// Sort, Search and Deps are those of the first request.
	Sort   []Sort
	Search string
	Deps   []any

	// Selection holds before anything is loaded.
	Selection Selection

	// Direction says where later pages go.
	Direction Direction

	// Manual makes the list want nothing until Reload or LoadMore.
	Manual bool

	// IsNoMore reports whether the last page was the end, given the rows with
	// that page merged. By default it was if its Next is "".
	IsNoMore func(loaded List[T], last Page[T]) bool
}

// An AsyncList is the immutable state of a list that is loaded page by page.
//
// It never loads anything itself. It says which request it wants
// ([AsyncList.Pending]) and is told the answer ([AsyncList.Resolve]). [Settle]
// and [Run] do that with a [Loader]; an event loop can do it by starting a load
// whenever the pending ID differs from the last one that it started.
//
// At most one request is pending, and an answer to any other is ignored, so a
// slow reply cannot overwrite a newer one. A cursor is never used with a sort
// or search text other than its own. The old rows stay until a new first page
// arrives, and after a failure.
//
// The zero value is empty and Manual. AsyncLists are safe to share between
// goroutines.
type AsyncList[T any] struct {
	columns   Columns[T]
	isNoMore  func(List[T], Page[T]) bool
	direction Direction

	list      List[T]
	selection Selection
	meta      any
	firstID   RequestID // of the first page that the rows began with

	sorts []Sort
	text  string
	deps  []any

	pending *Request[T]
	next    *Request[T] // what follows the last page; nil if a first page is due
	err     error
	noMore  bool
	started bool // a request has been made, so Manual is over
	halted  bool // by a failure or Cancel, until the next request
}

// NewAsyncList returns an empty list that wants its first page, unless Manual
// is set.
func NewAsyncList[T any](opts AsyncOptions[T]) AsyncList[T] {
	a := AsyncList[T]{
		columns: maps.Clone(opts.Columns), isNoMore: opts.IsNoMore, direction: opts.Direction,
		list: NewList(nil, ListOptions[T]{Key: opts.Key}), selection: opts.Selection,
		sorts: slices.Clone(opts.Sort), text: opts.Search, deps: slices.Clone(opts.Deps),
	}
	if opts.Manual {
		return a
	}
	return a.Reload()
}

// Pending returns the request that the list is waiting for, if any. It is the
// same request until it is answered, replaced or cancelled.
func (a AsyncList[T]) Pending() (Request[T], bool) {
	if a.pending == nil {
		return Request[T]{}, false
	}
	return a.pending.clone(), true
}

// Resolve returns the list with the answer to req applied: a failure if err is
// not nil, otherwise the page. If req is not the pending request nothing
// changes. It costs O(log n) for each row of the page.
//
// A first page replaces the rows, and a later one is merged into them. Edits
// made while a later page loads survive it: if it repeats a row that was
// changed or removed meanwhile, the edit wins. Page.Selected is added to the
// selection.
//
// An empty page with a cursor is not the end. A later page that adds no row and
// does not move the cursor, yet is not the end, fails with [ErrNoProgress].
func (a AsyncList[T]) Resolve(req Request[T], page Page[T], err error) AsyncList[T] {
	if a.pending == nil || a.pending.ID != req.ID {
		return a
	}
	req, a.pending = *a.pending, nil
	if err != nil {
		return a.failed(err)
	}
	list, added := a.merged(&req, page.Items)
	noMore := page.Next == ""
	if a.isNoMore != nil {
		noMore = a.isNoMore(list, page)
	}
	if !req.More {
		a.firstID = req.ID
	} else if added == 0 && page.Next == req.Cursor && !noMore {
		return a.failed(ErrNoProgress)
	}
	req.Loaded = List[T]{}
	a.list, a.meta, a.noMore, a.next = list, page.Meta, noMore, new(req.following(page))
	a.selection = a.selection.Select(page.Selected...)
	return a
}

func (a AsyncList[T]) failed(err error) AsyncList[T] {
	a.err, a.halted = err, true
	return a
}

// restartedSince reports whether a's rows began with another first page than
// those of an earlier state.
func (a AsyncList[T]) restartedSince(earlier AsyncList[T]) bool { return a.firstID != earlier.firstID }

// canGoOn reports whether a later page may be asked for without the user's word.
func (a AsyncList[T]) canGoOn() bool { return a.next != nil && !a.halted }

func (a AsyncList[T]) loadsAtTop() bool { return a.direction == LoadAtTop }

// Status returns what the list is waiting for.
func (a AsyncList[T]) Status() LoadStatus {
	switch {
	case a.err != nil:
		return Failed
	case a.pending == nil:
		return Idle
	case a.pending.More:
		return LoadingMore
	}
	return Loading
}

// Err returns why the last request failed. It is nil again from the next
// request on.
func (a AsyncList[T]) Err() error { return a.err }

// NoMore reports whether the last page has arrived.
func (a AsyncList[T]) NoMore() bool { return a.noMore }

// Meta returns the Meta of the page that arrived last.
func (a AsyncList[T]) Meta() any { return a.meta }

// Query returns the list's sort and search text, and the cursor of the next
// page.
func (a AsyncList[T]) Query() Query {
	q := Query{Sort: slices.Clone(a.sorts), Search: a.text}
	if a.next != nil {
		q.Cursor = a.next.Cursor
	}
	return q
}

// Reload asks for the first page, in place of any pending request.
func (a AsyncList[T]) Reload() AsyncList[T] {
	a.next, a.noMore = nil, false
	return a.asking(Request[T]{Sort: a.sorts, Search: a.text, Deps: a.deps})
}

// LoadMore asks for the next page or, after a failed or cancelled request, for
// that same page again. It does nothing while a request is pending, or after
// the last page.
func (a AsyncList[T]) LoadMore() AsyncList[T] {
	switch {
	case a.pending != nil || a.noMore:
		return a
	case a.next == nil:
		return a.Reload()
	}
	req := *a.next
	req.Loaded = a.list
	return a.asking(req)
}

func (a AsyncList[T]) asking(req Request[T]) AsyncList[T] {
	req.ID = newRequestID()
	a.pending, a.err, a.started, a.halted = &req, nil, true, false
	return a
}

// Cancel drops the pending request, if any. The rows stay.
func (a AsyncList[T]) Cancel() AsyncList[T] {
	a.pending, a.halted = nil, true
	return a
}

// SortBy changes the sort. Without Columns it reloads. With Columns it sorts
// the loaded rows, stably, and sorts later pages into them; their requests
// still carry the first page's Sort, which their cursors belong to. The same
// sort again changes nothing.
func (a AsyncList[T]) SortBy(sorts ...Sort) AsyncList[T] {
	if slices.Equal(sorts, a.sorts) {
		return a
	}
	a.sorts = slices.Clone(sorts)
	if a.columns == nil {
		return a.restarted()
	}
	if order := a.columns.comparison(sorts); order != nil {
		a.list = a.list.SortFunc(order)
	}
	return a
}

// Search reloads with another search text, and clears an "all" selection. The
// same text again changes nothing.
func (a AsyncList[T]) Search(text string) AsyncList[T] {
	if text == a.text {
		return a
	}
	a.text = text
	return a.withOtherRows()
}

// WithDeps reloads, and clears an "all" selection, if deps differ from the last
// ones by [reflect.DeepEqual]. Deps are whatever else the rows depend on, such
// as an account or a date; requests carry them to the loader.
func (a AsyncList[T]) WithDeps(deps ...any) AsyncList[T] {
	if slices.EqualFunc(deps, a.deps, reflect.DeepEqual) {
		return a
	}
	a.deps = slices.Clone(deps)
	return a.withOtherRows()
}

// withOtherRows restarts for a different set of rows, which "all" did not mean.
func (a AsyncList[T]) withOtherRows() AsyncList[T] {
	if a.selection.IsAll() {
		a.selection = a.selection.Clear()
	}
	return a.restarted()
}

func (a AsyncList[T]) restarted() AsyncList[T] {
	if !a.started {
		return a
	}
	return a.Reload()
}

// List returns the loaded rows.
func (a AsyncList[T]) List() List[T] { return a.list }

// WithList replaces the loaded rows, which is how they are edited:
//
//	a = a.WithList(a.List().RemoveKeys(key))
//
// The keys that it removes are deselected. A list without a Key is given the
// one that the rows had. Paging carries on from where it was.
func (a AsyncList[T]) WithList(list List[T]) AsyncList[T] {
	if a.list.keyed() && !list.keyed() {
		list = a.list.SetItems(list.Items())
	}
	a.selection = a.selection.Deselect(a.list.keysNotIn(&list)...)
	a.list = list
	return a
}

// Selection returns the selection, which lasts through reloads and may hold
// keys that are not loaded.
func (a AsyncList[T]) Selection() Selection { return a.selection }

// WithSelection replaces the selection.
func (a AsyncList[T]) WithSelection(s Selection) AsyncList[T] {
	a.selection = s
	return a
}
