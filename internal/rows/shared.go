package rows

import (
	"sync"
	"sync/atomic"

	"github.com/listkit/listkit/internal/seq"
)

// A cell passes sorted rows between versions of one list that have one test and
// order. A writer may make many versions while a reader sorts an earlier one. They
// all point to one cell, so whoever reads them next patches that reader's result.
//
// A cell holds one result, which points to no cell and to no other version. So
// versions form no chain, and one that nobody holds is collected.
type cell[T any] struct {
	mu     sync.Mutex // held while working, so that goroutines do not repeat it
	latest atomic.Pointer[result[T]]
}

// A result is the first rows in order of one version.
type result[T any] struct {
	*matches[T]
	sorted *prefix[T]
	edits  int // as in Rows
}

// offer puts r's sorted rows in the cell, unless it has as many of a later version.
// The cell must be locked.
func (c *cell[T]) offer(r *Rows[T], sorted *prefix[T]) {
	old := c.latest.Load()
	if old != nil && old.edits > r.edits && old.sorted.picked >= sorted.picked {
		return
	}
	c.latest.Store(&result[T]{matches: r.matches, sorted: sorted, edits: r.edits})
}

// inheritCells gives r, which nobody sees yet, the cells of the version that it was
// patched from. It lets go of a result that is of no more use, since that keeps an
// old version's items alive.
func (r *Rows[T]) inheritCells(parent *Rows[T]) {
	own := r.sorted.Load()
	if own != nil && own.Len() == r.Len() {
		// All the rows are sorted, and patching keeps them so.
		return
	}
	stale := func(held *result[T]) bool {
		return r.edits-held.edits > r.source.Len()
	}

	r.full = parent.full
	if held := r.full.latest.Load(); held != nil && stale(held) {
		r.full = new(cell[T])
	}
	r.top = parent.top
	if held := r.top.latest.Load(); held != nil {
		hasAsMany := own != nil && own.picked >= held.sorted.picked
		if hasAsMany || stale(held) {
			r.top = new(cell[T])
		}
	}
}

// borrow returns at least the first n rows in order, by patching the result in a
// cell. It returns nil if that has too few rows, or differs by too many changes.
func (r *Rows[T]) borrow(from *cell[T], n int) *prefix[T] {
	held := from.latest.Load()
	if held == nil || held.sorted.Len() < min(n, held.Len()) {
		return nil
	}
	changes, few := seq.FewChanges(&held.source, &r.source)
	if !few {
		return nil
	}
	lender := &Rows[T]{matches: held.matches, order: r.order, compare: r.compare}
	sorted := r.carried(lender, held.sorted, changes)
	if sorted.Len() < n {
		return nil
	}
	return sorted
}

// sortFirst works out at least the first n rows in order, and caches them. There must
// be that many.
func (r *Rows[T]) sortFirst(n int) *prefix[T] {
	// A full sort has a lock of its own. A writer needs only the top rows, to place
	// the focus, and so does not wait for a reader of deep ones.
	picksTop := n <= MaxFirst/2 && r.Len() > alwaysSorted
	c := r.full
	if picksTop {
		c = r.top
	}
	c.mu.Lock()
	defer c.mu.Unlock()

	// Another goroutine may have done the work while this one waited for the lock.
	old := r.sorted.Load()
	if old != nil && old.Len() >= n {
		return old
	}

	sorted := r.borrow(r.full, n)
	if sorted == nil && picksTop {
		sorted = r.borrow(r.top, n)
	}
	if sorted == nil {
		count := r.Len()
		if picksTop {
			count = topCount(n, old)
		}
		sorted = &prefix[T]{Seq: r.pick(count), picked: min(count, 2*MaxFirst)}
	}
	c.offer(r, sorted)

	// The holder of the other lock may have stored rows meanwhile. Keep the longer.
	for !r.sorted.CompareAndSwap(old, sorted) {
		old = r.sorted.Load()
		if old.Len() >= sorted.Len() {
			return old
		}
	}
	return sorted
}

// topCount returns how many rows to pick for a reader of the first n, for whom old
// is too short or nil.
func topCount[T any](n int, old *prefix[T]) int {
	// Pick enough to turn the page, or to lose some rows to edits.
	count := 2*n + 64
	if old != nil {
		// Grow fast, so that a reader who keeps going causes few passes.
		count = max(count, min(4*old.picked, 2*MaxFirst))
	}
	return count
}
