package walks

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// These are short forms of what the walk over pushes guards against.

// newPushCase returns a quiet walk whose client has loaded from a server with so many
// posts, three to a page. An Infinite shows two rows.
func newPushCase(t *testing.T, l layout, posts int, plain bool, opts listkit.AsyncOptions[post]) *pushWalk {
	s := &pushServer{layout: l, pageSize: 3}
	opts.Key = post.key
	if l == chatLayout {
		opts.Direction = listkit.LoadAtTop
	}
	w := &pushWalk{t: t, d: &dice{}, server: s, firstDue: true}
	w.opts = listkit.InfiniteOptions[post]{Async: opts, Window: listkit.VirtualOptions{Viewport: 2}, Threshold: -1}
	w.client.plain = plain
	if plain {
		w.client.list = listkit.NewAsyncList(opts)
	} else {
		w.client.feed = listkit.NewInfinite(w.opts)
	}
	w.server.addNewest(posts)
	w.settle()
	return w
}

// pushLatest delivers the server's latest change.
func (w *pushWalk) pushLatest() {
	w.pushes = append(w.pushes, w.server.history[len(w.server.history)-1])
	w.deliverPushes(1)
}

func (w *pushWalk) ids() (ids []int) {
	for _, p := range w.client.rows() {
		ids = append(ids, p.id)
	}
	return ids
}

func sortedOnClient(opts listkit.AsyncOptions[post]) listkit.AsyncOptions[post] {
	opts.Columns = listkit.Columns[post]{"score": byScore}
	opts.Sort = []listkit.Sort{{Column: "score"}}
	return opts
}

func postCursor(p post, backward bool) string { return rankCursor(p.rank, backward) }

func TestPushKeepsTheClientsSortWhileASearchIsDue(t *testing.T) {
	w := newPushCase(t, logLayout, 3, true, sortedOnClient(listkit.AsyncOptions[post]{}))
	a := w.client.list.Search("some")
	w.client.list = a.Receive(byRank, post{id: 1, version: 3})
	require.Equal(t, []int{2, 3, 1}, w.ids())
}

func TestRefreshOfASortedListHoldsItsPushedRowsAgain(t *testing.T) {
	w := newPushCase(t, logLayout, 12, true, sortedOnClient(listkit.AsyncOptions[post]{BothWays: true}))
	w.restart(w.client.list.JumpTo(rankCursor(8999, false)), "JumpTo")
	w.settle()
	w.loadPrev()
	w.settle()
	w.server.add(7500)
	w.pushLatest()
	held := w.ids()

	w.refresh()
	w.settle()
	require.Subset(t, w.ids(), held)
}

func TestRefreshReadsForwardFromTheReadersRow(t *testing.T) {
	for _, l := range []layout{feedLayout, chatLayout} {
		w := newPushCase(t, l, 2, false, listkit.AsyncOptions[post]{BothWays: true, CursorAt: postCursor})
		w.server.addNewest(60)
		w.refresh()
		w.settle()
		require.Subset(t, w.ids(), []int{1, 2}, l)
	}
}

func TestRowsPushedDuringARefreshKeepTheFocus(t *testing.T) {
	w := newPushCase(t, feedLayout, 0, false, listkit.AsyncOptions[post]{})
	w.refresh()
	w.answer(true)
	for range 2 {
		w.server.addNewest(1)
		w.pushLatest()
	}
	w.settle()
	require.Equal(t, []int{2, 1}, w.ids())
	require.Equal(t, 1, w.client.feed.Focus())
}

func TestRowsPushedDuringARefreshAreBounded(t *testing.T) {
	w := newPushCase(t, feedLayout, 20, true, listkit.AsyncOptions[post]{MaxPages: 2, CursorAt: postCursor})
	w.refresh()
	w.answer(true)
	for range 10 {
		w.server.addNewest(1)
		w.pushLatest()
	}
	w.settle()
	require.Equal(t, []int{30, 29, 28, 27, 26, 25}, w.ids())
}

func TestFocusWaitsForARowThatARefreshDoesNotReach(t *testing.T) {
	changes := map[string]func(w *pushWalk){
		"new rows above": func(w *pushWalk) { w.server.addNewest(7) },
		"new rows just before it": func(w *pushWalk) {
			w.pushLatest() // which tells the client the order
			for range 9 {
				w.server.add(w.server.rankAfter(w.client.rows()[4].rank))
			}
		},
	}
	for name, change := range changes {
		t.Run(name, func(t *testing.T) {
			w := newPushCase(t, feedLayout, 6, false, listkit.AsyncOptions[post]{})
			w.loadMore()
			w.settle()
			w.client.feed = w.client.feed.WithFocus(5).ScrollTo(0)
			w.focus = ""
			change(w)
			w.refresh()
			w.settle()
			require.Equal(t, -1, w.client.feed.Focus())

			for !w.client.async().NoMore() {
				w.turnPage(false)
			}
			require.Equal(t, slices.Index(w.ids(), 1), w.client.feed.Focus())
		})
	}
}

func TestRefreshStopsPastAVisibleRowThatIsGone(t *testing.T) {
	w := newPushCase(t, logLayout, 60, false, sortedOnClient(listkit.AsyncOptions[post]{}))
	w.pushLatest() // which tells the client the order
	w.server.remove(w.client.rows()[0])
	w.refresh()
	w.settle()
	require.ElementsMatch(t, []int{2, 3, 4}, w.ids())
}
