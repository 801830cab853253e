package listkit_test

import (
	"fmt"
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
		{list, "pgdown pgdown", 6, 7}, {list, "end pgup", 26, 39}, {list.WithViewport(1), "pgdown", 1, 2}, {list.ScrollBy(20), "up", 0, 0},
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
