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
		switch i := int(step[1] - '0'); step[0] {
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

func TestOneAndTrack(t *testing.T) {
	for steps, want := range map[string]struct{ one, track string }{ // by old index; capitals stay
		"":        {"01234", "ABCDE"},
		"+0z":     {"12345", "BCDEF"},
		"-2":      {"01-23", "ABcCD"},
		"=1z +0y": {"12345", "BCDEF"},
		"-0 +4a":  {"40123", "aABCD"},
		"-1 +1z":  {"01234", "ABCDE"},
		"-4":      {"0123-", "ABCDe"},
	} {
		before, after := edited(steps)
		var one, track []byte
		for i := range before.Len() {
			one = append(one, "-012345"[1+One(before, after, i, equal.Rule[string]{})])
			now, stays := Between(before, after, nil).Track(i)
			track = append(track, map[bool]byte{true: 'A', false: 'a'}[stays]+byte(now))
		}
		assert.Equal(t, want.one, string(one), steps)
		assert.Equal(t, want.track, string(track), steps)
	}
}

func TestMatesByKey(t *testing.T) {
	before, after := edited("-0 -0 +3B +4a")
	p := Between(before, after, strings.ToLower)
	assert.Equal(t, []Edit{{3, 1, true, 3}, {4, 0, false, 3}}, p.Added)
	assert.Equal(t, [][]Edit{p.Added}, slices.Collect(Consecutive(p.Added)))
	assert.Equal(t, 3, One(before, after, 1, equal.Rule[string]{Equal: strings.EqualFold}))
}

func TestNaNIsFoundInItsPlace(t *testing.T) {
	before := seq.Ordered[float64]{Seq: seq.New([]float64{math.NaN()})}
	after := before
	after.Insert(0, []float64{1})
	assert.Equal(t, 1, One(&before.Seq, &after.Seq, 0, equal.Rule[float64]{}))
}
