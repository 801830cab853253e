package listkit

import (
	"maps"
	"reflect"
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keyed"
	"github.com/listkit/listkit/internal/pages"
	"github.com/listkit/listkit/internal/phase"
)

// An AsyncList is the immutable state of a list that is loaded page by page, such as
// search results with a "load more" button. For a list that loads as it is scrolled,
// use [Infinite].
//
// It does no I/O itself. [AsyncList.Pending] returns the request that it needs, and
// [AsyncList.Resolve] takes the answer. Write a [Loader] that fetches one page, and
// let [Settle] or [Run] make those two calls. An event loop can make them too, as the
// example of Pending shows.
//
// At most one request is pending. The answer to any other is ignored, so a slow reply
// cannot overwrite a newer one. A page's cursor is sent only with the sort and search
// text that the page was loaded with. The old rows stay until a new first page
// arrives, and they stay after a failure. A first page is "due" until it arrives, even
// if its request has failed.
//
// To keep up with rows that change on the server, poll with [AsyncList.Refresh], or
// pass what the server pushes to [AsyncList.Receive].
//
// The zero value is an empty list with [AsyncOptions.Manual] set. AsyncLists are safe
// to share between goroutines.
type AsyncList[T any] struct {
	columns  Columns[T]
	isNoMore func(List[T], Page[T]) bool

	rows      pages.Rows[T]
	selection Selection
	wanted    scope // that of the next first page
	held      scope // that of the rows' cursors

	phase   phase.Phase
	request *Request[T]   // for the phase's task, if it has one
	pushes  *pages.Log[T] // since the pending task began; nil if none
	refresh *refresh[T]   // if one is pending

	// For an Infinite: what has happened to the rows, and who is looking at them. Only
	// a list that came from Infinite.Async has a screen; see limit.
	events events
	screen screen[T]
}

// Events are the latest changes that an Infinite must treat unlike an edit. Each has a
// unique stamp, so comparing two snapshots shows which have happened in between, even
// if one is a fork of the other.
type events struct {
	firstPage RequestID
	sort      RequestID // on the client
	arrival   arrival
}

// An arrival is a later page, or the end of a refresh.
type arrival struct {
	stamp RequestID
	end   pages.End // where a page went
	added int       // how many rows a page added

	// These two are by End.
	mayFollow [2]bool // a reader who follows that end goes along
	mayEvict  [2]bool
}

// NewAsyncList returns an empty list. The request for its first page is already
// pending, unless opts.Manual is set.
func NewAsyncList[T any](opts AsyncOptions[T]) AsyncList[T] {
	rules := pages.Rules[T]{
		AtTop:    opts.Direction == LoadAtTop,
		BothWays: opts.BothWays || opts.MaxPages > 0,
		MaxPages: opts.MaxPages,
		CursorAt: opts.CursorAt,
	}
	a := AsyncList[T]{
		columns:   maps.Clone(opts.Columns),
		isNoMore:  opts.IsNoMore,
		rows:      pages.New(rules, NewList(nil, ListOptions[T]{Key: opts.Key}).core),
		selection: opts.Selection,
		wanted:    scope{sorts: slices.Clone(opts.Sort), search: opts.Search, deps: equal.Copy(opts.Deps)},
	}
	a.rows.SortOnClient(a.columns.comparison(a.wanted.sorts, nil))
	if opts.Manual {
		return a
	}
	return a.Reload()
}

// Pending returns the request that the list is waiting for, if any. It is the
// same request until it is answered, replaced or cancelled.
func (a AsyncList[T]) Pending() (Request[T], bool) {
	if !a.phase.Pending() {
		return Request[T]{}, false
	}
	req := a.request.clone()
	req.Deps = equal.Copy(req.Deps)
	return req, true
}

// Resolve returns the list with the answer to req applied: a failure if err is not
// nil, otherwise the page. If req is not the pending request, nothing changes.
//
// A first page replaces the rows, and a later page is added to them. Page.Selected is
// added to the selection. With a Key, a row that a later page repeats is updated in
// place. But if you changed or removed that row while the page was loading, your edit
// is kept, as all such edits are.
//
// An empty page that has a cursor is not the end of the list. Two kinds of page would
// make loading go on for ever, so they fail with [ErrNoProgress]:
//
//   - A later page that is not the last, adds no row, and returns the cursor that it
//     was requested with. Its rows still count towards the Offset of the retry.
//   - A page whose cursor is part of a cycle. This is detected before the cycle has
//     repeated twice.
//
// It costs O(log n) for each row of the page.
func (a AsyncList[T]) Resolve(req Request[T], page Page[T], err error) AsyncList[T] {
	old := a
	a.resolve(req.ID, page, err, &old.screen)
	if a.events == old.events {
		return a
	}

	switch {
	case a.events.firstPage != old.events.firstPage:
		// The old reader has no place among these rows, which pushes may have made too many.
		a.screen = screen[T]{}
		a.limit(a.rangeAt(pages.Early), nil)
	case old.phase.Task() == phase.Refresh:
		a.limit(a.rows.Shared(&old.rows), &a.events.arrival)
		// With what was pushed meanwhile, even the rows that came back may be too many.
		a.limit(a.rangeAt(pages.Early), nil)
	default:
		a.limit(a.rangeAt(a.events.arrival.end), &a.events.arrival)
	}
	// A list that loads by itself has left its Infinite, whose reader must not hold back
	// its eviction for ever.
	a.screen = screen[T]{}
	return a
}

// rangeAt returns the empty range at an end of the rows.
func (a *AsyncList[T]) rangeAt(end pages.End) ints.Range {
	if a.rows.IsFront(end) {
		return ints.Range{}
	}
	count := a.List().Len()
	return ints.Range{Lo: count, Hi: count}
}

// resolve is Resolve without the eviction. A refresh serves the reader of the screen,
// if that is in use.
func (a *AsyncList[T]) resolve(id RequestID, page Page[T], err error, reader *screen[T]) {
	if !a.phase.Pending() || a.request.ID != id {
		return
	}
	if err != nil {
		a.fail(err)
		return
	}
	switch a.phase.Task() {
	case phase.FirstPage:
		a.takeFirstPage(page)
	case phase.Refresh:
		a.takeRefreshPage(page, reader)
	default:
		a.takeLaterPage(page)
	}
}

func (a *AsyncList[T]) takeFirstPage(page Page[T]) {
	a.rows.Start(a.request.paging(), a.answer(page))
	a.held = a.request.scope()
	a.events.firstPage = a.request.ID
	a.finish(page.Selected)
}

func (a *AsyncList[T]) takeLaterPage(page Page[T]) {
	paging := a.request.paging()
	added, ok := a.rows.Add(paging, a.answer(page), &a.request.Loaded.core)
	if !ok {
		a.fail(ErrNoProgress)
		return
	}
	arrived := arrival{stamp: a.request.ID, end: paging.End(), added: added}
	arrived.mayEvict[arrived.end.Other()] = true
	// To follow a page would skip it unread. Only FollowEnd does, in a list that loads
	// one way, such as a log that is being caught up with.
	arrived.mayFollow[a.rows.EndAt(false)] = !a.rows.BothWays()
	a.events.arrival = arrived
	a.finish(page.Selected)
}

// answer returns the page as the rows take it.
func (a *AsyncList[T]) answer(page Page[T]) pages.Answer[T] {
	answer := pages.Answer[T]{Items: page.Items, Meta: page.Meta}
	answer.Cursors[pages.Early] = page.Prev
	answer.Cursors[pages.Late] = page.Next
	if isNoMore := a.isNoMore; isNoMore != nil {
		answer.IsLast = func(merged keyed.List[T]) bool { return isNoMore(List[T]{core: merged}, page) }
	}
	return answer
}

// begin makes req the pending request, in place of any other.
func (a *AsyncList[T]) begin(task phase.Task, req *Request[T]) {
	a.dropPending()
	a.phase.Begin(task)
	a.request = req
}

// finish ends the pending task, whose answer is in the rows and selected these keys.
func (a *AsyncList[T]) finish(selected []string) {
	a.selection = a.selection.Select(selected...)
	a.replayPushes()
	a.becomeIdle()
}

func (a *AsyncList[T]) becomeIdle() {
	a.dropPending()
	a.phase.Finish()
	a.request = nil
}

func (a *AsyncList[T]) fail(err error) {
	a.dropPending()
	a.phase.Fail(err)
}

// dropPending forgets what serves only while a task is pending.
func (a *AsyncList[T]) dropPending() {
	a.pushes = nil
	a.refresh = nil
}

// limit applies MaxPages and CursorAt after an arrival or, if that is nil, an edit. It
// spares the rows around the change.
//
// A list from [Infinite.Async] spares the reader's rows instead, since it is most
// likely on its way back to [Infinite.WithAsync].
func (a *AsyncList[T]) limit(change ints.Range, arrived *arrival) {
	if !a.mayLimit() {
		return
	}
	if a.screen.inUse {
		a.screen.moveOver(&a.rows, arrived)
		a.screen.limit(a, arrived)
		return
	}
	a.limitOutside(change, arrived)
}

// mayLimit reports whether there are too many rows, and they may be evicted now. A
// refresh would take rows that went meanwhile for removed, so during one they stay.
func (a *AsyncList[T]) mayLimit() bool { return a.refresh == nil && a.rows.OverLimit() }

// limitOutside is [pages.Rows.Limit], and returns the ranges that it removed.
func (a *AsyncList[T]) limitOutside(kept ints.Range, arrived *arrival) []ints.Range {
	var mayEvict [2]bool // an edit evicts no page
	if arrived != nil {
		mayEvict = arrived.mayEvict
	}
	removed := a.rows.Limit(kept, mayEvict)
	if a.phase.Pending() && a.request.More {
		// If the rows that the request goes on from went, its page would lie beyond a gap.
		paging := a.request.paging()
		if paging.Cursor != a.rows.Beyond(paging.End()).Cursor {
			a.becomeIdle()
		}
	}
	return removed
}

// Status reports whether the list is idle, is loading, or has failed.
func (a AsyncList[T]) Status() LoadStatus {
	switch {
	case a.phase.Err() != nil:
		return Failed
	case !a.phase.Pending():
		return Idle
	case a.phase.Task() == phase.FirstPage, a.phase.Task() == phase.Refresh:
		return Loading
	}
	return LoadingMore
}

// Err returns why the last request failed, or nil if it did not. A new request clears
// the error, and so does [AsyncList.Dismiss].
func (a AsyncList[T]) Err() error { return a.phase.Err() }

// NoMore reports whether the list holds the server's last page, so that there is no
// next page to load. It turns false again if that page is evicted, and while a new
// first page is due.
func (a AsyncList[T]) NoMore() bool { return a.loaded() && a.rows.Closed(pages.Late) }

// NoPrev reports whether there is no earlier page for [AsyncList.LoadPrev] to request.
// It is false while a first page is due. Without BothWays, it is true at all other
// times.
func (a AsyncList[T]) NoPrev() bool { return a.loaded() && !a.rows.CanLoad(pages.Early) }

// loaded reports whether a first page is in, and no other is due. While one is due the
// old pages are kept for Dismiss, but nothing goes on from them.
func (a *AsyncList[T]) loaded() bool { return a.rows.Started() && a.phase.Task() != phase.FirstPage }

// Meta returns the Meta of the page that arrived last.
func (a AsyncList[T]) Meta() any { return a.rows.Meta() }

// Query returns the list's sort, its search text and the cursor of its next page.
// After a sort on the client the cursor is left out, because it belongs to the sort
// that the server used.
func (a AsyncList[T]) Query() Query {
	q := Query{Sort: slices.Clone(a.wanted.sorts), Search: a.wanted.search}
	if a.loaded() && slices.Equal(a.wanted.sorts, a.held.sorts) {
		q.Cursor = a.rows.Beyond(pages.Late).Cursor
	}
	return q
}

// Reload starts again from the first page, whose request replaces any pending one. The
// old rows stay until that page arrives. To load all the held pages again, use
// [AsyncList.Refresh].
func (a AsyncList[T]) Reload() AsyncList[T] { return a.JumpTo("") }

// JumpTo is like [AsyncList.Reload], but starts at a cursor, for example to open a
// chat at a linked message. The request has that Cursor, with More and Backward false.
// With BothWays, [AsyncList.LoadPrev] can then load the pages before it.
func (a AsyncList[T]) JumpTo(cursor string) AsyncList[T] {
	if a.rows.Started() && !slices.Equal(a.wanted.sorts, a.held.sorts) {
		a.rows.Outdate() // the server has not been told of a sort on the client until now
	}
	a.begin(phase.FirstPage, newRequest[T](a.wanted, pages.Request{Cursor: cursor}))
	return a
}

// requestFirstAgain requests the first page that is due.
func (a AsyncList[T]) requestFirstAgain() AsyncList[T] {
	isJump := a.phase.Task() == phase.FirstPage && a.request.Cursor != ""
	if !isJump {
		return a.Reload()
	}
	// The cursor keeps to its own sort, even if the client has sorted since.
	a.begin(phase.FirstPage, newRequest[T](a.request.scope(), a.request.paging()))
	return a
}

// LoadMore requests the next page, or the first if none has arrived. It does nothing
// while a request is pending, or after the last page.
//
// After a failure or [AsyncList.Cancel], LoadMore retries what was interrupted, even
// if that was a LoadPrev, a JumpTo or a whole Refresh, and even if NoMore is true. To
// give up instead, call [AsyncList.Dismiss]. To retry automatically, use
// [Loader.WithRetry].
func (a AsyncList[T]) LoadMore() AsyncList[T] {
	switch {
	case a.phase.Pending():
		return a
	case !a.loaded():
		return a.requestFirstAgain()
	case a.phase.Task() == phase.Refresh:
		return a.Refresh()
	case a.phase.Task() == phase.PrevPage:
		return a.LoadPrev()
	}
	a.requestBeyond(pages.Late)
	return a
}

// LoadPrev requests the page before the earliest one that the list holds. There may be
// one after [AsyncList.JumpTo], or after pages were evicted. The request has More and
// Backward set. The page's rows go at the top, or at the bottom for [LoadAtTop].
//
// It does nothing without BothWays, while a first page is due or any request is
// pending, or if NoPrev is true.
func (a AsyncList[T]) LoadPrev() AsyncList[T] {
	if a.loaded() && !a.phase.Pending() {
		a.requestBeyond(pages.Early)
	}
	return a
}

// requestBeyond requests the page beyond an end, if there is one.
func (a *AsyncList[T]) requestBeyond(end pages.End) {
	if !a.rows.CanLoad(end) {
		if a.phase.Task() == phase.NoTask {
			a.phase.Dismiss() // a Cancel that cut nothing short is over, now that loading is wanted
		}
		return
	}
	task := phase.NextPage
	if end == pages.Early {
		task = phase.PrevPage
	}
	a.begin(task, newLaterRequest(a.held, &a.rows, a.rows.Beyond(end)))
}

// Cancel drops the pending request, if any, so that its answer is ignored. The rows
// stay. [AsyncList.LoadMore] makes the request again.
func (a AsyncList[T]) Cancel() AsyncList[T] {
	a.dropPending()
	a.phase.Cancel()
	return a
}

// Dismiss gives up a request that failed or was cancelled, so that LoadMore does not
// retry it. Use it when a retry cannot succeed, as with a dead link or an expired
// cursor. It does nothing while a request is pending.
//
// Afterwards Err is nil. The list has the rows and cursors from before that request,
// and any pushes that it received meanwhile. LoadMore requests the page after those
// rows, and an [Infinite] resumes automatic loading at the next scroll.
//
// After a failed change of search, sort or deps, the old cursors are of no use.
// LoadMore then requests the first page without a cursor, as it does if no page has
// arrived.
func (a AsyncList[T]) Dismiss() AsyncList[T] {
	if a.phase.Stopped() {
		a.phase.Dismiss()
		a.request = nil
	}
	return a
}

// SortBy changes the sort. By default the server sorts, so the list reloads with the
// new sort. The same sort again changes nothing.
//
// With [AsyncOptions.Columns] the client sorts, and no request is made. SortBy sorts
// the loaded rows, stably, and the rows of later pages are sorted in as they arrive.
// The requests for those pages still carry the first page's Sort, because their
// cursors belong to it.
func (a AsyncList[T]) SortBy(sorts ...Sort) AsyncList[T] {
	if slices.Equal(sorts, a.wanted.sorts) {
		return a
	}
	a.wanted.sorts = slices.Clone(sorts)
	if a.columns == nil {
		return a.restarted()
	}
	order := a.columns.comparison(sorts, nil)
	a.rows.SortOnClient(order)
	if order != nil {
		a.events.sort = newRequestID()
	}
	return a
}

// Search changes the search text and reloads. The loader gets the text as
// Request.Search, and does the searching. The same text again changes nothing.
//
// A selection of "all" (see [Selection.IsAll]) is cleared, since it meant the old
// results. Any other selection stays.
func (a AsyncList[T]) Search(text string) AsyncList[T] {
	if text == a.wanted.search {
		return a
	}
	a.wanted.search = text
	return a.withOtherRows()
}

// WithDeps sets whatever else the rows depend on, such as an account or a date. The
// loader gets these values as Request.Deps. If they differ from the last ones, by
// [reflect.DeepEqual], the list reloads and clears a selection of "all", as
// [AsyncList.Search] does.
//
// Maps and slices in deps are copied, except behind pointers and unexported fields.
func (a AsyncList[T]) WithDeps(deps ...any) AsyncList[T] {
	if slices.EqualFunc(deps, a.wanted.deps, reflect.DeepEqual) {
		return a
	}
	a.wanted.deps = equal.Copy(deps)
	return a.withOtherRows()
}

// withOtherRows restarts for a different set of rows, which "all" did not mean.
func (a AsyncList[T]) withOtherRows() AsyncList[T] {
	if a.selection.IsAll() {
		a.selection = a.selection.Clear()
	}
	return a.restarted()
}

// restarted requests the first page of a new scope, unless the list is still Manual.
func (a AsyncList[T]) restarted() AsyncList[T] {
	if a.phase.Manual() {
		return a
	}
	a.rows.Outdate()
	return a.Reload()
}

// List returns the loaded rows.
func (a AsyncList[T]) List() List[T] { return List[T]{core: a.rows.List()} }

// WithList replaces the loaded rows. Use it to edit them:
//
//	a = a.WithList(a.List().RemoveKeys(key))
//
// Paging carries on from where it was. The keys of removed rows are deselected. If
// list has no Key, it gets the one that the rows had.
//
// For rows that the server pushes, use [AsyncList.Receive], which puts them in their
// place. If you use both, your edits must keep the rows in the server's order.
func (a AsyncList[T]) WithList(list List[T]) AsyncList[T] {
	old := a.List()
	if old.keyed() && !list.keyed() {
		list = old.SetItems(list.Items())
	}
	a.selection = a.selection.Deselect(old.keysNotIn(&list)...)
	if a.pushes != nil {
		a.ownPushes().Edit(&old.core, &list.core)
	}
	at := a.rows.Edit(list.core)
	a.limit(ints.Range{Lo: at, Hi: at}, nil)
	return a
}

// Selection returns the selected keys. They stay selected through reloads, so some may
// belong to rows that are not loaded.
func (a AsyncList[T]) Selection() Selection { return a.selection }

// WithSelection replaces the selection.
func (a AsyncList[T]) WithSelection(s Selection) AsyncList[T] {
	a.selection = s
	return a
}

// The rest of this file is for Infinite.

// wants reports whether the page beyond an end may be requested without the user's word.
func (a *AsyncList[T]) wants(end pages.End) bool { return a.phase.Idle() && a.rows.CanLoad(end) }

// lacksFirstPage reports whether the server's first page is neither held nor on its way.
func (a *AsyncList[T]) lacksFirstPage() bool {
	if a.phase.Pending() && a.phase.Task() == phase.FirstPage {
		return a.request.Cursor != ""
	}
	return !a.rows.HoldsStart()
}
