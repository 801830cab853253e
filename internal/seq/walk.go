package seq

import (
	"iter"
	"slices"

	"github.com/listkit/listkit/internal/ints"
)

// A walker reads a range of a Seq leaf by leaf. It goes back to the root only
// when a branch's leaves are used up.
type walker[T any] struct {
	seq     *Seq[T]
	at, end int
	parent  *branch[T] // of the leaf read last,
	k       int        // which is its child k
}

// next returns the next stretch of items. The range must not be used up.
func (w *walker[T]) next() span[T] {
	s := w.seq
	var in span[T]
	switch {
	case w.parent != nil && w.k+1 < len(w.parent.leaves):
		// The leaf read last has a next sibling.
		w.k++
		count := w.parent.ends[w.k] - w.parent.ends[w.k-1]
		in = span[T]{leaf: w.parent.leaves[w.k], hi: int32(count)}
	case w.at < s.head.len() || w.at >= s.n-s.tail.len():
		buffer, i := s.locate(w.at)
		in = buffer.slice(i, buffer.len())
	default:
		var slot int
		w.parent, w.k, slot = s.root.locate(w.at - s.head.len())
		in = w.parent.child(w.k).span()
		in.lo = int32(slot)
	}
	n := min(in.len(), w.end-w.at)
	in.hi = in.lo + int32(n)
	w.at += n
	return in
}

// Blocks yields items [lo, hi) as they are stored.
func (s *Seq[T]) Blocks(lo, hi int) iter.Seq[Block[T]] {
	return func(yield func(Block[T]) bool) {
		w := walker[T]{seq: s, at: lo, end: hi}
		for w.at < hi {
			in := w.next()
			if !yield(in.block()) {
				return
			}
		}
	}
}

// appendTo appends items [lo, hi) to out.
func (s *Seq[T]) appendTo(out []T, lo, hi int) []T {
	for block := range s.Blocks(lo, hi) {
		out = append(out, block.Items...)
	}
	return out
}

// Items returns a copy of items [lo, hi).
func (s *Seq[T]) Items(lo, hi int) []T { return s.appendTo(make([]T, 0, hi-lo), lo, hi) }

// Range yields the indexes and items of [start, end). The bounds are clamped.
func (s Seq[T]) Range(start, end int) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		w := walker[T]{seq: new(s)} // a copy, so that the closure can capture s by value
		w.at, w.end = ints.ClampRange(start, end, s.n)
		for w.at < w.end {
			first := w.at
			in := w.next()
			for i, item := range in.leaf.items[in.lo:in.hi] {
				if !yield(first+i, item) {
					return
				}
			}
		}
	}
}

// Backward yields the indexes and items from the last to the first.
func (s Seq[T]) Backward() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i := s.n - 1; i >= 0; {
			in, last := s.locate(i)
			for _, item := range slices.Backward(in.slice(0, last+1).block().Items) {
				if !yield(i, item) {
					return
				}
				i--
			}
		}
	}
}

// BlockAt returns the items from i to the end of the block that holds it. There
// are fewer than 64.
func (s *Seq[T]) BlockAt(i int) Block[T] {
	in, k := s.locate(i)
	return in.slice(k, in.len()).block()
}

// A Reader reads blocks of a Seq at ascending indexes, and may skip some. It goes back
// to the root only for an index beyond the branch that it is in.
type Reader[T any] struct {
	seq        *Seq[T]
	parent     *branch[T] // of the leaf read last,
	k          int        // which is its child k
	start, end int        // the indexes of the items under parent
}

// Reader returns a reader of s, which must not change while it is read.
func (s *Seq[T]) Reader() Reader[T] { return Reader[T]{seq: s} }

// BlockAt is [Seq.BlockAt]. The index must not be below that of the call before.
func (r *Reader[T]) BlockAt(i int) Block[T] {
	if i >= r.end {
		s := r.seq
		if i < s.head.len() || i >= s.n-s.tail.len() {
			return s.BlockAt(i)
		}
		var slot int
		r.parent, r.k, slot = s.root.locate(i - s.head.len())
		r.start = i - slot - r.parent.start(r.k)
		r.end = r.start + r.parent.count()
	}
	i -= r.start // from here on, i counts from the start of the parent
	for r.parent.ends[r.k] <= i {
		r.k++
	}
	leafStart := r.parent.start(r.k)
	in := span[T]{
		leaf: r.parent.leaves[r.k],
		lo:   int32(i - leafStart),
		hi:   int32(r.parent.ends[r.k] - leafStart),
	}
	return in.block()
}
