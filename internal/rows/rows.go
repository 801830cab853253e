// Package rows filters, ranks and sorts a list on demand, and caches the result.
//
// The work has two stages. One pass finds which rows match, and their scores; no
// row is tested twice, whatever is sorted or read later. Then the first rows in
// order are picked out, and all are sorted only when deep ones are read. An edit
// patches both results, and leaves the old ones whole. Versions that were made
// before a sort had finished get its result through a shared cell. A new search
// text starts from what shorter ones found, which a history holds.
//
// Rows carry the labels that they have in the list, and are told apart by label
// alone: an inconsistent comparison can misplace a row, but cannot lose or
// double one. If a caller's function panics, nothing is cached.
package rows

import (
	"sort"
	"sync"
	"sync/atomic"

	"github.com/listkit/listkit/internal/seq"
)

const (
	// MaxFirst is how many first rows are picked out without sorting the rest.
	MaxFirst = 2048

	// alwaysSorted is how many rows are sorted in full, since picking would save nothing.
	alwaysSorted = 256
)

// A memo is a value that is worked out when first needed. If the work panics, the
// memo stays empty.
type memo[V any] struct {
	mu    sync.Mutex // held while working, so that goroutines do not repeat it
	value atomic.Pointer[V]
}

// get returns the value. If there is none, work makes it.
func (m *memo[V]) get(work func() *V) *V {
	if v := m.value.Load(); v != nil {
		return v
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	// Another goroutine may have done the work while this one waited for the lock.
	v := m.value.Load()
	if v == nil {
		v = work()
		m.value.Store(v)
	}
	return v
}

// Rows are a list's items, filtered and put in order on demand.
type Rows[T any] struct {
	*matches[T] // shared by rows that differ only in order
	order       Order[T]
	compare     func(a, b Row[T]) int // by order
	id          uint64
	sorted      atomic.Pointer[prefix[T]]
	history     history[T]

	// These cells are shared with other versions: one for picked top rows, and one
	// for a full sort. They are nil if all the rows were sorted from the start.
	top, full *cell[T]
	edits     int // how many changes have been patched in, over all earlier versions
}

// A prefix is the first rows in order.
type prefix[T any] struct {
	seq.Seq[T]
	picked int // how many it was meant to have, before any edits
}

// rowsMade is the source of IDs.
var rowsMade atomic.Uint64

func newRows[T any](m *matches[T], order Order[T]) *Rows[T] {
	return &Rows[T]{
		matches: m,
		order:   order,
		compare: order.comparison(),
		id:      rowsMade.Add(1),
		top:     new(cell[T]),
		full:    new(cell[T]),
	}
}

// New returns the items that pass the test, in order.
func New[T any](source seq.Seq[T], test Test[T], order Order[T]) *Rows[T] {
	return newRows(&matches[T]{source: source, test: test}, order)
}

// Retested returns the same items under another test and order. It reuses nothing.
func (r *Rows[T]) Retested(test Test[T], order Order[T]) *Rows[T] { return New(r.source, test, order) }

// Reordered returns the same rows in another order.
func (r *Rows[T]) Reordered(order Order[T]) *Rows[T] {
	next := newRows(r.matches, order)
	next.history = r.history.unsorted()
	return next
}

// Over returns the rows of another source under r's test and order.
func (r *Rows[T]) Over(source seq.Seq[T]) *Rows[T] { return New(source, r.test, r.order) }

// ID returns a number that no other Rows have.
func (r *Rows[T]) ID() uint64 { return r.id }

// First returns the rows in order, at least as far as the first n. The result
// must not be changed.
func (r *Rows[T]) First(n int) *seq.Seq[T] {
	if r.order.isList() && r.test.isAll() {
		return &r.source
	}
	n = min(n, r.Len())
	if p := r.sorted.Load(); p != nil && p.Len() >= n {
		return &p.Seq
	}
	return &r.sortFirst(n).Seq
}

// Large reports whether finding a row's index can take a sort that is worth avoiding.
func (r *Rows[T]) Large() bool { return !r.order.isList() && r.Len() > alwaysSorted }

// Settled reports whether any row's index can be had without sorting.
func (r *Rows[T]) Settled() bool {
	p := r.sorted.Load()
	if !r.Large() {
		return true
	}
	return p != nil && p.Len() == r.Len()
}

// IndexOf returns the row that shows the source's item at an index, or -1 if none
// does. It may also return -1 for a row that is not among the first n. It sorts
// all the rows only for one that is not near the top, or is not expected to be: guess is
// the row's likely index, or 0.
func (r *Rows[T]) IndexOf(at, guess, n int) int {
	row, before, ok := r.lookup(at)
	switch {
	case !ok:
		return -1
	case r.order.isList():
		return before
	}
	// Look in what is sorted already, then as far as the guess, then in as many rows as
	// can be picked without a full sort, and only then in all the first n.
	depths := []int{0, guess + 1, MaxFirst / 2, n}
	if r.sorted.Load() == nil {
		depths = depths[1:]
	}
	for _, depth := range depths {
		first := r.First(min(depth, n))
		complete := first.Len() == r.Len()
		i := r.find(first, row, complete)
		if i >= 0 || first.Len() >= n {
			return i
		}
	}
	return -1
}

// rank returns how many of the sorted rows come before target.
func (r *Rows[T]) rank(sorted *seq.Seq[T], target Row[T]) int {
	return sort.Search(sorted.Len(), func(i int) bool { return r.reaches(sorted, i, target) })
}

// reaches reports whether sorted row i is target, or comes after it.
func (r *Rows[T]) reaches(sorted *seq.Seq[T], i int, target Row[T]) bool {
	var row Row[T]
	row.Item, row.Label = sorted.Entry(i)
	if row.Label == target.Label {
		return true
	}
	if r.order.Ranked {
		row.Score, _, _ = r.byLabel(row.Label)
	}
	return r.compare(row, target) >= 0
}

// find returns target's index among the sorted rows, or -1. They are complete if
// they are all the rows. It trusts only labels, so that an inconsistent comparison
// cannot lose or double a row.
func (r *Rows[T]) find(sorted *seq.Seq[T], target Row[T], complete bool) int {
	if complete || r.order.Compare == nil {
		i := r.rank(sorted, target)
		if i < sorted.Len() && sorted.Label(i) == target.Label {
			return i
		}
		if r.order.Compare == nil {
			// Scores and labels are always consistent, so the search was right.
			return -1
		}
	}

	// Either the caller's comparison misled the search, or these are only the first
	// rows, which are few enough to scan without calling it.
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
