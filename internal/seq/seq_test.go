package seq

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func invariants(t *testing.T) func(bool, string) {
	return func(holds bool, invariant string) {
		if !holds {
			t.Fatal("does not hold: " + invariant)
		}
	}
}

func count(n int) []int {
	out := make([]int, n)
	for i := range out {
		out[i] = i
	}
	return out
}

// checkItems checks the invariants, and that each way of reading gives want.
func checkItems(t *testing.T, s Ordered[int], want []int) {
	t.Helper()
	must := invariants(t)
	s.Check(must)
	must(slices.Equal(want, s.Items(0, s.Len())), "Items agrees")
	for i, item := range s.Range(-1, len(want)+1) {
		entry, label := s.Entry(i)
		at, found := s.Find(label)
		must(item == want[i] && *s.At(i) == item && entry == item, "Range, At and Entry agree")
		must(found && at == i && s.Search(label+1) == i+1, "a label leads to its item")
	}
	next := len(want)
	for i, item := range s.Backward() {
		next--
		must(i == next && item == want[i], "Backward agrees")
	}
	must(next == 0, "Backward reads it all")
}

func TestBuilderKeepsLabelsInAnyOrder(t *testing.T) {
	var b Builder[int]
	labels := rand.New(rand.NewPCG(1, 2)).Perm(5 * leafCap * branchCap)
	for i, label := range labels {
		b.Add(i, uint64(label))
	}
	s := b.Seq()
	s.Splice(1, 2, []int{-1, -2}, []uint64{7, 3})
	s.Check(invariants(t))
	var got []int
	for block := range s.Blocks(0, s.Len()) {
		for i := range block.Items {
			got = append(got, int(block.Label(i)))
		}
	}
	assert.Equal(t, slices.Replace(labels, 1, 2, 7, 3), got)
}
