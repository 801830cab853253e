package scroll

import (
	"slices"

	"github.com/listkit/listkit/internal/layout"
	"github.com/listkit/listkit/internal/pairing"
)

// An Estimator gives sizes to items that have not been measured, and so builds the
// sizes that [Position.Edit] takes.
type Estimator struct {
	SizeOf  func(index int) int // by the index after the edit; may be nil
	Default layout.Size         // used if SizeOf is nil
}

// Sizes returns the sizes of the new items [lo, hi).
func (e Estimator) Sizes(lo, hi int) *layout.Rope {
	if e.SizeOf == nil {
		return layout.Repeat(e.Default, hi-lo)
	}
	return layout.NewRope(lo, hi, func(i int) layout.Size { return layout.Estimated(e.SizeOf(i)) })
}

// WithCount returns old with items added or removed at the end, so that there are
// count.
func (e Estimator) WithCount(old *layout.Rope, count int) *layout.Rope {
	had := old.Len()
	if had == count {
		return old
	}
	return old.Splice(min(had, count), had, e.Sizes(had, count))
}

// Edited returns the sizes of items that differ from old's by p. Each item keeps its
// size, unless it was edited and not yet measured. It costs O(log n) for each item
// that p lists.
func (e Estimator) Edited(old *layout.Rope, p pairing.Pairing) *layout.Rope {
	sizes := old
	shift := 0 // how many items have been removed so far
	for removed := range pairing.Consecutive(p.Removed) {
		at := removed[0].Index - shift
		sizes = sizes.Splice(at, at+len(removed), nil)
		shift += len(removed)
	}
	for added := range pairing.Consecutive(p.Added) {
		at := added[0].Index
		sizes = sizes.Splice(at, at, e.carried(old, added, p.Removed))
	}
	return sizes
}

// carried returns the sizes of consecutive added items. Those that match a removed
// item carry its size over from old.
func (e Estimator) carried(old *layout.Rope, added, removed []pairing.Edit) *layout.Rope {
	hasMatch := func(item pairing.Edit) bool { return item.Match >= 0 }
	if !slices.ContainsFunc(added, hasMatch) {
		return e.Sizes(added[0].Index, added[0].Index+len(added))
	}
	return layout.NewRope(0, len(added), func(k int) layout.Size {
		item := added[k]
		if hasMatch(item) {
			size := old.At(removed[item.Match].Index)
			if size.IsMeasured() || !item.Edited {
				return size
			}
		}
		if e.SizeOf == nil {
			return e.Default
		}
		return layout.Estimated(e.SizeOf(item.Index))
	})
}
