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

func TestSearchersTakeTextAsItIsTyped(t *testing.T) {
	const (
		england  = "🏴\U000E0067\U000E0062\U000E0065\U000E006E\U000E0067\U000E007F"
		scotland = "🏴\U000E0067\U000E0062\U000E0073\U000E0063\U000E0074\U000E007F"
	)
	finds := func(text, field string) [2]bool {
		return [2]bool{
			searched(listkit.SearchWords(testkit.Self), text, field).Len() == 1,
			searched(listkit.SearchFuzzy(testkit.Self), text, field).Len() == 1,
		}
	}
	alike := [][2]string{
		{"baker’s", "Baker's"}, {"“quoted”", `"quoted"`}, {"1990–95", "1990-95"}, {"hawai'i", "Hawaiʻi"},
		{"bahnhof", "Bahn\u00adhof"}, {"bahnhof", "Bahn\u200dhof"}, {"مرحبا", "مرحـــبا"}, {"❤\ufe0f", "❤"},
		{"かめら", "カメラ"}, {"کیف", "كيف"}, {"۱۴۰۳", "1403"}, {"🇺🇸", "🇺🇸"}, {england, england},
	}
	for _, pair := range alike {
		assert.Equal(t, [2]bool{true, true}, finds(pair[0], pair[1]), "%q", pair)
		assert.Equal(t, [2]bool{true, true}, finds(pair[1], pair[0]), "%q, reversed", pair)
	}
	apart := [][2]string{
		{"🇺🇸", "🇨🇺 Cuba, 🇪🇸 Spain"}, {"🇺🇸", "🇦🇺🇸🇪"}, {england, scotland}, {"👍🏽", "👍🏿"},
		{"가", "고마"}, {"ㄱ", "까"}, {"わ", "ヷ"}, {"か", "ガ"}, {"-", "ー"},
	}
	for _, pair := range apart {
		assert.Equal(t, [2]bool{false, false}, finds(pair[0], pair[1]), "%q", pair)
	}

	// What the screen shows after each key, as a Korean word is typed.
	for word, stages := range map[string]string{
		"서울":  "ㅅ 서 성 서우 서울",
		"닭갈비": "ㄷ 다 달 닭 닭ㄱ 닭가 닭갈 닭갋 닭갈비",
		"광화문": "ㄱ 고 과 광 광ㅎ 광호 광화 광홤 광화무 광화문",
	} {
		for stage := range strings.FieldsSeq(stages) {
			assert.Equal(t, [2]bool{true, true}, finds(stage, word), "%s in %s", stage, word)
			assert.Equal(t, [2]bool{true, true}, finds(stage, norm.NFD.String(word)), "%s in %s, decomposed", stage, word)
		}
	}
}

func TestInvisibleCharactersMakeNoWord(t *testing.T) {
	rows := []string{"meap", "", "map"}
	fuzzy := listkit.SearchFuzzy(testkit.Self)
	assert.Equal(t, rows, searched(fuzzy, "\u200d \ufe0f", rows...).Rows())
	assert.Equal(t, []string{"map", "meap"}, searched(fuzzy, "\u00ad map", rows...).Rows())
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
		{words, "👍", "a[👍🏽]b"}, {fuzzy, "💻", "[👩\u200d💻]👩"}, {words, "성", "[서울]역"}, {words, "nh", "Bah[n\u00adh]of"},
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
		{"j\u030c", "J\u030c", "", true}, // only the small letter has a composed form
		{"J\u030c", "ǰ", "", true},
		{"j", "J\u030c", "", false},
		{"ΐ", "Ϊ\u0301", "", true},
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
		for field := range strings.FieldsSeq(smallLetters(typed)) {
			want = want && strings.Contains(smallLetters(text), field)
		}
		assert.Equal(t, want, listkit.MatchText(testkit.Self)(typed)(text))
	})
}

// smallLetters composes text, replaces each letter with the first small letter that
// equals it but for case, and composes it again.
func smallLetters(text string) string {
	small := func(r rune) rune {
		cases := []rune{r}
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			cases = append(cases, other)
		}
		slices.Sort(cases)
		return cases[max(0, slices.IndexFunc(cases, unicode.IsLower))]
	}
	return norm.NFC.String(strings.Map(small, norm.NFC.String(text)))
}
