package listkit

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
