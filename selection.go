package listkit

import (
	"fmt"
	"slices"

	"github.com/listkit/listkit/internal/ints"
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
// number of included or excluded keys, or the order's length if that is less. It
// does not make a View sort.
func (s Selection) Count(in Order) int {
	if s.all {
		return in.Len() - countIn(in, s.excluded())
	}
	return countIn(in, s.keys)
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

// included returns the selected keys of a selection that is not "all".
func (s Selection) included() *trie.Index { return s.keys }

// including returns an "all" selection as one of just these keys.
func (s Selection) including(keys *trie.Index) Selection {
	s.all, s.keys = false, keys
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
