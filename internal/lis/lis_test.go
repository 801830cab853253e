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

func TestLongest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		// Shuffling groups of values makes runs of several lengths.
		var values []int
		var runs []Run
		for _, group := range rng.Perm(rng.IntN(12)) {
			for k := range 1 + rng.IntN(4) {
				runs = Append(runs, Run{Old: 4*group + k, New: len(values), Len: 1})
				values = append(values, 4*group+k)
			}
		}
		require.False(t, Overlap(runs), values)

		var kept []int
		for _, run := range Longest(runs) {
			kept = append(kept, values[run.New:run.New+run.Len]...)
		}
		_, length := Positions(values)
		require.True(t, slices.IsSorted(kept), values)
		require.Len(t, kept, length, values)
	}
}

func TestOverlap(t *testing.T) {
	require.True(t, Overlap([]Run{{Old: 4, New: 0, Len: 1}, {Old: 0, New: 1, Len: 5}}))
	require.False(t, Overlap([]Run{{Old: 5, New: 0, Len: 1}, {Old: 0, New: 1, Len: 5}}))
}
