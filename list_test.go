package listkit_test

import (
	"fmt"
	"iter"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/nodesize"
	"github.com/listkit/listkit/internal/testkit"
)

func TestListOptions(t *testing.T) {
	type list = listkit.List[string]
	type options = listkit.ListOptions[string]
	add := func(items string) func(list) list {
		return func(l list) list {
			for item := range strings.FieldsSeq(items) {
				l = l.Add(item)
			}
			return l
		}
	}
	setABC := func(l list) list { return l.SetItems([]string{"a", "b", "c"}) }
	for i, c := range []struct {
		start string
		opts  options
		call  func(list) list
		want  string
	}{
		{"a b c", options{}, add("b x"), "[a b c b x]"},
		{"a b c", options{Prepend: true}, add("b x"), "[x b a b c]"},
		{"a b c", options{SizeLimit: 4}, add("d e"), "[b c d e]"},
		{"a b c", options{Prepend: true, SizeLimit: 4}, add("d e"), "[e d a b]"},
		{"a b c", options{Unique: true}, add("a x b"), "[c a x b]"},
		{"a b c", options{Unique: true, SkipIfExist: true}, add("b x"), "[a b c x]"},
		{"a b c", options{}, func(l list) list { return l.Remove("b").Remove("x") }, "[a c]"},
		{"", options{SizeLimit: 2}, setABC, "[b c]"},
		{"", options{Prepend: true, SizeLimit: 2}, setABC, "[a b]"},
		{"a b", options{SkipIfExist: true, SizeLimit: 2}, func(l list) list { return l.Add("c", "a") }, "[c a]"},
		{"a b c c", options{Key: testkit.Self, SizeLimit: 3}, add(""), "[a b c]"},
		{"", options{Key: testkit.Self, SizeLimit: 2}, setABC, "[b c]"},
		{"", options{Key: testkit.Self, Prepend: true, SizeLimit: 2}, setABC, "[a b]"},
		{"a b c", options{Key: testkit.Self}, func(l list) list { return l.Set(2, "a") }, "[b a]"},
		{"a b c", options{Key: testkit.Self, SkipIfExist: true}, func(l list) list { return l.Set(2, "a") }, "[a b c]"},
		{"a b c d", options{Key: testkit.Self}, func(l list) list { return l.MoveBefore("c", "d", "a", "c") }, "[b a c d]"},
	} {
		assert.Equal(t, c.want, c.call(listkit.NewList(strings.Fields(c.start), c.opts)).String(), "row %d", i)
	}
}

func TestMovedItemsAreNotOrderedAsText(t *testing.T) {
	l := listkit.NewList(testkit.Count(12), listkit.ListOptions[int]{Key: listkit.IntKey(func(i int) int { return i })})
	assert.Equal(t, "[8 9 10 11 0 1 2 3 4 5 6 7]", l.MoveBefore("0", "8", "9", "10", "11").String())
}

func TestListLookups(t *testing.T) {
	l := listkit.NewList([]rec{{ID: "", Score: 1}, {ID: "b", Score: 2}}, testkit.RecOptions)
	got, ok := l.Get("")
	assert.Equal(t, rec{ID: "", Score: 1}, got)
	assert.True(t, ok)
	_, ok = l.Get("x")
	assert.False(t, ok)
	assert.True(t, l.Contains(rec{ID: "b", Score: 99}))

	unkeyed := listkit.ListOf("", "b")
	assert.Empty(t, unkeyed.KeyAt(1))
	assert.Equal(t, -1, unkeyed.IndexOfKey(""))
	assert.PanicsWithError(t, "listkit: index out of range [2] with length 2", func() { unkeyed.At(2) })
	assert.Panics(t, func() { unkeyed.KeyAt(-1) })
}

func TestIntKey(t *testing.T) {
	assert.Equal(t, "18446744073709551615", listkit.IntKey(func(u uint64) uint64 { return u })(math.MaxUint64))
	assert.Equal(t, "-128", listkit.IntKey(func(i int8) int8 { return i })(math.MinInt8))
}

func TestListIterators(t *testing.T) {
	l := listkit.ListOf(testkit.Count(200)[50:]...).Prepend(testkit.Count(50)...)
	collect := func(all iter.Seq2[int, int], limit int) (out []int) {
		for i, item := range all {
			require.Equal(t, i, item)
			out = append(out, item)
			if len(out) == limit {
				break
			}
		}
		return out
	}
	for range 2 { // an iterator can be used again
		assert.Equal(t, testkit.Count(200), collect(l.All(), -1))
	}
	assert.Equal(t, []int{0, 1}, collect(l.All(), 2))
	assert.Equal(t, testkit.Count(200)[45:130], collect(l.Range(45, 130), -1))
	assert.Equal(t, testkit.Count(200), collect(l.Range(math.MinInt, math.MaxInt), -1))
	assert.Empty(t, collect(l.Range(9, 3), -1))
	assert.Equal(t, []int{199, 198}, collect(l.Backward(), 2))
	assert.Len(t, collect(l.Backward(), -1), 200)
}

func TestListSharesNoSlices(t *testing.T) {
	items := []string{"a", "b"}
	l := listkit.NewList(items, listkit.ListOptions[string]{Prepend: true})
	added := l.Add(items...)
	assert.Equal(t, []string{"a", "b"}, items)
	items[0], l.Items()[1] = "x", "x"
	l.UpdateItems(func(s []string) []string { s[0] = "x"; return s })
	assert.Equal(t, "[a b] [b a a b]", fmt.Sprint(l, added))
}

func TestUniqueWithoutKeyIsNotQuadratic(t *testing.T) {
	// Comparing uncomparable items allocates, so allocations bound comparisons.
	type tagged struct {
		Tags []string
		Meta map[string]int
	}
	items := make([]tagged, 2000)
	for i := range items {
		items[i] = tagged{[]string{strconv.Itoa(i % 40)}, map[string]int{"n": i % 1000 / 40}}
	}
	var l listkit.List[tagged]
	allocs := testing.AllocsPerRun(1, func() { l = listkit.NewList(items, listkit.ListOptions[tagged]{Unique: true}) })
	assert.Equal(t, 1000, l.Len())
	assert.Less(t, allocs, 50.0*float64(len(items)))
}

func TestCappedListLetsGoOfOldItems(t *testing.T) {
	type blob [4]int64
	for _, opts := range []listkit.ListOptions[*blob]{
		{SizeLimit: 100},
		{SizeLimit: 5, Prepend: true},
		{SizeLimit: 100, Key: listkit.IntKey(func(b *blob) int64 { return b[0] })},
	} {
		l := listkit.NewList(nil, opts)
		var added []weak.Pointer[blob]
		for i := range int64(5000) {
			b := &blob{i}
			l, added = l.Add(b), append(added, weak.Make(b))
		}
		runtime.GC()
		alive := 0
		for _, p := range added {
			if p.Value() != nil {
				alive++
			}
		}
		assert.LessOrEqual(t, alive, l.Len()+2*nodesize.LeafCap)
		assert.Equal(t, opts.SizeLimit, l.Len())
	}
}

func TestChangesSinceComparesSlicesByContent(t *testing.T) {
	type post struct {
		ID   string
		Tags []string
	}
	decode := func(middle string) listkit.List[post] {
		posts := []post{{"a", []string{"go"}}, {"b", []string{middle}}, {"c", []string{"sql"}}}
		return listkit.NewList(posts, listkit.ListOptions[post]{Key: func(p post) string { return p.ID }})
	}
	assert.Empty(t, slices.Collect(decode("old").ChangesSince(decode("old"))))
	assert.Equal(t, []listkit.Change[post]{
		{Index: 1, Removed: []post{{"b", []string{"old"}}}, Added: []post{{"b", []string{"new"}}}},
	}, slices.Collect(decode("new").ChangesSince(decode("old"))))
}
