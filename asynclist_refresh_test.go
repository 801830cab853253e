package listkit

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEditsOutlastARefresh(t *testing.T) {
	for want, sorts := range map[string][]Sort{
		"first:5 n:1 b:7 mine:4 c:1 d:9 e:1 live:3": nil,
		"n:1 c:1 e:1 live:3 mine:4 first:5 b:7 d:9": {{Column: "score"}},
	} {
		a := NewAsyncList(AsyncOptions[rec]{Key: recID, Columns: recColumns})
		a = reply(t, reply(t, a, "a b c", "2").LoadMore(), "d e gone", "3").Refresh()
		l := a.List().RemoveKeys("a").Set(0, rec{"b", 7}).Set(2, rec{"d", 9}).Insert(1, rec{"mine", 4}).Prepend(rec{"first", 5}).Append(rec{"live", 3})
		a = reply(t, a.WithList(l), "n:1 a:1 b:1", "x").SortBy(sorts...)
		assert.Equal(t, Loading, a.Status())
		assert.True(t, a.List().Contains(rec{ID: "gone"}))
		a = a.Resolve(pending(t, a), Page[rec]{Items: recs("c:1 e:1"), Next: "y", Selected: []string{"e"}}, nil)
		assert.Equal(t, Idle, a.Status())
		assert.Equal(t, recs(want), a.List().Items())
		assert.Equal(t, []any{"y", true}, []any{pending(t, a.LoadMore()).Cursor, a.Selection().Has("e")})
	}
}

func TestARefreshThatGetsNowhereLeavesTheRows(t *testing.T) {
	a := reply(t, reply(t, keyedAsync(), "a", "2").LoadMore(), "b", "")
	a = reply(t, reply(t, a.Refresh(), "x", "p"), "", "p")
	assert.Equal(t, ErrNoProgress, a.Err())
	assert.Equal(t, "a b", rowsOf(a))
	assert.True(t, a.NoMore())
	assert.False(t, pending(t, a.LoadMore()).More)
}
