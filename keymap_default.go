package listkit

import (
	"cmp"
	"math"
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
		bindings = append(bindings, moveBindings(m, nil, func(v View[T], extend bool) View[T] {
			return v.movedByKey(m.rows+m.pages*cmp.Or(v.pager.PageSize(), unpagedStep)+m.items, 1, extend)
		})...)
	}
	paged := func(v View[T]) bool { return v.pager.PageSize() > 0 }
	return builtIn(append(bindings,
		newBinding("previous page", paged, View[T].PrevPage, "left"),
		newBinding("next page", paged, View[T].NextPage, "right"),
	)...).Merge(selectionKeymap[T]())
}

// A keyMove is a key that moves the focus. In a grid, a row has several items.
type keyMove struct {
	key, help          string
	items, rows, pages int
}

var listMoves = []keyMove{
	{key: "up", help: "up", rows: -1},
	{key: "down", help: "down", rows: 1},
	{key: "pgup", help: "a page up", pages: -1},
	{key: "pgdown", help: "a page down", pages: 1},
	{key: "home", help: "to the start", items: math.MinInt},
	{key: "end", help: "to the end", items: math.MaxInt},
}

// moveBindings binds a move's key, and that with shift to extend the selection.
func moveBindings[S any](m keyMove, when func(S) bool, do func(state S, extend bool) S) []Binding[S] {
	return []Binding[S]{
		newBinding("move "+m.help, when, func(state S) S { return do(state, false) }, m.key),
		newBinding("select "+m.help, when, func(state S) S { return do(state, true) }, "shift+"+m.key),
	}
}

func selectionKeymap[T any]() Keymap[View[T]] {
	selects := func(v View[T]) bool { return v.list.keyed() && v.selection.Mode() != SelectNone && v.Len() > 0 }
	return builtIn(
		newBinding("toggle", selects, func(v View[T]) View[T] { return v.Toggle(v.KeyAt(v.focus)) }, "space"),
		newBinding("select all", func(v View[T]) bool { return v.selection.Mode() == SelectMultiple && selects(v) },
			func(v View[T]) View[T] { return v.WithSelection(v.selection.SelectAll()) }, "ctrl+a", "meta+a"),
		newBinding("clear selection", func(v View[T]) bool { return v.SelectedCount() > 0 },
			func(v View[T]) View[T] { return v.WithSelection(v.selection.Clear()) }, "esc"),
	)
}

func newBinding[S any](help string, when func(S) bool, do func(S) S, keys ...string) Binding[S] {
	return Binding[S]{Keys: keys, Help: help, When: when, Do: func(state S, _ KeyEvent) S { return do(state) }}
}

// builtIn returns a keymap of bindings whose keys are known to be good.
func builtIn[S any](bindings ...Binding[S]) Keymap[S] {
	k, _ := NewKeymap(bindings...)
	return k
}

// movedByKey is moved, and with extend selects up to the new focus: from the
// anchor, or else from the old focus.
func (v View[T]) movedByKey(stops, stride int, extend bool) View[T] {
	start := v.focus
	if v = v.moved(stops, stride); !extend || v.Len() == 0 {
		return v
	}
	s := v.selection
	if key, ok := s.Anchor(); !ok || v.IndexOfKey(key) < 0 {
		s = s.Extend(v.KeyAt(start), v)
	}
	return v.WithSelection(s.Extend(v.KeyAt(v.focus), v))
}
