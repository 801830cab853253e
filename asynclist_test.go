package listkit_test

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// reply answers the pending request with the rows of text and a cursor.
func reply[S listkit.Async[S, rec]](t *testing.T, state S, text, next string) S {
	t.Helper()
	return state.Resolve(testkit.Pending(t, state), listkit.Page[rec]{Items: testkit.Recs(text), Next: next}, nil)
}

func fail[S listkit.Async[S, rec]](t *testing.T, state S) S {
	t.Helper()
	return state.Resolve(testkit.Pending(t, state), listkit.Page[rec]{Items: testkit.Recs("ignored")}, testkit.ErrServer)
}

func isPending[S listkit.Async[S, rec]](state S) bool {
	_, ok := state.Pending()
	return ok
}

func keyedAsync() listkit.AsyncList[rec] {
	return listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID})
}

func TestAsyncPeer(t *testing.T) {
	type peerCase struct {
		Steps []struct {
			Op, Sort, Text, Cursor string
			Request                int
			Reply                  []string
			Items                  *[]string
			State                  *string
			Requests               *[][4]any
		}
	}
	states := map[string]listkit.LoadStatus{
		"idle": listkit.Idle, "loading": listkit.Loading, "sorting": listkit.Loading, "filtering": listkit.Loading, "loadingMore": listkit.LoadingMore, "error": listkit.Failed,
	}
	replayPeer(t, "async", 137, func(at string, c peerCase) {
		var a listkit.AsyncList[rec]
		var offered []listkit.Request[rec]
		var log [][4]any
		for _, s := range c.Steps {
			before, wasPending := a.Pending()
			switch s.Op {
			case "mount":
				a = keyedAsync()
			case "loadMore":
				a = a.LoadMore()
			case "reload":
				a = a.Reload()
			case "sort":
				a = a.SortBy(listkit.Sort{s.Sort[1:], s.Sort[0] == '-'})
			case "setFilterText":
				a = a.Search(s.Text)
			case "resolve":
				a = a.Resolve(offered[s.Request], listkit.Page[rec]{Items: recsOf(s.Reply), Next: s.Cursor}, nil)
			case "reject":
				a = a.Resolve(offered[s.Request], listkit.Page[rec]{}, testkit.ErrServer)
			}
			if req, ok := a.Pending(); ok && req.ID != before.ID {
				if wasPending {
					log[len(log)-1][3] = true
				}
				sort := listkit.Query{Sort: req.Sort}.Values(listkit.QueryOptions{}).Get("sort")
				if sort != "" && sort[0] != '-' {
					sort = "+" + sort
				}
				offered, log = append(offered, req), append(log, [4]any{req.Cursor, sort, req.Search, false})
			}
			equalIfSet(t, s.Items, testkit.IDs(a.List().Items()), at)
			equalIfSet(t, s.Requests, log, at)
			if s.State != nil {
				require.Equal(t, states[*s.State], a.Status(), at)
			}
		}
	})
}

func TestStaleReplyIsIgnored(t *testing.T) {
	a := reply(t, keyedAsync(), "a", "2").LoadMore()
	second := testkit.Pending(t, a)
	a = a.Reload()
	assert.Equal(t, listkit.Loading, a.Status())
	assert.Equal(t, "a", idText(a.List().Items()))
	a = reply(t, a, "x", "").Resolve(second, listkit.Page[rec]{Items: testkit.Recs("b")}, nil)
	assert.Equal(t, "x", idText(a.List().Items()))
	assert.NotEqual(t, testkit.Pending(t, a.Reload()).ID, testkit.Pending(t, a.Reload()).ID, "forks ask apart")
}

func TestLoadMoreAsksOnce(t *testing.T) {
	a := reply(t, listkit.NewAsyncList(listkit.AsyncOptions[rec]{}), "a", "0").LoadMore()
	req := testkit.Pending(t, a)
	assert.Equal(t, "0", req.Cursor)
	assert.Equal(t, listkit.Query{Cursor: "0"}, a.Query())
	assert.Equal(t, req, testkit.Pending(t, a.LoadMore()))
	page := listkit.Page[rec]{Items: testkit.Recs("b"), Meta: 2}
	a = a.LoadMore().Resolve(req, page, nil).Resolve(req, page, nil)
	assert.Equal(t, "a b", idText(a.List().Items()))
	assert.Equal(t, 2, a.Meta())
}

func TestOverlappingPages(t *testing.T) {
	a := reply(t, reply(t, keyedAsync(), "5 4 5:1", "c").LoadMore(), "4:1 3 3:1", "d")
	assert.Equal(t, testkit.Recs("5:1 4:1 3:1"), a.List().Items())
	assert.Equal(t, 6, testkit.Pending(t, a.LoadMore()).Offset)
	assert.Equal(t, testkit.Recs("5:2 4:1 3:2"), reply(t, a.LoadMore(), "3:2 5:2", "").List().Items())
}

func TestEditsBeatThePageInFlight(t *testing.T) {
	a := reply(t, keyedAsync(), "a b c", "2").LoadMore()
	a = a.WithList(a.List().RemoveKeys("a").Set(0, rec{ID: "b", Score: 7}).Append(rec{ID: "mine", Score: 7}))
	assert.Equal(t, testkit.Recs("b:7 c:1 mine:7 d:1"), reply(t, a, "a:1 b:1 c:1 mine:1 d:1", "").List().Items())
}

func TestSuccessClearsFailure(t *testing.T) {
	a := fail(t, keyedAsync())
	assert.Equal(t, testkit.ErrServer, a.Err())
	assert.NoError(t, reply(t, a.LoadMore(), "a", "").Err())
}

func TestNoProgress(t *testing.T) {
	a := reply(t, reply(t, keyedAsync(), "", "1").LoadMore(), "", "2")
	a = reply(t, a.LoadMore(), "a", "2")
	require.NoError(t, a.Err())
	a = reply(t, a.LoadMore(), "a:1", "2")
	assert.Equal(t, listkit.ErrNoProgress, a.Err())
	assert.Equal(t, testkit.Recs("a"), a.List().Items())
}

func TestOffsetPaging(t *testing.T) {
	a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Direction: listkit.LoadAtTop, IsNoMore: func(loaded listkit.List[rec], _ listkit.Page[rec]) bool { return loaded.Len() >= 3 }})
	a = reply(t, a, "d e", "")
	a = a.WithList(a.List().RemoveAt(0)).LoadMore()
	assert.Equal(t, 2, testkit.Pending(t, a).Offset)
	a = reply(t, a, "b c", "")
	assert.Equal(t, "b c e", idText(a.List().Items()))
	assert.True(t, a.NoMore())
}

func TestManual(t *testing.T) {
	for _, a := range []listkit.AsyncList[rec]{{}, listkit.NewAsyncList(listkit.AsyncOptions[rec]{Manual: true})} {
		a = a.Search("x").SortBy(listkit.Sort{"id", true}).WithDeps([]int{1})
		assert.False(t, isPending(a))
		req := testkit.Pending(t, a.LoadMore())
		assert.Equal(t, listkit.Query{Search: "x", Sort: []listkit.Sort{{"id", true}}}, req.Query())
		assert.Equal(t, []any{[]int{1}}, req.Deps)

		a = reply(t, a.Reload(), "a", "")
		req.Deps[0], req.Sort[0] = nil, listkit.Sort{}
		assert.False(t, isPending(a.WithDeps([]int{1}).SortBy(listkit.Sort{"id", true})))
		assert.True(t, isPending(a.WithDeps([]int{2})))
	}
}

func TestAsyncSelection(t *testing.T) {
	a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID, Selection: listkit.NewSelection("a", "later")})
	a = a.Resolve(testkit.Pending(t, a), listkit.Page[rec]{Items: testkit.Recs("a b c"), Selected: []string{"b"}}, nil)
	assert.Equal(t, []string{"a", "b", "later"}, reply(t, a.Search("x"), "x", "").Selection().Included())

	edited := a.WithList(listkit.ListOf(testkit.Recs("b c")...))
	assert.Equal(t, []string{"b", "later"}, edited.Selection().Included())
	assert.Equal(t, 1, edited.List().IndexOfKey("c"))

	all := a.WithSelection(a.Selection().SelectAll())
	assert.True(t, all.Reload().SortBy(listkit.Sort{"id", true}).Selection().IsAll())
	assert.False(t, all.Search("x").Selection().IsAll())
	assert.False(t, all.WithDeps(1).Selection().IsAll())
	assert.False(t, all.WithList(edited.List()).Selection().Has("a"))
}

func TestClientSort(t *testing.T) {
	for direction, want := range map[listkit.Direction]string{listkit.LoadAtBottom: "c b d e a", listkit.LoadAtTop: "c d e b a"} {
		a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID, Columns: testkit.RecColumns, Sort: []listkit.Sort{{"id", true}}, Direction: direction})
		a = reply(t, a, "a:3 c:5 b:2", "2")
		assert.Equal(t, "c b a", idText(a.List().Items()))
		a = a.SortBy(listkit.Sort{"score", false})
		assert.False(t, isPending(a))
		assert.Equal(t, "b a c", idText(a.List().Items()))
		assert.Equal(t, []listkit.Sort{{"id", true}}, testkit.Pending(t, a.LoadMore()).Sort)
		assert.Equal(t, []listkit.Sort{{"score", false}}, testkit.Pending(t, a.Reload()).Sort)
		testkit.CheckList(t, reply(t, a.LoadMore(), "b:2 a:9", "").List(), testkit.Recs("b:2 c:5 a:9"))
		assert.Equal(t, want, idText(reply(t, a.LoadMore(), "d:2 c:1 e:2", "").List().Items()))
	}
}

func TestResolvingDoesNotPassOverTheLoadedRows(t *testing.T) {
	calls, items := 0, testkit.ManyRecs(50_020)
	a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{
		Key:     func(r rec) string { calls++; return r.ID },
		Columns: listkit.Columns[rec]{"score": func(a, b rec) int { calls++; return cmp.Compare(a.Score, b.Score) }},
		Sort:    []listkit.Sort{{Column: "score"}},
	})
	a = a.Resolve(testkit.Pending(t, a), listkit.Page[rec]{Items: items[:50_000], Next: "2"}, nil).LoadMore()
	calls = 0
	a = a.Resolve(testkit.Pending(t, a), listkit.Page[rec]{Items: items[49_990:]}, nil)
	assert.Less(t, calls, 30*30)
	assert.Equal(t, slices.SortedStableFunc(slices.Values(items), listkit.By(testkit.RecScore)), a.List().Items())
}

func TestPageJSON(t *testing.T) {
	assert.JSONEq(t, `{"items":[]}`, toJSON(t, listkit.Page[int]{}))
	assert.JSONEq(t, `{"items":[1],"next":"n","prev":"p","selected":["s"],"meta":7}`, toJSON(t, listkit.Page[byte]{[]byte{1}, "n", "p", []string{"s"}, 7}))
}

func rowsOf(a listkit.AsyncList[rec]) string { return idText(a.List().Items()) }

func TestLoadPrev(t *testing.T) {
	assert.False(t, isPending(testkit.ReplyBetween(t, keyedAsync(), "<c", "c", "").LoadPrev()), "without BothWays")
	a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{BothWays: true, Direction: listkit.LoadAtTop, IsNoMore: func(l listkit.List[rec], _ listkit.Page[rec]) bool {
		assert.Equal(t, 1, l.Len(), "it is asked about the first page alone")
		return true
	}})
	a = testkit.ReplyBetween(t, testkit.ReplyBetween(t, a, "<c", "c", "").LoadPrev(), "<d", "d e", "")
	assert.Equal(t, "c d e", rowsOf(a))
	assert.Equal(t, listkit.ErrNoProgress, testkit.ReplyBetween(t, a.LoadPrev(), "<d", "", "").Err())
	assert.True(t, testkit.ReplyBetween(t, a.LoadPrev(), "", "", "").NoPrev(), "a Prev that leads nowhere")
}

func TestPagesLeave(t *testing.T) {
	awaitingSecond := func(columns listkit.Columns[rec]) listkit.AsyncList[rec] {
		a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: 2, Selection: listkit.NewSelection("a"), Columns: columns})
		a = testkit.ReplyBetween(t, a, "", "a b", ">b")
		return a.WithList(a.List().Insert(1, rec{ID: "mine"})).LoadMore()
	}
	a := awaitingSecond(nil)
	third := func(a listkit.AsyncList[rec]) listkit.AsyncList[rec] {
		return testkit.ReplyBetween(t, a.LoadMore(), "<e", "e f", "")
	}

	assert.Equal(t, "a mine b c d e f", rowsOf(third(testkit.ReplyBetween(t, a, "", "c d", ">d"))), "no cursor leads back")
	assert.Equal(t, "b c d e f", rowsOf(third(testkit.ReplyBetween(t, a, "<b", "b c d", ">d"))), "nor to a row that came twice")
	empty := testkit.ReplyBetween(t, testkit.ReplyBetween(t, a, "<c", "", ">x").LoadMore(), "<x", "", ">y")
	assert.Equal(t, "a mine b e f", rowsOf(third(empty)), "empty pages do not count")

	a = testkit.ReplyBetween(t, a, "<c", "c d", ">d")
	sorted := testkit.ReplyBetween(t, awaitingSecond(testkit.RecColumns), "<c", "c d", ">d")
	assert.Equal(t, 7, third(sorted.SortBy(listkit.Sort{"id", true}).SortBy()).List().Len(), "a sort mixes the pages")

	a = third(a)
	assert.Equal(t, "c d e f", rowsOf(a))
	assert.Equal(t, []bool{false, true, true}, []bool{a.NoPrev(), a.NoMore(), a.Selection().Has("a")})
	for range 5 { // which is no cycle
		a = testkit.ReplyBetween(t, a.LoadPrev(), "", "a b", ">b")
		assert.Equal(t, "a b c d", rowsOf(a))
		req := testkit.Pending(t, a.LoadMore())
		assert.Equal(t, []any{">d", 4}, []any{req.Cursor, req.Offset})
		a = third(a)
	}
	assert.NoError(t, a.Err())
}

func TestLiveRowsLeave(t *testing.T) {
	a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: 2, CursorAt: testkit.FeedCursor})
	a = reply(t, reply(t, a, "a b", ">b").LoadMore(), "", "") // a full page, and then the end
	a = a.WithList(a.List().Append(testkit.Recs("c d e f")...))
	assert.Equal(t, "c d e f", rowsOf(a))
	assert.Equal(t, ">b", testkit.Pending(t, a.Refresh()).Cursor)

	a = a.LoadPrev()
	assert.Equal(t, "<c", testkit.Pending(t, a).Cursor)
	moved := a.WithList(a.List().Append(rec{ID: "g"}))
	assert.False(t, isPending(moved), "that page would now lie beyond a gap")
	assert.Equal(t, "<d", testkit.Pending(t, moved.LoadPrev()).Cursor)

	a = testkit.ReplyBetween(t, a, "", "a b", ">b")
	assert.Equal(t, "a b c d", rowsOf(a))
	assert.Equal(t, ">d", testkit.Pending(t, a.LoadMore()).Cursor)
}

func TestALiveRowBeyondAGapGivesNoCursor(t *testing.T) {
	f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{
		Async: listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: 2, CursorAt: testkit.FeedCursor}, Window: listkit.VirtualOptions{Viewport: 1}, Threshold: -1,
	})
	f = reply(t, f, "a b c", ">c")
	f = f.WithAsync(f.Async().WithList(f.Async().List().Append(testkit.Recs("v w x y z")...)))
	assert.Equal(t, "a b c v w x", rowsOf(f.Async()))
	assert.Equal(t, ">c", testkit.Pending(t, f.LoadMore()).Cursor)
}

func TestCursorsThatGoRound(t *testing.T) {
	for _, rows := range []int{0, 1} {
		requests := 0
		var load listkit.Loader[rec] = func(context.Context, listkit.Request[rec]) (listkit.Page[rec], error) {
			requests++
			cursor := "pq"[requests%2:][:1]
			return listkit.Page[rec]{Items: testkit.Recs(strconv.Itoa(requests))[:rows], Prev: cursor, Next: cursor}, nil
		}
		for _, more := range []func(listkit.AsyncList[rec]) listkit.AsyncList[rec]{listkit.AsyncList[rec].LoadMore, listkit.AsyncList[rec].LoadPrev} {
			a, err := listkit.Settle(t.Context(), listkit.NewAsyncList(listkit.AsyncOptions[rec]{MaxPages: 2}), load)
			for range 4 {
				if err == nil {
					a, err = listkit.Settle(t.Context(), more(a), load)
				}
			}
			require.ErrorIs(t, err, listkit.ErrNoProgress)
		}
		requests = 0
		var last error
		for _, last = range load.All(t.Context(), listkit.Request[rec]{}) {
			require.LessOrEqual(t, requests, 4)
		}
		assert.ErrorIs(t, last, listkit.ErrNoProgress)
	}
}

func TestOffsetGetsPastAPageOfRepeats(t *testing.T) {
	a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID, IsNoMore: func(listkit.List[rec], listkit.Page[rec]) bool { return false }})
	page := listkit.Page[rec]{Items: testkit.ManyRecs(10)}
	a = a.Resolve(testkit.Pending(t, a), page, nil).LoadMore()
	a = a.Resolve(testkit.Pending(t, a), page, nil)
	assert.Equal(t, listkit.ErrNoProgress, a.Err())
	assert.Equal(t, 20, testkit.Pending(t, a.LoadMore()).Offset)
}

func TestDepsAreCopied(t *testing.T) {
	m := map[string][]int{"ids": {1}}
	for _, a := range []listkit.AsyncList[rec]{keyedAsync().WithDeps(m), listkit.NewAsyncList(listkit.AsyncOptions[rec]{Deps: []any{m}})} {
		was := m["ids"][0]
		clear(testkit.Pending(t, a).Deps[0].(map[string][]int))
		a = reply(t, a, "a", "2")
		m["ids"][0] = 2
		assert.Equal(t, []any{map[string][]int{"ids": {was}}}, testkit.Pending(t, a.LoadMore()).Deps)
		assert.False(t, testkit.Pending(t, a.WithDeps(m)).More)
		m["ids"][0] = was
	}
}

func TestRowsWithFunctionsAreUpdated(t *testing.T) {
	type row struct {
		id, text string
		open     func() error
	}
	rows := func(text string) listkit.Page[row] {
		return listkit.Page[row]{Items: []row{{"a", text, os.Stdin.Sync}, {"b", text, os.Stdin.Sync}, {"c", text, os.Stdin.Sync}}}
	}
	a := listkit.NewAsyncList(listkit.AsyncOptions[row]{Key: func(r row) string { return r.id }})
	req, _ := a.Pending()
	a = a.Resolve(req, listkit.Page[row]{Items: rows("old").Items, Next: "2"}, nil).LoadMore()
	req, _ = a.Pending()
	for want, a := range map[string]listkit.AsyncList[row]{"new new new": a, "mine new new": a.WithList(a.List().Set(0, rows("mine").Items[0]))} {
		got := a.Resolve(req, rows("new"), nil).List()
		assert.Equal(t, want, got.At(0).text+" "+got.At(1).text+" "+got.At(2).text)
	}
}

func TestACursorKeepsToItsSort(t *testing.T) {
	a := reply(t, listkit.NewAsyncList(listkit.AsyncOptions[rec]{Columns: testkit.RecColumns}), "a", "2").SortBy(listkit.Sort{"id", true})
	assert.Empty(t, a.Query().Cursor)
	assert.Equal(t, "2", a.SortBy().Query().Cursor)
	assert.Equal(t, listkit.Query{Sort: []listkit.Sort{{"id", true}}, Cursor: "x"}, testkit.Pending(t, fail(t, a.JumpTo("x")).SortBy().LoadMore()).Query())
}

func TestEditsOutlastARefresh(t *testing.T) {
	for want, sorts := range map[string][]listkit.Sort{
		"first:5 n:1 b:7 mine:4 c:1 d:9 e:1 live:3": nil,
		"n:1 c:1 e:1 live:3 mine:4 first:5 b:7 d:9": {{Column: "score"}},
	} {
		a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID, Columns: testkit.RecColumns})
		a = reply(t, reply(t, a, "a b c", "2").LoadMore(), "d e gone", "3").Refresh()
		l := a.List().RemoveKeys("a").Set(0, rec{ID: "b", Score: 7}).Set(2, rec{ID: "d", Score: 9}).Insert(1, rec{ID: "mine", Score: 4}).Prepend(rec{ID: "first", Score: 5}).Append(rec{ID: "live", Score: 3})
		a = reply(t, a.WithList(l), "n:1 a:1 b:1", "x").SortBy(sorts...)
		assert.Equal(t, listkit.Loading, a.Status())
		assert.True(t, a.List().Contains(rec{ID: "gone"}))
		a = a.Resolve(testkit.Pending(t, a), listkit.Page[rec]{Items: testkit.Recs("c:1 e:1"), Next: "y", Selected: []string{"e"}}, nil)
		assert.Equal(t, listkit.Idle, a.Status())
		assert.Equal(t, testkit.Recs(want), a.List().Items())
		assert.Equal(t, []any{"y", true}, []any{testkit.Pending(t, a.LoadMore()).Cursor, a.Selection().Has("e")})
	}
}

func TestARefreshThatGetsNowhereLeavesTheRows(t *testing.T) {
	a := reply(t, reply(t, keyedAsync(), "a", "2").LoadMore(), "b", "")
	a = reply(t, reply(t, a.Refresh(), "x", "p"), "", "p")
	assert.Equal(t, listkit.ErrNoProgress, a.Err())
	assert.Equal(t, "a b", rowsOf(a))
	assert.True(t, a.NoMore())
	assert.False(t, testkit.Pending(t, a.LoadMore()).More)
}
