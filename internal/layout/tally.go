package layout

import "github.com/listkit/listkit/internal/ints"

// A tally is the result of laying consecutive items out in rows, starting in
// some lane. A row is as tall as its tallest item, and closes when its last
// lane is filled. Tallies of neighbouring stretches add up, which is what lets
// one rope serve a grid whose rows shift with every insert.
type tally struct {
	rows  int    // how many rows were closed
	sum   uint64 // their heights, saturating
	first int    // the height of the first of them, as far as these items go
	open  int    // the tallest item since the last of them
	lane  int    // where the next item goes
}

// plus returns t followed by next, which starts in t's lane.
func (t tally) plus(next tally) tally {
	t.lane = next.lane
	if next.rows == 0 {
		t.open = max(t.open, next.open)
		return t
	}
	shared := max(t.open, next.first) // the row that both have items in
	if t.rows == 0 {
		t.first = shared
	}
	// In next.sum that row is only as tall as next's own items, so add what it lacks.
	t.sum = ints.WideAdd(t.sum, next.sum)
	t.sum = ints.WideAdd(t.sum, uint64(shared-next.first))
	t.rows += next.rows
	t.open = next.open
	return t
}

// plusEqual returns t followed by n items of one size.
func (t tally) plusEqual(size, n, lanes int) tally {
	if n == 0 {
		return t
	}
	next := tally{first: size, open: size}
	free := lanes - t.lane // in the open row
	if n < free {
		next.lane = t.lane + n
	} else {
		rest := n - free
		next.rows = 1 + rest/lanes
		next.lane = rest % lanes
		next.sum = ints.WideMul(uint64(size), uint64(next.rows))
	}
	if next.lane == 0 { // the last item closed its row
		next.open = 0
	}
	return t.plus(next)
}

// plusFirst returns t followed by the first n items of r.
func (t tally) plusFirst(r *Rope, n, lanes int) tally {
	for n > 0 && r.height > 0 {
		if n < r.left.count {
			r = r.left
		} else {
			t = t.plus(r.left.tally(lanes, t.lane))
			n -= r.left.count
			r = r.right
		}
	}
	if n > 0 && r.chunk == nil {
		return t.plusEqual(r.each.Int(), n, lanes)
	}
	for i := range n {
		t = t.plusEqual(r.chunk[i].Int(), 1, lanes)
	}
	return t
}

// A cachedTally is one in the list of those that an inner node has worked out,
// newest first. A node needs one for each lane that inserts and removals shift it to.
type cachedTally struct {
	lanes, from int
	tally       tally
	older       *cachedTally
}

const maxCachedTallies = 64

// tally lays out all of r, starting in a lane. For one lane the result's first
// is left 0, which is harmless: no row is shared.
func (r *Rope) tally(lanes, from int) tally {
	if lanes == 1 {
		return tally{rows: r.count, sum: r.sum}
	}
	if r.height == 0 {
		return tally{lane: from}.plusFirst(r, r.count, lanes)
	}

	cache := r.tallies.Load()
	cached := 0
	for c := cache; c != nil; c = c.older {
		if c.lanes == lanes && c.from == from {
			return c.tally
		}
		cached++
	}
	if cached == maxCachedTallies {
		cache = nil // evict them all, which keeps the list short
	}

	left := r.left.tally(lanes, from)
	right := r.right.tally(lanes, left.lane)
	t := left.plus(right)
	// If two goroutines race here, one's entry is lost, and is worked out again later.
	r.tallies.Store(&cachedTally{lanes: lanes, from: from, tally: t, older: cache})
	return t
}
