package seq

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDeepTreesSurviveLargeSplices(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	size := leafCap * branchCap * branchCap * 3 / 2
	want := count(size)
	s := Ordered[int]{Seq: New(want)}
	for step := range 300 {
		lo := rng.IntN(len(want) + 1)
		n := rng.IntN(1 + size>>rng.IntN(12))
		if len(want) > size {
			hi := min(lo+n, len(want))
			s.Remove(lo, hi)
			want = slices.Delete(want, lo, hi)
		} else {
			if step%3 == 0 {
				lo = step % 2 * len(want) // at the front and the back by turns
			}
			s.Insert(lo, count(n/2))
			want = slices.Insert(want, lo, count(n/2)...)
		}
		s.Seq.Check(invariants(t))
	}
	checkItems(t, s, want)
}
