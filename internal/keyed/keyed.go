// Package keyed is the list under listkit.List: a sequence of items, an index
// of their keys, and the options that every change must respect.
//
// The index maps a key to its item's label (see package seq) and not to its
// position. So an insert or a removal updates only the entries of the items
// that come or go, and of any neighbours that get new labels.
//
// Invariants, which [List.Check] tests:
//   - With a Key, the index has each item's key and label, and nothing else.
//     Without one, it is empty.
//   - If the options allow no duplicates, no two items are the same.
//   - There are at most SizeLimit items.
package keyed

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// A List is a sequence with an index of its keys. The zero value is empty and
// has the default options.
//
// Its methods change the List that they are called on, but nothing that a copy
// of it can see. To keep a version, copy the struct.
type List[T any] struct {
	opts *Options[T] // nil: the defaults

	// Items is a field so that reading it costs no call. Only two direct changes
	// keep the index right: setting an item to one with the same key, and
	// removing an item whose key then comes back through InsertDistinct.
	Items seq.Ordered[T]

	keys *trie.Index
}

// New returns an empty list. The options must not change afterwards.
func New[T any](opts *Options[T]) List[T] { return List[T]{opts: opts} }

// Options returns the list's options, which are nil for the defaults.
func (l *List[T]) Options() *Options[T] { return l.opts }

// Keys returns the keys, with their items' labels.
func (l *List[T]) Keys() *trie.Index { return l.keys }

// KeyOf returns the item's key, or "" if the list has no Key.
func (l *List[T]) KeyOf(item T) string {
	if !l.opts.Keyed() {
		return ""
	}
	return l.opts.Key(item)
}

// Find returns the item with the key, or nil. It must not be written to.
func (l *List[T]) Find(key string) *T {
	if i := l.IndexOfKey(key); i >= 0 {
		return l.Items.At(i)
	}
	return nil
}

// IndexOfKey returns the index of the item with the key, or -1.
func (l *List[T]) IndexOfKey(key string) int {
	label, ok := l.keys.Get(key)
	if !ok {
		return -1
	}
	return l.Items.Search(label)
}

// IndexOf returns the index of the first item that is the same as item, or -1.
func (l *List[T]) IndexOf(item T) int {
	if l.opts.Keyed() {
		return l.IndexOfKey(l.opts.Key(item))
	}
	same := l.opts.Sameness().As(item)
	passed := 0
	for block := range l.Items.Blocks(0, l.Items.Len()) {
		if i := slices.IndexFunc(block.Items, same); i >= 0 {
			return passed + i
		}
		passed += len(block.Items)
	}
	return -1
}

// IndexesOf returns, ascending, where the list has the same items as these.
func (l *List[T]) IndexesOf(items []T) []int {
	switch {
	case len(items) == 0:
		return nil
	case l.opts.Keyed():
		keys := make([]string, len(items))
		for i := range items {
			keys[i] = l.opts.Key(items[i])
		}
		return l.IndexesOfKeys(keys)
	case len(items) == 1:
		// Comparing with one item is cheaper than hashing every item.
		return l.IndexesFunc(l.opts.Sameness().As(items[0]))
	}
	wanted := equal.NewSet(l.opts.Sameness(), items...)
	return l.IndexesFunc(func(item T) bool { return wanted.Find(item) >= 0 })
}

// IndexesOfKeys returns, ascending, where the list has these keys.
func (l *List[T]) IndexesOfKeys(keys []string) []int {
	var indexes []int
	for _, key := range keys {
		if i := l.IndexOfKey(key); i >= 0 {
			indexes = append(indexes, i)
		}
	}
	slices.Sort(indexes)
	return slices.Compact(indexes) // a key may be given twice
}

// IndexesFunc returns, ascending, where the list has items that pass the test.
func (l *List[T]) IndexesFunc(test func(T) bool) []int {
	var indexes []int
	for i, item := range l.Items.Range(0, l.Items.Len()) {
		if test(item) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func (l *List[T]) itemsAt(indexes []int) []T {
	items := make([]T, len(indexes))
	for k, i := range indexes {
		items[k] = *l.Items.At(i)
	}
	return items
}

// Check tells must, for each invariant of l, whether it holds. It is for tests.
func (l *List[T]) Check(must func(holds bool, invariant string)) {
	l.Items.Check(must)
	l.keys.Check(must)

	n := l.Items.Len()
	items := l.Items.Items(0, n)
	lo, hi := l.opts.kept(n)
	must(hi-lo == n, "the list is within its SizeLimit")
	must(len(l.opts.distinct(items)) == n, "a unique list has no duplicates")
	if !l.opts.Keyed() {
		must(l.keys == nil, "a list without a Key has no index")
		return
	}
	must(l.keys.Len() == n, "the index has no stray keys")
	for i, item := range items {
		label, ok := l.keys.Get(l.opts.Key(item))
		must(ok && label == l.Items.Label(i), "a key leads to its item's label")
	}
}
