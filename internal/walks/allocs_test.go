//go:build !listkit_tiny && !race

package walks

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// TestAllocations caps the mean number of allocations, rounded down, on the hot
// paths at 100,000 items.
func TestAllocations(t *testing.T) {
	if testing.CoverMode() != "" {
		t.Skip("skipped TestAllocations: coverage counters stop iterators from being inlined, and they then allocate")
	}
	const size = 100_000
	items, extra := testkit.ManyRecs(size), rec{ID: "extra", Score: 1}
	plain, keyed := listkit.ListOf(items...), listkit.NewList(items, testkit.RecOptions)
	grown, capped := plain, listkit.NewList(items, listkit.ListOptions[rec]{SizeLimit: size})
	view := listkit.NewView(keyed, listkit.ViewOptions[rec]{PageSize: 50}).SortFunc(listkit.By(testkit.RecScore)).GoToPage(1000)
	selection, keys := listkit.NewSelection(testkit.IDs(items[:1000])...), listkit.ViewKeymap[rec]()
	window := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: size, SizeOf: func(i int) int { return 20 + i%7 }, Viewport: 800})
	grid := window.WithLanes(4)
	store := listkit.NewStore(view)

	var n int // results go here, so that the work is not dropped
	for _, c := range []struct {
		name string
		most float64
		do   func()
	}{
		{"At", 0, func() { n = plain.At(5000).Score }},
		{"Get", 0, func() { r, _ := keyed.Get("5000"); n = r.Score }},
		{"IndexOfKey", 0, func() { n = keyed.IndexOfKey("5000") }},
		{"All", 0, func() { n = sumScores(plain) }},
		{"Items", 1, func() { n = len(plain.Slice(0, size).Items()) }},
		{"Append", 0, func() { grown = grown.Append(extra) }},
		{"Prepend", 0, func() { grown = grown.Prepend(extra) }},
		{"Add under a size limit", 0, func() { capped = capped.Add(extra) }},
		{"Append to an old snapshot", 1, func() { n = plain.Append(extra).Len() }},
		{"Set", 5, func() { n = plain.Set(5000, extra).Len() }},
		{"Insert that splits every level", 34, func() { n = plain.Insert(5000, extra).Len() }},
		{"RemoveAt", 9, func() { n = plain.RemoveAt(5000).Len() }},
		{"Add a known key", 21, func() { n = keyed.Add(items[5000]).Len() }},
		{"Selection.Has", 0, func() { testkit.Must(t, selection.Has("500"), "it is selected") }},
		{"SelectAll", 0, func() { n = int(selection.SelectAll().Mode()) }},
		{"turning a page", 1, func() { n = len(view.NextPage().Rows()) }},
		{"Handle", 0, func() { v, _ := keys.Handle(view, listkit.KeyEvent{Key: "ArrowDown"}); n = v.Focus() }},
		{"Handle a letter", 0, func() { v, _ := keys.Handle(view, listkit.KeyEvent{Key: "Z"}); n = v.Focus() }},
		{"scrolling", 1, func() { n = len(window.ScrollTo(50_000).Items()) }},
		{"Measure", 14, func() { n = window.Measure(5000, 70).Offset() }},
		{"shifting a grid's lanes back and forth", 200, func() { n = grid.Insert(5, 1).TotalSize() + grid.Insert(5, 2).TotalSize() }},
		{"a window of a billion rows", 2, func() { n = listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 1e9}).Len() }},
		{"Store.Load", 0, func() { n = store.Load().Len() }},
	} {
		assert.LessOrEqual(t, testing.AllocsPerRun(60, c.do), c.most, c.name)
	}
	assert.Equal(t, size, n)
}

func sumScores(l listkit.List[rec]) (sum int) {
	for _, r := range l.All() {
		sum += r.Score
	}
	return sum
}

func TestRowsMeasuredAsTheyComeStaySmall(t *testing.T) {
	const rows = 100_000
	assert.Less(t, testkit.HeapGrowth(func() (w listkit.VirtualWindow) {
		for i := range rows {
			w = w.WithCount(i+1).Measure(i, 2+i%5)
		}
		return w
	}), 40*rows)
}

func TestBoundedFeedsStayFlat(t *testing.T) {
	const rows = 20_000
	held := testkit.HeapGrowth(func() listkit.Infinite[rec] {
		server := &feedServer{hi: 2 * rows, size: 20}
		f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{
			Async: listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: 3, CursorAt: testkit.FeedCursor}, Window: listkit.VirtualOptions{Viewport: 10, FollowEnd: true}, Threshold: 5,
		})
		for !f.Async().NoMore() {
			f, _ = listkit.Settle(t.Context(), f.ScrollBy(20), server.load)
			f = f.Measure(f.Window().Len()-1, 2)
		}
		f = f.ScrollTo(math.MaxInt)
		for i := range rows {
			f = f.WithAsync(f.Async().WithList(f.Async().List().Append(rec{ID: strconv.Itoa(-i - 1)})))
			f = f.Measure(f.Window().Len()-1, 1+i%3)
		}
		assert.Equal(t, 60, f.Window().Len())
		return f
	})
	assert.Less(t, held, 64<<10)
}
