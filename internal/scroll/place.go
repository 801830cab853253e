package scroll

import (
	"math"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
)

// A Place is what the reader is looking at, in terms that survive a change of the
// layout. Each change notes the place, alters the layout, and goes back to the place.
type Place struct {
	Anchor
	AtEnd   bool // stay at the end, whatever the rest says
	AtStart bool // stay at the start, whatever the anchor says
}

func (place Place) follows() bool { return place.AtEnd || place.AtStart }

// Place returns the current place. Its anchor is on the pinned item if that is in
// the first visible row, and otherwise on that row's first item. In the end padding
// every item is above, and the anchor's index is the count.
func (p *Position) Place(l *layout.Layout) Place {
	row, _ := l.RowAt(p.offset)
	i := l.FirstOf(row)
	if p.pinned > i && p.pinned < l.FirstOf(ints.Add(row, 1)) {
		i = p.pinned
	}
	return Place{
		Anchor:  p.AnchorOn(l, i),
		AtEnd:   p.follow.End && p.AtEnd(l),
		AtStart: p.follow.Start && p.offset == 0,
	}
}

// PlaceOnRow is [Position.Place], but in the end padding it names the last row, so
// that items which are appended do not push the reader along.
func (p *Position) PlaceOnRow(l *layout.Layout) Place {
	place := p.Place(l)
	if place.Index == l.Sizes.Len() {
		place.Anchor = p.Anchor(l)
	}
	return place
}

// ScrollToPlace is ScrollTo the end or the start, or else ScrollToAnchor.
func (p *Position) ScrollToPlace(l *layout.Layout, place Place) {
	switch {
	case place.AtEnd:
		p.ScrollTo(l, math.MaxInt)
	case place.AtStart:
		p.ScrollTo(l, 0)
	default:
		p.ScrollToAnchor(l, place.Anchor)
	}
}

// restore goes back to a place after a change. Unlike ScrollToPlace it is not a
// scroll, so the aim and the stamp stay.
func (p *Position) restore(l *layout.Layout, place Place) {
	p.pin(l, place.Index)
	if place.AtEnd {
		p.offset = p.MaxOffset(l)
		return
	}
	if place.AtStart {
		p.offset = 0
		p.pinned = 0
		return
	}
	offset := ints.Add(l.Start(place.Index), place.Offset)
	p.offset = ints.Clamp(offset, 0, p.MaxOffset(l))
}

// A Tracker says where item i is after an edit or, if it was removed, where the
// reader should look instead.
type Tracker func(i int) (now int, stays bool)

// Tracked returns the place after an edit.
func (place Place) Tracked(track Tracker) Place {
	index, stays := track(place.Index)
	place.Index = index
	if !stays {
		// The reader has seen none of the item that takes over, so show its start.
		place.Offset = min(place.Offset, 0)
	}
	return place
}

// WithinRow returns the place, moved up if its item's row no longer reaches into the
// viewport. When a grid's rows form anew, the item may be in a shorter one.
func (place Place) WithinRow(l *layout.Layout) Place {
	if place.Index < l.Sizes.Len() && place.Offset > 0 {
		lastLine := max(0, l.RowHeight(place.Index)-1)
		place.Offset = min(place.Offset, lastLine)
	}
	return place
}

// SetViewport changes the size of the visible area.
func (p *Position) SetViewport(l *layout.Layout, size int) {
	place := p.Place(l)
	p.viewport = max(size, 0)
	p.restore(l, place)
}

// SetLanes changes the number of items in a row of l, to at least 1.
func (p *Position) SetLanes(l *layout.Layout, lanes int) {
	if max(lanes, 1) == l.Lanes() {
		return
	}
	place := p.Place(l)
	l.SetLanes(lanes)
	p.restore(l, place.WithinRow(l))
}

// Remeasure gives l other sizes for the same items.
func (p *Position) Remeasure(l *layout.Layout, sizes *layout.Rope, pad Padding) {
	place := p.Place(l)
	if p.aim.active {
		// The aim comes before following an end.
		place.AtEnd = false
		place.AtStart = false
	}
	l.Sizes = sizes
	p.restore(l, place)
	if p.aim.active {
		p.moveToAim(l, pad)
	}
}

// ReplaceSizes gives l wholly new sizes for the same items. The first visible item stays
// the first, even if it is now too short to reach the old offset.
func (p *Position) ReplaceSizes(l *layout.Layout, sizes *layout.Rope) {
	place := p.PlaceOnRow(l)
	l.Sizes = sizes
	p.ScrollToPlace(l, place.WithinRow(l))
}

// Edit gives l the sizes of other items. The place is from before the edit, and
// track says where the old items went.
func (p *Position) Edit(l *layout.Layout, sizes *layout.Rope, place Place, track Tracker) {
	// With no items there is nothing to track, and the first to come are not above.
	if l.Sizes.Len() > 0 {
		place = place.Tracked(track)
	}
	if p.aim.active {
		index, stays := track(p.aim.index)
		p.aim.index = index
		p.aim.active = stays && !place.follows()
	}
	l.Sizes = sizes
	if l.Lanes() > 1 {
		place = place.WithinRow(l)
	}
	p.restore(l, place)
}
