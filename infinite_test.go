package listkit_test

import (
	"context"
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// endless serves ten rows a page, for ever.
func endless(_ context.Context, req listkit.Request[rec]) (listkit.Page[rec], error) {
	return listkit.Page[rec]{Items: testkit.ManyRecs(req.Offset + 10)[req.Offset:], Next: strconv.Itoa(req.Offset + 10)}, nil
}

func settle(t *testing.T, f listkit.Infinite[rec]) listkit.Infinite[rec] {
	t.Helper()
	f, err := listkit.Settle(t.Context(), f, endless)
	require.NoError(t, err)
	return f
}

func TestInfiniteFillsTheViewport(t *testing.T) {
	for threshold, want := range map[int]int{0: 150, -1: 50, 4: 50, 5: 60} {
		for _, direction := range []listkit.Direction{listkit.LoadAtBottom, listkit.LoadAtTop} {
			f := settle(t, listkit.NewInfinite(listkit.InfiniteOptions[rec]{
				Async: listkit.AsyncOptions[rec]{Direction: direction}, Window: listkit.VirtualOptions{Viewport: 45, Count: 7}, Threshold: threshold,
			}))
			assert.Equal(t, want, f.Window().Len())
			assert.Equal(t, int(direction)*(want-45), f.Window().Offset())
			assert.True(t, isPending(f.WithViewport(want)))
		}
	}
}

func TestInfiniteHaltsAfterFailureOrCancel(t *testing.T) {
	f := reply(t, listkit.NewInfinite(listkit.InfiniteOptions[rec]{Window: listkit.VirtualOptions{Viewport: 2}}), "a b c d", "2")
	for _, halted := range []listkit.Infinite[rec]{fail(t, f), f.WithAsync(f.Async().Cancel())} {
		for range 3 {
			halted = halted.ScrollBy(1).Measure(0, 2)
			assert.False(t, isPending(halted))
		}
		assert.Equal(t, "2", testkit.Pending(t, halted.LoadMore()).Cursor)
		assert.True(t, isPending(reply(t, halted.LoadMore(), "e", "3")))
		assert.False(t, testkit.Pending(t, halted.Reload()).More)
	}
	assert.Equal(t, testkit.ErrServer, fail(t, f).Err())
	assert.False(t, isPending(listkit.Infinite[rec]{}.WithViewport(10).ScrollTo(5)))
}

func TestPagesAboveDoNotMoveTheView(t *testing.T) {
	for _, key := range []func(rec) string{testkit.RecID, nil} {
		f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{
			Async: listkit.AsyncOptions[rec]{Key: key, Direction: listkit.LoadAtTop}, Window: listkit.VirtualOptions{Viewport: 4, Overscan: -1}, Threshold: -1,
			SizeOf: func(_ int, r rec) int { return r.Score },
		})
		f = reply(t, reply(t, f, "", "1"), "c:2 d:2 e:2", "2")
		assert.Equal(t, listkit.ScrollAnchor{1, 0}, f.Window().Anchor())
		f = reply(t, f.Measure(0, 3).ScrollTo(0), "a:5 b:5", "")
		var got []listkit.VirtualItem
		for item, row := range f.Rows() {
			assert.Equal(t, f.Async().List().At(item.Index), row)
			got = append(got, item)
			if len(got) == 2 {
				break
			}
		}
		assert.Equal(t, []listkit.VirtualItem{{2, 10, 13, 0}, {3, 13, 15, 0}}, got)

		reloaded := reply(t, f.Reload(), "c:2 d:9", "")
		assert.Equal(t, 7, reloaded.Window().Offset(), "at the end, with fresh sizes")
	}
}

func TestEndPaddingDoesNotLoadForEver(t *testing.T) {
	f := settle(t, listkit.NewInfinite(listkit.InfiniteOptions[rec]{Window: listkit.VirtualOptions{Viewport: 5, PaddingEnd: 50}, Threshold: -1}))
	assert.Equal(t, 20, settle(t, f.ScrollTo(math.MaxInt)).Window().Len())
}

func TestInfiniteEdits(t *testing.T) {
	for _, key := range []func(rec) string{testkit.RecID, nil} {
		f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{
			Async: listkit.AsyncOptions[rec]{Key: key}, Window: listkit.VirtualOptions{Viewport: 1, PaddingEnd: 9}, SizeOf: func(_ int, r rec) int { return r.Score },
		})
		f = reply(t, f, "a:1 b:1 c:1 d:1 e:1", "").Measure(0, 7).Measure(2, 5).ScrollTo(10)
		l := f.Async().List()
		for name, c := range map[string]struct {
			list   listkit.List[rec]
			top    string
			within int
			sizes  []int
		}{
			"edit above":       {l.Set(1, rec{ID: "b", Score: 4}), "c", 2, []int{7, 4, 5, 1, 1}},
			"edit the top":     {l.Set(2, rec{ID: "c", Score: 2}).RemoveAt(1), "c", 2, []int{7, 5, 1, 1}},
			"remove the top":   {l.RemoveAt(2), "d", 0, []int{7, 1, 1, 1}},
			"move the top":     {l.Move(2, 0), "d", 0, []int{5, 7, 1, 1, 1}},
			"move from above":  {l.Move(0, 4), "c", 2, []int{1, 5, 1, 1, 7}},
			"sort":             {l.SortFunc(func(a, b rec) int { return listkit.By(testkit.RecID)(b, a) }), "c", 2, []int{1, 1, 5, 1, 7}},
			"rebuild and edit": {l.SetItems(testkit.Recs("x:3 a:1 b:1 c:9 e:1")), "c", 2, []int{3, 7, 1, 5, 1}},
		} {
			g := f.WithAsync(f.Async().WithList(c.list))
			assert.Equal(t, c.top, testkit.TopRow(g), name)
			assert.Equal(t, c.within, g.Window().Anchor().Offset, name)
			assert.Equal(t, c.sizes, testkit.SizesOf(g.Window()), name)
		}
		assert.Equal(t, []int{7, 1, 1, 1, 1}, testkit.SizesOf(f.WithWindow(f.Window().WithCount(2)).Window()))
		longer := f.WithWindow(f.Window().WithCount(9)).Window()
		assert.Equal(t, testkit.SizesOf(f.Window()), testkit.SizesOf(longer))
		assert.Equal(t, f.Window().Anchor(), longer.Anchor())
	}
}

func TestRowOfNoSizeIsEstimatedAgain(t *testing.T) {
	f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{SizeOf: func(_ int, r rec) int { return r.Score }})
	f = reply(t, f, "a:0 b:0", "").Measure(1, 0)
	l := f.Async().List().Set(0, rec{ID: "a", Score: 4}).Set(1, rec{ID: "b", Score: 4})
	assert.Equal(t, []int{4, 0}, testkit.SizesOf(f.WithAsync(f.Async().WithList(l)).Window()))
}

func TestEqualRowsKeepTheirOwnSizes(t *testing.T) {
	f := reply(t, listkit.NewInfinite(listkit.InfiniteOptions[rec]{}), "x x x x", "").Measure(1, 2).Measure(2, 3)
	l := f.Async().List().RemoveAt(1).Prepend(rec{ID: "y"})
	assert.Equal(t, []int{1, 1, 3, 1}, testkit.SizesOf(f.WithAsync(f.Async().WithList(l)).Window()))
}

// requestsUntilIdle answers requests with endless, and counts them.
func requestsUntilIdle(t *testing.T, f listkit.Infinite[rec]) (listkit.Infinite[rec], int) {
	t.Helper()
	requests := 0
	f, err := listkit.Settle(t.Context(), f, func(ctx context.Context, req listkit.Request[rec]) (listkit.Page[rec], error) {
		requests++
		if requests > 100 {
			return listkit.Page[rec]{}, testkit.ErrServer
		}
		return endless(ctx, req)
	})
	require.NoError(t, err)
	return f, requests
}

func TestNothingRunsAway(t *testing.T) {
	start := func(async listkit.AsyncOptions[rec], followEnd bool) listkit.Infinite[rec] {
		async.Key = testkit.RecID
		return settle(t, listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: async, Window: listkit.VirtualOptions{Viewport: 5, FollowEnd: followEnd}, Threshold: 2}))
	}
	sortable := settle(t, start(listkit.AsyncOptions[rec]{Columns: listkit.Columns[rec]{"id": listkit.By(testkit.Number)}}, false).ScrollTo(5)).ScrollTo(0)
	sorted, requests := requestsUntilIdle(t, sortable.WithAsync(sortable.Async().SortBy(listkit.Sort{"id", true})))
	assert.Equal(t, []int{20, 0, 0}, []int{sorted.Window().Len(), requests, sorted.Window().Offset()})

	capped := start(listkit.AsyncOptions[rec]{Direction: listkit.LoadAtTop}, false)
	capped = capped.WithAsync(capped.Async().WithList(listkit.NewList(capped.Async().List().Items(), listkit.ListOptions[rec]{Key: testkit.RecID, SizeLimit: 20})))
	capped = settle(t, capped.ScrollTo(0))

	for name, f := range map[string]listkit.Infinite[rec]{
		"sorted": sorted.ScrollTo(math.MaxInt), "capped": capped.ScrollTo(0),
		"following":           start(listkit.AsyncOptions[rec]{}, true).ScrollTo(math.MaxInt),
		"following both ways": start(listkit.AsyncOptions[rec]{BothWays: true}, true).ScrollTo(math.MaxInt),
	} {
		f, requests = requestsUntilIdle(t, f)
		assert.Equal(t, 1, requests, name)
		assert.False(t, isPending(f.Measure(0, 1).WithViewport(5)), name)
		assert.True(t, isPending(f.LoadMore()), name)
		waits := name != "following both ways"
		assert.Equal(t, waits, isPending(f.ScrollBy(0)), name)
		assert.Equal(t, waits, isPending(f.WithWindow(f.Window().ScrollToIndex(f.Window().Anchor().Index, listkit.AlignAuto))), name)
	}
}

func TestRowsOfNoSizeDoNotLoadForEver(t *testing.T) {
	_, requests := requestsUntilIdle(t, listkit.NewInfinite(listkit.InfiniteOptions[rec]{Window: listkit.VirtualOptions{Viewport: 5}, SizeOf: func(int, rec) int { return 0 }}))
	assert.Equal(t, 2, requests)
}

func TestAnEmptyPageDoesNotStopTheLoading(t *testing.T) {
	f := settle(t, listkit.NewInfinite(listkit.InfiniteOptions[rec]{Window: listkit.VirtualOptions{Viewport: 5}, Threshold: 2})).ScrollTo(math.MaxInt)
	assert.Equal(t, "further", testkit.Pending(t, testkit.ReplyBetween(t, f, "", "", "further")).Cursor)
}

func TestFollowEndBothWays(t *testing.T) {
	f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{Key: testkit.RecID, BothWays: true}, Window: listkit.VirtualOptions{Viewport: 2}, Threshold: -1})
	f = reply(t, f.WithWindow(f.Window().WithFollowEnd(true)), "a b c", "2").ScrollTo(1)
	f = reply(t, f, "d e", "")
	assert.Equal(t, "b", testkit.TopRow(f), "not after a page")
	f = f.ScrollTo(9).Measure(4, 3)
	f = f.WithAsync(f.Async().WithList(f.Async().List().Append(rec{ID: "f"})))
	assert.Equal(t, listkit.ScrollAnchor{4, 2}, f.Window().Anchor(), "but after a measurement and an edit")

	f = reply(t, reply(t, f.Refresh(), "new a b c", "2"), "d e:1 f g h", "")
	assert.Equal(t, listkit.ScrollAnchor{7, 0}, f.Window().Anchor(), "and after a refresh")
	assert.Equal(t, []int{1, 1, 1, 1, 1, 3, 1, 1, 1}, testkit.SizesOf(f.Window()))
}

func TestFirstLiveRowsAreFollowed(t *testing.T) {
	f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{BothWays: true}, Window: listkit.VirtualOptions{Viewport: 2, FollowEnd: true}})
	f = reply(t, f, "", "")
	assert.Equal(t, "c", testkit.TopRow(f.WithAsync(f.Async().WithList(listkit.ListOf(testkit.Recs("a b c d")...)))))
}
