package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/pages"
)

// A refresh is a second run of pages, which replaces the first once it is whole.
type refresh[T any] struct {
	rows     pagedRows[T]
	before   List[T] // the old rows when it began, to tell what was edited since
	left     int     // requests
	selected []string
}

// Refresh loads the rows again where they are, in place of any pending request.
// It repeats the earliest page's request, with More false, and follows the new
// cursors until it has about as many pages as are held, or the end comes.
//
// Meanwhile the status is Loading and the old rows stay; they are all replaced
// at once. With a Key, rows that WithList added, changed or removed meanwhile
// stay so, unless a changed one now lies beyond the pages. A failure or Cancel leaves the old rows and their cursors.
//
// While a first page is due, Refresh asks for that page.
func (a AsyncList[T]) Refresh() AsyncList[T] {
	if !a.rows.run.Started() {
		return a.askingFirst()
	}
	first, requests := a.rows.run.Again(a.rows.list.Len())
	a = a.asking(a.rows.scope.asking(first), refreshing)
	a.refresh = &refresh[T]{rows: a.rows.restarted(), before: a.rows.list, left: requests}
	return a
}

// resolveRefresh takes a page of the refresh.
func (a AsyncList[T]) resolveRefresh(req *Request[T], page Page[T]) AsyncList[T] {
	r, order := *a.refresh, a.order()
	if _, err := r.rows.take(req, page, nil); err != nil {
		return a.failed(err)
	}
	r.left, r.selected = r.left-1, append(slices.Clip(r.selected), page.Selected...)
	if r.left > 0 && !r.rows.run.Closed(pages.Late) {
		a = a.asking(r.rows.beyond(pages.Late), refreshing)
		a.refresh = &r
		return a
	}
	if order != nil { // only now, since the sort may have changed meanwhile
		r.rows.sort(order)
	}
	if a.rows.list.keyed() && !r.before.sameVersion(&a.rows.list) {
		front := pages.Early
		if !r.rows.isFront(front) {
			front = pages.Late
		}
		r.rows.edit(r.rows.list.withEdits(&r.before, &a.rows.list, order, !r.rows.run.Closed(front), !r.rows.run.Closed(front.Other())))
	}
	a.rows, a.selection, a.refresh, a.task = r.rows, a.selection.Select(r.selected...), nil, goingOn
	a.arrival = arrival{id: req.ID, refreshed: true}
	return a.trimmedAround(0, nil)
}
