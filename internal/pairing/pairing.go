// Package pairing works out which item of a new sequence is which of an old one.
//
// It reads the two as a diff. Items that no edit touched keep their order. Around
// them lie hunks, in which old items were removed and new ones added. A hunk's
// number is how many untouched items come before it, which is the same in both
// sequences. An item that was edited or moved is both removed and added, and a
// [Pairing] matches the two.
//
// In this example the key is the letter in lower case. Item b was moved to the
// end, c was edited to C, and x is new:
//
//	old new      hunk  match
//	 0   0    a
//	 1      - b   1    Added[2]
//	 2      - c   1    Added[1], edited
//	     1  + x   1    none
//	     2  + C   1    Removed[1], edited
//	 3   3    d
//	 4   4    e
//	     5  + b   3    Removed[0]
//
// No item has two matches. They are found in up to three rounds, each among the
// items that are still unmatched:
//
//  1. Items that are the same match: those with one key or, without keys, equal
//     ones. Among duplicates, the first removed matches the first added.
//  2. Items with one label match, since one was set in the other's place.
//  3. Without keys, an added item matches the removed one at its position in the hunk.
package pairing

import (
	"iter"
	"slices"
	"sort"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/seq"
)

// A Pairing lists the items that differ between two sequences.
type Pairing struct {
	Removed []Edit // from the old sequence, by ascending index
	Added   []Edit // to the new sequence, by ascending index
}

// An Edit is an item that was removed or added.
type Edit struct {
	Index  int  // in its own sequence
	Match  int  // its match's index in the Pairing's other slice, or -1
	Edited bool // it differs from its match
	moved  bool // for a removed item: its match has left the items around it
	hunk   int  // how many untouched items come before it
}

func (e Edit) matched() bool { return e.Match >= 0 }

// An Entry is a removed or added item, with its label and its index.
type Entry[T any] struct {
	Item  *T
	Label uint64
	Index int
}

// Between pairs up two versions of a list, in O(k log n) for k edits. Items are
// the same if they have one key or, if key is nil, are equal. An item that was given
// another key where it stood still matches, as when a server gives a draft its ID.
func Between[T any](before, after *seq.Seq[T], key func(T) string) Pairing {
	everything := func(*T, uint64) bool { return true }
	removed, added := diff(before, after, everything)
	return pair(removed, added, key, true)
}

// ByKey is like Between, but items with different keys never match. It is for a list
// that was loaded again, where an item has another's label only by chance.
func ByKey[T any](before, after *seq.Seq[T], key func(T) string) Pairing {
	everything := func(*T, uint64) bool { return true }
	removed, added := diff(before, after, everything)
	return Of(removed, added, key)
}

// Of pairs up removed and added items, each given by ascending index. If key is
// not nil, items match by key alone.
func Of[T any](removed, added []Entry[T], key func(T) string) Pairing {
	byLabel := key == nil
	return pair(removed, added, key, byLabel)
}

// pair runs the rounds that the package comment lists, the second only if byLabel.
func pair[T any](removed, added []Entry[T], key func(T) string, byLabel bool) Pairing {
	m := newMatcher(removed, added)
	if len(removed) == 0 || len(added) == 0 {
		return m.Pairing
	}

	// The rule has no Equal function, which would make the set quadratic.
	classes := equal.NewSet(equal.Rule[T]{Key: key})
	addClass := func(item T) int {
		class, _ := classes.Add(item)
		return class
	}
	m.matchSame(addClass, classes.Find)
	if byLabel {
		m.matchByLabel()
	}
	if key == nil {
		m.matchByPosition()
	}
	m.markMoved()
	return m.Pairing
}

// One returns the index in after of item i of before, or -1. It pairs up only
// what concerns that item, so any rule will do and nothing is hashed. An item
// that is still in its place costs O(log n).
func One[T any](before, after *seq.Seq[T], i int, rule equal.Rule[T]) int {
	item, label := before.Entry(i)
	same := rule.As(item)
	if at, found := after.Find(label); found && same(*after.At(at)) {
		return at
	}

	relevant := func(other *T, otherLabel uint64) bool {
		return otherLabel == label || same(*other)
	}
	classOf := func(other T) int {
		if same(other) {
			return 0
		}
		return -1
	}
	m := newMatcher(diff(before, after, relevant))
	m.matchSame(classOf, classOf)
	m.matchByLabel()

	k, wasRemoved := m.findRemoved(i)
	if !wasRemoved {
		// The item is untouched, but is not the same as itself, like NaN.
		return after.Search(label)
	}
	if edit := m.Removed[k]; edit.matched() {
		return m.Added[edit.Match].Index
	}
	// More duplicates may have been removed than added. The first added one, if
	// there is any, stands for those that are left over.
	for _, entry := range m.addedEntries {
		if same(*entry.Item) {
			return entry.Index
		}
	}
	return -1
}

// diff returns the removed and added items for which wanted is true.
func diff[T any](before, after *seq.Seq[T], wanted func(item *T, label uint64) bool) (removed, added []Entry[T]) {
	for c := range seq.Diff(before, after) {
		if c.Was != nil && wanted(c.Was, c.Label) {
			removed = append(removed, Entry[T]{Item: c.Was, Label: c.Label, Index: c.From})
		}
		if c.Now != nil && wanted(c.Now, c.Label) {
			added = append(added, Entry[T]{Item: c.Now, Label: c.Label, Index: c.To})
		}
	}
	return removed, added
}

// findRemoved returns how many removed items come before old item i, and whether
// that item was removed too.
func (p Pairing) findRemoved(i int) (int, bool) {
	return slices.BinarySearchFunc(p.Removed, i, func(e Edit, i int) int { return e.Index - i })
}

// hunkStart returns where a hunk starts in edits, which is also how many of them
// lie in earlier hunks.
func hunkStart(edits []Edit, hunk int) int {
	return sort.Search(len(edits), func(i int) bool { return edits[i].hunk >= hunk })
}

// Find returns where item i is now, however far it has moved, and whether it is there.
func (p Pairing) Find(i int) (now int, found bool) {
	k, wasRemoved := p.findRemoved(i)
	if !wasRemoved {
		return p.Track(i)
	}
	if edit := p.Removed[k]; edit.matched() {
		return p.Added[edit.Match].Index, true
	}
	return 0, false
}

// Track returns where item i is now or, if it is gone, where a reader who was
// looking at it should look instead. An item that was moved past others
// counts as gone, since the reader is looking at its surroundings too.
//
// In the package's example, c stays, at 2. Item b is gone, and its reader is sent
// to 2 as well.
func (p Pairing) Track(i int) (now int, stays bool) {
	k, wasRemoved := p.findRemoved(i)
	hunk := i - k // the item's own hunk or, if it is untouched, the one just before it

	// This is the new index of the untouched item that follows the hunk.
	newEnd := hunk + hunkStart(p.Added, hunk+1)
	if !wasRemoved {
		return newEnd, true
	}

	// Look for the item, or else the nearest one after it, that stayed in the hunk.
	restOfHunk := p.Removed[k:hunkStart(p.Removed, hunk+1)]
	for j, edit := range restOfHunk {
		if edit.matched() && !edit.moved {
			return p.Added[edit.Match].Index, j == 0
		}
	}

	// None did, so keep the same distance from the nearest one before it that stayed,
	// or else from the start of the hunk.
	for j, edit := range slices.Backward(p.Removed[hunkStart(p.Removed, hunk):k]) {
		if edit.matched() && !edit.moved {
			distance := k - hunkStart(p.Removed, hunk) - j
			return min(p.Added[edit.Match].Index+distance, newEnd), false
		}
	}
	newStart := hunk + hunkStart(p.Added, hunk)
	distance := k - hunkStart(p.Removed, hunk)
	return min(newStart+distance, newEnd), false
}

// LeavesWhole reports whether items [lo, hi) are untouched, and still neighbours.
func (p Pairing) LeavesWhole(lo, hi int) bool {
	removedBeforeLo, _ := p.findRemoved(lo)
	removedBeforeHi, _ := p.findRemoved(hi)
	if removedBeforeLo != removedBeforeHi {
		return false
	}
	// Nothing may have been added in the hunks that lie between the items.
	hunkAfterFirst := lo - removedBeforeLo + 1
	hunkAfterLast := hi - removedBeforeLo
	return hunkStart(p.Added, hunkAfterFirst) == hunkStart(p.Added, hunkAfterLast)
}

// Consecutive yields the edits in groups whose indexes are consecutive.
func Consecutive(edits []Edit) iter.Seq[[]Edit] {
	return func(yield func([]Edit) bool) {
		for rest := edits; len(rest) > 0; {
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
