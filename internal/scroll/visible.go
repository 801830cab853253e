package scroll

import (
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
)

// IndexAt returns the first item of the row at an offset, which is clamped, or -1
// if there are no items.
func IndexAt(l *layout.Layout, offset int) int {
	if l.Sizes.Len() == 0 {
		return -1
	}
	row, _ := l.RowAt(offset)
	return l.FirstOf(min(row, l.Rows()-1))
}

// VisibleRows returns the half-open range of the rows that overlap the viewport,
// and the first one's pitch.
func (p *Position) VisibleRows(l *layout.Layout) (first, end int, pitch uint64) {
	first, pitch = l.RowAt(p.offset)
	if p.viewport == 0 {
		return first, first, pitch
	}
	return first, max(first, l.RowsBefore(p.offset+p.viewport)), pitch
}

// Within returns the items that must stay for both ends of the content to be more
// than a distance from the viewport.
func (p *Position) Within(l *layout.Layout, distance int) ints.Range {
	first, _ := l.RowAt(ints.Add(p.offset-1, -distance))
	if l.Start(l.FirstOf(first)) >= p.offset-distance {
		first-- // that offset lies in the gap above the row
	}
	last, _ := l.RowAt(ints.Add(p.offset+p.viewport, distance))

	// A grid's rows form anew when items are removed, so it keeps a spare at each end.
	spare := min(l.Lanes()-1, 1)
	return ints.Range{
		Lo: l.FirstOf(max(0, first-spare)),
		Hi: l.FirstOf(ints.Add(last, 1+spare)),
	}
}

// Near returns the items that are within a viewport of being seen, or in the
// overscan rows beyond each edge.
func (p *Position) Near(l *layout.Layout, overscan int) ints.Range {
	within := p.Within(l, p.viewport)
	first, end, _ := p.VisibleRows(l)
	return ints.Range{
		Lo: min(within.Lo, l.FirstOf(max(0, first-overscan))),
		Hi: max(within.Hi, l.FirstOf(ints.Add(end, overscan))),
	}
}
