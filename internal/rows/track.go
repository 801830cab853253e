package rows

import (
	"slices"

	"github.com/listkit/listkit/internal/lis"
)

// trackedNeighbours is how many rows on each side show whether a row has moved away.
const trackedNeighbours = 16

// Track returns where row i of before is in after or, if it is gone, where a reader
// who was looking at it should look instead. A row that moved past its neighbours
// counts as gone, since the reader is looking at those too.
//
// It looks only at the rows around i, however much else has changed. Given an item's
// label in before, successor returns its index in after's source, or -1.
func Track[T any](before, after *Rows[T], i int, successor func(label uint64) int) (now int, stays bool) {
	if i >= before.Len() {
		return after.Len(), true
	}
	stayed := stayedAround(before, after, i, successor)
	if len(stayed) == 0 {
		return min(i, after.Len()), false
	}

	// Take the row itself, or else the nearest after it that stayed.
	for _, n := range stayed {
		if n.was >= i {
			return after.IndexOf(n.at, n.was, after.Len()), n.was == i
		}
	}
	// None did, so go to just after the nearest one before it.
	last := stayed[len(stayed)-1]
	return after.IndexOf(last.at, last.was, after.Len()) + 1, false
}

// A neighbour is an item that is a row in both of two versions.
type neighbour[T any] struct {
	was int    // its row's index in the earlier version
	at  int    // its index in the later version's source
	row Row[T] // in the later version
}

// stayedAround returns the rows around row i of before that have kept their order.
// It returns none if most have not, as after a shuffle.
func stayedAround[T any](before, after *Rows[T], i int, successor func(label uint64) int) []neighbour[T] {
	end := min(i+trackedNeighbours+1, before.Len())
	first := before.First(end)
	var neighbours []neighbour[T]
	var sorted []Row[T]
	for was := max(i-trackedNeighbours, 0); was < end; was++ {
		at := successor(first.Label(was))
		if at < 0 {
			continue
		}
		if row, ok := after.Row(at); ok {
			neighbours = append(neighbours, neighbour[T]{was: was, at: at, row: row})
			sorted = append(sorted, row)
		}
	}

	// Only their order among themselves matters. To find the new index of one that
	// went far would take a full sort.
	after.Sort(sorted)
	ranks := make([]int, len(neighbours))
	for k, n := range neighbours {
		ranks[k] = slices.IndexFunc(sorted, func(row Row[T]) bool { return row.Label == n.row.Label })
	}
	positions, inOrder := lis.Positions(ranks)
	if 2*inOrder < len(neighbours) {
		return nil
	}
	var stayed []neighbour[T]
	for k, n := range neighbours {
		if positions[k] >= 0 {
			stayed = append(stayed, n)
		}
	}
	return stayed
}
