package walks

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"net/url"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// The tests in extremes_test.go call every method, and check only that positions stay
// within bounds. These say what the results must be.

func TestZeroFeedsStayEmpty(t *testing.T) {
	var list noteList
	for name, a := range map[string]noteList{
		"Receive":        list.Receive(oldestNoteFirst, notesOf(1)...),
		"Receive(nil)":   list.Receive(nil, notesOf(1)...),
		"ReceiveDeleted": list.ReceiveDeleted("", "1"),
		"Dismiss":        list.Dismiss(),
	} {
		assert.Empty(t, heldNotes(a), name)
		assert.False(t, wantsNotes(a), name)
		assert.NoError(t, a.Err(), name)
	}

	var feed noteFeed
	feeds := map[string]noteFeed{
		"itself":         feed,
		"Receive":        feed.Receive(oldestNoteFirst, notesOf(1)...),
		"ReceiveDeleted": feed.ReceiveDeleted("", "1"),
		"WithSizeOf":     feed.WithSizeOf(nil),
	}
	for _, i := range extremeInts {
		feeds[fmt.Sprint("WithFocus ", i)] = feed.WithFocus(i)
		feeds[fmt.Sprint("Click ", i)] = feed.Click(i, listkit.ModShift)
	}
	for name, f := range feeds {
		assert.Equal(t, -1, f.Focus(), name)
		assert.Zero(t, f.Window().TotalSize(), name)
		assert.Empty(t, heldNotes(f.Async()), name)
		assert.Empty(t, selectedNotes(f), name)
		assert.False(t, wantsNotes(f), name)
	}
}

func TestEmptyPushesChangeNothing(t *testing.T) {
	s := logServer(20)
	idle := served(t, s, s.feed(noteOptions{}, notFollowing)).Click(1, 0)
	for state, f := range map[string]noteFeed{"idle": idle, "loading": idle.LoadMore(), "refreshing": idle.Refresh()} {
		want := heldNotes(served(t, s, f).Async())
		for name, after := range map[string]noteFeed{
			"no rows":            f.Receive(oldestNoteFirst),
			"an empty slice":     f.Receive(oldestNoteFirst, []note{}...),
			"no rows and no cmp": f.Receive(nil),
			"no keys":            f.ReceiveDeleted(),
			"the empty key":      f.ReceiveDeleted(""),
			"Dismiss":            f.WithAsync(f.Async().Dismiss()),
		} {
			at := state + ", " + name
			assert.True(t, sameSnapshot(f.Async().List(), after.Async().List()), at)
			assert.Equal(t, wantsNotes(f), wantsNotes(after), at)

			after = served(t, s, after)
			assert.Equal(t, want, heldNotes(after.Async()), at)
			assert.Equal(t, 2, focusedNote(after), at)
			assert.Equal(t, []int{2}, selectedNotes(after), at)
		}
	}
}

func TestReceivePanicsWithoutAnOrder(t *testing.T) {
	const message = "listkit: Receive needs the server's order, but cmp is nil"
	f := wholeLog(t, logServer(3), notFollowing)
	assert.PanicsWithValue(t, message, func() { f.Receive(nil, note{}) })
	assert.PanicsWithValue(t, message, func() { f.Async().Receive(nil, note{}) })
}

// Only the sign of cmp's result counts. The lowest int keeps its sign when negated.
func TestReceiveTakesExtremeComparisons(t *testing.T) {
	for name, c := range map[string]struct {
		server *noteServer
		order  func(a, b note) int
		want   []int
	}{
		"a log":  {server: logServer(20), order: oldestNoteFirst, want: []int{11, 12, 98, 13, 14, 15}},
		"news":   {server: newsServer(20), order: newestNoteFirst, want: []int{9, 8, 99, 7, 6, 5}},
		"a chat": {server: chatServer(20), order: oldestNoteFirst, want: []int{5, 6, 7, 99, 8, 9}},
	} {
		extreme := func(a, b note) int { return map[int]int{-1: math.MinInt, 1: math.MaxInt}[c.order(a, b)] }
		pushed := []note{{ID: 96, At: math.Inf(-1)}, {ID: 97, At: math.Inf(1)}, {ID: 98, At: 12.5}, {ID: 99, At: 7.5}}
		loading := c.server.list(noteOptions{BothWays: true}).JumpTo("10")

		after := served(t, c.server, loading).Receive(extreme, pushed...)
		assert.Equal(t, c.want, heldNotes(after), name)
		meanwhile := served(t, c.server, loading.Receive(extreme, pushed...))
		assert.Equal(t, c.want, heldNotes(meanwhile), name)
	}
}

func TestPushesAndRefreshUnderExtremeMaxPages(t *testing.T) {
	for _, maxPages := range []int{math.MinInt, -1, 0, math.MaxInt/5 + 1, math.MaxInt - 1, math.MaxInt} {
		s := logServer(12)
		f := served(t, s, s.feed(noteOptions{MaxPages: maxPages, CursorAt: noteCursor}, listkit.VirtualOptions{Viewport: math.MaxInt}))
		f = f.Receive(oldestNoteFirst, s.add(13, 40)...)
		assert.Equal(t, fromTo(1, 40), heldNotes(f.Async()), maxPages)
		assert.Equal(t, fromTo(1, 40), heldNotes(served(t, s, f.Refresh()).Async()), maxPages)
	}
}

func TestFocusAndClicksAtExtremeIndexes(t *testing.T) {
	f := wholeLog(t, logServer(10), notFollowing).Click(4, 0)
	for i, want := range map[int]int{math.MinInt: 1, -1: 1, 0: 1, 9: 10, 10: 10, math.MaxInt - 1: 10, math.MaxInt: 10} {
		moved := f.WithFocus(i)
		assert.Equal(t, want, focusedNote(moved), i)
		assert.Contains(t, shownNotes(moved), want, i)
	}

	v := listkit.NewView(f.Async().List(), listkit.ViewOptions[note]{}).Click(4, 0)
	for _, i := range []int{math.MinInt, -1, 10, math.MaxInt} {
		for _, mods := range []listkit.Mods{0, listkit.ModCtrl, listkit.ModShift, math.MaxUint8} {
			assert.Equal(t, 4, f.Click(i, mods).Focus())
			assert.Equal(t, []int{5}, selectedNotes(f.Click(i, mods)))
			assert.Equal(t, 4, v.Click(i, mods).Focus())
			assert.Equal(t, notesOf(5), v.Click(i, mods).Selected())
		}
	}

	// With every modifier held, shift wins.
	assert.Equal(t, []int{5, 6, 7}, selectedNotes(f.Click(6, math.MaxUint8)))
	assert.Equal(t, notesOf(5, 6, 7), v.Click(6, math.MaxUint8).Selected())
	assert.Equal(t, -1, listkit.View[note]{}.Click(0, 0).Focus())
}

func TestWithSizeOfTakesExtremeSizes(t *testing.T) {
	window := listkit.VirtualOptions{ItemSize: 2, Viewport: 3}
	f := wholeLog(t, logServer(5), window)
	v := listkit.NewView(f.Async().List(), listkit.ViewOptions[note]{})
	s := listkit.NewScrollView(v, listkit.ScrollViewOptions[note]{Window: window})
	for size, total := range map[int]int{math.MinInt: 0, -1: 0, 0: 0, 1: 5, math.MaxInt - 1: math.MaxInt, math.MaxInt: math.MaxInt} {
		feed := f.WithSizeOf(func(int, note) int { return size })
		table := s.WithSizeOf(func(note) int { return size })
		for _, w := range []listkit.VirtualWindow{feed.Window(), table.Window()} {
			assert.Equal(t, total, w.TotalSize(), size)
			assert.Equal(t, listkit.VirtualItem{End: max(size, 0)}, w.Item(0), size)
			assert.Zero(t, w.Offset(), size)
		}
		assert.Equal(t, []int{2, 2, 2, 2, 2}, testkit.SizesOf(feed.WithSizeOf(nil).Window()), size)
		assert.Equal(t, []int{2, 2, 2, 2, 2}, testkit.SizesOf(table.WithSizeOf(nil).Window()), size)
	}
	assert.Zero(t, listkit.ScrollView[note]{}.WithSizeOf(nil).Window().TotalSize())
}

func TestItemAtExtremes(t *testing.T) {
	const most, none = math.MaxInt, -1
	for name, c := range map[string]struct {
		opts  listkit.VirtualOptions
		items map[int]int // by y
	}{
		"nothing":         {items: map[int]int{0: none, most: none}},
		"no viewport":     {opts: listkit.VirtualOptions{Count: 3, Viewport: math.MinInt}, items: map[int]int{0: none}},
		"a huge viewport": {opts: listkit.VirtualOptions{Count: 3, Viewport: most}, items: map[int]int{2: 2, 3: none, most - 1: none}},
		"a huge item":     {opts: listkit.VirtualOptions{Count: 3, ItemSize: most, Viewport: most}, items: map[int]int{0: 0, most - 1: 0, most: none}},
		"a huge gap":      {opts: listkit.VirtualOptions{Count: 3, Gap: most, Viewport: most}, items: map[int]int{0: 0, 1: none, most - 1: none}},
		"a huge padding":  {opts: listkit.VirtualOptions{Count: 3, PaddingStart: most, Viewport: most}, items: map[int]int{0: none, most - 1: none}},
		"a huge row":      {opts: listkit.VirtualOptions{Count: 3, Lanes: most, Viewport: 2}, items: map[int]int{0: 0, 1: none}},
		"at a far end":    {opts: listkit.VirtualOptions{Count: most, Viewport: 2, FollowEnd: true}, items: map[int]int{0: most - 2, 1: most - 1, 2: none, most: none}},
	} {
		w := listkit.NewVirtualWindow(c.opts)
		c.items[math.MinInt] = none
		for y, index := range c.items {
			var want listkit.VirtualItem
			if index != none {
				want = w.Item(index)
			}
			item, ok := w.ItemAt(y)
			assert.Equal(t, index != none, ok, "%s, at %d", name, y)
			assert.Equal(t, want, item, "%s, at %d", name, y)
		}
	}
	_, ok := listkit.VirtualWindow{}.ItemAt(0)
	assert.False(t, ok)
}

func TestFollowStartWithExtremeCounts(t *testing.T) {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 5, Viewport: 2, FollowStart: true})
	for _, count := range extremeInts {
		assert.Zero(t, w.Insert(0, count).Offset(), count)
		assert.Zero(t, w.ScrollTo(3).ScrollTo(math.MinInt).Insert(math.MinInt, count).Offset(), count)
	}
	assert.Equal(t, math.MaxInt-4, w.ScrollTo(1).Insert(0, math.MaxInt-5).Offset(), "a reader further down keeps their place")
}

// exactBounds works out Query.Bounds for a positive page size, in numbers that cannot overflow.
func exactBounds(q listkit.Query, total int) []int {
	size := big.NewInt(int64(q.PageSize))
	start := big.NewInt(int64(q.Offset))
	if q.Offset <= 0 {
		start.Mul(size, big.NewInt(int64(max(q.Page, 1)-1)))
	}
	end := new(big.Int).Add(start, size)

	if total < 0 {
		total = math.MaxInt
	}
	bounds := []int{total, total}
	for i, bound := range []*big.Int{start, end} {
		if bound.Cmp(big.NewInt(int64(total))) < 0 {
			bounds[i] = int(bound.Int64())
		}
	}
	return bounds
}

func TestBoundsOfExtremeQueries(t *testing.T) {
	numbers := append([]int{2, 7, math.MaxInt / 2, math.MaxInt/2 + 2}, extremeInts...)
	for _, page := range numbers {
		for _, size := range numbers {
			for _, offset := range numbers {
				for _, total := range numbers {
					q := listkit.Query{Page: page, PageSize: size, Offset: offset}
					start, end := q.Bounds(total)
					if size <= 0 {
						q.PageSize = math.MaxInt // one page holds all the rows
					}
					require.Equal(t, exactBounds(q, total), []int{start, end}, "%+v of %d", q, total)
				}
			}
		}
	}
}

// Whatever numbers a service accepts, it accepts the links that it makes for them.
func TestLinksOfExtremeQueries(t *testing.T) {
	numbers := []int{0, 1, 2, 7, math.MaxInt / 2, math.MaxInt - 1, math.MaxInt}
	for _, opts := range []listkit.QueryOptions{{}, {ZeroBased: true}, {OffsetParam: "offset"}, {OffsetParam: "offset", ZeroBased: true}} {
		opts.MaxPageSize = math.MaxInt
		for _, position := range numbers {
			for _, size := range numbers {
				values := url.Values{"page": {strconv.Itoa(position)}, "offset": {strconv.Itoa(position)}, "page_size": {strconv.Itoa(size)}}
				q, err := listkit.ParseQuery(values, opts)
				if err != nil {
					require.Empty(t, opts.OffsetParam, "only a page can be out of range")
					continue
				}
				for _, total := range numbers {
					checkLinks(t, q, total, opts)
				}
			}
		}
	}
}

// checkLinks follows each of a query's links, and checks which rows it leads to.
func checkLinks(t *testing.T, q listkit.Query, total int, opts listkit.QueryOptions) {
	at := fmt.Sprintf("%+v of %d under %+v", q, total, opts)
	boundsOf := func(link string) (start, end int) {
		u, err := url.Parse(link)
		require.NoError(t, err, at)
		linked, err := listkit.ParseQuery(u.Query(), opts)
		require.NoError(t, err, at)
		return linked.Bounds(total)
	}
	links := q.Links(nil, total, opts)
	start, end := q.Bounds(total)

	firstStart, _ := boundsOf(links.First)
	require.Zero(t, firstStart, at)

	lastStart, lastEnd := boundsOf(links.Last)
	require.Equal(t, total, lastEnd, at)
	require.True(t, lastStart < total || total == 0, at)

	require.Equal(t, end < total, links.Next != "", at)
	if links.Next != "" {
		nextStart, _ := boundsOf(links.Next)
		require.Equal(t, end, nextStart, at)
	}

	switch {
	case q.Page == 1 && q.Offset == 0:
		require.Empty(t, links.Prev, at)
	case start == total:
		require.Equal(t, links.Last, links.Prev, at)
	default:
		prevStart, _ := boundsOf(links.Prev)
		require.Equal(t, max(start-q.PageSize, 0), prevStart, at)
	}
}

func TestKeysetsTakeAnEmptyUniqueWithAndExtremeOffsets(t *testing.T) {
	plain := testkit.RecKeyset(t, listkit.PostgreSQL)
	first, err := plain.Plan(listkit.Query{})
	require.NoError(t, err)
	cursor, err := first.CursorAfter(rec{ID: "a"})
	require.NoError(t, err)
	want, err := plain.Plan(listkit.Query{Cursor: cursor})
	require.NoError(t, err)

	k := plain
	k.UniqueWith = []string{}
	k.Partitioned = true
	for _, offset := range extremeInts {
		plan, err := k.Plan(listkit.Query{Cursor: cursor, Offset: offset})
		if offset > 0 {
			assert.ErrorContains(t, err, fmt.Sprintf(`bad offset "%d"`, offset))
			continue
		}
		require.NoError(t, err)
		assert.Equal(t, want.Where, plan.Where)
		assert.Equal(t, want.OrderBy, plan.OrderBy)
	}

	k.UniqueWith = []string{""}
	_, err = k.Plan(listkit.Query{})
	assert.ErrorContains(t, err, `UniqueWith has ""`)
}

func TestPagesTakeExtremeOffsets(t *testing.T) {
	for first, want := range map[int][]int{
		math.MinInt:     {math.MinInt, math.MinInt + 2, math.MinInt + 4},
		0:               {0, 2, 4},
		math.MaxInt - 3: {math.MaxInt - 3, math.MaxInt - 1, math.MaxInt},
	} {
		nextOf := map[string]string{"": "second", "second": "third"}
		load := listkit.Loader[rec](func(_ context.Context, req listkit.Request[rec]) (listkit.Page[rec], error) {
			return listkit.Page[rec]{Items: []rec{{Score: req.Offset}, {}}, Next: nextOf[req.Cursor]}, nil
		})
		var offsets []int
		for page, err := range load.Pages(t.Context(), listkit.Request[rec]{Offset: first}) {
			require.NoError(t, err)
			offsets = append(offsets, page.Items[0].Score)
		}
		assert.Equal(t, want, offsets)
	}
}
