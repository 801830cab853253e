package listkit

import (
	"cmp"
	"math"

	"github.com/listkit/listkit/internal/ints"
)

const unpagedStep = 10 // rows that pgup and pgdown move without paging

// ViewKeymap returns the keys of the WAI-ARIA listbox pattern, for a [View]:
//
//	up, down          move the focus by a row
//	pgup, pgdown      by a page or, without paging, by ten rows
//	home, end         to the first or last row
//	shift and those   move it and extend the selection
//	left, right       turn the page, if the view has paging
//	space             toggle the focused row
//	ctrl+a, meta+a    select every matching row
//	esc               clear the selection
//
// With no anchor, a range starts at the row that had the focus. The last three are
// not handled where they could do nothing, such as esc with nothing selected, so
// that your program can use them.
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
	return builtInKeymap(bindings...).Merge(selectionKeymap[T]())
}

// ScrollViewKeymap returns the keys of [ViewKeymap] for a [ScrollView], with pgup
// and pgdown moving by a viewport.
//
// Left and right are handled only in a grid, where they move by an item, and up and
// down by a row. Up in the first row and down in the last stay; down into a last
// row that is too short goes to its last item.
func ScrollViewKeymap[T any]() Keymap[ScrollView[T]] {
	var bindings []Binding[ScrollView[T]]
	for _, m := range listMoves {
		bindings = append(bindings, moveBindings(m, nil, moveInScrollView[T])...)
	}
	isGrid := func(s ScrollView[T]) bool { return s.window.lanes() > 1 }
	for _, m := range gridMoves {
		bindings = append(bindings, moveBindings(m, isGrid, moveInScrollView[T])...)
	}
	selectionKeys := Lift(selectionKeymap[T](), ScrollView[T].View, ScrollView[T].WithView)
	return builtInKeymap(bindings...).Merge(selectionKeys)
}

// selectionKeymap returns the keys that change the selection and leave the focus.
func selectionKeymap[T any]() Keymap[View[T]] {
	canSelect := func(v View[T]) bool {
		return v.list.keyed() && v.selection.Mode() != SelectNone && v.Len() > 0
	}
	canSelectAll := func(v View[T]) bool {
		return v.selection.Mode() == SelectMultiple && canSelect(v)
	}
	canClear := func(v View[T]) bool { return v.SelectedCount() > 0 }

	toggle := func(v View[T]) View[T] { return v.Toggle(v.KeyAt(v.focus)) }
	selectAll := func(v View[T]) View[T] { return v.WithSelection(v.selection.SelectAll()) }
	clearAll := func(v View[T]) View[T] { return v.WithSelection(v.selection.Clear()) }

	return builtInKeymap(
		newBinding("toggle", canSelect, toggle, "space"),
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
	steps := m.rows
	stride := s.window.lanes() // the items in one step
	switch {
	case m.items != 0:
		steps = m.items
		stride = 1
	case m.pages != 0 && s.view.Len() > 0:
		steps = m.pages * s.rowsInPage(m.pages)
	}
	s.view = s.view.movedByKey(steps, stride, extend)
	return s.showingFocus()
}

// movedByKey moves the focus by steps of stride items. With extend it also selects
// up to the new focus: from the anchor, or else from the old focus.
func (v View[T]) movedByKey(steps, stride int, extend bool) View[T] {
	oldFocus := v.focus
	v = v.moved(steps, stride)
	if !extend || v.Len() == 0 {
		return v
	}

	selection := v.selection
	anchor, ok := selection.Anchor()
	anchorInView := ok && v.IndexOfKey(anchor) >= 0
	if !anchorInView {
		// Extending with no anchor in the view makes this row the anchor.
		selection = selection.Extend(v.KeyAt(oldFocus), v)
	}
	selection = selection.Extend(v.KeyAt(v.focus), v)
	return v.WithSelection(selection)
}

// rowsInPage returns how many rows a viewport takes the focus up (-1) or down (1),
// and at least 1.
func (s ScrollView[T]) rowsInPage(direction int) int {
	// Scroll to the focus first, so that the sizes around it are known.
	w := s.showingFocus().window
	focus := s.view.Focus()

	goal := ints.Add(w.Item(focus).Start, direction*w.Viewport())
	target := w.IndexAt(goal)
	rows := direction * (target/w.lanes() - focus/w.lanes())

	// A row that starts beyond the goal is more than a viewport away.
	beyondGoal := cmp.Compare(w.Item(target).Start, goal) == direction
	if beyondGoal {
		rows--
	}
	return max(rows, 1)
}
