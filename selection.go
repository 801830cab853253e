package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// An Order is the sequence of keys that a [Selection] is read against. [List]
// and [View] implement it.
type Order interface {
	// Len returns the number of keys.
	Len() int
	// KeyAt returns key i.
	KeyAt(i int) string
	// IndexOfKey returns the index of the key, or -1.
	IndexOfKey(key string) int
}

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

// A Selection is an immutable set of selected keys, or "everything but" a set
// of keys, which covers rows that are not loaded yet. It holds keys rather
// than indexes, so it survives sorting and edits.
//
// It also has an anchor, where a range starts: the key last selected by Select,
// Toggle or Replace. Deselecting that key, Clear and SelectAll drop the anchor.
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

type selectionAnchor struct {
	key   string
	reach []string // the keys of the last range, from the anchor outwards

	// The selection's sets just after that range was made. While they are the
	// same, the range has no holes to fill.
	keys, disabled *trie.Index
}

// NewSelection returns a selection of the keys, anchored on the last.
func NewSelection(keys ...string) Selection { return Selection{}.Select(keys...) }

// WithMode returns s in another mode. Going to [SelectSingle] keeps the anchor
// if it is selected, or else the first of [Selection.Included]. An unknown mode
// changes nothing.
func (s Selection) WithMode(mode SelectionMode) Selection {
	switch {
	case mode < SelectMultiple || mode > SelectNone:
		return s
	case mode == SelectMultiple:
	case s.anchor != nil && s.Has(s.anchor.key) && mode == SelectSingle:
		s = s.Replace(s.anchor.key)
	case !s.all && s.keys.Len() > 0 && mode == SelectSingle:
		s = s.Replace(slices.Min(s.keys.Keys()))
	default:
		s = s.Clear()
	}
	s.mode = mode
	return s
}

// WithDisabled returns s with these keys, and no others, impossible to select.
// Any of them that are selected are deselected.
func (s Selection) WithDisabled(keys ...string) Selection {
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

// Count returns how many keys of the order are selected. Its cost follows the
// number of included or excluded keys, or the order's length if that is less.
func (s Selection) Count(in Order) int {
	if s.all {
		return in.Len() - len(indexesIn(in, s.excluded()))
	}
	return len(indexesIn(in, s.keys))
}

// Keys returns the selected keys that are in the order, in that order.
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

// indexesIn returns, ascending, where the order has the keys of a set.
func indexesIn(in Order, set *trie.Index) []int {
	var indexes []int
	if seq.Many(set.Len(), in.Len()) {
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

// IsAll reports whether everything but [Selection.Excluded] is selected, rows
// that are not loaded yet too.
func (s Selection) IsAll() bool { return s.all }

// Included returns the selected keys, sorted. It is empty while IsAll.
func (s Selection) Included() []string {
	if s.all {
		return []string{}
	}
	return sortedKeys(s.keys)
}

// Excluded returns, sorted, the keys that "all" leaves out: those deselected
// since, and the disabled ones. It is empty unless IsAll.
func (s Selection) Excluded() []string {
	if !s.all {
		return []string{}
	}
	return sortedKeys(s.excluded())
}

func (s Selection) excluded() *trie.Index { return s.keys.With(s.disabled.Keys()...) }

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

// Select returns s with the keys selected too, and anchored on the last.
// Disabled keys are ignored.
func (s Selection) Select(keys ...string) Selection {
	if keys = s.enabled(keys); len(keys) == 0 || s.mode == SelectNone {
		return s
	}
	newest := keys[len(keys)-1]
	switch {
	case s.mode == SelectSingle:
		s.keys = trie.Of(newest)
	case s.all:
		s.keys = s.keys.Without(keys...)
	default:
		s.keys = s.keys.With(keys...)
	}
	s.anchor = &selectionAnchor{key: newest}
	return s
}

// Deselect returns s without the keys. An "all" selection stays one, and
// excludes them.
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

// Replace selects the key alone, as a click does. A disabled key changes
// nothing.
func (s Selection) Replace(key string) Selection {
	if s.IsDisabled(key) {
		return s
	}
	return s.Clear().Select(key)
}

// Extend selects from the anchor to the key, as a shift-click does. It first
// drops the range that the last Extend made from this anchor; other keys stay.
// Disabled keys are skipped, though one may end the range. It costs O(log n)
// for each key of the range.
//
// With no anchor, or one that has left the order, the key becomes the anchor.
// A key that is not in the order changes nothing. In single mode, and while
// IsAll, Extend is [Selection.Replace].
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
		s.anchor = &selectionAnchor{key: key}
		return s.Select(key)
	}
	reach := make([]string, 0, max(from, to)-min(from, to)+1)
	for i := min(from, to); i <= max(from, to); i++ {
		reach = append(reach, in.KeyAt(i))
	}
	if to < from {
		slices.Reverse(reach)
	}

	// A range mostly grows or shrinks by a little, so leave alone what stays.
	old, stays := s.anchor.reach, 0
	for stays < min(len(old), len(reach)) && old[stays] == reach[stays] {
		stays++
	}
	missing := reach[stays:]
	if s.keys != s.anchor.keys || s.disabled != s.anchor.disabled {
		missing = slices.Concat(slices.DeleteFunc(slices.Clone(reach[:stays]), s.keys.Has), missing)
	}
	s.keys = s.keys.Without(old[stays:]...).With(s.enabled(missing)...)
	s.anchor = &selectionAnchor{s.anchor.key, reach, s.keys, s.disabled}
	return s
}

// SelectAll selects everything but the disabled keys, in O(1). It does nothing
// unless the mode is [SelectMultiple].
func (s Selection) SelectAll() Selection {
	if s.mode == SelectMultiple {
		s = s.Clear()
		s.all = true
	}
	return s
}

// Clear deselects everything. The mode and the disabled keys stay.
func (s Selection) Clear() Selection { return Selection{disabled: s.disabled, mode: s.mode} }
