package rows

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/listkit/listkit/internal/seq"
)

// A Row is an item with its label in the list that it came from, and its score.
type Row[T any] struct {
	Item  T
	Label uint64
	Score int
}

// An Order puts rows by Compare, then by score if Ranked, and then as in the list.
// No two rows tie, so any sort of them is stable, and a search finds exactly one.
type Order[T any] struct {
	Compare func(a, b T) int // may be nil
	Ranked  bool             // higher scores come first
}

// isList reports whether o is the list's own order.
func (o Order[T]) isList() bool { return o.Compare == nil && !o.Ranked }

// comparison returns the order as a function, which is quicker to call than a method.
func (o Order[T]) comparison() func(a, b Row[T]) int {
	compare, ranked := o.Compare, o.Ranked
	return func(a, b Row[T]) int {
		if compare != nil {
			if sign := compare(a.Item, b.Item); sign != 0 {
				return sign
			}
		}
		if ranked && a.Score != b.Score {
			return cmp.Compare(b.Score, a.Score)
		}
		return cmp.Compare(a.Label, b.Label)
	}
}

// Sort puts some of r's rows in r's order.
func (r *Rows[T]) Sort(rows []Row[T]) { slices.SortFunc(rows, r.compare) }

// Sorted returns all the items of s, sorted stably.
func Sorted[T any](s *seq.Seq[T], compare func(a, b T) int) []T {
	items := make([]T, s.Len())
	r := New(*s, Test[T]{}, Order[T]{Compare: compare})
	for i, row := range r.sortAll() {
		items[i] = row.item
	}
	return items
}

// An unscored is a Row without its score. A full sort spends its time passing and
// swapping rows, and takes half as long again with that one word more.
type unscored[T any] struct {
	item  T
	label uint64
}

// sortAll returns all the rows, in an order that has a Compare and no ranking.
func (r *Rows[T]) sortAll() []unscored[T] {
	all := make([]unscored[T], 0, r.Len())
	for row := range r.Unsorted() {
		all = append(all, unscored[T]{item: row.Item, label: row.Label})
	}
	compare := r.order.Compare
	slices.SortFunc(all, func(a, b unscored[T]) int {
		if sign := compare(a.item, b.item); sign != 0 {
			return sign
		}
		return cmp.Compare(a.label, b.label)
	})
	return all
}

// pick returns the first count rows in order.
func (r *Rows[T]) pick(count int) seq.Seq[T] {
	var b seq.Builder[T]
	switch {
	case r.order.isList():
		for row := range r.Unsorted() {
			if count <= 0 {
				break
			}
			b.Add(row.Item, row.Label)
			count--
		}
	case count >= r.Len() && !r.order.Ranked:
		for _, row := range r.sortAll() {
			b.Add(row.item, row.label)
		}
	default:
		for _, row := range r.best(count) {
			b.Add(row.Item, row.Label)
		}
	}
	return b.Seq()
}

// best returns the first count rows in order, in one pass. It collects candidates
// in batches of count, and merges each full batch into the best rows so far. After
// the first merge, one comparison with the worst of those rejects most other rows.
func (r *Rows[T]) best(count int) []Row[T] {
	compare, ranked := r.order.Compare, r.order.Ranked
	var (
		best  []Row[T] // sorted
		spare []Row[T] // the previous best, whose memory the next merge reuses
		worst *Row[T]  // the last of best; nil before the first merge
	)
	batch := make([]Row[T], 0, min(r.Len(), count))
	for s := range r.stretches() {
		k := 0
		for mask := s.mask; mask != 0; mask &= mask - 1 {
			i := bits.TrailingZeros64(mask)
			score := s.score(k)
			k++
			if worst != nil {
				// This is r.compare, written out so that no Row is built for a
				// loser. Labels ascend, so a row that ties with the worst loses.
				sign := 0
				if compare != nil {
					sign = compare(s.Items[i], worst.Item)
				}
				if sign > 0 {
					continue
				}
				if sign == 0 && (!ranked || score <= worst.Score) {
					continue
				}
			}
			if len(batch) == cap(batch) {
				merged := r.merge(spare[:0], best, batch, count)
				spare = best
				best = merged
				worst = &best[count-1]
				batch = batch[:0]
			}
			batch = append(batch, Row[T]{Item: s.Items[i], Label: s.Label(i), Score: score})
		}
	}
	if best == nil {
		r.Sort(batch)
		return batch
	}
	return r.merge(spare[:0], best, batch, count)
}

// merge appends to out the first count of some sorted rows and an unsorted batch.
// It sorts the batch by itself, which costs little if the list is already in order
// or in reverse order.
func (r *Rows[T]) merge(out, sorted, batch []Row[T], count int) []Row[T] {
	r.Sort(batch)
	// In a list in reverse order, the whole batch comes before the sorted rows.
	if len(sorted) > 0 && r.compare(batch[len(batch)-1], sorted[0]) < 0 {
		out = append(out, batch...)
		batch = nil
	}
	out = slices.Grow(out, count-len(out))
	for len(out) < count {
		batchIsNext := len(sorted) == 0 || (len(batch) > 0 && r.compare(batch[0], sorted[0]) < 0)
		if batchIsNext {
			out = append(out, batch[0])
			batch = batch[1:]
		} else {
			out = append(out, sorted[0])
			sorted = sorted[1:]
		}
	}
	return out
}
