// Package seq is a persistent sequence of labelled items: a B+tree that counts
// its items, with a buffer at each end.
//
// A label is a number that travels with its item. In an [Ordered] sequence the
// labels ascend and, unlike indexes, stay as they are when other items come and
// go. So a label finds its item in O(log n), and [Diff] lines two versions up.
// A [Builder] makes a sequence whose labels are another's, in any order.
//
// A node never changes once a second version can see it, so versions are safe
// to share between goroutines. [Seq.Check] states the invariants of the tree.
package seq

import (
	"github.com/listkit/listkit/internal/ints"
)

// A Seq is a tree with a buffer at each end, so that most changes at the ends
// do not touch the tree. The zero value is empty.
//
// Its methods change the Seq that they are called on, but nothing that a copy
// of it can see. To keep a version, copy the struct. Two that are == hold the
// same items and labels.
type Seq[T any] struct {
	root       *branch[T]
	head, tail span[T]
	n          int
}

// New copies items into a Seq with fresh, ascending labels.
func New[T any](items []T) Seq[T] {
	b := Builder[T]{leaves: make([]node[T], 0, len(items)/leafCap)}
	for label := freshLabel(); len(items) > 0; label += leafCap * labelStride {
		f := &leaf[T]{base: label}
		n := copy(f.items[:], items)
		items = items[n:]
		b.tail = span[T]{leaf: f, hi: int32(n)}
		b.seal()
	}
	return b.Seq()
}

// A Builder makes a Seq from items whose labels are given.
type Builder[T any] struct {
	leaves []node[T] // all full
	tail   span[T]
}

// Add puts an item at the end.
func (b *Builder[T]) Add(item T, label uint64) {
	if b.tail.leaf == nil {
		b.tail.leaf = &leaf[T]{labels: new([leafCap]uint64)}
	}
	b.tail.leaf.items[b.tail.hi] = item
	b.tail.leaf.labels[b.tail.hi] = label
	b.tail.hi++
	b.seal()
}

// seal moves the tail to the leaves once it is full.
func (b *Builder[T]) seal() {
	if b.tail.hi == leafCap {
		b.leaves = append(b.leaves, node[T]{leaf: b.tail.leaf, count: leafCap, low: b.tail.leaf.label(0)})
		b.tail = span[T]{}
	}
}

// Seq returns what was added. The Builder must not be used again.
func (b *Builder[T]) Seq() Seq[T] {
	return Seq[T]{n: len(b.leaves)*leafCap + b.tail.len(), root: newTree(b.leaves), tail: b.tail}
}

// Len returns the number of items.
func (s *Seq[T]) Len() int { return s.n }

// At returns item i, or panics. The item must not be written to.
func (s *Seq[T]) At(i int) *T {
	ints.CheckIndex(i, s.n)
	if fromEnd := s.n - i; fromEnd <= s.tail.len() {
		return &s.tail.leaf.items[int(s.tail.hi)-fromEnd]
	}
	i -= s.head.len() // from here on, i counts from the start of the tree
	if i < 0 {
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
	// Under a packed branch there is nothing to search: each branchBits of the
	// leaf's number choose a child. The &63 spares the compiler's check for an
	// oversized shift.
	path := uint(i) / leafCap
	slot := uint(i) % leafCap
	for shift := branchBits * (b.height - 1); shift > 0; shift -= branchBits {
		b = b.kids[path>>(shift&63)%branchCap]
	}
	return &b.leaves[path%branchCap].items[slot]
}

// locate returns the span that holds item i, and the item's index in it.
func (s *Seq[T]) locate(i int) (span[T], int) {
	if i < s.head.len() {
		return s.head, i
	}
	if tailStart := s.n - s.tail.len(); i >= tailStart {
		return s.tail, i - tailStart
	}
	parent, k, slot := s.root.locate(i - s.head.len())
	return parent.child(k).span(), slot
}

// Entry returns item i and its label.
func (s *Seq[T]) Entry(i int) (T, uint64) {
	in, k := s.locate(i)
	slot := int(in.lo) + k
	return in.leaf.items[slot], in.leaf.label(slot)
}

// Label returns the label of item i.
func (s *Seq[T]) Label(i int) uint64 {
	in, k := s.locate(i)
	return in.leaf.label(int(in.lo) + k)
}

// Search returns how many labels are below label. They must be ascending.
func (s *Seq[T]) Search(label uint64) int {
	inTail := s.tail.len() > 0 && s.tail.leaf.label(int(s.tail.lo)) <= label
	if inTail {
		return s.n - s.tail.len() + s.tail.search(label)
	}
	below := s.head.search(label)
	if below == s.head.len() && s.root != nil {
		below += s.root.search(label)
	}
	return below
}

// Find returns the index of the label, and whether it is there. The labels must
// be ascending.
func (s *Seq[T]) Find(label uint64) (int, bool) {
	i := s.Search(label)
	return i, i < s.n && s.Label(i) == label
}
