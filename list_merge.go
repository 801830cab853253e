package listkit

import (
	"slices"
	"sort"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/ints"
)

// This file takes items that come from a server into a list.

// latestByKey returns a copy of items in which each key has its last value, at
// its first place.
func (l *List[T]) latestByKey(items []T) []T {
	if !l.keyed() {
		return slices.Clone(items)
	}
	return equal.Latest(l.opts.sameness(), items)
}

// absorb reports whether an arriving item is known already and, if so, updates
// its row. A row that differs from how it was when asked for has been edited
// since, and is newer than the answer.
func (l *List[T]) absorb(item T, asked *List[T], order func(a, b T) int) bool {
	key := l.opts.Key(item)
	i, was := l.indexOfKey(key), asked.find(key)
	if i < 0 || was == nil || !equal.Identical(was, l.items.At(i)) {
		return i >= 0 || was != nil
	}
	if order == nil || order(*was, item) == 0 {
		l.items.Set(i, item)
		return true
	}
	// Among its new ties it goes where a stable sort would put it.
	l.items.Remove(i, i+1)
	l.insertDistinct(ints.Clamp(i, l.rank(item, order, 0), l.rank(item, order, 1)), []T{item})
	return true
}

// rank returns the first index of a sorted list whose item compares with this
// one as sign or more: 0 finds the start of its ties, and 1 their end.
func (l *List[T]) rank(item T, order func(a, b T) int, sign int) int {
	return sort.Search(l.items.Len(), func(i int) bool { return order(*l.items.At(i), item) >= sign })
}
