package main

import (
	"slices"
	"strconv"

	"github.com/listkit/listkit"
)

// growth races each work against itself at ten times the size.
func (s *suite) growth() {
	racesAPeer := []string{"At", "Edit under a view", "Measure", "Scroll", "Build with a key", "Filter, sort, first 50"}
	grow := func(name, order string, setup func(size int) work) {
		if !s.wants("Growth "+name, million) {
			return
		}
		costs := s.race(setup(s.scaled(100_000)), setup(s.scaled(million)))
		small, large := costs[0].nanos, costs[1].nanos
		time := duration(large)
		if slices.Contains(racesAPeer, name) {
			time = "see the peers" // that table has the time, which is printed only once
		}
		s.row(name, order, time, figure(large/small)+"×")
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
	grow("Receive a row at the end of an Infinite", "log n", func(size int) work {
		return receiveRows(size, func(i int) int { return 2 * (size + i) })
	})
	grow("Receive a row anywhere in it", "log n", func(size int) work {
		return receiveRows(size, func(i int) int { return 2*spot(i, size) + 1 })
	})
	s.frames(grow)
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

// frames races what a frame or a keystroke calls, on a filtered and sorted view.
func (s *suite) frames(grow func(name, order string, setup func(size int) work)) {
	type scrollView = listkit.ScrollView[item]
	keys := listkit.ScrollViewKeymap[item]()
	frame := func(name string, start func(listkit.View[item]) listkit.View[item], step func(s scrollView, i int) scrollView) {
		grow(name, "log n", func(size int) work {
			v := listkit.NewView(listkit.NewList(newItems(size), keyed), listkit.ViewOptions[item]{KeepSelection: true})
			s := listkit.NewScrollView(start(v).Filter(even).SortFunc(byScore), listkit.ScrollViewOptions[item]{
				Window: listkit.VirtualOptions{Viewport: 40}, SizeOf: func(it item) int { return 1 + it.Score%3 },
			})
			return chain(s, 3000, step)
		})
	}
	none := func(v listkit.View[item]) listkit.View[item] { return v }
	frame("A ScrollView's frame, with all selected", listkit.View[item].ToggleAll, func(s scrollView, _ int) scrollView {
		v := s.View()
		sinkInt = int(v.CheckState()) + v.SelectedCount() + v.Selection().Count(v) + len(keys.Help(s))
		for _, it := range s.Rows() {
			sinkInt += it.Score
		}
		return s
	})
	frame("Shift+down in it, and Selected of 300 rows", none, func(s scrollView, i int) scrollView {
		s, _ = keys.Handle(s, listkit.KeyEvent{Key: "shift+down"})
		if i%300 == 299 {
			sinkItems = s.View().Selected()
		}
		return s
	})
	frame("Append under it, with all selected", listkit.View[item].ToggleAll, func(s scrollView, i int) scrollView {
		return s.WithView(s.View().WithList(s.View().List().Append(item{strconv.Itoa(i), spot(i, s.View().Len())})))
	})
}
