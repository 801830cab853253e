package scroll

import (
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
)

// A Page is one press of page up or page down, made with the focus on some item.
//
// Pressing on must show every line of every row. So no press scrolls further than the
// clear area is tall, which is the part of the viewport that no padding covers.
type Page struct {
	layout    layout.Layout
	direction int        // -1 for up, and 1 for down
	clear     ints.Range // in the content, before the press
	offset    int        // before the press
	focus     int
	seen      bool // the focus was on screen, so the reader is going on from what they saw
}

// Page starts a press that goes up (-1) or down (1) from item i.
func (p *Position) Page(l *layout.Layout, i, direction int, pad Padding) Page {
	pad = Padding{Start: max(pad.Start, 0), End: max(pad.End, 0)}
	if ints.Add(pad.Start, pad.End) >= p.viewport {
		pad = Padding{} // it would leave nothing to see
	}
	first, end, _ := p.VisibleRows(l)
	row := i / l.Lanes()
	return Page{
		layout:    *l,
		direction: direction,
		clear:     ints.Range{Lo: p.offset + pad.Start, Hi: p.offset + p.viewport - pad.End},
		offset:    p.offset,
		focus:     i,
		seen:      first <= row && row < end,
	}
}

func (pg *Page) size() int { return pg.clear.Hi - pg.clear.Lo }

// reach returns how far past the clear area the row of item i begins and ends, in the
// direction of the press.
func (pg *Page) reach(i int) (near, far int) {
	start := pg.layout.Start(i)
	end := ints.Add(start, pg.layout.RowHeight(i))
	if pg.direction > 0 {
		return start - pg.clear.Hi, end - pg.clear.Hi
	}
	return pg.clear.Lo - end, pg.clear.Lo - start
}

// RestOfRow returns how far to scroll, signed, to show more of the focused row. If that
// is 0, the press moves the focus instead.
func (pg *Page) RestOfRow() int {
	l := &pg.layout
	if !pg.seen {
		return 0
	}
	// The rest of an ordinary row comes into view on the way to the next one.
	nextRow := pg.focus/l.Lanes() + pg.direction
	if nextRow >= 0 && nextRow < l.Rows() && l.RowHeight(pg.focus) <= pg.size() {
		if near, _ := pg.reach(l.FirstOf(nextRow)); near < pg.size() {
			return 0
		}
	}
	_, unseen := pg.reach(pg.focus)
	return pg.direction * ints.Clamp(unseen, 0, pg.size())
}

// Rows returns by how many rows the press moves the focus, which is at least 1.
func (pg *Page) Rows() int {
	l := &pg.layout
	goal := ints.Add(l.Start(pg.focus), pg.direction*pg.size())
	target := IndexAt(l, goal)
	rows := pg.direction * (target/l.Lanes() - pg.focus/l.Lanes())

	// Stop a row short of one that starts beyond the goal, or that could not be shown
	// whole without skipping something.
	startsBeyond := pg.direction*(l.Start(target)-goal) > 0
	_, far := pg.reach(target)
	if startsBeyond || pg.seen && far > pg.size() {
		rows--
	}
	return max(rows, 1)
}

// Limit returns the offset after a press that moved the focus to item i. That is the
// given one, which shows the item, unless it would skip something.
func (pg *Page) Limit(offset, i int) int {
	wanted := pg.direction * (offset - pg.offset)
	if pg.seen && wanted < 0 && i == pg.focus {
		return pg.offset // at the list's end, do not go back to the start of a tall row
	}
	if !pg.seen || wanted <= pg.size() {
		return offset
	}
	distance := pg.size()
	if near, _ := pg.reach(i); near >= distance {
		// A wide gap, or rows that the focus passes over, lie between. Go to the row's
		// near edge, so that the focus is on screen.
		distance = min(ints.Add(near, distance), wanted)
	}
	return pg.offset + pg.direction*distance
}
