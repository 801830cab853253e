package lis

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// allLongest tries every subset, and returns the indexes of the longest that ascend.
func allLongest(values []int) [][]int {
	var best [][]int
	for subset := range 1 << len(values) {
		var indexes, picked []int
		for i, value := range values {
			if subset&(1<<i) != 0 {
				indexes = append(indexes, i)
				picked = append(picked, value)
			}
		}
		if !slices.IsSorted(picked) {
			continue
		}
		if best == nil || len(indexes) > len(best[0]) {
			best = [][]int{indexes}
		} else if len(indexes) == len(best[0]) {
			best = append(best, indexes)
		}
	}
	return best
}

func TestPositions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		values := rng.Perm(rng.IntN(9))
		longest := allLongest(values)
		want := slices.Repeat([]int{-1}, len(values))
		for _, indexes := range longest {
			for position, i := range indexes {
				want[i] = position
			}
		}
		got, length := Positions(values)
		require.Equal(t, want, got, values)
		require.Len(t, longest[0], length, values)
	}
}
