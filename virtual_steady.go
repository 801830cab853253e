package listkit

import (
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
)

// This file keeps a window's offset steady while its layout changes.

// A spot is the position before a change, in terms that survive it.
type spot struct {
	ScrollAnchor      // in the end padding, its Index is the count
	atEnd        bool // and following it
}

func (w *VirtualWindow) spot() spot {
	row, _ := w.layout.RowAt(w.offset)
	i := w.layout.FirstOf(row)
	if w.pinned > i && w.pinned < w.layout.FirstOf(ints.Add(row, 1)) {
		i = w.pinned
	}
	return spot{w.anchorOn(i), w.followEnd && w.offset == w.maxOffset()}
}

// pin makes item i the one that a grid keeps in its first visible row. Going by
// whichever item starts that row would drift by up to a row at each change.
func (w *VirtualWindow) pin(i int) {
	if w.pinned = 0; i%w.layout.Lanes() > 0 {
		w.pinned = i
	}
}

// withinRow returns a spot that lies no further down than its item's new row goes.
func (w *VirtualWindow) withinRow(s spot) spot {
	if s.Index < w.Len() && s.Offset > 0 {
		s.Offset = min(s.Offset, max(0, w.layout.RowHeight(s.Index)-1))
	}
	return s
}

// remeasure gives the items other sizes, keeping the spot or else the aim.
func (w *VirtualWindow) remeasure(sizes *layout.Rope) {
	spot := w.spot()
	spot.atEnd = spot.atEnd && !w.aim.held
	w.layout.Sizes = sizes
	if w.restore(spot); w.aim.held {
		w.takeAim()
	}
}

// restore scrolls back to a spot after a change.
func (w *VirtualWindow) restore(s spot) {
	w.pin(s.Index)
	if w.offset = w.maxOffset(); !s.atEnd {
		w.offset = ints.Clamp(ints.Add(w.layout.Start(s.Index), s.Offset), 0, w.offset)
	}
}

// An indexMap says where an item is after a change or, if it is gone, where
// the reader should look instead.
type indexMap func(i int) (now int, stays bool)

// tracked returns the spot after a change.
func (s spot) tracked(track indexMap) spot {
	var stays bool
	if s.Index, stays = track(s.Index); !stays {
		s.Offset = min(s.Offset, 0)
	}
	return s
}

// resize gives the window other items, keeping a spot and the aim on theirs.
func (w *VirtualWindow) resize(sizes *layout.Rope, s spot, track indexMap) {
	if w.Len() > 0 {
		s = s.tracked(track)
	}
	if w.aim.held {
		w.aim.index, w.aim.held = track(w.aim.index)
		w.aim.held = w.aim.held && !s.atEnd
	}
	if w.layout.Sizes = sizes; w.layout.Lanes() > 1 {
		s = w.withinRow(s)
	}
	w.restore(s)
}

// splice replaces items [lo, hi) with count new ones.
func (w VirtualWindow) splice(lo, hi, count int) VirtualWindow {
	if lo == hi && count == 0 {
		return w
	}
	w.resize(w.layout.Sizes.Splice(lo, hi, w.newSizes(lo, lo+count, w.options().SizeOf)), w.spot(), func(i int) (int, bool) {
		if i < hi {
			return min(i, lo), i < lo
		}
		return i - (hi - lo) + count, true
	})
	return w
}

// An aim is what ScrollToIndex was asked for.
type aim struct {
	index     int
	align     Align
	held      bool
	movedDown bool // AlignAuto had to scroll down, and so keeps to the viewport's end
}

// takeAim scrolls to the aim. Once AlignAuto has had to move it keeps to that
// side, and so ends up where it would have with the true sizes known.
func (w *VirtualWindow) takeAim() {
	item := w.Item(w.aim.index)
	room := max(0, w.viewport-(item.End-item.Start))
	padStart := ints.Clamp(w.options().ScrollPaddingStart, 0, room)
	padEnd := ints.Clamp(w.options().ScrollPaddingEnd, 0, room-padStart)
	atStart, atEnd := item.Start-padStart, item.End-(w.viewport-padEnd)
	target := w.offset
	switch {
	case w.aim.align == AlignStart:
		target = atStart
	case w.aim.align == AlignCenter:
		target = atStart + (atEnd-atStart)>>1
	case w.aim.align == AlignEnd:
		target = atEnd
	case w.aim.movedDown || w.offset < min(atStart, atEnd):
		target, w.aim.movedDown = min(atStart, atEnd), true
	case w.offset > max(atStart, atEnd):
		target, w.aim.align = atStart, AlignStart
	}
	if target = ints.Clamp(target, 0, w.maxOffset()); target != w.offset || w.aim.align == AlignStart {
		w.offset = target
		w.pin(w.aim.index)
	}
}
