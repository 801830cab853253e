package listkit

import (
	"slices"
	"sort"
	"sync"
	"sync/atomic"
)

// The first rows of a sorted view are picked out without sorting the rest, if
// no more than this many are wanted.
const maxFirstRows = 2048

// A memo is a seq that is worked out when first needed, and may be replaced by
// a longer one. If the work panics, the memo is as it was.
type memo[T any] struct {
	mu    sync.Mutex // held while working, so that goroutines do not repeat it
	value atomic.Pointer[seq[T]]
}

// get returns the seq, first calling work unless it has at least n items. The
// seq must not be changed.
func (m *memo[T]) get(n int, work func(had *seq[T]) seq[T]) *seq[T] {
	if s := m.value.Load(); s != nil && s.n >= n {
		return s
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	s := m.value.Load()
	if s == nil || s.n < n {
		s = new(work(s))
		m.value.Store(s)
	}
	return s
}

// rows are a list's items, filtered and sorted on demand. They carry the labels
// that they have in the list.
type rows[T any] struct {
	source seq[T]
	keep   func(T) bool     // nil: all
	order  func(a, b T) int // nil: the list's

	matching *memo[T] // in list order; shared by rows that differ only in order
	sorted   memo[T]  // a prefix of the matching rows in sorted order
}

func newRows[T any](source seq[T], keep func(T) bool, order func(a, b T) int) *rows[T] {
	return &rows[T]{source: source, keep: keep, order: order, matching: new(memo[T])}
}

// reordered returns the same rows in another order.
func (r *rows[T]) reordered(order func(a, b T) int) *rows[T] {
	return &rows[T]{source: r.source, keep: r.keep, order: order, matching: r.matching}
}

func (r *rows[T]) matches(item *T) bool { return item != nil && (r.keep == nil || r.keep(*item)) }

// unsorted returns the matching rows in list order.
func (r *rows[T]) unsorted() *seq[T] {
	if r.keep == nil {
		return &r.source
	}
	return r.matching.get(0, func(*seq[T]) seq[T] {
		var b builder[T]
		for run := range r.source.runs(0, r.source.n) {
			for i := range run.items {
				if r.keep(run.items[i]) {
					b.add(run.items[i], run.label(i))
				}
			}
		}
		return b.seq()
	})
}

// first returns the rows in order, at least as far as the first n.
func (r *rows[T]) first(n int) *seq[T] {
	all := r.unsorted()
	if r.order == nil {
		return all
	}
	return r.sorted.get(min(n, all.n), func(had *seq[T]) seq[T] {
		count := all.n
		if had == nil && n <= maxFirstRows/2 {
			count = 2*n + 64 // enough to turn the page, or lose some rows to edits
		}
		var b builder[T]
		for _, row := range firstRows(all, r.order, count) {
			b.add(row.item, row.label)
		}
		return b.seq()
	})
}

// indexOf returns where a matching row is in a result of first, or -1.
func (r *rows[T]) indexOf(first *seq[T], target row[T]) int {
	if r.order == nil {
		return first.search(target.label)
	}
	return r.find(first, target, first.n == r.unsorted().n)
}

// place returns how many of the sorted rows come before target.
func (r *rows[T]) place(sorted *seq[T], target row[T]) int {
	compare := rowOrder(r.order)
	return sort.Search(sorted.n, func(i int) bool {
		item, label := sorted.entry(i)
		return label == target.label || compare(row[T]{item, label}, target) >= 0
	})
}

// find returns target's index among the sorted rows, or -1. It believes only
// labels, so that an inconsistent comparison cannot lose or double a row. The
// scan is for that case and for a mere prefix, which is short.
func (r *rows[T]) find(sorted *seq[T], target row[T], complete bool) int {
	if complete {
		if i := r.place(sorted, target); i < sorted.n && sorted.label(i) == target.label {
			return i
		}
	}
	passed := 0
	for run := range sorted.runs(0, sorted.n) {
		if i := slices.Index(run.labels, target.label); i >= 0 {
			return passed + i
		}
		passed += len(run.items)
	}
	return -1
}

// patched returns the rows of source, which differs from r's by these changes.
// It carries over what r has worked out, at O(log n) a change.
func (r *rows[T]) patched(source seq[T], changes []change[T]) *rows[T] {
	next := newRows(source, r.keep, r.order)
	matching := *r.unsorted()
	total := matching.n
	var sorted *seq[T]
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
func (r *rows[T]) patchMatching(matching *seq[T], c change[T]) change[T] {
	i := matching.search(c.label)
	end := i + 1
	if i == matching.n || matching.label(i) != c.label {
		c.was, end = nil, i
	}
	if r.matches(c.now) {
		matching.splice(i, end, run[T]{items: []T{*c.now}, first: c.label})
	} else {
		c.now = nil
		matching.remove(i, end)
	}
	return c
}

// patchSorted applies a change to a prefix of total rows, and returns the new
// total.
func (r *rows[T]) patchSorted(sorted *seq[T], total int, c change[T]) int {
	if c.was != nil {
		if i := r.find(sorted, row[T]{*c.was, c.label}, sorted.n == total); i >= 0 {
			sorted.remove(i, i+1)
		}
		total--
	}
	if c.now != nil {
		// Behind a mere prefix, there is no telling which rows come before it.
		if i := r.place(sorted, row[T]{*c.now, c.label}); i < sorted.n || sorted.n == total {
			sorted.splice(i, i, run[T]{items: []T{*c.now}, first: c.label})
		}
		total++
	}
	if sorted.n < total && sorted.n > 2*maxFirstRows {
		sorted.remove(2*maxFirstRows, sorted.n)
	}
	return total
}
