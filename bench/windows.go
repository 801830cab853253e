package main

import (
	"slices"

	"github.com/listkit/listkit"
)

const viewport, overscan = 800, 3

func rowSize(i int) int { return 20 + spot(i, 40) }

func newWindow(size int) listkit.VirtualWindow {
	return listkit.NewVirtualWindow(listkit.VirtualOptions{Count: size, SizeOf: rowSize, Viewport: viewport, Overscan: overscan})
}

// prefixSums returns where each row starts, and then the total.
func prefixSums(size int) []int {
	starts := make([]int, size+1)
	for i := range size {
		starts[i+1] = starts[i] + rowSize(i)
	}
	return starts
}

func measureRow(w listkit.VirtualWindow) work {
	return chain(w, w.Len(), func(w listkit.VirtualWindow, i int) listkit.VirtualWindow { return w.Measure(spot(i, w.Len()), 70) })
}

func scroll(w listkit.VirtualWindow) work {
	total := w.TotalSize()
	return each(func(i int) { sinkVirtual = w.ScrollTo(spot(i, total-viewport)).Items() })
}

func (s *suite) windows() {
	s.versus("Measure one row", "cloned prefix sums", []int{million}, func(size int) (work, work) {
		return measureRow(newWindow(size)), chain(prefixSums(size), size, func(starts []int, i int) []int {
			starts, row := slices.Clone(starts), spot(i, size)
			grown := 70 - (starts[row+1] - starts[row])
			for k := row + 1; k < len(starts); k++ {
				starts[k] += grown
			}
			return starts
		})
	})
	s.versus("Scroll and list the items", "search in prefix sums", allSizes, func(size int) (work, work) {
		starts := prefixSums(size)
		return scroll(newWindow(size)), each(func(i int) {
			offset := spot(i, starts[size]-viewport)
			first, _ := slices.BinarySearch(starts, offset+1)
			end, _ := slices.BinarySearch(starts, offset+viewport)
			first, end = max(0, first-1-overscan), min(size, end+overscan)
			items := make([]listkit.VirtualItem, end-first)
			for k := range items {
				items[k] = listkit.VirtualItem{Index: first + k, Start: starts[first+k], End: starts[first+k+1]}
			}
			sinkVirtual = items
		})
	})
}
