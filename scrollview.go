package listkit

import (
	"iter"
	"math"

	"github.com/listkit/listkit/internal/ints"
)

// ScrollViewOptions configure a [ScrollView].
type ScrollViewOptions[T any] struct {
	Window VirtualOptions // its Count and SizeOf are not used

	// SizeOf gives a row's size. It is asked only for rows within a viewport of the
	// window, or in its overscan; others count as Window.ItemSize. It must be pure.
	SizeOf func(T) int

	// HeaderSize is added to each row that starts a group, but not in a grid.
	HeaderSize int
}

// A ScrollView is a [View] under a [VirtualWindow]: an immutable list in memory
// that scrolls, and keeps the reader's place. The view has no pages, and the
// window's count is always its Len.
//
// It scrolls as little as shows the focus, clear of the scroll padding: when the
// focus is moved, after any movement key, when the search, filter or sort changes,
// and (without FollowEnd) when it first has a viewport. Scrolling or resizing alone
// does not move the focus.
//
// When only the data changes, the first of these that applies holds:
//
//   - With FollowEnd, a window at the end stays there.
//   - A focus that was on screen and is on the same item keeps its distance from
//     the top of the viewport, as far as the ends allow.
//   - The first visible row keeps its place. But under [FocusOnIndex] a focus that
//     was on screen stays on it, and a window at the start stays there with it, so
//     that a picker shows better matches as they come.
//
// A window within the first 500 rows costs a few passes over the list, edits
// included. Further on, the full sort happens once.
//
// The zero value is empty. ScrollViews are safe to share between goroutines.
type ScrollView[T any] struct {
	view   View[T]
	window VirtualWindow // always with one item for each row
	sizes  rowSizes[T]
	unseen bool // the focus is to be shown once there is a viewport
}

// NewScrollView returns v in a window that shows its focus or, with FollowEnd, is
// at the end.
func NewScrollView[T any](v View[T], opts ScrollViewOptions[T]) ScrollView[T] {
	s := ScrollView[T]{view: v.unpaged(), sizes: rowSizes[T]{sizeOf: opts.SizeOf, header: max(opts.HeaderSize, 0)}}
	if s.window = newRowWindow(opts.Window).overCount(v.Len(), nil); opts.Window.FollowEnd {
		return s.sized(nil)
	}
	return s.showingFocus()
}

// Rows returns an iterator over what to draw: each of the window's Items, with its
// row. The size of one that starts a group includes its header.
func (s ScrollView[T]) Rows() iter.Seq2[VirtualItem, T] {
	return func(yield func(VirtualItem, T) bool) {
		for _, item := range s.window.Items() {
			if !yield(item, s.view.At(item.Index)) {
				return
			}
		}
	}
}

// View returns the rows, with their search, sort, selection and focus.
func (s ScrollView[T]) View() View[T] { return s.view }

// WithView replaces the view, which is how to search, sort, select and edit:
//
//	s = s.WithView(s.View().Search(text))
//
// For a view that came from s's by k edits it costs O(k log n).
func (s ScrollView[T]) WithView(v View[T]) ScrollView[T] {
	old, news := s, v.since(&s.view)
	s.view = v.unpaged()
	switch {
	case news.rearranged:
		s.sizes.putAside(&old.view, &s.view, old.window.knownSizes().Measured())
		s.sizes.asked = ints.Range{}
		s.window = s.window.overNewRows(v.Len(), nil).ScrollTo(old.window.Offset())
	case news.edited:
		s = s.afterEdit(&old)
	}
	if news.rearranged || news.moved {
		return s.showingFocus()
	}
	return s
}

// afterEdit returns s with the window of old carried over to its own rows.
func (s ScrollView[T]) afterEdit(old *ScrollView[T]) ScrollView[T] {
	w := old.window
	spot := w.rowSpot()
	pairs := old.view.pairedWith(&s.view, max(w.knownSizes().Known(), w.near().Hi), spot.Index)
	s.sizes.follow(&old.view, &s.view, w.knownSizes(), pairs)
	s.window = w.overEditedRows(pairs, nil).overCount(s.view.Len(), nil)

	start, end := w.Visible()
	focusWasSeen := start <= old.view.Focus() && old.view.Focus() < end && s.view.Len() > 0
	switch {
	case spot.atEnd:
		s.window = s.window.ScrollTo(math.MaxInt)
		return s.sized(nil)
	case focusWasSeen && s.view.keptFocusedItem(&old.view):
		return s.sized(&ScrollAnchor{s.view.Focus(), w.Offset() - w.Item(old.view.Focus()).Start})
	case w.Len() == 0, focusWasSeen && s.view.keepsFocusIndex() && w.Offset() == 0:
		s = s.sized(&ScrollAnchor{0, w.Anchor().Offset})
	default:
		s = s.sized(new(spot.tracked(pairs.Track).ScrollAnchor))
	}
	if start, end = s.window.Visible(); focusWasSeen && s.view.keepsFocusIndex() && (s.view.Focus() < start || s.view.Focus() >= end) {
		return s.showingFocus()
	}
	return s
}

// showingFocus scrolls as little as shows the focus.
func (s ScrollView[T]) showingFocus() ScrollView[T] {
	if s.unseen = s.window.Viewport() == 0; !s.unseen {
		s.window = s.window.ScrollToIndex(s.view.Focus(), AlignAuto)
	}
	return s.sized(nil)
}

// sized gives the rows near the window their sizes. It keeps the window at an
// anchor, if there is one.
func (s ScrollView[T]) sized(anchor *ScrollAnchor) ScrollView[T] {
	s.window = s.sizes.ask(&s.view, s.window, anchor)
	return s
}

// Window returns the scroll position and the rows' sizes.
func (s ScrollView[T]) Window() VirtualWindow { return s.window }

// WithWindow replaces the window, which is how to use its other methods:
//
//	s = s.WithWindow(s.Window().Measure(i, size))
//
// A measured size replaces SizeOf and HeaderSize, and stays with its item through
// edits; with a Key, through searches and sorts too. The count stays the view's:
// items are added or removed at the end to fit.
func (s ScrollView[T]) WithWindow(w VirtualWindow) ScrollView[T] {
	if w.Len() != s.window.Len() || w.lanes() != s.window.lanes() {
		s.sizes.asked = ints.Range{}
	}
	if s.window = w.overCount(s.view.Len(), nil); s.unseen {
		return s.showingFocus()
	}
	return s.sized(nil)
}

// WithViewport is [VirtualWindow.WithViewport].
func (s ScrollView[T]) WithViewport(size int) ScrollView[T] {
	return s.WithWindow(s.window.WithViewport(size))
}

// ScrollBy is [VirtualWindow.ScrollBy]. The focus stays where it is.
func (s ScrollView[T]) ScrollBy(delta int) ScrollView[T] {
	return s.WithWindow(s.window.ScrollBy(delta))
}
