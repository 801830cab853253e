package walks

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// shuffledRecs returns n rows whose scores are 0, 10, 20 and so on, in a random
// order. A row's ID is its index once they are sorted.
func shuffledRecs(n int) []rec {
	recs := make([]rec, n)
	for i, rank := range rand.New(rand.NewPCG(1, 2)).Perm(n) {
		recs[i] = rec{ID: strconv.Itoa(rank), Score: 10 * rank}
	}
	return recs
}

func byScoreCounting(calls *atomic.Int64) func(a, b rec) int {
	return func(a, b rec) int {
		calls.Add(1)
		return cmp.Compare(a.Score, b.Score)
	}
}

// comparisonsOfASort returns what it takes to sort the rows once.
func comparisonsOfASort(recs []rec) int64 {
	var calls atomic.Int64
	slices.SortFunc(slices.Clone(recs), byScoreCounting(&calls))
	return calls.Load()
}

func TestASharedViewSortsAndFiltersOnce(t *testing.T) {
	const n, pageSize, page, writes, readers = 20_000, 50, 100, 200, 4
	recs := shuffledRecs(n)
	var comparisons, tests atomic.Int64
	keep := func(r rec) bool {
		tests.Add(1)
		return r.Score%100 != 0
	}

	// The first comparison after the flag is set holds its reader up, in mid-sort.
	var holdUp atomic.Bool
	sorting, resume := make(chan struct{}), make(chan struct{})
	byScore := byScoreCounting(&comparisons)
	compare := func(a, b rec) int {
		if holdUp.CompareAndSwap(true, false) {
			close(sorting)
			<-resume
		}
		return byScore(a, b)
	}
	view := listkit.NewView(listkit.NewList(recs, testkit.RecOptions), listkit.ViewOptions[rec]{PageSize: pageSize})
	store := listkit.NewStore(view.Filter(keep).SortFunc(compare))

	write := func(i int) {
		store.Update(func(v listkit.View[rec]) listkit.View[rec] {
			return v.WithList(v.List().Append(rec{ID: "new" + strconv.Itoa(i), Score: 400*i + 5}))
		})
	}
	type request struct {
		list listkit.List[rec]
		rows []rec
	}
	requests := make([]request, readers) // the last of each reader
	var written atomic.Bool
	var running sync.WaitGroup
	holdUp.Store(true)
	for reader := range readers {
		running.Go(func() {
			for last := false; !last; runtime.Gosched() {
				last = written.Load()
				v := store.Load()
				requests[reader] = request{list: v.List(), rows: v.GoToPage(page).Rows()}
			}
		})
	}

	// A writer that waited for the sort would deadlock here.
	<-sorting
	for i := range writes {
		write(i)
	}
	close(resume)
	for i := range writes {
		write(writes + i)
		runtime.Gosched()
	}
	written.Store(true)
	running.Wait()

	oneSort := comparisonsOfASort(recs)
	assert.Greater(t, comparisons.Load(), oneSort/2)
	assert.Less(t, comparisons.Load(), oneSort*3/2)
	assert.Equal(t, int64(n+2*writes), tests.Load())
	for _, r := range requests {
		want := slices.DeleteFunc(r.list.Items(), func(r rec) bool { return !keep(r) })
		slices.SortStableFunc(want, byScore)
		assert.Equal(t, want[(page-1)*pageSize:page*pageSize], r.rows)
	}
}

func TestUnreadViewsKeepNoMemoryAlive(t *testing.T) {
	type row struct {
		score   int
		payload *[64]byte
	}
	const n, writes = 5000, 200
	items := make([]row, n)
	for i := range items {
		items[i].score = i
	}
	view := listkit.NewView(listkit.NewList(items, listkit.ListOptions[row]{}), listkit.ViewOptions[row]{PageSize: 50})
	first := view.SortFunc(listkit.By(func(r row) int { return r.score }))
	store := listkit.NewStore(first)

	// Each payload is in one version only, and only the first version is read.
	var payloads []weak.Pointer[[64]byte]
	for i := range writes {
		item := row{score: n / 2, payload: new([64]byte)}
		payloads = append(payloads, weak.Make(item.payload))
		store.Update(func(v listkit.View[row]) listkit.View[row] { return v.WithList(v.List().Set(n/2, item)) })
		if i == writes/2 {
			require.Equal(t, n-1, first.At(n-1).score)
		}
	}
	alive := func() (writes []int) {
		runtime.GC()
		for i, payload := range payloads {
			if payload.Value() != nil {
				writes = append(writes, i)
			}
		}
		return writes
	}
	// An old view may keep the later one whose top rows were picked last.
	assert.LessOrEqual(t, len(alive()), 2)
	runtime.KeepAlive(first)
	assert.Equal(t, []int{writes - 1}, alive())
	runtime.KeepAlive(store)
}

// afterKeystrokes returns a view after n keystrokes, each of which was read. They are
// the letter a and then spaces, since that is the quickest to score.
func afterKeystrokes[T any](v listkit.View[T], n int) listkit.View[T] {
	for spaces := range n {
		v = v.Search("a" + strings.Repeat(" ", spaces))
		v.Rows()
	}
	return v
}

// freeDeletions returns how many characters can be deleted before a field is called.
func freeDeletions[T any](v listkit.View[T], calls *atomic.Int64) int {
	text := v.Query().Search
	calls.Store(0)
	for free := range len(text) {
		v = v.Search(text[:len(text)-1-free])
		v.Rows()
		if calls.Load() > 0 {
			return free
		}
	}
	return len(text)
}

// matchingView returns a view of n rows that all match the letter a.
func matchingView(n int, calls *atomic.Int64) listkit.View[int] {
	field := func(int) string {
		calls.Add(1)
		return "a"
	}
	return listkit.NewView(listkit.ListOf(testkit.Count(n)...), listkit.ViewOptions[int]{PageSize: 5, Searcher: listkit.SearchFuzzy(field)})
}

func TestASearchCachesAtMost64Texts(t *testing.T) {
	var calls atomic.Int64
	v := afterKeystrokes(matchingView(10, &calls), 100)
	assert.Equal(t, 64, freeDeletions(v, &calls))
}

func TestASearchCachesAtMost32MiB(t *testing.T) {
	const n, texts, limit = 500_000, 12, 32 << 20
	if strconv.IntSize < 64 {
		t.Skip("scores take half the room, so these texts do not reach the limit")
	}
	var calls atomic.Int64
	start := matchingView(n, &calls)
	oneText := testkit.HeapGrowth(func() listkit.View[int] { return afterKeystrokes(start, 1) })
	require.Greater(t, (texts-1)*oneText, limit+oneText)

	var v listkit.View[int]
	held := testkit.HeapGrowth(func() listkit.View[int] {
		v = afterKeystrokes(start, texts)
		return v
	})
	cached := held - oneText // the view's own text is no part of the cache
	assert.Less(t, cached, limit+limit/100)
	assert.Greater(t, cached, limit-2*oneText)
	assert.InDelta(t, limit/oneText, freeDeletions(v, &calls), 1)
}

func TestASearchKeepsNoOldListAlive(t *testing.T) {
	type row struct{ payload *[64]byte }
	edits := map[string]func(listkit.List[row]) listkit.List[row]{
		"one edit":   func(l listkit.List[row]) listkit.List[row] { return l.Set(0, row{}) },
		"a new list": func(l listkit.List[row]) listkit.List[row] { return listkit.ListOf(make([]row, l.Len())...) },
	}
	for name, edit := range edits {
		items := make([]row, 1000)
		items[0].payload = new([64]byte)
		payload := weak.Make(items[0].payload)
		opts := listkit.ViewOptions[row]{PageSize: 5, Searcher: listkit.SearchFuzzy(func(row) string { return "a" })}
		v := afterKeystrokes(listkit.NewView(listkit.ListOf(items...), opts), 3)
		v = v.WithList(edit(v.List()))
		runtime.GC()
		assert.Nil(t, payload.Value(), name)
		runtime.KeepAlive(v)
	}
}

func sortedScrollView(recs []rec, opts listkit.ListOptions[rec], compare func(a, b rec) int) listkit.ScrollView[rec] {
	v := listkit.NewView(listkit.NewList(recs, opts), listkit.ViewOptions[rec]{}).SortFunc(compare)
	return listkit.NewScrollView(v, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 32, ItemSize: 1}})
}

func polled(s listkit.ScrollView[rec], recs []rec) listkit.ScrollView[rec] {
	return s.WithView(s.View().WithList(s.View().List().SetItems(recs)))
}

// drawn returns the sizes of the rows that s draws, by ID.
func drawn(s listkit.ScrollView[rec]) map[string]int {
	sizes := map[string]int{}
	for item, row := range s.Rows() {
		sizes[row.ID] = item.End - item.Start
	}
	return sizes
}

func TestComparisonsOfAPollBySetItems(t *testing.T) {
	const n = 10_000
	recs := shuffledRecs(n)
	limits := map[int]int64{ // by the focus
		0:    2 * n,
		3000: comparisonsOfASort(recs) + n/10,
	}
	for focus, limit := range limits {
		for _, opts := range []listkit.ListOptions[rec]{testkit.RecOptions, {}} {
			t.Run(fmt.Sprintf("focus %d, keyed %t", focus, opts.Key != nil), func(t *testing.T) {
				var comparisons atomic.Int64
				s := sortedScrollView(recs, opts, byScoreCounting(&comparisons))
				s = s.WithView(s.View().WithFocus(focus))
				s = s.WithWindow(s.Window().Measure(focus, 3))
				want := drawn(s)
				for poll := range 6 {
					comparisons.Store(0)
					s = polled(s, recs)
					assert.Equal(t, want, drawn(s))
					assert.Equal(t, focus, s.View().Focus())
					assert.LessOrEqual(t, comparisons.Load(), limit, "poll %d", poll)
				}
			})
		}
	}
}

func TestComparisonsOfAPollBySync(t *testing.T) {
	const n, changes = 10_000, 9
	for _, focus := range []int{0, 3000} {
		recs := shuffledRecs(n)
		var comparisons atomic.Int64
		s := sortedScrollView(recs, testkit.RecOptions, byScoreCounting(&comparisons))
		s = s.WithView(s.View().WithFocus(focus))
		drawn(s)
		for poll := range 6 {
			for i := range changes {
				recs[1000*i+poll].Score += 25
			}
			comparisons.Store(0)
			s = s.WithView(s.View().WithList(s.View().List().Sync(recs, nil)))
			drawn(s)
			assert.Less(t, comparisons.Load(), int64(100*changes), "focus %d, poll %d", focus, poll)
		}
	}
}

func TestTheFirstVisibleRowAfterAPollBySetItems(t *testing.T) {
	const n, top = 2000, 100 // the focus is on row 0, off screen
	rescored := func(scores map[string]int) func([]rec) []rec {
		return func(recs []rec) []rec {
			for i, r := range recs {
				if score, ok := scores[r.ID]; ok {
					recs[i].Score = score
				}
			}
			return recs
		}
	}
	without := func(lo, hi int) func([]rec) []rec {
		return func(recs []rec) []rec {
			return slices.DeleteFunc(recs, func(r rec) bool { return r.Score >= 10*lo && r.Score < 10*hi })
		}
	}
	reversed := func(recs []rec) []rec {
		for i := range recs {
			recs[i].Score = -recs[i].Score
		}
		return recs
	}
	cases := []struct {
		name string
		poll func([]rec) []rec
		want string
	}{
		{name: "nothing changes", poll: rescored(nil), want: "100"},
		{name: "rows above it go", poll: without(10, 60), want: "100"},
		{name: "a row moves above it", poll: rescored(map[string]int{"1500": 55}), want: "100"},
		{name: "it changes in its place", poll: rescored(map[string]int{"100": 1005}), want: "100"},
		{name: "it moves far down", poll: rescored(map[string]int{"100": 15_005}), want: "101"},
		{name: "it moves far up", poll: rescored(map[string]int{"100": 55}), want: "101"},
		{name: "it moves away with the next", poll: rescored(map[string]int{"100": 15_005, "101": 15_006}), want: "102"},
		{name: "it goes", poll: without(100, 101), want: "101"},
		{name: "it goes with the whole screen", poll: without(100, 200), want: "200"},
		{name: "no row keeps its neighbours", poll: reversed, want: "1899"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s := sortedScrollView(shuffledRecs(n), testkit.RecOptions, listkit.By(testkit.RecScore))
			s = polled(s.ScrollBy(top), c.poll(shuffledRecs(n)))
			assert.Equal(t, c.want, s.View().KeyAt(s.Window().Anchor().Index))
		})
	}
}

func TestAMeasuredSizeFollowsItsRowThroughPolls(t *testing.T) {
	recs := shuffledRecs(2000)
	s := sortedScrollView(recs, testkit.RecOptions, listkit.By(testkit.RecScore))
	s = s.WithWindow(s.Window().Measure(5, 4).Measure(6, 7))

	// Row 5 moves far down. Row 6 is deleted, and comes back as a new row.
	recs[slices.Index(testkit.IDs(recs), "5")].Score = 15_005
	s = polled(s, recs)
	s = polled(s, slices.DeleteFunc(slices.Clone(recs), func(r rec) bool { return r.ID == "6" }))
	s = polled(s, recs)
	assert.Equal(t, 1, drawn(s)["6"])
	s = s.WithView(s.View().WithFocus(s.View().IndexOfKey("5")))
	assert.Equal(t, 4, drawn(s)["5"])
}
