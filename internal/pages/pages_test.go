package pages

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keyed"
)

// The rows of these tests are letters, which are their own keys and sort as text.

func cursorAt(row string, backward bool) string {
	if backward {
		return "<" + row
	}
	return row + ">"
}

// answerOf returns a page of rows, such as "c d e", with more on both sides.
func answerOf(text string) Answer[string] {
	items := strings.Fields(text)
	return Answer[string]{Items: items, Cursors: [2]string{cursorAt(items[0], true), cursorAt(items[len(items)-1], false)}}
}

// load returns the rows of some pages, each requested after the one before.
func load(t *testing.T, rules Rules[string], pages ...string) Rows[string] {
	t.Helper()
	rules.BothWays = true
	r := New(rules, keyed.New(&keyed.Options[string]{Key: func(row string) string { return row }}))
	r.Start(Request{}, answerOf(pages[0]))
	for _, text := range pages[1:] {
		add(t, &r, Late, answerOf(text))
	}
	return r
}

func add(t *testing.T, r *Rows[string], end End, answer Answer[string]) {
	t.Helper()
	loaded := r.List()
	_, ok := r.Add(r.Beyond(end), answer, &loaded)
	require.True(t, ok)
}

// drawn returns the rows between the cursors of their ends.
func drawn(r Rows[string]) string {
	words := []string{r.Beyond(Early).Cursor}
	for _, row := range r.list.Items.Range(0, r.len()) {
		words = append(words, row)
	}
	return strings.Join(append(words, r.Beyond(Late).Cursor), " ")
}

func shares(r Rows[string]) (counts []int) {
	for _, p := range r.pages.Range(0, r.pages.Len()) {
		counts = append(counts, p.share)
	}
	return counts
}

func TestThePackageCommentsDrawing(t *testing.T) {
	r := load(t, Rules[string]{MaxPages: 2}, "c d e", "g h i", "j k")
	r.Receive(strings.Compare, []string{"f"})
	r.Delete([]string{"k"})
	assert.Equal(t, "<c c d e f g h i j k>", drawn(r))

	var sides []string
	for _, p := range r.pages.Range(0, r.pages.Len()) {
		for _, side := range p.sides {
			sides = append(sides, *side.row+" "+side.cursor)
		}
	}
	assert.Equal(t, []string{"c <c", "e e>", "g <g", "i i>", "j <j", "k k>"}, sides)

	pushed := r
	pushed.Receive(strings.Compare, []string{"b", "jj", "l"})
	assert.Equal(t, "<c c d e f g h i j jj k>", drawn(pushed), "the Late end still lies at k")

	r.Limit(ints.Range{Lo: 7, Hi: 8}, [2]bool{Early: true})
	assert.Equal(t, "<g g h i j k>", drawn(r), "f goes too, since <g leads back to it")
}

func TestPagesAreEvictedOnlyOutsideTheKeptRows(t *testing.T) {
	r := load(t, Rules[string]{MaxPages: 2}, "a b", "c d", "e f", "g h", "i j")
	r.Limit(ints.Range{Lo: 3, Hi: 4}, [2]bool{Early: true})
	assert.Equal(t, "<c c d e f g h i j j>", drawn(r))

	removed := r.Limit(ints.Range{}, [2]bool{Late: true})
	assert.Equal(t, []ints.Range{{Lo: 6, Hi: 8}, {Lo: 4, Hi: 6}}, removed)
	assert.Equal(t, Request{Cursor: "<c", Backward: true, Offset: 2}, r.Beyond(Early))
	assert.Equal(t, Request{Cursor: "f>", Offset: 6}, r.Beyond(Late))

	refresh, first := NewRefresh(&r)
	assert.Equal(t, Request{Cursor: "b>", Offset: 2}, first)
	assert.Equal(t, 2, refresh.heldPages())
}

func TestTrimmingMovesTheCursorAndTheOffset(t *testing.T) {
	r := load(t, Rules[string]{MaxPages: 2, CursorAt: cursorAt}, "a b c", "d e f", "g h")
	late := r
	late.Limit(ints.Range{Lo: 0, Hi: 7}, [2]bool{})
	assert.Equal(t, Request{Cursor: "g>", Offset: 7}, late.Beyond(Late))

	r.Limit(ints.Range{Lo: 8, Hi: 8}, [2]bool{})
	assert.Equal(t, "<c c d e f g h h>", drawn(r))
	assert.Equal(t, []int{1, 3, 2}, shares(r))
	_, first := NewRefresh(&r)
	assert.Equal(t, Request{Cursor: "b>", Offset: 2}, first, "a refresh does not start among the trimmed rows")
}

func TestLooseRowsGiveNoCursor(t *testing.T) {
	r := load(t, Rules[string]{MaxPages: 2, CursorAt: cursorAt}, "c d e", "f g")
	edited := r.List()
	edited.Insert(5, []string{"x", "y", "z"})
	edited.Insert(1, []string{"cc"})
	r.Edit(edited)
	assert.Equal(t, []int{4, 5}, shares(r))

	some := r
	some.Limit(ints.Range{Lo: 0, Hi: 7}, [2]bool{})
	assert.Equal(t, "<c c cc d e f g x g>", drawn(some), "x may lie beyond a gap")
	r.Limit(ints.Range{}, [2]bool{})
	assert.Equal(t, "<c c cc d e f g g>", drawn(r))
}

func TestAnEmptyPageJoinsItsNeighbour(t *testing.T) {
	r := load(t, Rules[string]{}, "c d", "e f")
	add(t, &r, Late, Answer[string]{Cursors: [2]string{"<g", "h>"}, Meta: "later"})
	add(t, &r, Early, Answer[string]{Cursors: [2]string{"<a", "b>"}})
	assert.Equal(t, "<a c d e f h>", drawn(r))
	assert.Equal(t, []int{2, 2}, shares(r))
	assert.Equal(t, Request{Cursor: "h>", Offset: 4, Meta: "later"}, r.Beyond(Late))

	refresh, _ := NewRefresh(&r)
	assert.Equal(t, 3, refresh.heldPages(), "a refresh goes through the later one, but starts after the earlier")
}
