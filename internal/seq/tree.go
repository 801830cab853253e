package seq

import (
	"slices"

	"github.com/listkit/listkit/internal/nodesize"
)

const (
	leafCap    = nodesize.LeafCap
	leafMin    = nodesize.LeafMin
	branchBits = nodesize.BranchBits
	branchCap  = 1 << branchBits    // children of a full branch
	branchMax  = nodesize.BranchMax // and of an overfull one, which is not packed
	branchMin  = nodesize.BranchMin
)

// A branch is an inner node of a persistent B+tree that counts its items.
// Branches never change once built, so copies share whichever slices they can.
//
// Invariants:
//   - All leaves are at one depth, and use their slots from 0.
//   - A leaf holds at least leafMin items, unless it is the tree's only one.
//   - A branch has at least branchMin children, unless it is on the tree's
//     left or right edge. That exception lets a tree that grows at its ends
//     keep every other node full.
type branch[T any] struct {
	kids   []*branch[T] // the children if height > 1,
	leaves []*leaf[T]   // or else these
	ends   []int        // ends[k] counts the items of children 0 to k
	lows   []uint64     // lows[k] is the first label in child k
	height uint8
	packed bool // only the right edge has room, so the path to an index can be computed
}

// A node is a child as its parent knows it: a branch or a leaf.
type node[T any] struct {
	branch *branch[T]
	leaf   *leaf[T]
	count  int
	low    uint64
}

func (n node[T]) span() span[T] { return span[T]{leaf: n.leaf, hi: int32(n.count)} }

func (n node[T]) height() uint8 {
	if n.branch == nil {
		return 0
	}
	return n.branch.height
}

// thin reports whether n is too empty to stand inside a tree.
func (n node[T]) thin() bool {
	if n.branch == nil {
		return n.count < leafMin
	}
	return n.branch.width() < branchMin
}

// newBranch returns the parent of one or more nodes of the same height.
func newBranch[T any](children ...node[T]) *branch[T] {
	empty := branch[T]{height: children[0].height() + 1}
	return empty.replace(0, 0, children...)
}

// newTree returns a packed tree over full leaves, or nil. It overwrites level.
func newTree[T any](level []node[T]) *branch[T] {
	for len(level) > 0 {
		parents := level[:0]
		for children := range slices.Chunk(level, branchCap) {
			parents = append(parents, newBranch(children...).node())
		}
		level = parents
		if len(level) == 1 {
			return level[0].branch
		}
	}
	return nil
}

func (b *branch[T]) width() int { return len(b.ends) }

// start returns how many items come before child k.
func (b *branch[T]) start(k int) int {
	if k == 0 {
		return 0
	}
	return b.ends[k-1]
}

func (b *branch[T]) count() int { return b.start(b.width()) }

func (b *branch[T]) node() node[T] { return node[T]{branch: b, count: b.count(), low: b.lows[0]} }

func (b *branch[T]) child(k int) node[T] {
	n := node[T]{count: b.ends[k] - b.start(k), low: b.lows[k]}
	if b.height == 1 {
		n.leaf = b.leaves[k]
	} else {
		n.branch = b.kids[k]
	}
	return n
}

// children returns children [i, j).
func (b *branch[T]) children(i, j int) []node[T] {
	nodes := make([]node[T], j-i)
	for k := range nodes {
		nodes[k] = b.child(i + k)
	}
	return nodes
}

// find returns the child that holds item i. Children are of like size, so a
// guess in proportion is seldom more than a step or two out.
func (b *branch[T]) find(i int) int {
	ends := b.ends
	k := int(uint64(i) * uint64(len(ends)) / uint64(ends[len(ends)-1]))
	for ends[k] <= i {
		k++
	}
	for k > 0 && ends[k-1] > i {
		k--
	}
	return k
}

// locate returns the leaf that holds item i, as child k of its parent, and the
// item's slot in it.
func (b *branch[T]) locate(i int) (parent *branch[T], k, slot int) {
	for {
		k = b.find(i)
		i -= b.start(k)
		if b.height == 1 {
			return b, k, i
		}
		b = b.kids[k]
	}
}

// search returns how many labels are below label, in a tree ordered by label.
func (b *branch[T]) search(label uint64) int {
	below := 0
	for {
		k, exact := slices.BinarySearch(b.lows, label)
		if exact || k == 0 {
			return below + b.start(k)
		}
		// Child k starts above the label, so the search goes on in the one before.
		below += b.start(k - 1)
		if b.height == 1 {
			return below + b.child(k-1).span().search(label)
		}
		b = b.kids[k-1]
	}
}
