package listkit

import (
	"context"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// endless serves ten rows a page, for ever.
func endless(_ context.Context, req Request[rec]) (Page[rec], error) {
	return Page[rec]{Items: manyRecs(req.Offset + 10)[req.Offset:], Next: strconv.Itoa(req.Offset + 10)}, nil
}

func settle(t *testing.T, f Infinite[rec]) Infinite[rec] {
	t.Helper()
	f, err := Settle(t.Context(), f, endless)
	require.NoError(t, err)
	return f
}

func topRow(f Infinite[rec]) string { return f.Async().List().At(f.Window().Anchor().Index).ID }

func TestInfiniteFillsTheViewport(t *testing.T) {
	for threshold, want := range map[int]int{0: 150, -1: 50, 4: 50, 5: 60} {
		for _, direction := range []Direction{LoadAtBottom, LoadAtTop} {
			f := settle(t, NewInfinite(InfiniteOptions[rec]{
				Async: AsyncOptions[rec]{Direction: direction}, Window: VirtualOptions{Viewport: 45, Count: 7}, Threshold: threshold,
			}))
			assert.Equal(t, want, f.Window().Len())
			assert.Equal(t, int(direction)*(want-45), f.Window().Offset())
			assert.True(t, isPending(f.WithViewport(want)))
		}
	}
}

func TestInfiniteHaltsAfterFailureOrCancel(t *testing.T) {
	f := reply(t, NewInfinite(InfiniteOptions[rec]{Window: VirtualOptions{Viewport: 2}}), "a b c d", "2")
	for _, halted := range []Infinite[rec]{fail(t, f), f.WithAsync(f.Async().Cancel())} {
		for range 3 {
			halted = halted.ScrollBy(1).Measure(0, 2)
			assert.False(t, isPending(halted))
		}
		assert.Equal(t, "2", pending(t, halted.LoadMore()).Cursor)
		assert.True(t, isPending(reply(t, halted.LoadMore(), "e", "3")))
		assert.False(t, pending(t, halted.Reload()).More)
	}
	assert.Equal(t, errServer, fail(t, f).Err())
	assert.False(t, isPending(Infinite[rec]{}.WithViewport(10).ScrollTo(5)))
}

func TestPagesAboveDoNotMoveTheView(t *testing.T) {
	for _, key := range []func(rec) string{recID, nil} {
		f := NewInfinite(InfiniteOptions[rec]{
			Async: AsyncOptions[rec]{Key: key, Direction: LoadAtTop}, Window: VirtualOptions{Viewport: 4, Overscan: -1}, Threshold: -1,
			SizeOf: func(_ int, r rec) int { return r.Score },
		})
		f = reply(t, reply(t, f, "", "1"), "c:2 d:2 e:2", "2")
		assert.Equal(t, ScrollAnchor{1, 0}, f.Window().Anchor())
		f = reply(t, f.Measure(0, 3).ScrollTo(0), "a:5 b:5", "")
		var got []VirtualItem
		for item, row := range f.Rows() {
			assert.Equal(t, f.Async().List().At(item.Index), row)
			if got = append(got, item); len(got) == 2 {
				break
			}
		}
		assert.Equal(t, []VirtualItem{{2, 10, 13, 0}, {3, 13, 15, 0}}, got)

		reloaded := reply(t, f.Reload(), "c:2 d:9", "")
		assert.Equal(t, 7, reloaded.Window().Offset(), "at the end, with fresh sizes")
	}
}

func TestEndPaddingDoesNotLoadForEver(t *testing.T) {
	f := settle(t, NewInfinite(InfiniteOptions[rec]{Window: VirtualOptions{Viewport: 5, PaddingEnd: 50}, Threshold: -1}))
	assert.Equal(t, 20, settle(t, f.ScrollTo(math.MaxInt)).Window().Len())
}

func TestInfiniteEdits(t *testing.T) {
	for _, key := range []func(rec) string{recID, nil} {
		f := NewInfinite(InfiniteOptions[rec]{
			Async: AsyncOptions[rec]{Key: key}, Window: VirtualOptions{Viewport: 1, PaddingEnd: 9}, SizeOf: func(_ int, r rec) int { return r.Score },
		})
		f = reply(t, f, "a:1 b:1 c:1 d:1 e:1", "").Measure(0, 7).Measure(2, 5).ScrollTo(10)
		l := f.Async().List()
		for name, c := range map[string]struct {
			list   List[rec]
			top    string
			within int
			sizes  []int
		}{
			"edit above":       {l.Set(1, rec{"b", 4}), "c", 2, []int{7, 4, 5, 1, 1}},
			"edit the top":     {l.Set(2, rec{"c", 2}).RemoveAt(1), "c", 2, []int{7, 5, 1, 1}},
			"remove the top":   {l.RemoveAt(2), "d", 0, []int{7, 1, 1, 1}},
			"move the top":     {l.Move(2, 0), "d", 0, []int{5, 7, 1, 1, 1}},
			"move from above":  {l.Move(0, 4), "c", 2, []int{1, 5, 1, 1, 7}},
			"sort":             {l.SortFunc(recColumns.comparison([]Sort{{"id", true}}, nil)), "c", 2, []int{1, 1, 5, 1, 7}},
			"rebuild and edit": {l.SetItems(recs("x:3 a:1 b:1 c:9 e:1")), "c", 2, []int{3, 7, 1, 5, 1}},
		} {
			g := f.WithAsync(f.Async().WithList(c.list))
			assert.Equal(t, c.top, topRow(g), name)
			assert.Equal(t, c.within, g.Window().Anchor().Offset, name)
			assert.Equal(t, c.sizes, sizesOf(g.Window()), name)
		}
		assert.Equal(t, []int{7, 1, 1, 1, 1}, sizesOf(f.WithWindow(f.Window().WithCount(2)).Window()))
		longer := f.WithWindow(f.Window().WithCount(9)).Window()
		assert.Equal(t, sizesOf(f.Window()), sizesOf(longer))
		assert.Equal(t, f.Window().Anchor(), longer.Anchor())
	}
}

func TestRowOfNoSizeIsEstimatedAgain(t *testing.T) {
	f := NewInfinite(InfiniteOptions[rec]{SizeOf: func(_ int, r rec) int { return r.Score }})
	f = reply(t, f, "a:0 b:0", "").Measure(1, 0)
	l := f.Async().List().Set(0, rec{"a", 4}).Set(1, rec{"b", 4})
	assert.Equal(t, []int{4, 0}, sizesOf(f.WithAsync(f.Async().WithList(l)).Window()))
}

func sizesOf(w VirtualWindow) []int {
	sizes := make([]int, w.Len())
	for i := range sizes {
		sizes[i] = w.Item(i).End - w.Item(i).Start
	}
	return sizes
}

func TestEqualRowsKeepTheirOwnSizes(t *testing.T) {
	f := reply(t, NewInfinite(InfiniteOptions[rec]{}), "x x x x", "").Measure(1, 2).Measure(2, 3)
	l := f.Async().List().RemoveAt(1).Prepend(rec{ID: "y"})
	assert.Equal(t, []int{1, 1, 3, 1}, sizesOf(f.WithAsync(f.Async().WithList(l)).Window()))
}

// Every row is measured at a size that follows from its key, so after any edit
// a row that was there before must still have that size.
func TestSizesAndAnchorSurviveRandomEdits(t *testing.T) {
	size := func(r rec) int { n, _ := strconv.Atoi(r.ID); return 2 + n }
	walkSeeds(t, 10, 1500, func(t *testing.T, d *dice) {
		f := NewInfinite(InfiniteOptions[rec]{Async: AsyncOptions[rec]{Key: recID}, Window: VirtualOptions{Viewport: 3, PaddingEnd: 3}})
		m := listModel{recOptions, manyRecs(150)}
		f = f.Resolve(pending(t, f), Page[rec]{Items: m.items}, nil)
		for d.more() {
			for i, r := range m.items {
				f = f.Measure(i, size(r))
			}
			f = f.ScrollTo(d.roll(f.Window().TotalSize() - 3))
			before, anchor := m, f.Window().Anchor()
			var l List[rec]
			l, m = editBoth(d, f.Async().List(), m)
			f = f.WithAsync(f.Async().WithList(l))
			f.Window().layout.Sizes.Check(invariants(t))
			sizes := sizesOf(f.Window())
			require.Len(t, sizes, len(m.items))
			for i, r := range m.items {
				must(t, before.indexOfKey(r.ID) < 0 || sizes[i] == size(r), "a size travels with its row")
			}
			stayed := func(a, b listModel) []string {
				return ids(a.removeFunc(func(r rec) bool { return b.indexOfKey(r.ID) < 0 }).items)
			}
			if len(before.items) > 0 && slices.Equal(stayed(before, m), stayed(m, before)) {
				if i := m.indexOfKey(before.items[anchor.Index].ID); i >= 0 {
					require.Equal(t, ScrollAnchor{i, anchor.Offset}, f.Window().Anchor())
				}
			}
		}
	})
}

// requestsUntilIdle answers requests with endless, and counts them.
func requestsUntilIdle(t *testing.T, f Infinite[rec]) (Infinite[rec], int) {
	t.Helper()
	requests := 0
	f, err := Settle(t.Context(), f, func(ctx context.Context, req Request[rec]) (Page[rec], error) {
		if requests++; requests > 100 {
			return Page[rec]{}, errServer
		}
		return endless(ctx, req)
	})
	require.NoError(t, err)
	return f, requests
}

func TestNothingRunsAway(t *testing.T) {
	start := func(async AsyncOptions[rec], followEnd bool) Infinite[rec] {
		async.Key = recID
		return settle(t, NewInfinite(InfiniteOptions[rec]{Async: async, Window: VirtualOptions{Viewport: 5, FollowEnd: followEnd}, Threshold: 2}))
	}
	sortable := settle(t, start(AsyncOptions[rec]{Columns: Columns[rec]{"id": By(number)}}, false).ScrollTo(5)).ScrollTo(0)
	sorted, requests := requestsUntilIdle(t, sortable.WithAsync(sortable.Async().SortBy(Sort{"id", true})))
	assert.Equal(t, []int{20, 0, 0}, []int{sorted.Window().Len(), requests, sorted.Window().Offset()})

	capped := start(AsyncOptions[rec]{Direction: LoadAtTop}, false)
	capped = capped.WithAsync(capped.Async().WithList(NewList(capped.Async().List().Items(), ListOptions[rec]{Key: recID, SizeLimit: 20})))
	capped = settle(t, capped.ScrollTo(0))

	for name, f := range map[string]Infinite[rec]{
		"sorted": sorted.ScrollTo(math.MaxInt), "capped": capped.ScrollTo(0),
		"following":           start(AsyncOptions[rec]{}, true).ScrollTo(math.MaxInt),
		"following both ways": start(AsyncOptions[rec]{BothWays: true}, true).ScrollTo(math.MaxInt),
	} {
		f, requests = requestsUntilIdle(t, f)
		assert.Equal(t, 1, requests, name)
		assert.False(t, isPending(f.Measure(0, 1).WithViewport(5)), name)
		assert.True(t, isPending(f.LoadMore()), name)
		waits := name != "following both ways"
		assert.Equal(t, waits, isPending(f.ScrollBy(0)), name)
		assert.Equal(t, waits, isPending(f.WithWindow(f.Window().ScrollToIndex(f.Window().Anchor().Index, AlignAuto))), name)
	}
}

func TestRowsOfNoSizeDoNotLoadForEver(t *testing.T) {
	_, requests := requestsUntilIdle(t, NewInfinite(InfiniteOptions[rec]{Window: VirtualOptions{Viewport: 5}, SizeOf: func(int, rec) int { return 0 }}))
	assert.Equal(t, 2, requests)
}

func TestAnEmptyPageDoesNotStopTheLoading(t *testing.T) {
	f := settle(t, NewInfinite(InfiniteOptions[rec]{Window: VirtualOptions{Viewport: 5}, Threshold: 2})).ScrollTo(math.MaxInt)
	assert.Equal(t, "further", pending(t, replyBetween(t, f, "", "", "further")).Cursor)
}

func TestFollowEndBothWays(t *testing.T) {
	f := NewInfinite(InfiniteOptions[rec]{Async: AsyncOptions[rec]{Key: recID, BothWays: true}, Window: VirtualOptions{Viewport: 2}, Threshold: -1})
	f = reply(t, f.WithWindow(f.Window().WithFollowEnd(true)), "a b c", "2").ScrollTo(1)
	f = reply(t, f, "d e", "")
	assert.Equal(t, "b", topRow(f), "not after a page")
	f = f.ScrollTo(9).Measure(4, 3)
	f = f.WithAsync(f.Async().WithList(f.Async().List().Append(rec{ID: "f"})))
	assert.Equal(t, ScrollAnchor{4, 2}, f.Window().Anchor(), "but after a measurement and an edit")

	f = reply(t, reply(t, f.Refresh(), "new a b c", "2"), "d e:1 f g h", "")
	assert.Equal(t, ScrollAnchor{5, 2}, f.Window().Anchor(), "nor after a refresh")
	assert.Equal(t, []int{1, 1, 1, 1, 1, 3, 1, 1, 1}, sizesOf(f.Window()))
}

func TestPagesStayNearTheLimit(t *testing.T) {
	for _, lanes := range []int{1, 3} {
		server := &feedServer{hi: 2000, size: 10}
		f := NewInfinite(InfiniteOptions[rec]{
			Async: AsyncOptions[rec]{Key: recID, MaxPages: 1}, Window: VirtualOptions{Viewport: 12, Gap: 2, Lanes: lanes}, Threshold: 7,
		})
		for _, delta := range []int{5, -5} {
			requests := 0
			for range 700 {
				var err error
				f, err = Settle(t.Context(), f.ScrollBy(delta), func(ctx context.Context, req Request[rec]) (Page[rec], error) {
					requests++
					assert.Equal(t, delta < 0, req.Backward, "a page that has left is not wanted back at once")
					return server.load(ctx, req)
				})
				require.NoError(t, err)
				require.LessOrEqual(t, f.Window().Len(), 20+12*lanes)
			}
			assert.LessOrEqual(t, requests, 101)
			assert.Equal(t, []bool{delta > 0, delta < 0}, []bool{f.Async().NoMore(), f.Async().NoPrev()})
		}
	}
}

func TestFirstLiveRowsAreFollowed(t *testing.T) {
	f := NewInfinite(InfiniteOptions[rec]{Async: AsyncOptions[rec]{BothWays: true}, Window: VirtualOptions{Viewport: 2, FollowEnd: true}})
	f = reply(t, f, "", "")
	assert.Equal(t, "c", topRow(f.WithAsync(f.Async().WithList(ListOf(recs("a b c d")...)))))
}
