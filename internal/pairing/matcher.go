package pairing

import "github.com/listkit/listkit/internal/equal"

// A matcher is a Pairing in the making.
type matcher[T any] struct {
	Pairing
	went, came []Entry[T]
}

func newMatcher[T any](went, came []Entry[T]) matcher[T] {
	return matcher[T]{Pairing{unmated(went), unmated(came)}, went, came}
}

func unmated[T any](entries []Entry[T]) []Edit {
	side := make([]Edit, len(entries))
	for k, e := range entries {
		side[k] = Edit{Index: e.Index, Match: -1, hole: e.Index - k}
	}
	return side
}

func (m matcher[T]) mate(went, came int) {
	edited := !equal.Identical(m.went[went].Item, m.came[came].Item)
	m.Removed[went].Match, m.Removed[went].Edited = came, edited
	m.Added[came].Match, m.Added[came].Edited = went, edited
}

// mateSame mates the items of each kind, first with first. Kinds are numbered
// from 0 as they are met among the items that went, and -1 is no kind.
func (m matcher[T]) mateSame(kindOfWent, kindOfCame func(T) int) {
	var waiting [][]int // by kind
	for i, went := range m.went {
		if kind := kindOfWent(*went.Item); kind == len(waiting) {
			waiting = append(waiting, []int{i})
		} else if kind >= 0 {
			waiting[kind] = append(waiting[kind], i)
		}
	}
	for i, came := range m.came {
		if kind := kindOfCame(*came.Item); kind >= 0 && kind < len(waiting) && len(waiting[kind]) > 0 {
			m.mate(waiting[kind][0], i)
			waiting[kind] = waiting[kind][1:]
		}
	}
}

// mateByLabel mates leftovers that were edited where they stood in the list.
func (m matcher[T]) mateByLabel() {
	byLabel := map[uint64]int{}
	for j, went := range m.went {
		if m.Removed[j].Match < 0 {
			byLabel[went.Label] = j
		}
	}
	for i, came := range m.came {
		if j, found := byLabel[came.Label]; found && m.Added[i].Match < 0 {
			m.mate(j, i)
		}
	}
}

// mateByPosition mates leftovers that follow mates, or the start of one hole.
func (m matcher[T]) mateByPosition() {
	next := 0 // of Removed, after the last item's mate
	for i := range m.Added {
		came := &m.Added[i]
		if i == 0 || came.hole != m.Added[i-1].hole {
			next = firstInHole(m.Removed, came.hole)
		}
		if came.Match < 0 && next < len(m.Removed) && m.Removed[next].hole == came.hole && m.Removed[next].Match < 0 {
			m.mate(next, i)
		}
		if came.Match >= 0 {
			next = came.Match + 1
		}
	}
}
