package listkit

import (
	"iter"

	"github.com/listkit/listkit/internal/ints"
)

// A seq is a persistent sequence of labelled items: a tree with a buffer at
// each end, so that most changes at the ends do not touch the tree.
//
// Its methods change the seq that they are called on, but nothing that a copy
// of it can see. To keep a version, copy the struct.
type seq[T any] struct {
	root       *branch[T]
	head, tail span[T]
	n          int
}

// newSeq copies items into a seq with fresh, ascending labels.
func newSeq[T any](items []T) seq[T] {
	b := builder[T]{leaves: make([]node[T], 0, len(items)/leafCap)}
	for label := freshLabel(); len(items) > 0; label += leafCap * labelStride {
		f := &leaf[T]{base: label}
		n := copy(f.items[:], items)
		b.tail, items = span[T]{f, 0, int32(n)}, items[n:]
		b.seal()
	}
	return b.seq()
}

// A builder makes a seq from items whose labels are given.
type builder[T any] struct {
	leaves []node[T] // all full
	tail   span[T]
}

func (b *builder[T]) add(item T, label uint64) {
	if b.tail.leaf == nil {
		b.tail.leaf = &leaf[T]{labels: new([leafCap]uint64)}
	}
	b.tail.leaf.items[b.tail.hi], b.tail.leaf.labels[b.tail.hi] = item, label
	b.tail.hi++
	b.seal()
}

// seal moves the tail to the leaves once it is full.
func (b *builder[T]) seal() {
	if b.tail.hi == leafCap {
		b.leaves = append(b.leaves, node[T]{leaf: b.tail.leaf, count: leafCap, low: b.tail.leaf.label(0)})
		b.tail = span[T]{}
	}
}

func (b *builder[T]) seq() seq[T] {
	return seq[T]{n: len(b.leaves)*leafCap + b.tail.len(), root: newTree(b.leaves), tail: b.tail}
}

// at returns item i, or panics. The item must not be written to.
func (s *seq[T]) at(i int) *T {
	ints.CheckIndex(i, s.n)
	if fromEnd := s.n - i; fromEnd <= s.tail.len() {
		return &s.tail.leaf.items[int(s.tail.hi)-fromEnd]
	}
	if i -= s.head.len(); i < 0 {
		return &s.head.leaf.items[int(s.head.hi)+i]
	}
	b := s.root
	for !b.packed {
		k := b.find(i)
		i -= b.start(k)
		if b.height == 1 {
			return &b.leaves[k].items[i]
		}
		b = b.kids[k]
	}
	path, slot := uint(i)/leafCap, uint(i)%leafCap
	for shift := branchBits * (b.height - 1); shift > 0; shift -= branchBits {
		b = b.kids[path>>(shift&63)%branchCap]
	}
	return &b.leaves[path%branchCap].items[slot]
}

// locate returns the span that holds item i, and the item's index in it.
func (s *seq[T]) locate(i int) (span[T], int) {
	if i < s.head.len() {
		return s.head, i
	}
	if tail := s.n - s.tail.len(); i >= tail {
		return s.tail, i - tail
	}
	parent, k, slot := s.root.locate(i - s.head.len())
	return parent.child(k).span(), slot
}

// entry returns item i and its label.
func (s *seq[T]) entry(i int) (T, uint64) {
	in, k := s.locate(i)
	slot := int(in.lo) + k
	return in.leaf.items[slot], in.leaf.label(slot)
}

func (s *seq[T]) label(i int) uint64 {
	in, k := s.locate(i)
	return in.leaf.label(int(in.lo) + k)
}

// A walker reads a range of a seq leaf by leaf. It goes back to the root only
// when a branch's leaves are used up.
type walker[T any] struct {
	seq     *seq[T]
	at, end int
	parent  *branch[T] // of the leaf read last,
	k       int        // which is its child k
}

// next returns the next stretch of items. The range must not be used up.
func (w *walker[T]) next() span[T] {
	var in span[T]
	switch s := w.seq; {
	case w.parent != nil && w.k+1 < len(w.parent.leaves):
		w.k++
		in = span[T]{w.parent.leaves[w.k], 0, int32(w.parent.ends[w.k] - w.parent.ends[w.k-1])}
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
	in.hi, w.at = in.lo+int32(n), w.at+n
	return in
}

// runs yields items [lo, hi) as they are stored.
func (s *seq[T]) runs(lo, hi int) iter.Seq[run[T]] {
	return func(yield func(run[T]) bool) {
		for w := (walker[T]{seq: s, at: lo, end: hi}); w.at < hi; {
			if !yield(w.next().run()) {
				return
			}
		}
	}
}

// appendTo appends items [lo, hi) to out.
func (s *seq[T]) appendTo(out []T, lo, hi int) []T {
	for r := range s.runs(lo, hi) {
		out = append(out, r.items...)
	}
	return out
}

// items returns a copy of items [lo, hi).
func (s *seq[T]) items(lo, hi int) []T { return s.appendTo(make([]T, 0, hi-lo), lo, hi) }

// search returns how many labels are below label. They must be ascending.
func (s *seq[T]) search(label uint64) int {
	if s.tail.len() > 0 && s.tail.leaf.label(int(s.tail.lo)) <= label {
		return s.n - s.tail.len() + s.tail.search(label)
	}
	below := s.head.search(label)
	if below == s.head.len() && s.root != nil {
		below += s.root.search(label)
	}
	return below
}
