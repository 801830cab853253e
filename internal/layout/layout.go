// Package layout turns the sizes of items into offsets, for a list or a grid.
//
// The sizes are a [Rope]: a persistent AVL tree whose nodes hold a count and a
// sum, and whose siblings differ in height by at most 1. Sums saturate, so
// offsets never fall as indexes rise. Every question costs O(log n), once a grid
// has been tallied from the lane in question.
package layout

import (
	"sort"

	"github.com/listkit/listkit/internal/ints"
)

// A Layout places items in rows: the start padding, rows with a gap between
// each two, and the end padding.
//
// It measures in pitch: the distance from the first row's start to a later
// row's, which is the heights of the rows before that one and a gap for each.
type Layout struct {
	Sizes                 *Rope
	extraLanes            int // the lanes less one, so that the zero value has one lane
	gap, padStart, padEnd int
}

// New returns an empty layout with one lane. Negative sizes count as 0.
func New(gap, padStart, padEnd int) Layout {
	return Layout{gap: max(gap, 0), padStart: max(padStart, 0), padEnd: max(padEnd, 0)}
}

// Lanes returns the number of items in a row.
func (l *Layout) Lanes() int { return l.extraLanes + 1 }

// SetLanes sets the number of items in a row, to at least 1.
func (l *Layout) SetLanes(lanes int) { l.extraLanes = max(lanes, 1) - 1 }

// Rows returns the number of rows.
func (l *Layout) Rows() int { return ints.CeilDiv(l.Sizes.Len(), l.Lanes()) }

// FirstOf returns the index of a row's first item, or the count past the end.
func (l *Layout) FirstOf(row int) int { return min(ints.Mul(row, l.Lanes()), l.Sizes.Len()) }

// pitch returns the pitch of the row after some rows with this total height.
func (l *Layout) pitch(rows int, heights uint64) uint64 {
	return ints.WideAdd(heights, ints.WideMul(uint64(rows), uint64(l.gap)))
}

// fullPitch returns the pitch of the row that would follow the last.
func (l *Layout) fullPitch() uint64 {
	if l.Sizes == nil {
		return 0
	}
	t := l.Sizes.tally(l.Lanes(), 0)
	// A last row that is not full is still open in the tally.
	rows := t.rows + min(t.lane, 1)
	heights := ints.WideAdd(t.sum, uint64(t.open))
	return l.pitch(rows, heights)
}

// offsetOf returns where a row with this pitch starts.
func (l *Layout) offsetOf(pitch uint64) int {
	return ints.Narrow(ints.WideAdd(pitch, uint64(l.padStart)))
}

// Total returns the size of the content, with both paddings.
func (l *Layout) Total() int {
	pitch := l.fullPitch()
	if l.Sizes.Len() > 0 {
		pitch -= uint64(l.gap) // there is no gap after the last row
	}
	return ints.Add(l.offsetOf(pitch), l.padEnd)
}

// Start returns where item i starts. The count stands for a row after the last.
func (l *Layout) Start(i int) int {
	if i >= l.Sizes.Len() {
		return l.offsetOf(l.fullPitch())
	}
	firstInRow := i - i%l.Lanes()
	t := tally{}.plusFirst(l.Sizes, firstInRow, l.Lanes())
	return l.offsetOf(l.pitch(t.rows, t.sum))
}

// RowHeight returns the height of the row that holds item i.
func (l *Layout) RowHeight(i int) int {
	firstInRow := i - i%l.Lanes()
	lastInRow := min(ints.Add(firstInRow, l.Lanes()), l.Sizes.Len()) - 1

	// The distance to the next row would not do, since offsets saturate. Short of its
	// last item the row is still open, so a tally has the tallest of the others.
	others := tally{}.plusFirst(l.Sizes, lastInRow, l.Lanes())
	return max(others.open, l.Sizes.At(lastInRow).Int())
}

// seek returns the last row whose pitch is at most limit, and that pitch. The
// row after the last counts as one.
func (l *Layout) seek(limit uint64) (row int, pitch uint64) {
	if full := l.fullPitch(); full <= limit {
		return l.Rows(), full
	}
	if l.extraLanes == 0 {
		return l.seekInColumn(limit)
	}
	return l.seekInGrid(limit)
}

// seekInGrid is the rest of seek for several lanes. It tallies as many items as it
// can without closing a row that would take the pitch past limit.
func (l *Layout) seekInGrid(limit uint64) (row int, pitch uint64) {
	lanes := l.Lanes()
	pastLimit := func(t tally) bool { return l.pitch(t.rows, t.sum) > limit }

	var t tally // of the items before r
	r := l.Sizes
	for r.height > 0 {
		next := t.plus(r.left.tally(lanes, t.lane))
		if pastLimit(next) {
			r = r.left
		} else {
			t = next
			r = r.right
		}
	}

	if r.chunk == nil {
		// A run may have a billion items, so search for how many of them fit.
		size := r.each.Int()
		fit := sort.Search(r.count, func(n int) bool {
			return pastLimit(t.plusEqual(size, n+1, lanes))
		})
		t = t.plusEqual(size, fit, lanes)
		return t.rows, l.pitch(t.rows, t.sum)
	}
	for _, size := range r.chunk {
		next := t.plusEqual(size.Int(), 1, lanes)
		if pastLimit(next) {
			break
		}
		t = next
	}
	return t.rows, l.pitch(t.rows, t.sum)
}

// seekInColumn is the rest of seek for one lane, where plain sums will do. Most
// windows are such, and every frame seeks twice.
func (l *Layout) seekInColumn(limit uint64) (row int, pitch uint64) {
	remaining := limit // from the start of row
	r := l.Sizes
	for r.height > 0 {
		span := l.pitch(r.left.count, r.left.sum)
		if span > remaining {
			r = r.left
		} else {
			row += r.left.count
			remaining -= span
			r = r.right
		}
	}

	if r.chunk == nil {
		// The span is not 0, since the limit falls within this run.
		span := l.pitch(1, uint64(r.each.Int()))
		return row + int(remaining/span), limit - remaining%span
	}
	for _, size := range r.chunk {
		span := uint64(size.Int()) + uint64(l.gap)
		if span > remaining {
			break
		}
		row++
		remaining -= span
	}
	return row, limit - remaining
}

// RowAt returns the first row that ends after offset, and its pitch. That is
// the row after the last if none does.
func (l *Layout) RowAt(offset int) (row int, pitch uint64) {
	if offset < l.padStart {
		return 0, 0
	}
	// A row ends one gap before the next starts, so an offset in a gap gets the next.
	return l.seek(uint64(offset-l.padStart) + uint64(l.gap))
}

// RowsBefore returns how many rows start before offset.
func (l *Layout) RowsBefore(offset int) int {
	if offset <= l.padStart {
		return 0
	}
	row, _ := l.seek(uint64(offset - l.padStart - 1))
	// The min leaves out the row after the last, which seek may return.
	return min(row, l.Rows()-1) + 1
}
