package keyed

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/seq"
)

// SetItems replaces everything with the items that the options let in.
func (l *List[T]) SetItems(items []T) {
	lo, hi := l.opts.kept(len(items))
	allFit := hi-lo == len(items)
	if l.opts.Keyed() && allFit {
		// Duplicate keys are rare, and building the index shows whether there are any.
		l.Fill(items)
		if l.keys.Len() == len(items) {
			return
		}
	}
	l.Fill(l.opts.admitted(items))
}

// Fill replaces everything with items, which must already obey the options.
func (l *List[T]) Fill(items []T) {
	l.Items = seq.Ordered[T]{Seq: seq.New(items)}
	l.keys = nil
	l.index(0, len(items))
}

// index records the labels of items [lo, hi) under their keys.
func (l *List[T]) index(lo, hi int) {
	if l.opts.Keyed() {
		keys, labels := l.entries(lo, hi)
		l.keys = l.keys.Put(keys, labels)
	}
}

// entries returns the keys and labels of items [lo, hi). It needs a Key.
func (l *List[T]) entries(lo, hi int) ([]string, []uint64) {
	keys := make([]string, 0, hi-lo)
	labels := make([]uint64, 0, hi-lo)
	for block := range l.Items.Blocks(lo, hi) {
		for i := range block.Items {
			keys = append(keys, l.opts.Key(block.Items[i]))
			labels = append(labels, block.Label(i))
		}
	}
	return keys, labels
}

// Add adds the items as if one at a time: at the end or, with Prepend, in front.
func (l *List[T]) Add(items []T) {
	several := len(items) > 1
	switch {
	case several && l.opts.limited() && l.opts.SkipIfExist:
		// The limit may evict an item that would have made a later one be
		// skipped, so these really must go in one at a time.
		for i := range items {
			l.Add(items[i : i+1])
		}
	case !l.opts.prepends():
		l.Insert(l.Items.Len(), items)
	case several:
		// Duplicates are settled first, while later still means newer.
		reversed := slices.Clone(l.opts.distinct(items))
		slices.Reverse(reversed)
		l.Insert(0, reversed)
	default:
		l.Insert(0, items)
	}
}

// Insert puts items before index i, and applies the options.
func (l *List[T]) Insert(i int, items []T) {
	if l.opts == nil {
		l.Items.Insert(i, items)
		return
	}
	if l.opts.unique() {
		i, items = l.settleDuplicates(i, l.opts.distinct(items))
	}
	l.InsertDistinct(i, items)
	lo, hi := l.opts.kept(l.Items.Len())
	if hi-lo < l.Items.Len() {
		l.Keep(lo, hi)
	}
}

// InsertDistinct puts items before index i. They must have no duplicates in the
// list, and must fit within SizeLimit unless the caller trims the list next.
func (l *List[T]) InsertDistinct(i int, items []T) {
	lo, hi := l.Items.Insert(i, items)
	if l.opts.Keyed() {
		l.index(lo, hi) // the items, and any neighbours that got new labels
	}
}

// settleDuplicates decides between items bound for index i and the same ones in
// the list. It returns those left to insert, and where.
func (l *List[T]) settleDuplicates(i int, items []T) (int, []T) {
	duplicates := l.IndexesOf(items)
	if len(duplicates) == 0 {
		return i, items
	}
	if !l.opts.SkipIfExist {
		// The new items win.
		i = l.vacate(i, duplicates)
		return i, items
	}

	// The old items win.
	if len(duplicates) == len(items) {
		return i, nil
	}
	present := equal.NewSet(l.opts.Sameness(), l.itemsAt(duplicates)...)
	isPresent := func(item T) bool { return present.Find(item) >= 0 }
	return i, slices.DeleteFunc(slices.Clone(items), isPresent)
}

// vacate removes the items at ascending indexes, whose keys are about to be
// inserted again, and returns what index i has become.
func (l *List[T]) vacate(i int, indexes []int) int {
	if len(indexes) == 1 {
		// The insert will overwrite its entry in the index, so leave that be.
		l.Items.Remove(indexes[0], indexes[0]+1)
	} else {
		l.RemoveIndexes(indexes)
	}
	removedBefore, _ := slices.BinarySearch(indexes, i)
	return i - removedBefore
}

// Move takes the item at index from and puts it back so that it is at index to.
func (l *List[T]) Move(from, to int) {
	item := *l.Items.At(from)
	l.Items.Remove(from, from+1)
	l.InsertDistinct(to, []T{item})
}

// Gather moves the items with these keys to just before index i.
func (l *List[T]) Gather(i int, keys []string) {
	indexes := l.IndexesOfKeys(keys)
	items := l.itemsAt(indexes)
	i = l.vacate(i, indexes)
	l.InsertDistinct(i, items)
}

// Set replaces item i, and applies the options.
func (l *List[T]) Set(i int, item T) {
	if !l.opts.unique() {
		l.Items.Set(i, item)
		return
	}
	old, label := l.Items.Entry(i)
	oldKey := l.KeyOf(old)
	key := l.KeyOf(item)
	if l.opts.Keyed() && key == oldKey {
		// With the same key there is no duplicate, and the index stays right.
		l.Items.Set(i, item)
		return
	}

	duplicates := l.IndexesOf([]T{item})
	duplicates = slices.DeleteFunc(duplicates, func(j int) bool { return j == i })
	if len(duplicates) > 0 && l.opts.SkipIfExist {
		return
	}
	l.Items.Set(i, item)
	for _, j := range slices.Backward(duplicates) {
		l.Items.Remove(j, j+1)
	}
	if l.opts.Keyed() {
		// Put also overwrites the entry of a duplicate that was just removed.
		l.keys = l.keys.Without(oldKey).Put([]string{key}, []uint64{label})
	}
}

// Remove takes out items [lo, hi).
func (l *List[T]) Remove(lo, hi int) {
	if l.opts.Keyed() && lo < hi {
		keys, _ := l.entries(lo, hi)
		l.keys = l.keys.Without(keys...)
	}
	l.Items.Remove(lo, hi)
}

// Keep takes out all but items [lo, hi).
func (l *List[T]) Keep(lo, hi int) {
	keepsFew := hi-lo < l.Items.Len()/2
	if keepsFew && l.opts.Keyed() {
		// Indexing what is kept is less work than removing the other keys.
		l.Items.Remove(hi, l.Items.Len())
		l.Items.Remove(0, lo)
		l.keys = nil
		l.index(0, hi-lo)
		return
	}
	l.Remove(hi, l.Items.Len())
	l.Remove(0, lo)
}

// RemoveIndexes takes out the items at ascending indexes.
func (l *List[T]) RemoveIndexes(indexes []int) {
	if !seq.Many(len(indexes), l.Items.Len()) {
		// Going backward, a removal does not shift the indexes still to come.
		for _, i := range slices.Backward(indexes) {
			l.Remove(i, i+1)
		}
		return
	}

	// With so many, building a new list of the rest is cheaper.
	kept := make([]T, 0, l.Items.Len()-len(indexes))
	for i, item := range l.Items.Range(0, l.Items.Len()) {
		if len(indexes) > 0 && indexes[0] == i {
			indexes = indexes[1:]
		} else {
			kept = append(kept, item)
		}
	}
	l.Fill(kept)
}
