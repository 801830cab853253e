package listkit

import (
	"fmt"
	"iter"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keyed"
	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// A List is an immutable sequence of items. A change returns a new List that
// shares most of its memory with the old one, which stays as it was.
//
// Make one with [ListOf], or with [NewList] to set [ListOptions]. The option to
// know is Key, which gives each item a unique string. The methods that take a
// key need it: in a list without a Key they find nothing.
//
// The zero value is empty and has the default options. Lists are safe to share
// between goroutines. To compare two, use [slices.Equal] on their Items, not
// ==.
//
// Reading, setting, inserting or removing one item costs O(log n), by index or
// by key; for inserts that is amortised. Without a Key, two things scan the
// list and so cost O(n): finding or removing an item by value, and adding or
// setting an item in a list that allows no duplicates.
//
// Items are stored in blocks of 30, and a change copies a block, so store very
// large items by pointer. At each end, a list may keep up to one block of items
// that it does not contain from being garbage collected.
type List[T any] struct {
	// A method that changes the list edits core in its own copy of the receiver,
	// and returns that copy.
	core keyed.List[T]
}

// NewList returns a list with a copy of the items, and with options that hold
// through every later change. The options apply at once: they may drop
// duplicates, or items beyond the SizeLimit. It costs O(n), except as noted at
// [ListOptions.Equal].
func NewList[T any](items []T, opts ListOptions[T]) List[T] {
	empty := List[T]{core: keyed.New((*keyed.Options[T])(&opts))}
	return empty.SetItems(items)
}

// ListOf returns a list of the items, with the default options.
func ListOf[T any](items ...T) List[T] { return List[T]{}.SetItems(items) }

// Len returns the number of items.
func (l List[T]) Len() int { return l.core.Items.Len() }

// At returns item i. It panics if i is out of range.
func (l List[T]) At(i int) T { return *l.core.Items.At(i) }

// KeyAt returns the key of item i, or "" if the list has no Key. It panics if
// i is out of range.
func (l List[T]) KeyAt(i int) string { return l.core.KeyOf(*l.core.Items.At(i)) }

// Get returns the item with the key, and whether there is one.
func (l List[T]) Get(key string) (T, bool) {
	if item := l.core.Find(key); item != nil {
		return *item, true
	}
	var none T
	return none, false
}

// IndexOf returns the index of the first item that is the same as item, or -1
// if there is none. [ListOptions] says when two items are the same. It costs
// O(log n) with a Key and O(n) without.
func (l List[T]) IndexOf(item T) int { return l.core.IndexOf(item) }

// IndexOfKey returns the index of the item with the key, or -1 if there is
// none or the list has no Key.
func (l List[T]) IndexOfKey(key string) int { return l.core.IndexOfKey(key) }

// Contains reports whether the list has an item that is the same as item. It
// costs what [List.IndexOf] does.
func (l List[T]) Contains(item T) bool { return l.IndexOf(item) >= 0 }

// Items returns the items in a new slice, which is never nil.
func (l List[T]) Items() []T { return l.core.Items.Items(0, l.core.Items.Len()) }

// String formats the list as package fmt does a slice.
func (l List[T]) String() string { return fmt.Sprint(l.Items()) }

// All returns an iterator over the indexes and items, in order.
func (l List[T]) All() iter.Seq2[int, T] { return l.core.Items.Range(0, l.core.Items.Len()) }

// Range returns an iterator over items [start, end) and their indexes in l.
// The bounds are clamped.
func (l List[T]) Range(start, end int) iter.Seq2[int, T] { return l.core.Items.Range(start, end) }

// Backward returns an iterator over the indexes and items, from the last to
// the first.
func (l List[T]) Backward() iter.Seq2[int, T] { return l.core.Items.Backward() }

// Add returns l with the items added at the end or, with the Prepend option, in
// front. They are added one at a time, so Add(x, y) is Add(x).Add(y). With
// Prepend, y therefore comes before x.
func (l List[T]) Add(items ...T) List[T] {
	l.core.Add(items)
	return l
}

// Append returns l with the items at the end, in the order given.
func (l List[T]) Append(items ...T) List[T] {
	l.core.Insert(l.core.Items.Len(), items)
	return l
}

// Prepend returns l with the items in front, in the order given.
func (l List[T]) Prepend(items ...T) List[T] {
	l.core.Insert(0, items)
	return l
}

// Insert returns l with the items inserted before the item at index i. An i of
// 0 or less inserts in front, and an i of Len or more at the end.
func (l List[T]) Insert(i int, items ...T) List[T] {
	i = ints.Clamp(i, 0, l.core.Items.Len())
	l.core.Insert(i, items)
	return l
}

// InsertBefore returns l with the items inserted before the item that has the
// key. If no item has it, nothing changes.
func (l List[T]) InsertBefore(key string, items ...T) List[T] {
	if i := l.core.IndexOfKey(key); i >= 0 {
		l.core.Insert(i, items)
	}
	return l
}

// InsertAfter returns l with the items inserted after the item that has the
// key. If no item has it, nothing changes.
func (l List[T]) InsertAfter(key string, items ...T) List[T] {
	if i := l.core.IndexOfKey(key); i >= 0 {
		l.core.Insert(i+1, items)
	}
	return l
}

// Set returns l with the item at index i replaced. If i is out of range,
// nothing changes.
//
// If the list allows no duplicates and has the same item at another index, that
// other item is removed. With SkipIfExist, nothing changes instead.
func (l List[T]) Set(i int, item T) List[T] {
	if i >= 0 && i < l.core.Items.Len() {
		l.core.Set(i, item)
	}
	return l
}

// Update returns l with one item edited. It calls change on the item that has
// the key, and stores the result as [List.Set] does. If no item has the key,
// nothing changes.
//
// If the items are pointers, change must return a pointer to a new value.
// Writing through the old pointer would alter earlier snapshots too.
func (l List[T]) Update(key string, change func(T) T) List[T] {
	if i := l.core.IndexOfKey(key); i >= 0 {
		changed := change(*l.core.Items.At(i))
		l.core.Set(i, changed)
	}
	return l
}

// Remove returns l without the given items. It removes every item that is the
// same as one of them, as [ListOptions] defines that. With a Key it costs
// O(log n) for each; without one it scans the whole list, once for the call.
func (l List[T]) Remove(items ...T) List[T] {
	l.core.RemoveIndexes(l.core.IndexesOf(items))
	return l
}

// RemoveAt returns l without item i, or l itself if i is out of range.
func (l List[T]) RemoveAt(i int) List[T] {
	if i >= 0 && i < l.core.Items.Len() {
		l.core.Remove(i, i+1)
	}
	return l
}

// RemoveKeys returns l without the items that have these keys. Keys that are
// not there are ignored.
func (l List[T]) RemoveKeys(keys ...string) List[T] {
	l.core.RemoveIndexes(l.core.IndexesOfKeys(keys))
	return l
}

// RemoveFunc returns l without the items for which drop is true. It calls drop
// once for each item, in order.
func (l List[T]) RemoveFunc(drop func(T) bool) List[T] {
	l.core.RemoveIndexes(l.core.IndexesFunc(drop))
	return l
}

// Move returns l with one item moved, so that the item that was at index from
// is at index to. It clamps to. If from is out of range, nothing changes.
func (l List[T]) Move(from, to int) List[T] {
	n := l.core.Items.Len()
	if from < 0 || from >= n {
		return l
	}
	to = ints.Clamp(to, 0, n-1)
	if from != to {
		l.core.Move(from, to)
	}
	return l
}

// MoveBefore returns l with some items moved to just before another, as when
// the user drags rows and drops them. The items that have the keys end up
// together, in the order that they had in the list, before the item whose key
// is target.
//
// If target is one of the keys, the items gather where it was. Keys that are
// not in the list are ignored. If target is not in the list, nothing moves.
func (l List[T]) MoveBefore(target string, keys ...string) List[T] {
	if i := l.core.IndexOfKey(target); i >= 0 {
		l.core.Gather(i, keys)
	}
	return l
}

// MoveAfter is like [List.MoveBefore], but puts the items just after target.
func (l List[T]) MoveAfter(target string, keys ...string) List[T] {
	if i := l.core.IndexOfKey(target); i >= 0 {
		l.core.Gather(i+1, keys)
	}
	return l
}

// Slice returns a list of items [start, end), with l's options. The bounds are
// clamped.
//
// It costs O(log n). With a Key it must also update the index of keys, which
// takes time for each item removed or each item kept, whichever are fewer.
func (l List[T]) Slice(start, end int) List[T] {
	start, end = ints.ClampRange(start, end, l.core.Items.Len())
	l.core.Keep(start, end)
	return l
}

// SortFunc returns l sorted by cmp. Items that tie keep their order. It costs
// O(n log n).
//
// The list does not stay sorted when items are added later. Use a [View] for
// that.
func (l List[T]) SortFunc(cmp func(a, b T) int) List[T] {
	l.core.Fill(rows.Sorted(&l.core.Items.Seq, cmp))
	return l
}

// SetItems returns a list with l's options and these items in place of l's. It
// costs what [NewList] does. If most of the items are unchanged, as when you
// poll a source, see [List.Sync].
func (l List[T]) SetItems(items []T) List[T] {
	l.core.SetItems(items)
	return l
}

// UpdateItems edits the items as a plain slice, for a change that no other
// method makes. It passes a copy of the items to change, which may modify it,
// and gives the result to [List.SetItems].
func (l List[T]) UpdateItems(change func([]T) []T) List[T] {
	return l.SetItems(change(l.Items()))
}

// The methods below are for the types that hold a list, which mostly use them
// to compare two versions of it. Most take a pointer, to spare copying the list.

// keyed reports whether the list has a Key.
func (l *List[T]) keyed() bool { return l.core.Options().Keyed() }

// keyFunc returns the Key, or nil.
func (l *List[T]) keyFunc() func(T) string { return l.core.Options().Sameness().Key }

// keyOf returns the item's key, or "" if the list has no Key.
func (l *List[T]) keyOf(item T) string { return l.core.KeyOf(item) }

// keySet returns the keys, with their items' labels.
func (l *List[T]) keySet() *trie.Index { return l.core.Keys() }

// sequence returns the items with their labels.
func (l *List[T]) sequence() seq.Seq[T] { return l.core.Items.Seq }

// indexOfKey returns the index of the item with the key, or -1.
func (l *List[T]) indexOfKey(key string) int { return l.core.IndexOfKey(key) }

// indexOfLabel returns the index of the item with the label or, if there is
// none, of the first item with a higher label.
func (l *List[T]) indexOfLabel(label uint64) int { return l.core.Items.Search(label) }

// sameVersion reports, in O(1), that other has exactly l's items. It may report
// false for equal lists that were built separately.
func (l *List[T]) sameVersion(other *List[T]) bool { return l.core.Items.Seq == other.core.Items.Seq }

// sameOptions reports whether other is sure to have l's keys for the same items.
func (l *List[T]) sameOptions(other *List[T]) bool { return l.core.Options() == other.core.Options() }

// keysNotIn returns the keys of l that other lacks. Its cost follows the number
// of edits between them.
func (l *List[T]) keysNotIn(other *List[T]) []string {
	return slices.Collect(l.keySet().NotIn(other.keySet()))
}

// fewChanges returns the changes that make after, unless there are so many that
// starting afresh is cheaper.
func (l *List[T]) fewChanges(after *List[T]) (changes []seq.Change[T], few bool) {
	return seq.FewChanges(&l.core.Items.Seq, &after.core.Items.Seq)
}

// successor returns the index in after of l's item with the label, or -1.
func (l *List[T]) successor(label uint64, after *List[T]) int {
	i := l.indexOfLabel(label)
	if after.keyed() {
		return after.IndexOf(l.At(i))
	}
	return pairing.One(&l.core.Items.Seq, &after.core.Items.Seq, i, after.core.Options().Sameness())
}

// withoutKeys returns l less the items whose keys are in the set, which must
// have no other keys.
func (l List[T]) withoutKeys(set *trie.Index) List[T] {
	if set.Len() == l.Len() {
		l.core.Fill(nil)
	} else {
		l.core.RemoveIndexes(indexesIn(l, set))
	}
	return l
}

// stamp and count make a List a [knownOrder]. The key index serves as the stamp,
// since its labels fix the order of the keys.
func (l List[T]) stamp(in Order) (orderStamp, bool) {
	_, itself := in.(List[T])
	return orderStamp{keys: l.core.Keys()}, itself
}

func (l List[T]) count(set *trie.Index) int {
	if set == l.core.Keys() {
		return set.Len()
	}
	return len(indexesIn(l, set))
}
