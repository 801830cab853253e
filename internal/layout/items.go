package layout

import "github.com/listkit/listkit/internal/ints"

type item = struct{ Index, Start, End, Lane int }

// Items returns the places of the items in rows [lo, hi), given the pitch of
// some row in [lo, hi]. It fills the caller's own type, which saves a copy on
// every frame.
func Items[I ~item](l *Layout, lo, hi, knownRow int, knownPitch uint64) []I {
	first := l.FirstOf(lo)
	lanes := l.Lanes()
	items := make([]I, l.FirstOf(hi)-first)
	// Until an item is placed, its End holds its size.
	fillSizes(items, l.Sizes, first)

	// Take off the rows above the known one, which leaves the pitch of row lo.
	pitch := knownPitch
	above := items[:l.FirstOf(knownRow)-first]
	for len(above) > 0 {
		row := above[:min(lanes, len(above))]
		pitch -= uint64(tallest(row)) + uint64(l.gap)
		above = above[len(row):]
	}

	lane := 0
	rowHeight := 0
	for k := range items {
		size := item(items[k]).End
		start := l.offsetOf(pitch)
		items[k] = I{Index: first + k, Start: start, End: ints.Add(start, size), Lane: lane}

		rowHeight = max(rowHeight, size)
		lane++
		if lane == lanes { // the row is full
			pitch = ints.WideAdd(pitch, uint64(rowHeight)+uint64(l.gap))
			lane = 0
			rowHeight = 0
		}
	}
	return items
}

// fillSizes sets the End of each item k to the size of item from+k of r.
func fillSizes[I ~item](items []I, r *Rope, from int) {
	for len(items) > 0 {
		leaf, i := r.leafAt(from)
		n := min(len(items), leaf.count-i)
		for k := range items[:n] {
			items[k] = I{End: leaf.inLeaf(i + k).Int()}
		}
		items = items[n:]
		from += n
	}
}

// tallest returns the greatest of the sizes that fillSizes left in a row.
func tallest[I ~item](row []I) (height int) {
	for i := range row {
		height = max(height, item(row[i]).End)
	}
	return height
}
