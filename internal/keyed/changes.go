package keyed

import (
	"iter"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/lis"
	"github.com/listkit/listkit/internal/seq"
)

// A Hunk says that items [OldStart, OldEnd) of one list are replaced by items
// [NewStart, NewEnd) of another.
type Hunk struct {
	OldStart, OldEnd int
	NewStart, NewEnd int
}

func (h Hunk) empty() bool { return h.OldStart == h.OldEnd && h.NewStart == h.NewEnd }

// without returns what is left of h around runs that it holds, which must ascend
// in both lists. No result is empty.
func (h Hunk) without(kept []lis.Run) []Hunk {
	var hunks []Hunk
	for _, run := range kept {
		before := Hunk{OldStart: h.OldStart, OldEnd: run.Old, NewStart: h.NewStart, NewEnd: run.New}
		if !before.empty() {
			hunks = append(hunks, before)
		}
		h.OldStart = run.Old + run.Len
		h.NewStart = run.New + run.Len
	}
	if !h.empty() {
		hunks = append(hunks, h)
	}
	return hunks
}

// HunksSince yields, in order, where l differs from old. No hunk is empty, and
// between any two lies an item that both lists have.
func (l *List[T]) HunksSince(old *List[T]) iter.Seq[Hunk] {
	return func(yield func(Hunk) bool) {
		same := unchanged[T]()
		for rough := range hunksByLabel(&old.Items.Seq, &l.Items.Seq) {
			// An item that only got a new label has not changed. Such items lie
			// around a crowded insert, and all through a list that was built anew.
			trimmed := trim(rough, &old.Items.Seq, &l.Items.Seq, same)
			kept := lis.Longest(l.unchangedRuns(old, trimmed, same))
			for _, h := range trimmed.without(kept) {
				if !yield(h) {
					return
				}
			}
		}
	}
}

// unchanged returns the test for an item that need not be named: a plain copy of the old
// one or, where == cannot compare the two, one that is deeply equal.
func unchanged[T any]() func(was, now *T) bool {
	same, shallow := equal.Func[T]()
	if shallow {
		return equal.Identical // unlike ==, it finds a NaN unchanged
	}
	return func(was, now *T) bool { return equal.Identical(was, now) || same(*was, *now) }
}

// hunksByLabel yields the changes of [seq.Diff], with those that touch joined.
func hunksByLabel[T any](before, after *seq.Seq[T]) iter.Seq[Hunk] {
	return func(yield func(Hunk) bool) {
		var h Hunk
		for c := range seq.Diff(before, after) {
			if c.From > h.OldEnd {
				if !h.empty() && !yield(h) {
					return
				}
				h = Hunk{OldStart: c.From, OldEnd: c.From, NewStart: c.To, NewEnd: c.To}
			}
			if c.Was != nil {
				h.OldEnd++
			}
			if c.Now != nil {
				h.NewEnd++
			}
		}
		if !h.empty() {
			yield(h)
		}
	}
}

// An indexed is a sequence of items that can be read by index.
type indexed[T any] interface{ At(i int) *T }

// trim returns h less the start and the end that its two sides have in common.
func trim[T any](h Hunk, before, after indexed[T], same func(was, now *T) bool) Hunk {
	common := min(h.OldEnd-h.OldStart, h.NewEnd-h.NewStart) // at most
	for common > 0 && same(before.At(h.OldStart), after.At(h.NewStart)) {
		h.OldStart++
		h.NewStart++
		common--
	}
	for common > 0 && same(before.At(h.OldEnd-1), after.At(h.NewEnd-1)) {
		h.OldEnd--
		h.NewEnd--
		common--
	}
	return h
}

// unchangedRuns returns the items that are on both sides of a hunk, unchanged.
// It finds none unless both lists have a Key.
func (l *List[T]) unchangedRuns(old *List[T], h Hunk, same func(was, now *T) bool) []lis.Run {
	if !l.opts.Keyed() || !old.opts.Keyed() || h.OldStart == h.OldEnd {
		return nil
	}
	var runs []lis.Run
	next := h.OldStart // the old item after the last match
	for i := h.NewStart; i < h.NewEnd; i++ {
		item := l.Items.At(i)
		matchesAt := func(j int) bool {
			return h.OldStart <= j && j < h.OldEnd && same(old.Items.At(j), item)
		}
		// Most items follow the same one as before, which spares a lookup.
		j := next
		if !matchesAt(j) {
			j = old.IndexOf(*item)
			if !matchesAt(j) {
				continue
			}
		}
		runs = lis.Append(runs, lis.Run{Old: j, New: i, Len: 1})
		next = j + 1
	}
	return runs
}
