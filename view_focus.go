package listkit

import (
	"math"

	"github.com/listkit/listkit/internal/ints"
)

// Focus returns the index of the focused row among all the matching rows, or
// -1 when there are none.
func (v View[T]) Focus() int { return min(v.focus, v.Len()-1) }

// Focused returns the focused row, and whether there is one.
func (v View[T]) Focused() (T, bool) {
	if v.Len() == 0 {
		var none T
		return none, false
	}
	return v.At(v.focus), true
}

// WithFocus returns the view with the focus on row i, clamped, and turned to
// that row's page.
func (v View[T]) WithFocus(i int) View[T] {
	if i = ints.Clamp(i, 0, v.Len()-1); i != v.focus {
		v.focus, v.moves = i, v.moves+1
	}
	return v
}

// FocusNext returns the view with the focus on the next row that matches, going
// round the end, or v if no other does. It serves type-ahead and "find next".
func (v View[T]) FocusNext(match func(T) bool) View[T] {
	for n, k := v.Len(), 1; k < n; k++ {
		if i := (v.focus + k) % n; v.takesFocus(i) && match(v.At(i)) {
			return v.WithFocus(i)
		}
	}
	return v
}

// takesFocus reports whether a key may move the focus to row i.
func (v *View[T]) takesFocus(i int) bool {
	return !v.options().SkipDisabled || !v.list.keyed() || !v.selection.hasDisabled() || !v.selection.IsDisabled(v.KeyAt(i))
}

// moved returns the view with the focus moved by some stops, as a key moves it.
// Stops are a stride of rows apart, as in a grid's column; the last of them is the
// last row, if the grid's last line is too short.
func (v View[T]) moved(stops, stride int) View[T] {
	if v.Len() == 0 {
		return v
	}
	most := (v.Len()-1)/stride - v.focus/stride
	if stops < 0 {
		most, stops, stride = v.focus/stride, -max(stops, -math.MaxInt), -stride
	}
	stop := func(k int) int { return min(ints.Add(v.focus, k*stride), v.Len()-1) }
	wanted := min(stops, most)
	for k := max(wanted, 1); k <= most; k++ {
		if v.takesFocus(stop(k)) {
			return v.WithFocus(stop(k))
		}
	}
	for k := wanted - 1; k > 0; k-- {
		if v.takesFocus(stop(k)) {
			return v.WithFocus(stop(k))
		}
	}
	return v
}

// focusAfterEdit returns where the focus of a view over an earlier list goes.
func (v *View[T]) focusAfterEdit(old *View[T]) int {
	if old.Len() == 0 {
		return 0
	}
	start, end := 0, v.Len()
	switch v.options().Focus {
	case FocusOnIndex:
		return ints.Clamp(old.focus, start, end-1)
	case FocusOnItem:
	default:
		start, end = old.Pagination().WithTotal(end).Bounds()
	}
	if i := v.successor(old, old.focus, end); i >= start && i < end {
		return i
	}
	return ints.Clamp(old.focus, start, end-1)
}

// successor returns the row that shows the item of an earlier view's row i, or -1.
// It may also return -1 for a row that is not among the first n.
func (v *View[T]) successor(old *View[T], i, n int) int {
	return v.indexOfItem(old.list.successor(old.labelAt(i), &v.list), n)
}
