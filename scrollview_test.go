package listkit_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

func pressKeys(t *testing.T, s listkit.ScrollView[rec], keys string) listkit.ScrollView[rec] {
	t.Helper()
	for key := range strings.FieldsSeq(keys) {
		var handled bool
		s, handled = listkit.ScrollViewKeymap[rec]().Handle(s, listkit.KeyEvent{Key: key})
		require.True(t, handled, key)
	}
	return s
}

func edit(s listkit.ScrollView[rec], change func(listkit.List[rec]) listkit.List[rec]) listkit.ScrollView[rec] {
	return s.WithView(s.View().WithList(change(s.View().List())))
}

func TestScrollViewStaysLazy(t *testing.T) {
	const n = 100_000
	compared, sized := 0, 0
	v := listkit.NewView(listkit.NewList(testkit.ManyRecs(n), testkit.RecOptions), listkit.ViewOptions[rec]{PageSize: 9, Searcher: listkit.SearchWords(testkit.RecID)}).
		SortFunc(func(a, b rec) int { compared++; return a.Score - b.Score })
	s := listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 800}, SizeOf: func(rec) int { sized++; return 40 }})
	costs := func(what string, comparisons, sizes int) {
		t.Helper()
		assert.LessOrEqual(t, compared, comparisons, what)
		assert.LessOrEqual(t, sized, sizes, what)
		compared, sized = 0, 0
	}
	costs("opening", 3*n/2, 60)
	for range 400 {
		s = pressKeys(t, s, "down")
	}
	costs("moving", 5*n, 420)
	for i := range 200 {
		s = edit(s, func(l listkit.List[rec]) listkit.List[rec] {
			return l.Append(rec{ID: fmt.Sprint("new", i), Score: i * 500})
		})
	}
	costs("appending", 200*60, 200*2)
	top := s.View().KeyAt(s.Window().Anchor().Index)
	s = s.WithWindow(s.Window().Measure(s.Window().Anchor().Index, 77))
	s = edit(s, func(l listkit.List[rec]) listkit.List[rec] {
		return l.Update(top, func(r rec) rec { return rec{ID: r.ID, Score: n / 2} })
	})
	costs("sending a measured row far down", 200, 90)
	s = edit(s, func(l listkit.List[rec]) listkit.List[rec] { return l.SetItems(l.Items()) })
	costs("a list built afresh", 8*n, 90)
	typed := s.WithView(s.View().Search("1"))
	costs("typing", 2*n, 90)
	assert.Zero(t, typed.Window().Offset())

	s = s.WithView(s.View().WithFocus(s.View().IndexOfKey(top)))
	item := s.Window().Item(s.View().Focus())
	assert.Equal(t, 77, item.End-item.Start)
}

func TestScrollViewKeys(t *testing.T) {
	v := listkit.NewView(listkit.NewList(testkit.ManyRecs(30), testkit.RecOptions), listkit.ViewOptions[rec]{SkipDisabled: true})
	list := listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 7}, SizeOf: func(rec) int { return 2 }})
	grid := list.WithWindow(list.Window().WithLanes(4))
	blocked := grid.WithView(v.WithSelection(listkit.Selection{}.WithDisabled("5", "9", "29")))
	for _, c := range []struct {
		s             listkit.ScrollView[rec]
		keys          string
		focus, offset int
	}{
		{list, "pgdown pgdown", 6, 7}, {list, "end pgup", 26, 39}, {list.WithViewport(1), "pgdown", 0, 1}, {list.WithViewport(1), "pgdown pgdown", 1, 2}, {list.ScrollBy(20), "up", 0, 0},
		{grid, "right up down", 5, 0}, {grid, "right pgdown", 13, 1}, {grid, "end left left down", 29, 9}, {grid, "end left down", 28, 9},
		{blocked, "right down", 13, 1}, {blocked, "right pgdown pgdown pgdown", 25, 7}, {blocked, "end", 28, 9},
	} {
		s := pressKeys(t, c.s, c.keys)
		assert.Equal(t, []int{c.focus, c.offset}, []int{s.View().Focus(), s.Window().Offset()}, c.keys)
	}
	assert.Equal(t, "0 1 2 3 4 5", idText(pressKeys(t, grid, "shift+right shift+down space space").View().Selected()))
	assert.Empty(t, listkit.ScrollViewKeymap[rec]().Conflicts())
	for _, key := range []string{"left", "right", "esc"} {
		_, handled := listkit.ScrollViewKeymap[rec]().Handle(list, listkit.KeyEvent{Key: key})
		assert.False(t, handled, key)
	}
}

func TestTheFirstViewportShowsTheFocus(t *testing.T) {
	v := listkit.NewView(listkit.NewList(testkit.ManyRecs(100), testkit.RecOptions), listkit.ViewOptions[rec]{}).WithFocus(50)
	s := listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{ScrollPaddingEnd: 2}}).WithViewport(10)
	assert.Equal(t, 43, s.Window().Offset())
	assert.Equal(t, 0, s.ScrollBy(-99).WithViewport(11).Window().Offset(), "but not a later one")
	assert.Equal(t, 90, listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{FollowEnd: true}}).WithViewport(10).Window().Offset())
}

func TestAPickerShowsBetterMatchesAsTheyCome(t *testing.T) {
	v := listkit.NewView(listkit.ListOf(testkit.ManyRecs(50)...), listkit.ViewOptions[rec]{Focus: listkit.FocusOnIndex}).WithFocus(2)
	s := edit(listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 5}}), func(l listkit.List[rec]) listkit.List[rec] { return l.Prepend(testkit.Recs("x y")...) })
	assert.Equal(t, []int{2, 0}, []int{s.View().Focus(), s.Window().Offset()})
}

func TestMeasuredSizesNeedNoKey(t *testing.T) {
	s := listkit.NewScrollView(listkit.NewView(listkit.ListOf(testkit.Recs("a:1 b:2 c:3")...), listkit.ViewOptions[rec]{}).SortFunc(listkit.By(testkit.RecScore)), listkit.ScrollViewOptions[rec]{})
	s = edit(s.WithWindow(s.Window().Measure(0, 7)), func(l listkit.List[rec]) listkit.List[rec] {
		return l.Set(0, rec{ID: "a", Score: 9}).Append(rec{ID: "z", Score: 0})
	})
	assert.Equal(t, []int{1, 1, 1, 7}, testkit.SizesOf(s.Window()))
}

func TestAnotherKeyInARowsPlaceIsAnotherRow(t *testing.T) {
	s := listkit.NewScrollView(recView("a b", 0), listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 9}, SizeOf: testkit.RecScore})
	s = edit(s.WithWindow(s.Window().Measure(1, 7)), func(l listkit.List[rec]) listkit.List[rec] { return l.RemoveKeys("b").Append(rec{ID: "c", Score: 2}) })
	assert.Equal(t, []int{0, 2}, testkit.SizesOf(s.Window()))
}

func TestMeasuredSizesComeBackAfterASearch(t *testing.T) {
	v := listkit.NewView(listkit.NewList(testkit.Recs("a b c"), testkit.RecOptions), listkit.ViewOptions[rec]{Searcher: listkit.SearchWords(testkit.RecID)})
	s := listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 20}})
	s = s.WithWindow(s.Window().Measure(1, 7)).WithView(v.Search("c"))
	assert.Equal(t, []int{1, 7, 1}, testkit.SizesOf(s.WithView(v).Window()))

	keyless := s.WithView(v.WithList(listkit.ListOf(testkit.Recs("a b c")...)))
	assert.Equal(t, []int{1, 1, 1}, testkit.SizesOf(keyless.WithView(v).Window()), "but not after a list without a Key")
}

func TestRowsTallerThanTheirEstimateDoNotScroll(t *testing.T) {
	s := listkit.NewScrollView(recView("a:9 b:9", 0), listkit.ScrollViewOptions[rec]{SizeOf: testkit.RecScore}).WithViewport(5)
	s = s.WithWindow(listkit.NewVirtualWindow(listkit.VirtualOptions{Viewport: 5}))
	assert.Equal(t, []int{18, 0}, []int{s.Window().TotalSize(), s.Window().Offset()})
}

// The rows that a sorted view has picked out do not reach as far as the reader's row has gone.
func TestTheReaderKeepsTheirPlaceUnderAFloodOfRows(t *testing.T) {
	flood := make([]rec, 5000)
	for i := range flood {
		flood[i] = rec{ID: fmt.Sprint("new", i), Score: -1 - i}
	}
	list := listkit.NewList(testkit.ManyRecs(20_000), testkit.RecOptions)
	for name, flooded := range map[string]listkit.List[rec]{"edited": list.Append(flood...), "built afresh": list.SetItems(append(flood, list.Items()...))} {
		for _, policy := range []listkit.FocusPolicy{listkit.FocusOnPage, listkit.FocusOnItem, listkit.FocusOnIndex} {
			v := listkit.NewView(list, listkit.ViewOptions[rec]{Focus: policy}).SortFunc(listkit.By(testkit.RecScore))
			s := listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 5}}).ScrollBy(10)
			top := v.KeyAt(s.Window().Anchor().Index)
			s = s.WithView(v.WithList(flooded))
			assert.Equal(t, top, s.View().KeyAt(s.Window().Anchor().Index), "%s, %v", name, policy)
		}
	}
}

func hundredRows() listkit.View[rec] {
	return listkit.NewView(listkit.NewList(testkit.ManyRecs(100), testkit.RecOptions), listkit.ViewOptions[rec]{})
}

func scrollOver(v listkit.View[rec], window listkit.VirtualOptions, size int) listkit.ScrollView[rec] {
	return listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: window, SizeOf: func(rec) int { return size }})
}

func visibleRows(s listkit.ScrollView[rec]) []int {
	start, end := s.Window().Visible()
	return []int{start, end}
}

func TestForksOfAViewBothShowTheirFocus(t *testing.T) {
	base := hundredRows()
	s := scrollOver(base, listkit.VirtualOptions{Viewport: 10}, 1)
	assert.Equal(t, []int{5, 15}, visibleRows(s.WithView(base.WithFocus(90)).WithView(base.WithFocus(5))))
}

func TestAnotherWindowIsGivenTheSizes(t *testing.T) {
	s := scrollOver(hundredRows(), listkit.VirtualOptions{Viewport: 10}, 3)
	fresh := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 10})
	assert.Equal(t, []int{3, 3, 3}, testkit.SizesOf(s.WithWindow(fresh).Window())[:3])

	earlier := s.Window()
	for range 20 {
		s = s.ScrollBy(10)
	}
	for item := range s.WithWindow(earlier.ScrollToIndex(50, listkit.AlignStart)).Rows() {
		assert.Equal(t, 3, item.End-item.Start, "an earlier window lacks later sizes")
	}
}

func TestResizing(t *testing.T) {
	s := scrollOver(hundredRows().WithFocus(20), listkit.VirtualOptions{Viewport: 22}, 1)
	assert.Equal(t, []int{15, 21}, visibleRows(s.WithViewport(6)), "the focus stays on screen")
	assert.Equal(t, []int{15, 21}, visibleRows(s.WithViewport(0).WithViewport(6)))
	assert.Equal(t, []int{40, 46}, visibleRows(s.ScrollBy(40).WithViewport(6)), "but is not fetched back")
	assert.Equal(t, []int{40, 46}, visibleRows(s.WithWindow(s.Window().WithViewport(6).ScrollTo(40))))

	tall := scrollOver(hundredRows(), listkit.VirtualOptions{Viewport: 9}, 3)
	tall = tall.WithView(tall.View().WithFocus(50))
	assert.Equal(t, []int{48, 58}, visibleRows(tall.WithViewport(30)), "the first row stays")
}

// seenLines pages in one direction until nothing moves, and marks the lines of the content
// that were ever clear of the padding.
func seenLines[S any](t *testing.T, state S, keys listkit.Keymap[S], key string, window func(S) listkit.VirtualWindow, opts listkit.VirtualOptions) map[int]bool {
	seen := map[int]bool{}
	for idle := 0; idle < 4; idle++ { // the first presses may move only the focus
		w := window(state)
		for y := opts.ScrollPaddingStart; y < w.Viewport()-opts.ScrollPaddingEnd; y++ {
			seen[w.Offset()+y] = true
		}
		state, _ = keys.Handle(state, listkit.KeyEvent{Key: key})
		if moved := window(state).Offset() - w.Offset(); moved != 0 {
			require.Equal(t, key == "pgdown", moved > 0, "paging never scrolls back")
			idle = 0
		}
	}
	return seen
}

func TestPagingShowsEveryLine(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		opts := listkit.VirtualOptions{Viewport: 5 + rng.IntN(6), Lanes: 1 + rng.IntN(2), Gap: []int{0, 0, 1, 12}[rng.IntN(4)]}
		opts.ScrollPaddingStart, opts.ScrollPaddingEnd = rng.IntN(3), rng.IntN(2)
		opts.PaddingStart, opts.PaddingEnd = opts.ScrollPaddingStart, opts.ScrollPaddingEnd
		tallest := []int{1, 4, 25}[rng.IntN(3)]
		rows := testkit.ManyRecs(31)
		sizeOf := func(r rec) int { return 1 + r.Score%tallest }

		// Measured sizes keep the offsets still, so that lines can be told by them.
		s := listkit.NewScrollView(listkit.NewView(listkit.ListOf(rows...), listkit.ViewOptions[rec]{}), listkit.ScrollViewOptions[rec]{Window: opts})
		f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Window: opts})
		f = f.Resolve(testkit.Pending(t, f), listkit.Page[rec]{Items: rows}, nil)
		for i, row := range rows {
			s = s.WithWindow(s.Window().Measure(i, sizeOf(row)))
			f = f.Measure(i, sizeOf(row))
		}
		s = s.ScrollBy(-999)
		atEnd := pressKeys(t, s, "end").ScrollBy(999)

		scrollKeys, feedKeys := listkit.ScrollViewKeymap[rec](), listkit.InfiniteKeymap[rec]()
		for name, seen := range map[string]map[int]bool{
			"down":      seenLines(t, s, scrollKeys, "pgdown", listkit.ScrollView[rec].Window, opts),
			"up":        seenLines(t, atEnd, scrollKeys, "pgup", listkit.ScrollView[rec].Window, opts),
			"feed down": seenLines(t, f, feedKeys, "pgdown", listkit.Infinite[rec].Window, opts),
		} {
			for i := range rows {
				item := s.Window().Item(i)
				for line := item.Start; line < item.End; line++ {
					require.True(t, seen[line], "%s: line %d of row %d, under %+v", name, line-item.Start, i, opts)
				}
			}
		}
	}
}

func TestKeysInAFollowedLog(t *testing.T) {
	log := scrollOver(hundredRows(), listkit.VirtualOptions{Viewport: 10, FollowEnd: true, PaddingEnd: 1}, 1)
	assert.Equal(t, 98, pressKeys(t, log, "up").View().Focus())
	assert.Equal(t, "98 99", idText(pressKeys(t, log, "shift+up").View().Selected()))
	assert.Equal(t, 79, pressKeys(t, log.ScrollBy(-20), "up").View().Focus(), "from the last line on screen")
	assert.Equal(t, 97, pressKeys(t, pressKeys(t, log, "up").ScrollBy(-20), "up").View().Focus(), "or from where it was put")

	resumed := edit(pressKeys(t, log.ScrollBy(-20), "end"), func(l listkit.List[rec]) listkit.List[rec] { return l.Append(testkit.Recs("x y z")...) })
	assert.Equal(t, []int{94, 103}, visibleRows(resumed))
}

func TestARowsLinesStayWhenItsHeaderChanges(t *testing.T) {
	for _, focus := range []int{0, 5} { // the place is that of the focus, or of the first row
		v := listkit.NewView(listkit.NewList(testkit.Recs("a b c d e f"), testkit.RecOptions), listkit.ViewOptions[rec]{Group: listkit.By(testkit.RecScore), Focus: listkit.FocusOnItem})
		s := listkit.NewScrollView(v.WithFocus(focus), listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 4}, HeaderSize: 2}).ScrollBy(-99)
		endOfA := func(s listkit.ScrollView[rec]) int {
			return s.Window().Item(s.View().IndexOfKey("a")).End - s.Window().Offset()
		}
		joined := edit(s, func(l listkit.List[rec]) listkit.List[rec] { return l.Prepend(testkit.Recs("x y z")...) })
		assert.Equal(t, []int{3, 3}, []int{endOfA(s), endOfA(joined)})
	}
}

func TestScrollViewWithSizeOf(t *testing.T) {
	size := func(n int) func(rec) int { return func(rec) int { return n } }
	v := listkit.NewView(listkit.NewList(testkit.ManyRecs(100), testkit.RecOptions), listkit.ViewOptions[rec]{})
	s := scrollOver(v, listkit.VirtualOptions{Viewport: 10, ItemSize: 2}, 5)
	s = s.WithWindow(s.Window().Measure(41, 9).ScrollToIndex(40, listkit.AlignStart)).ScrollBy(3)

	assert.Equal(t, listkit.ScrollAnchor{Index: 40, Offset: 3}, s.WithSizeOf(size(7)).Window().Anchor())
	assert.Equal(t, []int{7, 7}, testkit.SizesOf(s.WithSizeOf(size(7)).Window())[40:42])
	assert.Equal(t, listkit.ScrollAnchor{Index: 40, Offset: 0}, s.WithSizeOf(size(1)).Window().Anchor(), "a row too short for the offset")
	assert.Equal(t, 200, s.WithSizeOf(nil).Window().TotalSize())

	hidden := s.WithView(s.View().Filter(func(r rec) bool { return r.ID != "41" })).WithSizeOf(size(7))
	shown := hidden.WithView(hidden.View().Filter(nil).WithFocus(41))
	assert.Equal(t, 7, testkit.SizesOf(shown.Window())[41], "a hidden row's size is forgotten too")

	log := scrollOver(v, listkit.VirtualOptions{Viewport: 10, FollowEnd: true}, 1)
	assert.Equal(t, []int{98, 100}, visibleRows(log.WithSizeOf(size(5))))
	assert.Zero(t, listkit.ScrollView[rec]{}.WithSizeOf(size(5)).Window().Len())
}
