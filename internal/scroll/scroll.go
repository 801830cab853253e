// Package scroll keeps a viewport's position over a [layout.Layout], and holds it
// steady while the layout changes.
//
// The offset always lies between 0 and [Position.MaxOffset]. For that to hold, pass
// a Position the same layout in every call, and change that layout only through the
// Position or else scroll straight afterwards.
//
// # What a position holds
//
// Besides the offset and the viewport, a [Position] has four pieces of state:
//
//   - The aim is the item and alignment of the last ScrollToIndex. Sizes may be
//     estimates, so Remeasure scrolls to the aim again.
//   - The pinned item is the one that a grid keeps in its first visible row. It is
//     ignored while it is in another row.
//   - Following the end or the start is a setting. It takes effect while the offset
//     is at that end. Only SetFollowEnd changes it.
//   - The stamp tells its holder that there has been no scroll since it was made.
//
// This is what each call does to them:
//
//	Call            Offset goes to      Aim          Pinned item        Stamp
//	ScrollTo        the offset          cleared      cleared            cleared
//	ScrollToAnchor  the anchor          cleared      the anchor's       cleared
//	ScrollToIndex   the aim             set          the aim's (1)      cleared
//	Remeasure       the aim, if any,    kept         the aim's (1),     kept
//	                or else the place                or else the place's
//	Edit            the place           tracked (2)  the place's        kept
//	ReplaceSizes    the place           cleared      the place's        cleared
//	SetViewport     the place           kept         the place's        kept
//	SetLanes        the place           kept         the place's        kept
//	SetFollowEnd    where it was        kept         kept               kept
//	NewStamp        where it was        kept         kept               set
//
// "The place" is the [Place] from before the change: the end or else the start, if
// that was being followed, and otherwise the first visible item.
//
// (1) Only if the offset moves, or the item is aligned at the start.
//
// (2) The aim moves with its item. It is cleared if the item is removed, or if an
// end was being followed.
package scroll

import (
	"sync/atomic"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
)

// A Position is where a viewport is in the content. The zero value is a viewport
// of size 0 at the start. A copy shares nothing with the original.
type Position struct {
	viewport int
	offset   int
	aim      aim
	pinned   int // 0 for none
	follow   Follow
	stamp    Stamp
}

// Follow says at which ends a viewport stays while the content grows.
type Follow struct{ Start, End bool }

// New returns a position at the start or, if it follows the end, at the end.
func New(l *layout.Layout, viewport int, follow Follow) Position {
	p := Position{viewport: max(viewport, 0), follow: follow}
	if follow.End {
		p.offset = p.MaxOffset(l)
	}
	return p
}

// Viewport returns the size of the visible area.
func (p *Position) Viewport() int { return p.viewport }

// Offset returns where in the content the viewport starts.
func (p *Position) Offset() int { return p.offset }

// MaxOffset returns the offset at which the viewport shows the content's end.
func (p *Position) MaxOffset(l *layout.Layout) int { return max(0, l.Total()-p.viewport) }

// AtEnd reports whether the viewport can scroll no further down.
func (p *Position) AtEnd(l *layout.Layout) bool { return p.offset == p.MaxOffset(l) }

// FollowsEnd reports whether a viewport that is at the end stays there.
func (p *Position) FollowsEnd() bool { return p.follow.End }

// FollowsStart reports whether a viewport that is at the start stays there.
func (p *Position) FollowsStart() bool { return p.follow.Start }

// SetFollowEnd sets whether a viewport that is at the end stays there.
func (p *Position) SetFollowEnd(follow bool) { p.follow.End = follow }

// ScrollTo moves to an offset, clamped.
func (p *Position) ScrollTo(l *layout.Layout, offset int) {
	p.offset = ints.Clamp(offset, 0, p.MaxOffset(l))
	p.aim = aim{}
	p.pinned = 0
	p.stamp = NoStamp
}

// An Anchor is an item, and the viewport's start less that item's.
type Anchor struct{ Index, Offset int }

// Anchor returns the anchor on the first item of the first visible row. In the end
// padding, that is the last row.
func (p *Position) Anchor(l *layout.Layout) Anchor {
	return p.AnchorOn(l, max(0, IndexAt(l, p.offset)))
}

// AnchorOn returns the anchor that keeps item i where it is on screen.
func (p *Position) AnchorOn(l *layout.Layout, i int) Anchor {
	return Anchor{Index: i, Offset: p.offset - l.Start(i)}
}

// ScrollToAnchor moves to an anchor. Its index and the resulting offset are clamped.
func (p *Position) ScrollToAnchor(l *layout.Layout, a Anchor) {
	i := ints.Clamp(a.Index, 0, l.Sizes.Len()-1)
	p.ScrollTo(l, ints.Add(l.Start(i), a.Offset))
	p.pin(l, i)
}

// pin makes item i the one that a grid keeps in its first visible row. Going by
// whichever item starts that row would drift by up to a row at each change.
func (p *Position) pin(l *layout.Layout, i int) {
	if i%l.Lanes() > 0 {
		p.pinned = i
	} else {
		p.pinned = 0 // an item that starts its row is the one that Place picks anyway
	}
}

// A Stamp stands for a position's last scroll. Each is unique, so it tells apart
// even two copies of one position that were scrolled to the same offset.
type Stamp uint64

// NoStamp is the zero Stamp, which no position has.
const NoStamp Stamp = 0

var lastStamp atomic.Uint64

// NewStamp gives the position a stamp, which it has until the next scroll, even one
// that cannot move. Stamps are made on demand and not by every scroll, so that
// scrolling touches no shared counter and equal scrolls give equal positions.
func (p *Position) NewStamp() Stamp {
	p.stamp = Stamp(lastStamp.Add(1))
	return p.stamp
}

// HasStamp reports whether NewStamp returned s, and nothing has scrolled since.
func (p *Position) HasStamp(s Stamp) bool { return s != NoStamp && s == p.stamp }
