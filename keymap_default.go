package listkit

import (
	"cmp"
	"math"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pages"
	"github.com/listkit/listkit/internal/scroll"
)

const unpagedStep = 10 // rows that pgup and pgdown move without paging

// ViewKeymap returns the usual keys of a list, for a [View]. They follow the WAI-ARIA
// listbox pattern:
//
//	up, down          move the focus by a row
//	pgup, pgdown      move it by a page or, without paging, by ten rows
//	home, end         move it to the first or last row
//	shift and those   move it and extend the selection
//	left, right       turn the page, if the view has paging
//	space             toggle the focused row's selection
//	ctrl+a, meta+a    select every matching row
//	esc               clear the selection
//
// Selecting needs a list with a Key. A range that is extended with shift starts at the
// selection's anchor or, if there is none, at the row that had the focus.
//
// Some keys are not handled when they could do nothing, so that your program can use them:
// esc when nothing is selected; space and select-all when there are no rows, the list has
// no Key, or the selection's mode forbids it.
func ViewKeymap[T any]() Keymap[View[T]] {
	var bindings []Binding[View[T]]
	for _, m := range listMoves {
		bindings = append(bindings, moveBindings(m, nil, moveInView[T])...)
	}
	isPaged := func(v View[T]) bool { return v.pager.PageSize() > 0 }
	bindings = append(bindings,
		newBinding("previous page", isPaged, View[T].PrevPage, "left"),
		newBinding("next page", isPaged, View[T].NextPage, "right"),
	)
	return builtInKeymap(bindings...).Merge(viewSelectionKeymap[T]())
}

// ScrollViewKeymap returns the keys of [ViewKeymap] for a [ScrollView]. Each move also
// scrolls to show the focus. If the window is following an end and the focus is off
// screen, a move starts from that end. So in a log, up goes to the last line but one.
//
// Pgup and pgdown move by the size of the viewport, less the scroll padding, and skip no
// line. If the focused row is taller than that, they scroll through the rest of it before
// they move the focus.
//
// Left and right are handled only in a grid. There they move by an item, and up and down
// move by a row. Up does nothing in the first row, nor down in the last. If the last row
// is too short to have an item below the focus, down goes to its last item.
func ScrollViewKeymap[T any]() Keymap[ScrollView[T]] {
	selectionKeys := Lift(viewSelectionKeymap[T](), ScrollView[T].View, ScrollView[T].WithView)
	return windowKeymap(ScrollView[T].Window, moveInScrollView[T]).Merge(selectionKeys)
}

// InfiniteKeymap returns the keys of [ScrollViewKeymap] for an [Infinite]. If the focus is
// off screen, a move starts from the nearest visible row.
//
// Home goes to the start of the server's rows. If the first page is not held, as after
// JumpTo or an eviction, home calls [Infinite.Reload]; shift+home does not, and stops at
// the first row held. End goes to the last row held, which loads the next page. With
// [LoadAtTop] the first page is at the bottom, so the two keys swap these roles.
//
// A range that is extended with shift keeps its anchor after that row is evicted, as long
// as some row of the range is still held. Ctrl+a calls [Selection.SelectAll], and so also
// selects the rows that are not loaded.
func InfiniteKeymap[T any]() Keymap[Infinite[T]] {
	selectionKeys := selectionKeymap(selectable[Infinite[T]]{
		selection: func(f Infinite[T]) Selection { return f.async.Selection() },
		withSelection: func(f Infinite[T], s Selection) Infinite[T] {
			f.async = f.async.WithSelection(s)
			return f
		},
		hasKeys:    func(f Infinite[T]) bool { return f.screen.rows.keyed() && f.screen.rows.Len() > 0 },
		focusedKey: func(f Infinite[T]) (string, bool) { return f.focus.key, f.Focus() >= 0 },
	})
	return windowKeymap(Infinite[T].Window, moveInInfinite[T]).Merge(selectionKeys)
}

// windowKeymap returns the keys that move the focus of a state that has a window.
func windowKeymap[S any](window func(S) VirtualWindow, move func(state S, m keyMove, extend bool) S) Keymap[S] {
	var bindings []Binding[S]
	for _, m := range listMoves {
		bindings = append(bindings, moveBindings(m, nil, move)...)
	}
	isGrid := func(state S) bool {
		w := window(state)
		return w.lanes() > 1
	}
	for _, m := range gridMoves {
		bindings = append(bindings, moveBindings(m, isGrid, move)...)
	}
	return builtInKeymap(bindings...)
}

// A selectable is what the selection's keys need of a state.
type selectable[S any] struct {
	selection     func(S) Selection
	withSelection func(S, Selection) S
	hasKeys       func(S) bool           // there are rows, and they have keys
	focusedKey    func(S) (string, bool) // called only if hasKeys
}

func viewSelectionKeymap[T any]() Keymap[View[T]] {
	return selectionKeymap(selectable[View[T]]{
		selection:     View[T].Selection,
		withSelection: View[T].WithSelection,
		hasKeys:       func(v View[T]) bool { return v.list.keyed() && v.Len() > 0 },
		focusedKey:    func(v View[T]) (string, bool) { return v.KeyAt(v.focus), true },
	})
}

// selectionKeymap returns the keys that change the selection and leave the focus.
func selectionKeymap[S any](of selectable[S]) Keymap[S] {
	canToggle := func(state S) bool {
		if of.selection(state).Mode() == SelectNone || !of.hasKeys(state) {
			return false
		}
		_, hasFocus := of.focusedKey(state)
		return hasFocus
	}
	canSelectAll := func(state S) bool {
		return of.selection(state).Mode() == SelectMultiple && of.hasKeys(state)
	}
	canClear := func(state S) bool {
		selection := of.selection(state)
		return selection.IsAll() || selection.included().Len() > 0
	}

	toggle := func(state S) S {
		key, _ := of.focusedKey(state)
		return of.withSelection(state, of.selection(state).Toggle(key))
	}
	selectAll := func(state S) S { return of.withSelection(state, of.selection(state).SelectAll()) }
	clearAll := func(state S) S { return of.withSelection(state, of.selection(state).Clear()) }

	return builtInKeymap(
		newBinding("toggle", canToggle, toggle, "space"),
		newBinding("select all", canSelectAll, selectAll, "ctrl+a", "meta+a"),
		newBinding("clear selection", canClear, clearAll, "esc"),
	)
}

// A keyMove is a key that moves the focus. Exactly one of its distances is set,
// and a negative one goes toward the start.
type keyMove struct {
	key  string
	help string

	items int
	rows  int // in a grid, a row has several items
	pages int
}

// A windowMove is a key's move in a window, worked out from the row that it starts at.
type windowMove struct {
	steps  int // for the focus
	stride int // how many items each step passes

	page     *scroll.Page // for pgup and pgdown
	scrollBy int          // if not 0 the focus stays, and more of its row is shown
}

// in returns what the move does from item i of a window.
func (m keyMove) in(w VirtualWindow, i int) windowMove {
	switch {
	case m.items != 0:
		return windowMove{steps: m.items, stride: 1}
	case m.rows != 0:
		return windowMove{steps: m.rows, stride: w.lanes()}
	}
	page := w.page(i, m.pages)
	if delta := page.RestOfRow(); w.ScrollBy(delta).Offset() != w.Offset() {
		return windowMove{stride: 1, scrollBy: delta}
	}
	return windowMove{steps: m.pages * page.Rows(), stride: w.lanes(), page: &page}
}

// scrolled returns the window once the move has taken the focus to item i.
func (m windowMove) scrolled(w VirtualWindow, i int) VirtualWindow {
	if m.scrollBy != 0 {
		return w.ScrollBy(m.scrollBy)
	}
	w = w.revealing(i)
	if m.page != nil {
		if limit := m.page.Limit(w.Offset(), i); limit != w.Offset() {
			return w.ScrollTo(limit)
		}
	}
	return w
}

var listMoves = []keyMove{
	{key: "up", help: "up", rows: -1},
	{key: "down", help: "down", rows: 1},
	{key: "pgup", help: "a page up", pages: -1},
	{key: "pgdown", help: "a page down", pages: 1},
	{key: "home", help: "to the start", items: math.MinInt},
	{key: "end", help: "to the end", items: math.MaxInt},
}

var gridMoves = []keyMove{
	{key: "left", help: "left", items: -1},
	{key: "right", help: "right", items: 1},
}

// moveBindings binds a move's key, and that with shift to extend the selection.
func moveBindings[S any](m keyMove, when func(S) bool, do func(state S, m keyMove, extend bool) S) []Binding[S] {
	move := func(state S) S { return do(state, m, false) }
	extend := func(state S) S { return do(state, m, true) }
	return []Binding[S]{
		newBinding("move "+m.help, when, move, m.key),
		newBinding("select "+m.help, when, extend, "shift+"+m.key),
	}
}

// newBinding returns a binding whose action does not need the event.
func newBinding[S any](help string, when func(S) bool, do func(S) S, keys ...string) Binding[S] {
	return Binding[S]{
		Keys: keys,
		Help: help,
		When: when,
		Do:   func(state S, _ KeyEvent) S { return do(state) },
	}
}

// builtInKeymap returns a keymap of bindings whose keys are known to be good.
func builtInKeymap[S any](bindings ...Binding[S]) Keymap[S] {
	k, _ := NewKeymap(bindings...)
	return k
}

// moveInView makes a move in a View, where a row is one item.
func moveInView[T any](v View[T], m keyMove, extend bool) View[T] {
	pageSize := cmp.Or(v.pager.PageSize(), unpagedStep)
	steps := m.items + m.rows + m.pages*pageSize
	return v.movedByKey(steps, 1, extend)
}

// moveInScrollView makes a move in a ScrollView, and scrolls to the new focus.
func moveInScrollView[T any](s ScrollView[T], m keyMove, extend bool) ScrollView[T] {
	if s.view.Len() == 0 {
		return s.showingFocus()
	}
	s.view = s.view.WithFocus(s.moveStart())
	focus := s.view.Focus()

	if !s.window.shows(focus) {
		// Nothing on screen is gone on from, so a page only has to be measured out.
		move := m.in(s.showingFocus().window, focus)
		s.view = s.view.movedByKey(move.steps, move.stride, extend)
		return s.showingFocus()
	}
	move := m.in(s.window, focus)
	s.view = s.view.movedByKey(move.steps, move.stride, extend)
	return s.WithWindow(move.scrolled(s.window, s.view.Focus()))
}

// movedByKey moves the focus by steps of stride items. With extend it also selects
// up to the new focus: from the anchor, or else from the old focus.
func (v View[T]) movedByKey(steps, stride int, extend bool) View[T] {
	oldFocus := v.focus
	if steps != 0 {
		v = v.moved(steps, stride)
	}
	if !extend || v.Len() == 0 {
		return v
	}
	return v.WithSelection(v.selection.extendFrom(v.KeyAt(oldFocus), v.KeyAt(v.focus), v))
}

// moveInInfinite makes a move in an Infinite, and scrolls to the new focus.
func moveInInfinite[T any](f Infinite[T], m keyMove, extend bool) Infinite[T] {
	isHome := m.items == math.MinInt
	isEnd := m.items == math.MaxInt
	towardFirstPage := (isHome || isEnd) && isHome == f.async.rows.IsFront(pages.Early)
	if towardFirstPage && !extend && f.async.lacksFirstPage() {
		return f.Reload()
	}
	rows := f.screen.rows
	if rows.Len() == 0 {
		return f
	}

	from := f.nearestVisible()
	move := m.in(f.screen.window, from)
	line := from / move.stride
	steps := ints.Clamp(move.steps, -line, (rows.Len()-1)/move.stride-line)
	to := min(ints.Add(from, steps*move.stride), rows.Len()-1) // a grid's last row may be short

	if extend && rows.keyed() {
		selection := f.async.Selection()
		selection = selection.extendFrom(rows.KeyAt(from), rows.KeyAt(to), f.rangeOrder())
		f.async = f.async.WithSelection(selection)
	}
	f.focus.moveTo(to, &rows)
	f = f.WithWindow(move.scrolled(f.screen.window, to))
	if (isHome || isEnd) && !towardFirstPage {
		f = f.ScrollTo(m.items) // through any padding, so that the next page is due
	}
	return f
}
