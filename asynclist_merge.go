package listkit

import (
	"slices"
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
	if list.keyed() {
		items = slices.DeleteFunc(items, func(item T) bool { return list.absorb(item, &req.Loaded, order) })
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
