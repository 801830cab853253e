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
	for _, c := range []struct {
		view     View[rec]
		keys     string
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
		{paged, "ctrl+a esc", 0, ""},
		{paged.WithSelection(Selection{}.WithDisabled("a")), "space shift+down shift+down", 2, "b c"},
		{paged.WithSelection(Selection{}.WithMode(SelectSingle)), "shift+down ctrl+a", 1, "b"},
		{NewView(NewList(manyRecs(30), recOptions), ViewOptions[rec]{}), "pgdown pgdown shift+up", 19, "19 20"},
		{NewView(ListOf(recs("a b")...), ViewOptions[rec]{}), "space shift+down ctrl+a", 1, ""},
		{View[rec]{}, "space shift+down end ctrl+a", -1, ""},
	} {
		v := c.view
		for key := range strings.FieldsSeq(c.keys) {
			var handled bool
			v, handled = k.Handle(v, KeyEvent{Key: key})
			require.True(t, handled, key)
		}
		assert.Equal(t, c.focus, v.Focus(), c.keys)
		assert.Equal(t, c.selected, idText(v.Selected()), c.keys)
	}
	assert.Len(t, k.Help(View[rec]{}), len(k.Help(paged))-2, "without paging, left and right are free")
}
