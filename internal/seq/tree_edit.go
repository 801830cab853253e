package seq

import (
	"github.com/listkit/listkit/internal/ints"
)

// replace returns b with children [i, j) replaced. The result may have any
// width; mend and split restore the invariants.
func (b *branch[T]) replace(i, j int, with ...node[T]) *branch[T] {
	c := b.reopened(i, j, len(with))
	width := b.width() - (j - i) + len(with)

	// The copy goes on sharing b's lows and ends unless they change.
	oneForOne := j-i == 1 && len(with) == 1
	if !oneForOne || with[0].low != b.lows[i] {
		c.lows = reopen(make([]uint64, width), b.lows, i, j)
		for k := range with {
			c.lows[i+k] = with[k].low
		}
	}
	if !oneForOne || with[0].count != b.ends[i]-b.start(i) {
		c.ends = reopen(make([]int, width), b.ends, i, j)
		end := b.start(i)
		for k := range with {
			end += with[k].count
			c.ends[i+k] = end
		}
		grown := end - b.start(j)
		after := c.ends[i+len(with):]
		for k := range after {
			after[k] += grown
		}
	}
	for k := range with {
		if b.height == 1 {
			c.leaves[i+k] = with[k].leaf
		} else {
			c.kids[i+k] = with[k].branch
		}
	}
	if width > 0 {
		c.packed = c.isPacked()
	}
	return c
}

// isPacked works out b.packed for a branch that has children.
func (b *branch[T]) isPacked() bool {
	if b.width() > branchCap {
		return false
	}
	last := b.width() - 1
	fullChild := uint64(leafCap) << (branchBits * (b.height - 1))
	if uint64(b.start(last)) != uint64(last)*fullChild {
		return false
	}
	// The counts of overfull and underfull children may add up by chance.
	for _, kid := range b.kids {
		if !kid.packed {
			return false
		}
	}
	return true
}

// reopened returns a copy of b in which children [i, j) have become n slots for
// the caller to fill. It still has b's ends and lows.
func (b *branch[T]) reopened(i, j, n int) (c *branch[T]) {
	width := b.width() - (j - i) + n
	if b.height == 1 {
		var leaves []*leaf[T]
		c, leaves = allocBranch[T, leaf[T]](width)
		c.leaves = reopen(leaves, b.leaves, i, j)
	} else {
		var kids []*branch[T]
		c, kids = allocBranch[T, branch[T]](width)
		c.kids = reopen(kids, b.kids, i, j)
	}
	c.ends = b.ends
	c.lows = b.lows
	c.height = b.height
	c.packed = b.packed
	return c
}

// allocBranch returns an empty branch and room for its children. Where that
// wastes little they are one object, since the collector's work is what an edit
// mostly costs.
func allocBranch[T, Child any](width int) (*branch[T], []*Child) {
	switch {
	case width <= branchCap/2 || width > branchMax:
		return new(branch[T]), make([]*Child, width)
	case width > branchCap:
		both := new(struct {
			branch   branch[T]
			children [branchMax]*Child
		})
		return &both.branch, both.children[:width]
	}
	both := new(struct {
		branch   branch[T]
		children [branchCap]*Child
	})
	return &both.branch, both.children[:width]
}

// reopen copies what precedes s[i:j] to the start of out, and what follows to
// its end.
func reopen[E any](out, s []E, i, j int) []E {
	copy(out, s[:i])
	copy(out[len(out)-len(s[j:]):], s[j:])
	return out
}

// set returns b with item i replaced.
func (b *branch[T]) set(i int, item T) *branch[T] {
	k := b.find(i)
	i -= b.start(k)
	c := b.reopened(k, k+1, 1)
	if b.height == 1 {
		c.leaves[k] = b.child(k).span().clone().leaf
		c.leaves[k].items[i] = item
	} else {
		c.kids[k] = b.kids[k].set(i, item)
	}
	return c
}

// spliceTree returns the tree with items [lo, hi) replaced by add, in
// O(log n + len(add)). The empty tree is nil.
func spliceTree[T any](root *branch[T], lo, hi int, add Block[T]) *branch[T] {
	if root == nil {
		empty := branch[T]{height: 1}
		root = empty.replace(0, 0, pack(nil, add)...)
	} else {
		root = root.splice(lo, hi, add)
	}
	// The root has no parent to put it right, so add or remove levels here.
	for root.width() > branchMax {
		root = newBranch(root.split(nil)...)
	}
	for len(root.kids) == 1 {
		root = root.kids[0]
	}
	if root.width() == 0 {
		return nil
	}
	return root
}

// splice rebuilds the one or two children in which the range's ends fall, and
// drops those between. The result may be too wide or too thin, which is for
// its parent to put right.
func (b *branch[T]) splice(lo, hi int, add Block[T]) *branch[T] {
	var room [3]node[T] // enough for a small edit, which then allocates no slice
	rebuilt := room[:0]
	first := b.find(min(lo, b.count()-1))
	last := first
	if hi > b.ends[first] {
		last = b.find(hi - 1)
	}
	if b.height == 1 && first == last {
		if k, shared := b.spill(rebuilt, first, lo, hi, add); shared != nil {
			return b.replace(k, k+2, shared...)
		}
	}
	// Visit the first child and then, if it is another, the last.
	for k := first; k <= last; k += max(1, last-first) {
		child := b.child(k)
		from, to := ints.ClampRange(lo-b.start(k), hi-b.start(k), child.count)
		if b.height == 1 {
			before := child.span().slice(0, from).block()
			after := child.span().slice(to, child.count).block()
			rebuilt = pack(rebuilt, before, add, after)
		} else {
			rebuilt = child.branch.splice(from, to, add).split(rebuilt)
		}
		add = Block[T]{} // the first child took it all
	}
	return b.replace(first, last+1, rebuilt...).mend(first, first+len(rebuilt))
}

// spill is splice for a leaf k that would overflow, if a neighbour has room.
// Sharing keeps leaves fuller than splitting would. It returns the first of the two
// leaves and, appended to out, what replaces them; or nil.
func (b *branch[T]) spill(out []node[T], k, lo, hi int, add Block[T]) (int, []node[T]) {
	own := b.child(k).span()
	count := own.len() - (hi - lo) + len(add.Items)
	if count <= leafCap {
		return 0, nil
	}
	before := own.slice(0, lo-b.start(k)).block()
	after := own.slice(hi-b.start(k), own.len()).block()
	leftFits := k > 0 && count+b.child(k-1).count <= 2*leafCap
	rightFits := k+1 < b.width() && count+b.child(k+1).count <= 2*leafCap

	// If both neighbours have room, share with the emptier.
	useLeft := leftFits && (!rightFits || b.child(k-1).count < b.child(k+1).count)
	switch {
	case useLeft:
		return k - 1, pack(out, b.child(k-1).span().block(), before, add, after)
	case rightFits:
		return k, pack(out, before, add, after, b.child(k+1).span().block())
	}
	return 0, nil
}

// mend merges each thin child in [i, j) with a neighbour. An only child stays
// thin, but then so is b, and merging b mends the child.
func (b *branch[T]) mend(i, j int) *branch[T] {
	for b.width() > 1 && i < min(j, b.width()) {
		if !b.child(i).thin() {
			i++
			continue
		}
		i = min(i, b.width()-2) // the last child merges with the one before it
		b = b.replace(i, i+2, merge(b.child(i), b.child(i+1))...)
	}
	return b
}

// merge returns the items of two neighbours as one node, or two even ones.
func merge[T any](x, y node[T]) []node[T] {
	if x.branch == nil {
		return pack(nil, x.span().block(), y.span().block())
	}
	seam := x.branch.width()
	both := x.branch.replace(seam, seam, y.branch.children(0, y.branch.width())...)
	// The children that now meet may be thin: only children, or from an edge.
	return both.mend(seam-1, seam+1).split(nil)
}

// split appends b to out as the fewest even branches that are not too wide.
func (b *branch[T]) split(out []node[T]) []node[T] {
	if b.width() > 0 && b.width() <= branchMax {
		return append(out, b.node())
	}
	i := 0
	for parts := ints.CeilDiv(b.width(), branchCap); parts > 0; parts-- {
		j := i + (b.width()-i)/parts
		out = append(out, newBranch(b.children(i, j)...).node())
		i = j
	}
	return out
}

// graftTree returns the tree with the items of s added at one end. A full leaf
// joins the tree as it is.
func graftTree[T any](root *branch[T], s span[T], front bool) *branch[T] {
	if s.len() == 0 {
		return root
	}
	// A thin leaf may not have a neighbour, so in that case the items are copied too.
	rootIsThinLeaf := root != nil && root.count() < leafMin
	if s.len() < leafCap || rootIsThinLeaf {
		at := 0
		if root != nil && !front {
			at = root.count()
		}
		return spliceTree(root, at, at, s.block())
	}
	n := node[T]{leaf: s.leaf, count: leafCap, low: s.leaf.label(0)}
	if root == nil {
		return newBranch(n)
	}
	if grown := root.graft(n, front); grown != nil {
		return grown
	}
	// That edge is full at every level, so the tree grows taller.
	return newBranch(root.node()).graft(n, front)
}

// graft returns b with a leaf added at one end, or nil if that edge is full.
func (b *branch[T]) graft(n node[T], front bool) *branch[T] {
	at := b.width()       // where a new child would go
	edge := b.width() - 1 // the child at that end
	if front {
		at = 0
		edge = 0
	}
	if b.height > 1 {
		if grown := b.kids[edge].graft(n, front); grown != nil {
			return b.replace(edge, edge+1, grown.node())
		}
	}
	if b.width() >= branchCap {
		return nil
	}
	// Put the leaf under new branches until it is as tall as b's other children.
	for n.height() < b.height-1 {
		n = newBranch(n).node()
	}
	return b.replace(at, at, n)
}
