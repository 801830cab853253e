package layout

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func invariants(t *testing.T) func(bool, string) {
	return func(holds bool, invariant string) {
		if !holds {
			t.Fatal("does not hold: " + invariant)
		}
	}
}

func TestRopeAgreesWithASlice(t *testing.T) {
	const (
		measure = iota
		spliceRun
		spliceChunks
		events
	)
	must := invariants(t)
	rng := rand.New(rand.NewPCG(1, 2))
	var r *Rope
	var want []Size
	for range 500 {
		lo := rng.IntN(len(want) + 1)
		hi := min(len(want), lo+rng.IntN(40))
		with := slices.Repeat([]Size{Estimated(rng.IntN(3))}, rng.IntN(50))
		event := rng.IntN(events)
		switch {
		case event == measure && lo < hi:
			want[lo] = Measured(rng.IntN(9))
			r = r.Set(lo, want[lo])
		case event == spliceRun && len(with) > 0:
			want = slices.Replace(want, lo, hi, with...)
			r = r.Splice(lo, hi, Repeat(with[0], len(with)))
		default: // spliceChunks, which also stands in when the others cannot happen
			want = slices.Replace(want, lo, hi, with...)
			chunks := NewRope(0, len(with), func(i int) Size { return with[i] })
			r = r.Splice(lo, hi, chunks)
		}

		r.Check(must)
		l := Layout{Sizes: r}
		sum := 0
		for i, size := range want {
			must(r.At(i) == size, "the sizes agree")
			must(l.Start(i) == sum, "the offsets agree")
			sum += size.Int()
		}
		require.Equal(t, len(want), r.Len())
		require.Equal(t, sum, l.Total())
	}
}

func TestEqualSizesShareALeaf(t *testing.T) {
	one := Estimated(1)
	r := Repeat(one, 1e9)
	for i := range 1000 {
		r = r.Splice(i*999_983, i*999_983, Repeat(one, 3))
		r = r.Splice(i*7919, i*7919+1, nil)
	}
	require.Equal(t, 1, r.Check(invariants(t)))

	r = r.Set(5e8, Measured(3))
	for range 1000 {
		r = r.Splice(5e8, 5e8, Repeat(one, 1))
	}
	require.LessOrEqual(t, r.Check(invariants(t)), 5)
}
