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

	// SizeOf gives a row's size, for rows that differ. It must be pure. It is called only
	// for rows that are visible, within a viewport's length of that, or in the overscan.
	// Until then a row counts as Window.ItemSize.
	SizeOf func(T) int

	// HeaderSize makes room for a group's header. It is added to the size of each row for
	// which [View.StartsGroup] is true. A grid ignores it.
	HeaderSize int
}

// A ScrollView is a list in memory that scrolls, such as a picker, a log or a table in a
// terminal. It joins a [View], which has the rows, search, sort, selection and focus, to a
// [VirtualWindow], which has the scroll position. Draw its [ScrollView.Rows], pass keys
// to a [ScrollViewKeymap], and search or edit through [ScrollView.WithView].
//
// The view's PageSize is ignored, and the window always has one item for each of the
// view's rows. The zero value is empty. ScrollViews are immutable, and safe to share
// between goroutines.
//
// # Showing the focus
//
// A ScrollView scrolls as little as is needed to show the focused row, clear of the
// scroll padding:
//
//   - when the focus is moved, and after any movement key
//   - when the search, filter or sort changes
//   - when it first has a viewport, unless FollowEnd is set
//
// With FollowEnd, moving the focus to the last row scrolls to the very end, past any
// padding, so that following resumes. FollowStart does the same for the first row.
//
// Scrolling never moves the focus, so the focus can be off screen.
//
// # When the data changes
//
// When rows are added, edited or removed, the first of these rules that applies decides
// where the window goes:
//
//  1. With FollowEnd, a window at the end stays at the end.
//  2. With FollowStart, a window at the start stays at the start. New rows can then push
//     the focused row off screen; to prevent that, use [FocusOnIndex].
//  3. If the focus was on screen and is still on the same item, that row keeps its
//     distance from the top of the viewport, as far as the ends allow.
//  4. Under [FocusOnIndex], if the focus was on screen and the window was at the start,
//     it stays at the start. So a picker shows better matches as they arrive.
//  5. The first visible row keeps its place on screen.
//
// Under FocusOnIndex, if rule 4 or 5 would hide a focus that was on screen, the window
// scrolls to show it. If the row that keeps its place gains or loses a group header, the
// row's own lines stay where they were, and the header comes or goes above them.
//
// # Cost
//
// While the window is within the first 500 rows, a sorted view is not sorted in full: it
// costs a few passes over the list, edits included. Scrolling further sorts it once.
type ScrollView[T any] struct {
	view   View[T]
	window VirtualWindow // always with one item for each row
	sizes  rowSizes[T]

	// focusPending is set while the focus is to be shown, but there is no viewport yet.
	focusPending bool
}

// NewScrollView returns a ScrollView over v's rows, scrolled to show the focus or, with
// FollowEnd, to the end. If the viewport's size is not known yet, leave it 0 and call
// [ScrollView.WithViewport] later.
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

// Rows returns an iterator over what to draw: the visible rows and the overscan, in
// order, each with its position. If a row starts a group, its position includes the header.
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
// The window then moves by the rules under [ScrollView].
//
// If v came from s's own view by k edits, it costs O(k log n). So does a poll by
// [List.Sync] that finds k changes. [List.SetItems] costs more, since the rows are sorted
// again as far as the window and the focus. It can also change the window's TotalSize and
// Offset: in a long, sorted list with a Key, a measured row counts as an estimate until
// it is next near the viewport.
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
// A measured size is used instead of SizeOf and HeaderSize, so include any header in it.
// It stays with its item through edits and, if the list has a Key, through searches and
// sorts too.
//
// If w's count differs from the view's, items are added or removed at w's end to match.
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

// WithSizeOf replaces [ScrollViewOptions.SizeOf]; nil means that every row has ItemSize.
// Call it when the width changes, so that rows wrap differently.
//
// It forgets all measured sizes, those of hidden rows too. A window that is following an
// end stays there. Otherwise the first visible row keeps its place.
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

// WithViewport returns s with a viewport of another size. The first visible row stays
// first, as far as the content allows. If that would hide or cut off a focused row that
// was on screen, the window scrolls just enough to show it. But a window that is following
// the end stays at the end.
func (s ScrollView[T]) WithViewport(size int) ScrollView[T] {
	return s.WithWindow(s.window.WithViewport(size))
}

// ScrollBy scrolls down by delta, or up if delta is negative, as a mouse wheel does. It
// stops at the ends. The focus stays on its row, even if that leaves the screen.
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
