package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pages"
	"github.com/listkit/listkit/internal/phase"
)

// This file keeps an AsyncList up with a server whose rows change: by pushes, and by
// a refresh.

// Receive applies new or changed rows that the server pushed, for example over a
// WebSocket. Each row goes where cmp puts it, and replaces any row with the same key.
// You may call it at any moment, even while a request is pending.
//
// Cmp is the server's order, as the list shows it from top to bottom. No two rows may
// tie in it. Pass only rows that match the current search. If a row no longer matches,
// pass its key to [AsyncList.ReceiveDeleted].
//
// Without a Key, Receive changes nothing. Otherwise it panics if there are items and
// cmp is nil. It costs O(log n) for each row.
//
// # Pushes during a request
//
// The server may have built a page before a push that reaches you first. So a push
// that comes during a request or a Refresh is applied at once, and again after the
// answer. Once pushes and requests have stopped, the list holds consecutive rows of
// the server's, with none missing, repeated or stale. That holds in whatever order
// pushes and answers arrived, provided that:
//
//   - A page's cursors continue from its first and last rows, as a [Keyset]'s do. An
//     offset does not.
//   - A page reflects every push that was received before it was requested. A replica
//     that lags breaks this.
//   - The last push for a key is its newest version. Pushes may come late, or twice.
//     If you missed some, subscribe again and then call [AsyncList.Refresh].
//
// # Rows beyond the loaded pages
//
// A pushed row that belongs to a page that is not loaded is left out, because that
// page will bring it. If the list held an older version of the row, that is removed,
// and its key stays selected.
//
// The loaded pages end at the row that their cursor was made from, with the values
// that the row had then. An empty page has no such row, so after one, nothing is left
// out until the next page arrives.
//
// After JumpTo without BothWays, rows before the first page are left out too. If that
// page is both empty and the last, the list cannot tell where it starts, so a push
// from before it can leave a gap.
//
// # With other features
//
// While the first page of a new search, sort or deps is due, pushes update the old
// rows but add none. With a sort on the client, cmp decides which rows are held, and
// that sort decides their order. To bound a list that grows by pushes, set both
// [AsyncOptions.MaxPages] and [AsyncOptions.CursorAt].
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

// ReceiveDeleted applies deletions that the server pushed: it removes the rows with
// these keys, and deselects the keys. Like [AsyncList.Receive], it may be called while
// a request is pending, and the answer will not bring the rows back. Without a Key it
// changes nothing.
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

// Refresh loads all the held pages again, one request after another, and then replaces
// the rows at once. Call it to poll, or after you missed some pushes. It replaces any
// pending request, so a poll should skip its turn while one is pending. While a first
// page is due, Refresh requests just that page.
//
// Meanwhile the status is Loading, the old rows stay, and none is evicted. After a
// failure or Cancel, the list still has the old rows and their cursors.
//
// It loads as many pages as the list holds, or as its rows would fill if that is more,
// so polling does not make the list grow. If the rows no longer line up with the
// server's pages, it loads one more to cover them.
//
// The first request has More false. If the list begins at the server's first page, it
// has no cursor. Otherwise it repeats the request of a held page, and the others
// continue from there, both backward and forward.
//
// With a Key, edits that you make with WithList during the refresh are kept, unless
// that would leave a gap in the rows. So two are dropped: a change to a row that the
// new pages do not reach, and a row added after the last page, if the server turns out
// to have more pages.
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
