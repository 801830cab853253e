package rows

import (
	"slices"
	"sort"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/seq"
)

// Patched returns the rows of source, which differs from r's by these changes.
// It carries over what r has worked out, at O(log n) a change, and tests only
// the added items. The first edit under a test also copies its result.
func (r *Rows[T]) Patched(source seq.Seq[T], changes []seq.Change[T]) *Rows[T] {
	next := &Rows[T]{
		matches: &matches[T]{source: source, test: r.test},
		order:   r.order,
		compare: r.compare,
		id:      rowsMade.Add(1),
		edits:   r.edits + len(changes),
	}
	if r.Filtered() {
		next.labelled.value.Store(r.scoresAfter(changes))
	}
	if sorted := r.sorted.Load(); sorted != nil {
		next.sorted.Store(next.carried(r, sorted, changes))
	}
	if len(changes) == 0 { // as after a poll that brought nothing new
		next.history = r.history
	}
	next.inheritCells(r)
	return next
}

// scoresAfter returns the labelled form of the matches after some changes.
func (m *matches[T]) scoresAfter(changes []seq.Change[T]) *seq.Seq[int] {
	scores := m.editable()
	test := m.test.single()
	for _, c := range changes {
		score, matches := 0, false
		if c.Now != nil {
			score, matches = test(*c.Now)
		}
		setScore(&scores, c.Label, score, matches)
	}
	return &scores
}

// carried returns r's first rows in order, given those of another version and the
// changes that lead from it to r. It tests no item.
func (r *Rows[T]) carried(from *Rows[T], old *prefix[T], changes []seq.Change[T]) *prefix[T] {
	sorted := *old
	total := from.Len() // kept up to date through the changes

	// Searching the sorted rows reads their scores. So all the old rows go first, by
	// the old scores. What is left has the same scores in both versions.
	for _, c := range changes {
		if row, ok := from.rowOf(c.Was, c.Label); ok {
			from.removeSorted(&sorted.Seq, row, total)
			total--
		}
	}
	for _, c := range changes {
		if row, ok := r.rowOf(c.Now, c.Label); ok {
			r.insertSorted(&sorted.Seq, row, total)
			total++
		}
	}
	return &sorted
}

// rowOf returns the row for one side of a change, and whether there is one. The item
// is the source's at that label, or nil.
func (m *matches[T]) rowOf(item *T, label uint64) (row Row[T], ok bool) {
	if item == nil {
		return row, false
	}
	row = Row[T]{Item: *item, Label: label}
	if !m.Filtered() {
		return row, true
	}
	row.Score, _, ok = m.byLabel(label)
	return row, ok
}

// setScore records the score of the item with the label, or that it does not match.
func setScore(scores *seq.Seq[int], label uint64, score int, matches bool) {
	i, found := scores.Find(label)
	switch {
	case found && !matches:
		scores.Remove(i, i+1)
	case found && *scores.At(i) != score:
		scores.Set(i, score)
	case !found && matches:
		scores.Splice(i, i, []int{score}, []uint64{label})
	}
}

// removeSorted takes a row out of a prefix of total rows, if it is there.
func (r *Rows[T]) removeSorted(sorted *seq.Seq[T], row Row[T], total int) {
	complete := sorted.Len() == total
	if i := r.find(sorted, row, complete); i >= 0 {
		sorted.Remove(i, i+1)
	}
}

// insertSorted puts a row into a prefix of total rows, if it belongs there.
func (r *Rows[T]) insertSorted(sorted *seq.Seq[T], row Row[T], total int) {
	complete := sorted.Len() == total
	if !complete {
		// A row that sorts after the prefix cannot join it: rows that are not
		// sorted yet may come between the two.
		last := sorted.Len() - 1
		if last < 0 || !r.reaches(sorted, last, row) {
			return
		}
	}
	i := r.rank(sorted, row)
	sorted.Splice(i, i, []T{row.Item}, []uint64{row.Label})
	// Trim a prefix that has grown long, since find scans it.
	if !complete && sorted.Len() > 2*MaxFirst {
		sorted.Remove(2*MaxFirst, sorted.Len())
	}
}

// Pair works out which rows of after are which of before. The two must have one
// test and order.
//
// So as not to sort, it covers only the first reach rows of before, and after as
// far as those go, or as far as its first depth rows if all of those have changed.
// Further on, the two may differ in any way.
func Pair[T any](before, after *Rows[T], reach int, depth func() int, key func(T) string) pairing.Pairing {
	if before.Settled() && after.Settled() {
		reach = before.Len()
	}
	removed, _ := before.touched(&after.source, reach)
	removed = slices.DeleteFunc(removed, func(e pairing.Entry[T]) bool { return e.Index >= reach })
	untouched := reach - len(removed)

	n := reach
	if untouched == 0 && reach > 0 {
		n = max(n, depth())
	}
	// Added rows push the untouched ones down, so read further into after until
	// all of those have been seen.
	for {
		added, covered := after.touched(&before.source, n)
		if covered-len(added) >= untouched || covered == after.Len() {
			// Leave out the rows that were added beyond the next untouched one.
			end := sort.Search(len(added), func(k int) bool {
				untouchedBefore := added[k].Index - k
				return untouchedBefore > untouched
			})
			return pairing.Of(removed, added[:end], key)
		}
		n = covered + 1
	}
}

// touched returns, by index, the rows whose items another source lacks or has
// changed. It covers the first n rows at least, and says how many.
func (r *Rows[T]) touched(other *seq.Seq[T], n int) (entries []pairing.Entry[T], covered int) {
	covered = r.Len()
	var first *seq.Seq[T] // nil in list order, where lookup gives a row's index
	if !r.order.isList() {
		first = r.First(n)
		covered = first.Len()
		if seq.ManyChanges(&r.source, other) {
			return changedIn(first, other), covered
		}
	}
	for c := range seq.Diff(&r.source, other) {
		if c.Was == nil || covered == 0 {
			continue
		}
		row, i, found := r.lookup(c.From)
		if found && first != nil {
			i, found = r.search(first, row)
		}
		if found {
			entries = append(entries, pairing.Entry[T]{Item: c.Was, Label: c.Label, Index: i})
		}
	}
	slices.SortFunc(entries, func(a, b pairing.Entry[T]) int { return a.Index - b.Index })
	return entries, covered
}

// changedIn returns, by index, the sorted rows whose items another source lacks or
// has changed. It calls no comparison.
func changedIn[T any](sorted, other *seq.Seq[T]) (entries []pairing.Entry[T]) {
	for i := range sorted.Len() {
		item, label := sorted.At(i), sorted.Label(i)
		at, found := other.Find(label)
		if !found || !equal.Identical(item, other.At(at)) {
			entries = append(entries, pairing.Entry[T]{Item: item, Label: label, Index: i})
		}
	}
	return entries
}

// search looks for a row among the first sorted ones, which must not be empty.
// Unlike find it never scans, so an inconsistent comparison may make it miss.
func (r *Rows[T]) search(first *seq.Seq[T], row Row[T]) (i int, found bool) {
	// One comparison rules out a row that sorts after the prefix, as most do.
	complete := first.Len() == r.Len()
	if !complete && !r.reaches(first, first.Len()-1, row) {
		return 0, false
	}
	i = r.rank(first, row)
	return i, i < first.Len() && first.Label(i) == row.Label
}
