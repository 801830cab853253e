package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/seq"
)

// The methods here do the work of List's changes. Each works on the copy that
// an exported method was given, and keeps the items and the key index in step.

// fill replaces everything with items, which must already obey the options.
func (l *List[T]) fill(items []T) {
	l.items, l.keys = seq.Ordered[T]{Seq: seq.New(items)}, nil
	l.index(0, len(items))
}

// insertDistinct inserts items that have no duplicates in the list.
func (l *List[T]) insertDistinct(i int, items []T) {
	if lo, hi := l.items.Insert(i, items); l.opts.keyed() {
		l.index(lo, hi)
	}
}

// index records the labels of items [lo, hi) under their keys.
func (l *List[T]) index(lo, hi int) {
	if l.opts.keyed() {
		l.keys = l.keys.Put(l.keysIn(&l.items.Seq, lo, hi))
	}
}

// keysIn returns the keys and labels of items [lo, hi) of s.
func (l *List[T]) keysIn(s *seq.Seq[T], lo, hi int) ([]string, []uint64) {
	keys, labels := make([]string, 0, hi-lo), make([]uint64, 0, hi-lo)
	for r := range s.Blocks(lo, hi) {
		for i := range r.Items {
			keys, labels = append(keys, l.opts.Key(r.Items[i])), append(labels, r.Label(i))
		}
	}
	return keys, labels
}

// insert puts items before index i, and applies the options.
func (l *List[T]) insert(i int, items []T) {
	if l.opts == nil {
		l.items.Insert(i, items)
		return
	}
	if l.opts.unique() {
		i, items = l.settleDuplicates(i, l.opts.distinct(items))
	}
	l.insertDistinct(i, items)
	if lo, hi := l.opts.kept(l.items.Len()); hi-lo < l.items.Len() {
		l.keep(lo, hi)
	}
}

// settleDuplicates decides between items bound for index i and the same ones in
// the list. It returns those left to insert, and where.
func (l *List[T]) settleDuplicates(i int, items []T) (int, []T) {
	taken := l.indexesOf(items)
	switch {
	case len(taken) == 0:
		return i, items
	case !l.opts.SkipIfExist:
		return l.vacate(i, taken), items
	case len(taken) == len(items):
		return i, nil
	}
	present := equal.NewSet(l.opts.sameness(), l.itemsAt(taken)...)
	return i, slices.DeleteFunc(slices.Clone(items), func(item T) bool { return present.Find(item) >= 0 })
}

// vacate takes out the items at ascending indexes, whose keys are about to be
// placed again, and returns what index i has become.
func (l *List[T]) vacate(i int, indexes []int) int {
	if len(indexes) == 1 {
		l.items.Remove(indexes[0], indexes[0]+1) // its entry in the index will be overwritten
	} else {
		l.removeIndexes(indexes)
	}
	before, _ := slices.BinarySearch(indexes, i)
	return i - before
}

// gather moves the items with these keys to just before index i.
func (l *List[T]) gather(i int, keys []string) {
	indexes := l.indexesOfKeys(keys)
	items := l.itemsAt(indexes)
	l.insertDistinct(l.vacate(i, indexes), items)
}

// setUnique replaces item i in a list that allows no duplicates.
func (l *List[T]) setUnique(i int, item T) {
	old, label := l.items.Entry(i)
	oldKey, key := l.keyOf(old), l.keyOf(item)
	if l.opts.keyed() && key == oldKey {
		l.items.Set(i, item)
		return
	}
	twins := slices.DeleteFunc(l.indexesOf([]T{item}), func(j int) bool { return j == i })
	if len(twins) > 0 && l.opts.SkipIfExist {
		return
	}
	l.items.Set(i, item)
	for _, j := range slices.Backward(twins) {
		l.items.Remove(j, j+1)
	}
	if l.opts.keyed() {
		l.keys = l.keys.Without(oldKey).Put([]string{key}, []uint64{label})
	}
}

// remove takes out items [lo, hi).
func (l *List[T]) remove(lo, hi int) {
	if l.opts.keyed() && lo < hi {
		keys, _ := l.keysIn(&l.items.Seq, lo, hi)
		l.keys = l.keys.Without(keys...)
	}
	l.items.Remove(lo, hi)
}

// keep takes out all but items [lo, hi).
func (l *List[T]) keep(lo, hi int) {
	reindex := hi-lo < l.items.Len()/2
	if reindex && l.opts.keyed() {
		l.items.Remove(hi, l.items.Len())
		l.items.Remove(0, lo)
		l.keys = nil
		l.index(0, hi-lo)
		return
	}
	l.remove(hi, l.items.Len())
	l.remove(0, lo)
}

// removeIndexes takes out the items at ascending indexes.
func (l *List[T]) removeIndexes(indexes []int) {
	if !seq.Many(len(indexes), l.items.Len()) {
		for _, i := range slices.Backward(indexes) {
			l.remove(i, i+1)
		}
		return
	}
	kept := make([]T, 0, l.items.Len()-len(indexes))
	for i, item := range l.All() {
		if len(indexes) > 0 && indexes[0] == i {
			indexes = indexes[1:]
		} else {
			kept = append(kept, item)
		}
	}
	l.fill(kept)
}

func (l *List[T]) itemsAt(indexes []int) []T {
	items := make([]T, len(indexes))
	for k, i := range indexes {
		items[k] = *l.items.At(i)
	}
	return items
}

// indexesOf returns, ascending, where the list has the same items as these.
func (l *List[T]) indexesOf(items []T) []int {
	switch {
	case len(items) == 0:
		return nil
	case l.opts.keyed():
		keys := make([]string, len(items))
		for i := range items {
			keys[i] = l.opts.Key(items[i])
		}
		return l.indexesOfKeys(keys)
	case len(items) == 1:
		return l.indexesFunc(l.opts.sameness().As(items[0]))
	}
	wanted := equal.NewSet(l.opts.sameness(), items...)
	return l.indexesFunc(func(item T) bool { return wanted.Find(item) >= 0 })
}

// indexesOfKeys returns, ascending, where the list has these keys.
func (l *List[T]) indexesOfKeys(keys []string) []int {
	var indexes []int
	for _, key := range keys {
		if i := l.indexOfKey(key); i >= 0 {
			indexes = append(indexes, i)
		}
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// indexesFunc returns, ascending, where the list has items that pass the test.
func (l *List[T]) indexesFunc(test func(T) bool) []int {
	var indexes []int
	for i, item := range l.All() {
		if test(item) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
