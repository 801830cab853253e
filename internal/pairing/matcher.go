package pairing

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/lis"
)

// A matcher is a Pairing that is being worked out. Its entries are parallel to
// Removed and Added; r is an index of the removed items, and a of the added ones.
type matcher[T any] struct {
	Pairing
	removedEntries []Entry[T]
	addedEntries   []Entry[T]
}

func newMatcher[T any](removed, added []Entry[T]) matcher[T] {
	return matcher[T]{
		Pairing:        Pairing{Removed: unmatched(removed), Added: unmatched(added)},
		removedEntries: removed,
		addedEntries:   added,
	}
}

// unmatched returns an Edit without a match for each entry.
func unmatched[T any](entries []Entry[T]) []Edit {
	edits := make([]Edit, len(entries))
	for k, e := range entries {
		// Of the items before this one, k are entries and the rest are untouched.
		edits[k] = Edit{Index: e.Index, Match: -1, hunk: e.Index - k}
	}
	return edits
}

// match records that Removed[r] and Added[a] are one item.
func (m matcher[T]) match(r, a int) {
	edited := !equal.Identical(m.removedEntries[r].Item, m.addedEntries[a].Item)
	m.Removed[r].Match = a
	m.Removed[r].Edited = edited
	m.Added[a].Match = r
	m.Added[a].Edited = edited
}

// matchSame matches the items of each class, first with first. A class is a set of
// items that are the same. Classes must be numbered from 0 in the order in which they
// occur among the removed items, and -1 means that an item has none.
func (m matcher[T]) matchSame(classOfRemoved, classOfAdded func(T) int) {
	var waiting [][]int // for each class, a queue of its unmatched removed items
	for r, entry := range m.removedEntries {
		class := classOfRemoved(*entry.Item)
		if class == len(waiting) {
			waiting = append(waiting, []int{r})
		} else if class >= 0 {
			waiting[class] = append(waiting[class], r)
		}
	}
	for a, entry := range m.addedEntries {
		class := classOfAdded(*entry.Item)
		if class < 0 || class >= len(waiting) {
			continue
		}
		if queue := waiting[class]; len(queue) > 0 {
			m.match(queue[0], a)
			waiting[class] = queue[1:]
		}
	}
}

// matchByLabel matches the remaining items that were edited where they stood in
// the list, which keeps the label.
func (m matcher[T]) matchByLabel() {
	byLabel := map[uint64]int{}
	for r, entry := range m.removedEntries {
		if !m.Removed[r].matched() {
			byLabel[entry.Label] = r
		}
	}
	for a, entry := range m.addedEntries {
		r, found := byLabel[entry.Label]
		if found && !m.Added[a].matched() {
			m.match(r, a)
		}
	}
}

// matchByPosition matches a remaining added item with a remaining removed one of
// its hunk, if both start the hunk or both follow the latest match.
func (m matcher[T]) matchByPosition() {
	r := 0 // the candidate for the next added item
	for a := range m.Added {
		added := &m.Added[a]
		startsHunk := a == 0 || added.hunk != m.Added[a-1].hunk
		if startsHunk {
			r = hunkStart(m.Removed, added.hunk)
		}
		inHunk := r < len(m.Removed) && m.Removed[r].hunk == added.hunk
		if inHunk && !added.matched() && !m.Removed[r].matched() {
			m.match(r, a)
		}
		if added.matched() {
			r = added.Match + 1
		}
	}
}

// markMoved marks the removed items whose matches have left the items around them.
func (m matcher[T]) markMoved() {
	var inHunk []*Edit // the items of one hunk that have their match in it
	for r := range m.Removed {
		edit := &m.Removed[r]
		if len(inHunk) > 0 && inHunk[0].hunk != edit.hunk {
			markReordered(inHunk)
			inHunk = inHunk[:0]
		}
		if !edit.matched() {
			continue
		}
		if m.Added[edit.Match].hunk == edit.hunk {
			inHunk = append(inHunk, edit)
		} else {
			edit.moved = true // past untouched items
		}
	}
	markReordered(inHunk)
}

// markReordered marks the items that have moved within one hunk. A list that was built
// anew is all one hunk, and there the most items that have kept their order count as
// having stood still.
func markReordered(edits []*Edit) {
	if slices.IsSortedFunc(edits, func(a, b *Edit) int { return a.Match - b.Match }) {
		return
	}
	matches := make([]int, len(edits))
	for i, edit := range edits {
		matches[i] = edit.Match
	}
	positions, inOrder := lis.Positions(matches)
	if 2*inOrder < len(edits) {
		return // as after a sort: with no surroundings left, a reader stays with their item
	}

	// Of two items that have swapped, either could be the one that moved. If only one
	// was edited, it is that one.
	hasUnedited := make([]bool, inOrder)
	for i, edit := range edits {
		if positions[i] >= 0 && !edit.Edited {
			hasUnedited[positions[i]] = true
		}
	}
	for i, edit := range edits {
		edit.moved = positions[i] < 0 || edit.Edited && hasUnedited[positions[i]]
	}
}
