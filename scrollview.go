package listkit

import (
	"iter"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/layout"
	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/scroll"
	"github.com/listkit/listkit/internal/trie"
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
// and (without FollowEnd) when it first has a viewport. Scrolling does not move the
// focus. A resize keeps the first visible row, and then scrolls as little as keeps a
// visible focus on screen, unless the end is followed. Moving the focus to the outermost row at a followed end scrolls
// right to that end, so that following resumes.
//
// When only the data changes, the first of these that applies holds:
//
//   - With FollowEnd, a window at the end stays there.
//   - With FollowStart, a window at the start stays there. The focus may then leave
//     the screen with its row, so a table that follows wants [FocusOnIndex].
//   - A focus that was on screen and is on the same item keeps its distance from
//     the top of the viewport, as far as the ends allow.
//   - The first visible row keeps its place. But under [FocusOnIndex] a focus that
//     was on screen stays on it, and a window at the start stays there with it, so
//     that a picker shows better matches as they come.
//
// If such a row gains or loses a header, it is the row's own lines that stay.
//
// A window within the first 500 rows costs a few passes over the list, edits
// included. Further on, the full sort happens once.
//
// The zero value is empty. ScrollViews are safe to share between goroutines.
type ScrollView[T any] struct {
	view   View[T]
	window VirtualWindow // always with one item for each row
	sizes  rowSizes[T]

	// focusPending is set while the focus is to be shown, but there is no viewport yet.
	focusPending bool
}

// NewScrollView returns v in a window that shows its focus or, with FollowEnd, is
// at the end.
func NewScrollView[T any](v View[T], opts ScrollViewOptions[T]) ScrollView[T] {
	s := ScrollView[T]{
		view:   v.unpaged(),
		window: newRowWindow(opts.Window).overCount(v.Len(), nil),
		sizes:  rowSizes[T]{sizeOf: opts.SizeOf, header: max(opts.HeaderSize, 0)},
	}
	if opts.Window.FollowEnd {
		s.sizeNearRows()
		return s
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
// For a view that came from s's by k edits it costs O(k log n), and so does a poll
// by [List.Sync] that finds k changes. After [List.SetItems] the rows are sorted
// afresh, as far as the window and the focus. In a long, sorted list with a Key, a
// measured size then counts toward the total again once its row is near the window.
func (s ScrollView[T]) WithView(v View[T]) ScrollView[T] {
	old := s
	news := v.since(&old.view)
	s.view = v.unpaged()
	switch {
	case news.rearranged:
		s.resetSizes(&old)
	case news.edited:
		s.afterEdit(&old)
	}
	if news.rearranged || news.moved {
		return s.showingFocus()
	}
	return s
}

// resetSizes gives s a window over its own rows, at the offset of old's. To
// find where each measured row went would take a sort, so their sizes are put aside.
func (s *ScrollView[T]) resetSizes(old *ScrollView[T]) {
	s.sizes.putAside(&old.view, &s.view, old.window.knownSizes().Measured())
	s.sizes.upToDate = ints.Range{}
	s.window = old.window.overNewRows(s.view.Len(), nil).ScrollTo(old.window.Offset())
}

// afterEdit carries the window of old over to the rows of s, when only the data has
// changed.
func (s *ScrollView[T]) afterEdit(old *ScrollView[T]) {
	before := old.window.place()
	rebuilt := s.view.rebuiltFrom(&old.view)
	var place scroll.Place
	var keepFocusVisible bool
	if rebuilt && s.view.tracksByKey(&old.view) {
		place, keepFocusVisible = s.placeAfterEdit(old, before, s.view.trackerFrom(&old.view))
		s.resetSizes(old)
		s.window.scrollToPlace(place)
	} else {
		pairs := old.view.pairedWith(&s.view, old.rowsToPair(rebuilt), before.Index)
		s.sizes.afterEdit(&old.view, &s.view, old.window.knownSizes(), pairs)
		place, keepFocusVisible = s.placeAfterEdit(old, before, pairs.Track)
		s.window = old.window.overEditedRowsAt(place, pairs, s.view.Len())
	}
	s.sizeRowsAround(place)

	// Only now that the rows have their sizes is it known whether the focus still fits.
	if keepFocusVisible && !s.window.shows(s.view.Focus()) {
		*s = s.showingFocus()
	}
}

// rowsToPair returns how many rows to pair with those of an edited view. Pairing them
// all would take a sort, so it stops after the last that has a size of its own or is
// near the window.
func (s *ScrollView[T]) rowsToPair(rebuilt bool) int {
	sizes := s.window.knownSizes()
	reach := s.window.near().Hi
	if !rebuilt {
		return max(reach, sizes.Known())
	}
	// A rebuilt list is sorted afresh as far as it is paired. Only a measured size is
	// worth that: an estimate is made again when its row comes near.
	for i := range sizes.Measured() {
		reach = max(reach, i+1)
	}
	return reach
}

// placeAfterEdit chooses where the window goes, by the rules in the comment on
// [ScrollView] and in their order. The reader was looking at before. It also reports
// whether the place must give way if it leaves the focus off screen.
func (s *ScrollView[T]) placeAfterEdit(old *ScrollView[T], before scroll.Place, track scroll.Tracker) (place scroll.Place, keepFocusVisible bool) {
	// A followed end stays the end.
	if before.AtEnd {
		return s.end(), false
	}
	if before.AtStart {
		return scroll.Place{AtStart: true}, false
	}

	// A visible focus that is on the same item stays where it is on screen.
	focusWasVisible := s.view.Len() > 0 && old.window.shows(old.view.Focus())
	if focusWasVisible && s.view.keptFocusedItem(&old.view) {
		place.Anchor = old.window.anchorOn(old.view.Focus())
		place.Index = s.view.Focus()
		place.Offset = ints.Add(place.Offset, s.headerGrowth(old, old.view.Focus(), place.Index))
		return place, false
	}

	// A picker at the start stays there, and so does a window that had no rows.
	keepFocusVisible = focusWasVisible && s.view.keepsFocusIndex()
	pickerAtStart := keepFocusVisible && old.window.Offset() == 0
	if pickerAtStart || old.window.Len() == 0 {
		place.Anchor = scroll.Anchor{Index: 0, Offset: old.window.Anchor().Offset}
		return place, keepFocusVisible
	}

	// Otherwise the first visible row keeps its place.
	place = before.Tracked(track)
	if _, stays := track(before.Index); stays {
		place.Offset = ints.Add(place.Offset, s.headerGrowth(old, before.Index, place.Index))
	}
	return place, keepFocusVisible
}

// headerGrowth returns by how much the header has grown of a row that is at index now,
// and in old was at index was.
func (s *ScrollView[T]) headerGrowth(old *ScrollView[T], was, now int) int {
	// A measured size includes any header, and stays until the row is measured again.
	if s.sizes.header == 0 || old.window.lanes() > 1 || old.window.knownSizes().At(was).IsMeasured() {
		return 0
	}
	growth := 0
	if old.view.StartsGroup(was) {
		growth -= s.sizes.header
	}
	if s.view.StartsGroup(now) {
		growth += s.sizes.header
	}
	return growth
}

// moveStart returns the row from which a key moves the focus. That is the focus, unless
// following an end has left it behind. There must be rows.
func (s *ScrollView[T]) moveStart() int {
	w, focus := &s.window, s.view.Focus()
	if w.shows(focus) {
		return focus
	}
	switch place := w.place(); {
	case place.AtEnd:
		return w.Len() - 1
	case place.AtStart:
		return 0
	case w.followsEnd() && !s.view.focusWasMoved():
		// The window began at the end, so the reader has never been where the focus is.
		_, end := w.Visible()
		return end - 1
	}
	return focus
}

// end returns the place at the end of the rows.
func (s *ScrollView[T]) end() scroll.Place {
	return scroll.Place{Anchor: scroll.Anchor{Index: s.view.Len()}, AtEnd: true}
}

// showingFocus scrolls as little as shows the focus.
func (s ScrollView[T]) showingFocus() ScrollView[T] {
	s.focusPending = s.window.Viewport() == 0
	if !s.focusPending {
		s.window = s.window.revealing(s.view.Focus())
	}
	s.sizeNearRows()
	return s
}

// sizeNearRows gives the rows near the window their sizes. The window stays at its
// aim, or else at the end if it is there, or else at its first visible row.
func (s *ScrollView[T]) sizeNearRows() {
	w := &s.window
	if row, ok := w.aimed(); ok {
		s.sizes.fill(&s.view, w, row, nil)
		return
	}
	// When all the rows fit, the window is at both ends. That counts as the start,
	// unless it follows the end.
	staysAtEnd := w.atEnd() && (w.Offset() > 0 || w.followsEnd())
	if staysAtEnd {
		w.scrollToPlace(s.end())
		s.sizeRowsAround(s.end())
		return
	}
	s.sizes.fill(&s.view, w, w.IndexAt(w.Offset()), nil)
}

// sizeRowsAround gives the rows near the window their sizes. The window must be at
// place, and stays there.
func (s *ScrollView[T]) sizeRowsAround(place scroll.Place) {
	s.sizes.fill(&s.view, &s.window, place.Index, &place)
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
	old := s.window
	s.sizes.afterNewWindow(&old, &w)
	s.window = w.overCount(s.view.Len(), nil)
	if s.focusPending {
		return s.showingFocus()
	}
	if old.Viewport() == 0 || s.view.Len() == 0 || !w.isResizeOf(&old) {
		s.sizeNearRows()
		return s
	}

	// Scrolling to where the window is ends its aim at the focus. Otherwise, sizing the
	// rows that the resize uncovers would align the focus anew.
	place := s.window.place()
	s.window.scrollToPlace(place)
	s.sizeNearRows()

	focus := s.view.Focus()
	isCutOff := old.showsWhole(focus) && !s.window.showsWhole(focus)
	isHidden := old.shows(focus) && !s.window.shows(focus)
	if (isCutOff || isHidden) && !place.AtEnd {
		return s.showingFocus()
	}
	return s
}

// WithSizeOf replaces [ScrollViewOptions.SizeOf] and forgets all measured sizes, those of
// hidden rows too, as is needed when the width changes. Nil means ItemSize. The first
// visible row keeps its place, or else the end that is followed.
func (s ScrollView[T]) WithSizeOf(sizeOf func(T) int) ScrollView[T] {
	place := s.window.place()
	if place.AtEnd {
		place = s.end()
	}
	s.sizes = rowSizes[T]{sizeOf: sizeOf, header: s.sizes.header}
	s.window = s.window.overNewRows(s.view.Len(), nil)
	s.window.scrollToPlace(place)
	s.sizeRowsAround(place)

	// Only now is it known whether the row is still tall enough to be the first.
	place = s.window.withinRow(place)
	s.window.scrollToPlace(place)
	s.sizeRowsAround(place)
	return s
}

// WithViewport is [VirtualWindow.WithViewport].
func (s ScrollView[T]) WithViewport(size int) ScrollView[T] {
	return s.WithWindow(s.window.WithViewport(size))
}

// ScrollBy is [VirtualWindow.ScrollBy]. The focus stays where it is.
func (s ScrollView[T]) ScrollBy(delta int) ScrollView[T] {
	return s.WithWindow(s.window.ScrollBy(delta))
}

// rowSizes works out the sizes of a ScrollView's rows, as they come near the window.
type rowSizes[T any] struct {
	sizeOf   func(T) int
	header   int
	upToDate ints.Range // rows whose sizes in the window need not be worked out again

	// aside has, by key, the measured sizes of rows whose index is not known without
	// sorting, or that are hidden. Each goes back when its row comes near.
	aside *trie.Index
}

// fill gives the rows near w their sizes, working outwards from the pivot, which is
// the row that stays put. If place is not nil, w is at it and is kept there.
// Otherwise w keeps its own position, as it does under Measure.
func (z *rowSizes[T]) fill(v *View[T], w *VirtualWindow, pivot int, place *scroll.Place) {
	allDefault := z.sizeOf == nil && z.header == 0 && z.aside == nil
	if allDefault || w.Len() == 0 || w.Viewport() == 0 {
		return
	}
	pivot = min(pivot, w.Len())
	if pivot < z.upToDate.Lo || pivot > z.upToDate.Hi {
		// The window has jumped. Start again, rather than size every row in between.
		z.upToDate = ints.Range{Lo: pivot, Hi: pivot}
	}
	inGrid := w.lanes() > 1
	byDefault := w.itemSize()
	sizeOf := func(i int) layout.Size { return z.of(v, i, byDefault, inGrid) }

	// The loop waits for upToDate to cover the pivot and every row near the window.
	// Which rows are near depends on their sizes, so that is looked at again after each
	// batch. Batches start small, since by the estimates far too many rows may seem
	// near. Each batch widens upToDate, so the loop ends.
	for batchSize := 2; ; batchSize += batchSize/4 + 1 {
		needed := w.near()
		needed.Hi = max(needed.Hi, min(pivot+1, w.Len()))

		done := z.upToDate
		var batch ints.Range
		switch {
		case done.Hi < needed.Hi:
			batch = ints.Range{Lo: done.Hi, Hi: min(done.Hi+batchSize, needed.Hi)}
			z.upToDate.Hi = batch.Hi
		case done.Lo > needed.Lo:
			batch = ints.Range{Lo: max(done.Lo-batchSize, needed.Lo), Hi: done.Lo}
			z.upToDate.Lo = batch.Lo
		default:
			return
		}
		w.setSizes(batch, sizeOf)
		if place != nil {
			// The window held its first visible row still, which may not be the place.
			w.scrollToPlace(*place)
		}
	}
}

// of returns the size of a row that the window has no measurement of. A size that
// was put aside is taken out, since the window holds it from now on.
func (z *rowSizes[T]) of(v *View[T], i int, byDefault layout.Size, inGrid bool) layout.Size {
	if z.aside != nil {
		key := v.KeyAt(i)
		if size, ok := z.aside.Get(key); ok {
			z.aside = z.aside.Without(key)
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
		// Forget the items that were deleted, so that memory follows the list.
		if v.rebuiltFrom(old) {
			// The lists share nothing, so comparing their keys would visit them all.
			z.aside = z.aside.Without(slices.Collect(z.aside.NotIn(after.keySet()))...)
		} else {
			z.aside = z.aside.Without(before.keysNotIn(&after)...)
		}
	}
	var keys []string
	var sizes []uint64
	for i, size := range measured {
		key := old.KeyAt(i)
		if after.IndexOfKey(key) >= 0 {
			keys = append(keys, key)
			sizes = append(sizes, uint64(size))
		}
	}
	z.aside = z.aside.Put(keys, sizes)
}

// afterEdit takes note of an edit to old's rows, which had these sizes.
func (z *rowSizes[T]) afterEdit(old, v *View[T], sizes *layout.Rope, pairs pairing.Pairing) {
	// A removed row without a match may only be hidden, or have moved beyond the rows
	// that were paired.
	unmatched := func(yield func(int, int) bool) {
		for _, removed := range pairs.Removed {
			size := sizes.At(removed.Index)
			if removed.Match >= 0 || !size.IsMeasured() {
				continue
			}
			if !yield(removed.Index, size.Int()) {
				return
			}
		}
	}
	z.putAside(old, v, unmatched)

	// The rows that were up to date still are, if the edit at most shifted them.
	was := z.upToDate
	if was.Lo >= was.Hi || !pairs.LeavesWhole(was.Lo, was.Hi) {
		z.upToDate = ints.Range{}
		return
	}
	lo, _ := pairs.Track(was.Lo)
	z.upToDate = ints.Range{Lo: lo, Hi: lo + was.Hi - was.Lo}
	if lo > 0 || was.Lo > 0 {
		// With another row above it, the first may start a group or cease to.
		z.upToDate.Lo++
	}
}

// afterNewWindow takes note that the caller has replaced the window. The new one may be
// unrelated, or an earlier one, and then lacks sizes that the old one had.
func (z *rowSizes[T]) afterNewWindow(old, w *VirtualWindow) {
	if w.Len() != old.Len() || w.lanes() != old.lanes() {
		z.upToDate = ints.Range{}
		return
	}
	had, has := old.knownSizes(), w.knownSizes()
	if had == has || z.upToDate.Lo >= z.upToDate.Hi {
		return
	}
	// Mostly a row was measured, and nothing else differs. Checking every row could take
	// long, so check those that are near, and give up the rest.
	near := w.near()
	checked := ints.Range{Lo: max(z.upToDate.Lo, near.Lo), Hi: min(z.upToDate.Hi, near.Hi)}
	for i := checked.Lo; i < checked.Hi; i++ {
		if size := has.At(i); !size.IsMeasured() && size != had.At(i) {
			checked = ints.Range{}
		}
	}
	z.upToDate = checked
}
