package rows

import (
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// chunksPerWorker is how much work repays starting a goroutine.
const chunksPerWorker = 2

// pass tests the candidates, which are all the items if nil.
func (m *matches[T]) pass(candidates *hits) *hits {
	h := newHits(m.source.Len())
	work := m.source.Len()
	if candidates != nil {
		work = candidates.len()
	}
	workers := 1
	if m.test.Concurrent {
		workers = min(runtime.GOMAXPROCS(0), work/(chunksPerWorker*chunkRows))
	}
	// Each worker takes the next free chunk, until none is left.
	var taken atomic.Int64
	together(workers, func() {
		testChunk := m.tester(h)
		for {
			chunk := int(taken.Add(1)) - 1
			if chunk >= len(h.scores) {
				return
			}
			testChunk(candidates, chunk)
		}
	})
	return h.counted()
}

// tester returns a function that tests the candidates of one chunk, and records
// the hits in h. Each goroutine needs its own.
func (m *matches[T]) tester(h *hits) func(candidates *hits, chunk int) {
	if m.test.Scorer == nil {
		keep := m.test.Keep
		return func(candidates *hits, chunk int) {
			stretchesOf(&m.source, candidates, chunk, func(s *stretch[T]) bool {
				h.set(s.at, kept(s.Items, keep))
				return true
			})
		}
	}
	test := m.test.single()
	var scores []int // reused from chunk to chunk
	return func(candidates *hits, chunk int) {
		scores = scores[:0]
		stretchesOf(&m.source, candidates, chunk, func(s *stretch[T]) bool {
			var passed uint64
			for mask := s.mask; mask != 0; mask &= mask - 1 {
				if score, ok := test(s.Items[bits.TrailingZeros64(mask)]); ok {
					passed |= mask & -mask // the lowest bit, which is this item's
					scores = append(scores, score)
				}
			}
			h.set(s.at, passed)
			return true
		})
		if m.test.Scored && len(scores) > 0 {
			h.scores[chunk] = slices.Clone(scores)
		}
	}
}

// kept returns which of the items pass. It does not branch on the answers, which a
// processor could not predict.
func kept[T any](items []T, keep func(T) bool) (mask uint64) {
	for i := range items {
		var bit uint64
		if keep(items[i]) {
			bit = 1
		}
		mask |= bit << (i & 63) // the & spares the compiler a check for long shifts
	}
	return mask
}

// together runs work on this goroutine and on workers-1 others, and returns when
// all have ended. If one of those panics or exits, this one does the same.
func together(workers int, work func()) {
	var others sync.WaitGroup
	var failure atomic.Pointer[func()] // repeats a worker's panic or exit
	for range workers - 1 {
		others.Go(func() {
			// If work neither returns nor panics, it has called Goexit.
			repeat := runtime.Goexit
			defer func() {
				if cause := recover(); cause != nil {
					repeat = func() { panic(cause) }
				}
				if repeat != nil {
					failure.Store(&repeat)
				}
			}()
			work()
			repeat = nil
		})
	}
	defer others.Wait() // also when this one panics
	work()
	others.Wait()
	if repeat := failure.Load(); repeat != nil {
		(*repeat)()
	}
}
