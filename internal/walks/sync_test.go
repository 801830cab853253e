package walks

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// A pollEvent is a change at the source between two polls.
type pollEvent int

const (
	pollUpdate pollEvent = iota
	pollAdd
	pollRemove
	pollMove
	pollMoveSeveral
	pollRepeat
	pollUpdateAll
	pollShuffle
	pollReplaceAll
)

var (
	// smallPollEvents change one row each, and make no duplicates.
	smallPollEvents = []pollEvent{pollUpdate, pollAdd, pollRemove, pollMove}

	// pollEvents has each event as often as it should come up.
	pollEvents = slices.Concat(slices.Repeat(smallPollEvents, 4), []pollEvent{
		pollMoveSeveral, pollRepeat, pollRepeat, pollUpdateAll, pollShuffle, pollReplaceAll,
	})
)

// poll returns a copy of items after up to four of the events.
func (d *dice) poll(items []rec, events []pollEvent) []rec {
	items = slices.Clone(items)
	for range d.roll(5) {
		event := pick(d, events)
		if len(items) == 0 {
			event = pollAdd
		}
		i, j := d.roll(len(items)), d.roll(len(items)+1)
		switch event {
		case pollUpdate:
			items[i].Score = d.roll(5)
		case pollAdd:
			if item := d.rec(); !slices.Contains(testkit.IDs(items), item.ID) {
				items = slices.Insert(items, j, item)
			}
		case pollRemove:
			items = slices.Delete(items, i, i+1)
		case pollMove, pollMoveSeveral:
			end := i + 1
			if event == pollMoveSeveral {
				end = min(i+d.roll(40), len(items))
			}
			moved := slices.Clone(items[i:end])
			items = slices.Delete(items, i, end)
			items = slices.Insert(items, min(j, len(items)), moved...)
		case pollRepeat:
			items = slices.Insert(items, j, rec{ID: items[i].ID, Score: d.roll(5)})
		case pollUpdateAll:
			for k := range items {
				items[k].Score = (items[k].Score + 1) % 5
			}
		case pollShuffle:
			rng := rand.New(rand.NewPCG(uint64(j), 0))
			rng.Shuffle(len(items), func(a, b int) { items[a], items[b] = items[b], items[a] })
		case pollReplaceAll:
			items = d.recs()
		}
	}
	return items
}

// sameTier is an equal for Sync that overlooks some changes.
func sameTier(a, b rec) bool { return a.ID == b.ID && a.Score/2 == b.Score/2 }

// commonRows returns the length of a longest common subsequence.
func commonRows[T comparable](a, b []T) int {
	above := make([]int, len(b)+1)
	for _, x := range a {
		row := make([]int, len(b)+1)
		for j, y := range b {
			row[j+1] = max(row[j], above[j+1])
			if x == y {
				row[j+1] = above[j] + 1
			}
		}
		above = row
	}
	return above[len(b)]
}

// checkSplices checks the rules of ChangesSince that hold for any two lists, and
// returns the rows that it removes.
func checkSplices(t *testing.T, old, l listkit.List[rec]) (removed []rec) {
	t.Helper()
	oldItems, newItems := old.Items(), l.Items()
	items := old.Items()
	end := -1
	for c := range l.ChangesSince(old) {
		testkit.Must(t, len(c.Removed)+len(c.Added) > 0, "no splice is empty")
		testkit.Must(t, c.Index > end, "splices ascend, and do not touch")
		testkit.Must(t, slices.Equal(c.Removed, items[c.Index:c.Index+len(c.Removed)]), "Removed is what is there")
		items = slices.Replace(items, c.Index, c.Index+len(c.Removed), c.Added...)
		end = c.Index + len(c.Added)
		removed = append(removed, c.Removed...)
		clear(c.Removed[:cap(c.Removed)])
		clear(c.Added[:cap(c.Added)])
	}
	testkit.Must(t, slices.Equal(items, newItems), "the splices rebuild the list")
	intact := slices.Equal(old.Items(), oldItems) && slices.Equal(l.Items(), newItems)
	testkit.Must(t, intact, "the slices are the caller's")
	return removed
}

// sameSnapshot reports whether one list is a plain copy of the other.
func sameSnapshot[T any](a, b listkit.List[T]) bool { return a == b }

func walkSync(t *testing.T, d *dice, opts listkit.ListOptions[rec]) {
	lists := []listkit.List[rec]{listkit.NewList(testkit.ManyRecs(d.roll(150)), opts)}
	contents := [][]rec{lists[0].Items()}
	for d.more() {
		old := lists[d.snapshot(len(lists))]
		items := d.poll(old.Items(), pollEvents)
		rebuilt := old.SetItems(items)

		given := slices.Clone(items)
		l := old.Sync(given, nil)
		testkit.Must(t, slices.Equal(given, items), "Sync leaves the slice alone")
		clear(given)
		checkAgainstModel(t, l, listModel{opts: opts, items: rebuilt.Items()})
		testkit.Must(t, sameSnapshot(l, old) == slices.Equal(l.Items(), old.Items()), "with no change it is the same list")
		testkit.Must(t, sameSnapshot(l.Sync(items, nil), l), "the same poll again changes nothing")
		checkLooseSync(t, old, items, opts)

		other := pick(d, lists)
		checkSplices(t, other, l)
		checkSplices(t, l, other)
		removed := checkSplices(t, old, rebuilt)
		if opts.Key != nil {
			fewest := old.Len() - commonRows(old.Items(), rebuilt.Items())
			testkit.Must(t, len(removed) == fewest, "between lists built apart, the fewest rows are named")
		}

		if d.oneIn(4) {
			edited, _ := editBoth(d, l, listModel{opts: opts, items: l.Items()})
			checkSplices(t, l, edited)
			l = edited
		}
		lists = append(lists, l)
		contents = append(contents, l.Items())
	}
	for i, l := range lists {
		testkit.CheckList(t, l, contents[i])
	}
}

// checkLooseSync checks Sync under an equal that lets old items stay.
func checkLooseSync(t *testing.T, old listkit.List[rec], items []rec, opts listkit.ListOptions[rec]) {
	t.Helper()
	l := old.Sync(items, func(was, now rec) bool {
		testkit.Must(t, opts.Key == nil || was.ID == now.ID, "equal gets two items of one key")
		testkit.Must(t, slices.Contains(items, now), "the new item comes second")
		return sameTier(was, now)
	})
	want := old.SetItems(items).Items()
	testkit.Must(t, slices.EqualFunc(l.Items(), want, sameTier), "the items are equal to those of SetItems")
	testkit.Must(t, l.SetItems(l.Items()).Len() == l.Len(), "the items obey the options")
	testkit.Must(t, sameSnapshot(l, old) == slices.EqualFunc(old.Items(), want, sameTier), "with no change it is the same list")
	if opts.Key == nil {
		return
	}
	for i, now := range want {
		if was, ok := old.Get(now.ID); ok && sameTier(was, now) {
			want[i] = was
		}
	}
	testkit.CheckList(t, l, want)
}

func TestSyncAgreesWithSetItems(t *testing.T) {
	for mix := range optionMixes {
		t.Run(strconv.Itoa(mix), func(t *testing.T) { walkSync(t, seededDice(uint64(mix), 600), optionMix(mix)) })
	}
}

func FuzzSync(f *testing.F) {
	fuzzWalk(f, func(t *testing.T, d *dice) { walkSync(t, d, optionMix(d.roll(optionMixes))) })
}

// walkMoves counts the rows that Sync moves. ChangesSince names a row that was
// moved past an untouched one, even if it could have stayed.
func walkMoves(t *testing.T, d *dice) {
	l := listkit.NewList(testkit.ManyRecs(d.roll(100)), testkit.RecOptions)
	for d.more() {
		old := l
		l = old.Sync(d.poll(old.Items(), []pollEvent{pollAdd, pollRemove, pollMove}), nil)
		fewest := old.Len() - commonRows(old.Items(), l.Items())
		removed := checkSplices(t, old, l)
		require.Len(t, removed, fewest)
		removed = checkSplices(t, l, old)
		require.Len(t, removed, fewest+l.Len()-old.Len())
	}
}

func TestSyncMovesTheFewestRows(t *testing.T) { walkSeeds(t, 10, 600, walkMoves) }

func FuzzSyncMoves(f *testing.F) { fuzzWalk(f, walkMoves) }

// rowSizes returns the size of each row of a window, by ID.
func rowSizes(w listkit.VirtualWindow, idAt func(int) string) map[string]int {
	sizes := map[string]int{}
	for i, size := range testkit.SizesOf(w) {
		sizes[idAt(i)] = size
	}
	return sizes
}

// A place is what a reader has made of a table, by key.
type place struct {
	focus    string
	selected []string
	sizes    map[string]int // nil without a window
}

// checkPlace checks that a poll has kept all of a place whose rows are still there.
func checkPlace(t *testing.T, l listkit.List[rec], before, after place) {
	t.Helper()
	gone := func(key string) bool { return l.IndexOfKey(key) < 0 }
	if !gone(before.focus) {
		require.Equal(t, before.focus, after.focus)
	}
	require.ElementsMatch(t, slices.DeleteFunc(before.selected, gone), slices.DeleteFunc(after.selected, gone))
	for key, size := range after.sizes {
		want, wasThere := before.sizes[key]
		if !wasThere {
			want = 1
		}
		testkit.Must(t, size == want, "row "+key+" has its own size")
	}
}

func viewPlace(v listkit.View[rec]) place {
	focused, _ := v.Focused()
	return place{focus: focused.ID, selected: v.Selection().Included()}
}

func scrollViewPlace(s listkit.ScrollView[rec]) place {
	p := viewPlace(s.View())
	p.sizes = rowSizes(s.Window(), s.View().KeyAt)
	return p
}

func infinitePlace(f listkit.Infinite[rec]) place {
	l := f.Async().List()
	p := place{selected: f.Async().Selection().Included(), sizes: rowSizes(f.Window(), l.KeyAt)}
	if f.Focus() >= 0 {
		p.focus = l.KeyAt(f.Focus())
	}
	return p
}

// walkPolledTables gives the same polls to a View, a ScrollView and an Infinite.
func walkPolledTables(t *testing.T, d *dice) {
	items := testkit.ManyRecs(1 + d.roll(150))
	window := listkit.VirtualOptions{ItemSize: 1, Viewport: 12}
	opts := listkit.ViewOptions[rec]{PageSize: 10, Focus: listkit.FocusOnItem}
	view := listkit.NewView(listkit.NewList(items, testkit.RecOptions), opts).SortFunc(listkit.By(testkit.RecScore))
	table := listkit.NewScrollView(view, listkit.ScrollViewOptions[rec]{Window: window})
	feed := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{Key: testkit.RecID}, Window: window})
	feed = feed.Resolve(testkit.Pending(t, feed), listkit.Page[rec]{Items: items}, nil)

	for d.more() {
		if n := view.Len(); n > 0 {
			i, size := d.roll(n), 2+d.roll(5)
			view = view.WithFocus(i).Toggle(view.KeyAt(i))
			table = table.WithView(table.View().WithFocus(i).Toggle(view.KeyAt(i)))
			table = table.WithWindow(table.Window().Measure(i, size))
			feed = feed.Click(i, listkit.ModCtrl).Measure(i, size)
		}

		items = d.poll(view.List().Items(), pollEvents)
		update := func(l listkit.List[rec]) listkit.List[rec] { return l.Sync(items, nil) }
		if d.oneIn(3) {
			update = func(l listkit.List[rec]) listkit.List[rec] { return l.SetItems(items) }
		}

		before := viewPlace(view)
		view = view.WithList(update(view.List()))
		l := view.List()
		checkPlace(t, l, before, viewPlace(view))

		before = scrollViewPlace(table)
		table = table.WithView(table.View().WithList(update(table.View().List())))
		checkPlace(t, l, before, scrollViewPlace(table))

		before = infinitePlace(feed)
		feed = feed.WithAsync(feed.Async().WithList(update(feed.Async().List())))
		checkPlace(t, l, before, infinitePlace(feed))

		for i, want := range slices.SortedStableFunc(slices.Values(l.Items()), listkit.By(testkit.RecScore)) {
			testkit.Must(t, view.At(i) == want && table.View().At(i) == want, "the rows are in order")
		}
	}
}

func TestPollsKeepTheReadersPlace(t *testing.T) { walkSeeds(t, 20, 600, walkPolledTables) }

func FuzzPolledTables(f *testing.F) { fuzzWalk(f, walkPolledTables) }

func changesOf[T any](old, l listkit.List[T]) []listkit.Change[T] {
	return slices.Collect(l.ChangesSince(old))
}

func TestSyncOfZeroValues(t *testing.T) {
	var zero listkit.List[string]
	assert.True(t, sameSnapshot(zero.Sync(nil, nil), zero))
	assert.Empty(t, changesOf(zero, zero))

	l := testkit.KeyedList("", "a")
	assert.Equal(t, []string{"", "a"}, zero.Sync(l.Items(), nil).Items())
	assert.Equal(t, []string{"a", ""}, l.Sync([]string{"", "a", ""}, nil).Items())
	assert.Equal(t, 0, l.Sync(nil, nil).Sync([]string{"b"}, nil).IndexOfKey("b"))
	assert.Equal(t, []listkit.Change[string]{{Removed: []string{}, Added: l.Items()}}, changesOf(zero, l))
	assert.Equal(t, []listkit.Change[string]{{Removed: l.Items(), Added: []string{}}}, changesOf(l, zero))
	assert.Equal(t, 3, listkit.ListOf(struct{}{}).Sync(make([]struct{}, 3), nil).Len())

	for _, limit := range []int{math.MinInt, 0, 1, math.MaxInt} {
		limited := listkit.NewList(nil, listkit.ListOptions[string]{Key: testkit.Self, SizeLimit: limit})
		assert.Equal(t, limited.SetItems(l.Items()).Items(), limited.Sync(l.Items(), nil).Items())
	}
}

func TestChangesBetweenListsWithAndWithoutAKey(t *testing.T) {
	keyed := listkit.NewList(testkit.Recs("a b c d"), testkit.RecOptions)
	keyless := listkit.NewList(testkit.Recs("x b c b c y"), listkit.ListOptions[rec]{
		Equal: func(rec, rec) bool { panic("ChangesSince searches no list row by row") },
	})
	checkSplices(t, keyed, keyless)
	checkSplices(t, keyless, keyed)
}

func TestWhatSyncTakesForUnchanged(t *testing.T) {
	type row struct{ Value any }
	opts := listkit.ListOptions[row]{
		Key:   func(row) string { return "only" },
		Equal: func(row, row) bool { panic("Sync does not use ListOptions.Equal") },
	}
	shared := new(1)
	for name, c := range map[string]struct {
		was, now  any
		unchanged bool
	}{
		"nil":             {unchanged: true},
		"an equal slice":  {was: []int{1}, now: []int{1}, unchanged: true},
		"an equal map":    {was: map[int]int{1: 2}, now: map[int]int{1: 2}, unchanged: true},
		"the one pointer": {was: shared, now: shared, unchanged: true},
		"another slice":   {was: []int{1}, now: []int{2}},
		"another type":    {was: 1, now: []int{1}},
		"a new pointer":   {was: shared, now: new(1)},
		"NaN":             {was: math.NaN(), now: math.NaN()},
		"a func":          {was: strings.ToLower, now: strings.ToLower},
	} {
		l := listkit.NewList([]row{{Value: c.was}}, opts)
		assert.Equal(t, c.unchanged, sameSnapshot(l.Sync([]row{{Value: c.now}}, nil), l), name)
	}
}

func TestUnchangedItemsStayWhenTheListIsBuiltAnew(t *testing.T) {
	decode := func() (rows [][]string) {
		for i := range 200 {
			rows = append(rows, []string{strconv.Itoa(i)})
		}
		return rows
	}
	old := listkit.NewList(decode(), listkit.ListOptions[[]string]{Key: func(row []string) string { return row[0] }})
	reversed := decode()
	slices.Reverse(reversed)
	for i, row := range old.Sync(reversed, nil).All() {
		require.Same(t, &old.At(199 - i)[0], &row[0])
	}
}

func TestSyncOfEqualItemsWithTwoKeys(t *testing.T) {
	key := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	l := listkit.NewList([]float64{0}, listkit.ListOptions[float64]{Key: key})
	l = l.Sync([]float64{math.Copysign(0, -1), 0}, nil)
	assert.Equal(t, []string{"-0", "0"}, []string{l.KeyAt(0), l.KeyAt(1)})
}

func TestChangesSinceSkipsRowsThatOnlyGotNewLabels(t *testing.T) {
	l := listkit.NewList(testkit.ManyRecs(100), testkit.RecOptions)
	d := seededDice(1, 500)
	for at := 50; d.more(); at += d.roll(2) {
		old := l
		item := rec{ID: strconv.Itoa(l.Len())}
		l = l.Insert(at, item)
		require.Equal(t, []listkit.Change[rec]{{Index: at, Removed: []rec{}, Added: []rec{item}}}, changesOf(old, l))
	}
}

func TestChangesSinceStopsAndStartsAgain(t *testing.T) {
	old := testkit.KeyedList("a", "b", "c", "d", "e")
	edited := old.RemoveKeys("b", "d")
	for _, l := range []listkit.List[string]{edited, old.SetItems(edited.Items())} {
		changes := l.ChangesSince(old)
		for c := range changes {
			assert.Equal(t, []string{"b"}, c.Removed)
			break
		}
		assert.Len(t, slices.Collect(changes), 2)
	}
}

// Rows that hold a func never compare as unchanged, so the splices name every row
// that was looked at. That makes them a count of the work.
func TestAPollCostsOnlyItsChanges(t *testing.T) {
	type row struct {
		rec
		action func()
	}
	const changes = 4
	for _, n := range []int{1000, 100_000} {
		var keyCalls, comparisons int
		key := func(r row) string {
			keyCalls++
			return r.ID
		}
		byScore := func(a, b row) int {
			comparisons++
			return a.Score - b.Score
		}
		var rows []row
		for _, r := range testkit.ManyRecs(n) {
			rows = append(rows, row{rec: r, action: func() {}})
		}
		old := listkit.NewList(rows, listkit.ListOptions[row]{Key: key})
		view := listkit.NewView(old, listkit.ViewOptions[row]{PageSize: 10}).SortFunc(byScore).GoToPage(90)
		view.Rows()

		rows[n/5].Score++
		rows = append(rows[1:], rows[0])
		rows = slices.Delete(rows, n/2, n/2+1)
		rows = slices.Insert(rows, n/3, row{rec: rec{ID: "new"}})
		l := old.Sync(rows, func(a, b row) bool { return a.rec == b.rec })

		// An edit copies at most three leaves of 30 rows.
		const perChange = 90
		for _, pair := range [][2]listkit.List[row]{{old, l}, {l, old}} {
			keyCalls = 0
			named := 0
			for c := range pair[1].ChangesSince(pair[0]) {
				named += max(len(c.Removed), len(c.Added))
			}
			assert.LessOrEqual(t, named, changes*perChange, n)
			assert.LessOrEqual(t, keyCalls, changes*perChange, n)
		}
		if n > 1000 {
			comparisons = 0
			view.WithList(l).Rows()
			assert.Less(t, comparisons, n/5, "the view patches its rows")
		}
	}
}
