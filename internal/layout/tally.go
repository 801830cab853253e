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
	t.sum = ints.WideAdd(ints.WideAdd(t.sum, next.sum), uint64(shared-next.first))
	t.rows, t.open = t.rows+next.rows, next.open
	return t
}

// plusEqual returns t followed by n items of one size.
func (t tally) plusEqual(size, n, lanes int) tally {
	if n == 0 {
		return t
	}
	next := tally{first: size, open: size}
	if free := lanes - t.lane; n < free {
		next.lane = t.lane + n
	} else {
		next.rows, next.lane = 1+(n-free)/lanes, (n-free)%lanes
		next.sum = ints.WideMul(uint64(size), uint64(next.rows))
	}
	if next.lane == 0 {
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
			t, n, r = t.plus(r.left.tally(lanes, t.lane)), n-r.left.count, r.right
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

// A tallyMemo lists the tallies that an inner node has worked out, newest
// first. A node needs one for each lane that inserts and removals shift it to.
type tallyMemo struct {
	lanes, from int
	tally       tally
	older       *tallyMemo
}

const maxTallyMemos = 64

// tally lays out all of r, starting in a lane. For one lane the result's first
// is left 0, which is harmless: no row is shared.
func (r *Rope) tally(lanes, from int) tally {
	if lanes == 1 {
		return tally{rows: r.count, sum: r.sum}
	}
	if r.height == 0 {
		return tally{lane: from}.plusFirst(r, r.count, lanes)
	}
	known, n := r.tallies.Load(), 0
	for m := known; m != nil; m, n = m.older, n+1 {
		if m.lanes == lanes && m.from == from {
			return m.tally
		}
	}
	if n == maxTallyMemos {
		known = nil
	}
	left := r.left.tally(lanes, from)
	t := left.plus(r.right.tally(lanes, left.lane))
	r.tallies.Store(&tallyMemo{lanes, from, t, known}) // losing a race only loses a memo
	return t
}
