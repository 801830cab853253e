package walks

import (
	"slices"

	"github.com/listkit/listkit"
)

// This file states what a pushWalk's client promises, in terms of what a program can see.

func (w *pushWalk) checkOrder() {
	rows := w.client.rows()
	seen := map[int]bool{}
	for _, p := range rows {
		w.must(!seen[p.id], "%v is held once", p)
		seen[p.id] = true
	}
	if w.sorted() {
		w.must(slices.IsSortedFunc(rows, byScore), "the rows are in the client's order")
	}
	if !w.client.plain {
		w.must(w.client.feed.Window().Len() == len(rows), "the window has an item for each row")
	}
}

// checkBound checks that MaxPages and CursorAt stop the rows from growing. While the
// rows are being replaced, none is evicted.
func (w *pushWalk) checkBound(before pushClient) {
	opts := w.opts.Async
	if opts.MaxPages == 0 || opts.CursorAt == nil || w.sorted() || w.firstDue || w.client.async().Status() == listkit.Loading {
		return
	}
	// A list that has seen only a last page takes a page to have 20 rows.
	limit := opts.MaxPages * 20
	if w.pages > 1 && !w.blind && !w.client.async().NoMore() {
		limit = opts.MaxPages * w.server.pageSize
	}
	if !w.client.plain {
		limit += w.opts.Window.Viewport + 2*w.opts.Threshold
	}
	held := w.client.async().List().Len()
	w.must(held <= max(limit, before.async().List().Len()), "%d rows are within the limit of %d", held, limit)
}

func (w *pushWalk) checkFocus(before pushClient) {
	if w.client.plain {
		return
	}
	list, focus := w.client.async().List(), w.client.feed.Focus()
	old := before.rows()
	continues := slices.ContainsFunc(old, func(p post) bool { return list.IndexOfKey(p.key()) >= 0 })
	if i := list.IndexOfKey(w.focus); i >= 0 && continues {
		w.must(focus == i, "the focus stays on post %s", w.focus)
	}
	if focus >= 0 {
		w.focus = list.KeyAt(focus)
	} else if !continues {
		w.focus = ""
	}
}

// checkFocusKept checks that the focus has gone to no other row, unless no row is left
// of those before.
func (w *pushWalk) checkFocusKept(before pushClient) {
	old, rows := before.rows(), w.client.rows()
	was, now := before.feed.Focus(), w.client.feed.Focus()
	continues := slices.ContainsFunc(old, func(p post) bool { return slices.Contains(rows, p) })
	if continues && was >= 0 && now >= 0 && !w.blind && !w.sorted() {
		w.must(rows[now] == old[was], "the focus stays on %v, or waits for it", old[was])
	}
}

// checkFocusAfterDelete checks that the focus goes from a deleted row to its neighbour.
func (w *pushWalk) checkFocusAfterDelete(before pushClient, deleted post) {
	was, rows := before.feed.Focus(), w.client.rows()
	old := before.rows()
	if was < 0 || old[was].id != deleted.id || len(old) == 1 {
		return
	}
	neighbour := old[max(was-1, 0)]
	if was+1 < len(old) {
		neighbour = old[was+1]
	}
	w.must(w.client.feed.Focus() == slices.Index(rows, neighbour), "the focus goes on to %v", neighbour)
}

// byServerOrder returns the client's rows by rising rank.
func (w *pushWalk) byServerOrder() []post {
	rows := w.client.rows()
	if w.sorted() {
		slices.SortFunc(rows, byRank)
	} else if w.server.layout == chatLayout {
		slices.Reverse(rows)
	}
	return rows
}

// checkStretch checks that the rows are a current stretch of the server's, which
// reaches each end that the client takes to be closed.
func (w *pushWalk) checkStretch() {
	rows, posts := w.byServerOrder(), w.server.matching(w.search)
	a := w.client.async()
	holdsStart := a.NoPrev() && (w.bothWays() || !w.jumped)
	if len(rows) == 0 {
		w.must(len(posts) == 0 || !holdsStart || !a.NoMore(), "only an empty server gives an empty list")
		return
	}
	lo := slices.Index(posts, rows[0])
	hi := lo + len(rows)
	w.must(lo >= 0 && hi <= len(posts) && slices.Equal(rows, posts[lo:hi]), "the rows are a stretch of the server's")
	w.must(!holdsStart || lo == 0, "at NoPrev the first post is held")
	w.must(!a.NoMore() || hi == len(posts), "at NoMore the last post is held")
}

// turnPage goes to one end of the rows, and loads what lies beyond it.
func (w *pushWalk) turnPage(backward bool) {
	if c := w.client; !c.plain {
		delta := noRank
		if backward != (w.server.layout == chatLayout) {
			delta = -noRank
		}
		c.feed = c.feed.ScrollBy(delta)
		w.become(c, "scroll to the edge")
	}
	if backward {
		w.loadPrev()
	} else {
		w.loadMore()
	}
	w.settle()
}

// checkQuiet checks the main promise. It reads through a copy of the walk, which
// then goes on from where it was.
func (w *pushWalk) checkQuiet() {
	fork := *w
	w = &fork
	w.trail = slices.Clip(w.trail)

	// Beyond an empty page with a cursor, pushes are held until the next page shows
	// where they belong. So with such pages only the final result is promised.
	check := w.checkStretch
	if w.blind {
		check = func() {}
	}
	check()
	start := w.byServerOrder()
	seen := map[post]bool{}
	for _, backward := range []bool{false, true} {
		atEnd := postList.NoMore
		if backward {
			atEnd = postList.NoPrev
		}
		for turns := 0; ; turns++ {
			for _, p := range w.client.rows() {
				seen[p] = true
			}
			if atEnd(w.client.async()) {
				break
			}
			w.must(turns < 500, "the pages come to an end")
			w.turnPage(backward)
			check()
		}
	}
	if w.blind && w.jumped && !w.bothWays() {
		return
	}
	w.checkStretch()
	for _, p := range w.server.matching(w.search) {
		reachable := w.bothWays() || !w.jumped || len(start) > 0 && p.rank >= start[0].rank
		w.must(seen[p] || !reachable, "scrolling through gives %v", p)
	}
}

// checkRefresh lets the client miss some changes, or none, and checks what a Refresh
// then costs and keeps.
func (w *pushWalk) checkRefresh() {
	s, before := w.server, w.client
	sent := len(s.history)
	flood := w.d.oneIn(4)
	if flood {
		s.addNewest(w.d.roll(60))
	} else {
		for range w.d.roll(3) {
			w.changeServer()
		}
	}
	missed := s.history[sent:]
	w.losePushes()

	// Pages may have been evicted since they came, so this is at least the true count.
	held := len(before.rows())
	p := max(w.pages, (held+max(w.largest, 1)-1)/max(w.largest, 1))
	w.refresh()
	requests := 0
	for w.client.async().Status() == listkit.Loading {
		w.must(requests < 500, "the Refresh comes to an end")
		w.answer(true)
		w.deliverReply()
		requests++
	}

	if before.plain {
		w.checkPlainRefresh(before, p, requests, len(missed))
	} else {
		w.must(requests <= 2*p+4, "%d requests are within 2p+4, where p is %d", requests, p)
		findsReader := flood && w.opts.Async.CursorAt != nil && w.bothWays()
		w.checkPlace(before, missed, findsReader)
		if flood {
			w.checkFocusKept(before)
		}
	}
	w.settle()
	if !w.blind {
		w.checkStretch()
	}
}

func (w *pushWalk) checkPlainRefresh(before pushClient, p, requests, missed int) {
	// One request may be spent on finding that a cursor now leads nowhere.
	w.must(requests <= p+1, "%d requests load %d pages", requests, p)
	opts, old := w.opts.Async, before.rows()
	overLimit := opts.MaxPages > 0 && opts.CursorAt != nil && len(old) > opts.MaxPages*w.server.pageSize
	if missed == 0 && !overLimit && !w.blind {
		rows := w.client.rows()
		for _, row := range old {
			w.must(slices.Contains(rows, row), "a Refresh that missed nothing holds %v again", row)
		}
	}

	// Pages that came short may fill up, but there are never more of them.
	limit := max(len(w.client.rows()), requests*w.server.pageSize)
	for range 3 {
		w.refresh()
		w.settle()
		w.must(len(w.client.rows()) <= limit, "polling does not make the list grow")
	}
}

// follows reports whether a client's window is at an end that it follows, with no
// page to load beyond it.
func (w *pushWalk) follows(c pushClient) bool {
	window, a := c.feed.Window(), c.async()
	holdsStart := a.NoPrev() && (w.bothWays() || !w.jumped)
	switch w.server.layout {
	case feedLayout:
		return w.opts.Window.FollowStart && window.Offset() == 0 && holdsStart
	case chatLayout:
		return w.opts.Window.FollowEnd && isAtEnd(window) && holdsStart
	}
	return w.opts.Window.FollowEnd && isAtEnd(window) && a.NoMore()
}

// checkPlace checks where a Refresh has left the reader of an Infinite.
func (w *pushWalk) checkPlace(before pushClient, missed []push, findsReader bool) {
	if w.blind {
		return
	}
	// The requests beyond p are enough for this many new rows, wherever they are.
	inReach := len(missed) <= 2*w.server.pageSize
	if w.follows(before) && w.sorted() {
		return // the end of the window is no end of the server's
	}
	if w.follows(before) {
		mayBeOutOfReach := w.server.layout == logLayout && !inReach
		if w.follows(w.client) {
			return
		}
		w.must(mayBeOutOfReach, "a follower still follows the server's end")
	}
	if !inReach && !findsReader {
		return
	}

	list, window := w.client.async().List(), w.client.feed.Window()
	start, end := before.feed.Window().Visible()
	for i, row := range before.rows()[start:end] {
		stayed := slices.ContainsFunc(w.server.posts, func(p post) bool { return p.id == row.id && p.rank == row.rank })
		if !stayed {
			continue
		}
		now := list.IndexOfKey(row.key())
		w.must(now >= 0, "%v was on screen, and is held again", row)
		// Where rows swap places, it is open which of them moved.
		reordered := slices.ContainsFunc(missed, func(p push) bool { return !p.deleted && p.post.version > 0 })
		if i == 0 && !reordered && !w.sorted() {
			top := min(now, max(window.TotalSize()-window.Viewport(), 0))
			w.must(window.Offset() == top, "%v keeps its place at the top", row)
		}
	}
}
