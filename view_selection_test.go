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

func TestViewClick(t *testing.T) {
	list := listkit.NewList(testkit.Recs("a b c d e f"), testkit.RecOptions)
	v := listkit.NewView(list, listkit.ViewOptions[rec]{PageSize: 2, KeepSelection: true})
	v = v.WithSelection(listkit.Selection{}.WithDisabled("e")).WithFocus(1)
	hideA := func(r rec) bool { return r.ID != "a" }

	for name, c := range map[string]struct {
		v        listkit.View[rec]
		focus    int
		selected string
	}{
		"alone":                   {v.Click(0, 0).Click(3, listkit.ModAlt), 3, "d"},
		"toggled":                 {v.Click(0, 0).Click(3, listkit.ModCtrl).Click(2, listkit.ModMeta).Click(3, listkit.ModCtrl), 3, "a c"},
		"a range":                 {v.Click(2, 0).Click(5, listkit.ModShift), 5, "c d f"},
		"shift wins":              {v.Click(2, 0).Click(0, listkit.ModShift|listkit.ModCtrl), 0, "a b c"},
		"from the focus":          {v.Click(3, listkit.ModShift), 3, "b c d"},
		"past a hidden anchor":    {v.Click(0, 0).Filter(hideA).WithFocus(1).Click(2, listkit.ModShift), 2, "c d a"},
		"on a disabled row":       {v.Click(0, 0).Click(4, listkit.ModShift), 4, "a"},
		"out of range":            {v.Click(0, 0).Click(6, 0).Click(-1, 0), 0, "a"},
		"without a key":           {v.WithList(listkit.ListOf(list.Items()...)).Click(3, 0), 3, ""},
		"in a view without a row": {listkit.View[rec]{}.Click(0, 0), -1, ""},
	} {
		assert.Equal(t, c.focus, c.v.Focus(), name)
		assert.Equal(t, c.selected, idText(c.v.Selected()), name)
	}
}
