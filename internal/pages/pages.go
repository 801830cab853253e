// Package pages is the run of pages that a loaded list is made of: each with the
// request that fetched it, the cursors on both its sides, and its share of the
// rows. It holds no rows itself.
//
// Everything here is in the order of travel, from the [Early] end to the [Late]
// one, whichever way the rows are shown. The shares add up to the number of
// rows, as long as [Run.Follow] is told of every edit. Rows leave only where a
// cursor leads back to them.
package pages

import (
	"github.com/listkit/listkit/internal/cycle"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// An End is one end of a run, or one side of a page.
type End int

// The ends.
const (
	Early End = iota // where Prev leads
	Late             // where Next leads
)

// Other returns the opposite end.
func (e End) Other() End { return 1 - e }

// An Ask is what tells one page's request from another's.
type Ask struct {
	Cursor   string
	Backward bool
	Offset   int
	Meta     any
}

// End returns where the page that is asked for goes.
func (a Ask) End() End {
	if a.Backward {
		return Early
	}
	return Late
}

// An Answer is what a run must know of a page that came.
type Answer struct {
	Cursors  [2]string // by End
	Meta     any
	Received int      // how many rows it had
	Added    int      // how many of them were new
	Repeats  []string // the keys of the others
	Last     bool     // nothing lies beyond it, in the direction asked for
}

type page struct {
	ask     Ask
	cursors [2]string
	offsets [2]int // how many rows the server has before each side
	meta    any
	rows    int
	fetches int         // its own request, and those after it that added no row
	repeats *trie.Index // keys that it came with, but that are in another's share
}

// An edge is what is known of one end.
type edge struct {
	closed bool         // nothing lies beyond
	loose  int          // rows added by hand, past the place that the cursor goes on from
	trail  *cycle.Trail // of the cursors that led here
}

// A Run is consecutive pages. The zero value has none. Its methods change the
// Run that they are called on, but nothing that a copy of it can see.
type Run struct {
	pages   seq.Ordered[page]
	edges   [2]edge
	largest int // the most rows that a page has had
}

// Start returns a run of one page.
func Start(ask Ask, got Answer) Run {
	r := Run{largest: got.Received}
	r.pages.Insert(0, []page{{
		ask: ask, cursors: got.Cursors, meta: got.Meta, rows: got.Added, fetches: 1,
		offsets: [2]int{ask.Offset, ints.Add(ask.Offset, got.Received)},
	}})
	for end, cursor := range got.Cursors {
		r.edges[end].closed = cursor == ""
		r.edges[end].trail, _ = r.edges[end].trail.Step("", cursor)
	}
	r.edges[ask.End()].closed = got.Last
	return r
}

// Started reports whether there is a page.
func (r *Run) Started() bool { return r.pages.Len() > 0 }

// Closed reports whether a page has said that nothing lies beyond an end.
func (r *Run) Closed(end End) bool { return r.edges[end].closed }

// Largest returns the most rows that any page has come with.
func (r *Run) Largest() int { return r.largest }

// inward returns the index of the page that is k pages in from an end.
func (r *Run) inward(end End, k int) int {
	if end == Early {
		return k
	}
	return r.pages.Len() - 1 - k
}

func (r *Run) outermost(end End) page { return *r.pages.At(r.inward(end, 0)) }

func (r *Run) setOutermost(end End, p page) { r.pages.Set(r.inward(end, 0), p) }

// Beyond returns what to ask for the page beyond an end of a started run.
func (r *Run) Beyond(end End) Ask {
	p := r.outermost(end)
	return Ask{p.cursors[end], end == Early, p.offsets[end], p.meta}
}

// Again returns how to get a started run afresh: the earliest page's request,
// and how many requests it would take to cover so many rows.
func (r *Run) Again(rows int) (first Ask, fetches int) {
	for _, p := range r.pages.Range(0, r.pages.Len()) {
		fetches += p.fetches
	}
	if r.largest > 0 { // rows added by hand may be many pages' worth
		fetches = max(fetches, rows/r.largest)
	}
	return r.outermost(Early).ask, fetches
}

// Add puts the answer to [Run.Beyond] at its end. It reports false, and adds no
// page, if asking on would never end.
func (r *Run) Add(ask Ask, got Answer) bool {
	end := ask.End()
	outer := r.outermost(end)
	next := page{ask: ask, cursors: got.Cursors, meta: got.Meta, rows: got.Added, fetches: 1, repeats: trie.Of(got.Repeats...)}
	next.offsets = [2]int{outer.offsets[Late], ints.Add(outer.offsets[Late], got.Received)}
	if end == Early {
		next.offsets = [2]int{max(0, outer.offsets[Early]-got.Received), outer.offsets[Early]}
		next.ask.Offset = next.offsets[Early]
	}
	trail, cycles := r.edges[end].trail.Step(ask.Cursor, got.Cursors[end])
	switch {
	case got.Last:
	case cycles:
		return false
	case got.Added == 0 && got.Cursors[end] == ask.Cursor:
		// By offset, new rows may have pushed old ones here, and a retry must get past them.
		outer.offsets[end] = next.offsets[end]
		r.setOutermost(end, outer)
		return false
	}
	r.edges[end], r.largest = edge{closed: got.Last, trail: trail}, max(r.largest, got.Received)
	if got.Added > 0 {
		r.pages.Insert(int(end)*r.pages.Len(), []page{next})
		return true
	}
	// A page without rows must not push out one that has some, so it joins its neighbour.
	outer.cursors[end], outer.offsets[end], outer.repeats = next.cursors[end], next.offsets[end], outer.repeats.With(got.Repeats...)
	if end == Late {
		outer.meta, outer.fetches = got.Meta, outer.fetches+1
	}
	r.setOutermost(end, outer)
	return true
}
