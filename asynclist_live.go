package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pages"
	"github.com/listkit/listkit/internal/phase"
)

// This file keeps an AsyncList up with a server whose rows change: by pushes, and by
// a refresh.

// Receive takes rows that the server pushed, new or changed. Call it at any moment,
// even while a request is pending. Each row goes where cmp puts it, and replaces the
// row with its key. It costs O(log n) for each row. Without a Key it changes nothing.
//
// Cmp is the server's order, as the list shows it from top to bottom. No two rows may
// tie in it. Pass only rows that match the search, and give the key of one that has
// ceased to match to [AsyncList.ReceiveDeleted].
//
// # The promise
//
// What is received while a request or a Refresh is pending is applied now, and again
// to the answer. So once pushes and requests have stopped, the rows are a stretch of the
// server's, with no gap, no double and no stale row. That holds however pushes and
// answers were interleaved, provided that:
//
//   - Cursors go on from a page's first and last rows, as a [Keyset]'s do. An offset
//     does not.
//   - A page is no older than what was received before it was requested. A replica
//     that lags breaks this.
//   - A key's last push is its newest. Pushes may come late, or twice. If some were
//     missed, subscribe again and then call [AsyncList.Refresh].
//
// # Rows that are left out
//
// An end is open while there are pages beyond it. It lies at the row that its cursor
// was made from, as that row was then. A row whose place is beyond an open end is left
// out, since a page will bring it. If it was held it is removed, and stays selected.
//
// After an empty page there is no such row, so nothing is left out until the next page.
// After JumpTo without BothWays, the start is open. If that page is empty and the last,
// no page ever tells where the start lies, so a push from before it can leave a gap.
//
// While a first page for another search, sort or deps is due, the old rows are changed,
// but none is added.
//
// With a sort on the client, cmp decides which rows are held, and that sort decides
// where. MaxPages and CursorAt bound received rows as they do those of WithList.
func (a AsyncList[T]) Receive(cmp func(a, b T) int, items ...T) AsyncList[T] {
	at := a.receive(cmp, items)
	a.limit(ints.Range{Lo: at, Hi: at}, nil)
	return a
}

// receive is Receive without the eviction. It returns about where the rows changed.
func (a *AsyncList[T]) receive(cmp func(a, b T) int, items []T) (at int) {
	list := a.List()
	if !list.keyed() || len(items) == 0 {
		return 0
	}
	if cmp == nil {
		panic("listkit: Receive needs the server's order, but cmp is nil")
	}
	if a.phase.Pending() {
		a.ownPushes().Receive(cmp, list.keyFunc(), items)
	}
	if a.refresh != nil {
		a.ownRefresh().Receive(cmp, items)
	}
	return a.rows.Receive(cmp, items)
}

// ReceiveDeleted takes deletions that the server pushed, with the promise of
// [AsyncList.Receive]. It removes the rows that have these keys, and deselects the
// keys. Without a Key it changes nothing.
func (a AsyncList[T]) ReceiveDeleted(keys ...string) AsyncList[T] {
	list := a.List()
	if !list.keyed() {
		return a
	}
	if a.phase.Pending() {
		a.ownPushes().Delete(keys)
	}
	if a.refresh != nil {
		a.ownRefresh().Delete(keys)
	}
	a.rows.Delete(keys)
	a.selection = a.selection.Deselect(keys...)
	return a
}

// ownPushes returns a copy of the log that a may change. Older snapshots keep theirs.
func (a *AsyncList[T]) ownPushes() *pages.Log[T] {
	own := new(pages.Log[T])
	if a.pushes != nil {
		*own = *a.pushes
	}
	a.pushes = own
	return own
}

// replayPushes applies to an answer what was pushed while it was on its way.
func (a *AsyncList[T]) replayPushes() {
	if a.pushes != nil {
		deleted := a.pushes.Replay(&a.rows)
		a.selection = a.selection.Deselect(deleted...)
	}
}

// A refresh is one that is pending, with the keys that its pages have selected.
type refresh[T any] struct {
	pages.Refresh[T]
	selected []string
}

// ownRefresh returns a copy of the refresh that a may change.
func (a *AsyncList[T]) ownRefresh() *refresh[T] {
	a.refresh = new(*a.refresh)
	return a.refresh
}

// Refresh loads the rows again where they are, in place of any pending request. Call
// it to poll, or after pushes were missed.
//
// It loads as many pages as are held, or as the rows would fill if that is more, so
// polling does not make the list grow. If the rows begin at the server's start, its first
// request has no cursor. Otherwise it repeats a held page's request and goes on from
// there, backward too. That first request has More false. Where the held rows no longer
// line up with the pages, it loads one more to hold them all again.
//
// Meanwhile the status is Loading and the old rows stay, with none evicted; they are all
// replaced at once.
// A failure or Cancel leaves the old rows and their cursors. While a first page is due,
// Refresh requests that page.
//
// With a Key, what WithList did meanwhile is kept, unless it would leave a row beyond
// a gap. That is so for a changed row that the new pages do not reach, and for a row
// added at the last page when there turn out to be more.
func (a AsyncList[T]) Refresh() AsyncList[T] {
	if !a.loaded() {
		return a.requestFirstAgain()
	}
	fresh, first := pages.NewRefresh(&a.rows)
	a.begin(phase.Refresh, newRequest[T](a.held, first))
	a.refresh = &refresh[T]{Refresh: fresh}
	return a
}

// takeRefreshPage takes a page of the refresh, and then requests the next or ends it.
func (a *AsyncList[T]) takeRefreshPage(page Page[T], screen *screen[T]) {
	fresh := a.ownRefresh()
	if !fresh.Take(a.request.paging(), a.answer(page), &a.rows) {
		a.fail(ErrNoProgress)
		return
	}
	fresh.selected = append(slices.Clip(fresh.selected), page.Selected...)

	// These requests are all one task, so the log of pushes runs on through them.
	reader := screen.reader(&a.rows)
	next, more := fresh.Next(&a.rows, reader)
	switch {
	case more && fresh.Fresh().Started():
		a.request = newLaterRequest(a.held, fresh.Fresh(), next)
	case more:
		a.request = newRequest[T](a.held, next)
	default:
		a.finishRefresh(reader)
	}
}

// finishRefresh replaces the rows with those of the refresh. The reader may be nil.
func (a *AsyncList[T]) finishRefresh(reader *pages.Reader) {
	old := a.rows
	a.rows = a.refresh.Finish(&old, reader)

	arrived := arrival{stamp: a.request.ID}
	follows := false
	for _, end := range []pages.End{pages.Early, pages.Late} {
		// If an end was open, or is now, going along with it would skip unread rows.
		arrived.mayFollow[end] = old.Closed(end) && a.rows.Closed(end)
		if reader != nil {
			follows = follows || reader.Follows[end] && arrived.mayFollow[end]
			arrived.mayEvict[end] = true // it may have read on, past MaxPages
		}
	}
	a.events.arrival = arrived
	a.finish(a.refresh.selected)

	// Rows that were pushed meanwhile are back too by now. Without a Key there is no
	// telling whether a row has come back.
	shared := a.rows.Shared(&old)
	held := List[T]{core: old.List()}
	placeIsLost := held.Len() == 0 || held.keyed() && shared.Lo == shared.Hi
	if placeIsLost && !follows {
		a.events.firstPage = arrived.stamp
	}
}
