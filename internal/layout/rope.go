package layout

import (
	"iter"
	"slices"
	"sync/atomic"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/nodesize"
)

const chunkCap = nodesize.ChunkCap

// A Size is an item's size, which is not negative, and whether it was measured.
type Size int

// Estimated returns a size that was not measured.
func Estimated(size int) Size { return Size(max(size, 0)) }

// Measured returns a size that was.
func Measured(size int) Size { return ^Size(max(size, 0)) }

// IsMeasured reports whether e came from [Measured].
func (e Size) IsMeasured() bool { return e < 0 }

// Int returns the size as a number.
func (e Size) Int() int { return int(max(e, ^e)) }

// A Rope is a persistent AVL tree of sizes; nil is the empty one. A leaf is
// either a chunk of at most chunkCap sizes or a run of any number of equal
// estimates, which is how a billion unmeasured items take one node. It is not the
// List's tree because of those runs, and the sums.
type Rope struct {
	left, right *Rope
	count       int
	sum         uint64 // of the sizes, saturating
	chunk       []Size // in a chunk
	each        Size   // in a run
	height      uint8  // 0 in a leaf
	tallies     atomic.Pointer[tallyMemo]
}

// Repeat returns count items of one size.
func Repeat(each Size, count int) *Rope {
	if count <= 0 {
		return nil
	}
	return &Rope{each: each, count: count, sum: ints.WideMul(uint64(each.Int()), uint64(count))}
}

// newChunk returns a leaf that keeps chunk.
func newChunk(chunk []Size) *Rope {
	r := &Rope{chunk: chunk, count: len(chunk)}
	for _, e := range chunk {
		r.sum = ints.WideAdd(r.sum, uint64(e.Int()))
	}
	return r
}

// NewRope returns the sizes at(lo) to at(hi-1), asking for them in order.
func NewRope(lo, hi int, at func(int) Size) *Rope {
	if lo >= hi {
		return nil
	}
	if chunks := ints.CeilDiv(hi-lo, chunkCap); chunks > 1 {
		mid := lo + chunks/2*chunkCap
		return pair(NewRope(lo, mid, at), NewRope(mid, hi, at))
	}
	chunk := make([]Size, hi-lo)
	for i := range chunk {
		chunk[i] = at(lo + i)
	}
	return newChunk(chunk)
}

func pair(left, right *Rope) *Rope {
	return &Rope{
		left: left, right: right, count: left.count + right.count,
		sum: ints.WideAdd(left.sum, right.sum), height: max(left.height, right.height) + 1,
	}
}

// Len returns the number of items.
func (r *Rope) Len() int {
	if r == nil {
		return 0
	}
	return r.count
}

// leafAt returns the leaf that holds item i, and the item's index in it.
func (r *Rope) leafAt(i int) (*Rope, int) {
	for r.height > 0 {
		if i < r.left.count {
			r = r.left
		} else {
			i, r = i-r.left.count, r.right
		}
	}
	return r, i
}

// At returns the size of item i.
func (r *Rope) At(i int) Size {
	leaf, i := r.leafAt(i)
	return leaf.inLeaf(i)
}

func (r *Rope) inLeaf(i int) Size {
	if r.chunk != nil {
		return r.chunk[i]
	}
	return r.each
}

// join returns two ropes of any heights as one that is balanced.
func join(left, right *Rope) *Rope {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	case left.height > right.height+1:
		return rotate(left.left, join(left.right, right))
	case right.height > left.height+1:
		return rotate(join(left, right.left), right.right)
	}
	return pair(left, right)
}

// rotate is pair for ropes whose heights differ by up to 2.
func rotate(l, r *Rope) *Rope {
	switch {
	case l.height > r.height+1 && l.left.height >= l.right.height:
		return pair(l.left, pair(l.right, r))
	case l.height > r.height+1:
		return pair(pair(l.left, l.right.left), pair(l.right.right, r))
	case r.height > l.height+1 && r.right.height >= r.left.height:
		return pair(pair(l, r.left), r.right)
	case r.height > l.height+1:
		return pair(pair(l, r.left.left), pair(r.left.right, r.right))
	}
	return pair(l, r)
}

// concat is join, but merges the leaves that meet if it can, so that inserts
// and removals do not leave the rope in crumbs.
func concat(left, right *Rope) *Rope {
	if left == nil || right == nil {
		return join(left, right)
	}
	a, _ := left.leafAt(left.count - 1)
	b, _ := right.leafAt(0)
	var both *Rope
	switch {
	case a.chunk == nil && b.chunk == nil && a.each == b.each:
		both = Repeat(a.each, a.count+b.count)
	case a.chunk != nil && b.chunk != nil && a.count+b.count <= chunkCap:
		both = newChunk(slices.Concat(a.chunk, b.chunk))
	default:
		return join(left, right)
	}
	return join(join(left.Slice(0, left.count-a.count), both), right.Slice(b.count, right.count))
}

// Slice returns items [lo, hi). The bounds are clamped.
func (r *Rope) Slice(lo, hi int) *Rope {
	switch lo, hi = ints.ClampRange(lo, hi, r.Len()); {
	case lo == hi:
		return nil
	case hi-lo == r.count:
		return r
	case r.height > 0:
		return join(r.left.Slice(lo, hi), r.right.Slice(lo-r.left.count, hi-r.left.count))
	case r.chunk != nil:
		return newChunk(r.chunk[lo:hi])
	}
	return Repeat(r.each, hi-lo)
}

// Splice returns r with items [lo, hi) replaced.
func (r *Rope) Splice(lo, hi int, with *Rope) *Rope {
	return concat(concat(r.Slice(0, lo), with), r.Slice(hi, r.Len()))
}

// Set returns r with item i replaced.
func (r *Rope) Set(i int, e Size) *Rope {
	leaf, k := r.leafAt(i)
	if leaf.chunk != nil {
		return r.setInChunk(i, e)
	}
	// Its neighbours are likely to be measured next, so spell out a whole chunk. A
	// short one joins those beside it, or rows measured as they come would each be a leaf.
	lo := k - k%chunkCap
	chunk := slices.Repeat([]Size{leaf.each}, min(chunkCap, leaf.count-lo))
	chunk[k-lo] = e
	start := i - (k - lo)
	if len(chunk) == chunkCap {
		return join(join(r.Slice(0, start), newChunk(chunk)), r.Slice(start+chunkCap, r.count))
	}
	return r.Splice(start, start+len(chunk), newChunk(chunk))
}

func (r *Rope) setInChunk(i int, e Size) *Rope {
	switch {
	case r.height > 0 && i < r.left.count:
		return pair(r.left.setInChunk(i, e), r.right)
	case r.height > 0:
		return pair(r.left, r.right.setInChunk(i-r.left.count, e))
	}
	chunk := slices.Clone(r.chunk)
	chunk[i] = e
	return newChunk(chunk)
}

// Known returns how many items come before the run of estimates that ends r. Any
// measured item is among them.
func (r *Rope) Known() int {
	if r == nil {
		return 0
	}
	if last, _ := r.leafAt(r.count - 1); last.chunk == nil {
		return r.count - last.count
	}
	return r.count
}

// Measured yields the indexes and sizes of the measured items. It skips runs.
func (r *Rope) Measured() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for start := 0; start < r.Len(); {
			leaf, _ := r.leafAt(start)
			for k, e := range leaf.chunk {
				if e.IsMeasured() && !yield(start+k, e.Int()) {
					return
				}
			}
			start += leaf.count
		}
	}
}

// Check tells must, for each invariant of r, whether it holds, and returns the
// number of leaves. It is for tests.
func (r *Rope) Check(must func(holds bool, invariant string)) (leaves int) {
	switch {
	case r == nil:
		return 0
	case r.height == 0:
		must(r.count > 0 && (r.chunk == nil || r.count == len(r.chunk) && r.count <= chunkCap), "a leaf's count is right")
		return 1
	}
	must(max(r.left.height, r.right.height)-min(r.left.height, r.right.height) <= 1, "the rope is balanced")
	return r.left.Check(must) + r.right.Check(must)
}
