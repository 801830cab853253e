package listkit

import (
	"math"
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

// Selection returns the view's selection. It has only keys that are in the
// list. It is never an "all" selection; see [View.WithSelection].
func (v View[T]) Selection() Selection { return v.selection }

// WithSelection returns the view with s as its selection. Use it for a change
// that View has no method for, such as setting the mode:
//
//	v = v.WithSelection(v.Selection().WithMode(listkit.SelectSingle))
//
// Keys that are not in the list are deselected, so nothing can be selected in a
// list without a Key. The keys of rows that the filter or the search hides are
// deselected too, unless KeepSelection is set.
//
// An "all" selection is turned into the keys of the rows that match at this
// moment, plus any hidden rows that were selected already, less the keys that
// it excludes. A row that is added later, or that matches later, is not
// selected.
//
// If s was made from v.Selection(), the cost grows with the number of keys that
// changed, not with the size of the selection.
func (v View[T]) WithSelection(s Selection) View[T] {
	if !s.IsAll() {
		v.setSelection(s, v.checked())
		return v
	}

	// Turn "all" into the keys that it stands for now. With no row filtered out,
	// those are the list's own set of keys, which can be shared.
	excluded := s.excluded()
	hidden := slices.DeleteFunc(v.hiddenKeys(), excluded.Has)
	keys := v.list.keySet()
	if v.rows().Filtered() && v.list.keyed() {
		shown := make([]string, 0, v.Len()+len(hidden))
		for row := range v.rows().Unsorted() {
			shown = append(shown, v.list.keyOf(row.Item))
		}
		keys = trie.Of(append(shown, hidden...)...)
	}
	v.selection = s.including(keys.Without(excluded.Keys()...))
	v.hidden = newHiddenCount(len(hidden))
	return v
}

// checkedKeys are keys that a view is known to allow in its selection. They spare
// setSelection from looking at every key after a small change. The zero value has none.
type checkedKeys struct {
	keys      *trie.Index
	hidden    int  // how many of their rows do not match; 0 if uncounted
	uncounted bool // the hidden rows have not been counted yet
}

// checked returns the keys that are selected now, all of which have been checked.
func (v *View[T]) checked() checkedKeys {
	hidden, counted := v.hidden.get()
	return checkedKeys{keys: v.selection.included(), hidden: hidden, uncounted: !counted}
}

// checkedAfter returns the selected keys that need no new check after these changes
// to v's list: those whose items were neither removed nor replaced.
func (v *View[T]) checkedAfter(changes []seq.Change[T]) checkedKeys {
	checked := v.checked()
	var touched []string
	for _, change := range changes {
		if change.Was == nil {
			continue
		}
		key := v.list.keyOf(*change.Was)
		if !v.selection.Has(key) {
			continue
		}
		touched = append(touched, key)
		if checked.hidden > 0 && !v.rows().Has(change.Label) {
			checked.hidden--
		}
	}
	checked.keys = checked.keys.Without(touched...)
	return checked
}

// setSelection makes s the selection, less the keys that the view does not allow,
// and updates the count of hidden rows. It looks only at the keys in which s differs
// from the checked ones. The selection must not be "all".
func (v *View[T]) setSelection(s Selection, checked checkedKeys) {
	keys := s.included()
	hidden, uncounted := checked.hidden, checked.uncounted
	if keys == nil {
		// Nothing is selected, so the count is known without looking.
		hidden, uncounted = 0, false
	}

	// Keys that are no longer selected leave the count.
	for key := range checked.keys.NotIn(keys) {
		if hidden == 0 {
			break
		}
		if _, shown := v.presence(key); !shown {
			hidden--
		}
	}

	// New keys that have no matching row either join the count or are refused.
	var refused []string
	for key := range keys.NotIn(checked.keys) {
		listed, shown := v.presence(key)
		if shown {
			continue
		}
		if listed && v.options().KeepSelection {
			hidden++
		} else {
			refused = append(refused, key)
		}
	}

	v.selection = s.Deselect(refused...)
	if uncounted {
		v.hidden = new(hiddenCount)
	} else {
		v.hidden = newHiddenCount(hidden)
	}
}

// presence reports whether the list has the key, and whether its row matches.
func (v *View[T]) presence(key string) (listed, shown bool) {
	label, listed := v.list.keySet().Get(key)
	return listed, listed && v.rows().Has(label)
}

// A hiddenCount caches how many selected rows do not match. A nil pointer means that
// none is hidden. The zero value is not counted yet, and the first reader that needs
// the count stores it. Readers that race all store the same number.
type hiddenCount struct {
	n       atomic.Int64
	counted atomic.Bool // set after n
}

// newHiddenCount returns a count that is known to be n.
func newHiddenCount(n int) *hiddenCount {
	if n == 0 {
		return nil
	}
	c := new(hiddenCount)
	c.set(n)
	return c
}

// get returns the count, or 0 and false if it has not been counted.
func (c *hiddenCount) get() (n int, counted bool) {
	if c == nil {
		return 0, true
	}
	if !c.counted.Load() {
		return 0, false
	}
	return int(c.n.Load()), true
}

func (c *hiddenCount) set(n int) {
	c.n.Store(int64(n))
	c.counted.Store(true)
}

// resetHiddenCount drops the count after a new filter or search text. Counting
// again waits until the number is needed, so that typing stays cheap.
func (v *View[T]) resetHiddenCount() {
	v.hidden = nil
	if v.SelectedCount() > 0 && v.rows().Filtered() {
		v.hidden = new(hiddenCount)
	}
}

// countHidden returns how many selected rows do not match.
func (v *View[T]) countHidden() int {
	n, counted := v.hidden.get()
	if !counted {
		n = v.SelectedCount() - v.countShown(v.selection.included())
		v.hidden.set(n)
	}
	return n
}

// countShown returns how many keys of a set are those of matching rows.
func (v *View[T]) countShown(set *trie.Index) int {
	matching := v.Len()
	if !v.list.keyed() {
		return 0
	}
	if set == v.list.keySet() {
		return matching
	}

	// Walk the rows if the set is large beside them, and otherwise walk the set.
	n := 0
	if matching < set.Len() || seq.Many(set.Len(), matching) {
		for row := range v.rows().Unsorted() {
			if set.Has(v.list.keyOf(row.Item)) {
				n++
			}
		}
		return n
	}
	for key := range set.NotIn(nil) {
		if _, shown := v.presence(key); shown {
			n++
		}
	}
	return n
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
func (v *View[T]) hiddenKeys() []string {
	if n, counted := v.hidden.get(); counted && n == 0 {
		return nil
	}
	_, hidden := v.selectedRows()
	var keys []string
	for _, row := range hidden {
		keys = append(keys, v.list.keyOf(row.Item))
	}
	return keys
}

// Selected returns the selected rows of all pages, in the view's order. With
// KeepSelection, any that are hidden come after those, in list order. It sorts
// only the selected rows, not the whole view.
func (v View[T]) Selected() []T {
	shown, hidden := v.selectedRows()
	v.rows().Sort(shown)
	items := make([]T, 0, len(shown)+len(hidden))
	for _, row := range append(shown, hidden...) {
		items = append(items, row.Item)
	}
	return items
}

// SelectedCount returns the number of selected rows, including hidden ones. It
// equals len(v.Selected()), but costs O(1).
func (v View[T]) SelectedCount() int { return v.selection.included().Len() }

// CheckState returns how to draw a "select all" box: whether none, some or all
// of the matching rows are selected, on all pages. Disabled rows do not count.
//
// Its cost grows with the number of disabled keys. The first call after a new
// filter or search text also takes time for each selected key.
func (v View[T]) CheckState() CheckState {
	selected := v.SelectedCount() - v.countHidden()
	if selected == 0 {
		return Unchecked
	}
	unselected := v.Len() - selected
	if unselected == 0 {
		return Checked
	}
	// The box is still checked if every unselected row is disabled. The size of the
	// disabled set often rules that out without counting its matching rows.
	disabled := v.selection.disabledKeys()
	if unselected > disabled.Len() || unselected > v.countShown(disabled) {
		return Mixed
	}
	return Checked
}

// Toggle selects the row with the key, or deselects it if it is selected, as a
// click on its checkbox does. The focus does not move.
//
// Nothing changes if the key is disabled or is not in the list, or if its row
// is hidden and KeepSelection is not set.
func (v View[T]) Toggle(key string) View[T] {
	listed, shown := v.presence(key)
	selectable := shown || (listed && v.options().KeepSelection)
	if selectable {
		v.setSelection(v.selection.Toggle(key), v.checked())
	}
	return v
}

// Click handles a mouse click on row i, as a file manager does. The index
// counts through the matching rows of all pages. The focus moves to the row,
// and the selection changes according to the modifier keys:
//
//   - With none, the row is selected and all others are deselected.
//   - With ctrl or meta, the row is toggled.
//   - With shift, the range up to the row is selected, as by
//     [Selection.Extend], even if ctrl or meta is down too. If there is no
//     anchor, or its row is hidden, the range starts at the row that had the
//     focus.
//
// If the list has no Key, or the row is disabled, only the focus moves. If i is
// out of range, nothing changes.
func (v View[T]) Click(i int, mods Mods) View[T] {
	if i < 0 || i >= v.Len() {
		return v
	}
	if v.list.keyed() {
		v = v.WithSelection(v.selection.clicked(v.KeyAt(i), mods, v.KeyAt(v.focus), v))
	}
	return v.WithFocus(i)
}

// ToggleAll does what a click on a "select all" box does. If no matching row is
// selected, it selects them all, on every page, provided that the mode is
// [SelectMultiple]. If any is selected, it clears the selection, including
// hidden rows.
//
// It costs O(1) if there is no filter, search text or disabled key.
func (v View[T]) ToggleAll() View[T] {
	if v.CheckState() == Unchecked {
		return v.WithSelection(v.selection.SelectAll())
	}
	return v.WithSelection(v.selection.Clear())
}

// RemoveSelected returns the view with the selected items removed from its
// list. These are exactly the rows that [View.Selected] returns, so they
// include hidden ones.
func (v View[T]) RemoveSelected() View[T] {
	if v.SelectedCount() == 0 {
		return v
	}
	list := v.list.withoutKeys(v.selection.included())
	// Clear the selection first, so that WithList has no keys to check.
	v.setSelection(v.selection.Clear(), v.checked())
	return v.WithList(list)
}

// stamp identifies the order of the rows, and reports whether in is a View and not
// a type that embeds one. With count, it makes a View a [knownOrder].
func (v View[T]) stamp(in Order) (orderStamp, bool) {
	_, itself := in.(View[T])
	return orderStamp{rows: v.rows().ID()}, itself
}

// count returns how many keys of a set are those of matching rows.
func (v View[T]) count(set *trie.Index) int {
	if set == v.selection.included() {
		return v.SelectedCount() - v.countHidden()
	}
	return v.countShown(set)
}

// A FocusPolicy says where the focus of a [View] goes when its list, filter,
// search text or sort changes. Under every policy, turning the page moves the
// focus to that page.
type FocusPolicy int

// The focus policies.
const (
	// FocusOnPage, the default, suits a table with numbered pages. When the
	// list changes, the view stays on its page. The focus stays on its item if
	// that is still on the page, and otherwise goes to the page's nearest
	// index. A new search, filter or sort moves it to row 0.
	FocusOnPage FocusPolicy = iota

	// FocusOnItem keeps the focus on its item when the list, search, filter or
	// sort changes, and turns to that item's page. If a new search or filter
	// hides the item, the focus goes to row 0. If an edit removes or hides the
	// item, the focus keeps its index, clamped.
	//
	// The view has to find the item, so it filters and sorts at the time of the
	// change rather than when the rows are read.
	FocusOnItem

	// FocusOnIndex suits a picker. When the list changes, the focus keeps its
	// index, clamped, whichever item is there. A new search, filter or sort
	// moves it to row 0.
	FocusOnIndex
)

// String returns the constant's name.
func (p FocusPolicy) String() string {
	return ints.EnumName(p, "FocusPolicy", "FocusOnPage", "FocusOnItem", "FocusOnIndex")
}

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

// focusMoves is the source of View.move. A count in each view would not tell two forks
// of one snapshot apart.
var focusMoves atomic.Uint64

// WithFocus returns the view with the focus on row i, and on the page that has
// that row. It clamps i.
func (v View[T]) WithFocus(i int) View[T] {
	i = ints.Clamp(i, 0, v.Len()-1)
	if i != v.focus {
		v.focus = i
		v.move = focusMoves.Add(1)
	}
	return v
}

// FocusNext moves the focus to the next row for which match returns true, as
// type-ahead and "find next" do. It starts after the focused row, and continues
// from the first row when it reaches the end. If no other row matches, nothing
// changes.
func (v View[T]) FocusNext(match func(T) bool) View[T] {
	n := v.Len()
	for k := 1; k < n; k++ {
		i := (v.focus + k) % n
		if v.takesFocus(i) && match(v.At(i)) {
			return v.WithFocus(i)
		}
	}
	return v
}

// takesFocus reports whether a keymap or FocusNext may move the focus to row i.
func (v *View[T]) takesFocus(i int) bool {
	// KeyAt may have to sort, so it is called only if its answer can matter.
	skipsRows := v.options().SkipDisabled && v.list.keyed() && v.selection.hasDisabled()
	return !skipsRows || !v.selection.IsDisabled(v.KeyAt(i))
}

// moved returns the view with the focus moved by some stops, as a key press moves
// it; negative stops go up. Stops are stride rows apart, as in a grid's column. If
// the grid's last line is too short for that column, its stop is the last row.
func (v View[T]) moved(stops, stride int) View[T] {
	if v.Len() == 0 {
		return v
	}
	lastRow := v.Len() - 1
	line := v.focus / stride
	available := lastRow/stride - line // stops between the focus and the edge
	if stops < 0 {
		available = line
		stops = -max(stops, -math.MaxInt) // negating MinInt would overflow
		stride = -stride
	}
	rowAt := func(stop int) int {
		return min(ints.Add(v.focus, stop*stride), lastRow)
	}

	// Take the wanted stop or, if its row is disabled, the first enabled one beyond.
	wanted := min(stops, available)
	for stop := max(wanted, 1); stop <= available; stop++ {
		if row := rowAt(stop); v.takesFocus(row) {
			return v.WithFocus(row)
		}
	}
	// Failing that, go back to the last enabled row that the move passed.
	for stop := wanted - 1; stop > 0; stop-- {
		if row := rowAt(stop); v.takesFocus(row) {
			return v.WithFocus(row)
		}
	}
	return v
}

// focusAfterEdit returns where the focus of a view over an earlier list goes.
func (v *View[T]) focusAfterEdit(old *View[T]) int {
	if old.Len() == 0 {
		return 0
	}
	policy := v.options().Focus
	if policy == FocusOnIndex {
		return ints.Clamp(old.focus, 0, v.Len()-1)
	}

	// The focus follows its item within [start, end): all the rows, or the old page.
	start, end := 0, v.Len()
	if policy != FocusOnItem {
		start, end = old.Pagination().WithTotal(v.Len()).Bounds()
	}
	if i := v.successor(old, old.focus, end); i >= start && i < end {
		return i
	}
	return ints.Clamp(old.focus, start, end-1)
}
