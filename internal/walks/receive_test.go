package walks

import (
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

type noteOptions = listkit.AsyncOptions[note]

var (
	followingEnd   = listkit.VirtualOptions{FollowEnd: true}
	followingStart = listkit.VirtualOptions{FollowStart: true}
	notFollowing   = listkit.VirtualOptions{}
	threePages     = noteOptions{MaxPages: 3, CursorAt: noteCursor}
)

func TestReceivePlacesRows(t *testing.T) {
	for name, c := range map[string]struct {
		deleted []string
		pushed  []note
		want    []int
	}{
		"between two rows":           {pushed: []note{{ID: 99, At: 7.5}}, want: []int{6, 7, 99, 8, 9, 10}},
		"twice":                      {pushed: []note{{ID: 99, At: 7.5}, {ID: 99, At: 7.5}}, want: []int{6, 7, 99, 8, 9, 10}},
		"the last of a key counts":   {pushed: []note{{ID: 99, At: 7.5}, {ID: 99, At: 9.5}}, want: []int{6, 7, 8, 9, 99, 10}},
		"moved":                      {pushed: []note{{ID: 9, At: 6.5}}, want: []int{6, 9, 7, 8, 10}},
		"the edge rows, changed":     {pushed: []note{{ID: 6, At: 6, Text: "x"}, {ID: 10, At: 10, Text: "x"}}, want: fromTo(6, 10)},
		"beyond either end":          {pushed: []note{{ID: 98, At: 5.5}, {ID: 99, At: 10.5}}, want: fromTo(6, 10)},
		"moved beyond either end":    {pushed: []note{{ID: 7, At: 0}, {ID: 8, At: 50}}, want: []int{6, 9, 10}},
		"moved in from beyond":       {pushed: []note{{ID: 20, At: 8.5}}, want: []int{6, 7, 8, 20, 9, 10}},
		"within a deleted edge row":  {deleted: []string{"6", "10"}, pushed: []note{{ID: 98, At: 6.5}, {ID: 99, At: 9.5}}, want: []int{98, 7, 8, 9, 99}},
		"within a moved edge row":    {pushed: []note{{ID: 10, At: 6.5}, {ID: 99, At: 9.5}}, want: []int{6, 10, 7, 8, 9, 99}},
		"after all rows are deleted": {deleted: []string{"6", "7", "8", "9", "10"}, pushed: notesOf(5, 8, 11), want: []int{8}},
	} {
		t.Run(name, func(t *testing.T) {
			// After a jump the start is open, even without BothWays.
			for _, bothWays := range []bool{false, true} {
				s := logServer(20)
				before := served(t, s, s.list(noteOptions{BothWays: bothWays}).JumpTo("5"))
				after := before.ReceiveDeleted(c.deleted...).Receive(oldestNoteFirst, c.pushed...)
				assert.Equal(t, c.want, heldNotes(after))
				assert.Equal(t, fromTo(6, 10), heldNotes(before))
			}
		})
	}
}

func TestPushesAreAppliedAgainToTheAnswer(t *testing.T) {
	for name, request := range map[string]func(noteList) noteList{
		"LoadMore": noteList.LoadMore,
		"Reload":   noteList.Reload,
		"Refresh":  noteList.Refresh,
	} {
		t.Run(name, func(t *testing.T) {
			s := logServer(8)
			a := request(served(t, s, s.list(noteOptions{})))
			deliver := answerLater(t, s, a)

			s.remove(2, 7)
			a = a.ReceiveDeleted("2", "7")
			a = a.Receive(oldestNoteFirst, s.put(note{ID: 3, At: 3, Text: "new"}, note{ID: 8, At: 0}, note{ID: 9, At: 9})...)
			assert.Equal(t, []int{8, 1, 3, 4, 5}, heldNotes(a), "they are applied at once")

			a = served(t, s, deliver(a).LoadMore())
			assert.Equal(t, []int{8, 1, 3, 4, 5, 6, 9}, heldNotes(a))
			assert.Equal(t, "new", a.List().At(2).Text)
		})
	}
}

func TestAMessagePushedBeforeTheFirstPageIsKept(t *testing.T) {
	s := chatServer(5)
	f := s.feed(threePages, followingEnd)
	deliver := answerLater(t, s, f)
	f = deliver(f.Receive(oldestNoteFirst, s.add(6, 6)...))
	f = f.Receive(oldestNoteFirst, s.add(7, 7)...)
	assert.Equal(t, fromTo(1, 7), heldNotes(f.Async()))
	assert.Equal(t, fromTo(5, 7), shownNotes(f))
}

func TestPushesAndTheSelection(t *testing.T) {
	s := logServer(20)
	a := served(t, s, s.list(noteOptions{Selection: listkit.NewSelection("1", "2", "15")}))
	a = a.Receive(oldestNoteFirst, note{ID: 1, At: 50}).ReceiveDeleted("2", "15")
	assert.Equal(t, fromTo(3, 5), heldNotes(a))
	assert.True(t, a.Selection().Has("1"), "it has only moved away")
	assert.False(t, a.Selection().Has("2"))
	assert.False(t, a.Selection().Has("15"), "deleted while it was not held")
}

func TestPushesNeedAKey(t *testing.T) {
	s := logServer(3)
	a := served(t, s, listkit.NewAsyncList(noteOptions{Selection: listkit.NewSelection("1")}))
	a = a.Receive(oldestNoteFirst, notesOf(4)...).ReceiveDeleted("1", "")
	assert.Equal(t, fromTo(1, 3), heldNotes(a))
	assert.True(t, a.Selection().Has("1"))
}

func TestAfterAnEmptyPageNoPushIsLeftOut(t *testing.T) {
	s := logServer(20)
	a := served(t, s, s.list(noteOptions{})).LoadMore()
	a = a.Resolve(pendingNotes(t, a), listkit.Page[note]{Next: "5.5"}, nil)
	a = a.Receive(oldestNoteFirst, notesOf(8, 18)...)
	assert.Equal(t, []int{1, 2, 3, 4, 5, 8, 18}, heldNotes(a))
	assert.Equal(t, fromTo(1, 10), heldNotes(served(t, s, a.LoadMore())), "the next page gives the end a row again")
}

func TestReceiveUnderASortOnTheClient(t *testing.T) {
	s := logServer(20)
	byID := listkit.Columns[note]{"id": listkit.By(func(n note) int { return n.ID })}
	a := served(t, s, s.list(noteOptions{Columns: byID})).SortBy(listkit.Sort{Column: "id", Desc: true})
	a = a.Receive(oldestNoteFirst, note{ID: 99, At: 2.5}, note{ID: 0, At: 6.5}, note{ID: 3, At: 50})
	assert.Equal(t, []int{99, 5, 4, 2, 1}, heldNotes(a))
}

func TestRowsOfAnOldSearchAreChangedButNotAdded(t *testing.T) {
	for name, change := range map[string]func(noteList) noteList{
		"search": func(a noteList) noteList { return a.Search("x") },
		"sort":   func(a noteList) noteList { return a.SortBy(listkit.Sort{Column: "x"}) },
		"deps":   func(a noteList) noteList { return a.WithDeps("x") },
	} {
		t.Run(name, func(t *testing.T) {
			s := logServer(3)
			a := change(served(t, s, s.list(noteOptions{})))
			deliver := answerLater(t, s, a)
			a = a.Receive(oldestNoteFirst, note{ID: 1, At: 1, Text: "new"}, note{ID: 4, At: 4}).ReceiveDeleted("2")
			assert.Equal(t, []note{{ID: 1, At: 1, Text: "new"}, {ID: 3, At: 3}}, a.List().Items())
			assert.Equal(t, []int{1, 3, 4}, heldNotes(deliver(a)))
		})
	}
}

func TestLimitsOnPushedAndAppendedRows(t *testing.T) {
	for name, add := range map[string]func(noteList, note) noteList{
		"Receive":  func(a noteList, n note) noteList { return a.Receive(oldestNoteFirst, n) },
		"WithList": func(a noteList, n note) noteList { return a.WithList(a.List().Append(n)) },
	} {
		t.Run(name, func(t *testing.T) {
			s := chatServer(1)
			a := served(t, s, s.list(threePages))
			for _, n := range s.add(2, 10) {
				a = add(a, n)
			}
			assert.Equal(t, fromTo(1, 10), heldNotes(a), "a short page is not the page size")

			a = served(t, s, s.list(threePages))
			for _, n := range s.add(11, 100) {
				a = add(a, n)
			}
			assert.Equal(t, fromTo(86, 100), heldNotes(a))
			assert.Equal(t, fromTo(81, 90), heldNotes(served(t, s, a.LoadMore()))[:10], "trimmed rows can be loaded again")
		})
	}
}

func TestTheListOfAnInfiniteKeepsItsLimit(t *testing.T) {
	s := logServer(100)
	a := served(t, s, s.feed(noteOptions{MaxPages: 2}, notFollowing)).Async()
	for !a.NoMore() {
		a = served(t, s, a.LoadMore())
	}
	assert.Equal(t, fromTo(91, 100), heldNotes(a))

	s = chatServer(20)
	a = served(t, s, s.feed(threePages, notFollowing)).Async()
	for _, n := range s.add(21, 100) {
		a = a.Receive(oldestNoteFirst, n)
	}
	assert.Equal(t, 15, a.List().Len())
}

func TestAPushTakesLogarithmicallyManyComparisons(t *testing.T) {
	for _, rows := range []int{1 << 6, 1 << 10, 1 << 14} {
		comparisons := 0
		counting := func(a, b note) int {
			comparisons++
			return oldestNoteFirst(a, b)
		}
		f := logServer(0).feed(noteOptions{MaxPages: 2, CursorAt: noteCursor}, notFollowing)
		f = f.Resolve(pendingNotes(t, f), listkit.Page[note]{Items: notesOf(fromTo(1, rows)...), Next: "more"}, nil)

		// A refresh places each push among two sets of rows.
		for state, f := range map[string]noteFeed{"idle": f, "loading": f.LoadMore(), "refreshing": f.Refresh()} {
			for _, n := range []note{{ID: -1, At: 0}, {ID: -1, At: 20.5}, {ID: 9, At: 9}, {ID: 9, At: 40.5}, {ID: 9, At: math.Inf(1)}} {
				comparisons = 0
				f.Receive(counting, n)
				assert.Positive(t, comparisons)
				assert.LessOrEqual(t, comparisons, 2*(bits.Len(uint(rows))+4), "%v into %d rows, %s", n, rows, state)
			}
		}
	}
}

func TestRefreshKeepsTheReadersPlace(t *testing.T) {
	for name, c := range map[string]struct {
		opts noteOptions
		miss func(*noteServer)
		want []int
	}{
		"nothing missed":           {miss: func(*noteServer) {}, want: fromTo(94, 96)},
		"ten missed":               {miss: func(s *noteServer) { s.add(101, 110) }, want: fromTo(94, 96)},
		"ten missed, bounded":      {opts: threePages, miss: func(s *noteServer) { s.add(101, 110) }, want: fromTo(94, 96)},
		"500 missed, by CursorAt":  {opts: threePages, miss: func(s *noteServer) { s.add(101, 600) }, want: fromTo(94, 96)},
		"500 missed, out of reach": {miss: func(s *noteServer) { s.add(101, 600) }, want: fromTo(598, 600)},
		"the first row deleted":    {miss: func(s *noteServer) { s.remove(94) }, want: fromTo(95, 97)},
		"the first row bumped":     {miss: func(s *noteServer) { s.put(note{ID: 94, At: 200}) }, want: fromTo(95, 97)},
		"the second row bumped":    {miss: func(s *noteServer) { s.put(note{ID: 95, At: 200}) }, want: []int{94, 96, 97}},
		"the first row edited":     {miss: func(s *noteServer) { s.put(note{ID: 94, At: 94, Text: "x"}) }, want: fromTo(94, 96)},
	} {
		t.Run(name, func(t *testing.T) {
			s := chatServer(100)
			f := scrolledTo(t, s, s.feed(c.opts, followingEnd), 94, -1)
			require.Equal(t, fromTo(91, 100), heldNotes(f.Async()))
			c.miss(s)

			s.requests = 0
			f = f.Refresh()
			for f.Async().Status() == listkit.Loading {
				f = answerLater(t, s, f)(f)
			}
			assert.Equal(t, c.want, shownNotes(f))
			assert.LessOrEqual(t, s.requests, 2*2+4, "2p+4, for two pages")
		})
	}
}

func TestRefreshAfterManyPushesStaysAtTheEnd(t *testing.T) {
	s := chatServer(500)
	f := scrolledTo(t, s, s.feed(threePages, followingEnd).JumpTo("491"), 498, 1)
	for _, n := range s.add(501, 600) {
		f = f.Receive(oldestNoteFirst, n)
	}
	require.Equal(t, fromTo(598, 600), shownNotes(f))
	assert.Equal(t, fromTo(598, 600), shownNotes(served(t, s, f.Refresh())))
}

func TestRefreshGoesOnFollowing(t *testing.T) {
	for name, c := range map[string]struct {
		server *noteServer
		window listkit.VirtualOptions
		order  func(a, b note) int
		want   []int
	}{
		"a chat": {server: chatServer(10), window: followingEnd, order: oldestNoteFirst, want: fromTo(14, 16)},
		"a log":  {server: logServer(10), window: followingEnd, order: oldestNoteFirst, want: fromTo(14, 16)},
		"news":   {server: newsServer(10), window: followingStart, order: newestNoteFirst, want: fromTo(16, 14)},
	} {
		t.Run(name, func(t *testing.T) {
			s := c.server
			f := served(t, s, s.feed(noteOptions{}, c.window))
			if c.window.FollowEnd {
				f = scrolledTo(t, s, f, 8, 1)
			}
			s.add(11, 11)
			f = served(t, s, f.Refresh())
			assert.Contains(t, shownNotes(f), 11)
			assert.Equal(t, c.want, shownNotes(f.Receive(c.order, s.add(12, 16)...)))
		})
	}
}

func TestAFollowerKeepsTheirPlaceIfTheLastPageIsOutOfReach(t *testing.T) {
	s := logServer(10)
	f := scrolledTo(t, s, s.feed(noteOptions{}, followingEnd), 8, 1)
	s.add(11, 500)
	assert.Equal(t, fromTo(8, 10), shownNotes(served(t, s, f.Refresh())))
}

func TestRowsThatComeDuringARefresh(t *testing.T) {
	for name, add := range map[string]func(noteList, []note) noteList{
		"Receive":  func(a noteList, notes []note) noteList { return a.Receive(oldestNoteFirst, notes...) },
		"WithList": func(a noteList, notes []note) noteList { return a.WithList(a.List().Append(notes...)) },
	} {
		t.Run(name+" in a log", func(t *testing.T) {
			s := logServer(5)
			a := add(served(t, s, s.list(noteOptions{})), s.add(6, 6)).Refresh()
			deliver := answerLater(t, s, a)
			a = served(t, s, deliver(add(a, s.add(7, 7))))
			assert.Equal(t, fromTo(1, a.List().Len()), heldNotes(a), "there is no gap")
			assert.Equal(t, fromTo(1, 7), heldNotes(served(t, s, a.LoadMore())))
		})
		t.Run(name+" in an empty chat", func(t *testing.T) {
			s := chatServer(0)
			a := served(t, s, s.list(noteOptions{})).Refresh()
			s.add(1, 2)
			deliver := answerLater(t, s, a)
			assert.Equal(t, fromTo(1, 3), heldNotes(deliver(add(a, s.add(3, 3)))))
		})
	}
}

func TestRefreshGetsPastAnEmptyPageWithoutCursors(t *testing.T) {
	s := logServer(11)
	a := served(t, s, s.list(noteOptions{BothWays: true}).JumpTo("1"))
	a = served(t, s, a.LoadPrev())
	require.Equal(t, fromTo(1, 6), heldNotes(a))
	s.remove(1)
	assert.Subset(t, heldNotes(served(t, s, a.Refresh())), fromTo(2, 6))

	a = served(t, s, s.list(noteOptions{BothWays: true}).JumpTo("10"))
	a = served(t, s, a.LoadPrev())
	require.Equal(t, fromTo(6, 11), heldNotes(a))
	s.remove(11)
	assert.Subset(t, heldNotes(served(t, s, a.Refresh())), fromTo(6, 10))
}

func TestPollingDoesNotGrowAList(t *testing.T) {
	s := newsServer(100)
	a := served(t, s, served(t, s, s.list(noteOptions{})).LoadMore())
	for newest := 103; newest < 130; newest += 3 {
		s.add(newest-2, newest)
		a = served(t, s, a.Refresh())
		assert.Equal(t, fromTo(newest, newest-9), heldNotes(a))
	}

	a = a.Receive(newestNoteFirst, s.add(128, 137)...)
	assert.Equal(t, fromTo(137, 118), heldNotes(served(t, s, a.Refresh())), "pushed rows count as the pages that they fill")
}

func TestLoadMoreAtTheLastPageEndsACancel(t *testing.T) {
	s := logServer(20)
	f := served(t, s, s.feed(noteOptions{BothWays: true}, notFollowing).JumpTo("15")).ScrollTo(math.MaxInt)
	require.True(t, f.Async().NoMore())
	f = f.WithAsync(f.Async().Cancel()).LoadMore().ScrollTo(0)
	assert.True(t, pendingNotes(t, f).Backward)
}

func TestDismiss(t *testing.T) {
	requests := map[string]func(noteList) noteList{
		"LoadMore": noteList.LoadMore,
		"LoadPrev": noteList.LoadPrev,
		"Reload":   noteList.Reload,
		"Refresh":  noteList.Refresh,
		"JumpTo":   func(a noteList) noteList { return a.JumpTo("dead") },
	}
	stops := map[string]func(*testing.T, noteList) noteList{
		"failed":    refused[noteList],
		"cancelled": func(_ *testing.T, a noteList) noteList { return a.Cancel() },
	}
	for requestName, request := range requests {
		for stopName, stop := range stops {
			t.Run(requestName+" "+stopName, func(t *testing.T) {
				s := logServer(30)
				a := request(served(t, s, s.list(noteOptions{BothWays: true}).JumpTo("10")))
				assert.Equal(t, pendingNotes(t, a).ID, pendingNotes(t, a.Dismiss()).ID, "a pending request stays")

				a = stop(t, a.Receive(oldestNoteFirst, s.put(note{ID: 99, At: 11.5})...))
				a = a.ReceiveDeleted("13").Receive(oldestNoteFirst, s.add(31, 31)...).Dismiss()
				require.NoError(t, a.Err())
				assert.Equal(t, listkit.Idle, a.Status())
				assert.Equal(t, []int{11, 99, 12, 14, 15}, heldNotes(a))
				assert.Equal(t, "15", pendingNotes(t, a.LoadMore()).Cursor)
				assert.True(t, pendingNotes(t, a.LoadMore()).More)
				assert.Equal(t, "11", pendingNotes(t, a.LoadPrev()).Cursor)
			})
		}
	}
}

func TestDismissWithNothingToGoBackTo(t *testing.T) {
	s := logServer(30)
	loaded := served(t, s, s.list(noteOptions{}))
	for name, a := range map[string]noteList{
		"a first jump":           s.list(noteOptions{}).JumpTo("dead"),
		"a search":               loaded.Search("x"),
		"a jump in a new search": loaded.Search("x").JumpTo("dead"),
	} {
		req := pendingNotes(t, refused(t, a).Dismiss().LoadMore())
		assert.Empty(t, req.Cursor, name)
		assert.False(t, req.More, name)
		assert.Equal(t, a.Query().Search, req.Search, name)
	}
}

func TestAnInfiniteLoadsAgainFromTheScrollAfterDismiss(t *testing.T) {
	s := logServer(30)
	atEdge := served(t, s, s.feed(noteOptions{}, notFollowing)).ScrollTo(math.MaxInt)
	for name, f := range map[string]noteFeed{"a page": atEdge, "a jump": atEdge.JumpTo("dead"), "a refresh": atEdge.Refresh()} {
		f = refused(t, f).ScrollBy(1)
		assert.False(t, wantsNotes(f), name)
		f = f.WithAsync(f.Async().Dismiss())
		assert.False(t, wantsNotes(f), name)
		assert.Equal(t, fromTo(3, 5), shownNotes(f), name)
		assert.Equal(t, "5", pendingNotes(t, f.ScrollBy(1)).Cursor, name)
	}
}

func TestARowThatMovesDoesNotDragTheReader(t *testing.T) {
	s := logServer(100)
	f := scrolledTo(t, s, s.feed(noteOptions{}, notFollowing), 50, 1)
	rows := f.Async().List()
	with := func(l listkit.List[note]) noteFeed { return f.WithAsync(f.Async().WithList(l)) }
	for name, moved := range map[string]noteFeed{
		"Move":                   with(rows.Move(49, 0)),
		"SetItems":               with(rows.SetItems(rows.Move(49, 0).Items())),
		"SetItems to the bottom": with(rows.SetItems(rows.Move(49, rows.Len()-1).Items())),
		"Receive":                f.Receive(oldestNoteFirst, note{ID: 50, At: 0}),
	} {
		assert.Equal(t, fromTo(51, 53), shownNotes(moved), name)
	}
}
