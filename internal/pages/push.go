package pages

import (
	"cmp"

	"github.com/listkit/listkit/internal/keyed"
	"github.com/listkit/listkit/internal/seq"
)

// Receive puts pushed rows where the server's order has them. The list must have a
// Key. It returns the index of the last row that it placed, or 0.
func (r *Rows[T]) Receive(order func(a, b T) int, items []T) (at int) {
	if r.outdated {
		// The order is that of the rows to come, and says nothing about these.
		for _, item := range items {
			i := r.list.IndexOf(item)
			if i >= 0 && r.clientOrder != nil {
				r.putSorted(i, item)
			} else if i >= 0 {
				r.list.Items.Set(i, item)
			}
		}
		return 0
	}
	r.learnOrder(order)
	for _, item := range items {
		if i, held := r.place(item); held {
			at = i
		}
	}
	return at
}

// place adds, replaces, moves or removes one pushed row. It returns the row's index,
// and whether it is held.
func (r *Rows[T]) place(item T) (index int, held bool) {
	key := r.list.KeyOf(item)
	i := r.list.IndexOfKey(key)
	if r.isOutside(item) {
		if i >= 0 {
			r.removeRows(i, i+1)
		}
		return 0, false
	}
	if r.hasBlindEdge() {
		r.unsure = r.unsure.With(key)
	}

	if i >= 0 && r.fitsAt(i, item) {
		r.list.Items.Set(i, item)
		return i, true
	}
	if i >= 0 {
		r.list.Remove(i, i+1)
	}
	order := r.order
	if r.clientOrder != nil {
		// The pages came in the server's order, so that is how the sort's ties stand.
		order = func(a, b T) int { return cmp.Or(r.clientOrder(a, b), r.order(a, b)) }
	}
	i = r.firstAfter(item, order)
	r.list.Insert(i, []T{item})
	return i, true
}

// fitsAt reports whether the rows stay sorted if the item replaces row i.
func (r *Rows[T]) fitsAt(i int, item T) bool {
	order := r.sortedBy()
	followsPrevious := i == 0 || order(*r.list.Items.At(i - 1), item) <= 0
	precedesNext := i == r.len()-1 || order(item, *r.list.Items.At(i + 1)) <= 0
	return followsPrevious && precedesNext
}

// Delete removes the rows that have these keys.
func (r *Rows[T]) Delete(keys []string) {
	for _, key := range keys {
		i := r.list.IndexOfKey(key)
		if i < 0 {
			continue
		}
		if r.countsShares() {
			// A deletion brings no order, so the shares must still follow it.
			edited := r.list
			edited.Remove(i, i+1)
			r.Edit(edited)
		} else {
			r.removeRows(i, i+1)
		}
	}
}

// A Log has the last push for each key since a request was made. The answer may have
// been worked out before any of them, so they are applied to it again. The zero value
// is empty. Like [Rows], it is changed in place and copied to keep a version.
type Log[T any] struct {
	pushes keyed.List[push[T]]
	order  func(a, b T) int
}

type push[T any] struct {
	key  string
	item *T // nil for a deletion
}

func (l *Log[T]) record(key string, item *T) {
	if l.pushes.Options() == nil {
		l.pushes = keyed.New(&keyed.Options[push[T]]{Key: func(p push[T]) string { return p.key }})
	}
	l.pushes.Add([]push[T]{{key: key, item: item}})
}

// Receive records pushed rows.
func (l *Log[T]) Receive(order func(a, b T) int, key func(T) string, items []T) {
	l.order = order
	for _, item := range items {
		l.record(key(item), &item)
	}
}

// Delete records deletions.
func (l *Log[T]) Delete(keys []string) {
	for _, key := range keys {
		l.record(key, nil)
	}
}

// Edit takes note of an edit by hand. Where that touches a logged row it is newer
// than the push, which must not undo it later.
func (l *Log[T]) Edit(before, after *keyed.List[T]) {
	if l.pushes.Items.Len() == 0 {
		return
	}
	for change := range seq.Diff(&before.Items.Seq, &after.Items.Seq) {
		for _, touched := range [2]*T{change.Was, change.Now} {
			if touched == nil {
				continue
			}
			key := after.KeyOf(*touched)
			if !l.pushes.Keys().Has(key) {
				continue
			}
			if now := after.Find(key); now != nil {
				l.record(key, new(*now))
			} else {
				l.record(key, nil)
			}
		}
	}
}

// Replay applies the pushes to the rows, and returns the keys that were deleted.
func (l *Log[T]) Replay(r *Rows[T]) (deleted []string) {
	var items []T
	for _, p := range l.pushes.Items.Range(0, l.pushes.Items.Len()) {
		if p.item == nil {
			deleted = append(deleted, p.key)
		} else {
			items = append(items, *p.item)
		}
	}
	if l.order != nil {
		r.Receive(l.order, items)
	}
	r.Delete(deleted)
	return deleted
}
