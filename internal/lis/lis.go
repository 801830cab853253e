// Package lis finds longest increasing subsequences.
//
// Take the new index of each old row. The rows of a longest increasing subsequence
// of those numbers are the most that have kept their order, so the others are the
// fewest that must have moved. In 1 2 0 3 the subsequence is 1 2 3, and 0 has moved.
package lis

import "slices"

// lengths returns, for each value, the length of the longest increasing subsequence
// that ends with it, and the greatest of those lengths. It costs O(n log n), and O(n)
// for values that mostly ascend.
func lengths(values []int) (endingAt []int, longest int) {
	endingAt = make([]int, len(values))

	// lowest[k] is the lowest value so far that ends a subsequence of length k+1.
	var lowest []int
	for i, value := range values {
		k := len(lowest)
		if k == 0 || value > lowest[k-1] {
			lowest = append(lowest, value)
		} else {
			k, _ = slices.BinarySearch(lowest, value)
			lowest[k] = value
		}
		endingAt[i] = k + 1
	}
	return endingAt, len(lowest)
}

// Positions returns each value's position, from 0, in the longest increasing
// subsequences, or -1 for a value that is in none of them. Values that share a
// position are alternatives. It also returns the length of those subsequences.
func Positions(values []int) (positions []int, length int) {
	endingAt, length := lengths(values)

	// A subsequence that starts with a value ends with it once it is read backward
	// and negated.
	mirrored := make([]int, len(values))
	last := len(values) - 1
	for i, value := range values {
		mirrored[last-i] = -value
	}
	startingAt, _ := lengths(mirrored)

	positions = make([]int, len(values))
	for i := range values {
		positions[i] = -1
		if endingAt[i]+startingAt[last-i]-1 == length {
			positions[i] = endingAt[i] - 1
		}
	}
	return positions, length
}
