package listkit

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestViewKeymap(t *testing.T) {
	k := ViewKeymap[rec]()
	assert.Empty(t, k.Conflicts())
	paged := recView("a b c d e f g", 3)
	skipping := NewView(paged.List(), ViewOptions[rec]{SkipDisabled: true}).WithSelection(Selection{}.WithDisabled("b", "c", "f", "g"))
	for _, c := range []struct {
		view     View[rec]
		keys     string // ! marks one that is not handled
		focus    int
		selected string
	}{
		{paged, "up down down down", 3, ""},
		{paged, "end up", 5, ""},
		{paged, "end home down pgdown pgdown pgup", 3, ""},
		{paged, "down right right left", 3, ""},
		{paged, "down shift+down shift+down shift+up", 2, "b c"},
		{paged, "space end shift+up", 5, "a b c d e f"},
		{paged, "space pgdown space shift+end shift+pgup", 3, "a d"},
		{paged, "ctrl+a meta+a space", 0, "b c d e f g"},
		{paged, "ctrl+a esc !esc", 0, ""},
		{paged.WithSelection(Selection{}.WithMode(SelectNone)), "!space !ctrl+a", 0, ""},
		{skipping, "down", 3, ""},
		{skipping, "down down down", 4, ""},
		{skipping, "end up up up", 0, ""},
		{skipping.WithFocus(6), "down end up", 4, ""},
		{skipping, "shift+pgdown", 4, "a d e"},
		{paged.WithSelection(Selection{}.WithDisabled("a")), "space shift+down shift+down", 2, "b c"},
		{paged.WithSelection(Selection{}.WithMode(SelectSingle)), "shift+down !ctrl+a", 1, "b"},
		{NewView(NewList(manyRecs(30), recOptions), ViewOptions[rec]{}), "pgdown pgdown shift+up", 19, "19 20"},
		{NewView(ListOf(recs("a b")...), ViewOptions[rec]{}), "!space shift+down !ctrl+a", 1, ""},
		{View[rec]{}, "!space shift+down end !ctrl+a", -1, ""},
	} {
		v := c.view
		for key := range strings.FieldsSeq(c.keys) {
			var handled bool
			name, isFree := strings.CutPrefix(key, "!")
			v, handled = k.Handle(v, KeyEvent{Key: name})
			require.Equal(t, !isFree, handled, key)
		}
		assert.Equal(t, c.focus, v.Focus(), c.keys)
		assert.Equal(t, c.selected, idText(v.Selected()), c.keys)
	}
	assert.Len(t, k.Help(recView("a", 0)), len(k.Help(paged))-2, "without paging, left and right are free")
}

func TestExtendingCostsLittleAPress(t *testing.T) {
	calls, k := 0, ViewKeymap[rec]()
	v := NewView(NewList(manyRecs(10_000), ListOptions[rec]{Key: func(r rec) string { calls++; return r.ID }}), ViewOptions[rec]{})
	calls = 0
	kept := heapGrowth(func() (all []View[rec]) {
		for range 3000 {
			v, _ = k.Handle(v, KeyEvent{Key: "shift+down"})
			all = append(all, v)
		}
		return all
	})
	assert.Equal(t, 3001, v.SelectedCount())
	assert.Less(t, calls, 4*3000)
	assert.Less(t, kept, 8<<20)
}
