package listkit

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// checkSeq checks the invariants of a seq and its tree.
func checkSeq[T any](t *testing.T, s *seq[T]) {
	n := s.head.len() + s.tail.len()
	must(t, (s.head.leaf == nil) == (s.head.len() == 0), "only an empty head has no leaf")
	must(t, (s.tail.leaf == nil) == (s.tail.len() == 0), "only an empty tail has no leaf")
	if s.root != nil {
		must(t, len(s.root.kids) != 1, "the root has no only branch")
		checkBranch(t, s.root, true, true)
		n += s.root.count()
	}
	must(t, n == s.n, "the counts add up")
}

func checkBranch[T any](t *testing.T, b *branch[T], left, right bool) {
	width := b.width()
	must(t, width == len(b.lows) && width == len(b.kids)+len(b.leaves), "a branch's slices match")
	must(t, width > 0 && width <= branchCap, "a branch is not too wide")
	must(t, left || right || width >= branchMin, "an inner branch is not thin")
	packed := true
	for k := range width {
		child, last := b.child(k), k == width-1
		must(t, child.height() == b.height-1, "leaves are at one depth")
		if child.branch == nil {
			must(t, child.count > 0 && child.count <= leafCap, "a leaf's count is in range")
			must(t, !child.thin() || left && right && width == 1, "only an only leaf is thin")
			must(t, child.low == child.leaf.label(0), "a leaf's low is its first label")
		} else {
			must(t, child == child.branch.node(), "a parent knows its child's count and low")
			checkBranch(t, child.branch, left && k == 0, right && last)
			packed = packed && child.branch.packed
		}
		packed = packed && (last || child.count == leafCap<<(branchBits*child.height()))
	}
	must(t, packed == b.packed, "packed is right")
}

func checkKeyIndex(t *testing.T, x *keyIndex, shift int) {
	if x == nil {
		return
	}
	n := len(x.entries)
	for _, kid := range x.kids {
		checkKeyIndex(t, kid, shift+trieBits)
		n += kid.len()
	}
	must(t, n == x.count && n > 0, "a trie node counts its entries")
	if x.entries == nil {
		must(t, n > bucketCap/2, "a small node is a bucket")
	} else {
		must(t, n == len(x.entries) && (n <= bucketCap || shift >= hashBits), "a bucket is small, and has no kids")
	}
}

// checkList checks a list's invariants, and that it holds want.
func checkList[T comparable](t *testing.T, l List[T], want []T) {
	t.Helper()
	checkSeq(t, &l.items.seq)
	checkKeyIndex(t, l.keys, 0)
	if got := l.Items(); !slices.Equal(want, got) {
		require.Equal(t, want, got)
	}
	for i, item := range want {
		must(t, l.At(i) == item, "At agrees with Items")
		must(t, l.items.label(i) < labelLimit && (i == 0 || l.items.label(i-1) < l.items.label(i)), "labels ascend")
		must(t, !l.opts.keyed() || l.IndexOfKey(l.KeyAt(i)) == i, "a key leads to its item")
	}
	must(t, l.keys == nil || l.keys.len() == len(want), "the index has no stray keys")
}

func count(n int) []int {
	out := make([]int, n)
	for i := range out {
		out[i] = i
	}
	return out
}

func TestEverySpliceOfSmallTrees(t *testing.T) {
	for n := range 2*leafCap + 8 {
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

func TestDeepTreesSurviveLargeSplices(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	size := leafCap * branchCap * branchCap * 3 / 2
	want := count(size)
	l := ListOf(want...)
	for step := range 300 {
		lo := rng.IntN(len(want) + 1)
		n := rng.IntN(1 + size>>rng.IntN(12))
		switch {
		case len(want) > size:
			hi := min(lo+n, len(want))
			l.items.remove(lo, hi)
			want = slices.Delete(want, lo, hi)
		case step%3 == 0:
			lo = step % 2 * len(want)
			fallthrough
		default:
			l, want = l.Insert(lo, count(n/2)...), slices.Insert(want, lo, count(n/2)...)
		}
		checkSeq(t, &l.items.seq)
	}
	checkList(t, l, want)
}

// relabelled counts the labels that inserts at these indexes change.
func relabelled(t *testing.T, inserts int, at func(step, last int) int) (total, worst int) {
	s, last := ordered[int]{seq: newSeq(count(1000))}, 500
	for step := range inserts {
		last = at(step, last)
		lo, hi := s.insert(last, []int{step})
		total, worst = total+hi-lo-1, max(worst, hi-lo-1)
	}
	checkList(t, List[int]{items: s}, s.items(0, s.n))
	return total, worst
}

func TestInsertsAtOneSpotRelabelLittle(t *testing.T) {
	const inserts = 20_000
	for name, at := range map[string]func(step, last int) int{
		"same index":     func(_, last int) int { return last },
		"after the last": func(_, last int) int { return last + 1 },
		"the middle":     func(step, _ int) int { return 500 + step/2 },
	} {
		total, _ := relabelled(t, inserts, at)
		assert.Zero(t, total, name)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	total, worst := relabelled(t, inserts, func(_, last int) int { return last + rng.IntN(2) })
	assert.Positive(t, total, "a random zigzag cannot be foreseen")
	assert.Less(t, total, 40*inserts)
	t.Logf("random zigzag: %d labels an insert, %d at worst", total/inserts, worst)
}

func TestLabelsRunOutAtEitherEnd(t *testing.T) {
	for _, first := range []uint64{3 * leafCap * labelStride, labelLimit - 3*leafCap*labelStride} {
		l, want := NewList(nil, ListOptions[int]{Key: IntKey(func(i int) int { return i })}), []int{0}
		l.items.splice(0, 0, run[int]{items: want, first: first})
		l.index(0, 1)
		for i := 1; i < 8*leafCap; i += 4 {
			l = l.Append(i, i+1).Prepend(i+2, i+3)
			want = slices.Concat([]int{i + 2, i + 3}, want, []int{i, i + 1})
			checkList(t, l, want)
		}
	}
}

func TestForksRaceForTheEndBuffers(t *testing.T) {
	for n := 1; n < 2*leafCap; n++ {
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

func TestKeyIndexSurvivesCollisions(t *testing.T) {
	keys := ids(manyRecs(3 * bucketCap))
	batch := func(lo, hi int) (out []hashed) {
		for i := lo; i < hi; i++ {
			out = append(out, hashed{42, uint32(i)})
		}
		return out
	}
	x := (&keyEdit{keys: keys}).apply(nil, batch(0, len(keys)), batch(0, len(keys)), 0)
	checkKeyIndex(t, x, 0)
	assert.ElementsMatch(t, keys, x.keys())
	y := (&keyEdit{keys: keys, remove: true}).apply(x, batch(1, len(keys)), batch(1, len(keys)), 0)
	checkKeyIndex(t, y, 0)
	assert.Equal(t, keys[:1], y.keys())
	assert.ElementsMatch(t, keys[1:], slices.Collect(x.notIn(y)))
}
