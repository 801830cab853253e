package pages

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keyed"
	"github.com/listkit/listkit/internal/trie"
)

// An Answer is a page as the server sent it.
type Answer[T any] struct {
	Items   []T       // in the order in which they are shown
	Cursors [2]string // by End
	Meta    any

	// IsLast, if set, says whether a page that was requested forward is the last.
	// Otherwise a page is the last if it has no cursor to go on with.
	IsLast func(merged keyed.List[T]) bool
}

func (a *Answer[T]) isLast(end End, merged keyed.List[T]) bool {
	if a.IsLast != nil && end == Late {
		return a.IsLast(merged)
	}
	return a.Cursors[end] == ""
}

// Start replaces the rows with a first page.
func (r *Rows[T]) Start(request Request, answer Answer[T]) {
	items := r.distinct(answer.Items)
	if r.clientOrder != nil {
		slices.SortStableFunc(items, r.clientOrder)
	}
	r.list.SetItems(items)

	first := r.newPage(request, &answer, request.Offset)
	first.share = len(items)
	*r = Rows[T]{
		rules:       r.rules,
		list:        r.list,
		size:        r.size,
		meta:        answer.Meta,
		clientOrder: r.clientOrder,
		shuffled:    r.clientOrder != nil,
		capped:      r.len() != len(items),
	}
	r.pages.Insert(0, []page[T]{first})
	for _, end := range bothEnds {
		edge := &r.edges[end]
		edge.boundary = first.sides[end]
		edge.closed = edge.cursor == ""
		edge.trail, _ = edge.trail.Step("", edge.cursor)
	}

	last := answer.isLast(request.End(), r.list)
	r.edges[request.End()].closed = last
	r.size.note(len(answer.Items), last)
	if !r.rules.BothWays {
		// Such a server need not send a Prev, so go by where the request began.
		r.edges[Early].closed = request.Cursor == ""
	}
}

// Add merges the answer to [Rows.Beyond] into the rows, and returns how many of them
// are new. Loaded is the list as it was when the request was made.
//
// If requesting on would never end, Add reports false and leaves the rows as they were.
func (r *Rows[T]) Add(request Request, answer Answer[T], loaded *keyed.List[T]) (added int, ok bool) {
	end := request.End()
	offset := r.edges[end].offset
	if end == Early {
		offset = max(0, offset-len(answer.Items))
		request.Offset = offset // so that a refresh which repeats it counts from there
	}
	arrived := r.newPage(request, &answer, offset)

	merged := *r
	arrived.share, arrived.repeats = merged.mergeItems(answer.Items, end, loaded)
	last := answer.isLast(end, merged.list)

	trail, cycles := r.edges[end].trail.Step(request.Cursor, answer.Cursors[end])
	stalls := arrived.share == 0 && answer.Cursors[end] == request.Cursor
	if !last && cycles {
		return 0, false
	}
	if !last && stalls {
		// With offset paging, new rows on the server may have pushed a whole page of
		// old ones to this offset. A retry must get past them.
		r.edges[end].offset = arrived.sides[end].offset
		return 0, false
	}

	*r = merged
	r.meta = answer.Meta
	r.size.note(len(answer.Items), last)
	r.edges[end] = edge[T]{boundary: arrived.sides[end], closed: last, trail: trail}
	r.addPage(end, arrived)
	r.judgeUnsure()
	return arrived.share, true
}

// newPage returns the page of an answer that starts at an offset in the server's rows.
func (r *Rows[T]) newPage(request Request, answer *Answer[T], offset int) page[T] {
	p := page[T]{request: request, requests: 1}
	items := answer.Items
	for _, end := range bothEnds {
		side := boundary[T]{cursor: answer.Cursors[end], offset: offset, meta: answer.Meta}
		if end == Late {
			side.offset = ints.Add(offset, len(items))
		}
		if len(items) > 0 && r.IsFront(end) {
			side.row = new(items[0])
		} else if len(items) > 0 {
			side.row = new(items[len(items)-1])
		}
		p.sides[end] = side
	}
	return p
}

// addPage records a page that has arrived at an end.
func (r *Rows[T]) addPage(end End, arrived page[T]) {
	outer := r.outermost(end)
	cameEmpty := arrived.sides[end].row == nil
	switch {
	case outer.isPlaceholder() && !cameEmpty:
		arrived.share += outer.share
		arrived.requests += outer.requests
		r.setOutermost(end, arrived)
		if !r.rules.BothWays {
			// No page will ever come at the start, so this one must give it a row.
			r.edges[Early].row = arrived.sides[Early].row
		}

	case arrived.share > 0 && end == Early:
		r.pages.Insert(0, []page[T]{arrived})

	case arrived.share > 0:
		r.pages.Insert(r.pages.Len(), []page[T]{arrived})

	default:
		// A page that adds no row must not evict one that has some, so it joins its
		// neighbour. An empty one has no row to evict by, and leaves the boundary alone.
		if !cameEmpty {
			outer.sides[end] = arrived.sides[end]
		}
		if end == Late {
			outer.requests++ // a refresh will have to go through it again
		}
		outer.repeats = outer.repeats.With(arrived.repeats.Keys()...)
		r.setOutermost(end, outer)
	}
}

// distinct returns a copy of items in which each key has its last value, at its
// first place.
func (r *Rows[T]) distinct(items []T) []T {
	if !r.keyed() {
		return slices.Clone(items)
	}
	return equal.Latest(r.list.Options().Sameness(), items)
}

// mergeItems puts a page's new rows into the list, and updates those that it repeats.
// It returns how many are new and, if eviction will need them, the keys of the others.
func (r *Rows[T]) mergeItems(items []T, end End, loaded *keyed.List[T]) (added int, repeats *trie.Index) {
	var fresh []T
	var repeated []string
	for _, item := range r.distinct(items) {
		key := r.list.KeyOf(item)
		isNew := !r.list.Keys().Has(key) && !loaded.Keys().Has(key)
		if isNew {
			fresh = append(fresh, item)
			continue
		}
		repeated = append(repeated, key)
		r.updateRepeated(item, loaded.Find(key))
	}

	r.sortInUnsure()
	expected := r.len() + len(fresh)
	r.insertPage(fresh, r.IsFront(end))
	r.capped = r.capped || r.len() != expected
	r.shuffled = r.shuffled || r.clientOrder != nil

	if r.rules.MaxPages > 0 && r.order == nil {
		repeats = trie.Of(repeated...)
	}
	return len(fresh), repeats
}

// updateRepeated takes in a row that a page has sent again. When the page was requested
// the row was as loaded, which is nil if it was not there.
func (r *Rows[T]) updateRepeated(item T, loaded *T) {
	key := r.list.KeyOf(item)
	i := r.list.IndexOfKey(key)

	// A row that was added, changed or removed since the request is newer than the answer.
	editedSince := i < 0 || loaded == nil || !equal.Unedited(loaded, r.list.Items.At(i))
	if editedSince {
		return
	}

	// The server may have sent it again because it has moved.
	if !equal.Unedited(loaded, &item) {
		r.unsure = r.unsure.With(key)
	}
	if r.clientOrder == nil || r.clientOrder(*loaded, item) == 0 {
		r.list.Items.Set(i, item)
		return
	}
	// Among its new ties it goes where a stable sort would put it.
	r.list.Remove(i, i+1)
	i = ints.Clamp(i, r.firstNotBefore(item, r.clientOrder), r.firstAfter(item, r.clientOrder))
	r.list.InsertDistinct(i, []T{item})
}

// insertPage puts new rows at the front or the back. If the rows are sorted, each goes
// to its place instead, on that side of its ties.
func (r *Rows[T]) insertPage(items []T, front bool) {
	order := r.sortedBy()
	switch {
	case order == nil && front:
		r.list.Insert(0, items)
	case order == nil:
		r.list.Insert(r.len(), items)
	case front:
		for _, item := range slices.Backward(items) {
			r.list.Insert(r.firstNotBefore(item, order), []T{item})
		}
	default:
		for _, item := range items {
			r.list.Insert(r.firstAfter(item, order), []T{item})
		}
	}
}
