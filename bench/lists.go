package main

import (
	"runtime"
	"slices"

	"github.com/benbjohnson/immutable"
	"github.com/tidwall/btree"

	"github.com/listkit/listkit"
)

type peerList = *immutable.List[item]

func newPeerList(items []item) peerList {
	b := immutable.NewListBuilder[item]()
	for _, it := range items {
		b.Append(it)
	}
	return b.List()
}

// chain makes each change to the result of the last, as a program does. It goes
// back to the start now and then, so that the size stays within a tenth.
func chain[L any](start L, size int, change func(l L, i int) L) work {
	return func(n int) {
		for i := 0; i < n; {
			l := start
			for end := min(n, i+size/10); i < end; i++ {
				l = change(l, i)
			}
			runtime.KeepAlive(&l)
		}
	}
}

func (s *suite) lists() {
	edit := func(name string, opts func(size int) listkit.ListOptions[item], ours func(list, int) list, theirs func(peerList, int) peerList) {
		s.versus(name, "immutable", allSizes, func(size int) (work, work) {
			items := newItems(size)
			return chain(listkit.NewList(items, opts(size)), size, ours), chain(newPeerList(items), size, theirs)
		})
	}
	plain := func(int) listkit.ListOptions[item] { return listkit.ListOptions[item]{} }
	capped := func(size int) listkit.ListOptions[item] { return listkit.ListOptions[item]{SizeLimit: size} }
	edit("Append", plain,
		func(l list, _ int) list { return l.Append(extra) },
		func(l peerList, _ int) peerList { return l.Append(extra) })
	edit("Prepend", plain,
		func(l list, _ int) list { return l.Prepend(extra) },
		func(l peerList, _ int) peerList { return l.Prepend(extra) })
	edit("Add under a size limit", capped,
		func(l list, _ int) list { return l.Add(extra) },
		func(l peerList, _ int) peerList { return l.Append(extra).Slice(1, l.Len()+1) })
	edit("Set", plain,
		func(l list, i int) list { return l.Set(spot(i, l.Len()), extra) },
		func(l peerList, i int) peerList { return l.Set(spot(i, l.Len()), extra) })
	s.middleEdits()
	s.versus("Add a key that is there", "immutable Map + SortedMap", allSizes, addKnownKey)
	s.reads()
}

// A placed is an item in a B-tree that is used as a list. The tree needs a key
// to sort by; the benchmark knows a free one, and does not charge for finding it.
type placed struct {
	place int
	item
}

type peerTree = *btree.BTreeG[placed]

func (s *suite) middleEdits() {
	const room = 1 << 20 // between two places
	edit := func(name string, chained bool, ours func(list, int) list, theirs func(t peerTree, i, size int)) {
		s.versus(name, "tidwall/btree", allSizes, func(size int) (work, work) {
			items := newItems(size)
			tree := btree.NewBTreeGOptions(func(a, b placed) bool { return a.place < b.place }, btree.Options{NoLocks: true})
			for i, it := range items {
				tree.Load(placed{i * room, it})
			}
			if !chained {
				l := listkit.ListOf(items...)
				return each(func(i int) { sinkList = ours(l, i) }), each(func(i int) { theirs(tree.Copy(), i, size) })
			}
			return chain(listkit.ListOf(items...), size, ours), chain(tree, size, func(t peerTree, i int) peerTree {
				t = t.Copy()
				theirs(t, i, size)
				return t
			})
		})
	}
	for _, name := range []string{"One insert into a new list", "Insert in the middle"} {
		edit(name, name == "Insert in the middle",
			func(l list, i int) list { return l.Insert(spot(i, l.Len()), extra) },
			func(t peerTree, i, size int) { t.Set(placed{spot(i, size)*room + 1 + i%(room-1), extra}) })
	}
	edit("Remove in the middle", true,
		func(l list, i int) list { return l.RemoveAt(spot(i, l.Len())) },
		func(t peerTree, i, _ int) { t.DeleteAt(spot(i, t.Len())) })
}

// addKnownKey moves an item to the end, as a "recently used" list does.
func addKnownKey(size int) (ours, theirs work) {
	type recent struct {
		places *immutable.Map[string, int]
		order  *immutable.SortedMap[int, item]
		next   int
	}
	items := newItems(size)
	places, order := immutable.NewMapBuilder[string, int](nil), immutable.NewSortedMapBuilder[int, item](nil)
	for i, it := range items {
		places.Set(it.ID, i)
		order.Set(i, it)
	}
	return chain(listkit.NewList(items, keyed), size, func(l list, i int) list { return l.Add(items[spot(i, size)]) }),
		chain(recent{places.Map(), order.Map(), size}, size, func(r recent, i int) recent {
			it := items[spot(i, size)]
			old, _ := r.places.Get(it.ID)
			return recent{r.places.Set(it.ID, r.next), r.order.Delete(old).Set(r.next, it), r.next + 1}
		})
}

// The reading loops are functions of their own, as they would be in a program.
// The compiler does not inline iterators into a closure that it has copied.

//go:noinline
func sumAt(l list, size, n int) (sum int) {
	for i := range n {
		sum += l.At(spot(i, size)).Score
	}
	return sum
}

//go:noinline
func sumPeerAt(l peerList, n int) (sum int) {
	size := l.Len()
	for i := range n {
		sum += l.Get(spot(i, size)).Score
	}
	return sum
}

//go:noinline
func sumList(l list) (sum int) {
	for _, it := range l.All() {
		sum += it.Score
	}
	return sum
}

//go:noinline
func sumSlice(items []item) (sum int) {
	for _, it := range items {
		sum += it.Score
	}
	return sum
}

func readAt(l list) work  { return func(n int) { sinkInt = sumAt(l, l.Len(), n) } }
func iterate(l list) work { return each(func(int) { sinkInt = sumList(l) }) }

func (s *suite) reads() {
	s.versus("At", "immutable", allSizes, func(size int) (work, work) {
		items := newItems(size)
		peer := newPeerList(items)
		return readAt(listkit.ListOf(items...)), func(n int) { sinkInt = sumPeerAt(peer, n) }
	})
	s.versus("Iterate", "slice", allSizes, func(size int) (work, work) {
		items := newItems(size)
		return iterate(listkit.ListOf(items...)), each(func(int) { sinkInt = sumSlice(items) })
	})
	s.versus("Build without a key", "slices.Clone", allSizes, func(size int) (work, work) {
		items := newItems(size)
		return each(func(int) { sinkList = listkit.ListOf(items...) }), each(func(int) { sinkItems = slices.Clone(items) })
	})
	s.versus("Build with a key", "map + slices.Clone", allSizes, func(size int) (work, work) {
		items := newItems(size)
		return each(func(int) { sinkList = listkit.NewList(items, keyed) }), each(func(int) {
			index := make(map[string]int, size)
			for i, it := range items {
				index[it.ID] = i
			}
			sinkItems, sinkInt = slices.Clone(items), len(index)
		})
	})
}

// smallWrites makes each change to one old snapshot, which is listkit's worst
// case, against the bare cost of cloning the slice.
func (s *suite) smallWrites() {
	for _, kind := range []struct {
		name string
		opts listkit.ListOptions[item]
	}{{"no key", listkit.ListOptions[item]{}}, {"keyed", keyed}} {
		for _, write := range []struct {
			name string
			do   func(l list, at int) list
		}{
			{"Append", func(l list, _ int) list { return l.Append(extra) }},
			{"Prepend", func(l list, _ int) list { return l.Prepend(extra) }},
			{"Set", func(l list, at int) list { return l.Set(at, item{l.At(at).ID, 1}) }},
			{"Insert", func(l list, at int) list { return l.Insert(at, extra) }},
			{"RemoveAt", list.RemoveAt},
			{"Move", func(l list, at int) list { return l.Move(at, l.Len()-1-at) }},
		} {
			s.versus("One "+write.name+", "+kind.name, "slices.Clone", []int{100}, func(size int) (work, work) {
				items := newItems(size)
				l := listkit.NewList(items, kind.opts)
				return each(func(i int) { sinkList = write.do(l, spot(i, size)) }), each(func(int) { sinkItems = slices.Clone(items) })
			})
		}
	}
}
