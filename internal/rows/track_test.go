package rows

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit/internal/seq"
)

// span returns the numbers in [lo, hi).
func span(lo, hi int) []int {
	var numbers []int
	for n := lo; n < hi; n++ {
		numbers = append(numbers, n)
	}
	return numbers
}

// The rows are 0 to 59, and the reader is looking at row 20. Added rows are negative.
func TestTrack(t *testing.T) {
	const row, farthest = 20, 20 + trackedNeighbours
	added := []int{-1, -2}
	reversed := span(0, 60)
	slices.Reverse(reversed)
	for name, c := range map[string]struct {
		after [][]int
		now   int
		stays bool
	}{
		"rows arrive above":            {after: [][]int{added, span(0, 60)}, now: 22, stays: true},
		"it is removed":                {after: [][]int{added, span(0, row), span(row+1, 60)}, now: 22},
		"it moves away":                {after: [][]int{{row}, span(0, row), span(row+1, 60)}, now: 21},
		"the farthest neighbour stays": {after: [][]int{span(0, row), added, span(farthest, 60)}, now: 22},
		"no later neighbour stays":     {after: [][]int{span(1, row), added, span(farthest+1, 60)}, now: 19},
		"the order is lost":            {after: [][]int{reversed}, now: row},
		"all are replaced by fewer":    {after: [][]int{added}, now: 2},
	} {
		source := seq.New(span(0, 60))
		items := slices.Concat(c.after...)
		successor := func(label uint64) int {
			for i := range source.Len() {
				if source.Label(i) == label {
					return slices.Index(items, i)
				}
			}
			return -1
		}
		before := New(source, Test[int]{}, Order[int]{})
		after := New(seq.New(items), Test[int]{}, Order[int]{})
		now, stays := Track(before, after, row, successor)
		assert.Equal(t, c.now, now, name)
		assert.Equal(t, c.stays, stays, name)
	}
}
