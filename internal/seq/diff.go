package seq

import (
	"iter"

	"github.com/listkit/listkit/internal/equal"
)

// A Change is one difference between two versions of a list, at one label.
// Both items are set if the item was replaced where it stood. An item that
// moved, or was given a new label, shows as two changes.
type Change[T any] struct {
	Label    uint64
	Was, Now *T  // nil where a version lacks the label
	From, To int // how many items of each version come before the label
}

// Diff yields the changes from one version to another, in label order. It
// skips the nodes that they share, so k edits cost O(k log n).
func Diff[T any](before, after *Seq[T]) iter.Seq[Change[T]] {
	return func(yield func(Change[T]) bool) {
		a, b := newFrontier(before), newFrontier(after)
		for {
			x, y := a.top(), b.top()
			if x.low == labelLimit && y.low == labelLimit {
				return
			}
			// Skip a node that both versions have. Failing that, open the branch
			// that starts first, or the taller of two that start together: one
			// of its children may be shared. Items are compared last.
			sameStart := x.low == y.low
			switch {
			case sameStart && x.branch == y.branch && x.leaf == y.leaf:
				shared := min(x.count, y.count)
				a.skip(shared)
				b.skip(shared)
			case x.branch != nil && (x.low < y.low || sameStart && x.height() >= y.height()):
				a.open()
			case y.branch != nil && y.low <= x.low:
				b.open()
			default:
				c := Change[T]{Label: min(x.low, y.low), From: a.passed, To: b.passed}
				c.Was = a.take(c.Label)
				c.Now = b.take(c.Label)
				// An edit copies a whole leaf, so most of its items have not changed.
				unchanged := c.Was != nil && c.Now != nil && equal.Identical(c.Was, c.Now)
				if unchanged {
					continue
				}
				if !yield(c) {
					return
				}
			}
		}
	}
}

// A frontier is the part of a Seq that Diff has yet to pass, as a stack of
// nodes with the nearest on top. Under them lies one with the label labelLimit.
type frontier[T any] struct {
	stack  []unread[T]
	passed int
}

// An unread is a whole branch, or count items of a leaf from slot on. If it
// is child k of a parent, it stands for its later siblings too.
type unread[T any] struct {
	node[T]
	slot   int
	parent *branch[T]
	k      int
}

func newFrontier[T any](s *Seq[T]) *frontier[T] {
	f := &frontier[T]{stack: make([]unread[T], 1, 8)}
	f.stack[0].low = labelLimit
	f.pushSpan(s.tail)
	if s.root != nil {
		f.stack = append(f.stack, unread[T]{node: s.root.node()})
	}
	f.pushSpan(s.head)
	return f
}

func (f *frontier[T]) pushSpan(s span[T]) {
	if s.len() == 0 {
		return
	}
	slot := int(s.lo)
	n := node[T]{leaf: s.leaf, count: s.len(), low: s.leaf.label(slot)}
	f.stack = append(f.stack, unread[T]{node: n, slot: slot})
}

func (f *frontier[T]) top() *unread[T] { return &f.stack[len(f.stack)-1] }

// open replaces the branch on top with its children.
func (f *frontier[T]) open() {
	b := f.top().branch
	f.pop()
	f.stack = append(f.stack, unread[T]{node: b.child(0), parent: b})
}

// pop takes off the node on top, leaving its next sibling there if it has one.
func (f *frontier[T]) pop() {
	top := f.top()
	hasSibling := top.parent != nil && top.k+1 < top.parent.width()
	if hasSibling {
		top.k++
		top.node = top.parent.child(top.k)
		top.slot = 0
	} else {
		f.stack = f.stack[:len(f.stack)-1]
	}
}

// skip passes the node on top or, of a leaf, its first n items.
func (f *frontier[T]) skip(n int) {
	f.passed += n
	top := f.top()
	top.count -= n
	if top.count == 0 {
		f.pop()
		return
	}
	top.slot += n
	top.low = top.leaf.label(top.slot)
}

// take passes and returns the next item if it has the label.
func (f *frontier[T]) take(label uint64) *T {
	top := f.top()
	if top.low != label {
		return nil
	}
	item := &top.leaf.items[top.slot]
	f.skip(1)
	return item
}

// Many reports whether k edits to n items cost more than starting afresh.
func Many(k, n int) bool { return k > 64 && k > n/16 }

// ManyChanges reports whether the changes between two versions are [Many].
func ManyChanges[T any](before, after *Seq[T]) bool {
	count := 0
	for range Diff(before, after) {
		count++
		if Many(count, after.n) {
			return true
		}
	}
	return false
}

// FewChanges returns the changes between two versions, unless they are [Many].
func FewChanges[T any](before, after *Seq[T]) (changes []Change[T], few bool) {
	for c := range Diff(before, after) {
		changes = append(changes, c)
		if Many(len(changes), after.n) {
			return nil, false
		}
	}
	return changes, true
}
