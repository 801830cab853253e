package listkit

import (
	"iter"
	"math"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/trie"
)

// rowSizes works out the sizes of a ScrollView's rows, as they come near.
type rowSizes[T any] struct {
	sizeOf func(T) int
	header int
	asked  ints.Range // rows whose sizes in the window are up to date

	// aside has, by key, the measured sizes of rows whose index is not known without
	// sorting, or that are hidden. Each goes back when its row comes near.
	aside *trie.Index
}

// ask returns the window with the sizes of the rows near it. It keeps the window
// at the anchor, if there is one; or else at its aim, its end or its first row.
//
// Each size changes which rows are near, so it works outwards in steps from the row
// that stays put. Going by estimates at once could ask for far too many.
func (z *rowSizes[T]) ask(v *View[T], w VirtualWindow, anchor *ScrollAnchor) VirtualWindow {
	pivot, isAimed := w.aimed()
	hold := func() {}
	switch {
	case anchor != nil:
		pivot, hold = anchor.Index, func() { w = w.ScrollToAnchor(*anchor) }
	case isAimed:
	case w.distanceTo(false) == 0 && (w.Offset() > 0 || w.followsEnd()):
		pivot, hold = w.Len(), func() { w = w.ScrollTo(math.MaxInt) }
	default:
		pivot = w.IndexAt(w.Offset())
	}
	if hold(); w.Len() == 0 || w.Viewport() == 0 || z.sizeOf == nil && z.header == 0 && z.aside == nil {
		return w
	}
	if pivot = min(pivot, w.Len()); pivot < z.asked.Lo || pivot > z.asked.Hi {
		z.asked = ints.Range{Lo: pivot, Hi: pivot}
	}
	for step := 2; ; step += step/4 + 1 {
		more, near := z.asked, w.near()
		switch {
		case more.Hi < max(near.Hi, min(pivot+1, w.Len())):
			more = ints.Range{Lo: more.Hi, Hi: min(more.Hi+step, max(near.Hi, pivot+1))}
			z.asked.Hi = more.Hi
		case more.Lo > near.Lo:
			more = ints.Range{Lo: max(more.Lo-step, near.Lo), Hi: more.Lo}
			z.asked.Lo = more.Lo
		default:
			return w
		}
		inGrid := w.lanes() > 1
		w = w.sizedBy(more, func(i int, byDefault layout.Size) layout.Size { return z.of(v, i, byDefault, inGrid) })
		hold()
	}
}

// of returns the size of a row that the window has no measurement of.
func (z *rowSizes[T]) of(v *View[T], i int, byDefault layout.Size, inGrid bool) layout.Size {
	if z.aside != nil {
		if size, ok := z.aside.Get(v.KeyAt(i)); ok {
			z.aside = z.aside.Without(v.KeyAt(i))
			return layout.Measured(int(size))
		}
	}
	size := byDefault.Int()
	if z.sizeOf != nil {
		size = max(0, z.sizeOf(v.At(i)))
	}
	if z.header > 0 && !inGrid && v.StartsGroup(i) {
		size = ints.Add(size, z.header)
	}
	return layout.Estimated(size)
}

// putAside keeps the measured sizes of some of old's rows, if v's list has them.
func (z *rowSizes[T]) putAside(old, v *View[T], measured iter.Seq2[int, int]) {
	before, after := old.List(), v.List()
	if !before.keyed() || !after.keyed() {
		z.aside = nil
		return
	}
	if z.aside != nil {
		z.aside = z.aside.Without(before.keysNotIn(&after)...)
	}
	var keys []string
	var sizes []uint64
	for i, size := range measured {
		if key := old.KeyAt(i); after.IndexOfKey(key) >= 0 {
			keys, sizes = append(keys, key), append(sizes, uint64(size))
		}
	}
	z.aside = z.aside.Put(keys, sizes)
}

// follow takes note of an edit to old's rows, which had these sizes.
func (z *rowSizes[T]) follow(old, v *View[T], sizes *layout.Rope, pairs pairing.Pairing) {
	z.putAside(old, v, func(yield func(int, int) bool) {
		for _, went := range pairs.Removed {
			if size := sizes.At(went.Index); went.Match < 0 && size.IsMeasured() && !yield(went.Index, size.Int()) {
				return
			}
		}
	})
	was := z.asked
	if z.asked = (ints.Range{}); was.Lo < was.Hi && pairs.LeavesWhole(was.Lo, was.Hi) {
		// With another row above it, the first may start a group or cease to.
		lo, _ := pairs.Track(was.Lo)
		if z.asked = (ints.Range{Lo: lo, Hi: lo + was.Hi - was.Lo}); lo > 0 || was.Lo > 0 {
			z.asked.Lo++
		}
	}
}
