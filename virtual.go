package listkit

import (
	"math"
	"time"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
)

const (
	defaultOverscan       = 3
	defaultScrollingDelay = 150 * time.Millisecond
)

// VirtualOptions configure a [VirtualWindow]. Sizes are whole numbers in the
// caller's unit, such as pixels or terminal rows. A negative size counts as 0.
type VirtualOptions struct {
	// Count is the number of items.
	Count int

	// ItemSize is each item's size, or an estimate of it; 0 means 1.
	ItemSize int

	// SizeOf, if set, is used instead of ItemSize. It is asked once for each
	// item, when the item is added, so adding n items costs O(n).
	SizeOf func(index int) int

	// Viewport is the size of the visible area.
	Viewport int

	// Overscan is how many rows to draw beyond each edge of the viewport; 0
	// means 3, and a negative number means none.
	Overscan int

	// Gap lies between rows, and the paddings before the first and after the last.
	Gap, PaddingStart, PaddingEnd int

	// Lanes is the number of items in a row of a grid; 0 means 1. A row is as
	// tall as its tallest item.
	Lanes int

	// FollowEnd starts the window at the end and, while it is there, keeps it
	// there as the content grows.
	FollowEnd bool

	// ScrollingDelay is how long IsScrolling stays true; 0 means 150 ms.
	ScrollingDelay time.Duration

	// ScrollPaddingStart and ScrollPaddingEnd are parts of the viewport that
	// ScrollToIndex keeps items out of, such as what a sticky header covers. They
	// shrink, the end first, when the item would not fit. The offset is still
	// clamped, so a sticky header needs PaddingStart too.
	ScrollPaddingStart, ScrollPaddingEnd int
}

// A VirtualItem is an item's place in the content. Start is that of its row,
// and End is Start plus its own size.
type VirtualItem struct{ Index, Start, End, Lane int }

// An Align says where [VirtualWindow.ScrollToIndex] puts an item.
type Align int

// The alignments.
const (
	// AlignAuto moves as little as shows the item. Of an item taller than the
	// viewport it shows the start, unless the item already fills the viewport.
	AlignAuto   Align = iota
	AlignStart        // at the viewport's start
	AlignCenter       // in its middle, rounded down
	AlignEnd          // at its end
)

// String returns the constant's name.
func (a Align) String() string {
	return ints.EnumName(a, "Align", "AlignAuto", "AlignStart", "AlignCenter", "AlignEnd")
}

// A ScrollAnchor is a scroll position that stays meaningful when sizes change:
// the first visible item, and the viewport's start less the item's.
type ScrollAnchor struct{ Index, Offset int }

// A VirtualWindow is an immutable scroll position over a long list or grid. It
// says which few items to draw, and where. It knows sizes only, not the items.
//
// The offset always lies between 0 and TotalSize less Viewport. An item is
// visible if its row overlaps the viewport; touching an edge is not enough.
// Sums that overflow stop at the largest int.
//
// What the reader sees does not jump: measuring, inserting or removing above
// the first visible item, and changing the lanes, keep the [ScrollAnchor]. In
// the end padding every item is above. Sizes travel with their items. In a grid,
// the item that was first when the reader last scrolled stays in the first visible
// row, however often the rows form anew.
//
// Scrolling, measuring, inserting and removing cost O(log n). Without SizeOf,
// memory follows the number of measured items, not Count. A grid makes one
// pass over its known sizes the first time that they are laid out from each
// lane, and remembers up to 64 such layouts.
//
// The zero value is empty, with the default options. VirtualWindows are safe
// to share between goroutines.
type VirtualWindow struct {
	layout           layout.Layout
	opts             *VirtualOptions // nil: the defaults; not for what can change
	viewport, offset int
	aim              aim
	pinned           int // in a grid, the item to keep in the first visible row; ignored if it is not there
	followEnd, rests bool
	scrolledUntil    *time.Time
}

var defaultVirtualOptions VirtualOptions

func (w *VirtualWindow) options() *VirtualOptions {
	if w.opts == nil {
		return &defaultVirtualOptions
	}
	return w.opts
}

// NewVirtualWindow returns a window at the start or, with FollowEnd, at the
// end. Without SizeOf it costs O(1).
func NewVirtualWindow(opts VirtualOptions) VirtualWindow {
	w := VirtualWindow{
		opts: &opts, viewport: max(opts.Viewport, 0), followEnd: opts.FollowEnd,
		layout: layout.New(opts.Gap, opts.PaddingStart, opts.PaddingEnd),
	}
	w.layout.SetLanes(opts.Lanes)
	if w.layout.Sizes = w.newSizes(0, opts.Count, opts.SizeOf); opts.FollowEnd {
		w.offset = w.maxOffset()
	}
	return w
}

// newSizes returns the sizes of the new items [lo, hi): what sizeOf says or, if
// it is nil, ItemSize.
func (w *VirtualWindow) newSizes(lo, hi int, sizeOf func(index int) int) *layout.Rope {
	if sizeOf == nil {
		return layout.Repeat(w.itemSize(), hi-lo)
	}
	return layout.NewRope(lo, hi, func(i int) layout.Size { return layout.Estimated(sizeOf(i)) })
}

func (w *VirtualWindow) itemSize() layout.Size {
	return layout.Estimated(ints.OrDefault(w.options().ItemSize, 1))
}

func (w *VirtualWindow) maxOffset() int { return max(0, w.layout.Total()-w.viewport) }

// Items returns what to draw, in order: the visible items and the overscan. It
// is empty while the viewport is 0.
func (w VirtualWindow) Items() []VirtualItem {
	if w.viewport == 0 {
		return []VirtualItem{}
	}
	first, end, pitch := w.visibleRows()
	overscan := ints.OrDefault(w.options().Overscan, defaultOverscan)
	return layout.Items[VirtualItem](&w.layout, max(0, first-overscan), ints.Add(end, overscan), first, pitch)
}

// Visible returns the half-open range of the visible items, without overscan.
func (w VirtualWindow) Visible() (start, end int) {
	first, last, _ := w.visibleRows()
	return w.layout.FirstOf(first), w.layout.FirstOf(last)
}

func (w *VirtualWindow) visibleRows() (first, end int, pitch uint64) {
	if first, pitch = w.layout.RowAt(w.offset); w.viewport == 0 {
		return first, first, pitch
	}
	return first, max(first, w.layout.RowsBefore(w.offset+w.viewport)), pitch
}

// Item returns the place of item i. It panics if i is out of range.
func (w VirtualWindow) Item(i int) VirtualItem {
	ints.CheckIndex(i, w.Len())
	start := w.layout.Start(i)
	return VirtualItem{Index: i, Start: start, End: ints.Add(start, w.layout.Sizes.At(i).Int()), Lane: i % w.layout.Lanes()}
}

// IndexAt returns the item at an offset in the content or, in a grid, the first
// of that row; -1 if there are no items. The offset is clamped, and a gap
// belongs to the next item.
func (w VirtualWindow) IndexAt(offset int) int {
	if w.Len() == 0 {
		return -1
	}
	row, _ := w.layout.RowAt(offset)
	return w.layout.FirstOf(min(row, w.layout.Rows()-1))
}

// Len returns the number of items.
func (w VirtualWindow) Len() int { return w.layout.Sizes.Len() }

// TotalSize returns the size of the content. It includes both paddings, even
// when there are no items.
func (w VirtualWindow) TotalSize() int { return w.layout.Total() }

// Offset returns where in the content the viewport starts.
func (w VirtualWindow) Offset() int { return w.offset }

// Viewport returns the size of the visible area.
func (w VirtualWindow) Viewport() int { return w.viewport }

// Anchor returns the position in a form to save and give to
// [VirtualWindow.ScrollToAnchor]. In the end padding it names the last row.
func (w VirtualWindow) Anchor() ScrollAnchor { return w.anchorOn(max(0, w.IndexAt(w.offset))) }

func (w *VirtualWindow) anchorOn(i int) ScrollAnchor {
	return ScrollAnchor{i, w.offset - w.layout.Start(i)}
}

// IsScrolling reports whether now is less than ScrollingDelay after the time
// last given to [VirtualWindow.MarkScrolled].
func (w VirtualWindow) IsScrolling(now time.Time) bool {
	return w.scrolledUntil != nil && now.Before(*w.scrolledUntil)
}

// MarkScrolled notes that the user scrolled at this time.
func (w VirtualWindow) MarkScrolled(now time.Time) VirtualWindow {
	w.scrolledUntil = new(now.Add(ints.OrDefault(w.options().ScrollingDelay, defaultScrollingDelay)))
	return w
}

// ScrollTo returns the window at an offset, clamped.
func (w VirtualWindow) ScrollTo(offset int) VirtualWindow {
	w.offset, w.aim, w.pinned, w.rests = ints.Clamp(offset, 0, w.maxOffset()), aim{}, 0, false
	return w
}

// ScrollBy returns the window moved by delta, clamped.
func (w VirtualWindow) ScrollBy(delta int) VirtualWindow {
	return w.ScrollTo(ints.Add(w.offset, delta))
}

// ScrollToIndex returns the window scrolled to item i, clamped. It holds that
// aim through later calls of Measure, until the next scroll, so estimated sizes
// do not make it miss.
func (w VirtualWindow) ScrollToIndex(i int, align Align) VirtualWindow {
	if w.rests = false; w.Len() > 0 {
		w.aim = aim{held: true, index: ints.Clamp(i, 0, w.Len()-1), align: align}
		w.takeAim()
	}
	return w
}

// ScrollToAnchor returns the window at a position that [VirtualWindow.Anchor]
// gave. Its index and the resulting offset are clamped.
func (w VirtualWindow) ScrollToAnchor(a ScrollAnchor) VirtualWindow {
	i := ints.Clamp(a.Index, 0, w.Len()-1)
	w = w.ScrollTo(ints.Add(w.layout.Start(i), a.Offset))
	w.pin(i)
	return w
}

// Measure records item i's real size, or does nothing if i is out of range. If
// the item is above the first visible one the anchor stays, and otherwise the
// offset does.
func (w VirtualWindow) Measure(i, size int) VirtualWindow {
	if i < 0 || i >= w.Len() {
		return w
	}
	sizes := w.layout.Sizes
	if sizes.At(i) != layout.Measured(size) {
		sizes = sizes.Set(i, layout.Measured(size))
	}
	w.remeasure(sizes)
	return w
}

// Insert adds count items before index i, which is clamped. Inserting at the
// first visible index counts as above it, at offset 0 too.
func (w VirtualWindow) Insert(i, count int) VirtualWindow {
	i, count = ints.Clamp(i, 0, w.Len()), ints.Clamp(count, 0, math.MaxInt-w.Len())
	return w.splice(i, i, count)
}

// Remove takes out count items from index i on, or as many as there are. It
// does nothing if i is out of range. If the first visible item goes, the next
// one that stays takes its place.
func (w VirtualWindow) Remove(i, count int) VirtualWindow {
	if i < 0 || i >= w.Len() {
		return w
	}
	return w.splice(i, i+ints.Clamp(count, 0, w.Len()-i), 0)
}

// WithCount adds or removes items at the end, so that there are count.
func (w VirtualWindow) WithCount(count int) VirtualWindow {
	if count = max(count, 0); count < w.Len() {
		return w.Remove(count, w.Len())
	}
	return w.Insert(w.Len(), count-w.Len())
}

// WithViewport returns the window resized. The offset stays, clamped.
func (w VirtualWindow) WithViewport(size int) VirtualWindow {
	spot := w.spot()
	w.viewport = max(size, 0)
	w.restore(spot)
	return w
}

// WithLanes returns the window with this many items in a row, and at least 1.
func (w VirtualWindow) WithLanes(lanes int) VirtualWindow {
	if max(lanes, 1) != w.layout.Lanes() {
		spot := w.spot()
		w.layout.SetLanes(lanes)
		w.restore(w.withinRow(spot))
	}
	return w
}

// WithFollowEnd returns the window with [VirtualOptions.FollowEnd] set or cleared.
// It does not scroll, so it takes effect once the window is at the end.
func (w VirtualWindow) WithFollowEnd(follow bool) VirtualWindow {
	w.followEnd = follow
	return w
}
