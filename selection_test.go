package listkit_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

func TestSelectionPeer(t *testing.T) {
	type peerCase struct {
		Mode           string
		Keys, Disabled []string
		Steps          []struct {
			Op, Key  string
			Selected *[]string
			All      *bool
		}
	}
	modes := map[string]listkit.SelectionMode{"multiple": listkit.SelectMultiple, "single": listkit.SelectSingle, "none": listkit.SelectNone}
	replayPeer(t, "selection", 313, func(at string, c peerCase) {
		order := testkit.KeyedList(c.Keys...)
		s := listkit.Selection{}.WithMode(modes[c.Mode]).WithDisabled(c.Disabled...)
		for _, step := range c.Steps {
			everything := s.Count(order) == len(c.Keys)-len(c.Disabled)
			switch {
			case step.Op == "toggleSelection":
				s = s.Toggle(step.Key)
			case step.Op == "replaceSelection":
				s = s.Replace(step.Key)
			case step.Op == "extendSelection":
				s = s.Extend(step.Key, order)
			case step.Op == "selectAll", step.Op == "toggleSelectAll" && !everything:
				s = s.SelectAll()
			default:
				require.Contains(t, []string{"clearSelection", "toggleSelectAll"}, step.Op)
				s = s.Clear()
			}
			equalIfSet(t, step.Selected, s.Keys(order), at)
			equalIfSet(t, step.All, s.IsAll(), at)
		}
	})
}

func TestSelection(t *testing.T) {
	order := testkit.KeyedList("a", "b", "c", "d", "e")
	none, single := listkit.Selection{}, listkit.Selection{}.WithMode(listkit.SelectSingle)
	const noAnchor = "-"
	for name, c := range map[string]struct {
		got          listkit.Selection
		keys, anchor string
	}{
		"newest is the anchor":        {listkit.NewSelection("c", "a"), "a c", "a"},
		"anchor toggled off":          {listkit.NewSelection("c", "a").Toggle("a"), "c", noAnchor},
		"range shrinks":               {listkit.NewSelection("b").Extend("e", order).Extend("c", order), "b c", "b"},
		"range flips":                 {listkit.NewSelection("e", "b").Extend("c", order).Extend("a", order), "a b e", "b"},
		"range fills its holes":       {listkit.NewSelection("a").Extend("c", order).Deselect("b").Extend("d", order), "a b c d", "a"},
		"range after a new order":     {listkit.NewSelection("a").Extend("c", order).Extend("e", testkit.KeyedList("b", "a", "e", "c")), "a e", "a"},
		"new anchor keeps the range":  {listkit.NewSelection("a").Extend("b", order).Toggle("d").Extend("e", order), "a b d e", "d"},
		"no anchor":                   {none.Extend("c", order), "c", "c"},
		"anchor has left":             {listkit.NewSelection("a", "x").Extend("c", order), "a c", "c"},
		"key is not in the order":     {listkit.NewSelection("a").Extend("x", order), "a", "a"},
		"disabled ends a range":       {listkit.NewSelection("a").WithDisabled("b", "d").Extend("d", order), "a c", "a"},
		"disabled starts a range":     {none.WithDisabled("b").Extend("b", order).Extend("c", order), "c", "b"},
		"disabled is not selected":    {listkit.NewSelection("a").WithDisabled("b").Replace("b").Toggle("b").Select("b"), "a", "a"},
		"disabling deselects":         {listkit.NewSelection("a", "b").WithDisabled("b").WithDisabled(), "a", noAnchor},
		"all but disabled":            {none.SelectAll().Select("a").WithDisabled("a").Deselect("b"), "c d e", noAnchor},
		"all takes a key back":        {none.SelectAll().Toggle("b").Toggle("b"), "a b c d e", "b"},
		"extend ends all":             {none.SelectAll().Extend("b", order), "b", "b"},
		"single takes the newest":     {single.Select("a", "b").SelectAll(), "b", "b"},
		"to single keeps the anchor":  {listkit.NewSelection("a", "c", "b").WithMode(listkit.SelectSingle), "b", "b"},
		"to single without an anchor": {listkit.NewSelection("c", "b", "a").Deselect("a").WithMode(listkit.SelectSingle), "b", "b"},
		"all to single":               {none.SelectAll().WithMode(listkit.SelectSingle), "", noAnchor},
		"back to multiple":            {single.Select("a").WithMode(listkit.SelectMultiple).WithMode(7).Select("b"), "a b", "b"},
		"none":                        {listkit.NewSelection("a").WithMode(listkit.SelectNone).Select("b").SelectAll().Extend("c", order), "", noAnchor},
	} {
		keys := c.got.Keys(order)
		assert.Equal(t, c.keys, strings.Join(keys, " "), name)
		assert.Equal(t, len(keys), c.got.Count(order), name)
		anchor, ok := c.got.Anchor()
		if !ok {
			anchor = noAnchor
		}
		assert.Equal(t, c.anchor, anchor, name)
	}
}

func TestEmptyKeyIsAKey(t *testing.T) {
	order := testkit.KeyedList("", "1", "2", "3")
	assert.Equal(t, []string{"", "1", "2"}, listkit.NewSelection("").Extend("2", order).Keys(order))
}

func TestIncludedAndExcluded(t *testing.T) {
	some := listkit.NewSelection("c", "a").WithDisabled("d")
	assert.Equal(t, [][]string{{"a", "c"}, {}}, [][]string{some.Included(), some.Excluded()})
	all := some.SelectAll().Deselect("e", "b")
	assert.Equal(t, [][]string{{}, {"b", "d", "e"}}, [][]string{all.Included(), all.Excluded()})
	assert.True(t, all.Has("not loaded"))
	assert.Equal(t, listkit.SelectMultiple, all.Mode())
}

// A reordered is an Order of a user's that embeds one of ours.
type reordered struct{ listkit.List[string] }

func (reordered) KeyAt(i int) string { return "dbca"[i:][:1] }

func (reordered) IndexOfKey(key string) int { return strings.Index("dbca", key) }

func TestExtendBelievesOnlyTheOrderThatItIsGiven(t *testing.T) {
	l := testkit.KeyedList("a", "b", "c", "d")
	s := listkit.NewSelection("b").Extend("d", l).Extend("a", reordered{l})
	assert.Equal(t, []string{"a", "b", "c"}, s.Included())
}

func TestValuesPrintReadably(t *testing.T) {
	all := listkit.Selection{}.SelectAll()
	assert.Equal(t, "[a b] [] all all but [c] page 2 of 5 page 7",
		fmt.Sprint(listkit.NewSelection("b", "a"), listkit.Selection{}, all, all.Deselect("c"), listkit.NewPagination(45, 10).Next(), listkit.NewPagination(listkit.UnknownTotal, 10).GoTo(7)))
}

func TestEnumsHaveNames(t *testing.T) {
	assert.Equal(t, "[SelectNone Mixed LoadAtTop LoadingMore AlignEnd FocusOnIndex KeyPress PostgreSQL ctrl+shift]",
		fmt.Sprint([]fmt.Stringer{listkit.SelectNone, listkit.Mixed, listkit.LoadAtTop, listkit.LoadingMore, listkit.AlignEnd, listkit.FocusOnIndex, listkit.KeyPress, listkit.PostgreSQL, listkit.ModCtrl | listkit.ModShift}))
	assert.Equal(t, "[SelectionMode(3) CheckState(-1) Direction(2) LoadStatus(4) Align(4) KeyEventType(3) Dialect(3)]",
		fmt.Sprint([]fmt.Stringer{listkit.SelectionMode(3), listkit.CheckState(-1), listkit.Direction(2), listkit.LoadStatus(4), listkit.Align(4), listkit.KeyEventType(3), listkit.Dialect(3)}))
}
