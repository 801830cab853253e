package lis

import (
	"cmp"
	"slices"
)

// A Run is Len rows that follow one another both in an old sequence, from index
// Old, and in a new one, from index New.
type Run struct{ Old, New, Len int }

// Append returns runs with one more at the end, joined to the last if it goes on
// from there.
func Append(runs []Run, next Run) []Run {
	if len(runs) > 0 {
		last := &runs[len(runs)-1]
		if next.Old == last.Old+last.Len && next.New == last.New+last.Len {
			last.Len += next.Len
			return runs
		}
	}
	return append(runs, next)
}

// byOld returns the indexes of the runs, in the order of the old sequence.
func byOld(runs []Run) []int {
	order := make([]int, len(runs))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(runs[a].Old, runs[b].Old) })
	return order
}

// Overlap reports whether an old row is in more than one of the runs.
func Overlap(runs []Run) bool {
	end := 0
	for _, i := range byOld(runs) {
		if runs[i].Old < end {
			return true
		}
		end = runs[i].Old + runs[i].Len
	}
	return false
}

// Longest returns the runs that make up a longest increasing subsequence: the
// most rows that have kept their order. The runs must ascend by New, and must
// not overlap. For k runs it costs O(k log k), however long they are.
//
// No row can come between two rows of a run, so a longest subsequence has all of
// a run or none of it.
func Longest(runs []Run) []Run {
	// A chain is an increasing subsequence of runs.
	type chain struct{ rows, lastRun int }

	// longestBefore searches a Fenwick tree of the chains found so far.
	tree := make([]chain, len(runs)+1)
	longestBefore := func(i int) chain {
		longest := chain{lastRun: -1}
		for node := i; node > 0; node -= node & -node {
			if tree[node].rows > longest.rows {
				longest = tree[node]
			}
		}
		return longest
	}

	// Taken in the old order, a run can extend any chain that is already in the
	// tree and ends before it in the new order.
	previous := make([]int, len(runs))
	for _, i := range byOld(runs) {
		before := longestBefore(i)
		previous[i] = before.lastRun
		extended := chain{rows: before.rows + runs[i].Len, lastRun: i}
		for node := i + 1; node < len(tree); node += node & -node {
			if extended.rows > tree[node].rows {
				tree[node] = extended
			}
		}
	}

	var kept []Run
	for i := longestBefore(len(runs)).lastRun; i >= 0; i = previous[i] {
		kept = append(kept, runs[i])
	}
	slices.Reverse(kept)
	return kept
}
