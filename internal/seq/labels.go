package seq

import "sync/atomic"

// Every item of a List has a label: a number that ascends along the list and,
// unlike an index, stays as it is when other items come and go. The key index
// maps keys to labels, a View breaks ties by them, and Diff lines two versions
// up by them. This file chooses them.
const (
	labelStride = 1 << 30 // between items added at an end
	labelLimit  = 1 << 63

	// An aligned range of 2^b labels is crowded when it holds more than
	// labelGrowth^b items. Any base below 2 makes respacing cost O(log n) labels
	// an insert, amortised (Bender et al., "Two Simplified Algorithms for
	// Maintaining Order in a List").
	labelGrowth = 1.45
)

var listsBuilt atomic.Uint64

// freshLabel returns the first label for a list built from scratch. It differs
// from call to call, so that Diff finds nothing in common between strangers.
func freshLabel() uint64 { return labelLimit/2 + listsBuilt.Add(1)%labelStride }

// A streak remembers the last insert between two items.
//
// Halving a gap uses it up in 30 inserts. But inserts at one spot follow a
// pattern: each goes after the last, or before it, or the two by turns. While
// the pattern holds, new labels keep close to the side that will not be used
// again, and one gap lasts for millions of inserts.
type streak struct {
	first, last uint64 // the labels that it gave out
	length      uint32 // how many inserts in a row went where expected
	wentAfter   bool   // it went after the insert before it
	expectAfter bool   // the next should go after it
}

// choose returns the labels for n items between the labels lo and hi, which
// must have room for them, as the new streak and a step.
func (s *streak) choose(lo, hi, n uint64) (*streak, uint64) {
	next := new(streak)
	sameSpot := s != nil && (lo == s.last || hi == s.first)
	if sameSpot {
		next.wentAfter = lo == s.last
		// In each of the three patterns, an insert goes the way of the last but one.
		next.expectAfter = s.wentAfter
		if next.wentAfter == s.expectAfter {
			next.length = s.length + 1
		}
	}
	// The longer the pattern has held, the less of the gap an insert takes.
	evenStep := (hi - lo) / (n + 1)
	step := max(1, evenStep/(1+4*uint64(next.length)))
	next.first = hi - n*step
	if next.expectAfter {
		next.first = lo + step
	}
	next.last = next.first + (n-1)*step
	return next, step
}

// An Ordered is a Seq that chooses its own labels, and keeps them ascending.
type Ordered[T any] struct {
	Seq[T]
	streak *streak
}

// Insert puts items before index i. It returns the range of indexes whose
// labels are new: the items, and any neighbours that had to make room.
func (s *Ordered[T]) Insert(i int, items []T) (lo, hi int) {
	if len(items) == 0 {
		return i, i
	}
	switch {
	case s.n == 0:
		return s.rebuild(0, items)
	case i == s.n:
		for k := range items {
			pushed := s.pushBack(items[k])
			if !pushed {
				return s.rebuild(s.n, items[k:])
			}
		}
	case i == 0:
		for k := len(items); k > 0; k-- {
			pushed := s.pushFront(items[k-1])
			if !pushed {
				return s.rebuild(0, items[:k])
			}
		}
	default:
		return s.insertBetween(i, items)
	}
	return i, i + len(items)
}

func (s *Ordered[T]) insertBetween(i int, items []T) (lo, hi int) {
	before, after := s.Label(i-1), s.Label(i)
	if after-before <= uint64(len(items)) {
		return s.respace(i, items)
	}
	var step uint64
	s.streak, step = s.streak.choose(before, after, uint64(len(items)))
	s.splice(i, i, Block[T]{Items: items, first: s.streak.first, step: step})
	return i, i + len(items)
}

// respace inserts items where the labels have no room. It spreads out the
// smallest range around the spot that is not crowded.
func (s *Ordered[T]) respace(i int, items []T) (lo, hi int) {
	spot := s.Label(i - 1)
	room := 1.0 // how many items a range of this size holds before it is crowded
	for size := uint64(2); size < labelLimit; size *= 2 {
		room *= labelGrowth
		// The very smallest ranges would be used up again at once.
		if room < float64(len(items)+32) {
			continue
		}
		start := spot &^ (size - 1)
		lo, hi = s.Search(start), s.Search(start+size)
		n := hi - lo + len(items)
		if float64(n) <= room {
			step := size / uint64(n)
			s.splice(lo, hi, Block[T]{Items: s.around(lo, i, hi, items), first: start + step/2, step: step})
			return lo, lo + n
		}
	}
	return s.rebuild(i, items)
}

// rebuild inserts items and labels everything afresh. Apart from an empty
// list's first insert, that takes some four billion additions at one end.
func (s *Ordered[T]) rebuild(i int, items []T) (lo, hi int) {
	if s.n > 0 {
		items = s.around(0, i, s.n, items)
	}
	*s = Ordered[T]{Seq: New(items)}
	return 0, s.n
}

// around returns a copy of [lo, hi) with items put in before index i.
func (s *Seq[T]) around(lo, i, hi int, items []T) []T {
	out := make([]T, 0, hi-lo+len(items))
	out = s.appendTo(out, lo, i)
	out = append(out, items...)
	return s.appendTo(out, i, hi)
}
