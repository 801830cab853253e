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
// With no anchor, a range starts at the row that had the focus.
func ViewKeymap[T any]() Keymap[View[T]] {
	var bindings []Binding[View[T]]
	bind := func(help string, when func(View[T]) bool, do func(View[T]) View[T], keys ...string) {
		bindings = append(bindings, Binding[View[T]]{Keys: keys, Help: help, When: when, Do: func(v View[T], _ KeyEvent) View[T] { return do(v) }})
	}
	for _, move := range []struct {
		key, help   string
		rows, pages int
	}{
		{"up", "up", -1, 0},
		{"down", "down", 1, 0},
		{"pgup", "a page up", 0, -1},
		{"pgdown", "a page down", 0, 1},
		{"home", "to the start", math.MinInt, 0},
		{"end", "to the end", math.MaxInt, 0},
	} {
		moved := func(v View[T]) View[T] {
			return v.WithFocus(ints.Add(v.focus, move.rows+move.pages*cmp.Or(v.pager.size, unpagedStep)))
		}
		bind("move "+move.help, nil, moved, move.key)
		bind("select "+move.help, nil, func(v View[T]) View[T] { return moved(v).extendFrom(v.focus) }, "shift+"+move.key)
	}
	paged := func(v View[T]) bool { return v.pager.size > 0 }
	bind("previous page", paged, View[T].PrevPage, "left")
	bind("next page", paged, View[T].NextPage, "right")
	bind("toggle", nil, View[T].toggleFocused, "space")
	bind("select all", nil, func(v View[T]) View[T] { return v.WithSelection(v.selection.SelectAll()) }, "ctrl+a", "meta+a")
	bind("clear selection", nil, func(v View[T]) View[T] { return v.WithSelection(v.selection.Clear()) }, "esc")
	k, _ := NewKeymap(bindings...) // the names are known to be good
	return k
}

func (v View[T]) toggleFocused() View[T] {
	if v.Len() == 0 {
		return v
	}
	return v.Toggle(v.KeyAt(v.focus))
}

// extendFrom selects up to the focus, from the anchor or else from row start.
func (v View[T]) extendFrom(start int) View[T] {
	if v.Len() == 0 {
		return v
	}
	s := v.selection
	if key, ok := s.Anchor(); !ok || v.IndexOfKey(key) < 0 {
		s = s.Extend(v.KeyAt(start), v)
	}
	return v.WithSelection(s.Extend(v.KeyAt(v.focus), v))
}
