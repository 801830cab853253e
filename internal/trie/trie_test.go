package trie

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func invariants(t *testing.T) func(bool, string) {
	return func(holds bool, invariant string) {
		if !holds {
			t.Fatal("does not hold: " + invariant)
		}
	}
}

func names(n int) []string {
	keys := make([]string, n)
	for i := range keys {
		keys[i] = strconv.Itoa(i)
	}
	return keys
}

func TestIndexAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	all := names(600)
	var x *Index
	want := map[string]uint64{}
	for step := range uint64(300) {
		lo := rng.IntN(len(all))
		hi := min(len(all), lo+1<<rng.IntN(9))
		keys := all[lo:hi]
		before := x
		var gone []string
		if rng.IntN(2) == 0 {
			x = x.Put(keys, slices.Repeat([]uint64{step}, len(keys)))
			for _, key := range keys {
				want[key] = step
			}
		} else {
			x = x.Without(keys...)
			for _, key := range keys {
				if before.Has(key) {
					gone = append(gone, key)
				}
				delete(want, key)
			}
		}
		x.Check(invariants(t))
		got := map[string]uint64{}
		for _, key := range x.Keys() {
			got[key], _ = x.Get(key)
		}
		require.True(t, maps.Equal(want, got))
		require.Equal(t, slices.Sorted(slices.Values(gone)), slices.Sorted(before.NotIn(x)))
	}
}

func TestCollisions(t *testing.T) {
	keys := names(3 * bucketCap)
	batch := func(lo, hi int) (out []hashed) {
		for i := lo; i < hi; i++ {
			out = append(out, hashed{hash: 42, index: uint32(i)})
		}
		return out
	}
	x := (&edit{keys: keys}).apply(nil, batch(0, len(keys)), batch(0, len(keys)), 0)
	x.Check(invariants(t))
	assert.ElementsMatch(t, keys, x.Keys())
	y := (&edit{keys: keys, remove: true}).apply(x, batch(1, len(keys)), batch(1, len(keys)), 0)
	y.Check(invariants(t))
	assert.Equal(t, keys[:1], y.Keys())
	assert.ElementsMatch(t, keys[1:], slices.Collect(x.NotIn(y)))
}
