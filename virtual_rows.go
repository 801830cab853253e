package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
	"github.com/listkit/listkit/internal/pairing"
)

// This file is how a window stands over rows that change, for the types that
// hold both. Each sizeOf estimates the row at an index of the new rows, and may
// be nil for ItemSize.

// newRowWindow returns a window over no rows.
func newRowWindow(opts VirtualOptions) VirtualWindow {
	opts.Count, opts.SizeOf = 0, nil
	return NewVirtualWindow(opts)
}

// overNewRows returns the window at the start of count other rows.
func (w VirtualWindow) overNewRows(count int, sizeOf func(int) int) VirtualWindow {
	w.layout.Sizes = w.newSizes(0, count, sizeOf)
	return w.ScrollTo(0)
}

// overCount returns the window with rows added or removed at the end, so that
// there are count.
func (w VirtualWindow) overCount(count int, sizeOf func(int) int) VirtualWindow {
	if w.Len() != count {
		sizes := w.layout.Sizes.Splice(min(w.Len(), count), w.Len(), w.newSizes(w.Len(), count, sizeOf))
		w.resize(sizes, w.spot(), func(i int) (int, bool) { return min(i, count), i < count })
	}
	return w
}

// overEditedRows returns the window over rows that differ from its own by p.
// The first visible row keeps its place, and each row its size, unless it was
// edited and not yet measured. It costs O(log n) for each row that p lists.
func (w VirtualWindow) overEditedRows(p pairing.Pairing, sizeOf func(int) int) VirtualWindow {
	spot := w.rowSpot()
	sizes, gone := w.layout.Sizes, 0
	for went := range pairing.Consecutive(p.Removed) {
		at := went[0].Index - gone
		sizes, gone = sizes.Splice(at, at+len(went), nil), gone+len(went)
	}
	for came := range pairing.Consecutive(p.Added) {
		sizes = sizes.Splice(came[0].Index, came[0].Index, w.carriedSizes(came, p.Removed, sizeOf))
	}
	w.resize(sizes, spot, p.Track)
	return w
}

// rowSpot is spot, but in the end padding names the last row, so that rows which
// arrive do not push the reader along.
func (w *VirtualWindow) rowSpot() spot {
	s := w.spot()
	if s.Index == w.Len() {
		s.ScrollAnchor = w.Anchor()
	}
	return s
}

// carriedSizes returns the sizes of neighbouring rows that came.
func (w *VirtualWindow) carriedSizes(came, went []pairing.Edit, sizeOf func(int) int) *layout.Rope {
	if !slices.ContainsFunc(came, func(l pairing.Edit) bool { return l.Match >= 0 }) {
		return w.newSizes(came[0].Index, came[0].Index+len(came), sizeOf)
	}
	return layout.NewRope(0, len(came), func(k int) layout.Size {
		if mate := came[k].Match; mate >= 0 {
			if size := w.layout.Sizes.At(went[mate].Index); size.IsMeasured() || !came[k].Edited {
				return size
			}
		}
		if sizeOf == nil {
			return w.itemSize()
		}
		return layout.Estimated(sizeOf(came[k].Index))
	})
}

// distanceTo returns how much further the window can scroll to the front, or else
// to the back.
func (w *VirtualWindow) distanceTo(front bool) int {
	if front {
		return w.offset
	}
	return w.maxOffset() - w.offset
}

// within returns the items that must stay for both ends to be more than a distance
// from the viewport.
func (w *VirtualWindow) within(distance int) ints.Range {
	first, _ := w.layout.RowAt(ints.Add(w.offset-1, -distance))
	if w.layout.Start(w.layout.FirstOf(first)) >= w.offset-distance { // it was in the gap above
		first--
	}
	last, _ := w.layout.RowAt(ints.Add(w.offset+w.viewport, distance))
	spare := min(w.layout.Lanes()-1, 1) // a grid's rows form anew when items go
	return ints.Range{Lo: w.layout.FirstOf(max(0, first-spare)), Hi: w.layout.FirstOf(ints.Add(last, 1+spare))}
}

func (w *VirtualWindow) followsEnd() bool { return w.followEnd }

// resting returns the window with or without a mark that any scroll takes off.
func (w VirtualWindow) resting(rests bool) VirtualWindow {
	w.rests = rests
	return w
}

func (w *VirtualWindow) isResting() bool { return w.rests }

func (w *VirtualWindow) lanes() int { return w.layout.Lanes() }

// aimed returns the item that ScrollToIndex is holding, if it is.
func (w *VirtualWindow) aimed() (int, bool) { return w.aim.index, w.aim.held }

// near returns the items that are drawn or within a viewport of being seen.
func (w *VirtualWindow) near() ints.Range {
	r := w.within(w.viewport)
	first, end, _ := w.visibleRows()
	overscan := ints.OrDefault(w.options().Overscan, defaultOverscan)
	return ints.Range{Lo: min(r.Lo, w.layout.FirstOf(max(0, first-overscan))), Hi: max(r.Hi, w.layout.FirstOf(ints.Add(end, overscan)))}
}

// knownSizes returns the sizes of the items, for reading.
func (w *VirtualWindow) knownSizes() *layout.Rope { return w.layout.Sizes }

// sizedBy returns the window with the sizes that sizeOf gives for a range of items,
// but for those that were measured. The position holds as it does under Measure.
func (w VirtualWindow) sizedBy(r ints.Range, sizeOf func(i int, byDefault layout.Size) layout.Size) VirtualWindow {
	changed := false
	sizes := layout.NewRope(r.Lo, r.Hi, func(i int) layout.Size {
		had := w.layout.Sizes.At(i)
		if had.IsMeasured() {
			return had
		}
		size := sizeOf(i, w.itemSize())
		changed = changed || size != had
		return size
	})
	if changed {
		w.remeasure(w.layout.Sizes.Splice(r.Lo, r.Hi, sizes))
	}
	return w
}
