package pages

import (
	"slices"
	"sort"

	"github.com/listkit/listkit/internal/rows"
)

// This file places rows by an order: the server's, or a sort on the client.

// SortOnClient sorts the rows, and the pages to come. Nil ends that, and leaves the
// rows where they are.
func (r *Rows[T]) SortOnClient(order func(a, b T) int) {
	r.clientOrder = order
	if order != nil {
		r.list.Fill(rows.Sorted(&r.list.Items.Seq, order))
		r.shuffled = true
	}
}

// TakesPushes reports whether a push has brought the server's order.
func (r *Rows[T]) TakesPushes() bool { return r.order != nil }

// learnOrder takes note of the server's order, and makes the rows agree with it.
func (r *Rows[T]) learnOrder(order func(a, b T) int) {
	isNew := r.order == nil
	r.order = order
	if r.shuffled && r.clientOrder == nil {
		// The rows are still in the order of a sort that has been taken off.
		r.list.Fill(rows.Sorted(&r.list.Items.Seq, order))
		r.shuffled = false
	}
	if isNew {
		r.sortInUnsure()
		r.judgeUnsure()
	}
}

// inServerOrder reports whether the server's order is known, and the rows are in it.
func (r *Rows[T]) inServerOrder() bool { return r.order != nil && !r.shuffled }

// sortedBy returns the order that the rows are known to be in, or nil.
func (r *Rows[T]) sortedBy() func(a, b T) int {
	if r.inServerOrder() {
		return r.order
	}
	return r.clientOrder
}

// firstNotBefore returns where the item's ties start in rows that are in the order.
func (r *Rows[T]) firstNotBefore(item T, order func(a, b T) int) int {
	return sort.Search(r.len(), func(i int) bool { return order(*r.list.Items.At(i), item) >= 0 })
}

// firstAfter returns where the item's ties end in rows that are in the order.
func (r *Rows[T]) firstAfter(item T, order func(a, b T) int) int {
	return sort.Search(r.len(), func(i int) bool { return order(*r.list.Items.At(i), item) > 0 })
}

// isBeyond reports whether a lies further toward an end than b. It needs the order.
func (r *Rows[T]) isBeyond(end End, a, b T) bool {
	if r.IsFront(end) {
		return r.order(a, b) < 0
	}
	return r.order(a, b) > 0
}

// countBeyond returns how many rows lie further toward an end than the item. It needs
// the order, and is a scan if a sort on the client has mixed the rows.
func (r *Rows[T]) countBeyond(end End, item T) int {
	if r.shuffled {
		count := 0
		for _, row := range r.list.Items.Range(0, r.len()) {
			if r.isBeyond(end, row, item) {
				count++
			}
		}
		return count
	}
	if r.IsFront(end) {
		return r.firstNotBefore(item, r.order)
	}
	return r.len() - r.firstAfter(item, r.order)
}

// isPastEdge reports whether an end is open, and the item lies beyond its boundary.
func (r *Rows[T]) isPastEdge(end End, item T) bool {
	edge := &r.edges[end]
	return !edge.closed && edge.row != nil && r.isBeyond(end, item, *edge.row)
}

// LiesBeyond reports whether the item is known to lie beyond an open end.
func (r *Rows[T]) LiesBeyond(end End, item T) bool { return r.order != nil && r.isPastEdge(end, item) }

// isOutside reports whether a page that is not held would bring the item.
func (r *Rows[T]) isOutside(item T) bool {
	return r.isPastEdge(Early, item) || r.isPastEdge(Late, item)
}

// hasBlindEdge reports whether an open end has no row to judge a push by.
func (r *Rows[T]) hasBlindEdge() bool {
	return r.Started() && slices.ContainsFunc(r.edges[:], func(e edge[T]) bool { return !e.closed && e.row == nil })
}

// sortInUnsure moves the unsure rows to their places in the server's order, if the
// rows are kept in that.
func (r *Rows[T]) sortInUnsure() {
	if r.unsure == nil || !r.inServerOrder() {
		return
	}
	// All of them must be out before any goes back, for a search needs sorted rows.
	var items []T
	for _, i := range slices.Backward(r.list.IndexesOfKeys(r.unsure.Keys())) {
		items = append(items, *r.list.Items.At(i))
		r.list.Remove(i, i+1)
	}
	for _, item := range items {
		r.list.InsertDistinct(r.firstAfter(item, r.order), []T{item})
	}
}

// judgeUnsure removes the unsure rows that lie outside, as far as that can be told.
func (r *Rows[T]) judgeUnsure() {
	if r.unsure == nil || r.order == nil {
		return
	}
	for _, i := range slices.Backward(r.list.IndexesOfKeys(r.unsure.Keys())) {
		if r.isOutside(*r.list.Items.At(i)) {
			r.removeRows(i, i+1)
		}
	}
	if !r.hasBlindEdge() {
		r.unsure = nil
	}
}

// isUnsure reports whether the row's place cannot be vouched for.
func (r *Rows[T]) isUnsure(row T) bool { return r.unsure != nil && r.unsure.Has(r.list.KeyOf(row)) }

// removeRows takes out rows [lo, hi) for good.
func (r *Rows[T]) removeRows(lo, hi int) {
	for i := lo; i < hi && r.unsure != nil; i++ {
		r.unsure = r.unsure.Without(r.list.KeyOf(*r.list.Items.At(i)))
	}
	r.list.Remove(lo, hi)
}
