package listkit

import (
	"slices"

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

// A knownOrder is one of this package's, which can answer more cheaply.
type knownOrder interface {
	// stamp returns the order's stamp, and whether in is that order itself. A type
	// of the user's that embeds it may have its keys in any other.
	stamp(in Order) (orderStamp, bool)
	// count returns how many keys of a set it has.
	count(set *trie.Index) int
}

// Orders with one orderStamp, other than the zero one, have the same keys at the
// same indexes.
type orderStamp struct {
	keys *trie.Index
	rows uint64
}

func stampOf(in Order) orderStamp {
	if known, ok := in.(knownOrder); ok {
		if stamp, itself := known.stamp(in); itself {
			return stamp
		}
	}
	return orderStamp{}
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
