package layout

import "github.com/listkit/listkit/internal/ints"

type item = struct{ Index, Start, End, Lane int }

// Items returns the places of the items in rows [lo, hi), given the pitch of
// some row in [lo, hi]. It fills the caller's own type, which saves a copy on
// every frame.
func Items[I ~item](l *Layout, lo, hi, knownRow int, knownPitch uint64) []I {
	first, lanes := l.FirstOf(lo), l.Lanes()
	items := make([]I, l.FirstOf(hi)-first)
	fillSizes(items, l.Sizes, first)

	pitch := knownPitch
	for above := items[:l.FirstOf(knownRow)-first]; len(above) > 0; {
		row := above[:min(lanes, len(above))]
		pitch, above = pitch-uint64(tallest(row))-uint64(l.gap), above[len(row):]
	}
	lane, height := 0, 0
	for k := range items {
		size, start := item(items[k]).End, l.offsetOf(pitch)
		items[k] = I{Index: first + k, Start: start, End: ints.Add(start, size), Lane: lane}
		if lane, height = lane+1, max(height, size); lane == lanes {
			pitch, lane, height = ints.WideAdd(pitch, uint64(height)+uint64(l.gap)), 0, 0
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
		items, from = items[n:], from+n
	}
}

// tallest returns the greatest of the sizes that fillSizes left in a row.
func tallest[I ~item](row []I) (height int) {
	for i := range row {
		height = max(height, item(row[i]).End)
	}
	return height
}
