package main

import (
	"github.com/listkit/listkit"
)

// growth races each work against itself at ten times the size.
func (s *suite) growth() {
	grow := func(name, order string, setup func(size int) work) {
		if s.wants("Growth "+name, million) {
			costs := s.race(setup(s.scaled(100_000)), setup(s.scaled(million)))
			s.row(name, order, duration(costs[0].nanos), duration(costs[1].nanos), figure(costs[1].nanos/costs[0].nanos)+"×")
		}
	}
	keyedList := func(size int) list { return listkit.NewList(newItems(size), keyed) }
	grow("At", "log n", func(size int) work { return readAt(keyedList(size)) })
	grow("At, among 100 items in the cache", "log n", func(size int) work {
		l := keyedList(size)
		return func(n int) { sinkInt = sumAt(l, 100, n) }
	})
	grow("IndexOfKey", "log n", func(size int) work { return lookUp(keyedList(size)) })
	grow("Move, keyed", "log n", func(size int) work {
		return chain(keyedList(size), size, func(l list, i int) list { return l.Move(spot(2*i, size), spot(2*i+1, size)) })
	})
	grow("Edit under a view", "log n", editUnderView)
	grow("Resolve a page of 50 in an Infinite", "log n", func(size int) work {
		items := newItems(size + pageSize)
		f := listkit.NewInfinite(listkit.InfiniteOptions[item]{Async: listkit.AsyncOptions[item]{Key: keyed.Key}})
		req, _ := f.Pending()
		f = f.Resolve(req, listkit.Page[item]{Items: items[:size], Next: "more"}, nil).LoadMore()
		req, _ = f.Pending()
		return each(func(int) { sinkInt = f.Resolve(req, listkit.Page[item]{Items: items[size:]}, nil).Window().Len() })
	})
	grow("Measure", "log n", func(size int) work { return measureRow(newWindow(size)) })
	grow("Scroll", "log n", func(size int) work { return scroll(newWindow(size)) })
	grow("Insert in a grid of 4 lanes", "log n", func(size int) work {
		return chain(newWindow(size).WithLanes(4), size, func(w listkit.VirtualWindow, i int) listkit.VirtualWindow {
			return w.Insert(spot(i, size), 1)
		})
	})
	grow("Build with a key", "n", func(size int) work {
		items := newItems(size)
		return each(func(int) { sinkList = listkit.NewList(items, keyed) })
	})
	grow("Filter, sort, first 50", "n", func(size int) work {
		l := keyedList(size)
		return each(func(int) { sinkItems = sortedView(l).Rows() })
	})
	grow("SortFunc, keyed", "n log n", func(size int) work {
		l := keyedList(size)
		return each(func(int) { sinkList = l.SortFunc(byScore) })
	})
}
