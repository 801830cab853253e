package listkit

import (
	"math"

	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/rows"
)

// This file is what a ScrollView asks of the View under it.

// viewNews is what has happened to a view since an earlier one.
type viewNews struct {
	rearranged bool // it has another filter, search or sort, or is another view
	edited     bool // it has another list
	moved      bool // its focus was moved on purpose
}

func (v *View[T]) since(earlier *View[T]) viewNews {
	return viewNews{v.arranged != earlier.arranged, !v.list.sameVersion(&earlier.list), v.moves != earlier.moves}
}

// unpaged returns the view with all its rows on one page. It reads none.
func (v View[T]) unpaged() View[T] {
	v.pager = v.pager.WithPageSize(0)
	return v
}

func (v *View[T]) keepsFocusIndex() bool { return v.options().Focus == FocusOnIndex }

// keptFocusedItem reports whether the focus is on the item that it was on in an
// earlier view. Both must have rows.
func (v *View[T]) keptFocusedItem(old *View[T]) bool {
	return old.list.successor(old.labelAt(old.focus), &v.list) == v.list.indexOfLabel(v.labelAt(v.focus))
}

// pairedWith works out which rows of an edited view are which of v's first reach.
// If it is a whole new list, that takes in where v's row i has gone.
func (v *View[T]) pairedWith(after *View[T], reach, i int) pairing.Pairing {
	depth := func() int { return after.successor(v, i, math.MaxInt) + 1 }
	return rows.Pair(v.rows(), after.rows(), reach, depth, after.list.keyFunc())
}
