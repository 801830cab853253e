package layout

import (
	"iter"
	"slices"
	"sync/atomic"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/nodesize"
)

const chunkCap = nodesize.ChunkCap

// A Size is an item's size, which is not negative, and whether it was measured. A
// measured size is stored with its bits inverted.
type Size int

// Estimated returns a size that was not measured.
func Estimated(size int) Size { return Size(max(size, 0)) }

// Measured returns a size that was measured.
func Measured(size int) Size { return ^Size(max(size, 0)) }

// IsMeasured reports whether s came from [Measured].
func (s Size) IsMeasured() bool { return s < 0 }

// Int returns the size as a number.
func (s Size) Int() int { return int(max(s, ^s)) }

// A Rope is a persistent AVL tree of sizes; nil is the empty one. A leaf is
// either a chunk of at most chunkCap sizes or a run of any number of equal
// estimates, which is how a billion unmeasured items take one node. It is not the
// List's tree because of those runs, and the sums.
type Rope struct {
	left, right *Rope
	count       int
	sum         uint64                      // of the sizes, saturating
	chunk       []Size                      // in a chunk
	each        Size                        // in a run
	height      uint8                       // 0 in a leaf
	tallies     atomic.Pointer[cachedTally] // in an inner node of a grid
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
	for _, size := range chunk {
		r.sum = ints.WideAdd(r.sum, uint64(size.Int()))
	}
	return r
}

// NewRope returns the sizes at(lo) to at(hi-1), asking for them in order.
func NewRope(lo, hi int, at func(int) Size) *Rope {
	if lo >= hi {
		return nil
	}
	if chunks := ints.CeilDiv(hi-lo, chunkCap); chunks > 1 {
		mid := lo + chunks/2*chunkCap // so that every chunk but the last is full
		return pair(NewRope(lo, mid, at), NewRope(mid, hi, at))
	}
	chunk := make([]Size, hi-lo)
	for i := range chunk {
		chunk[i] = at(lo + i)
	}
	return newChunk(chunk)
}

// pair returns an inner node over two ropes, without balancing them.
func pair(left, right *Rope) *Rope {
	return &Rope{
		left:   left,
		right:  right,
		count:  left.count + right.count,
		sum:    ints.WideAdd(left.sum, right.sum),
		height: max(left.height, right.height) + 1,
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
			i -= r.left.count
			r = r.right
		}
	}
	return r, i
}

// At returns the size of item i.
func (r *Rope) At(i int) Size {
	leaf, i := r.leafAt(i)
	return leaf.inLeaf(i)
}

// inLeaf is At for a leaf.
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

// rotate is pair for ropes whose heights differ by up to 2. If the taller one is
// taller on its inner side, that side is split too: a double rotation.
func rotate(l, r *Rope) *Rope {
	switch {
	case l.height > r.height+1:
		outer, inner := l.left, l.right
		if outer.height >= inner.height {
			return pair(outer, pair(inner, r))
		}
		return pair(pair(outer, inner.left), pair(inner.right, r))
	case r.height > l.height+1:
		inner, outer := r.left, r.right
		if outer.height >= inner.height {
			return pair(pair(l, inner), outer)
		}
		return pair(pair(l, inner.left), pair(inner.right, outer))
	}
	return pair(l, r)
}

// concat is join, but merges the leaves that meet if it can, so that inserts
// and removals do not leave many tiny leaves.
func concat(left, right *Rope) *Rope {
	if left == nil || right == nil {
		return join(left, right)
	}
	last, _ := left.leafAt(left.count - 1)
	first, _ := right.leafAt(0)
	bothRuns := last.chunk == nil && first.chunk == nil
	bothChunks := last.chunk != nil && first.chunk != nil
	count := last.count + first.count

	var merged *Rope
	switch {
	case bothRuns && last.each == first.each:
		merged = Repeat(last.each, count)
	case bothChunks && count <= chunkCap:
		merged = newChunk(slices.Concat(last.chunk, first.chunk))
	default:
		return join(left, right)
	}
	before := left.Slice(0, left.count-last.count)
	after := right.Slice(first.count, right.count)
	return join(join(before, merged), after)
}

// Slice returns items [lo, hi). The bounds are clamped.
func (r *Rope) Slice(lo, hi int) *Rope {
	lo, hi = ints.ClampRange(lo, hi, r.Len())
	switch {
	case lo == hi:
		return nil
	case hi-lo == r.count:
		return r
	case r.height > 0:
		// Each side clamps the bounds to its own part.
		left := r.left.Slice(lo, hi)
		right := r.right.Slice(lo-r.left.count, hi-r.left.count)
		return join(left, right)
	case r.chunk != nil:
		return newChunk(r.chunk[lo:hi])
	}
	return Repeat(r.each, hi-lo)
}

// Splice returns r with items [lo, hi) replaced.
func (r *Rope) Splice(lo, hi int, with *Rope) *Rope {
	before := r.Slice(0, lo)
	after := r.Slice(hi, r.Len())
	return concat(concat(before, with), after)
}

// Set returns r with item i replaced.
func (r *Rope) Set(i int, size Size) *Rope {
	leaf, inLeaf := r.leafAt(i)
	if leaf.chunk != nil {
		return r.setInChunk(i, size)
	}

	// The item is in a run. Its neighbours are likely to be measured next, so turn a
	// whole chunk's worth of the run into a chunk.
	inChunk := inLeaf % chunkCap
	restOfRun := leaf.count - (inLeaf - inChunk)
	chunk := slices.Repeat([]Size{leaf.each}, min(chunkCap, restOfRun))
	chunk[inChunk] = size
	start := i - inChunk
	end := start + len(chunk)

	if len(chunk) < chunkCap {
		// Splice merges a short chunk with those beside it. Otherwise rows that are
		// measured as they are appended would each be a leaf.
		return r.Splice(start, end, newChunk(chunk))
	}
	before := r.Slice(0, start)
	after := r.Slice(end, r.count)
	return join(join(before, newChunk(chunk)), after)
}

// setInChunk is Set for an item that is in a chunk. It copies the path to that leaf.
func (r *Rope) setInChunk(i int, size Size) *Rope {
	switch {
	case r.height > 0 && i < r.left.count:
		return pair(r.left.setInChunk(i, size), r.right)
	case r.height > 0:
		return pair(r.left, r.right.setInChunk(i-r.left.count, size))
	}
	chunk := slices.Clone(r.chunk)
	chunk[i] = size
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
			for k, size := range leaf.chunk {
				if size.IsMeasured() && !yield(start+k, size.Int()) {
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
		must(r.count > 0, "a leaf is not empty")
		if r.chunk != nil {
			must(r.count == len(r.chunk), "a chunk's count is its length")
			must(r.count <= chunkCap, "a chunk is within its cap")
		}
		return 1
	}
	taller := max(r.left.height, r.right.height)
	shorter := min(r.left.height, r.right.height)
	must(taller-shorter <= 1, "the rope is balanced")
	return r.left.Check(must) + r.right.Check(must)
}
