package scroll

import (
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
)

// An Align says where in the viewport [Position.ScrollToIndex] puts an item.
type Align uint8

// The alignments.
const (
	AlignAuto Align = iota // wherever takes the least scrolling
	AlignStart
	AlignCenter
	AlignEnd

	// alignFromBelow is what AlignAuto becomes once it has had to scroll down. It is
	// AlignEnd, but shows the start of an item that is taller than the viewport.
	alignFromBelow
)

// Padding is the parts of the viewport that an aim keeps its item out of.
type Padding struct{ Start, End int }

// An aim is the item that ScrollToIndex went to, and how it is aligned.
type aim struct {
	index  int
	align  Align
	active bool
}

// Aim returns the item that the position is aimed at, if there is one.
func (p *Position) Aim() (index int, ok bool) { return p.aim.index, p.aim.active }

// ScrollToIndex aims at item i, clamped, and moves to it.
func (p *Position) ScrollToIndex(l *layout.Layout, i int, align Align, pad Padding) {
	p.stamp = NoStamp // it counts as a scroll even if there are no items
	count := l.Sizes.Len()
	if count == 0 {
		return
	}
	p.aim = aim{index: ints.Clamp(i, 0, count-1), align: align, active: true}
	p.moveToAim(l, pad)
}

// moveToAim sets the offset so that the aim's item is aligned.
func (p *Position) moveToAim(l *layout.Layout, pad Padding) {
	atStart, atEnd := p.alignedOffsets(l, p.aim.index, pad)

	// Between the two offsets the item is wholly on screen, or else fills it. Once
	// AlignAuto has had to move it keeps to that side, and so ends up where it would
	// have with the true sizes known.
	if p.aim.align == AlignAuto {
		if p.offset < min(atStart, atEnd) {
			p.aim.align = alignFromBelow
		} else if p.offset > max(atStart, atEnd) {
			p.aim.align = AlignStart
		}
	}

	var target int
	switch p.aim.align {
	case AlignAuto:
		target = p.offset
	case AlignStart:
		target = atStart
	case AlignCenter:
		target = atStart + (atEnd-atStart)>>1 // a shift rounds down, when negative too
	case AlignEnd:
		target = atEnd
	case alignFromBelow:
		target = min(atStart, atEnd)
	}
	target = ints.Clamp(target, 0, p.MaxOffset(l))

	// If nothing moves, the reader is still looking at the item pinned before, unless
	// this one was put at the top.
	if target != p.offset || p.aim.align == AlignStart {
		p.pin(l, p.aim.index)
	}
	p.offset = target
}

// alignedOffsets returns the offsets, not clamped, that put item i at the viewport's
// start and at its end, clear of the padding.
func (p *Position) alignedOffsets(l *layout.Layout, i int, pad Padding) (atStart, atEnd int) {
	start := l.Start(i)
	end := ints.Add(start, l.Sizes.At(i).Int())

	// The padding shrinks, the end first, to the room that the item leaves.
	room := max(0, p.viewport-(end-start))
	padStart := ints.Clamp(pad.Start, 0, room)
	padEnd := ints.Clamp(pad.End, 0, room-padStart)
	return start - padStart, end - (p.viewport - padEnd)
}
