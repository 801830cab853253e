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
	for i, row := range New(*s, Test[T]{}, Order[T]{Compare: compare}).sortAll() {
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
	all, compare := make([]unscored[T], 0, r.Len()), r.order.Compare
	for row := range r.Unsorted() {
		all = append(all, unscored[T]{row.Item, row.Label})
	}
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
			if count--; count < 0 {
				break
			}
			b.Add(row.Item, row.Label)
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

// best returns the first count rows in order. It keeps the best so far, and turns
// most others away with one comparison.
func (r *Rows[T]) best(count int) []Row[T] {
	compare, ranked := r.order.Compare, r.order.Ranked
	var best, spare []Row[T] // sorted, and room for as many
	var worst *Row[T]        // of the best, once there are enough
	fresh := make([]Row[T], 0, min(r.Len(), count))
	for s := range r.stretches() {
		for k, mask := 0, s.mask; mask != 0; k, mask = k+1, mask&(mask-1) {
			i, score := bits.TrailingZeros64(mask), s.score(k)
			if worst != nil {
				sign := 0
				if compare != nil {
					sign = compare(s.Items[i], worst.Item)
				}
				if sign > 0 || sign == 0 && (!ranked || score <= worst.Score) { // labels ascend, so a tie loses
					continue
				}
			}
			if len(fresh) == cap(fresh) {
				best, spare = r.merge(spare[:0], best, fresh, count), best
				fresh, worst = fresh[:0], &best[count-1]
			}
			fresh = append(fresh, Row[T]{s.Items[i], s.Label(i), score})
		}
	}
	if best == nil {
		r.Sort(fresh)
		return fresh
	}
	return r.merge(spare[:0], best, fresh, count)
}

// merge appends to out the first count of some sorted rows and some fresh ones. It
// sorts those apart, which costs little if the list runs either way.
func (r *Rows[T]) merge(out, sorted, fresh []Row[T], count int) []Row[T] {
	r.Sort(fresh)
	if len(sorted) > 0 && r.compare(fresh[len(fresh)-1], sorted[0]) < 0 {
		out, fresh = append(out, fresh...), nil
	}
	for out = slices.Grow(out, count-len(out)); len(out) < count; {
		if len(sorted) == 0 || len(fresh) > 0 && r.compare(fresh[0], sorted[0]) < 0 {
			out, fresh = append(out, fresh[0]), fresh[1:]
		} else {
			out, sorted = append(out, sorted[0]), sorted[1:]
		}
	}
	return out
}
