package listkit

import (
	"cmp"

	"github.com/listkit/listkit/internal/ints"
)

// ScrollViewKeymap returns the keys of [ViewKeymap] for a [ScrollView], with pgup
// and pgdown moving by a viewport.
//
// Left and right are handled only in a grid, where they move by an item, and up and
// down by a row. Up in the first row and down in the last stay; down into a last
// row that is too short goes to its last item.
func ScrollViewKeymap[T any]() Keymap[ScrollView[T]] {
	var bindings []Binding[ScrollView[T]]
	bind := func(m keyMove, when func(ScrollView[T]) bool) {
		bindings = append(bindings, moveBindings(m, when, func(s ScrollView[T], extend bool) ScrollView[T] { return s.moved(m, extend) })...)
	}
	for _, m := range listMoves {
		bind(m, nil)
	}
	inGrid := func(s ScrollView[T]) bool { return s.window.lanes() > 1 }
	bind(keyMove{key: "left", help: "left", items: -1}, inGrid)
	bind(keyMove{key: "right", help: "right", items: 1}, inGrid)
	return builtIn(bindings...).Merge(Lift(selectionKeymap[T](), ScrollView[T].View, ScrollView[T].WithView))
}

func (s ScrollView[T]) moved(m keyMove, extend bool) ScrollView[T] {
	stops, stride := m.items, 1
	if m.items == 0 {
		stops, stride = m.rows, s.window.lanes()
	}
	if m.pages != 0 && s.view.Len() > 0 {
		stops = m.pages * s.rowsInPage(m.pages)
	}
	s.view = s.view.movedByKey(stops, stride, extend)
	return s.showingFocus()
}

// rowsInPage returns how many rows a viewport takes the focus up (-1) or down (1),
// and at least 1.
func (s ScrollView[T]) rowsInPage(direction int) int {
	w, focus := s.showingFocus().window, s.view.Focus() // so that the sizes around it are known
	goal := ints.Add(w.Item(focus).Start, direction*w.Viewport())
	to := w.IndexAt(goal)
	rows := direction * (to/w.lanes() - focus/w.lanes())
	if direction*cmp.Compare(w.Item(to).Start, goal) > 0 { // further than a viewport
		rows--
	}
	return max(rows, 1)
}
