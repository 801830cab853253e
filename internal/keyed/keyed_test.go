package keyed

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func invariants(t *testing.T, after string) func(bool, string) {
	return func(holds bool, invariant string) {
		if !holds {
			t.Fatalf("after %s, this does not hold: %s", after, invariant)
		}
	}
}

func TestAddAppliesTheOptions(t *testing.T) {
	for name, c := range map[string]struct {
		opts *Options[string]
		want string
	}{
		"defaults":       {want: "a b c A d a"},
		"unique":         {opts: &Options[string]{Unique: true}, want: "b c A d a"},
		"key":            {opts: &Options[string]{Key: strings.ToLower}, want: "b c d a"},
		"older wins":     {opts: &Options[string]{Equal: strings.EqualFold, SkipIfExist: true}, want: "a b c d"},
		"prepend":        {opts: &Options[string]{Key: strings.ToLower, Prepend: true}, want: "a d b c"},
		"limit":          {opts: &Options[string]{SizeLimit: 4}, want: "c A d a"},
		"evicted, added": {opts: &Options[string]{SizeLimit: 3, SkipIfExist: true}, want: "A d a"},
	} {
		l := New(c.opts)
		l.SetItems([]string{"a", "b", "c"})
		l.Add([]string{"A", "d", "a"})
		l.Check(invariants(t, name))
		assert.Equal(t, strings.Fields(c.want), l.Items.Items(0, l.Items.Len()), name)
	}
}

// randomEdit changes a list that is not empty, and returns the edit's name.
func randomEdit(l *List[int], rng *rand.Rand) string {
	n := l.Items.Len()
	i := rng.IntN(n)
	j := rng.IntN(n)
	items := make([]int, 1<<rng.IntN(8))
	keys := make([]string, len(items))
	for k := range items {
		items[k] = rng.IntN(300)
		keys[k] = strconv.Itoa(items[k])
	}
	edits := []struct {
		name  string
		apply func()
	}{
		{name: "SetItems", apply: func() { l.SetItems(items) }},
		{name: "Sync", apply: func() {
			polled := slices.Insert(l.Items.Items(0, n), i, items...)
			polled[i], polled[j] = polled[j], polled[i]
			l.Sync(polled[min(j, 3):], nil)
		}},
		{name: "Add", apply: func() { l.Add(items) }},
		{name: "Insert", apply: func() { l.Insert(i, items) }},
		{name: "Set", apply: func() { l.Set(i, items[0]) }},
		{name: "Move", apply: func() { l.Move(i, j) }},
		{name: "Gather", apply: func() { l.Gather(i, keys) }},
		{name: "Remove", apply: func() { l.Remove(min(i, j), max(i, j)) }},
		{name: "Keep", apply: func() { l.Keep(min(i, j), max(i, j)) }},
		{name: "RemoveIndexes", apply: func() { l.RemoveIndexes(l.IndexesOf(items)) }},
	}
	edit := edits[rng.IntN(len(edits))]
	edit.apply()
	return edit.name
}

func TestEditsKeepTheInvariants(t *testing.T) {
	for name, opts := range map[string]*Options[int]{
		"defaults":     nil,
		"unique":       {Unique: true},
		"key":          {Key: strconv.Itoa},
		"older wins":   {Key: strconv.Itoa, SkipIfExist: true, SizeLimit: 150},
		"newest first": {Key: strconv.Itoa, Prepend: true, SizeLimit: 40},
	} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			l := New(opts)
			for range 1000 {
				if l.Items.Len() < 10 {
					l.Add(rng.Perm(200))
				}
				before := l
				edit := randomEdit(&l, rng)
				l.Check(invariants(t, edit))
				before.Check(invariants(t, edit+" on a copy"))
			}
		})
	}
}

// A zigzag of inserts uses up the labels at one spot, so that neighbours get new ones.
func TestIndexFollowsNewLabels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	l := New(&Options[int]{Key: strconv.Itoa})
	l.SetItems(rng.Perm(100))
	at := 50
	for item := 100; item < 600; item++ {
		at += rng.IntN(2)
		l.Insert(at, []int{item})
		l.Check(invariants(t, "Insert"))
	}
}

// Polls that zigzag use up the labels too, while a row that moves is there twice.
func TestIndexFollowsNewLabelsInSync(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	l := New(&Options[int]{Key: strconv.Itoa})
	items := rng.Perm(100)
	l.SetItems(items)
	at := 50
	for item := 100; item < 600; item++ {
		at += rng.IntN(2)
		items = slices.Insert(items, at, item)
		items[at-9], items[at+9] = items[at+9], items[at-9]
		l.Sync(items, nil)
		l.Check(invariants(t, "Sync"))
		assert.Equal(t, items, l.Items.Items(0, l.Items.Len()))
	}
}
