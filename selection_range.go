package listkit

import (
	"cmp"
	"slices"

	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// A selectionAnchor is where a range starts, and the last range made from there.
type selectionAnchor struct {
	key   string
	reach seq.Ordered[string] // the keys of that range, from the anchor outwards
	order orderStamp          // of the order that it was made in
	step  int                 // 1 if it went down that order, and -1 if up

	// The selection's sets just after that range was made. While they are the
	// same, the range has no holes to fill.
	keys, disabled *trie.Index
}

// Extend selects from the anchor to the key, as a shift-click does. It first
// drops the range that the last Extend made from this anchor; other keys stay.
// Disabled keys are skipped, though one may end the range. It costs O(log n)
// for each key of the range or, while a List or View and the selection stay as they
// are, for each key by which the range grows or shrinks.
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
	stamp, old := stampOf(in), s.anchor
	length, step := max(from, to)-min(from, to)+1, cmp.Compare(to, from)
	keyAt := func(k int) string { return in.KeyAt(from + k*step) }

	// A range mostly grows or shrinks by a little, so leave alone what stays.
	shared, stays := min(old.reach.Len(), length), 0
	if stamp != (orderStamp{}) && stamp == old.order && step == old.step {
		stays = shared
	}
	for stays < shared && *old.reach.At(stays) == keyAt(stays) {
		stays++
	}
	var missing []string
	for k := stays; k < length; k++ {
		missing = append(missing, keyAt(k))
	}
	reach := old.reach
	reach.Remove(stays, reach.Len())
	reach.Insert(stays, missing)
	if s.keys != old.keys || s.disabled != old.disabled {
		missing = append(missing, slices.DeleteFunc(reach.Items(0, stays), s.keys.Has)...)
	}
	s.keys = s.keys.Without(old.reach.Items(stays, old.reach.Len())...).With(s.enabled(missing)...)
	s.anchor = &selectionAnchor{old.key, reach, stamp, step, s.keys, s.disabled}
	return s
}
