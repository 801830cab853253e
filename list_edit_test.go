package listkit

import (
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/nodesize"
)

// checkList checks a list's invariants, and that it holds want.
func checkList[T comparable](t *testing.T, l List[T], want []T) {
	t.Helper()
	l.items.Check(invariants(t))
	l.keys.Check(invariants(t))
	if got := l.Items(); !slices.Equal(want, got) {
		require.Equal(t, want, got)
	}
	for i, item := range want {
		must(t, l.At(i) == item, "At agrees with Items")
		must(t, !l.opts.keyed() || l.IndexOfKey(l.KeyAt(i)) == i, "a key leads to its item")
	}
	must(t, l.keys == nil || l.keys.Len() == len(want), "the index has no stray keys")
}

func TestEverySpliceOfSmallTrees(t *testing.T) {
	for n := range 2*nodesize.LeafCap + 8 {
		items := count(n)
		l := ListOf(items[n/3:]...).Prepend(items[:n/3]...)
		for lo := range n + 1 {
			checkList(t, l.Insert(lo, -1, -2), slices.Insert(slices.Clone(items), lo, -1, -2))
			for hi := lo; hi <= n; hi += 1 + n/20 {
				checkList(t, l.Slice(lo, hi), items[lo:hi])
			}
		}
	}
}

func TestForksRaceForTheEndBuffers(t *testing.T) {
	for n := 1; n < 2*nodesize.LeafCap; n++ {
		base := ListOf(0).Append(count(n)...).Prepend(count(n)...)
		before := base.Items()
		forks := make([]List[int], 8)
		var wg sync.WaitGroup
		for g := range forks {
			wg.Go(func() { forks[g] = base.Append(g).Prepend(-g).Set(0, -g).Append(g, g) })
		}
		wg.Wait()
		for g, fork := range forks {
			checkList(t, fork, slices.Concat([]int{-g}, before, []int{g, g, g}))
		}
		checkList(t, base, before)
	}
}

// A zigzag of inserts uses up the labels at one spot, so that neighbours get new ones.
func TestKeysFollowNewLabels(t *testing.T) {
	l, want := NewList(count(100), ListOptions[int]{Key: IntKey(func(i int) int { return i })}), count(100)
	d, at := seededDice(1, 500), 50
	for item := 100; d.more(); item++ {
		at += d.roll(2)
		l, want = l.Insert(at, item), slices.Insert(want, at, item)
	}
	checkList(t, l, want)
}
