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

// comparison returns the order as a function. Each kind has its own, since a sort
// does little else than call it.
func (o Order[T]) comparison() func(a, b Row[T]) int {
	compare, ranked := o.Compare, o.Ranked
	if compare != nil && !ranked {
		return func(a, b Row[T]) int {
			if sign := compare(a.Item, b.Item); sign != 0 {
				return sign
			}
			return cmp.Compare(a.Label, b.Label)
		}
	}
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
func Sorted[T any](s *seq.Seq[T], compare func(a, b T) int) []Row[T] {
	return New(*s, Test[T]{}, Order[T]{Compare: compare}).best(s.Len())
}

// pick returns the first count rows in order.
func (r *Rows[T]) pick(count int) seq.Seq[T] {
	var b seq.Builder[T]
	if !r.order.isList() {
		for _, row := range r.best(count) {
			b.Add(row.Item, row.Label)
		}
		return b.Seq()
	}
	for row := range r.Unsorted() {
		if count--; count < 0 {
			break
		}
		b.Add(row.Item, row.Label)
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
