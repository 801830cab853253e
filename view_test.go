package listkit_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/testkit"
)

func recView(items string, pageSize int) listkit.View[rec] {
	return listkit.NewView(listkit.NewList(testkit.Recs(items), testkit.RecOptions), listkit.ViewOptions[rec]{PageSize: pageSize, Columns: testkit.RecColumns, Match: listkit.MatchText(testkit.RecID)})
}

func TestListDataPeer(t *testing.T) {
	type peerCase struct {
		Initial []string
		Steps   []struct {
			Op, Key, NewKey string
			Args            []string
			Index, Value    int
			SelectAll       bool
			Keys, Selected  *[]string
			Values          *[]int
		}
	}
	replayPeer(t, "listdata", 324, func(at string, c peerCase) {
		v := listkit.NewView(listkit.NewList(recsOf(c.Initial), testkit.RecOptions), listkit.ViewOptions[rec]{})
		for _, s := range c.Steps {
			l, items, selection := v.List(), recsOf(s.Args), listkit.NewSelection(s.Args...)
			if s.SelectAll {
				selection = selection.SelectAll()
			}
			results := map[string]listkit.View[rec]{
				"append":              v.WithList(l.Append(items...)),
				"prepend":             v.WithList(l.Prepend(items...)),
				"insert":              v.WithList(l.Insert(s.Index, items...)),
				"insertBefore":        v.WithList(l.InsertBefore(s.Key, items...)),
				"insertAfter":         v.WithList(l.InsertAfter(s.Key, items...)),
				"moveBefore":          v.WithList(l.MoveBefore(s.Key, s.Args...)),
				"moveAfter":           v.WithList(l.MoveAfter(s.Key, s.Args...)),
				"remove":              v.WithList(l.RemoveKeys(s.Args...)),
				"move":                v.WithList(l.Move(l.IndexOfKey(s.Key), s.Index)),
				"update":              v.WithList(l.Update(s.Key, func(rec) rec { return rec{ID: s.NewKey, Score: s.Value} })),
				"setSelectedKeys":     v.WithSelection(selection),
				"removeSelectedItems": v.RemoveSelected(),
			}
			var known bool
			v, known = results[s.Op]
			require.True(t, known, s.Op)
			values := []int{}
			for _, r := range v.All() {
				values = append(values, r.Score)
			}
			equalIfSet(t, s.Keys, testkit.IDs(v.Rows()), at)
			equalIfSet(t, s.Values, values, at)
			if s.Selected != nil {
				require.ElementsMatch(t, *s.Selected, testkit.IDs(v.Selected()), at)
			}
		}
	})
}

func TestTablePeer(t *testing.T) {
	type member struct {
		ID, Group string
		Score     int
	}
	type peerCase struct {
		Rows     []member
		PageSize int
		Steps    []struct {
			Op, Group            string
			Sort                 []listkit.Sort
			Size, Index          int
			IDs                  *[]string
			PageIndex, PageCount *int
		}
	}
	id := func(m member) string { return m.ID }
	replayPeer(t, "table", 175, func(at string, c peerCase) {
		v := listkit.NewView(listkit.NewList(c.Rows, listkit.ListOptions[member]{Key: id}), listkit.ViewOptions[member]{
			PageSize: c.PageSize,
			Columns: listkit.Columns[member]{
				"id": listkit.By(id), "group": listkit.By(func(m member) string { return m.Group }), "score": listkit.By(func(m member) int { return m.Score }),
			},
			Match: func(text string) func(member) bool { return func(m member) bool { return m.Group == text } },
		})
		for _, s := range c.Steps {
			v = map[string]listkit.View[member]{
				"setFilter":    v.Search(s.Group),
				"setSort":      v.SortBy(s.Sort...),
				"setPageSize":  v.WithPagination(v.Pagination().WithPageSize(s.Size)),
				"setPageIndex": v.GoToPage(s.Index + 1),
				"next":         v.NextPage(),
				"prev":         v.PrevPage(),
			}[s.Op]
			got := []string{}
			for _, m := range v.Rows() {
				got = append(got, m.ID)
			}
			equalIfSet(t, s.IDs, got, at)
			equalIfSet(t, s.PageIndex, v.Pagination().Page()-1, at)
			equalIfSet(t, s.PageCount, v.Pagination().TotalPages(), at)
		}
	})
}

func TestToggleSort(t *testing.T) {
	v := recView("c:2 a:1 b:1", 0)
	for _, want := range []string{"a b c", "c a b", "c a b", "a b c"} {
		v = v.ToggleSort("score").ToggleSort("unknown")
		assert.Equal(t, want, idText(v.Rows()))
	}
	assert.Equal(t, []listkit.Sort{{"score", false}}, v.Query().Sort)
	assert.Empty(t, v.ToggleSort("score").ToggleSort("score").Query().Sort)
	assert.Equal(t, []listkit.Sort{{"id", false}}, v.ToggleSort("id").Query().Sort)
	assert.Equal(t, "c a b", idText(recView("a:1 b:1 c:2", 0).SortBy(listkit.Sort{"score", true}).Rows()), "ties do not flip")
}

func TestViewQuery(t *testing.T) {
	v := recView("a1 a2 a3 a4 a5 b", 2).WithQuery(listkit.Query{Page: 9, Search: "a", Sort: []listkit.Sort{{"nope", false}, {"id", true}, {"id", false}}})
	assert.Equal(t, listkit.Query{Page: 3, PageSize: 2, Search: "a", Sort: []listkit.Sort{{"id", true}}}, v.Query())
	assert.Equal(t, "a1", idText(v.Rows()))
	assert.Equal(t, "a1 a2 a3", idText(v.WithQuery(listkit.Query{PageSize: 3}).Rows()))

	custom := v.SortFunc(func(a, b rec) int { return cmp.Compare(b.ID, a.ID) }).WithFocus(3).Toggle("a1").Filter(nil)
	again := custom.WithQuery(custom.Query())
	assert.Empty(t, again.Query().Sort)
	assert.Equal(t, "a3 a2", idText(again.Rows()))
	assert.Equal(t, 3, again.Focus())
	assert.Equal(t, "a1", idText(again.Selected()))
	assert.Equal(t, "a1 a2", idText(custom.SortBy().Rows()))
}

func TestFocusWithoutKey(t *testing.T) {
	v := listkit.NewView(listkit.ListOf("x", "a", "x", "b"), listkit.ViewOptions[string]{}).WithFocus(2)
	l := v.List()
	for name, c := range map[string]struct {
		list listkit.List[string]
		want int
	}{
		"insert above":     {l.Prepend("x", "x"), 4},
		"its twin goes":    {l.RemoveAt(0), 1},
		"it goes":          {l.RemoveAt(2).RemoveAt(0), 1},
		"it moves":         {l.Move(2, 3), 3},
		"edited and moved": {l.Set(2, "y").Prepend("z"), 3},
		"another list":     {listkit.ListOf("a", "b", "c", "d", "x"), 4},
		"a long list":      {listkit.ListOf(append(make([]string, 500), "x")...), 500},
		"a list without":   {listkit.ListOf("a", "b", "c", "d"), 2},
	} {
		assert.Equal(t, c.want, v.WithList(c.list).Focus(), name)
	}
}

func TestOneEditDoesNotSortAgain(t *testing.T) {
	const n = 100_000
	items := testkit.ManyRecs(n)
	for _, opts := range []listkit.ListOptions[rec]{testkit.RecOptions, {}} {
		compared, filtered := 0, 0
		v := listkit.NewView(listkit.NewList(items, opts), listkit.ViewOptions[rec]{PageSize: 50}).
			Filter(func(r rec) bool { filtered++; return r.Score%10 != 9 }).
			SortFunc(func(a, b rec) int { compared++; return cmp.Compare(a.Score, b.Score) })
		v.Rows()
		if opts.Key != nil {
			assert.Zero(t, v.IndexOfKey(v.KeyAt(0)))
		}
		assert.Less(t, compared, n*3/2, "the first page takes one pass")

		for _, page := range []int{1, 1000} {
			v = v.GoToPage(page)
			v.Rows()
			l := v.List()
			for _, edited := range []listkit.List[rec]{
				l.Set(n/2, rec{ID: "new", Score: -1}), l.Insert(n/3, rec{ID: "new", Score: n / 2}), l.RemoveAt(7), l.Append(rec{ID: "new", Score: n}), l.Move(5, n-5),
			} {
				compared, filtered = 0, 0
				assert.Len(t, v.WithList(edited).Rows(), 50)
				assert.Less(t, compared, 60)
				assert.Less(t, filtered, 5)
			}
		}
	}
}

func TestSortedPrefixStaysShort(t *testing.T) {
	v := listkit.NewView(listkit.ListOf(testkit.Count(500)...), listkit.ViewOptions[int]{PageSize: 2}).SortFunc(cmp.Compare)
	for i := range 3 * rows.MaxFirst {
		v = v.WithList(v.List().Append(-i))
	}
	assert.Equal(t, []int{498, 499}, v.GoToPage(v.Len()).Rows())
}

func TestPanickingCallbacksBreakNothing(t *testing.T) {
	broken := true
	trip := func() {
		if broken {
			panic("callback")
		}
	}
	base := recView("c b a", 2)
	sorted := base.SortFunc(func(a, b rec) int { trip(); return cmp.Compare(a.ID, b.ID) })
	filtered := base.Filter(func(r rec) bool { trip(); return r.ID != "b" })
	for range 2 {
		assert.Panics(t, func() { sorted.Rows() })
		assert.Panics(t, func() { filtered.Rows() })
	}
	broken = false
	assert.Equal(t, "a b", idText(sorted.Rows()))
	broken = true
	assert.Panics(t, func() { sorted.WithList(base.List().RemoveAt(0).Append(rec{ID: "0"})) })
	broken = false
	assert.Equal(t, "c", idText(sorted.NextPage().Rows()))
	assert.Equal(t, "c a", idText(filtered.Rows()))
}

func TestInconsistentComparisonLosesNoRow(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, pageSize := range []int{0, 5} {
		v := listkit.NewView(listkit.NewList(testkit.ManyRecs(300), testkit.RecOptions), listkit.ViewOptions[rec]{PageSize: pageSize}).
			SortFunc(func(_, _ rec) int { return rng.IntN(3) - 1 })
		for i := range 200 {
			v = v.WithList(v.List().RemoveAt(rng.IntN(300)).Append(rec{ID: "n" + strconv.Itoa(i)}))
			for _, r := range v.Rows() {
				testkit.Must(t, v.List().Contains(r), "a row is in the list")
			}
		}
		var all []rec
		for i, r := range v.All() {
			all = append(all, r)
			require.Equal(t, i, v.IndexOfKey(r.ID))
		}
		assert.ElementsMatch(t, v.List().Items(), all)
	}
}

func TestViewIsSharedWhileLazy(t *testing.T) {
	items := testkit.ManyRecs(3000)
	even := func(r rec) bool { return r.Score%2 == 0 }
	want := slices.DeleteFunc(slices.Clone(items), func(r rec) bool { return !even(r) })
	slices.SortStableFunc(want, listkit.By(testkit.RecScore))
	for range 5 {
		v := listkit.NewView(listkit.NewList(items, testkit.RecOptions), listkit.ViewOptions[rec]{PageSize: 10}).Filter(even).SortFunc(listkit.By(testkit.RecScore))
		var wg sync.WaitGroup
		for g := range 8 {
			wg.Go(func() {
				mine := rec{ID: "mine", Score: -2 * (g + 1)}
				assert.Equal(t, mine, v.WithList(v.List().Append(mine)).ToggleAll().Selected()[0])
			})
			wg.Go(func() { assert.Equal(t, want[g*100:g*100+10], v.GoToPage(g*10+1).Rows()) })
		}
		wg.Wait()
	}
}

func TestUnpagedViewsStayLazy(t *testing.T) {
	const n = 100_000
	compared := 0
	v := listkit.NewView(listkit.NewList(testkit.ManyRecs(n), testkit.RecOptions), listkit.ViewOptions[rec]{}).SortFunc(func(a, b rec) int { compared++; return a.Score - b.Score })
	assert.Equal(t, 1, v.Toggle("500").Selection().Count(v))
	assert.Equal(t, n-1, listkit.Selection{}.SelectAll().Deselect("7", "x").Count(v))
	assert.Zero(t, compared)
	for i := range 100 {
		v.At(i)
	}
	assert.Less(t, compared, 3*n)
	compared = 0
	v.WithList(v.List().Append(rec{ID: "new", Score: n / 2})).At(29)
	assert.Less(t, compared, 100)
}

func TestMissingComeLast(t *testing.T) {
	v := listkit.NewView(listkit.NewList(testkit.Recs("b a:1 d c:2"), testkit.RecOptions), listkit.ViewOptions[rec]{
		Columns: listkit.Columns[rec]{"id": listkit.By(testkit.RecID), "score": listkit.By(func(r rec) int { return 100 - 100/r.Score })},
		Missing: map[string]func(rec) bool{"score": func(r rec) bool { return r.Score == 0 }},
	})
	assert.Equal(t, "a c b d", idText(v.SortBy(listkit.Sort{"score", false}).Rows()))
	assert.Equal(t, "c a d b", idText(v.SortBy(listkit.Sort{"score", true}, listkit.Sort{"id", true}).Rows()))
}

func TestFocusNext(t *testing.T) {
	v := listkit.NewView(listkit.NewList(testkit.Recs("a:1 b c:1 d:1 e"), testkit.RecOptions), listkit.ViewOptions[rec]{PageSize: 2, SkipDisabled: true})
	v = v.WithSelection(listkit.Selection{}.WithDisabled("c"))
	for _, want := range []int{3, 0, 3} {
		v = v.FocusNext(func(r rec) bool { return r.Score == 1 })
		assert.Equal(t, []int{want, 1 + want/2}, []int{v.Focus(), v.Pagination().Page()})
	}
	assert.Equal(t, 3, v.FocusNext(func(rec) bool { return false }).Focus())
}

// callCounter counts the calls of a view's functions.
type callCounter struct{ atomic.Int64 }

func (c *callCounter) id(r rec) string {
	c.Add(1)
	return r.ID
}

func (c *callCounter) even(r rec) bool {
	c.Add(1)
	return r.Score%2 == 0
}

func (c *callCounter) byScore(a, b rec) int {
	c.Add(1)
	return cmp.Compare(a.Score, b.Score)
}

// reading returns how many calls it takes to read a view's page.
func (c *callCounter) reading(v listkit.View[rec]) int {
	c.Store(0)
	v.Rows()
	return int(c.Load())
}

func searchedRecs(searcher listkit.Searcher[rec]) listkit.View[rec] {
	list := listkit.NewList(testkit.ManyRecs(5000), testkit.RecOptions)
	return listkit.NewView(list, listkit.ViewOptions[rec]{PageSize: 20, Searcher: searcher})
}

// afterTexts searches for each text in turn, and reads its page.
func afterTexts(v listkit.View[rec], texts ...string) listkit.View[rec] {
	for _, text := range texts {
		v = v.Search(text)
		v.Rows()
	}
	return v
}

func TestDeletingLettersCallsNothing(t *testing.T) {
	var calls callCounter
	for _, searcher := range []listkit.Searcher[rec]{listkit.SearchWords(calls.id), listkit.SearchFuzzy(calls.id)} {
		plain := searchedRecs(searcher)
		for _, start := range []listkit.View[rec]{plain, plain.Filter(calls.even), plain.SortFunc(calls.byScore)} {
			v := afterTexts(start, "", "1", "12", "12 ", "12 3", "12 3\u0306")
			for _, text := range []string{"12 3", "12 ", "12", "1", ""} {
				want := start.Search(text).Rows()
				calls.Store(0)
				assert.Equal(t, want, v.Search(text).Rows())
				v = v.WithQuery(listkit.Query{Search: text})
				assert.Equal(t, want, v.Rows())
				assert.Zero(t, calls.Load(), "%q", text)
			}
		}
	}
}

func TestDeletingLettersInAScrollViewCallsNothing(t *testing.T) {
	var calls callCounter
	opts := listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 20, ItemSize: 1}}
	s := listkit.NewScrollView(searchedRecs(listkit.SearchFuzzy(calls.id)), opts)
	search := func(text string) (shown []rec) {
		s = s.WithView(s.View().Search(text))
		for _, row := range s.Rows() {
			shown = append(shown, row)
		}
		return shown
	}
	want := search("1")
	search("12")
	calls.Store(0)
	assert.Equal(t, want, search("1"))
	assert.Zero(t, calls.Load())
}

func TestWhichRowsATextTestsAfterOthers(t *testing.T) {
	var calls callCounter
	start := searchedRecs(listkit.SearchFuzzy(calls.id))
	matches := func(text string) int { return start.Search(text).Len() }
	typed := afterTexts(start, "1", "12", "123")
	edited := typed.WithList(typed.List().Prepend(rec{ID: "12.3"}))
	odd := func(r rec) bool { return r.Score%2 == 1 }
	cases := []struct {
		name   string
		before listkit.View[rec]
		change func(listkit.View[rec]) listkit.View[rec] // also made to a fresh view
		text   string
		tested int
	}{
		{name: "the last letter is replaced", before: typed, text: "124", tested: matches("12")},
		{name: "a letter is deleted, and another typed", before: typed.Search("12"), text: "124", tested: matches("12")},
		{name: "a letter in the middle is deleted", before: typed, text: "13", tested: matches("1")},
		{name: "the first letter is deleted", before: typed, text: "23", tested: start.Len()},
		{name: "the text was never read", before: afterTexts(start, "1").Search("12").Search("123"), text: "12", tested: matches("1")},
		{name: "the list is the same", before: typed.WithList(typed.List()), text: "12", tested: 0},
		{name: "the list is edited", before: edited, text: "12", tested: edited.List().Len()},
		{name: "a letter is typed after an edit", before: afterTexts(edited, "1234"), text: "123", tested: 0},
		{name: "a letter is replaced after an edit", before: afterTexts(edited, "1234"), text: "1235", tested: edited.Len()},
		{
			name: "the filter changes", before: typed, text: "12", tested: start.Filter(odd).Len(),
			change: func(v listkit.View[rec]) listkit.View[rec] { return v.Filter(odd) },
		},
		{
			name: "the sort changes", before: typed, text: "12", tested: 0,
			change: func(v listkit.View[rec]) listkit.View[rec] { return v.SortFunc(listkit.By(testkit.RecScore)) },
		},
	}
	for _, c := range cases {
		v := c.before
		fresh := start.WithList(v.List())
		if c.change != nil {
			v = c.change(v)
			fresh = c.change(fresh)
		}
		v = v.Search(c.text)
		assert.Equal(t, c.tested, calls.reading(v), c.name)
		assert.Equal(t, fresh.Search(c.text).Rows(), v.Rows(), c.name)
	}
}

func TestOwnSearchersSeeEveryRowAfterADeletion(t *testing.T) {
	var calls callCounter
	match := listkit.MatchText(calls.id)
	score := func(text string) func(rec) (int, bool) {
		matches := match(text)
		return func(r rec) (int, bool) { return 0, matches(r) }
	}
	list := listkit.ListOf(testkit.ManyRecs(500)...)
	for _, opts := range []listkit.ViewOptions[rec]{{Match: match}, {Searcher: listkit.SearchFunc(score)}} {
		v := afterTexts(listkit.NewView(list, opts), "1", "12")
		assert.Equal(t, list.Len(), calls.reading(v.Search("1")))
	}
}

func TestDeletingLettersWhileTheViewIsShared(t *testing.T) {
	start := searchedRecs(listkit.SearchFuzzy(testkit.RecID))
	shared := afterTexts(start, "1", "12").Search("123")
	var wg sync.WaitGroup
	for _, text := range []string{"1234", "123", "12", "12", "124", "13", "1", "1"} {
		wg.Go(func() {
			want := start.Search(text).GoToPage(60).Rows()
			assert.Equal(t, want, shared.Search(text).GoToPage(60).Rows())
		})
	}
	wg.Wait()
}
