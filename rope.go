package listkit

import (
	"slices"
	"sync/atomic"

	"github.com/listkit/listkit/internal/ints"
)

// An extent is an item's size, and whether Measure gave it.
type extent int

func estimated(size int) extent { return extent(max(size, 0)) }
func measured(size int) extent  { return ^extent(max(size, 0)) }

func (e extent) isMeasured() bool { return e < 0 }
func (e extent) size() int        { return int(max(e, ^e)) }

// A rope is a persistent AVL tree of extents; nil is the empty one. A leaf is
// either a chunk of at most chunkCap extents or a run of any number of equal
// ones, which is how a billion unmeasured items take one node. It is not the
// List's tree because of those runs, and the sums.
type rope struct {
	left, right *rope
	count       int
	sum         uint64   // of the sizes, saturating
	chunk       []extent // in a chunk
	each        extent   // in a run
	height      uint8    // 0 in a leaf
	tallies     atomic.Pointer[tallyMemo]
}

func newRun(each extent, count int) *rope {
	if count <= 0 {
		return nil
	}
	return &rope{each: each, count: count, sum: ints.WideMul(uint64(each.size()), uint64(count))}
}

// newChunk returns a leaf that keeps chunk.
func newChunk(chunk []extent) *rope {
	r := &rope{chunk: chunk, count: len(chunk)}
	for _, e := range chunk {
		r.sum = ints.WideAdd(r.sum, uint64(e.size()))
	}
	return r
}

// newRope returns the extents at(lo) to at(hi-1), asking for them in order.
func newRope(lo, hi int, at func(int) extent) *rope {
	if lo >= hi {
		return nil
	}
	if chunks := ints.CeilDiv(hi-lo, chunkCap); chunks > 1 {
		mid := lo + chunks/2*chunkCap
		return pair(newRope(lo, mid, at), newRope(mid, hi, at))
	}
	chunk := make([]extent, hi-lo)
	for i := range chunk {
		chunk[i] = at(lo + i)
	}
	return newChunk(chunk)
}

func pair(left, right *rope) *rope {
	return &rope{
		left: left, right: right, count: left.count + right.count,
		sum: ints.WideAdd(left.sum, right.sum), height: max(left.height, right.height) + 1,
	}
}

func (r *rope) len() int {
	if r == nil {
		return 0
	}
	return r.count
}

// leafAt returns the leaf that holds item i, and the item's index in it.
func (r *rope) leafAt(i int) (*rope, int) {
	for r.height > 0 {
		if i < r.left.count {
			r = r.left
		} else {
			i, r = i-r.left.count, r.right
		}
	}
	return r, i
}

func (r *rope) at(i int) extent {
	leaf, i := r.leafAt(i)
	return leaf.inLeaf(i)
}

func (r *rope) inLeaf(i int) extent {
	if r.chunk != nil {
		return r.chunk[i]
	}
	return r.each
}

// join returns two ropes of any heights as one that is balanced.
func join(left, right *rope) *rope {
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
func rotate(l, r *rope) *rope {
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
func concat(left, right *rope) *rope {
	if left == nil || right == nil {
		return join(left, right)
	}
	a, _ := left.leafAt(left.count - 1)
	b, _ := right.leafAt(0)
	var both *rope
	switch {
	case a.chunk == nil && b.chunk == nil && a.each == b.each:
		both = newRun(a.each, a.count+b.count)
	case a.chunk != nil && b.chunk != nil && a.count+b.count <= chunkCap:
		both = newChunk(slices.Concat(a.chunk, b.chunk))
	default:
		return join(left, right)
	}
	return join(join(left.slice(0, left.count-a.count), both), right.slice(b.count, right.count))
}

// slice returns items [lo, hi). The bounds are clamped.
func (r *rope) slice(lo, hi int) *rope {
	switch lo, hi = ints.ClampRange(lo, hi, r.len()); {
	case lo == hi:
		return nil
	case hi-lo == r.count:
		return r
	case r.height > 0:
		return join(r.left.slice(lo, hi), r.right.slice(lo-r.left.count, hi-r.left.count))
	case r.chunk != nil:
		return newChunk(r.chunk[lo:hi])
	}
	return newRun(r.each, hi-lo)
}

// splice returns r with items [lo, hi) replaced.
func (r *rope) splice(lo, hi int, with *rope) *rope {
	return concat(concat(r.slice(0, lo), with), r.slice(hi, r.len()))
}

// set returns r with item i replaced.
func (r *rope) set(i int, e extent) *rope {
	switch {
	case r.height > 0 && i < r.left.count:
		return join(r.left.set(i, e), r.right)
	case r.height > 0:
		return join(r.left, r.right.set(i-r.left.count, e))
	case r.chunk != nil:
		chunk := slices.Clone(r.chunk)
		chunk[i] = e
		return newChunk(chunk)
	}
	// Its neighbours are likely to be measured next, so spell out a whole chunk.
	lo := i - i%chunkCap
	chunk := slices.Repeat([]extent{r.each}, min(chunkCap, r.count-lo))
	chunk[i-lo] = e
	return join(join(r.slice(0, lo), newChunk(chunk)), r.slice(lo+len(chunk), r.count))
}

// fillSizes sets the End of each item to the size of item from+k of r.
func (r *rope) fillSizes(items []VirtualItem, from int) {
	for len(items) > 0 {
		leaf, i := r.leafAt(from)
		n := min(len(items), leaf.count-i)
		for k := range items[:n] {
			items[k].End = leaf.inLeaf(i + k).size()
		}
		items, from = items[n:], from+n
	}
}
