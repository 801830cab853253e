package listkit_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

func TestExtendingCostsLittleAPress(t *testing.T) {
	calls, k := 0, listkit.ViewKeymap[rec]()
	v := listkit.NewView(listkit.NewList(testkit.ManyRecs(10_000), listkit.ListOptions[rec]{Key: func(r rec) string { calls++; return r.ID }}), listkit.ViewOptions[rec]{})
	calls = 0
	kept := testkit.HeapGrowth(func() (all []listkit.View[rec]) {
		for range 3000 {
			v, _ = k.Handle(v, listkit.KeyEvent{Key: "shift+down"})
			all = append(all, v)
		}
		return all
	})
	assert.Equal(t, 3001, v.SelectedCount())
	assert.Less(t, calls, 4*3000)
	assert.Less(t, kept, 8<<20)
}

func TestRemovedRowLeavesSelectionAndFocus(t *testing.T) {
	v := recView("a b", 0).Toggle("a")
	v = v.WithList(v.List().RemoveKeys("a"))
	assert.Empty(t, v.Selection().Included())
	assert.Equal(t, listkit.Unchecked, v.CheckState())
	focused, _ := v.Focused()
	assert.Equal(t, "b", focused.ID)
	assert.Zero(t, v.Focus())

	v = v.WithList(v.List().RemoveKeys("b"))
	_, ok := v.Focused()
	assert.False(t, ok)
	assert.Equal(t, -1, v.Focus())
	assert.Panics(t, func() { v.At(0) })
}

func TestAllMeansTheRowsThatMatchNow(t *testing.T) {
	v := listkit.NewView(listkit.NewList(testkit.Recs("a1 a2 a3 b"), testkit.RecOptions), listkit.ViewOptions[rec]{Match: listkit.MatchText(testkit.RecID), KeepSelection: true})
	v = v.Search("a").WithSelection(listkit.Selection{}.SelectAll().Deselect("a2"))
	v = v.WithList(v.List().Append(rec{ID: "a4"})).Search("")
	assert.False(t, v.Selection().IsAll())
	assert.Equal(t, "a1 a3", idText(v.Selected()))
	assert.Equal(t, -1, v.Search("b").IndexOfKey("a1"))
}

func TestAKeptSelectionCostsNoSecondPass(t *testing.T) {
	const n = 20_000
	calls := 0
	all := listkit.NewView(listkit.NewList(testkit.ManyRecs(n), testkit.RecOptions), listkit.ViewOptions[rec]{KeepSelection: true, Match: func(text string) func(rec) bool {
		return func(r rec) bool { calls++; return strings.HasPrefix(r.ID, text) }
	}}).ToggleAll()
	for _, v := range []listkit.View[rec]{all, all.Toggle("5")} {
		calls = 0
		v = v.Search("1")
		assert.Zero(t, calls)
		assert.Equal(t, listkit.Checked, v.CheckState())
		assert.Len(t, v.Selected(), v.SelectedCount())
		assert.Equal(t, n, calls)
	}
}
