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
	rng, all := rand.New(rand.NewPCG(1, 2)), names(600)
	var x *Index
	want := map[string]uint64{}
	for step := range uint64(300) {
		lo := rng.IntN(len(all))
		keys, before := all[lo:min(len(all), lo+1<<rng.IntN(9))], x
		var gone []string
		if rng.IntN(2) == 0 {
			x = x.Put(keys, slices.Repeat([]uint64{step}, len(keys)))
			for _, key := range keys {
				want[key] = step
			}
		} else {
			x, gone = x.Without(keys...), slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !before.Has(key) })
			maps.DeleteFunc(want, func(key string, _ uint64) bool { return slices.Contains(keys, key) })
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
			out = append(out, hashed{42, uint32(i)})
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
