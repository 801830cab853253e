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
	rng := rand.New(rand.NewPCG(1, 2))
	var r *Rope
	var want []Size
	for range 500 {
		lo := rng.IntN(len(want) + 1)
		hi := min(len(want), lo+rng.IntN(40))
		with := slices.Repeat([]Size{Estimated(rng.IntN(3))}, rng.IntN(50))
		switch op := rng.IntN(3); {
		case op == 0 && lo < hi:
			want[lo] = Measured(rng.IntN(9))
			r = r.Set(lo, want[lo])
		case op == 1 && len(with) > 0:
			r, want = r.Splice(lo, hi, Repeat(with[0], len(with))), slices.Replace(want, lo, hi, with...)
		default:
			r, want = r.Splice(lo, hi, NewRope(0, len(with), func(i int) Size { return with[i] })), slices.Replace(want, lo, hi, with...)
		}
		r.Check(invariants(t))
		l, sum := Layout{Sizes: r}, 0
		for i, size := range want {
			invariants(t)(r.At(i) == size && l.Start(i) == sum, "sizes and offsets agree")
			sum += size.Int()
		}
		require.Equal(t, []int{len(want), sum}, []int{r.Len(), l.Total()})
	}
}
