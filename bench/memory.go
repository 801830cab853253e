package main

import (
	"runtime"
	"slices"

	"github.com/listkit/listkit"
)

// held returns how many more bytes stay allocated while build's result is kept.
func held[V any](build func() V) float64 {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, value := live(), build()
	defer runtime.KeepAlive(&value)
	defer runtime.KeepAlive(build) // and so whatever it was built from
	return live() - before
}

func (s *suite) memory() {
	// report prints a row. Its measure gets the items and their size as a slice.
	report := func(name string, size int, unit string, measure func(items []item, slice float64) float64) {
		if !s.wants("Memory "+name, size) {
			return
		}
		items := newItems(s.scaled(size))
		s.row(name, commas(size), figure(measure(items, held(func() []item { return slices.Clone(items) })))+unit)
	}
	for _, size := range allSizes[1:] {
		report("No key", size, "× the slice", func(items []item, slice float64) float64 {
			return held(func() list { return listkit.ListOf(items...) }) / slice
		})
		report("With a key", size, " B an item more than the slice", func(items []item, slice float64) float64 {
			return (held(func() list { return listkit.NewList(items, keyed) }) - slice) / float64(len(items))
		})
	}
	report("No key, after as many random edits", million, "× the slice", func(items []item, slice float64) float64 {
		return held(func() list { return aged(listkit.ListOf(items...)) }) / slice
	})
	report("No key, after as many random moves", million, "× the slice", func(items []item, slice float64) float64 {
		return held(func() list {
			l := listkit.ListOf(items...)
			for i := range items {
				l = l.Move(spot(2*i, l.Len()), spot(2*i+1, l.Len()))
			}
			return l
		}) / slice
	})
	report("1,000 snapshots one Move apart, keyed", million, " MB more than one", snapshots(keyed, func(l list, i int) list {
		return l.Move(spot(i, l.Len()), spot(-i-2, l.Len()))
	}))
	report("1,000 snapshots one Insert apart, keyed", million, " MB more than one", snapshots(keyed, func(l list, i int) list {
		return l.Insert(spot(i, l.Len()), item{commas(i), i})
	}))
	report("1,000 snapshots one Set apart", million, " MB more than one", snapshots(listkit.ListOptions[item]{}, func(l list, i int) list {
		return l.Set(spot(i, l.Len()), extra)
	}))
	report("Capped and keyed, after ten million adds", 1000, "× a fresh list", func(items []item, _ float64) float64 {
		opts, stream := keyed, newItems(s.scaled(million))
		opts.SizeLimit = len(items)
		fresh := held(func() list { return listkit.NewList(items, opts) })
		return held(func() list {
			l := listkit.NewList(nil, opts)
			for i := range s.scaled(10 * million) {
				l = l.Add(stream[i%len(stream)])
			}
			return l
		}) / fresh
	})
	s.searchMemory()
	s.feedMemory()
	name := "A window with nothing measured"
	size := 1000 * million
	if s.wants("Memory "+name, size) {
		const copies = 1000
		s.row(name, commas(size), figure(held(func() (all [copies]listkit.VirtualWindow) {
			for i := range all {
				all[i] = listkit.NewVirtualWindow(listkit.VirtualOptions{Count: size})
			}
			return all
		})/copies)+" B")
	}
}

// searchMemory reports what a view holds for the texts that were typed on the way
// to its own.
func (s *suite) searchMemory() {
	const name = "Cached for backspace, after typing 12 letters"
	if !s.wants("Memory "+name, million) {
		return
	}
	start := fuzzyView(repeated(s.scaled(million), asIs))
	typed := held(func() listkit.View[string] { return afterTyping(start) })
	pasted := held(func() listkit.View[string] {
		texts := typedTexts()
		v := start.Search(texts[len(texts)-1])
		sinkInt = len(v.Rows())
		return v
	})
	s.row(name, commas(million), figure((typed-pasted)/1e6)+" MB")
}

func snapshots(opts listkit.ListOptions[item], edit func(list, int) list) func([]item, float64) float64 {
	return func(items []item, _ float64) float64 {
		first := listkit.NewList(items, opts)
		return held(func() []list {
			all := []list{first}
			for i := range 1000 {
				all = append(all, edit(all[i], i))
			}
			return all
		}) / 1e6
	}
}
