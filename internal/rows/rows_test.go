package rows

import (
	"cmp"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/search"
	"github.com/listkit/listkit/internal/seq"
)

func invariants(t *testing.T) func(bool, string) {
	return func(holds bool, invariant string) {
		if !holds {
			t.Fatal("does not hold: " + invariant)
		}
	}
}

func numbers(n int) seq.Ordered[int] {
	return seq.Ordered[int]{Seq: seq.New(rand.New(rand.NewPCG(1, 1)).Perm(n))}
}

// multiples passes the multiples of n, scored by their last digit.
func multiples(n int, calls *atomic.Int64) Test[int] {
	return Test[int]{Scored: true, Concurrent: true, Scorer: func() func(int) (int, bool) {
		return func(item int) (int, bool) {
			calls.Add(1)
			return item % 10, item%n == 0
		}
	}}
}

// typed returns a test as that of a search text.
func typed(text string, test Test[int]) Test[int] {
	test.Query = Query{Text: text, Pattern: search.Compile(text, true)}
	return test
}

func requireRanked(t *testing.T, r *Rows[int], multiple, n int) {
	t.Helper()
	want := slices.DeleteFunc(r.source.Items(0, r.source.Len()), func(item int) bool { return item%multiple != 0 })
	slices.SortStableFunc(want, func(a, b int) int { return b%10 - a%10 })
	n = min(n, len(want))
	require.Equal(t, len(want), r.Len())
	require.Equal(t, want[:n], r.First(n).Items(0, n))
	r.First(n).Check(invariants(t))
	for at, item := range r.source.Range(0, 50) {
		if i := slices.Index(want, item); i < n {
			require.Equal(t, i, r.IndexOf(at, 0, n))
		}
	}
}

func TestNoRowIsTestedTwice(t *testing.T) {
	const n = 30_000
	var calls atomic.Int64
	source := numbers(n)
	ranked := Order[int]{Ranked: true}
	r := New(source.Seq, multiples(3, &calls), ranked)
	requireRanked(t, r, 3, 10)
	for i := range 50 {
		before := source.Seq
		source.Insert(i*7, []int{9 + 10*i})
		source.Remove(i, i+1)
		changes, _ := seq.FewChanges(&before, &source.Seq)
		r = r.Patched(source.Seq, changes)
	}
	requireRanked(t, r, 3, 10)
	requireRanked(t, r.Reordered(ranked), 3, n)
	assert.LessOrEqual(t, calls.Load(), int64(n+50))

	// The middle test is never read, so the last one runs on the rows of the first.
	calls.Store(0)
	skipped := r.Searched(typed("a", multiples(6, &calls)), ranked)
	requireRanked(t, skipped.Searched(typed("ab", multiples(12, &calls)), ranked), 12, n)
	assert.Equal(t, int64(r.Len()), calls.Load())
}

func TestHasTestsNothingAfterTestAll(t *testing.T) {
	const n = 100
	var calls atomic.Int64
	source := numbers(n)
	r := New(source.Seq, multiples(3, &calls), Order[int]{})
	r.TestAll()
	require.Equal(t, int64(n), calls.Load())

	r.TestAll()
	for at, item := range source.Range(0, n) {
		assert.Equal(t, item%3 == 0, r.Has(source.Label(at)))
	}
	assert.Equal(t, int64(n), calls.Load())
}

func TestWorkersFailuresReachTheCaller(t *testing.T) {
	failures := map[any]func(){ // by what recover returns
		"broken": func() { panic("broken") },
		nil:      runtime.Goexit,
	}
	for want, fail := range failures {
		for failing := range int64(3) {
			ended := make(chan any)
			go func() {
				defer func() { ended <- recover() }()
				var started atomic.Int64
				together(3, func() {
					if started.Add(1) == failing+1 {
						fail()
					}
				})
				panic("it went on")
			}()
			assert.Equal(t, want, <-ended)
		}
	}
}

func TestPatchedPrefixStaysShort(t *testing.T) {
	source := numbers(500)
	r := New(source.Seq, Test[int]{}, Order[int]{Compare: cmp.Compare[int]})
	for i := range 3 * MaxFirst {
		r.First(2)
		before := source.Seq
		source.Insert(source.Len(), []int{-i}) // each sorts first
		changes, _ := seq.FewChanges(&before, &source.Seq)
		r = r.Patched(source.Seq, changes)
	}
	r.First(2).Check(invariants(t))
	assert.Equal(t, 2*MaxFirst, r.First(2).Len())
}

func TestAHistoryCountsMatchesThatWereEdited(t *testing.T) {
	const n, bytesOfAnInt = 30_000, 4 // at the least
	var calls atomic.Int64
	source := numbers(n)
	r := New(source.Seq, typed("a", multiples(1, &calls)), Order[int]{})
	r.TestAll()
	before := source.Seq
	source.Remove(0, 1)
	r = r.Patched(source.Seq, slices.Collect(seq.Diff(&before, &source.Seq)))

	longer := r.Searched(typed("ab", multiples(2, &calls)), Order[int]{})
	require.Len(t, longer.history, 1)
	assert.Greater(t, longer.history[0].bytes, n*bytesOfAnInt)
}
