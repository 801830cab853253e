package rows

import (
	"iter"
	"math/bits"
	"sync/atomic"

	"github.com/listkit/listkit/internal/seq"
)

// A Test says which items are rows. The zero value takes all.
type Test[T any] struct {
	Keep func(T) bool // may be nil

	// Scorer, if not nil, returns a second test, for use on one goroutine.
	Scorer func() func(T) (score int, ok bool)
	Scored bool // its scores are wanted

	Query Query // what Scorer looks for, if it is a built-in searcher's

	// Concurrent lets several goroutines share a pass.
	Concurrent bool
}

func (t *Test[T]) isAll() bool { return t.Keep == nil && t.Scorer == nil }

// single returns the whole test as one function, for use on one goroutine.
func (t *Test[T]) single() func(T) (int, bool) {
	keep := t.Keep
	if t.Scorer == nil {
		return func(item T) (int, bool) {
			return 0, keep == nil || keep(item)
		}
	}
	score := t.Scorer()
	if keep == nil {
		return score
	}
	return func(item T) (int, bool) {
		if !keep(item) {
			return 0, false
		}
		return score(item)
	}
}

// matches are the items of a source that pass a test. They are known in one or
// both of two forms, and either is made from the other without a test.
type matches[T any] struct {
	source seq.Seq[T]
	test   Test[T]

	flat     memo[hits]         // by index: small, and quick to make and to walk
	labelled memo[seq.Seq[int]] // the scores by label: quick to edit

	within atomic.Pointer[matches[T]] // until the pass: known matches that include these
}

// known reports whether the items have been tested.
func (m *matches[T]) known() bool {
	return m.flat.value.Load() != nil || m.labelled.value.Load() != nil
}

// nearestKnown returns the fewest known matches that include m's, or nil.
func (m *matches[T]) nearestKnown() *matches[T] {
	// Load this first: a pass on another goroutine clears it once m is known.
	within := m.within.Load()
	if m.known() {
		return m
	}
	return within
}

// Filtered reports whether any item can fail to be a row.
func (m *matches[T]) Filtered() bool { return !m.test.isAll() }

// Len returns the number of rows.
func (m *matches[T]) Len() int {
	if m.test.isAll() {
		return m.source.Len()
	}
	if labelled := m.labelled.value.Load(); labelled != nil {
		return labelled.Len()
	}
	return m.hits().len()
}

// TestAll tests the items now, unless that has been done. After it, Has looks its
// answers up and tests no item.
func (m *matches[T]) TestAll() {
	if !m.known() {
		m.hits()
	}
}

// hits returns the flat form, or nil for all the items.
func (m *matches[T]) hits() *hits {
	if m == nil || m.test.isAll() {
		return nil
	}
	if h := m.flat.value.Load(); h != nil {
		return h
	}
	h := m.flat.get(func() *hits {
		if labelled := m.labelled.value.Load(); labelled != nil {
			return m.flatten(labelled)
		}
		candidates := m.within.Load().hits()
		return m.pass(candidates)
	})
	// Otherwise each letter typed would keep the matches of all earlier ones alive,
	// beyond the limits of a history.
	m.within.Store(nil)
	return h
}

// flatten makes the flat form from the labelled one. Labels ascend in both that and
// the source, so it walks the two together.
func (m *matches[T]) flatten(labelled *seq.Seq[int]) *hits {
	h := newHits(m.source.Len())
	var (
		here  seq.Block[T] // the block of the source that the walk is in
		start int          // the index in the source of its first item
		k     int          // the walk's index in the block
	)
	reader := m.source.Reader()
	for block := range labelled.Blocks(0, labelled.Len()) {
		for i, score := range block.Items {
			label := block.Label(i)
			pastBlock := k == len(here.Items) || here.Label(len(here.Items)-1) < label
			if pastBlock {
				start = m.source.Search(label)
				here = reader.BlockAt(start)
				k = 0
			}
			for here.Label(k) != label {
				k++
			}
			h.add(start+k, score, m.test.Scored)
		}
	}
	return h.counted()
}

// editable returns the labelled form.
func (m *matches[T]) editable() seq.Seq[int] {
	return *m.labelled.get(func() *seq.Seq[int] {
		var b seq.Builder[int]
		for row := range m.Unsorted() {
			b.Add(row.Score, row.Label)
		}
		return new(b.Seq())
	})
}

// byLabel looks up an item of the source. It returns its score, how many rows come
// before it in the list, and whether it is one.
func (m *matches[T]) byLabel(label uint64) (score, before int, ok bool) {
	if labelled := m.labelled.value.Load(); labelled != nil {
		before, ok = labelled.Find(label)
		if ok {
			score = *labelled.At(before)
		}
		return score, before, ok
	}
	return m.hits().lookup(m.source.Search(label))
}

// lookup is byLabel for the item at an index.
func (m *matches[T]) lookup(at int) (row Row[T], before int, ok bool) {
	row.Item, row.Label = m.source.Entry(at)
	if m.labelled.value.Load() != nil {
		row.Score, before, ok = m.byLabel(row.Label)
	} else {
		row.Score, before, ok = m.hits().lookup(at)
	}
	return row, before, ok
}

// Row returns the source's item at an index, and whether it is a row.
func (m *matches[T]) Row(at int) (Row[T], bool) {
	row, _, ok := m.lookup(at)
	return row, ok
}

// Has reports whether the source's item with the label is a row. Before the pass,
// it tests that item alone.
func (m *matches[T]) Has(label uint64) bool {
	if m.test.isAll() {
		return true
	}
	if !m.known() {
		test := m.test.single()
		item := m.source.At(m.source.Search(label))
		_, ok := test(*item)
		return ok
	}
	_, _, ok := m.byLabel(label)
	return ok
}

// A stretch is some neighbouring items of the source, within one block and one chunk.
//
// To walk its rows, take the index of the mask's lowest bit with
// bits.TrailingZeros64, and then clear that bit with mask &= mask-1.
type stretch[T any] struct {
	seq.Block[T]
	at     int    // the index of the first
	mask   uint64 // which are rows, the first lowest
	scores []int  // theirs, if there are scores
}

// score returns the score of the stretch's k-th row, counting only rows.
func (s *stretch[T]) score(k int) int {
	if s.scores == nil {
		return 0
	}
	return s.scores[k]
}

// stretchesOf yields the stretches of a chunk that have any of the hits. It reuses
// one stretch for them all, and returns false if yield did.
func stretchesOf[T any](source *seq.Seq[T], h *hits, chunk int, yield func(*stretch[T]) bool) bool {
	var s stretch[T]
	if h != nil {
		s.scores = h.scores[chunk]
	}
	end := min(source.Len(), (chunk+1)*chunkRows)
	s.at = h.next(chunk*chunkRows, end)
	reader := source.Reader()
	for s.at < end {
		s.Block = reader.BlockAt(s.at)
		s.Items = s.Items[:min(len(s.Items), end-s.at)] // a block may run into the next chunk
		s.mask = h.mask(s.at, len(s.Items))
		if !yield(&s) {
			return false
		}
		if s.scores != nil {
			s.scores = s.scores[bits.OnesCount64(s.mask):]
		}
		s.at = h.next(s.at+len(s.Items), end)
	}
	return true
}

// stretches yields all the rows, in list order.
func (m *matches[T]) stretches() iter.Seq[*stretch[T]] {
	return func(yield func(*stretch[T]) bool) {
		h := m.hits()
		for chunk := range chunksFor(m.source.Len()) {
			if !stretchesOf(&m.source, h, chunk, yield) {
				return
			}
		}
	}
}

// Unsorted yields the rows in list order.
func (m *matches[T]) Unsorted() iter.Seq[Row[T]] {
	return func(yield func(Row[T]) bool) {
		for s := range m.stretches() {
			k := 0
			for mask := s.mask; mask != 0; mask &= mask - 1 {
				i := bits.TrailingZeros64(mask)
				if !yield(Row[T]{Item: s.Items[i], Label: s.Label(i), Score: s.score(k)}) {
					return
				}
				k++
			}
		}
	}
}
