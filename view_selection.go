package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// A CheckState is the state of a "select all" box.
type CheckState int

// The states of a "select all" box.
const (
	Unchecked CheckState = iota // no row is selected
	Mixed                       // some are
	Checked                     // all are
)

// String returns the constant's name.
func (c CheckState) String() string {
	return ints.EnumName(c, "CheckState", "Unchecked", "Mixed", "Checked")
}

// Selection returns the view's selection. It holds only keys of the list, and
// never reports IsAll.
func (v View[T]) Selection() Selection { return v.selection }

// WithSelection returns the view with s as its selection, less the keys that
// are not in the list and, without KeepSelection, those of rows that do not
// match. Selecting needs a list with a Key. For a selection that came from
// v.Selection(), the cost follows the number of keys that changed.
//
// An "all" selection stands for the rows that match at this moment, beside any
// hidden rows that were selected already. A row that arrives or is uncovered
// later is not selected.
func (v View[T]) WithSelection(s Selection) View[T] {
	if !s.all {
		v.adopt(s)
		return v
	}
	excluded := s.excluded()
	s.all, s.keys = false, v.list.keys
	hidden := slices.DeleteFunc(v.hiddenKeys(), excluded.Has)
	if v.rows().Keep() != nil && v.list.opts.keyed() {
		keys, _ := v.list.keysIn(v.rows().Unsorted(), 0, v.Len())
		s.keys = trie.Of(append(keys, hidden...)...)
	}
	s.keys = s.keys.Without(excluded.Keys()...)
	v.selection, v.hidden = s, len(hidden)
	return v
}

// presence reports whether the list has the key, and whether its row matches.
func (v *View[T]) presence(key string) (listed, shown bool) {
	if v.rows().Keep() == nil {
		listed = v.list.keys.Has(key)
		return listed, listed
	}
	item := v.list.find(key)
	return item != nil, v.rows().Matches(item)
}

// adopt makes s the selection, checking the keys in which it differs.
func (v *View[T]) adopt(s Selection) {
	if s.keys == nil {
		v.hidden = 0
	}
	for key := range v.selection.keys.NotIn(s.keys) {
		if v.hidden == 0 {
			break
		}
		if _, shown := v.presence(key); !shown {
			v.hidden--
		}
	}
	var stray []string
	for key := range s.keys.NotIn(v.selection.keys) {
		switch listed, shown := v.presence(key); {
		case shown:
		case listed && v.opts.KeepSelection:
			v.hidden++
		default:
			stray = append(stray, key)
		}
	}
	v.selection = s.Deselect(stray...)
}

// readopt checks every selected key again.
func (v *View[T]) readopt() {
	s := v.selection
	v.selection, v.hidden = Selection{}, 0
	v.adopt(s)
}

// reselect checks the selected keys that these changes to the list touched.
func (v *View[T]) reselect(changes []seq.Change[T]) {
	if v.selection.keys == nil {
		return
	}
	s := v.selection
	var touched []string
	for _, c := range changes {
		if c.Was == nil {
			continue
		}
		if key := v.list.keyOf(*c.Was); s.Has(key) {
			if touched = append(touched, key); !v.rows().Matches(c.Was) {
				v.hidden--
			}
		}
	}
	v.selection.keys = s.keys.Without(touched...)
	v.adopt(s)
}

// hiddenKeys returns the keys of the selected rows that do not match, in list
// order.
func (v *View[T]) hiddenKeys() []string {
	var keys []string
	if v.hidden > 0 {
		for _, i := range indexesIn(v.list, v.selection.keys) {
			if item := v.list.items.At(i); !v.rows().Matches(item) {
				keys = append(keys, v.list.keyOf(*item))
			}
		}
	}
	return keys
}

// Selected returns the selected rows: those that match, in view order, then
// any hidden ones, in list order. It sorts only the selected rows.
func (v View[T]) Selected() []T {
	var shown []rows.Row[T]
	var hidden []T
	for _, i := range indexesIn(v.list, v.selection.keys) {
		if item, label := v.list.items.Entry(i); v.hidden == 0 || v.rows().Matches(&item) {
			shown = append(shown, rows.Row[T]{Item: item, Label: label})
		} else {
			hidden = append(hidden, item)
		}
	}
	if order := v.rows().Order(); order != nil {
		slices.SortFunc(shown, rows.Order(order))
	}
	items := make([]T, 0, len(shown)+len(hidden))
	for _, r := range shown {
		items = append(items, r.Item)
	}
	return append(items, hidden...)
}

// CheckState returns the state of a "select all" box over the matching rows
// that are not disabled. Its cost follows the number of disabled keys.
func (v View[T]) CheckState() CheckState {
	selected := v.selection.keys.Len() - v.hidden
	if selected == 0 {
		return Unchecked
	}
	unselected := v.Len() - selected
	if unselected > v.selection.disabled.Len() {
		return Mixed
	}
	for key := range v.selection.disabled.NotIn(nil) {
		if _, shown := v.presence(key); shown {
			unselected--
		}
	}
	if unselected > 0 {
		return Mixed
	}
	return Checked
}

// Toggle selects or deselects the row with the key. A key that the view could
// not keep selected changes nothing.
func (v View[T]) Toggle(key string) View[T] {
	if listed, shown := v.presence(key); shown || listed && v.opts.KeepSelection {
		v.adopt(v.selection.Toggle(key))
	}
	return v
}

// ToggleAll does what a click on a "select all" box does. If no matching row is
// selected it selects them all, on every page; otherwise it clears the
// selection, hidden rows too. Without a filter or search text it costs O(1).
func (v View[T]) ToggleAll() View[T] {
	if v.CheckState() == Unchecked {
		return v.WithSelection(v.selection.SelectAll())
	}
	return v.WithSelection(v.selection.Clear())
}

// RemoveSelected removes from the list exactly the rows that [View.Selected]
// returns.
func (v View[T]) RemoveSelected() View[T] {
	list := v.list
	switch v.selection.keys.Len() {
	case 0:
		return v
	case list.Len():
		list.fill(nil)
	default:
		list.removeIndexes(indexesIn(list, v.selection.keys))
	}
	v.adopt(v.selection.Clear())
	return v.WithList(list)
}
