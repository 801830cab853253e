package main

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/listkit/listkit"
)

// aged returns l after as many random inserts and removals as it has items.
func aged(l list) list {
	for i := range l.Len() / 2 {
		l = l.RemoveAt(spot(2*i, l.Len())).Insert(spot(2*i+1, l.Len()), item{strconv.Itoa(i), i})
	}
	return l
}

func lookUp(l list) work {
	keys := make([]string, min(l.Len(), 100_000))
	for i := range keys {
		keys[i] = l.KeyAt(spot(i, l.Len()))
	}
	return each(func(i int) { sinkInt = l.IndexOfKey(keys[i%len(keys)]) })
}

func (s *suite) hardCases() {
	size := s.scaled(million)
	fresh := sync.OnceValue(func() list { return listkit.NewList(newItems(size), keyed) })
	old := sync.OnceValue(func() list { return aged(fresh()) })
	solo := func(name string, setup func() work) {
		if s.wants(name, million) {
			c := s.race(setup())[0]
			s.row(name, commas(million), duration(c.nanos), commas(int(c.bytes)))
		}
	}
	solo("At, after a million random edits", func() work { return readAt(old()) })
	solo("Iterate, after a million random edits", func() work { return iterate(old()) })
	solo("IndexOfKey, after a million random edits", func() work { return lookUp(old()) })
	solo("Append again and again to one old snapshot, no key", func() work {
		l := listkit.ListOf(newItems(size)...).Append(extra)
		return each(func(int) { sinkList = l.Append(extra) })
	})
	solo("The same, where its end block is full", func() work {
		l := listkit.ListOf(newItems(size/30*30 - 1)...).Append(extra)
		return each(func(int) { sinkList = l.Append(extra) })
	})
	all := func() listkit.View[item] { return listkit.NewView(fresh(), listkit.ViewOptions[item]{}) }
	for _, v := range []struct {
		name string
		view func() listkit.View[item]
	}{{"every row", all}, {"a filtered half", func() listkit.View[item] { return sortedView(fresh()) }}} {
		solo("Select all: "+v.name, func() work {
			view := v.view()
			return each(func(int) { sinkInt = int(view.ToggleAll().CheckState()) })
		})
		solo("Remove selected: "+v.name, func() work {
			view := v.view().ToggleAll()
			return each(func(int) { sinkList = view.RemoveSelected().List() })
		})
	}
	solo("Shrink a range over every row by one", func() work {
		l := fresh()
		selection := listkit.NewSelection(l.KeyAt(0)).Extend(l.KeyAt(size-1), l)
		return each(func(int) { sinkInt = int(selection.Extend(l.KeyAt(size-2), l).Mode()) })
	})
	solo("Filter, sort and a first deep page", func() work {
		return each(func(int) { sinkItems = sortedView(fresh()).GoToPage(size).Rows() })
	})

	solo("Filter, sort, first 50, and a first edit", func() work {
		return each(func(int) { sinkItems = sortedView(fresh()).WithList(fresh().Append(extra)).Rows() })
	})

	rng := rand.New(rand.NewPCG(1, 2))
	s.insertsAtOneSpot("one index", fresh, func() int { return 0 })
	s.insertsAtOneSpot("a random zigzag", fresh, func() int { return rng.IntN(2) })

	if s.wants("Seal and open a cursor", 1) {
		codec := must(listkit.NewCursorCodec(time.Hour, []byte("a secret for benchmarks")))
		q := listkit.Query{Sort: []listkit.Sort{{Column: "name"}}}
		q.Cursor = must(codec.Seal(q, "RIGHTWARDS ARROW", 8594))
		costs := s.race(each(func(int) { must(codec.Seal(q, "RIGHTWARDS ARROW", 8594)) }), each(func(int) { must(codec.Open(q)) }))
		for i, name := range []string{"Seal a cursor", "Open a cursor"} {
			s.row(name, "", duration(costs[i].nanos), commas(int(costs[i].bytes)))
		}
	}
}

// insertsAtOneSpot times each of 100,000 keyed inserts, moving on by step.
func (s *suite) insertsAtOneSpot(pattern string, start func() list, step func() int) {
	name := "100,000 keyed inserts at " + pattern
	if !s.wants(name, million) {
		return
	}
	l, times := start(), make([]time.Duration, s.scaled(100_000))
	at := l.Len() / 2
	runtime.GC()
	mean := timeOnce(wallTime, each(func(i int) {
		it, began := item{strconv.Itoa(i), i}, time.Now()
		l = l.Insert(at, it)
		times[i], at = time.Since(began), at+step()
	}), len(times))
	s.row(name+": mean", commas(million), duration(mean.nanos), commas(int(mean.bytes)))
	s.row(name+": slowest", commas(million), duration(float64(slices.Max(times))), "")
}
