// Package rows filters and sorts a list on demand, and remembers the result.
//
// Rows carry the labels that they have in the list, and are told apart by label
// alone: an inconsistent comparison can misplace a row, but cannot lose or
// double one. If a caller's function panics, nothing is remembered.
package rows

import (
	"sort"
	"sync"
	"sync/atomic"

	"github.com/listkit/listkit/internal/seq"
)

// MaxFirst is how many first rows are picked out without sorting the rest.
const MaxFirst = 2048

// A memo is a seq that is worked out when first needed, and may be replaced by
// a longer one. If the work panics, the memo is as it was.
type memo[T any] struct {
	mu    sync.Mutex // held while working, so that goroutines do not repeat it
	value atomic.Pointer[seq.Seq[T]]
}

// get returns the seq, first calling work unless it has at least n items. The
// seq must not be changed.
func (m *memo[T]) get(n int, work func(had *seq.Seq[T]) seq.Seq[T]) *seq.Seq[T] {
	if s := m.value.Load(); s != nil && s.Len() >= n {
		return s
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	s := m.value.Load()
	if s == nil || s.Len() < n {
		s = new(work(s))
		m.value.Store(s)
	}
	return s
}

// Rows are a list's items, filtered and sorted on demand. They carry the labels
// that they have in the list.
type Rows[T any] struct {
	source seq.Seq[T]
	keep   func(T) bool     // nil: all
	order  func(a, b T) int // nil: the list's

	matching *memo[T] // in list order; shared by rows that differ only in order
	sorted   memo[T]  // a prefix of the matching rows in sorted order
}

// New returns the items that keep accepts, sorted. Either function may be nil.
func New[T any](source seq.Seq[T], keep func(T) bool, order func(a, b T) int) *Rows[T] {
	return &Rows[T]{source: source, keep: keep, order: order, matching: new(memo[T])}
}

// Reordered returns the same rows in another order.
func (r *Rows[T]) Reordered(order func(a, b T) int) *Rows[T] {
	return &Rows[T]{source: r.source, keep: r.keep, order: order, matching: r.matching}
}

// Keep returns the filter.
func (r *Rows[T]) Keep() func(T) bool { return r.keep }

// Order returns the comparison.
func (r *Rows[T]) Order() func(a, b T) int { return r.order }

// Matches reports whether there is an item, and it passes the filter.
func (r *Rows[T]) Matches(item *T) bool { return item != nil && (r.keep == nil || r.keep(*item)) }

// Unsorted returns the matching rows in list order.
func (r *Rows[T]) Unsorted() *seq.Seq[T] {
	if r.keep == nil {
		return &r.source
	}
	return r.matching.get(0, func(*seq.Seq[T]) seq.Seq[T] {
		var b seq.Builder[T]
		for block := range r.source.Blocks(0, r.source.Len()) {
			for i := range block.Items {
				if r.keep(block.Items[i]) {
					b.Add(block.Items[i], block.Label(i))
				}
			}
		}
		return b.Seq()
	})
}

// First returns the rows in order, at least as far as the first n.
func (r *Rows[T]) First(n int) *seq.Seq[T] {
	all := r.Unsorted()
	if r.order == nil {
		return all
	}
	return r.sorted.get(min(n, all.Len()), func(had *seq.Seq[T]) seq.Seq[T] {
		count := all.Len()
		if had == nil && n <= MaxFirst/2 {
			count = 2*n + 64 // enough to turn the page, or lose some rows to edits
		}
		var b seq.Builder[T]
		for _, row := range firstRows(all, r.order, count) {
			b.Add(row.Item, row.Label)
		}
		return b.Seq()
	})
}

// IndexOf returns where a matching row is in a result of first, or -1.
func (r *Rows[T]) IndexOf(first *seq.Seq[T], target Row[T]) int {
	if r.order == nil {
		return first.Search(target.Label)
	}
	return r.find(first, target, first.Len() == r.Unsorted().Len())
}

// rank returns how many of the sorted rows come before target.
func (r *Rows[T]) rank(sorted *seq.Seq[T], target Row[T]) int {
	compare := Order(r.order)
	return sort.Search(sorted.Len(), func(i int) bool {
		item, label := sorted.Entry(i)
		return label == target.Label || compare(Row[T]{item, label}, target) >= 0
	})
}

// find returns target's index among the sorted rows, or -1. It believes only
// labels, so that an inconsistent comparison cannot lose or double a row. The
// scan is for that case and for a mere prefix, which is short.
func (r *Rows[T]) find(sorted *seq.Seq[T], target Row[T], complete bool) int {
	if complete {
		if i := r.rank(sorted, target); i < sorted.Len() && sorted.Label(i) == target.Label {
			return i
		}
	}
	passed := 0
	for block := range sorted.Blocks(0, sorted.Len()) {
		for i := range block.Items {
			if block.Label(i) == target.Label {
				return passed + i
			}
		}
		passed += len(block.Items)
	}
	return -1
}

// Patched returns the rows of source, which differs from r's by these changes.
// It carries over what r has worked out, at O(log n) a change.
func (r *Rows[T]) Patched(source seq.Seq[T], changes []seq.Change[T]) *Rows[T] {
	next := New(source, r.keep, r.order)
	matching := *r.Unsorted()
	total := matching.Len()
	var sorted *seq.Seq[T]
	if had := r.sorted.value.Load(); had != nil {
		sorted = new(*had)
	}
	for _, c := range changes {
		if r.keep != nil {
			c = r.patchMatching(&matching, c)
		}
		if sorted != nil {
			total = r.patchSorted(sorted, total, c)
		}
	}
	if r.keep != nil {
		next.matching.value.Store(&matching)
	}
	next.sorted.value.Store(sorted)
	return next
}

// patchMatching applies a change, and returns as much of it as passes the filter.
func (r *Rows[T]) patchMatching(matching *seq.Seq[T], c seq.Change[T]) seq.Change[T] {
	i := matching.Search(c.Label)
	end := i + 1
	if i == matching.Len() || matching.Label(i) != c.Label {
		c.Was, end = nil, i
	}
	if r.Matches(c.Now) {
		matching.Splice(i, end, []T{*c.Now}, []uint64{c.Label})
	} else {
		c.Now = nil
		matching.Remove(i, end)
	}
	return c
}

// patchSorted applies a change to a prefix of total rows, and returns the new
// total.
func (r *Rows[T]) patchSorted(sorted *seq.Seq[T], total int, c seq.Change[T]) int {
	if c.Was != nil {
		if i := r.find(sorted, Row[T]{*c.Was, c.Label}, sorted.Len() == total); i >= 0 {
			sorted.Remove(i, i+1)
		}
		total--
	}
	if c.Now != nil {
		// Behind a mere prefix, there is no telling which rows come before it.
		if i := r.rank(sorted, Row[T]{*c.Now, c.Label}); i < sorted.Len() || sorted.Len() == total {
			sorted.Splice(i, i, []T{*c.Now}, []uint64{c.Label})
		}
		total++
	}
	if sorted.Len() < total && sorted.Len() > 2*MaxFirst {
		sorted.Remove(2*MaxFirst, sorted.Len())
	}
	return total
}
