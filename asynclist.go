package listkit

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/pages"

	"github.com/listkit/listkit/internal/ints"
)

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
	rows      pagedRows[T]
	selection Selection

	sorts []Sort
	text  string
	deps  []any

	pending *Request[T]
	task    task        // what is pending, or was cut short
	jump    *Request[T] // the first page that is due, if it has a cursor
	refresh *refresh[T] // if one is pending
	err     error
	started bool // a request has been made, so Manual is over
	halted  bool // by a failure or Cancel, until the next request

	// For an Infinite, which compares two states to see what has happened.
	firstID  RequestID // of the first page that the rows began with
	resorts  int       // how many sorts on the client there have been
	arrival  arrival
	windowed bool // the Infinite trims the rows, since it knows where the reader is
}

// A task is what LoadMore does, once a first page is in.
type task int

const (
	goingOn task = iota
	goingBack
	refreshing
)

// An arrival describes the last change that a later page or a refresh made.
type arrival struct {
	id        RequestID
	end       pages.End
	added     int
	refreshed bool
}

// NewAsyncList returns an empty list that wants its first page, unless Manual
// is set.
func NewAsyncList[T any](opts AsyncOptions[T]) AsyncList[T] {
	rules := pageRules[T]{
		isNoMore: opts.IsNoMore, cursorAt: opts.CursorAt, maxPages: opts.MaxPages,
		atTop: opts.Direction == LoadAtTop, bothWays: opts.BothWays || opts.MaxPages > 0,
	}
	a := AsyncList[T]{
		columns: maps.Clone(opts.Columns), selection: opts.Selection,
		rows:  pagedRows[T]{pageRules: rules, list: NewList(nil, ListOptions[T]{Key: opts.Key})},
		sorts: slices.Clone(opts.Sort), text: opts.Search, deps: equal.Copy(opts.Deps),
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
	req := a.pending.clone()
	req.Deps = equal.Copy(req.Deps)
	return req, true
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
// does not move the cursor, yet is not the end, fails with [ErrNoProgress]; its
// rows still count towards the Offset of the retry. So do cursors that go round,
// within two turns.
func (a AsyncList[T]) Resolve(req Request[T], page Page[T], err error) AsyncList[T] {
	if a.pending == nil || a.pending.ID != req.ID {
		return a
	}
	req, a.pending = *a.pending, nil
	switch {
	case err != nil:
		return a.failed(err)
	case a.refresh != nil:
		return a.resolveRefresh(&req, page)
	}
	added, err := a.rows.take(&req, page, a.order())
	if err != nil {
		return a.failed(err)
	}
	a.selection, a.task, a.jump = a.selection.Select(page.Selected...), goingOn, nil
	if !req.More {
		a.firstID = req.ID
		return a
	}
	a.arrival = arrival{id: req.ID, end: req.ask().End(), added: added}
	at := a.rows.list.Len()
	if a.rows.isFront(a.arrival.end) {
		at = 0
	}
	return a.trimmedAround(at, new(a.arrival.end))
}

func (a AsyncList[T]) failed(err error) AsyncList[T] {
	a.err, a.halted, a.refresh = err, true, nil
	return a
}

// order returns the sort on the client, or nil.
func (a *AsyncList[T]) order() func(a, b T) int { return a.columns.comparison(a.sorts, nil) }

// trimmedAround applies the limits after a change at an index.
func (a AsyncList[T]) trimmedAround(at int, arrivedAt *pages.End) AsyncList[T] {
	if a.windowed {
		return a
	}
	return a.trimmed(ints.Range{Lo: at, Hi: at}, arrivedAt)
}

// trimmed applies the limits to the rows outside a range. A refresh would take
// rows that left meanwhile for removed, so during one they stay.
func (a AsyncList[T]) trimmed(kept ints.Range, arrivedAt *pages.End) AsyncList[T] {
	if !a.rows.bounded() || a.refresh != nil {
		return a
	}
	a.rows.trim(arrivedAt, a.rows.room(kept))
	if req := a.pending; req != nil && req.Cursor != a.rows.run.Beyond(req.ask().End()).Cursor {
		a.pending, a.task = nil, goingOn // its page would lie beyond a gap
	}
	return a
}

// Status returns what the list is waiting for.
func (a AsyncList[T]) Status() LoadStatus {
	switch {
	case a.err != nil:
		return Failed
	case a.pending == nil:
		return Idle
	case a.pending.More && a.refresh == nil:
		return LoadingMore
	}
	return Loading
}

// Err returns why the last request failed. It is nil again from the next
// request on.
func (a AsyncList[T]) Err() error { return a.err }

// NoMore reports whether the last page has arrived, and is still held.
func (a AsyncList[T]) NoMore() bool { return a.rows.run.Closed(pages.Late) }

// NoPrev reports whether a first page is in, and LoadPrev has nothing to ask for.
func (a AsyncList[T]) NoPrev() bool { return a.rows.run.Started() && !a.opensAt(pages.Early) }

// opensAt reports whether there is a page to ask for beyond an end.
func (a *AsyncList[T]) opensAt(end pages.End) bool {
	return a.rows.run.Started() && !a.rows.run.Closed(end) && (end == pages.Late || a.rows.bothWays)
}

// Meta returns the Meta of the page that arrived last.
func (a AsyncList[T]) Meta() any { return a.rows.meta }

// Query returns the list's sort and search text, and the cursor of the next
// page if that belongs to this sort, which after a sort on the client it does not.
func (a AsyncList[T]) Query() Query {
	q := Query{Sort: slices.Clone(a.sorts), Search: a.text}
	if a.rows.run.Started() && slices.Equal(a.sorts, a.rows.scope.Sort) {
		q.Cursor = a.rows.run.Beyond(pages.Late).Cursor
	}
	return q
}

// Reload asks for the first page, in place of any pending request.
func (a AsyncList[T]) Reload() AsyncList[T] { return a.JumpTo("") }

// JumpTo is like Reload, but asks for a first page at a cursor, such as a linked
// message's. The request goes forward. With BothWays, the pages before it can
// then be loaded.
func (a AsyncList[T]) JumpTo(cursor string) AsyncList[T] {
	if a.rows, a.jump = a.rows.restarted(), nil; cursor != "" {
		a.jump = &Request[T]{Sort: a.sorts, Search: a.text, Deps: a.deps, Cursor: cursor}
	}
	return a.askingFirst()
}

func (a AsyncList[T]) askingFirst() AsyncList[T] {
	return a.asking(*cmp.Or(a.jump, &Request[T]{Sort: a.sorts, Search: a.text, Deps: a.deps}), goingOn)
}

// LoadMore asks for the next page. It does nothing while a request is pending, or
// after the last page.
//
// After a failure or Cancel it is the one way to retry, even at NoMore: it repeats
// what was cut short, be that a LoadPrev, a JumpTo or a whole Refresh.
func (a AsyncList[T]) LoadMore() AsyncList[T] {
	switch {
	case a.pending != nil:
		return a
	case !a.rows.run.Started() || a.task == refreshing:
		return a.Refresh()
	case a.task == goingBack:
		return a.LoadPrev()
	case a.NoMore():
		return a
	}
	return a.asking(a.rows.beyond(pages.Late), goingOn)
}

// LoadPrev asks for the page before the earliest one held, with More and Backward
// set. That page goes at the end opposite to Direction. It does nothing without
// BothWays, before a first page is in, while a request is pending, or at NoPrev.
func (a AsyncList[T]) LoadPrev() AsyncList[T] {
	if a.pending != nil || !a.opensAt(pages.Early) {
		return a
	}
	return a.asking(a.rows.beyond(pages.Early), goingBack)
}

func (a AsyncList[T]) asking(req Request[T], task task) AsyncList[T] {
	req.ID = newRequestID()
	a.pending, a.task, a.refresh, a.err, a.started, a.halted = &req, task, nil, nil, true, false
	return a
}

// Cancel drops the pending request, if any. The rows stay.
func (a AsyncList[T]) Cancel() AsyncList[T] {
	a.pending, a.refresh, a.halted = nil, nil, true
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
	if order := a.order(); order != nil {
		a.rows.sort(order)
		a.resorts++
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
//
// Maps and slices in deps are copied, except behind pointers and unexported fields.
func (a AsyncList[T]) WithDeps(deps ...any) AsyncList[T] {
	if slices.EqualFunc(deps, a.deps, reflect.DeepEqual) {
		return a
	}
	a.deps = equal.Copy(deps)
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
func (a AsyncList[T]) List() List[T] { return a.rows.list }

// WithList replaces the loaded rows, which is how they are edited:
//
//	a = a.WithList(a.List().RemoveKeys(key))
//
// The keys that it removes are deselected. A list without a Key is given the
// one that the rows had. Paging carries on from where it was, so add
// live rows at an end only while NoMore or NoPrev says that it is the true one.
func (a AsyncList[T]) WithList(list List[T]) AsyncList[T] {
	if a.rows.list.keyed() && !list.keyed() {
		list = a.rows.list.SetItems(list.Items())
	}
	a.selection = a.selection.Deselect(a.rows.list.keysNotIn(&list)...)
	at := a.rows.edit(list)
	return a.trimmedAround(at, nil)
}

// Selection returns the selection, which lasts through reloads and may hold
// keys that are not loaded.
func (a AsyncList[T]) Selection() Selection { return a.selection }

// WithSelection replaces the selection.
func (a AsyncList[T]) WithSelection(s Selection) AsyncList[T] {
	a.selection = s
	return a
}
