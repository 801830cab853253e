package walks

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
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

func TestAPushKeepsARowsPlaceAmongItsTiesWhileASearchIsDue(t *testing.T) {
	s := logServer(3)
	allTie := listkit.Columns[note]{"tie": func(note, note) int { return 0 }}
	a := served(t, s, s.list(noteOptions{Columns: allTie, Sort: []listkit.Sort{{Column: "tie"}}})).Search("x")
	for i := range 3 {
		changed := note{ID: i + 1, Text: "changed"}
		after := a.Receive(oldestNoteFirst, changed)
		assert.Equal(t, []int{1, 2, 3}, heldNotes(after))
		assert.Equal(t, changed, after.List().At(i))
	}
}

func TestTheFirstPushPlacesARowThatTwoPagesBrought(t *testing.T) {
	s := logServer(20)
	a := served(t, s, s.list(noteOptions{}))
	s.put(note{ID: 2, At: 7.5})
	a = served(t, s, a.LoadMore())
	require.Equal(t, fromTo(1, 9), heldNotes(a), "without the order, the row is changed where it stands")

	a = a.Receive(oldestNoteFirst, s.put(note{ID: 99, At: 8.5})...)
	assert.Equal(t, []int{1, 3, 4, 5, 6, 7, 2, 8, 99, 9}, heldNotes(a))
}

func TestAnEmptyFeedFollowsItsFirstPushes(t *testing.T) {
	for name, c := range map[string]struct {
		server *noteServer
		window listkit.VirtualOptions
		shown  []int
	}{
		"a log":                  {server: logServer(0), window: notFollowing, shown: []int{1, 2, 3}},
		"a log, to its end":      {server: logServer(0), window: followingEnd, shown: []int{8, 9, 10}},
		"a chat":                 {server: chatServer(0), window: notFollowing, shown: []int{8, 9, 10}},
		"a chat, from its start": {server: chatServer(0), window: followingStart, shown: []int{1, 2, 3}},
	} {
		f := served(t, c.server, c.server.feed(noteOptions{}, c.window))
		f = f.Receive(oldestNoteFirst, c.server.add(1, 10)...)
		assert.Equal(t, c.shown, shownNotes(f), name)
	}
}

func TestASnapshotInTheMiddleOfARefreshNeverChanges(t *testing.T) {
	s := logServer(20)
	a := served(t, s, served(t, s, s.list(noteOptions{})).LoadMore())
	s.remove(2)
	refreshing := a.Refresh()

	// Each of these goes on from the same snapshot, and must leave nothing in it.
	refreshing.ReceiveDeleted("3")
	refreshing.Receive(oldestNoteFirst, note{ID: 99, At: 4.5})
	for range 2 {
		s.requests = 0
		assert.Equal(t, append([]int{1}, fromTo(3, 11)...), heldNotes(served(t, s, refreshing)))
		assert.Equal(t, 2, s.requests)
	}
}

func TestRowsThatComeAndGoDuringARefreshAddNoPage(t *testing.T) {
	s := newsServer(20)
	a := served(t, s, s.list(noteOptions{})).Refresh()
	a = a.Receive(newestNoteFirst, notesOf(21, 22)...).ReceiveDeleted("21", "22")
	assert.Equal(t, fromTo(20, 16), heldNotes(served(t, s, a)))
}

// A list that exactly fills its viewport cannot be scrolled, so it counts as too short.
func TestAFollowerPausesAfterThePageThatFindsTheViewportOverfull(t *testing.T) {
	for viewport, held := range map[int]int{5: 15, 9: 15, 10: 20} {
		s := logServer(40)
		opts := listkit.InfiniteOptions[note]{Window: listkit.VirtualOptions{Viewport: viewport, FollowEnd: true}}
		f := served(t, s, listkit.NewInfinite(opts))
		assert.Equal(t, fromTo(1, held), heldNotes(f.Async()), viewport)
	}
}

func TestARowThatARefreshPutsInAnothersPlaceIsNew(t *testing.T) {
	s := logServer(5)
	f := wholeLog(t, s, notFollowing).Measure(2, 7)
	s.remove(3)
	s.put(note{ID: 99, At: 3})
	f = served(t, s, f.Refresh())
	require.Equal(t, []int{1, 2, 99, 4, 5}, heldNotes(f.Async()))
	assert.Equal(t, 5, f.Window().TotalSize(), "it does not get the measured size")

	// An edit by hand is how a draft gets its ID, so then the row is still the same.
	f = f.Measure(2, 7)
	f = f.WithAsync(f.Async().WithList(f.Async().List().Set(2, note{ID: 100, At: 3})))
	assert.Equal(t, 11, f.Window().TotalSize())
}
