package listkit

import (
	"context"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// replyBetween answers the pending request with rows and both cursors.
func replyBetween[S Async[S, rec]](t *testing.T, state S, prev, text, next string) S {
	t.Helper()
	return state.Resolve(pending(t, state), Page[rec]{Items: recs(text), Prev: prev, Next: next}, nil)
}

func rowsOf(a AsyncList[rec]) string { return idText(a.List().Items()) }

func TestLoadPrev(t *testing.T) {
	assert.False(t, isPending(replyBetween(t, keyedAsync(), "<c", "c", "").LoadPrev()), "without BothWays")
	a := NewAsyncList(AsyncOptions[rec]{BothWays: true, Direction: LoadAtTop, IsNoMore: func(l List[rec], _ Page[rec]) bool {
		assert.Equal(t, 1, l.Len(), "it is asked about the first page alone")
		return true
	}})
	a = replyBetween(t, replyBetween(t, a, "<c", "c", "").LoadPrev(), "<d", "d e", "")
	assert.Equal(t, "c d e", rowsOf(a))
	assert.Equal(t, ErrNoProgress, replyBetween(t, a.LoadPrev(), "<d", "", "").Err())
	assert.True(t, replyBetween(t, a.LoadPrev(), "", "", "").NoPrev(), "a Prev that leads nowhere")
}

func TestPagesLeave(t *testing.T) {
	a := NewAsyncList(AsyncOptions[rec]{Key: recID, MaxPages: 2, Selection: NewSelection("a")})
	a = replyBetween(t, a, "", "a b", ">b")
	a = a.WithList(a.List().Insert(1, rec{ID: "mine"})).LoadMore()
	third := func(a AsyncList[rec]) AsyncList[rec] { return replyBetween(t, a.LoadMore(), "<e", "e f", "") }

	assert.Equal(t, "a mine b c d e f", rowsOf(third(replyBetween(t, a, "", "c d", ">d"))), "no cursor leads back")
	assert.Equal(t, "b c d e f", rowsOf(third(replyBetween(t, a, "<b", "b c d", ">d"))), "nor to a row that came twice")
	empty := replyBetween(t, replyBetween(t, a, "<c", "", ">x").LoadMore(), "<x", "", ">y")
	assert.Equal(t, "a mine b e f", rowsOf(third(empty)), "empty pages do not count")

	a = replyBetween(t, a, "<c", "c d", ">d")
	sorted := a
	sorted.columns = recColumns
	assert.Equal(t, 7, third(sorted.SortBy(Sort{"id", true}).SortBy()).List().Len(), "a sort mixes the pages")

	a = third(a)
	assert.Equal(t, "c d e f", rowsOf(a))
	assert.Equal(t, []bool{false, true, true}, []bool{a.NoPrev(), a.NoMore(), a.Selection().Has("a")})
	for range 5 { // which is no cycle
		a = replyBetween(t, a.LoadPrev(), "", "a b", ">b")
		assert.Equal(t, "a b c d", rowsOf(a))
		req := pending(t, a.LoadMore())
		assert.Equal(t, []any{">d", 4}, []any{req.Cursor, req.Offset})
		a = third(a)
	}
	assert.NoError(t, a.Err())
}

func TestLiveRowsLeave(t *testing.T) {
	a := NewAsyncList(AsyncOptions[rec]{Key: recID, MaxPages: 2, CursorAt: feedCursor})
	a = reply(t, a, "a b", "")
	a = a.WithList(a.List().Append(recs("c d e f")...))
	assert.Equal(t, "c d e f", rowsOf(a))
	assert.Equal(t, ">b", pending(t, a.Refresh()).Cursor)

	a = a.LoadPrev()
	assert.Equal(t, "<c", pending(t, a).Cursor)
	moved := a.WithList(a.List().Append(rec{ID: "g"}))
	assert.False(t, isPending(moved), "that page would now lie beyond a gap")
	assert.Equal(t, "<d", pending(t, moved.LoadPrev()).Cursor)

	a = replyBetween(t, a, "", "a b", ">b")
	assert.Equal(t, "a b c d", rowsOf(a))
	assert.Equal(t, ">d", pending(t, a.LoadMore()).Cursor)
}

func TestALiveRowBeyondAGapGivesNoCursor(t *testing.T) {
	f := NewInfinite(InfiniteOptions[rec]{
		Async: AsyncOptions[rec]{Key: recID, MaxPages: 2, CursorAt: feedCursor}, Window: VirtualOptions{Viewport: 1}, Threshold: -1,
	})
	f = reply(t, f, "a b c", ">c")
	f = f.WithAsync(f.Async().WithList(f.Async().List().Append(recs("v w x y z")...)))
	assert.Equal(t, "a b c v w x", rowsOf(f.Async()))
	assert.Equal(t, ">c", pending(t, f.LoadMore()).Cursor)
}

func TestCursorsThatGoRound(t *testing.T) {
	for _, rows := range []int{0, 1} {
		requests := 0
		var load Loader[rec] = func(context.Context, Request[rec]) (Page[rec], error) {
			requests++
			cursor := "pq"[requests%2:][:1]
			return Page[rec]{Items: recs(strconv.Itoa(requests))[:rows], Prev: cursor, Next: cursor}, nil
		}
		for _, more := range []func(AsyncList[rec]) AsyncList[rec]{AsyncList[rec].LoadMore, AsyncList[rec].LoadPrev} {
			a, err := Settle(t.Context(), NewAsyncList(AsyncOptions[rec]{MaxPages: 2}), load)
			for range 4 {
				if err == nil {
					a, err = Settle(t.Context(), more(a), load)
				}
			}
			require.ErrorIs(t, err, ErrNoProgress)
		}
		requests = 0
		var last error
		for _, last = range load.All(t.Context(), Request[rec]{}) {
			require.LessOrEqual(t, requests, 4)
		}
		assert.ErrorIs(t, last, ErrNoProgress)
	}
}

func TestOffsetGetsPastAPageOfRepeats(t *testing.T) {
	a := NewAsyncList(AsyncOptions[rec]{Key: recID, IsNoMore: func(List[rec], Page[rec]) bool { return false }})
	page := Page[rec]{Items: manyRecs(10)}
	a = a.Resolve(pending(t, a), page, nil).LoadMore()
	a = a.Resolve(pending(t, a), page, nil)
	assert.Equal(t, ErrNoProgress, a.Err())
	assert.Equal(t, 20, pending(t, a.LoadMore()).Offset)
}

func TestDepsAreCopied(t *testing.T) {
	m := map[string][]int{"ids": {1}}
	for _, a := range []AsyncList[rec]{keyedAsync().WithDeps(m), NewAsyncList(AsyncOptions[rec]{Deps: []any{m}})} {
		was := m["ids"][0]
		clear(pending(t, a).Deps[0].(map[string][]int))
		a = reply(t, a, "a", "2")
		m["ids"][0] = 2
		assert.Equal(t, []any{map[string][]int{"ids": {was}}}, pending(t, a.LoadMore()).Deps)
		assert.False(t, pending(t, a.WithDeps(m)).More)
		m["ids"][0] = was
	}
}

func TestRowsWithFunctionsAreUpdated(t *testing.T) {
	type row struct {
		id, text string
		open     func() error
	}
	rows := func(text string) Page[row] {
		return Page[row]{Items: []row{{"a", text, os.Stdin.Sync}, {"b", text, os.Stdin.Sync}, {"c", text, os.Stdin.Sync}}}
	}
	a := NewAsyncList(AsyncOptions[row]{Key: func(r row) string { return r.id }})
	req, _ := a.Pending()
	a = a.Resolve(req, Page[row]{Items: rows("old").Items, Next: "2"}, nil).LoadMore()
	req, _ = a.Pending()
	for want, a := range map[string]AsyncList[row]{"new new new": a, "mine new new": a.WithList(a.List().Set(0, rows("mine").Items[0]))} {
		got := a.Resolve(req, rows("new"), nil).List()
		assert.Equal(t, want, got.At(0).text+" "+got.At(1).text+" "+got.At(2).text)
	}
}

func TestACursorKeepsToItsSort(t *testing.T) {
	a := reply(t, NewAsyncList(AsyncOptions[rec]{Columns: recColumns}), "a", "2").SortBy(Sort{"id", true})
	assert.Empty(t, a.Query().Cursor)
	assert.Equal(t, "2", a.SortBy().Query().Cursor)
	assert.Equal(t, Query{Sort: []Sort{{"id", true}}, Cursor: "x"}, pending(t, fail(t, a.JumpTo("x")).SortBy().LoadMore()).Query())
}
