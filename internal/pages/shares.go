package pages

import "github.com/listkit/listkit/internal/ints"

// This file keeps the pages' shares of the rows, and lets rows leave.

// Follow adjusts the shares after an edit that left this many rows. Track says
// where a row is now, as a range that is empty if the row has gone. A new row
// joins the page that it is in or next to. It costs O(log n) for each page.
func (r *Run) Follow(rows int, track func(i int) (lo, hi int)) {
	had, start := 0, 0
	for i, p := range r.pages.Range(0, r.pages.Len()) {
		end := start
		if had += p.rows; i == r.pages.Len()-1 {
			end = rows
		} else if p.rows > 0 {
			_, end = track(had - 1)
		}
		if end = ints.Clamp(end, start, rows); p.rows != end-start {
			p.rows = end - start
			r.pages.Set(i, p)
		}
		start = end
	}
	lo, hi := 0, 0
	if first, last := r.edges[Early].loose, had-1-r.edges[Late].loose; first <= last {
		lo, _ = track(first)
		_, hi = track(last)
	}
	for end, loose := range [2]int{lo, rows - hi} {
		if !r.edges[end].closed {
			r.edges[end].loose = min(loose, r.outermost(End(end)).rows)
		}
	}
}

// Shed drops pages at an end while there are more than most, as far as they have
// no more than room rows. It returns how many rows they had.
func (r *Run) Shed(end End, most, room int) (rows int) {
	for r.pages.Len() > most && rows+r.outermost(end).rows <= room && r.pages.At(r.inward(end, 1)).cursors[end] != "" {
		rows += r.dropOutermost(end)
		r.edges[end] = edge{}
	}
	return rows
}

func (r *Run) dropOutermost(end End) (rows int) {
	i := r.inward(end, 0)
	rows = r.pages.At(i).rows
	r.pages.Remove(i, i+1)
	return rows
}

// Repeats reports whether a page came with a row that was there already. That row
// must stay when its own page leaves, for no cursor would lead back to it.
func (r *Run) Repeats(key string) bool {
	for _, p := range r.pages.Range(0, r.pages.Len()) {
		if p.repeats.Has(key) {
			return true
		}
	}
	return false
}

// Adopt adds rows to the share of the page at an end.
func (r *Run) Adopt(end End, rows int) {
	p := r.outermost(end)
	p.rows += rows
	r.setOutermost(end, p)
}

// Cut drops some rows at an end, but not all. Outward is the cursor that leads
// back to them. Inward, for the early end, is the one that leads from them to
// the rest.
func (r *Run) Cut(end End, rows int, outward, inward string) {
	loose := r.edges[end].loose - rows
	for r.pages.Len() > 1 && rows >= r.outermost(end).rows && loose < 0 {
		rows -= r.dropOutermost(end)
	}
	p := r.outermost(end)
	p.rows -= rows
	switch {
	case loose >= 0: // the row now at the edge may lie beyond a gap
		r.edges[end].loose = loose
	case end == Early:
		p.offsets[end] = ints.Add(p.offsets[end], rows)
		p.ask = Ask{Cursor: inward, Offset: p.offsets[end]}
		p.cursors[end], r.edges[end] = outward, edge{}
	default:
		p.offsets[end] = max(0, p.offsets[end]-rows)
		p.cursors[end], r.edges[end] = outward, edge{}
	}
	r.setOutermost(end, p)
}
