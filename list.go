package listkit

import (
	"fmt"
	"iter"
	"slices"

	"github.com/listkit/listkit/internal/ints"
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
	opts  *ListOptions[T] // nil: the defaults
	items seq.Ordered[T]
	keys  *trie.Index // each item's label, if opts has a Key
}

// NewList returns a list of the items, less those that opts rule out. It costs
// O(n).
func NewList[T any](items []T, opts ListOptions[T]) List[T] {
	return List[T]{opts: &opts}.SetItems(items)
}

// ListOf returns a list of the items, with the default options.
func ListOf[T any](items ...T) List[T] { return List[T]{}.SetItems(items) }

// Len returns the number of items.
func (l List[T]) Len() int { return l.items.Len() }

// At returns item i. It panics if i is out of range.
func (l List[T]) At(i int) T { return *l.items.At(i) }

// KeyAt returns the key of item i, or "" if the list has no Key. It panics if
// i is out of range.
func (l List[T]) KeyAt(i int) string { return l.keyOf(*l.items.At(i)) }

func (l *List[T]) keyOf(item T) string {
	if !l.opts.keyed() {
		return ""
	}
	return l.opts.Key(item)
}

// Get returns the item with the key, and whether there is one.
func (l List[T]) Get(key string) (T, bool) {
	if item := l.find(key); item != nil {
		return *item, true
	}
	var none T
	return none, false
}

// find returns the item with the key, or nil. It must not be written to.
func (l *List[T]) find(key string) *T {
	if i := l.indexOfKey(key); i >= 0 {
		return l.items.At(i)
	}
	return nil
}

// IndexOf returns the index of the first item that is the same as item, or -1.
// It costs O(log n) with a Key and O(n) without.
func (l List[T]) IndexOf(item T) int {
	if l.opts.keyed() {
		return l.indexOfKey(l.opts.Key(item))
	}
	same, passed := l.opts.sameness().As(item), 0
	for r := range l.items.Blocks(0, l.items.Len()) {
		if i := slices.IndexFunc(r.Items, same); i >= 0 {
			return passed + i
		}
		passed += len(r.Items)
	}
	return -1
}

// IndexOfKey returns the index of the item with the key, or -1 if there is
// none or the list has no Key.
func (l List[T]) IndexOfKey(key string) int { return l.indexOfKey(key) }

func (l *List[T]) indexOfKey(key string) int {
	label, ok := l.keys.Get(key)
	if !ok {
		return -1
	}
	return l.items.Search(label)
}

// Contains reports whether the list has an item that is the same as item. It
// costs what [List.IndexOf] does.
func (l List[T]) Contains(item T) bool { return l.IndexOf(item) >= 0 }

// Items returns the items in a new slice, which is never nil.
func (l List[T]) Items() []T { return l.items.Items(0, l.items.Len()) }

// String formats the list as package fmt does a slice.
func (l List[T]) String() string { return fmt.Sprint(l.Items()) }

// All returns an iterator over the indexes and items, in order.
func (l List[T]) All() iter.Seq2[int, T] { return l.items.Range(0, l.items.Len()) }

// Range returns an iterator over items [start, end) and their indexes in l.
// The bounds are clamped.
func (l List[T]) Range(start, end int) iter.Seq2[int, T] { return l.items.Range(start, end) }

// Backward returns an iterator over the indexes and items, from the last to
// the first.
func (l List[T]) Backward() iter.Seq2[int, T] { return l.items.Backward() }

// Add returns l with the items added one at a time: at the end or, with the
// Prepend option, in front. Add(x, y) is Add(x).Add(y).
func (l List[T]) Add(items ...T) List[T] {
	switch o := l.opts; {
	case len(items) > 1 && o != nil && o.SkipIfExist && o.SizeLimit > 0:
		// One item may push out another that a later one would have yielded to.
		for i := range items {
			l = l.Add(items[i : i+1]...)
		}
	case !o.prepends():
		l.insert(l.items.Len(), items)
	case len(items) > 1:
		reversed := slices.Clone(o.distinct(items))
		slices.Reverse(reversed)
		l.insert(0, reversed)
	default:
		l.insert(0, items)
	}
	return l
}

// Append returns l with the items at the end, in the order given.
func (l List[T]) Append(items ...T) List[T] {
	l.insert(l.items.Len(), items)
	return l
}

// Prepend returns l with the items in front, in the order given.
func (l List[T]) Prepend(items ...T) List[T] {
	l.insert(0, items)
	return l
}

// Insert returns l with the items before the one now at index i, which is
// clamped.
func (l List[T]) Insert(i int, items ...T) List[T] {
	l.insert(ints.Clamp(i, 0, l.items.Len()), items)
	return l
}

// InsertBefore returns l with the items before the one with the key, or l
// itself if there is none.
func (l List[T]) InsertBefore(key string, items ...T) List[T] {
	if i := l.indexOfKey(key); i >= 0 {
		l.insert(i, items)
	}
	return l
}

// InsertAfter returns l with the items after the one with the key, or l itself
// if there is none.
func (l List[T]) InsertAfter(key string, items ...T) List[T] {
	if i := l.indexOfKey(key); i >= 0 {
		l.insert(i+1, items)
	}
	return l
}

// Set returns l with item i replaced, or l itself if i is out of range. If the
// list allows no duplicates and has the same item elsewhere, that one goes; or,
// with SkipIfExist, nothing changes.
func (l List[T]) Set(i int, item T) List[T] {
	switch {
	case i < 0 || i >= l.items.Len():
	case l.opts.unique():
		l.setUnique(i, item)
	default:
		l.items.Set(i, item)
	}
	return l
}

// Update returns l with the item that has the key replaced, as by [List.Set],
// with what change makes of it; or l itself if there is none. If items are
// pointers, change must return a new one rather than write through the old.
func (l List[T]) Update(key string, change func(T) T) List[T] {
	if i := l.indexOfKey(key); i >= 0 {
		l.setUnique(i, change(*l.items.At(i)))
	}
	return l
}

// Remove returns l without any item that is the same as one of these. Without
// a Key it scans the list once.
func (l List[T]) Remove(items ...T) List[T] {
	l.removeIndexes(l.indexesOf(items))
	return l
}

// RemoveAt returns l without item i, or l itself if i is out of range.
func (l List[T]) RemoveAt(i int) List[T] {
	if i >= 0 && i < l.items.Len() {
		l.remove(i, i+1)
	}
	return l
}

// RemoveKeys returns l without the items that have these keys. Keys that are
// not there are ignored.
func (l List[T]) RemoveKeys(keys ...string) List[T] {
	l.removeIndexes(l.indexesOfKeys(keys))
	return l
}

// RemoveFunc returns l without the items for which drop is true. It calls drop
// once for each item, in order.
func (l List[T]) RemoveFunc(drop func(T) bool) List[T] {
	l.removeIndexes(l.indexesFunc(drop))
	return l
}

// Move returns l with item from at index to, which is clamped; or l itself if
// from is out of range.
func (l List[T]) Move(from, to int) List[T] {
	if to = ints.Clamp(to, 0, l.items.Len()-1); from >= 0 && from < l.items.Len() && from != to {
		item := *l.items.At(from)
		l.items.Remove(from, from+1)
		l.insertDistinct(to, []T{item})
	}
	return l
}

// MoveBefore returns l with the items that have these keys gathered, in their
// list order, just before target. If target is among them they gather where it
// stood. Keys that are not there are ignored; if target is not, nothing moves.
func (l List[T]) MoveBefore(target string, keys ...string) List[T] {
	if i := l.indexOfKey(target); i >= 0 {
		l.gather(i, keys)
	}
	return l
}

// MoveAfter is like [List.MoveBefore], but gathers the items just after target.
func (l List[T]) MoveAfter(target string, keys ...string) List[T] {
	if i := l.indexOfKey(target); i >= 0 {
		l.gather(i+1, keys)
	}
	return l
}

// Slice returns the list of items [start, end). The bounds are clamped. It
// costs O(log n); with a Key, also time for the items cut or for those kept,
// whichever are fewer.
func (l List[T]) Slice(start, end int) List[T] {
	l.keep(ints.ClampRange(start, end, l.items.Len()))
	return l
}

// SortFunc returns l sorted by cmp, with ties in their present order. It costs
// O(n log n). Items added later are not kept in order; a [View] does that.
func (l List[T]) SortFunc(cmp func(a, b T) int) List[T] {
	l.fill(rows.Sorted(&l.items.Seq, cmp))
	return l
}

// SetItems returns a list of these items with l's options. It costs O(n).
func (l List[T]) SetItems(items []T) List[T] {
	// Duplicate keys are rare, and building the index shows whether there are any.
	if lo, hi := l.opts.kept(len(items)); l.opts.keyed() && hi-lo == len(items) {
		if l.fill(items); l.keys.Len() == len(items) {
			return l
		}
	}
	items = l.opts.distinct(items)
	lo, hi := l.opts.kept(len(items))
	l.fill(items[lo:hi])
	return l
}

// UpdateItems returns l.SetItems(change(l.Items())). The slice is change's to
// modify.
func (l List[T]) UpdateItems(change func([]T) []T) List[T] { return l.SetItems(change(l.Items())) }
