package listkit

import (
	"sort"

	"github.com/listkit/listkit/internal/ints"
)

// A layout places items in rows: the start padding, rows with a gap between
// each two, and the end padding.
//
// It reckons in pitch: the distance from the first row's start to a later
// row's, which is the heights of the rows before that one and a gap for each.
type layout struct {
	sizes                 *rope
	extraLanes            int // less one, for the zero value's sake
	gap, padStart, padEnd int
}

func (l *layout) lanes() int { return l.extraLanes + 1 }

func (l *layout) rows() int { return ints.CeilDiv(l.sizes.len(), l.lanes()) }

// firstOf returns the index of a row's first item, or the count past the end.
func (l *layout) firstOf(row int) int { return min(ints.Mul(row, l.lanes()), l.sizes.len()) }

func (l *layout) pitch(rows int, heights uint64) uint64 {
	return ints.WideAdd(heights, ints.WideMul(uint64(rows), uint64(l.gap)))
}

// fullPitch returns the pitch of the row that would follow the last.
func (l *layout) fullPitch() uint64 {
	if l.sizes == nil {
		return 0
	}
	t := l.sizes.tally(l.lanes(), 0)
	return l.pitch(t.rows+min(t.lane, 1), ints.WideAdd(t.sum, uint64(t.open)))
}

func (l *layout) offsetOf(pitch uint64) int {
	return ints.Narrow(ints.WideAdd(pitch, uint64(l.padStart)))
}

func (l *layout) total() int {
	return ints.Add(l.offsetOf(l.fullPitch()-uint64(min(l.sizes.len(), 1)*l.gap)), l.padEnd)
}

// start returns where item i starts. The count stands for a row after the last.
func (l *layout) start(i int) int {
	if i >= l.sizes.len() {
		return l.offsetOf(l.fullPitch())
	}
	t := tally{}.plusFirst(l.sizes, i-i%l.lanes(), l.lanes())
	return l.offsetOf(l.pitch(t.rows, t.sum))
}

// seek returns the last row whose pitch is at most limit, and that pitch. The
// row after the last counts as one.
func (l *layout) seek(limit uint64) (row int, pitch uint64) {
	if full := l.fullPitch(); full <= limit {
		return l.rows(), full
	}
	if l.extraLanes == 0 {
		return l.seekInColumn(limit)
	}
	r, lanes := l.sizes, l.lanes()
	var t tally
	beyond := func(t tally) bool { return l.pitch(t.rows, t.sum) > limit }
	for r.height > 0 {
		if next := t.plus(r.left.tally(lanes, t.lane)); beyond(next) {
			r = r.left
		} else {
			t, r = next, r.right
		}
	}
	if size := r.each.size(); r.chunk == nil {
		t = t.plusRun(size, sort.Search(r.count, func(n int) bool { return beyond(t.plusRun(size, n+1, lanes)) }), lanes)
	}
	for _, e := range r.chunk {
		next := t.plusRun(e.size(), 1, lanes)
		if beyond(next) {
			break
		}
		t = next
	}
	return t.rows, l.pitch(t.rows, t.sum)
}

// seekInColumn is the rest of seek for one lane, where plain sums will do. Most
// windows are such, and every frame seeks twice.
func (l *layout) seekInColumn(limit uint64) (row int, pitch uint64) {
	r, left := l.sizes, limit
	for r.height > 0 {
		if span := l.pitch(r.left.count, r.left.sum); span > left {
			r = r.left
		} else {
			row, left, r = row+r.left.count, left-span, r.right
		}
	}
	if r.chunk == nil {
		each := l.pitch(1, uint64(r.each.size()))
		return row + int(left/each), limit - left%each
	}
	for _, e := range r.chunk {
		span := uint64(e.size()) + uint64(l.gap)
		if span > left {
			break
		}
		row, left = row+1, left-span
	}
	return row, limit - left
}

// rowAt returns the first row that ends after offset, and its pitch. That is
// the row after the last if none does.
func (l *layout) rowAt(offset int) (row int, pitch uint64) {
	if offset < l.padStart {
		return 0, 0
	}
	return l.seek(uint64(offset-l.padStart) + uint64(l.gap))
}

// rowsBefore returns how many rows start before offset.
func (l *layout) rowsBefore(offset int) int {
	if offset <= l.padStart {
		return 0
	}
	row, _ := l.seek(uint64(offset - l.padStart - 1))
	return min(row, l.rows()-1) + 1
}

// items returns the items of rows [lo, hi), given the pitch of some row in
// [lo, hi].
func (l *layout) items(lo, hi, knownRow int, knownPitch uint64) []VirtualItem {
	first, lanes := l.firstOf(lo), l.lanes()
	items := make([]VirtualItem, l.firstOf(hi)-first)
	l.sizes.fillSizes(items, first)

	pitch := knownPitch
	for above := items[:l.firstOf(knownRow)-first]; len(above) > 0; {
		row := above[:min(lanes, len(above))]
		pitch, above = pitch-uint64(tallest(row))-uint64(l.gap), above[len(row):]
	}
	lane, height := 0, 0
	for k := range items {
		size, start := items[k].End, l.offsetOf(pitch)
		items[k] = VirtualItem{Index: first + k, Start: start, End: ints.Add(start, size), Lane: lane}
		if lane, height = lane+1, max(height, size); lane == lanes {
			pitch, lane, height = ints.WideAdd(pitch, uint64(height)+uint64(l.gap)), 0, 0
		}
	}
	return items
}

// tallest returns the greatest of the sizes that fillSizes left in a row.
func tallest(row []VirtualItem) (height int) {
	for i := range row {
		height = max(height, row[i].End)
	}
	return height
}
