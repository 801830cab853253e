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
// It reckons in pitch: the distance from the first row's start to a later
// row's, which is the heights of the rows before that one and a gap for each.
type Layout struct {
	Sizes                 *Rope
	extraLanes            int // less one, for the zero value's sake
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

func (l *Layout) pitch(rows int, heights uint64) uint64 {
	return ints.WideAdd(heights, ints.WideMul(uint64(rows), uint64(l.gap)))
}

// fullPitch returns the pitch of the row that would follow the last.
func (l *Layout) fullPitch() uint64 {
	if l.Sizes == nil {
		return 0
	}
	t := l.Sizes.tally(l.Lanes(), 0)
	return l.pitch(t.rows+min(t.lane, 1), ints.WideAdd(t.sum, uint64(t.open)))
}

func (l *Layout) offsetOf(pitch uint64) int {
	return ints.Narrow(ints.WideAdd(pitch, uint64(l.padStart)))
}

// Total returns the size of the content, with both paddings.
func (l *Layout) Total() int {
	return ints.Add(l.offsetOf(l.fullPitch()-uint64(min(l.Sizes.Len(), 1)*l.gap)), l.padEnd)
}

// Start returns where item i starts. The count stands for a row after the last.
func (l *Layout) Start(i int) int {
	if i >= l.Sizes.Len() {
		return l.offsetOf(l.fullPitch())
	}
	t := tally{}.plusFirst(l.Sizes, i-i%l.Lanes(), l.Lanes())
	return l.offsetOf(l.pitch(t.rows, t.sum))
}

// RowHeight returns the height of the row that holds item i.
func (l *Layout) RowHeight(i int) int {
	return l.Start(ints.Add(i-i%l.Lanes(), l.Lanes())) - l.Start(i) - l.gap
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
	r, lanes := l.Sizes, l.Lanes()
	var t tally
	beyond := func(t tally) bool { return l.pitch(t.rows, t.sum) > limit }
	for r.height > 0 {
		if next := t.plus(r.left.tally(lanes, t.lane)); beyond(next) {
			r = r.left
		} else {
			t, r = next, r.right
		}
	}
	if size := r.each.Int(); r.chunk == nil {
		t = t.plusEqual(size, sort.Search(r.count, func(n int) bool { return beyond(t.plusEqual(size, n+1, lanes)) }), lanes)
	}
	for _, e := range r.chunk {
		next := t.plusEqual(e.Int(), 1, lanes)
		if beyond(next) {
			break
		}
		t = next
	}
	return t.rows, l.pitch(t.rows, t.sum)
}

// seekInColumn is the rest of seek for one lane, where plain sums will do. Most
// windows are such, and every frame seeks twice.
func (l *Layout) seekInColumn(limit uint64) (row int, pitch uint64) {
	r, left := l.Sizes, limit
	for r.height > 0 {
		if span := l.pitch(r.left.count, r.left.sum); span > left {
			r = r.left
		} else {
			row, left, r = row+r.left.count, left-span, r.right
		}
	}
	if r.chunk == nil {
		each := l.pitch(1, uint64(r.each.Int()))
		return row + int(left/each), limit - left%each
	}
	for _, e := range r.chunk {
		span := uint64(e.Int()) + uint64(l.gap)
		if span > left {
			break
		}
		row, left = row+1, left-span
	}
	return row, limit - left
}

// RowAt returns the first row that ends after offset, and its pitch. That is
// the row after the last if none does.
func (l *Layout) RowAt(offset int) (row int, pitch uint64) {
	if offset < l.padStart {
		return 0, 0
	}
	return l.seek(uint64(offset-l.padStart) + uint64(l.gap))
}

// RowsBefore returns how many rows start before offset.
func (l *Layout) RowsBefore(offset int) int {
	if offset <= l.padStart {
		return 0
	}
	row, _ := l.seek(uint64(offset - l.padStart - 1))
	return min(row, l.Rows()-1) + 1
}
