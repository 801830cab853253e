package seq

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// TestSmallEditsKeepInvariantsAndDiffs edits random snapshots, old ones too, as a
// list does: mostly a few items at a time, and often at an end.
func TestSmallEditsKeepInvariantsAndDiffs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	snapshots := []Ordered[int]{{Seq: New(count(3 * leafCap))}}
	for step := range 3000 {
		before := snapshots[len(snapshots)-1]
		if rng.IntN(8) == 0 {
			before = snapshots[rng.IntN(len(snapshots))]
		}
		after := before
		want := before.Items(0, before.Len())
		for range 1 + rng.IntN(3) {
			n := 1 + rng.IntN(1<<rng.IntN(8))
			lo := []int{0, len(want), rng.IntN(len(want) + 1), len(want) / 2}[rng.IntN(4)]
			switch {
			case lo < len(want) && rng.IntN(4) == 0:
				after.Set(lo, -step)
				want[lo] = -step
			case rng.IntN(600) < len(want):
				lo = max(0, min(lo, len(want)-n))
				hi := min(lo+n, len(want))
				after.Remove(lo, hi)
				want = slices.Delete(want, lo, hi)
			default:
				after.Insert(lo, count(n))
				want = slices.Insert(want, lo, count(n)...)
			}
		}
		checkItems(t, after, want)
		checkDiff(t, &before.Seq, &after.Seq)
		snapshots = append(snapshots, after)
	}
}

// checkDiff checks that applying the diff to one sequence gives the other.
func checkDiff(t *testing.T, before, after *Seq[int]) {
	t.Helper()
	must := invariants(t)
	items := before.Items(0, before.Len())
	for c := range Diff(before, after) {
		if c.Was != nil {
			must(*before.At(c.From) == *c.Was && (c.Now == nil || *c.Now != *c.Was), "a change is real")
			items = slices.Delete(items, c.To, c.To+1)
		}
		if c.Now != nil {
			items = slices.Insert(items, c.To, *c.Now)
		}
	}
	must(slices.Equal(items, after.Items(0, after.Len())), "the diff leads to the new sequence")
}
