package pages

import "github.com/listkit/listkit/internal/ints"

// This file bounds the rows in two ways. MaxPages evicts whole pages, whose neighbours
// have the cursors that lead back. CursorAt trims single rows, and makes such a cursor.

// bounded reports whether rows may be evicted.
func (r *Rows[T]) bounded() bool {
	return r.rules.MaxPages > 0 && r.Started() && !r.shuffled && !r.capped
}

// excessRows returns how many rows CursorAt should trim.
func (r *Rows[T]) excessRows() int {
	if r.rules.CursorAt == nil {
		return 0
	}
	return r.len() - ints.Mul(r.rules.MaxPages, r.size.rows())
}

// OverLimit reports whether [Rows.Limit] may have anything to do.
func (r *Rows[T]) OverLimit() bool {
	return r.bounded() && (r.pages.Len() > r.rules.MaxPages || r.excessRows() > 0)
}

// Limit applies the limits to the rows outside a range. It evicts pages only at the
// ends that mayEvict marks, and trims rows at either, the one with more room first.
//
// It returns the ranges that it removed, each by its indexes at that moment.
func (r *Rows[T]) Limit(kept ints.Range, mayEvict [2]bool) (removed []ints.Range) {
	if !r.OverLimit() {
		return nil
	}
	room := r.outside(kept, r.EndAt(true))
	for _, end := range roomiestFirst(room) {
		if mayEvict[end] {
			had := r.len()
			removed = append(removed, r.evictPages(end, room[end])...)
			room[end] -= had - r.len()
		}
	}
	for _, end := range roomiestFirst(room) {
		removed = append(removed, r.trimRows(end, room[end])...)
	}
	return removed
}

func roomiestFirst(room [2]int) [2]End {
	if room[Late] > room[Early] {
		return [2]End{Late, Early}
	}
	return bothEnds
}

// evictPages removes pages at an end while there are too many, as far as their rows
// are no more than room.
func (r *Rows[T]) evictPages(end End, room int) (removed []ints.Range) {
	for r.pages.Len() > r.rules.MaxPages {
		next := r.pages.At(r.pageIndex(end, 1)).sides[end]
		if next.cursor == "" || next.row == nil {
			break // nothing would lead back
		}
		count := r.outermost(end).share
		if r.order != nil {
			count = r.countBeyond(end, *next.row)
		}
		if count > room {
			break
		}
		r.dropOutermost(end)
		r.edges[end] = edge[T]{boundary: next}

		had := r.len()
		if r.order != nil {
			removed = append(removed, r.removeAtEnd(end, count))
		} else {
			removed = append(removed, r.removeShare(end, count)...)
		}
		room -= had - r.len()
	}
	return removed
}

// endRange returns the indexes of the count rows at an end.
func (r *Rows[T]) endRange(end End, count int) ints.Range {
	if r.IsFront(end) {
		return ints.Range{Lo: 0, Hi: count}
	}
	return ints.Range{Lo: r.len() - count, Hi: r.len()}
}

func (r *Rows[T]) removeAtEnd(end End, count int) ints.Range {
	rows := r.endRange(end, count)
	r.removeRows(rows.Lo, rows.Hi)
	return rows
}

// removeShare removes the count rows of a page that was evicted at an end. A row that
// a held page has repeated stays and joins the next share, since no cursor would lead
// back to it.
func (r *Rows[T]) removeShare(end End, count int) (removed []ints.Range) {
	share := r.endRange(end, count)
	next := r.outermost(end)

	// Going backward, a removal does not shift the rows still to be looked at.
	hi := share.Hi
	for i := share.Hi - 1; i >= share.Lo; i-- {
		if r.isRepeated(*r.list.Items.At(i)) {
			removed = append(removed, ints.Range{Lo: i + 1, Hi: hi})
			hi = i
			next.share++
		}
	}
	removed = append(removed, ints.Range{Lo: share.Lo, Hi: hi})
	for _, rows := range removed {
		r.removeRows(rows.Lo, rows.Hi)
	}
	r.setOutermost(end, next)
	return removed
}

// isRepeated reports whether a held page came with the row when it was there already.
func (r *Rows[T]) isRepeated(row T) bool {
	key := r.list.KeyOf(row)
	for _, p := range r.pages.Range(0, r.pages.Len()) {
		if p.repeats.Has(key) {
			return true
		}
	}
	return false
}

// trimRows removes up to room rows at an end, while there are too many.
func (r *Rows[T]) trimRows(end End, room int) []ints.Range {
	count := min(room, r.excessRows())

	// The rows on both sides of the cut give a cursor, so both must be in their place.
	for count > 0 && (r.isUnsure(r.rowFrom(end, count)) || r.isUnsure(r.rowFrom(end, count-1))) {
		count--
	}
	if count <= 0 {
		return nil
	}
	edgeRow := r.rowFrom(end, count)
	outward := r.rules.CursorAt(edgeRow, end == Early)
	if outward == "" {
		return nil
	}

	onlyLoose := count <= r.edges[end].loose
	if r.order != nil {
		onlyLoose = r.isPastEdge(end, edgeRow)
	}
	if onlyLoose {
		// The row now at the edge may lie beyond a gap, so the cursor stays.
		r.edges[end].loose -= count
		outer := r.outermost(end)
		outer.share -= count
		r.setOutermost(end, outer)
	} else {
		r.moveEdge(end, count, outward)
	}
	return []ints.Range{r.removeAtEnd(end, count)}
}

// moveEdge moves an end inward by count rows, which are about to be removed. Outward
// is the cursor that leads back to them.
func (r *Rows[T]) moveEdge(end End, count int, outward string) {
	edgeRow := r.rowFrom(end, count)
	lastRemoved := r.rowFrom(end, count-1)

	// Drop the pages that lose all their rows.
	for r.pages.Len() > 1 {
		outer := r.outermost(end)
		losesAll := count >= outer.share
		if r.order != nil {
			inner := outer.sides[end.Other()].row
			losesAll = inner == nil || r.isBeyond(end, *inner, edgeRow)
		}
		if !losesAll {
			break
		}
		count = max(0, count-outer.share)
		r.dropOutermost(end)
	}

	outer := r.outermost(end)
	outer.share -= count
	side := &outer.sides[end]
	side.cursor = outward
	side.row = &edgeRow
	if end == Early {
		side.offset = ints.Add(side.offset, count)
	} else {
		side.offset = max(0, side.offset-count)
	}

	// A refresh may repeat the page's request, which must not start among the rows
	// that are gone.
	if end == Early {
		outer.request = Request{Cursor: r.rules.CursorAt(lastRemoved, false), Offset: side.offset}
	} else if outer.request.Backward {
		outer.request.Cursor = r.rules.CursorAt(lastRemoved, true)
	}
	r.setOutermost(end, outer)
	r.edges[end] = edge[T]{boundary: *side}
}
