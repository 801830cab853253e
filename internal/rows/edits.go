package rows

import (
	"slices"
	"sort"

	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/seq"
)

// Patched returns the rows of source, which differs from r's by these changes.
// It carries over what r has worked out, at O(log n) a change, and tests only
// the items that came. The first edit under a test also copies its result.
func (r *Rows[T]) Patched(source seq.Seq[T], changes []seq.Change[T]) *Rows[T] {
	next, total := r.Over(source), r.Len()
	var scores *seq.Seq[int]
	if r.Filtered() {
		scores = new(r.editable())
		next.labelled.value.Store(scores)
	}
	var sorted *prefix[T]
	if had := r.sorted.value.Load(); had != nil {
		sorted = new(*had)
		next.sorted.value.Store(sorted)
	}
	// Nobody sees next yet. After each change, its scores are those of its sorted rows.
	test := r.test.single()
	for _, c := range changes {
		if score, matched := next.scoreBefore(c); matched {
			if sorted != nil {
				next.removeSorted(&sorted.Seq, Row[T]{*c.Was, c.Label, score}, total)
			}
			total--
		}
		row, matches := Row[T]{Label: c.Label}, false
		if c.Now != nil {
			row.Item = *c.Now
			row.Score, matches = test(row.Item)
		}
		if scores != nil {
			setScore(scores, c.Label, row.Score, matches)
		}
		if matches {
			if sorted != nil {
				next.insertSorted(&sorted.Seq, row, total)
			}
			total++
		}
	}
	return next
}

// scoreBefore looks up the item that a change has yet to replace.
func (r *Rows[T]) scoreBefore(c seq.Change[T]) (score int, matched bool) {
	if c.Was == nil || !r.Filtered() {
		return 0, c.Was != nil
	}
	score, _, matched = r.byLabel(c.Label)
	return score, matched
}

func setScore(scores *seq.Seq[int], label uint64, score int, matches bool) {
	switch i, found := scores.Find(label); {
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
	if i := r.find(sorted, row, sorted.Len() == total); i >= 0 {
		sorted.Remove(i, i+1)
	}
}

// insertSorted puts a row into a prefix of total rows, if it belongs there.
func (r *Rows[T]) insertSorted(sorted *seq.Seq[T], row Row[T], total int) {
	complete := sorted.Len() == total
	// Behind a mere prefix, there is no telling which rows come before it.
	if !complete && (sorted.Len() == 0 || !r.reaches(sorted, sorted.Len()-1, row)) {
		return
	}
	i := r.rank(sorted, row)
	if sorted.Splice(i, i, []T{row.Item}, []uint64{row.Label}); !complete && sorted.Len() > 2*MaxFirst {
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
	went, _ := before.touched(&after.source, reach)
	went = slices.DeleteFunc(went, func(e pairing.Entry[T]) bool { return e.Index >= reach })
	untouched, n := reach-len(went), reach
	if untouched == 0 && reach > 0 {
		n = max(n, depth())
	}
	for {
		came, covered := after.touched(&before.source, n)
		if covered-len(came) >= untouched || covered == after.Len() {
			end := sort.Search(len(came), func(k int) bool { return came[k].Index-k > untouched })
			return pairing.Of(went, came[:end], key)
		}
		n = covered + 1
	}
}

// touched returns, by index, the rows whose items another source does not have as
// they are. It covers the first n rows at least, and says how many.
func (r *Rows[T]) touched(other *seq.Seq[T], n int) (entries []pairing.Entry[T], covered int) {
	var first *seq.Seq[T]
	if covered = r.Len(); !r.order.isList() {
		first = r.First(n)
		covered = first.Len()
	}
	for c := range seq.Diff(&r.source, other) {
		if c.Was == nil || covered == 0 {
			continue
		}
		row, i, ok := r.lookup(c.From)
		if ok && first != nil {
			if ok = covered == r.Len() || r.reaches(first, covered-1, row); ok {
				i = r.rank(first, row)
				ok = i < covered && first.Label(i) == c.Label
			}
		}
		if ok {
			entries = append(entries, pairing.Entry[T]{Item: c.Was, Label: c.Label, Index: i})
		}
	}
	slices.SortFunc(entries, func(a, b pairing.Entry[T]) int { return a.Index - b.Index })
	return entries, covered
}
