package listkit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// A SelectionMode says how many keys a [Selection] may hold.
type SelectionMode int

// The selection modes.
const (
	SelectMultiple SelectionMode = iota // any number
	SelectSingle                        // at most one; the newest wins
	SelectNone                          // none
)

// String returns the constant's name.
func (m SelectionMode) String() string {
	return ints.EnumName(m, "SelectionMode", "SelectMultiple", "SelectSingle", "SelectNone")
}

// A Selection is an immutable set of selected items. It holds their keys rather
// than their indexes, so it stays right when the items are sorted or edited.
//
// Call [Selection.Replace] for a click, [Selection.Toggle] for a ctrl-click and
// [Selection.Extend] for a shift-click. To draw a row, ask [Selection.Has]. A
// Selection does not know which items exist, so the methods that need to know
// take an [Order], such as a List with a Key.
//
// After [Selection.SelectAll] it holds the opposite: the keys that are not
// selected. Such an "all" selection also covers rows that are not loaded yet.
//
// The anchor is the key from which a shift-click selects. It is the key last
// selected by Select, Toggle or Replace. Deselecting or disabling that key
// drops the anchor, and so do Clear and SelectAll.
//
// The zero value is empty and in [SelectMultiple] mode. Selections are safe to
// share between goroutines. Testing or changing one key costs O(log n).
type Selection struct {
	keys     *trie.Index // the selected keys or, if all, the deselected ones
	disabled *trie.Index
	anchor   *selectionAnchor
	mode     SelectionMode
	all      bool
}

// NewSelection returns a selection of the keys. The last one is the anchor.
func NewSelection(keys ...string) Selection { return Selection{}.Select(keys...) }

// WithMode returns s in another mode, and deselects what that mode does not
// allow. An unknown mode changes nothing.
//
// For [SelectSingle] it keeps the anchor, if that is selected. Otherwise it
// keeps the first key of [Selection.Included], if there is one.
func (s Selection) WithMode(mode SelectionMode) Selection {
	if mode < SelectMultiple || mode > SelectNone {
		return s
	}
	switch mode {
	case SelectSingle:
		s = s.atMostOne()
	case SelectNone:
		s = s.Clear()
	}
	s.mode = mode
	return s
}

// atMostOne returns s with only the key that single mode keeps, if there is one.
func (s Selection) atMostOne() Selection {
	if s.anchor != nil && s.Has(s.anchor.key) {
		return s.Replace(s.anchor.key)
	}
	if !s.all && s.keys.Len() > 0 {
		return s.Replace(slices.Min(s.keys.Keys()))
	}
	return s.Clear()
}

// WithDisabled returns s with these keys disabled, so that they cannot be
// selected. Any of them that are selected are deselected. The keys replace
// those of an earlier call, so WithDisabled() enables every key.
func (s Selection) WithDisabled(keys ...string) Selection {
	// An "all" selection leaves disabled keys out already, and must take them
	// back if they are enabled later.
	if !s.all {
		s = s.Deselect(keys...)
	}
	s.disabled = trie.Of(keys...)
	if s.anchor != nil && s.IsDisabled(s.anchor.key) {
		s.anchor = nil
	}
	return s
}

// Mode returns the selection's mode.
func (s Selection) Mode() SelectionMode { return s.mode }

// Anchor returns the key from which [Selection.Extend] selects, if there is one.
func (s Selection) Anchor() (key string, ok bool) {
	if s.anchor == nil {
		return "", false
	}
	return s.anchor.key, true
}

// Has reports whether the key is selected.
func (s Selection) Has(key string) bool {
	if s.all {
		return !s.keys.Has(key) && !s.disabled.Has(key)
	}
	return s.keys.Has(key)
}

// IsDisabled reports whether the key is one that cannot be selected.
func (s Selection) IsDisabled(key string) bool { return s.disabled.Has(key) }

// Count returns how many of the order's keys are selected.
//
// Its cost grows with the number of keys in Included or Excluded, or with the
// order's length if that is less. Counting in a [View] does not make it sort.
func (s Selection) Count(in Order) int {
	if s.all {
		return in.Len() - countIn(in, s.excluded())
	}
	return countIn(in, s.keys)
}

// Keys returns the selected keys, arranged as the order has them. Selected keys
// that the order does not have are left out.
func (s Selection) Keys(in Order) []string {
	keys := []string{}
	if !s.all {
		for _, i := range indexesIn(in, s.keys) {
			keys = append(keys, in.KeyAt(i))
		}
		return keys
	}
	for i := range in.Len() {
		if key := in.KeyAt(i); s.Has(key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// IsAll reports whether s is an "all" selection, as after
// [Selection.SelectAll]. Every key is then selected except those of
// [Selection.Excluded], even the keys of rows that are not loaded yet.
func (s Selection) IsAll() bool { return s.all }

// Included returns the selected keys, sorted. It is empty for an "all"
// selection, which does not know them; use [Selection.Keys] for that.
func (s Selection) Included() []string {
	if s.all {
		return []string{}
	}
	return sortedKeys(s.keys)
}

// Excluded returns the keys that an "all" selection leaves out, sorted: those
// deselected since SelectAll, and the disabled ones. It is empty for any other
// selection.
func (s Selection) Excluded() []string {
	if !s.all {
		return []string{}
	}
	return sortedKeys(s.excluded())
}

// excluded returns the keys that an "all" selection leaves out.
func (s Selection) excluded() *trie.Index { return s.keys.With(s.disabled.Keys()...) }

// included returns the selected keys of a selection that is not "all".
func (s Selection) included() *trie.Index { return s.keys }

// including returns an "all" selection as one of just these keys.
func (s Selection) including(keys *trie.Index) Selection {
	s.all = false
	s.keys = keys
	return s
}

func (s Selection) withoutAnchor() Selection {
	s.anchor = nil
	return s
}

func (s Selection) disabledKeys() *trie.Index { return s.disabled }

func (s Selection) hasDisabled() bool { return s.disabled != nil }

// String describes the selection as in "[a b]", "all" or "all but [c]".
func (s Selection) String() string {
	if !s.all {
		return fmt.Sprint(s.Included())
	}
	if excluded := s.Excluded(); len(excluded) > 0 {
		return fmt.Sprint("all but ", excluded)
	}
	return "all"
}

func sortedKeys(set *trie.Index) []string {
	keys := set.Keys()
	slices.Sort(keys)
	return keys
}

// enabled returns those of the keys that are not disabled.
func (s Selection) enabled(keys []string) []string {
	if s.disabled == nil {
		return keys
	}
	return slices.DeleteFunc(slices.Clone(keys), s.IsDisabled)
}

// Select returns s with the keys added to the selection. The last one becomes
// the anchor. Disabled keys are ignored. In [SelectSingle] mode the last key
// replaces the selection, and in [SelectNone] mode nothing changes.
func (s Selection) Select(keys ...string) Selection {
	keys = s.enabled(keys)
	if len(keys) == 0 || s.mode == SelectNone {
		return s
	}
	newest := keys[len(keys)-1]
	switch {
	case s.mode == SelectSingle:
		s.keys = trie.Of(newest)
	case s.all:
		s.keys = s.keys.Without(keys...) // they are no longer excluded
	default:
		s.keys = s.keys.With(keys...)
	}
	s.anchor = &selectionAnchor{key: newest}
	return s
}

// Deselect returns s with the keys deselected. An "all" selection stays one,
// and adds the keys to those that it excludes.
func (s Selection) Deselect(keys ...string) Selection {
	if s.all {
		s.keys = s.keys.With(keys...)
	} else {
		s.keys = s.keys.Without(keys...)
	}
	if s.anchor != nil && slices.Contains(keys, s.anchor.key) {
		s.anchor = nil
	}
	return s
}

// Toggle deselects the key if it is selected and selects it if not, as a
// ctrl-click does. A disabled key changes nothing.
func (s Selection) Toggle(key string) Selection {
	if s.Has(key) {
		return s.Deselect(key)
	}
	return s.Select(key)
}

// Replace selects the key and deselects all others, as a click does. A disabled
// key changes nothing.
func (s Selection) Replace(key string) Selection {
	if s.IsDisabled(key) {
		return s
	}
	return s.Clear().Select(key)
}

// SelectAll selects every key that is not disabled, including those of rows
// that are not loaded yet; see [Selection.IsAll]. It does nothing unless the
// mode is [SelectMultiple]. It costs O(1).
func (s Selection) SelectAll() Selection {
	if s.mode == SelectMultiple {
		s = s.Clear()
		s.all = true
	}
	return s
}

// Clear deselects everything. The mode and the disabled keys stay.
func (s Selection) Clear() Selection { return Selection{disabled: s.disabled, mode: s.mode} }

// A selectionAnchor is where a range starts, and the last range made from there.
type selectionAnchor struct {
	key       string
	rangeKeys seq.Ordered[string] // the keys of that range, from the anchor outwards
	order     orderStamp          // of the order that it was made in
	step      int                 // 1 if it went down that order, and -1 if up

	// The selection's sets just after that range was made. While they are the
	// same, every enabled key of the range is still selected.
	keys, disabled *trie.Index
}

// Extend selects the range from the anchor to the key, both included, as a
// shift-click does. The order says which keys lie between them.
//
// Another Extend from the same anchor replaces that range, so the user can grow
// or shrink it. Selected keys outside both ranges stay selected. Disabled keys
// are skipped, though a range may end at one.
//
// If the key is not in the order, nothing changes. If there is no anchor, or
// the anchor is not in the order, the key is selected and becomes the anchor.
// In [SelectSingle] mode, and on an "all" selection, Extend does what
// [Selection.Replace] does.
//
// It costs O(log n) for each key in the range. If the order is a List or a
// View, and neither it nor the selection has changed since the last Extend,
// only the keys by which the range grows or shrinks count.
func (s Selection) Extend(key string, in Order) Selection {
	to := in.IndexOfKey(key)
	if to < 0 {
		return s
	}
	if s.all || s.mode != SelectMultiple {
		return s.Replace(key)
	}
	from := -1
	if s.anchor != nil {
		from = in.IndexOfKey(s.anchor.key)
	}
	if from < 0 {
		// Select anchors on the key too, but not if the key is disabled.
		s.anchor = &selectionAnchor{key: key}
		return s.Select(key)
	}
	return s.extendRange(in, from, to)
}

// extendRange replaces the anchor's last range with the one between two indexes
// of the order. The anchor is at index from.
func (s Selection) extendRange(in Order, from, to int) Selection {
	last := s.anchor
	stamp := stampOf(in)
	step := cmp.Compare(to, from)
	length := max(from, to) - min(from, to) + 1
	keyAt := func(k int) string { return in.KeyAt(from + k*step) }

	// A range mostly grows or shrinks by a little, so count the keys that both
	// ranges start with, and leave those alone. In the same order and direction
	// there is no need to compare them.
	overlap := min(last.rangeKeys.Len(), length)
	sameOrder := stamp != (orderStamp{}) && stamp == last.order
	kept := 0
	if sameOrder && step == last.step {
		kept = overlap
	}
	for kept < overlap && *last.rangeKeys.At(kept) == keyAt(kept) {
		kept++
	}

	removed := last.rangeKeys.Items(kept, last.rangeKeys.Len())
	var added []string
	for k := kept; k < length; k++ {
		added = append(added, keyAt(k))
	}
	rangeKeys := last.rangeKeys
	rangeKeys.Remove(kept, rangeKeys.Len())
	rangeKeys.Insert(kept, added)

	// A kept key may have been deselected or enabled since the last range.
	changedSince := s.keys != last.keys || s.disabled != last.disabled
	if changedSince {
		unselected := slices.DeleteFunc(rangeKeys.Items(0, kept), s.keys.Has)
		added = append(added, unselected...)
	}

	s.keys = s.keys.Without(removed...).With(s.enabled(added)...)
	s.anchor = &selectionAnchor{
		key:       last.key,
		rangeKeys: rangeKeys,
		order:     stamp,
		step:      step,
		keys:      s.keys,
		disabled:  s.disabled,
	}
	return s
}

// extendFrom is Extend, but with no anchor in the order the range starts at the key start.
func (s Selection) extendFrom(start, key string, in Order) Selection {
	if s.anchor == nil || in.IndexOfKey(s.anchor.key) < 0 {
		s = s.Extend(start, in) // which makes that key the anchor
	}
	return s.Extend(key, in)
}

// clicked returns the selection after a click on a key, as in a file manager. The focus
// was on the key focused.
func (s Selection) clicked(key string, mods Mods, focused string, in Order) Selection {
	switch {
	case s.IsDisabled(key):
		return s
	case mods&ModShift != 0:
		return s.extendFrom(focused, key, in)
	case mods&(ModCtrl|ModMeta) != 0:
		return s.Toggle(key)
	}
	return s.Replace(key)
}

// withEvicted returns the order to extend a range in, given the rows that are held and
// which of their ends are open. If the range's anchor has been evicted but some of the
// range has not, the evicted keys are put back at their end, so that the range can still
// grow and shrink.
func (s Selection) withEvicted(held Order, frontIsOpen, backIsOpen bool) Order {
	anchor := s.anchor
	if anchor == nil || held.IndexOfKey(anchor.key) >= 0 {
		return held
	}
	goesDown := anchor.step > 0
	mayBeEvicted := goesDown && frontIsOpen || !goesDown && backIsOpen
	if !mayBeEvicted {
		return held // a search hides the anchor, or the server no longer has it
	}

	// The range enters the held rows at its outermost one. That need not be its first
	// held key, which may have moved there since.
	entry, entryRow := -1, 0
	for k, key := range anchor.rangeKeys.Range(0, anchor.rangeKeys.Len()) {
		row := held.IndexOfKey(key)
		if row >= 0 && (entry < 0 || (row < entryRow) == goesDown) {
			entry, entryRow = k, row
		}
	}
	if entry < 0 {
		return held
	}

	var evicted []string
	for _, key := range anchor.rangeKeys.Range(0, entry) {
		// A key that has been deselected may have been deleted, and must not come back.
		isKept := s.Has(key) || key == anchor.key
		if isKept && held.IndexOfKey(key) < 0 {
			evicted = append(evicted, key)
		}
	}
	if goesDown {
		return paddedOrder{before: evicted, held: held}
	}
	slices.Reverse(evicted)
	return paddedOrder{held: held, after: evicted}
}

// A paddedOrder is an order with more keys before or after it.
type paddedOrder struct {
	before []string
	held   Order
	after  []string
}

func (o paddedOrder) Len() int { return len(o.before) + o.held.Len() + len(o.after) }

func (o paddedOrder) KeyAt(i int) string {
	if i < len(o.before) {
		return o.before[i]
	}
	i -= len(o.before)
	if i < o.held.Len() {
		return o.held.KeyAt(i)
	}
	return o.after[i-o.held.Len()]
}

func (o paddedOrder) IndexOfKey(key string) int {
	if i := o.held.IndexOfKey(key); i >= 0 {
		return len(o.before) + i
	}
	if i := slices.Index(o.after, key); i >= 0 {
		return len(o.before) + o.held.Len() + i
	}
	return slices.Index(o.before, key)
}

// An Order is a sequence of keys, usually those of the rows on screen. A
// [Selection] uses it to find the keys in a range, and to count or list the
// selected ones. [List] and [View] implement it; the list must have a Key.
type Order interface {
	// Len returns the number of keys.
	Len() int
	// KeyAt returns key i.
	KeyAt(i int) string
	// IndexOfKey returns the index of the key, or -1.
	IndexOfKey(key string) int
}

// A knownOrder is one of this package's Orders, which can answer some questions
// without reading every key.
type knownOrder interface {
	// stamp returns the order's stamp, and whether in is that order itself. A
	// user's type that embeds a List or View has this method too, but may put the
	// keys in a different order.
	stamp(in Order) (orderStamp, bool)
	// count returns how many keys of a set it has.
	count(set *trie.Index) int
}

// An orderStamp identifies one version of an order. Orders with equal stamps
// have the same keys at the same indexes, unless the stamp is zero.
type orderStamp struct {
	keys *trie.Index
	rows uint64
}

// stampOf returns the order's stamp, or the zero one for a user's own Order.
func stampOf(in Order) orderStamp {
	known, ok := in.(knownOrder)
	if !ok {
		return orderStamp{}
	}
	stamp, itself := known.stamp(in)
	if !itself {
		return orderStamp{}
	}
	return stamp
}

// countIn returns how many keys of a set the order has.
func countIn(in Order, set *trie.Index) int {
	if stampOf(in) != (orderStamp{}) {
		return in.(knownOrder).count(set)
	}
	return len(indexesIn(in, set))
}

// indexesIn returns, ascending, where the order has the keys of a set.
func indexesIn(in Order, set *trie.Index) []int {
	var indexes []int
	if seq.Many(set.Len(), in.Len()) {
		// One pass over the order is cheaper than finding so many keys in it.
		for i := range in.Len() {
			if set.Has(in.KeyAt(i)) {
				indexes = append(indexes, i)
			}
		}
		return indexes
	}
	for key := range set.NotIn(nil) {
		if i := in.IndexOfKey(key); i >= 0 {
			indexes = append(indexes, i)
		}
	}
	slices.Sort(indexes)
	return indexes
}
