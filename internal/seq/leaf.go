package seq

import (
	"sync/atomic"

	"github.com/listkit/listkit/internal/ints"
)

// A leaf stores up to leafCap items and their labels. It does not know which
// of its slots are in use; the branch or span that points to it does.
type leaf[T any] struct {
	base   uint64           // slot i has the label base + i*labelStride,
	labels *[leafCap]uint64 // unless the labels are spelled out here

	// In a leaf that is being filled from one side, edge is the boundary of the
	// slots written so far. Whoever moves it by compare-and-swap owns the next
	// slot, which no other snapshot can see. In any other leaf it is 0.
	edge atomic.Int32

	items [leafCap]T
}

func (f *leaf[T]) label(slot int) uint64 {
	if f.labels != nil {
		return f.labels[slot]
	}
	return f.base + uint64(slot)*labelStride
}

// A span is the slots [lo, hi) of a leaf. An empty span has no leaf.
type span[T any] struct {
	leaf   *leaf[T]
	lo, hi int32
}

func (s span[T]) len() int { return int(s.hi - s.lo) }

// slice returns items [i, j) of s.
func (s span[T]) slice(i, j int) span[T] {
	if i == j {
		return span[T]{}
	}
	return span[T]{leaf: s.leaf, lo: s.lo + int32(i), hi: s.lo + int32(j)}
}

// clone returns s in the same slots of a new leaf.
func (s span[T]) clone() span[T] {
	f := &leaf[T]{base: s.leaf.base, labels: s.leaf.labels}
	copy(f.items[s.lo:s.hi], s.leaf.items[s.lo:s.hi])
	return span[T]{leaf: f, lo: s.lo, hi: s.hi}
}

// search returns how many of s's labels are below label.
func (s span[T]) search(label uint64) int {
	lo, hi := int(s.lo), int(s.hi)
	for lo < hi {
		mid := (lo + hi) / 2
		if s.leaf.label(mid) < label {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo - int(s.lo)
}

// block returns s's items and labels without copying them.
func (s span[T]) block() Block[T] {
	switch {
	case s.leaf == nil:
		return Block[T]{}
	case s.leaf.labels != nil:
		return Block[T]{Items: s.leaf.items[s.lo:s.hi], labels: s.leaf.labels[s.lo:s.hi]}
	}
	return Block[T]{Items: s.leaf.items[s.lo:s.hi], first: s.leaf.label(int(s.lo)), step: labelStride}
}

// A Block is a borrowed slice of items with their labels. It must not be
// written to.
type Block[T any] struct {
	Items       []T
	first, step uint64   // item i has the label first + i*step,
	labels      []uint64 // unless the labels are spelled out here
}

// Label returns the label of item i.
func (b *Block[T]) Label(i int) uint64 {
	if b.labels != nil {
		return b.labels[i]
	}
	return b.first + uint64(i)*b.step
}

// pack copies the blocks, in order, into as few leaves as hold them, filled
// evenly, and appends those to out.
func pack[T any](out []node[T], blocks ...Block[T]) []node[T] {
	left := 0
	for i := range blocks {
		left += len(blocks[i].Items)
	}
	taken := 0 // of blocks[0]
	for leaves := ints.CeilDiv(left, leafCap); leaves > 0; leaves-- {
		f := new(leaf[T])
		count := left / leaves
		for slot := 0; slot < count; {
			for taken == len(blocks[0].Items) {
				blocks = blocks[1:]
				taken = 0
			}
			b := &blocks[0]
			n := copy(f.items[slot:count], b.Items[taken:])
			// A leaf filled from one block at the usual stride needs no array of labels.
			if n == count && b.step == labelStride {
				f.base = b.Label(taken)
			} else {
				f.spell(slot, b, taken, n)
			}
			slot += n
			taken += n
		}
		out = append(out, node[T]{leaf: f, count: count, low: f.label(0)})
		left -= count
	}
	return out
}

// spell writes n labels of b, starting at from, to a leaf not yet shared.
func (f *leaf[T]) spell(slot int, b *Block[T], from, n int) {
	if f.labels == nil {
		f.labels = new([leafCap]uint64)
	}
	for i := range n {
		f.labels[slot+i] = b.Label(from + i)
	}
}
