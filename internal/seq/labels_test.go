package seq

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// relabelled counts the labels that inserts at these indexes change.
func relabelled(t *testing.T, inserts int, at func(step, last int) int) (total, worst int) {
	s := Ordered[int]{Seq: New(count(1000))}
	last := 500
	for step := range inserts {
		last = at(step, last)
		lo, hi := s.Insert(last, []int{step})
		neighbours := hi - lo - 1
		total += neighbours
		worst = max(worst, neighbours)
	}
	checkItems(t, s, s.Items(0, s.Len()))
	return total, worst
}

func TestInsertsAtOneSpotRelabelLittle(t *testing.T) {
	const inserts = 20_000
	for name, at := range map[string]func(step, last int) int{
		"same index":     func(_, last int) int { return last },
		"after the last": func(_, last int) int { return last + 1 },
		"the middle":     func(step, _ int) int { return 500 + step/2 },
	} {
		total, _ := relabelled(t, inserts, at)
		assert.Zero(t, total, name)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	total, worst := relabelled(t, inserts, func(_, last int) int { return last + rng.IntN(2) })
	assert.Positive(t, total, "a random zigzag cannot be foreseen")
	assert.Less(t, total, 40*inserts)
	t.Logf("random zigzag: %d labels an insert, %d at worst", total/inserts, worst)
}

func TestLabelsRunOutAtEitherEnd(t *testing.T) {
	for _, first := range []uint64{3 * leafCap * labelStride, labelLimit - 3*leafCap*labelStride} {
		var s Ordered[int]
		want := []int{0}
		labels := map[int]uint64{0: first}
		s.Splice(0, 0, want, []uint64{first})
		insert := func(at int, items ...int) {
			want = slices.Insert(want, at, items...)
			lo, hi := s.Insert(at, items)
			for i := lo; i < hi; i++ {
				labels[*s.At(i)] = s.Label(i)
			}
		}
		for i := 1; i < 8*leafCap; i += 4 {
			insert(s.Len(), i, i+1)
			insert(0, i+2, i+3)
			checkItems(t, s, want)
			for k, item := range want {
				require.Equal(t, labels[item], s.Label(k), "Insert reports every new label")
			}
		}
	}
}
