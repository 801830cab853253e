package listkit

import (
	"slices"
	"sync/atomic"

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
	if !s.IsAll() {
		v.adopt(s)
		return v
	}
	excluded, keys := s.excluded(), v.list.keySet()
	hidden := slices.DeleteFunc(v.hiddenKeys(), excluded.Has)
	if v.rows().Filtered() && v.list.keyed() {
		shown := make([]string, 0, v.Len()+len(hidden))
		for row := range v.rows().Unsorted() {
			shown = append(shown, v.list.keyOf(row.Item))
		}
		keys = trie.Of(append(shown, hidden...)...)
	}
	v.selection, v.hidden = s.including(keys.Without(excluded.Keys()...)), newHiddenCount(len(hidden))
	return v
}

// A hiddenCount is how many selected rows do not match; nil is none. After a new
// filter it is uncounted until it is needed, so that typing stays cheap.
type hiddenCount struct{ atomic.Int64 }

const uncounted = -1

func newHiddenCount(n int) *hiddenCount {
	if n == 0 {
		return nil
	}
	count := new(hiddenCount)
	count.Store(int64(n))
	return count
}

// get returns the count, or uncounted.
func (c *hiddenCount) get() int {
	if c == nil {
		return 0
	}
	return int(c.Load())
}

func (v *View[T]) recountLater() {
	if v.hidden = nil; v.SelectedCount() > 0 && v.rows().Filtered() {
		v.hidden = newHiddenCount(uncounted)
	}
}

// countHidden returns how many selected rows do not match.
func (v *View[T]) countHidden() int {
	if v.hidden.get() == uncounted {
		v.hidden.Store(int64(v.SelectedCount() - v.countShown(v.selection.included())))
	}
	return v.hidden.get()
}

// countShown returns how many keys of a set are those of matching rows.
func (v *View[T]) countShown(set *trie.Index) (n int) {
	switch rows := v.Len(); { // which makes the pass, so that no row is tested again
	case !v.list.keyed():
	case set == v.list.keySet():
		return rows
	case rows < set.Len() || seq.Many(set.Len(), rows):
		for row := range v.rows().Unsorted() {
			if set.Has(v.list.keyOf(row.Item)) {
				n++
			}
		}
	default:
		for key := range set.NotIn(nil) {
			if _, shown := v.presence(key); shown {
				n++
			}
		}
	}
	return n
}

// presence reports whether the list has the key, and whether its row matches.
func (v *View[T]) presence(key string) (listed, shown bool) {
	label, listed := v.list.keySet().Get(key)
	return listed, listed && v.rows().Has(label)
}

// adopt makes s the selection, checking the keys in which it differs.
func (v *View[T]) adopt(s Selection) { v.adoptFrom(v.selection.included(), v.hidden.get(), s) }

// adoptFrom is adopt, given a set of keys that may be selected, and how many of
// them are hidden.
func (v *View[T]) adoptFrom(checked *trie.Index, hidden int, s Selection) {
	keys := s.included()
	if keys == nil {
		hidden = 0
	}
	for key := range checked.NotIn(keys) {
		if hidden <= 0 {
			break
		}
		if _, shown := v.presence(key); !shown {
			hidden--
		}
	}
	var stray []string
	for key := range keys.NotIn(checked) {
		switch listed, shown := v.presence(key); {
		case shown:
		case !listed || !v.options().KeepSelection:
			stray = append(stray, key)
		case hidden != uncounted:
			hidden++
		}
	}
	v.selection, v.hidden = s.Deselect(stray...), newHiddenCount(hidden)
}

// readopt checks every selected key again.
func (v *View[T]) readopt() {
	if v.SelectedCount() > 0 {
		v.Len() // the pass, so that no row is tested twice
		v.adoptFrom(nil, 0, v.selection)
	}
}

// reselect checks the selected keys that these changes to an earlier view's list
// touched.
func (v *View[T]) reselect(old *View[T], changes []seq.Change[T]) {
	if v.SelectedCount() == 0 {
		return
	}
	var touched []string
	hidden := old.hidden.get()
	for _, c := range changes {
		if c.Was == nil {
			continue
		}
		if key := v.list.keyOf(*c.Was); v.selection.Has(key) {
			if touched = append(touched, key); hidden > 0 && !old.rows().Has(c.Label) {
				hidden--
			}
		}
	}
	v.adoptFrom(v.selection.included().Without(touched...), hidden, v.selection)
}

// selectedRows returns the selected rows that match and those that do not, each
// in list order.
func (v *View[T]) selectedRows() (shown, hidden []rows.Row[T]) {
	for _, at := range indexesIn(v.list, v.selection.included()) {
		if row, matches := v.rows().Row(at); matches {
			shown = append(shown, row)
		} else {
			hidden = append(hidden, row)
		}
	}
	return shown, hidden
}

// hiddenKeys returns the keys of the selected rows that do not match.
func (v *View[T]) hiddenKeys() (keys []string) {
	if v.hidden.get() != 0 {
		_, hidden := v.selectedRows()
		for _, row := range hidden {
			keys = append(keys, v.list.keyOf(row.Item))
		}
	}
	return keys
}

// Selected returns the selected rows: those that match, in view order, then
// any hidden ones, in list order. It sorts only the selected rows.
func (v View[T]) Selected() []T {
	shown, hidden := v.selectedRows()
	v.rows().Sort(shown)
	items := make([]T, 0, len(shown)+len(hidden))
	for _, row := range append(shown, hidden...) {
		items = append(items, row.Item)
	}
	return items
}

// SelectedCount returns how many rows [View.Selected] would, in O(1).
func (v View[T]) SelectedCount() int { return v.selection.included().Len() }

// CheckState returns the state of a "select all" box over the matching rows
// that are not disabled. Its cost follows the number of disabled keys and, once
// after a new filter, of selected ones.
func (v View[T]) CheckState() CheckState {
	selected := v.SelectedCount() - v.countHidden()
	if selected == 0 {
		return Unchecked
	}
	unselected, disabled := v.Len()-selected, v.selection.disabledKeys()
	if unselected > disabled.Len() || unselected > 0 && unselected > v.countShown(disabled) {
		return Mixed
	}
	return Checked
}

// Toggle selects or deselects the row with the key. A key that the view could
// not keep selected changes nothing.
func (v View[T]) Toggle(key string) View[T] {
	if listed, shown := v.presence(key); shown || listed && v.options().KeepSelection {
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
	if v.SelectedCount() == 0 {
		return v
	}
	list := v.list.withoutKeys(v.selection.included())
	v.adopt(v.selection.Clear())
	return v.WithList(list)
}

// stamp and count make a View a [knownOrder].
func (v View[T]) stamp(in Order) (orderStamp, bool) {
	_, itself := in.(View[T])
	return orderStamp{rows: v.rows().ID()}, itself
}

func (v View[T]) count(set *trie.Index) int {
	if set == v.selection.included() {
		return v.SelectedCount() - v.countHidden()
	}
	return v.countShown(set)
}
