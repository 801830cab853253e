package rows

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/seq"
)

// A version is a list with its rows.
type version struct {
	source seq.Ordered[int]
	rows   *Rows[int]
}

// edited returns v with one item set, one inserted and one removed.
func (v version) edited(rng *rand.Rand) version {
	before := v.source.Seq
	n := before.Len()
	v.source.Set(rng.IntN(n), rng.IntN(n))
	v.source.Insert(rng.IntN(n), []int{rng.IntN(n)})
	gone := rng.IntN(n)
	v.source.Remove(gone, gone+1)
	changes := slices.Collect(seq.Diff(&before, &v.source.Seq))
	v.rows = v.rows.Patched(v.source.Seq, changes)
	return v
}

// All the versions are made before any is read, so each must borrow its rows from an
// older one, a newer one or another fork.
func TestBorrowedRowsAreRightAndTestNothing(t *testing.T) {
	const n = 4000
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var calls atomic.Int64
		source := numbers(n)
		versions := []version{{source: source, rows: New(source.Seq, multiples(2, &calls), Order[int]{Ranked: true})}}
		for range 40 {
			parent := max(0, len(versions)-1-rng.IntN(3))
			versions = append(versions, versions[parent].edited(rng))
		}
		tested := calls.Load()
		for _, i := range rng.Perm(len(versions)) {
			depths := []int{5, 5, 100, 100, 600, n}
			requireRanked(t, versions[i].rows, 2, depths[rng.IntN(len(depths))])
		}
		assert.Equal(t, tested, calls.Load())
	}
}

func TestLaterVersionsPatchWhatAReaderSorted(t *testing.T) {
	const n = 20_000
	for _, depth := range []int{500, n} {
		rng := rand.New(rand.NewPCG(1, 0))
		comparisons := 0
		source := numbers(n)
		order := Order[int]{Compare: func(a, b int) int {
			comparisons++
			return cmp.Compare(a, b)
		}}
		read := version{source: source, rows: New(source.Seq, Test[int]{}, order)}
		for request := range 10 {
			written := read.edited(rng)
			comparisons = 0
			read.rows.First(depth)
			if request > 0 {
				assert.Less(t, comparisons, 100, "request %d for %d rows", request, depth)
			}
			read = written
		}
	}
}

func TestVersionsLetGoOfAResultThatIsOfNoUse(t *testing.T) {
	const n = MaxFirst
	rng := rand.New(rand.NewPCG(1, 0))
	source := numbers(n)
	read := version{source: source, rows: New(source.Seq, Test[int]{}, Order[int]{Compare: cmp.Compare[int]})}
	read.rows.First(1)
	written := read.edited(rng)
	assert.Nil(t, written.rows.top.latest.Load(), "it has as many top rows of its own")

	read.rows.First(n)
	require.NotNil(t, written.rows.full.latest.Load())
	for range n {
		written = written.edited(rng)
	}
	assert.Nil(t, written.rows.full.latest.Load(), "it has had more edits than rows since")
}
