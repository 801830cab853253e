package pages

import (
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keyed"
	"github.com/listkit/listkit/internal/pairing"
)

// This file follows edits by hand. While the server's order is not known, eviction
// goes by each page's share of the rows, so the shares must add up to their number.
//
// A row that is added by hand at an open end is "loose": it stands beyond the place
// that the cursor goes on from, maybe after a gap, so it cannot give a cursor.

// countsShares reports whether eviction goes by the pages' shares.
func (r *Rows[T]) countsShares() bool { return r.bounded() && r.order == nil }

// Edit replaces the rows with an edited version. If they are bounded, it returns about
// where rows were added, and otherwise 0.
func (r *Rows[T]) Edit(list keyed.List[T]) (at int) {
	before := r.list
	r.list = list
	if r.unsure != nil {
		r.unsure = r.unsure.Without(slices.Collect(before.Keys().NotIn(list.Keys()))...)
	}
	if !r.bounded() {
		return 0
	}

	pairs := pairing.Between(&before.Items.Seq, &list.Items.Seq, list.Options().Sameness().Key)
	if r.countsShares() {
		r.followShares(before.Items.Len(), pairs)
	}
	if len(pairs.Added) == 0 {
		return 0
	}
	return pairs.Added[len(pairs.Added)/2].Index
}

// followShares adjusts the shares and the loose rows after an edit to a list that had
// so many rows. A new row joins the page that it is in or next to. It costs O(log n)
// for each page.
func (r *Rows[T]) followShares(had int, pairs pairing.Pairing) {
	// track says where an old row is now, as a range that is empty if the row has
	// gone. Both count from the Early end.
	track := func(k int) ints.Range {
		if r.rules.AtTop {
			k = had - 1 - k
		}
		index, stays := pairs.Track(k)
		now := ints.Range{Lo: index, Hi: index}
		if stays {
			now.Hi++
		}
		if r.rules.AtTop {
			return ints.Range{Lo: r.len() - now.Hi, Hi: r.len() - now.Lo}
		}
		return now
	}

	// A page now ends where its last row does, and the last page takes the rest.
	oldEnd, start := 0, 0
	for i, p := range r.pages.Range(0, r.pages.Len()) {
		oldEnd += p.share
		end := start
		if i == r.pages.Len()-1 {
			end = r.len()
		} else if p.share > 0 {
			end = ints.Clamp(track(oldEnd-1).Hi, start, r.len())
		}
		if p.share != end-start {
			p.share = end - start
			r.pages.Set(i, p)
		}
		start = end
	}

	// Whatever now lies outside the rows that were not loose, is loose.
	var firm ints.Range
	first := r.edges[Early].loose
	last := had - 1 - r.edges[Late].loose
	if first <= last {
		firm = ints.Range{Lo: track(first).Lo, Hi: track(last).Hi}
	}
	outside := r.outside(firm, Early)
	for _, end := range bothEnds {
		if !r.Closed(end) {
			r.edges[end].loose = min(outside[end], r.outermost(end).share)
		}
	}
}

// outside returns how many rows lie outside a range at each end. The range counts
// from the given end.
func (r *Rows[T]) outside(rows ints.Range, from End) (counts [2]int) {
	counts[from] = rows.Lo
	counts[from.Other()] = r.len() - rows.Hi
	return counts
}
