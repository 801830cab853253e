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
// The zero value is empty and has the default [ListOptions]. Lists are safe to
// share between goroutines. To compare two, use [slices.Equal] on their Items;
// == says nothing useful.
//
// Reading, setting, inserting or removing one item costs O(log n), by index or
// by key; inserts are amortised. Items are stored in blocks of 30 and a change
// copies a block, so store very large items by pointer. Each end of a list may
// keep one block's worth of items that are not its own from being collected.
type List[T any] struct {
	// A method that changes the list edits core in its own copy of the receiver,
	// and returns that copy.
	core keyed.List[T]
}

// NewList returns a list of the items, less those that opts rule out. It costs
// O(n).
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

// IndexOf returns the index of the first item that is the same as item, or -1.
// It costs O(log n) with a Key and O(n) without.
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

// Add returns l with the items added one at a time: at the end or, with the
// Prepend option, in front. Add(x, y) is Add(x).Add(y).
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

// Insert returns l with the items before the one now at index i, which is
// clamped.
func (l List[T]) Insert(i int, items ...T) List[T] {
	i = ints.Clamp(i, 0, l.core.Items.Len())
	l.core.Insert(i, items)
	return l
}

// InsertBefore returns l with the items before the one with the key, or l
// itself if there is none.
func (l List[T]) InsertBefore(key string, items ...T) List[T] {
	if i := l.core.IndexOfKey(key); i >= 0 {
		l.core.Insert(i, items)
	}
	return l
}

// InsertAfter returns l with the items after the one with the key, or l itself
// if there is none.
func (l List[T]) InsertAfter(key string, items ...T) List[T] {
	if i := l.core.IndexOfKey(key); i >= 0 {
		l.core.Insert(i+1, items)
	}
	return l
}

// Set returns l with item i replaced, or l itself if i is out of range. If the
// list allows no duplicates and has the same item elsewhere, that one goes; or,
// with SkipIfExist, nothing changes.
func (l List[T]) Set(i int, item T) List[T] {
	if i >= 0 && i < l.core.Items.Len() {
		l.core.Set(i, item)
	}
	return l
}

// Update returns l with the item that has the key replaced, as by [List.Set],
// with what change makes of it; or l itself if there is none. If items are
// pointers, change must return a new one rather than write through the old.
func (l List[T]) Update(key string, change func(T) T) List[T] {
	if i := l.core.IndexOfKey(key); i >= 0 {
		changed := change(*l.core.Items.At(i))
		l.core.Set(i, changed)
	}
	return l
}

// Remove returns l without any item that is the same as one of these. Without
// a Key it scans the list once.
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

// Move returns l with item from at index to, which is clamped; or l itself if
// from is out of range.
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

// MoveBefore returns l with the items that have these keys gathered, in their
// list order, just before target. If target is among them they gather where it
// stood. Keys that are not there are ignored; if target is not, nothing moves.
func (l List[T]) MoveBefore(target string, keys ...string) List[T] {
	if i := l.core.IndexOfKey(target); i >= 0 {
		l.core.Gather(i, keys)
	}
	return l
}

// MoveAfter is like [List.MoveBefore], but gathers the items just after target.
func (l List[T]) MoveAfter(target string, keys ...string) List[T] {
	if i := l.core.IndexOfKey(target); i >= 0 {
		l.core.Gather(i+1, keys)
	}
	return l
}

// Slice returns the list of items [start, end). The bounds are clamped. It
// costs O(log n); with a Key, also time for the items cut or for those kept,
// whichever are fewer.
func (l List[T]) Slice(start, end int) List[T] {
	start, end = ints.ClampRange(start, end, l.core.Items.Len())
	l.core.Keep(start, end)
	return l
}

// SortFunc returns l sorted by cmp, with ties in their present order. It costs
// O(n log n). Items added later are not kept in order; a [View] does that.
func (l List[T]) SortFunc(cmp func(a, b T) int) List[T] {
	l.core.Fill(rows.Sorted(&l.core.Items.Seq, cmp))
	return l
}

// SetItems returns a list of these items with l's options. It costs O(n).
func (l List[T]) SetItems(items []T) List[T] {
	l.core.SetItems(items)
	return l
}

// UpdateItems returns l.SetItems(change(l.Items())). The slice is change's to
// modify.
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
