package listkit

import (
	"cmp"
	"slices"
	"sort"
)

// This file works out, from a diff, which item of one list is which of another.

// fewChanges returns the changes between two lists, unless there are so many
// that starting afresh is cheaper than applying them.
func fewChanges[T any](before, after *List[T]) (changes []change[T], few bool) {
	for c := range diff(&before.items.seq, &after.items.seq) {
		if changes = append(changes, c); manyOf(len(changes), after.items.n) {
			return nil, false
		}
	}
	return changes, true
}

// follow returns the index in after of l's item with the label, or -1. It takes
// the results of fewChanges.
func (l *List[T]) follow(label uint64, after *List[T], changes []change[T], few bool) int {
	item := *l.items.at(l.items.search(label))
	if after.opts.keyed() {
		return after.IndexOf(item)
	}
	same := after.opts.sameAs(item)
	at := after.items.search(label)
	if at == after.items.n || after.items.label(at) != label {
		at = -1
	}
	if at >= 0 && same(*after.items.at(at)) {
		return at
	}
	// It moved or got a new label; failing that, it was edited where it stood.
	for _, c := range changes {
		if c.now != nil && same(*c.now) {
			return c.to
		}
	}
	if !few && at < 0 {
		return after.IndexOf(item)
	}
	return at
}

// A pairing matches the items that differ between two lists. Between any two
// untouched items lies a hole, in which some items went and others came.
type pairing[T any] struct{ went, came []loose[T] }

// A loose is an item of one list that the diff did not find untouched.
type loose[T any] struct {
	item  *T
	label uint64
	index int
	hole  int // how many untouched items come before it
	mate  int // its place on the pairing's other side, or -1
}

// pairUp finds out which items of after are which of before, in O(k log n) for
// k edits. Mates have one key or, without keys, are equal. Failing that, an
// item is taken for an edit of the one that stood in its place.
func pairUp[T any](before, after *List[T]) pairing[T] {
	var p pairing[T]
	for c := range diff(&before.items.seq, &after.items.seq) {
		if c.was != nil {
			p.went = append(p.went, loose[T]{c.was, c.label, c.from, c.from - len(p.went), -1})
		}
		if c.now != nil {
			p.came = append(p.came, loose[T]{c.now, c.label, c.to, c.to - len(p.came), -1})
		}
	}
	if len(p.went) > 0 && len(p.came) > 0 {
		var sameness *ListOptions[T] // not Equal, which would be quadratic
		if after.opts.keyed() {
			sameness = after.opts
		}
		p.mateSame(sameness)
		p.mateInPlace(sameness == nil)
	}
	return p
}

func (p pairing[T]) mate(went, came int) { p.went[went].mate, p.came[came].mate = came, went }

// mateSame mates the items that are the same, first with first.
func (p pairing[T]) mateSame(sameness *ListOptions[T]) {
	kinds := newItemSet(sameness)
	var waiting [][]int // by kind
	for i, went := range p.went {
		kind, isNew := kinds.add(*went.item)
		if isNew {
			waiting = append(waiting, nil)
		}
		waiting[kind] = append(waiting[kind], i)
	}
	for i, came := range p.came {
		if kind := kinds.find(*came.item); kind >= 0 && len(waiting[kind]) > 0 {
			p.mate(waiting[kind][0], i)
			waiting[kind] = waiting[kind][1:]
		}
	}
}

// mateInPlace mates leftovers that have one label or, if byPosition, that
// follow mates or the start of one hole.
func (p pairing[T]) mateInPlace(byPosition bool) {
	next := 0 // of went, after the last item's mate
	for i := range p.came {
		came := &p.came[i]
		if i == 0 || came.hole != p.came[i-1].hole {
			next = firstInHole(p.went, came.hole)
		}
		j, found := slices.BinarySearchFunc(p.went, came.label, func(l loose[T], label uint64) int { return cmp.Compare(l.label, label) })
		if !found {
			j, found = next, byPosition && next < len(p.went) && p.went[next].hole == came.hole
		}
		if found && came.mate < 0 && p.went[j].mate < 0 {
			p.mate(j, i)
		}
		if came.mate >= 0 {
			next = came.mate + 1
		}
	}
}

// firstInHole returns how many of the items lie in earlier holes.
func firstInHole[T any](side []loose[T], hole int) int {
	return sort.Search(len(side), func(i int) bool { return side[i].hole >= hole })
}

// track is an indexMap. An item that was moved past untouched ones counts as
// gone, since the reader is looking at its surroundings too.
func (p pairing[T]) track(i int) (now int, stays bool) {
	k, touched := slices.BinarySearchFunc(p.went, i, func(l loose[T], i int) int { return l.index - i })
	hole := i - k
	end := hole + firstInHole(p.came, hole+1)
	if !touched {
		return end, true
	}
	for j, went := range p.went[k:firstInHole(p.went, hole+1)] {
		if went.mate >= 0 && p.came[went.mate].hole == hole {
			return p.came[went.mate].index, j == 0
		}
	}
	return min(end, hole+firstInHole(p.came, hole)+k-firstInHole(p.went, hole)), false
}
