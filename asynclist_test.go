package listkit

import (
	"cmp"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var errServer = errors.New("server failed")

// reply answers the pending request with the rows of text and a cursor.
func reply[S Async[S, rec]](t *testing.T, state S, text, next string) S {
	t.Helper()
	return state.Resolve(pending(t, state), Page[rec]{Items: recs(text), Next: next}, nil)
}

func fail[S Async[S, rec]](t *testing.T, state S) S {
	t.Helper()
	return state.Resolve(pending(t, state), Page[rec]{Items: recs("ignored")}, errServer)
}

func pending[S Async[S, rec]](t *testing.T, state S) Request[rec] {
	t.Helper()
	req, ok := state.Pending()
	require.True(t, ok, "a request is pending")
	return req
}

func isPending[S Async[S, rec]](state S) bool {
	_, ok := state.Pending()
	return ok
}

func keyedAsync() AsyncList[rec] { return NewAsyncList(AsyncOptions[rec]{Key: recID}) }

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
	states := map[string]LoadStatus{
		"idle": Idle, "loading": Loading, "sorting": Loading, "filtering": Loading, "loadingMore": LoadingMore, "error": Failed,
	}
	replayPeer(t, "async", 137, func(at string, c peerCase) {
		var a AsyncList[rec]
		var offered []Request[rec]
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
				a = a.SortBy(Sort{s.Sort[1:], s.Sort[0] == '-'})
			case "setFilterText":
				a = a.Search(s.Text)
			case "resolve":
				a = a.Resolve(offered[s.Request], Page[rec]{Items: recsOf(s.Reply), Next: s.Cursor}, nil)
			case "reject":
				a = a.Resolve(offered[s.Request], Page[rec]{}, errServer)
			}
			if req, ok := a.Pending(); ok && req.ID != before.ID {
				if wasPending {
					log[len(log)-1][3] = true
				}
				sort := formatSorts(req.Sort)
				if sort != "" && sort[0] != '-' {
					sort = "+" + sort
				}
				offered, log = append(offered, req), append(log, [4]any{req.Cursor, sort, req.Search, false})
			}
			equalIfSet(t, s.Items, ids(a.List().Items()), at)
			equalIfSet(t, s.Requests, log, at)
			if s.State != nil {
				require.Equal(t, states[*s.State], a.Status(), at)
			}
		}
	})
}

func TestStaleReplyIsIgnored(t *testing.T) {
	a := reply(t, keyedAsync(), "a", "2").LoadMore()
	second := pending(t, a)
	a = a.Reload()
	assert.Equal(t, Loading, a.Status())
	assert.Equal(t, "a", idText(a.List().Items()))
	a = reply(t, a, "x", "").Resolve(second, Page[rec]{Items: recs("b")}, nil)
	assert.Equal(t, "x", idText(a.List().Items()))
	assert.NotEqual(t, pending(t, a.Reload()).ID, pending(t, a.Reload()).ID, "forks ask apart")
}

func TestLoadMoreAsksOnce(t *testing.T) {
	a := reply(t, NewAsyncList(AsyncOptions[rec]{}), "a", "0").LoadMore()
	req := pending(t, a)
	assert.Equal(t, "0", req.Cursor)
	assert.Equal(t, Query{Cursor: "0"}, a.Query())
	assert.Equal(t, req, pending(t, a.LoadMore()))
	page := Page[rec]{Items: recs("b"), Meta: 2}
	a = a.LoadMore().Resolve(req, page, nil).Resolve(req, page, nil)
	assert.Equal(t, "a b", idText(a.List().Items()))
	assert.Equal(t, 2, a.Meta())
}

func TestOverlappingPages(t *testing.T) {
	a := reply(t, reply(t, keyedAsync(), "5 4 5:1", "c").LoadMore(), "4:1 3 3:1", "d")
	assert.Equal(t, recs("5:1 4:1 3:1"), a.List().Items())
	assert.Equal(t, 6, pending(t, a.LoadMore()).Offset)
	assert.Equal(t, recs("5:2 4:1 3:2"), reply(t, a.LoadMore(), "3:2 5:2", "").List().Items())
}

func TestEditsBeatThePageInFlight(t *testing.T) {
	a := reply(t, keyedAsync(), "a b c", "2").LoadMore()
	a = a.WithList(a.List().RemoveKeys("a").Set(0, rec{"b", 7}).Append(rec{"mine", 7}))
	assert.Equal(t, recs("b:7 c:1 mine:7 d:1"), reply(t, a, "a:1 b:1 c:1 mine:1 d:1", "").List().Items())
}

func TestSuccessClearsFailure(t *testing.T) {
	a := fail(t, keyedAsync())
	assert.Equal(t, errServer, a.Err())
	assert.NoError(t, reply(t, a.LoadMore(), "a", "").Err())
}

func TestNoProgress(t *testing.T) {
	a := reply(t, reply(t, keyedAsync(), "", "1").LoadMore(), "", "2")
	a = reply(t, a.LoadMore(), "a", "2")
	require.NoError(t, a.Err())
	a = reply(t, a.LoadMore(), "a:1", "2")
	assert.Equal(t, ErrNoProgress, a.Err())
	assert.Equal(t, recs("a"), a.List().Items())
}

func TestOffsetPaging(t *testing.T) {
	a := NewAsyncList(AsyncOptions[rec]{Direction: LoadAtTop, IsNoMore: func(loaded List[rec], _ Page[rec]) bool { return loaded.Len() >= 3 }})
	a = reply(t, a, "d e", "")
	a = a.WithList(a.List().RemoveAt(0)).LoadMore()
	assert.Equal(t, 2, pending(t, a).Offset)
	a = reply(t, a, "b c", "")
	assert.Equal(t, "b c e", idText(a.List().Items()))
	assert.True(t, a.NoMore())
}

func TestManual(t *testing.T) {
	for _, a := range []AsyncList[rec]{{}, NewAsyncList(AsyncOptions[rec]{Manual: true})} {
		a = a.Search("x").SortBy(Sort{"id", true}).WithDeps([]int{1})
		assert.False(t, isPending(a))
		req := pending(t, a.LoadMore())
		assert.Equal(t, Query{Search: "x", Sort: []Sort{{"id", true}}}, req.Query())
		assert.Equal(t, []any{[]int{1}}, req.Deps)

		a = reply(t, a.Reload(), "a", "")
		req.Deps[0], req.Sort[0] = nil, Sort{}
		assert.False(t, isPending(a.WithDeps([]int{1}).SortBy(Sort{"id", true})))
		assert.True(t, isPending(a.WithDeps([]int{2})))
	}
}

func TestAsyncSelection(t *testing.T) {
	a := NewAsyncList(AsyncOptions[rec]{Key: recID, Selection: NewSelection("a", "later")})
	a = a.Resolve(pending(t, a), Page[rec]{Items: recs("a b c"), Selected: []string{"b"}}, nil)
	assert.Equal(t, []string{"a", "b", "later"}, reply(t, a.Search("x"), "x", "").Selection().Included())

	edited := a.WithList(ListOf(recs("b c")...))
	assert.Equal(t, []string{"b", "later"}, edited.Selection().Included())
	assert.Equal(t, 1, edited.List().IndexOfKey("c"))

	all := a.WithSelection(a.Selection().SelectAll())
	assert.True(t, all.Reload().SortBy(Sort{"id", true}).Selection().IsAll())
	assert.False(t, all.Search("x").Selection().IsAll())
	assert.False(t, all.WithDeps(1).Selection().IsAll())
	assert.False(t, all.WithList(edited.List()).Selection().Has("a"))
}

func TestClientSort(t *testing.T) {
	for direction, want := range map[Direction]string{LoadAtBottom: "c b d e a", LoadAtTop: "c d e b a"} {
		a := NewAsyncList(AsyncOptions[rec]{Key: recID, Columns: recColumns, Sort: []Sort{{"id", true}}, Direction: direction})
		a = reply(t, a, "a:3 c:5 b:2", "2")
		assert.Equal(t, "c b a", idText(a.List().Items()))
		a = a.SortBy(Sort{"score", false})
		assert.False(t, isPending(a))
		assert.Equal(t, "b a c", idText(a.List().Items()))
		assert.Equal(t, []Sort{{"id", true}}, pending(t, a.LoadMore()).Sort)
		assert.Equal(t, []Sort{{"score", false}}, pending(t, a.Reload()).Sort)
		checkList(t, reply(t, a.LoadMore(), "b:2 a:9", "").List(), recs("b:2 c:5 a:9"))
		assert.Equal(t, want, idText(reply(t, a.LoadMore(), "d:2 c:1 e:2", "").List().Items()))
	}
}

func TestResolvingDoesNotPassOverTheLoadedRows(t *testing.T) {
	calls, items := 0, manyRecs(50_020)
	a := NewAsyncList(AsyncOptions[rec]{
		Key:     func(r rec) string { calls++; return r.ID },
		Columns: Columns[rec]{"score": func(a, b rec) int { calls++; return cmp.Compare(a.Score, b.Score) }},
		Sort:    []Sort{{Column: "score"}},
	})
	a = a.Resolve(pending(t, a), Page[rec]{Items: items[:50_000], Next: "2"}, nil).LoadMore()
	calls = 0
	a = a.Resolve(pending(t, a), Page[rec]{Items: items[49_990:]}, nil)
	assert.Less(t, calls, 30*30)
	assert.Equal(t, slices.SortedStableFunc(slices.Values(items), By(recScore)), a.List().Items())
}

func TestPageJSON(t *testing.T) {
	assert.JSONEq(t, `{"items":[]}`, toJSON(t, Page[int]{}))
	assert.JSONEq(t, `{"items":[1],"next":"n","prev":"p","selected":["s"],"meta":7}`, toJSON(t, Page[byte]{[]byte{1}, "n", "p", []string{"s"}, 7}))
}
