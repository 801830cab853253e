package listkit

import (
	"slices"
	"sort"

	"github.com/listkit/listkit/internal/ints"
)

// merged returns the rows with a page's items in them, and how many are new.
func (a *AsyncList[T]) merged(req *Request[T], items []T) (List[T], int) {
	list, order := a.list, a.columns.comparison(a.sorts)
	items = list.latestByKey(items)
	if !req.More {
		if order != nil {
			slices.SortStableFunc(items, order)
		}
		return list.SetItems(items), len(items)
	}
	if list.opts.keyed() {
		items = slices.DeleteFunc(items, func(item T) bool { return list.refresh(item, &req.Loaded, order) })
	}
	switch atTop := a.direction == LoadAtTop; {
	case order == nil && atTop:
		list = list.Prepend(items...)
	case order == nil:
		list = list.Append(items...)
	case atTop:
		for _, item := range slices.Backward(items) {
			list = list.Insert(list.rank(item, order, 0), item)
		}
	default:
		for _, item := range items {
			list = list.Insert(list.rank(item, order, 1), item)
		}
	}
	return list, len(items)
}

// latestByKey returns a copy of items in which each key has its last value, at
// its first place.
func (l *List[T]) latestByKey(items []T) []T {
	if !l.opts.keyed() {
		return slices.Clone(items)
	}
	seen := newItemSet(l.opts)
	for _, item := range items {
		number, _ := seen.add(item)
		seen.items[number] = item
	}
	return seen.items
}

// refresh reports whether an arriving item is known already and, if so, updates
// its row. A row that differs from how it was when asked for has been edited
// since, and is newer than the answer.
func (l *List[T]) refresh(item T, asked *List[T], order func(a, b T) int) bool {
	key := l.opts.Key(item)
	i, was := l.indexOfKey(key), asked.find(key)
	if i < 0 || was == nil || !identical(was, l.items.at(i)) {
		return i >= 0 || was != nil
	}
	if order == nil || order(*was, item) == 0 {
		l.items.set(i, item)
		return true
	}
	// Among its new ties it goes where a stable sort would put it.
	l.items.remove(i, i+1)
	l.place(ints.Clamp(i, l.rank(item, order, 0), l.rank(item, order, 1)), []T{item})
	return true
}

// rank returns the first index of a sorted list whose item compares with this
// one as sign or more: 0 finds the start of its ties, and 1 their end.
func (l *List[T]) rank(item T, order func(a, b T) int, sign int) int {
	return sort.Search(l.items.n, func(i int) bool { return order(*l.items.at(i), item) >= sign })
}
