package pairing

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/seq"
)

// edited returns "a b x x c" and what the steps make of it: +i inserts a word,
// =i sets one and -i removes one.
func edited(steps string) (before, after *seq.Seq[string]) {
	s := seq.Ordered[string]{Seq: seq.New(strings.Fields("a b x x c"))}
	before = new(s.Seq)
	for step := range strings.FieldsSeq(steps) {
		i := int(step[1] - '0')
		switch step[0] {
		case '+':
			s.Insert(i, []string{step[2:]})
		case '=':
			s.Set(i, step[2:])
		default:
			s.Remove(i, i+1)
		}
	}
	return before, &s.Seq
}

// place is what Track returns.
type place struct {
	index int
	stays bool
}

func stays(index int) place { return place{index: index, stays: true} }
func gone(index int) place  { return place{index: index} }

func track(p Pairing, i int) place {
	index, stays := p.Track(i)
	return place{index: index, stays: stays}
}

func TestOneAndTrack(t *testing.T) {
	for _, c := range []struct {
		steps string
		one   []int   // by old index
		track []place // by old index
	}{
		{"", []int{0, 1, 2, 3, 4}, []place{stays(0), stays(1), stays(2), stays(3), stays(4)}},
		{"+0z", []int{1, 2, 3, 4, 5}, []place{stays(1), stays(2), stays(3), stays(4), stays(5)}},
		{"-2", []int{0, 1, -1, 2, 3}, []place{stays(0), stays(1), gone(2), stays(2), stays(3)}},
		{"=1z +0y", []int{1, 2, 3, 4, 5}, []place{stays(1), stays(2), stays(3), stays(4), stays(5)}},
		{"-0 +4a", []int{4, 0, 1, 2, 3}, []place{gone(0), stays(0), stays(1), stays(2), stays(3)}},
		{"-1 +1z", []int{0, 1, 2, 3, 4}, []place{stays(0), stays(1), stays(2), stays(3), stays(4)}},
		{"-4", []int{0, 1, 2, 3, -1}, []place{stays(0), stays(1), stays(2), stays(3), gone(4)}},
	} {
		before, after := edited(c.steps)
		p := Between(before, after, nil)
		for i := range before.Len() {
			assert.Equal(t, c.one[i], One(before, after, i, equal.Rule[string]{}), "%q, item %d", c.steps, i)
			assert.Equal(t, c.track[i], track(p, i), "%q, item %d", c.steps, i)
		}
	}
}

func TestThePackageCommentsExample(t *testing.T) {
	removed := []Entry[string]{{Item: new("b"), Index: 1}, {Item: new("c"), Index: 2}}
	added := []Entry[string]{{Item: new("x"), Index: 1}, {Item: new("C"), Index: 2}, {Item: new("b"), Index: 5}}
	p := Of(removed, added, strings.ToLower)

	assert.Equal(t, []Edit{
		{Index: 1, Match: 2, moved: true, hunk: 1},
		{Index: 2, Match: 1, Edited: true, hunk: 1},
	}, p.Removed)
	assert.Equal(t, []Edit{
		{Index: 1, Match: -1, hunk: 1},
		{Index: 2, Match: 1, Edited: true, hunk: 1},
		{Index: 5, Match: 0, hunk: 3},
	}, p.Added)
	assert.Equal(t, gone(2), track(p, 1))
	assert.Equal(t, stays(2), track(p, 2))
	assert.True(t, p.LeavesWhole(3, 5))
	assert.False(t, p.LeavesWhole(0, 2))
}

func TestMatchesByKey(t *testing.T) {
	before, after := edited("-0 -0 +3B +4a")
	p := Between(before, after, strings.ToLower)
	assert.Equal(t, []Edit{{Index: 3, Match: 1, Edited: true, hunk: 3}, {Index: 4, Match: 0, hunk: 3}}, p.Added)
	assert.Equal(t, [][]Edit{p.Added}, slices.Collect(Consecutive(p.Added)))
	assert.Equal(t, 3, One(before, after, 1, equal.Rule[string]{Equal: strings.EqualFold}))
}

func TestNaNIsFoundInItsPlace(t *testing.T) {
	before := seq.Ordered[float64]{Seq: seq.New([]float64{math.NaN()})}
	after := before
	after.Insert(0, []float64{1})
	assert.Equal(t, 1, One(&before.Seq, &after.Seq, 0, equal.Rule[float64]{}))
}

func TestTrackInARebuiltList(t *testing.T) {
	entries := func(text string) (list []Entry[string]) {
		for i, word := range strings.Fields(text) {
			list = append(list, Entry[string]{Item: &word, Index: i})
		}
		return list
	}
	for _, c := range []struct {
		name, after string
		track       place // of c, in "a b c d e"
		find        int
	}{
		{name: "in order", after: "x a b c d e", track: stays(3), find: 3},
		{name: "another moved past it", after: "e a b c d", track: stays(3), find: 3},
		{name: "moved to the top", after: "c a b d e", track: gone(3), find: 0},
		{name: "moved to the bottom", after: "a b d e c", track: gone(2), find: 4},
		{name: "edited, and swapped", after: "a b d C e", track: gone(2), find: 3},
		{name: "swapped with an edited one", after: "a b D c e", track: stays(3), find: 3},
		{name: "all sorted anew", after: "c e d b a", track: stays(0), find: 0},
	} {
		p := Of(entries("a b c d e"), entries(c.after), strings.ToLower)
		assert.Equal(t, c.track, track(p, 2), c.name)
		index, found := p.Find(2)
		assert.True(t, found, c.name)
		assert.Equal(t, c.find, index, c.name)
	}

	// A reader whose item went with all those after it is never sent back before it.
	p := Of(entries("a b c d e"), entries("x y z a b"), strings.ToLower)
	assert.Equal(t, gone(5), track(p, 2))
	p = Of(entries("a b c d e"), entries("x a b y z"), strings.ToLower)
	assert.Equal(t, gone(4), track(p, 3))
}

func TestOnlyBetweenMatchesAnItemThatGotAnotherKey(t *testing.T) {
	before, after := edited("=0A =1z") // with ToLower for a key, "A" keeps that of "a"
	for name, c := range map[string]struct {
		pairs Pairing
		b     place
	}{
		"Between":             {pairs: Between(before, after, strings.ToLower), b: stays(1)},
		"ByKey":               {pairs: ByKey(before, after, strings.ToLower), b: gone(1)},
		"ByKey without a key": {pairs: ByKey(before, after, nil), b: stays(1)},
	} {
		assert.Equal(t, stays(0), track(c.pairs, 0), name)
		assert.Equal(t, c.b, track(c.pairs, 1), name)
		_, found := c.pairs.Find(1)
		assert.Equal(t, c.b.stays, found, name)
	}
}
