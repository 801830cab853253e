// Package pairing works out which item of a new sequence is which of an old one.
//
// Items that no edit touched keep their order, and are their own mates. Between
// any two of them lies a hole, in which some items went and others came. One
// that went and one that came are mates if they are the same, first with first.
// Failing that, an item is taken for an edit of the one that stood in its place.
// No item has two mates.
package pairing

import (
	"iter"
	"slices"
	"sort"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/seq"
)

// A Pairing lists the items that differ between two sequences, each side by
// ascending index.
type Pairing struct{ Removed, Added []Edit }

// A Edit is an item of one sequence that was touched.
type Edit struct {
	Index  int
	Match  int  // its place on the pairing's other side, or -1
	Edited bool // it differs from its mate
	hole   int  // how many untouched items come before it
}

// An Entry is a touched item, with its label and its index.
type Entry[T any] struct {
	Item  *T
	Label uint64
	Index int
}

// Between pairs up two versions of a list, in O(k log n) for k edits. Items are
// the same if they have one key or, if key is nil, are equal. An item that was given
// another key where it stood is its own mate, as a draft is that the server names.
func Between[T any](before, after *seq.Seq[T], key func(T) string) Pairing {
	went, came := touched(before, after, func(*T, uint64) bool { return true })
	return pair(went, came, key, true)
}

// Of pairs up the items that went and came, each by ascending index. With a key,
// only that makes mates.
func Of[T any](went, came []Entry[T], key func(T) string) Pairing {
	return pair(went, came, key, key == nil)
}

func pair[T any](went, came []Entry[T], key func(T) string, byLabel bool) Pairing {
	m := newMatcher(went, came)
	if len(went) == 0 || len(came) == 0 {
		return m.Pairing
	}
	kinds := equal.NewSet(equal.Rule[T]{Key: key}) // no Equal, which would be quadratic
	m.mateSame(func(item T) int { kind, _ := kinds.Add(item); return kind }, kinds.Find)
	if byLabel {
		m.mateByLabel()
	}
	if key == nil {
		m.mateByPosition()
	}
	return m.Pairing
}

// One returns the index in after of item i of before, or -1. It pairs up only
// what concerns that item, so any rule will do and nothing is hashed. An item
// that is still in its place costs O(log n). An item without a mate, among the
// same ones of which fewer came than went, is the first of those that came.
func One[T any](before, after *seq.Seq[T], i int, rule equal.Rule[T]) int {
	item, label := before.Entry(i)
	same := rule.As(item)
	if at, found := after.Find(label); found && same(*after.At(at)) {
		return at
	}
	m := newMatcher(touched(before, after, func(other *T, at uint64) bool { return at == label || same(*other) }))
	kind := func(other T) int {
		if same(other) {
			return 0
		}
		return -1
	}
	m.mateSame(kind, kind)
	m.mateByLabel()
	k, isTouched := m.find(i)
	if !isTouched { // yet not the same as itself, as NaN is not
		return after.Search(label)
	}
	if mate := m.Removed[k].Match; mate >= 0 {
		return m.Added[mate].Index
	}
	if j := slices.IndexFunc(m.came, func(e Entry[T]) bool { return same(*e.Item) }); j >= 0 {
		return m.Added[j].Index
	}
	return -1
}

// touched returns those of the items that went and came that are wanted.
func touched[T any](before, after *seq.Seq[T], wanted func(item *T, label uint64) bool) (went, came []Entry[T]) {
	for c := range seq.Diff(before, after) {
		if c.Was != nil && wanted(c.Was, c.Label) {
			went = append(went, Entry[T]{c.Was, c.Label, c.From})
		}
		if c.Now != nil && wanted(c.Now, c.Label) {
			came = append(came, Entry[T]{c.Now, c.Label, c.To})
		}
	}
	return went, came
}

// find returns how many items that went come before item i, and whether it is one.
func (p Pairing) find(i int) (int, bool) {
	return slices.BinarySearchFunc(p.Removed, i, func(l Edit, i int) int { return l.Index - i })
}

// firstInHole returns how many of the items lie in earlier holes.
func firstInHole(side []Edit, hole int) int {
	return sort.Search(len(side), func(i int) bool { return side[i].hole >= hole })
}

// Track returns where item i is now or, if it is gone, where a reader who was
// looking at it should look instead. An item that was moved past untouched ones
// counts as gone, since the reader is looking at its surroundings too.
func (p Pairing) Track(i int) (now int, stays bool) {
	k, isTouched := p.find(i)
	hole := i - k
	end := hole + firstInHole(p.Added, hole+1)
	if !isTouched {
		return end, true
	}
	for j, went := range p.Removed[k:firstInHole(p.Removed, hole+1)] {
		if went.Match >= 0 && p.Added[went.Match].hole == hole {
			return p.Added[went.Match].Index, j == 0
		}
	}
	return min(end, hole+firstInHole(p.Added, hole)+k-firstInHole(p.Removed, hole)), false
}

// LeavesWhole reports whether items [lo, hi) are untouched, and still neighbours.
func (p Pairing) LeavesWhole(lo, hi int) bool {
	above, _ := p.find(lo)
	upToEnd, _ := p.find(hi)
	return above == upToEnd && firstInHole(p.Added, lo-above+1) == firstInHole(p.Added, hi-above)
}

// Consecutive yields a side in parts whose items are neighbours.
func Consecutive(side []Edit) iter.Seq[[]Edit] {
	return func(yield func([]Edit) bool) {
		for rest := side; len(rest) > 0; {
			n := 1
			for n < len(rest) && rest[n].Index == rest[0].Index+n {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}
