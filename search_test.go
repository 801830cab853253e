package listkit

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func searched(s Searcher[string], text string, items ...string) View[string] {
	return NewView(ListOf(items...), ViewOptions[string]{Searcher: s}).Search(text)
}

func TestSearchersIgnoreWhatReadersDo(t *testing.T) {
	for _, c := range []struct {
		text, field string
		want        bool
	}{
		{"GROSS", "Großmarkt", true}, {"ısp", "İSPARTA", true}, {"lodz", "Łódź", true}, {"file", "ﬁｌｅ", true},
		{"cafe\u0301", "CAFÉ", true}, {"елка", "Ёлка", true}, {"b \t a", "a b", true}, {" ", "", true}, {"が", "か\u3099", true},
		{"и", "й", false}, {"и", "и\u0306", false}, {"か", "が", false}, {"か", "か\u3099", false}, {"का", "कि ना", false},
		{"a.*", "abc", false}, {"^a", "a", false}, {"a x", "a", false},
	} {
		for _, s := range []Searcher[string]{SearchWords(self), SearchFuzzy(self)} {
			assert.Equal(t, c.want, searched(s, c.text, c.field).Len() == 1, "%+v", c)
		}
	}
	twoFields := SearchFuzzy(func(s string) string { return s[:2] }, func(s string) string { return s[2:] })
	assert.Equal(t, []int{1, 0}, []int{searched(twoFields, "d a", "abcd").Len(), searched(twoFields, "bc", "abcd").Len()})
}

func TestRankingAndSorting(t *testing.T) {
	v := searched(SearchFuzzy(self), "map", "meap", "z/map", "a/map", "map", "x")
	ranked := []string{"map", "z/map", "a/map", "meap"}
	assert.Equal(t, ranked, v.Rows())
	assert.Equal(t, "a/map", v.SortFunc(strings.Compare).At(0))
	assert.Equal(t, ranked, v.SortFunc(strings.Compare).SortBy().Rows())
	assert.Equal(t, v.List().Items(), v.Search("  ").Rows())
	assert.Equal(t, []string{"z/map", "a/map", "map"}, searched(SearchWords(self), "map", v.List().Items()...).Rows())
	assert.Equal(t, 1, searched(SearchFunc[string](nil), "x", "a").Len())
}

func TestTheWantedPathComesFirst(t *testing.T) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Skipf("skipped %s: %v", t.Name(), err)
	}
	var paths []string
	require.NoError(t, fs.WalkDir(os.DirFS(strings.TrimSpace(string(root))+"/src"), ".", func(path string, _ fs.DirEntry, err error) error {
		paths = append(paths, path)
		return err
	}))
	assert.Equal(t, "net/http/server.go", searched(SearchFuzzy(self), "nethttpserver", paths...).At(0))
}

func TestHighlights(t *testing.T) {
	words, fuzzy := SearchWords(self), SearchFuzzy(self)
	for _, c := range []struct {
		searcher   Searcher[string]
		text, want string
	}{
		{words, "an", "b[anan]a"}, {words, "aa", "[aaa] a"}, {words, "ab c zz", "x[abC]x z"}, {words, "s", "Gro[ß]e"},
		{words, "cafe", "\xff[cafe\u0301]!"}, {words, "क", "[कि]ताब"}, {words, "ac", "abc"},
		{fuzzy, "hts", "net/[ht]tp/[s]erver.go"}, {fuzzy, "ab ba", "[ab] x"}, {fuzzy, "gb", "[g]eb[B]ig"}, {fuzzy, "мр", "[М]и[р]"},
		{Searcher[string]{}, "a", "a"},
	} {
		field := strings.NewReplacer("[", "", "]", "").Replace(c.want)
		got := field
		for _, r := range slices.Backward(searched(c.searcher, c.text).Highlights(field)) {
			got = got[:r.Start] + "[" + got[r.Start:r.End] + "]" + got[r.End:]
		}
		assert.Equal(t, c.want, got)
	}
}

func TestTypingLooksOnlyAtEarlierMatches(t *testing.T) {
	var calls atomic.Int64
	v := NewView(NewList(manyRecs(50_000), recOptions), ViewOptions[rec]{
		PageSize: 20, Columns: recColumns, Searcher: SearchFuzzy(func(r rec) string { calls.Add(1); return r.ID }),
	}).Search("1")
	matched := v.Len()
	calls.Store(0)
	v = v.Search("12").Search("123")
	v.Rows()
	assert.Equal(t, int64(matched), calls.Swap(0))

	v = v.WithList(v.List().Append(rec{ID: "0123"}).RemoveKeys("123"))
	v.GoToPage(9).Rows()
	v.ToggleSort("score").ToggleAll().Selected()
	assert.Equal(t, int64(1), calls.Load())
}

func TestAPanicInAFieldReachesTheReader(t *testing.T) {
	v := NewView(ListOf(count(100_000)...), ViewOptions[int]{Searcher: SearchWords(func(n int) string { return strconv.Itoa(1 / (n - 99_999)) })})
	assert.Panics(t, func() { v.Search("0").Len() })
}

// walkSearch types, deletes and edits, and compares with a search from nothing.
func walkSearch(t *testing.T, d *dice, rows int) {
	pieces := []string{"a", "B", "ß", "s", "/", " ", "и", "\u0306", "か", "\u3099"}
	text := func(roll func(int) int) (s string) {
		for range roll(9) {
			s += pieces[roll(len(pieces))]
		}
		return s
	}
	items, rng := make([]string, rows), rand.New(rand.NewPCG(1, 1))
	for i := range items {
		items[i] = text(rng.IntN)
	}
	opts := ViewOptions[string]{PageSize: 5, Searcher: []Searcher[string]{SearchWords(self), SearchFuzzy(self)}[d.roll(2)]}
	views := []View[string]{NewView(ListOf(items...), opts)}
	for d.more() {
		v := views[d.snapshot(len(views))]
		switch typed := []rune(v.Query().Search); d.roll(5) {
		case 0, 1:
			v = v.Search(string(slices.Insert(typed, min(d.roll(9), len(typed)), []rune(pieces[d.roll(len(pieces))])...)))
		case 2:
			v = v.Search(string(typed[:d.roll(len(typed))]))
		default:
			v = v.WithList(v.List().RemoveAt(d.roll(rows)).Insert(d.roll(rows), text(d.roll)).Set(d.roll(rows), text(d.roll)))
		}
		views = append(views, v)
		if fresh := NewView(v.List(), opts).Search(v.Query().Search); !d.oneIn(3) {
			page := 1 + d.roll(1<<d.roll(8))
			require.Equal(t, fresh.Len(), v.Len())
			require.Equal(t, fresh.GoToPage(page).Rows(), v.GoToPage(page).Rows())
		}
	}
}

func TestSearchesAreAlwaysFresh(t *testing.T) {
	walkSeeds(t, 12, 400, func(t *testing.T, d *dice) { walkSearch(t, d, 700) })
	walkSeeds(t, 3, 100, func(t *testing.T, d *dice) { walkSearch(t, d, 20_000) }) // enough for goroutines
}

func FuzzSearch(f *testing.F) { fuzzWalk(f, func(t *testing.T, d *dice) { walkSearch(t, d, 400) }) }
