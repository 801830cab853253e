package layout

import (
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestGridIsSharedWhileLazy(t *testing.T) {
	sizes := make([]int, 500)
	for i := range sizes {
		sizes[i] = i * i % 17
	}
	rope := NewRope(0, len(sizes), func(i int) Size { return Estimated(sizes[i]) })
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for lanes := 1; lanes < 2*maxCachedTallies; lanes++ {
				l := Layout{Sizes: rope}
				l.SetLanes(lanes)
				want := 0
				for row := range slices.Chunk(sizes, lanes) {
					want += slices.Max(row)
				}
				assert.Equal(t, want, l.Total())
			}
		})
	}
	wg.Wait()
}
