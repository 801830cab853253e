package seq

import (
	"slices"

	"github.com/listkit/listkit/internal/ints"
)

// replace returns b with children [i, j) replaced. The result may have any
// width; mend and split restore the invariants.
func (b *branch[T]) replace(i, j int, with ...node[T]) *branch[T] {
	c := b.reopened(i, j, len(with))
	width, oneForOne := b.width()-(j-i)+len(with), j-i == 1 && len(with) == 1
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
		grown, after := end-b.start(j), c.ends[i+len(with):]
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
	if last := width - 1; last >= 0 {
		full := uint64(leafCap) << (branchBits * (c.height - 1))
		c.packed = width <= branchCap && uint64(c.start(last)) == uint64(last)*full &&
			!slices.ContainsFunc(c.kids, func(kid *branch[T]) bool { return !kid.packed }) // overfull ones may add up by chance
	}
	return c
}

// reopened returns a copy of b in which children [i, j) have become n slots for
// the caller to fill. It still has b's ends and lows.
func (b *branch[T]) reopened(i, j, n int) (c *branch[T]) {
	if width := b.width() - (j - i) + n; b.height == 1 {
		var leaves []*leaf[T]
		c, leaves = allocBranch[T, leaf[T]](width)
		c.leaves = reopen(leaves, b.leaves, i, j)
	} else {
		var kids []*branch[T]
		c, kids = allocBranch[T, branch[T]](width)
		c.kids = reopen(kids, b.kids, i, j)
	}
	c.ends, c.lows, c.height, c.packed = b.ends, b.lows, b.height, b.packed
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
		root = (&branch[T]{height: 1}).replace(0, 0, pack(nil, add)...)
	} else {
		root = root.splice(lo, hi, add)
	}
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
	var room [3]node[T]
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
	for k := first; k <= last; k += max(1, last-first) {
		child := b.child(k)
		from, to := ints.ClampRange(lo-b.start(k), hi-b.start(k), child.count)
		if all := child.span(); b.height == 1 {
			rebuilt = pack(rebuilt, all.slice(0, from).block(), add, all.slice(to, child.count).block())
		} else {
			rebuilt = child.branch.splice(from, to, add).split(rebuilt)
		}
		add = Block[T]{}
	}
	return b.replace(first, last+1, rebuilt...).mend(first, first+len(rebuilt))
}

// spill is splice for a leaf k that would overflow, if a neighbour has room.
// Sharing keeps leaves fuller than splitting would. It returns the first of the two
// leaves and, appended to out, what replaces them; or nil.
func (b *branch[T]) spill(out []node[T], k, lo, hi int, add Block[T]) (int, []node[T]) {
	own := b.child(k).span()
	count := own.len() - (hi - lo) + len(add.Items)
	before, after := own.slice(0, lo-b.start(k)).block(), own.slice(hi-b.start(k), own.len()).block()
	fits := func(j int) bool {
		return count > leafCap && j >= 0 && j < b.width() && count+b.child(j).count <= 2*leafCap
	}
	switch {
	case fits(k-1) && (!fits(k+1) || b.child(k-1).count < b.child(k+1).count):
		return k - 1, pack(out, b.child(k-1).span().block(), before, add, after)
	case fits(k + 1):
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
		i = min(i, b.width()-2)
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
	return both.mend(seam-1, seam+1).split(nil)
}

// split appends b to out as the fewest even branches that are not too wide.
func (b *branch[T]) split(out []node[T]) []node[T] {
	if b.width() > 0 && b.width() <= branchMax {
		return append(out, b.node())
	}
	for i, parts := 0, ints.CeilDiv(b.width(), branchCap); parts > 0; parts-- {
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
	if s.len() < leafCap || root != nil && root.count() < leafMin {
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
	return newBranch(root.node()).graft(n, front)
}

// graft returns b with a leaf added at one end, or nil if that edge is full.
func (b *branch[T]) graft(n node[T], front bool) *branch[T] {
	at, edge := b.width(), b.width()-1
	if front {
		at, edge = 0, 0
	}
	if b.height > 1 {
		if grown := b.kids[edge].graft(n, front); grown != nil {
			return b.replace(edge, edge+1, grown.node())
		}
	}
	if b.width() >= branchCap {
		return nil
	}
	for n.height() < b.height-1 {
		n = newBranch(n).node()
	}
	return b.replace(at, at, n)
}
