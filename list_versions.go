package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/pairing"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// This file is what the types that hold a list ask of it, which is mostly to compare
// two versions.

// keyed reports whether the list has a Key.
func (l *List[T]) keyed() bool { return l.opts.keyed() }

// sameVersion reports, in O(1), that other has exactly l's items. It may say no
// of lists that were built apart.
func (l *List[T]) sameVersion(other *List[T]) bool { return l.items.Seq == other.items.Seq }

// keysNotIn returns the keys of l that other lacks, in time that follows the
// edits between them.
func (l *List[T]) keysNotIn(other *List[T]) []string { return slices.Collect(l.keys.NotIn(other.keys)) }

// pairedWith works out which items of after are which of l.
func (l *List[T]) pairedWith(after *List[T]) pairing.Pairing {
	return pairing.Between(&l.items.Seq, &after.items.Seq, after.keyFunc())
}

// successor returns the index in after of l's item with the label, or -1.
func (l *List[T]) successor(label uint64, after *List[T]) int {
	i := l.items.Search(label)
	if after.keyed() {
		return after.IndexOf(l.At(i))
	}
	return pairing.One(&l.items.Seq, &after.items.Seq, i, after.opts.sameness())
}

// sameOptions reports whether other is sure to have l's keys for the same items.
func (l *List[T]) sameOptions(other *List[T]) bool { return l.opts == other.opts }

// fewChanges returns the changes that make after, unless there are so many that
// starting afresh is cheaper.
func (l *List[T]) fewChanges(after *List[T]) (changes []seq.Change[T], few bool) {
	return seq.FewChanges(&l.items.Seq, &after.items.Seq)
}

// sequence returns the items with their labels.
func (l *List[T]) sequence() seq.Seq[T] { return l.items.Seq }

// keySet returns the keys, with their items' labels.
func (l *List[T]) keySet() *trie.Index { return l.keys }

// keyFunc returns the Key, or nil.
func (l *List[T]) keyFunc() func(T) string { return l.opts.sameness().Key }

func (l *List[T]) indexOfLabel(label uint64) int { return l.items.Search(label) }

// withoutKeys returns l less the items of a set of its keys.
func (l List[T]) withoutKeys(set *trie.Index) List[T] {
	if set.Len() == l.Len() {
		l.fill(nil)
	} else {
		l.removeIndexes(indexesIn(l, set))
	}
	return l
}

// stamp and count make a List a [knownOrder]. The keys' labels spell their order.
func (l List[T]) stamp(in Order) (orderStamp, bool) {
	_, itself := in.(List[T])
	return orderStamp{keys: l.keys}, itself
}

func (l List[T]) count(set *trie.Index) int {
	if set == l.keys {
		return set.Len()
	}
	return len(indexesIn(l, set))
}
