package listkit_test

import (
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

func searched(s listkit.Searcher[string], text string, items ...string) listkit.View[string] {
	return listkit.NewView(listkit.ListOf(items...), listkit.ViewOptions[string]{Searcher: s}).Search(text)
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
		for _, s := range []listkit.Searcher[string]{listkit.SearchWords(testkit.Self), listkit.SearchFuzzy(testkit.Self)} {
			assert.Equal(t, c.want, searched(s, c.text, c.field).Len() == 1, "%+v", c)
		}
	}
	twoFields := listkit.SearchFuzzy(func(s string) string { return s[:2] }, func(s string) string { return s[2:] })
	assert.Equal(t, []int{1, 0}, []int{searched(twoFields, "d a", "abcd").Len(), searched(twoFields, "bc", "abcd").Len()})
}

func TestRankingAndSorting(t *testing.T) {
	v := searched(listkit.SearchFuzzy(testkit.Self), "map", "meap", "z/map", "a/map", "map", "x")
	ranked := []string{"map", "z/map", "a/map", "meap"}
	assert.Equal(t, ranked, v.Rows())
	assert.Equal(t, "a/map", v.SortFunc(strings.Compare).At(0))
	assert.Equal(t, ranked, v.SortFunc(strings.Compare).SortBy().Rows())
	assert.Equal(t, v.List().Items(), v.Search("  ").Rows())
	assert.Equal(t, []string{"z/map", "a/map", "map"}, searched(listkit.SearchWords(testkit.Self), "map", v.List().Items()...).Rows())
	assert.Equal(t, 1, searched(listkit.SearchFunc[string](nil), "x", "a").Len())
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
	assert.Equal(t, "net/http/server.go", searched(listkit.SearchFuzzy(testkit.Self), "nethttpserver", paths...).At(0))
}

func TestHighlights(t *testing.T) {
	words, fuzzy := listkit.SearchWords(testkit.Self), listkit.SearchFuzzy(testkit.Self)
	for _, c := range []struct {
		searcher   listkit.Searcher[string]
		text, want string
	}{
		{words, "an", "b[anan]a"}, {words, "aa", "[aaa] a"}, {words, "ab c zz", "x[abC]x z"}, {words, "s", "Gro[ß]e"},
		{words, "cafe", "\xff[cafe\u0301]!"}, {words, "क", "[कि]ताब"}, {words, "ac", "abc"},
		{fuzzy, "hts", "net/[ht]tp/[s]erver.go"}, {fuzzy, "ab ba", "[ab] x"}, {fuzzy, "gb", "[g]eb[B]ig"}, {fuzzy, "мр", "[М]и[р]"},
		{listkit.Searcher[string]{}, "a", "a"},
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
	v := listkit.NewView(listkit.NewList(testkit.ManyRecs(50_000), testkit.RecOptions), listkit.ViewOptions[rec]{
		PageSize: 20, Columns: testkit.RecColumns, Searcher: listkit.SearchFuzzy(func(r rec) string { calls.Add(1); return r.ID }),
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
	v := listkit.NewView(listkit.ListOf(testkit.Count(100_000)...), listkit.ViewOptions[int]{Searcher: listkit.SearchWords(func(n int) string { return strconv.Itoa(1 / (n - 99_999)) })})
	assert.Panics(t, func() { v.Search("0").Len() })
}

func TestMatchText(t *testing.T) {
	match := listkit.MatchText(func(f [2]string) string { return f[0] }, func(f [2]string) string { return f[1] })
	for _, c := range []struct {
		text, first, second string
		want                bool
	}{
		{" \t", "", "", true},
		{"ARROW left", "Leftwards", "arrow", true},
		{"arrow up", "Leftwards", "arrow", false},
		{"ab", "a", "b", false},
		{"οδός", "ΟΔΌΣ", "", true},
		{"МИР", "", "привет, мир", true},
		{"CAFÉ", "le café", "", true},
		{"cafe", "café", "", false},
		{"café", "le cafe\u0301", "", true},
		{"CAFE\u0301", "le café", "", true},
		{"cafe", "le cafe\u0301", "", false},
		{"cafe", "cafe→", "", true},
		{"5k", "5\u212a", "", true}, // the kelvin sign
		{"a.*", "abc", "", false},
		{"%_[", "1%_[", "", true},
		{"{", "[", "", false},
	} {
		assert.Equal(t, c.want, match(c.text)([2]string{c.first, c.second}), "%+v", c)
	}
}

func FuzzContainsFolded(f *testing.F) {
	f.Add("Straße in Köln", "KÖL")
	f.Add("aaab", "AAB")
	f.Fuzz(func(t *testing.T, text, word string) {
		typed := "a" + word
		want := true
		for field := range strings.FieldsSeq(lowestCase(typed)) {
			want = want && strings.Contains(lowestCase(text), field)
		}
		assert.Equal(t, want, listkit.MatchText(testkit.Self)(typed)(text))
	})
}

// lowestCase composes text, and replaces each letter with the lowest of its cases.
func lowestCase(text string) string {
	return strings.Map(func(r rune) rune {
		lowest := r
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			lowest = min(lowest, other)
		}
		return lowest
	}, norm.NFC.String(text))
}
