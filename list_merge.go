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
	return equal.Latest(l.core.Options().Sameness(), items)
}

// absorb reports whether an arriving item is known already and, if so, updates
// its row. A row that differs from how it was when asked for has been edited
// since, and is newer than the answer.
func (l *List[T]) absorb(item T, asked *List[T], order func(a, b T) int) bool {
	key := l.keyOf(item)
	i, was := l.indexOfKey(key), asked.core.Find(key)
	if i < 0 || was == nil || !equal.Unedited(was, l.core.Items.At(i)) {
		return i >= 0 || was != nil
	}
	if order == nil || order(*was, item) == 0 {
		l.core.Items.Set(i, item)
		return true
	}
	// Among its new ties it goes where a stable sort would put it.
	l.core.Items.Remove(i, i+1)
	l.core.InsertDistinct(ints.Clamp(i, l.rank(item, order, 0), l.rank(item, order, 1)), []T{item})
	return true
}

// rank returns the first index of a sorted list whose item compares with this
// one as sign or more: 0 finds the start of its ties, and 1 their end.
func (l *List[T]) rank(item T, order func(a, b T) int, sign int) int {
	return sort.Search(l.core.Items.Len(), func(i int) bool { return order(*l.core.Items.At(i), item) >= sign })
}

// addPage puts new items at the front or the back or, if there is an order, on
// that side of their ties.
func (l *List[T]) addPage(items []T, front bool, order func(a, b T) int) {
	switch {
	case order == nil && front:
		l.core.Insert(0, items)
	case order == nil:
		l.core.Insert(l.core.Items.Len(), items)
	case front:
		for _, item := range slices.Backward(items) {
			l.core.Insert(l.rank(item, order, 0), []T{item})
		}
	default:
		for _, item := range items {
			l.core.Insert(l.rank(item, order, 1), []T{item})
		}
	}
}

// withEdits returns l, a newer answer than before, with what was done to before
// to make after. A row that l lacks goes where it was: at the end, or else behind
// the last row before it that l has. But one that was only changed, and lies
// beyond an open end of l, would stand after a gap and is left out.
//
// It needs a Key, and costs O(n log n).
func (l List[T]) withEdits(before, after *List[T], order func(a, b T) int, openFront, openBack bool) List[T] {
	covered := ints.Range{Lo: after.Len(), Hi: 0}
	for i := range after.Len() {
		if l.keySet().Has(after.KeyAt(i)) {
			covered = ints.Range{Lo: min(covered.Lo, i), Hi: i + 1}
		}
	}
	l = l.RemoveKeys(before.keysNotIn(after)...)
	appended := after.Len()
	for appended > 0 && before.Len() > 0 && !before.keySet().Has(after.KeyAt(appended-1)) {
		appended--
	}
	at := 0
	for i, item := range after.All() {
		key := after.keyOf(item)
		was, j := before.core.Find(key), l.indexOfKey(key)
		switch {
		case was != nil && equal.Unedited(was, after.core.Items.At(i)):
		case was != nil && order == nil && (openFront && i < covered.Lo || openBack && i >= covered.Hi):
		case j >= 0 && (order == nil || order(l.At(j), item) == 0):
			l.core.Items.Set(j, item)
		case order != nil:
			l = l.RemoveKeys(key)
			l.addPage([]T{item}, false, order)
		case i >= appended:
			l = l.Append(item)
		default:
			l = l.Insert(at, item)
		}
		if j = l.indexOfKey(key); j >= 0 {
			at = j + 1
		}
	}
	return l
}

// dropEnd takes count items off the front or the back, but for those whose key
// stays. It returns how many those are.
func (l *List[T]) dropEnd(front bool, count int, stays func(key string) bool) int {
	lo, hi := l.Len()-count, l.Len()
	if front {
		lo, hi = 0, count
	}
	var kept []T
	if stays != nil && l.keyed() {
		kept = slices.DeleteFunc(l.core.Items.Items(lo, hi), func(item T) bool { return !stays(l.keyOf(item)) })
	}
	l.core.Remove(lo, hi)
	l.core.InsertDistinct(lo, kept)
	return len(kept)
}
