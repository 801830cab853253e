package search

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/fold"
)

type span = struct{ Start, End int }

func match(p *Pattern, text string) (int, bool) {
	m := p.Matcher(1)
	m.SetField(0, text)
	return m.Match()
}

// slowScore tries every alignment, on the folded text.
func slowScore(w, text string) (best int, found bool) {
	f := field{text: text}
	f.Set(text)
	folded := string(f.Bytes)
	// try places the remaining letters after one that ends at end, or -1 for none.
	var try func(letters []string, end, points int)
	try = func(letters []string, end, points int) {
		if len(letters) == 0 {
			last, next := f.classAt(end-1), f.classAt(end)
			beforeHump := next == upper && (last == lower || last == digit)
			if next == separator || next == slash || beforeHump {
				points += wordEnd
			}
			score := points*bytesPerPoint - len(folded)
			if !found || score > best {
				best = score
				found = true
			}
			return
		}
		for place := max(end, 0); place < len(folded); place++ {
			if !strings.HasPrefix(folded[place:], letters[0]) {
				continue
			}
			own := starts[f.classAt(place-1)][f.classAt(place)]
			if place == end {
				own = max(own, inRun)
			} else if end >= 0 {
				own -= gapStart + gapByte*(place-end)
			}
			if !strings.ContainsAny(folded[place:len(folded)-1], `/\`) {
				own += inLastPart
			}
			try(letters[1:], place+len(letters[0]), points+own)
		}
	}
	try(fold.Letters(fold.String(w)), -1, 0)
	return best, found
}

func checkAgainstSlow(t *testing.T, w, text string) {
	want, found := slowScore(w, text)
	got, ok := match(Compile(w, true), text)
	if ok != found || got != want {
		t.Fatalf("%q in %q: got %d %v, want %d %v", w, text, got, ok, want, found)
	}
	_, ok = match(Compile(w, false), text)
	require.Equal(t, strings.Contains(fold.String(text), fold.String(w)), ok, "%q in %q", w, text)
}

func TestScoresAreTheBestAlignments(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Fields("a a b A B c 1 / _ @ ` é ß s Ж ж कि क \xff 닭 가 ㄱ ’ 🇺 🇸")
	const asciiPieces = 11 // the first so many
	text := func(n, kinds int) (s string) {
		for range n {
			s += pieces[rng.IntN(kinds)]
		}
		return s
	}
	for i := range 20_000 {
		kinds := len(pieces)
		if i%2 == 0 {
			kinds = asciiPieces
		}
		w := text(1+rng.IntN(4), kinds)
		head := text(rng.IntN(12), kinds)
		filler := strings.Repeat("x", rng.IntN(2)*rng.IntN(140)) // to reach into later blocks
		tail := text(rng.IntN(18), kinds)
		checkAgainstSlow(t, w, head+filler+tail)
	}
}

func FuzzScore(f *testing.F) {
	f.Add("hts", "net/http/server.go")
	f.Add("ss", "Straße/ｶﾞ")
	f.Fuzz(func(t *testing.T, w, text string) {
		words := strings.Fields(w)
		smallEnough := len(fold.String(w)) < 7 && len(text) < 40 // for slowScore
		if len(words) == 1 && fold.String(words[0]) != "" && smallEnough {
			checkAgainstSlow(t, words[0], text)
		}
	})
}

func TestRanking(t *testing.T) {
	for word, bestFirst := range map[string]string{
		"app":  "app apple a_p_p grapple",
		"map":  "a/long/way/down/map.go mapping.go map/x.go",
		"gb":   "go/build getBytes rugby",
		"main": "main.go cmd/main.go domain.go",
	} {
		last := math.MaxInt
		for text := range strings.FieldsSeq(bestFirst) {
			score, ok := match(Compile(word, true), text)
			assert.True(t, ok && score < last, "%s in %s", word, text)
			last = score
		}
	}
}

func TestNarrows(t *testing.T) {
	for _, c := range []struct {
		earlier, text string
		words, fuzzy  bool
	}{
		{earlier: "ab", text: "ABC x", words: true, fuzzy: true},
		{earlier: "ac", text: "abc", words: false, fuzzy: true},
		{earlier: "a b", text: "ba", words: true, fuzzy: true},
		{earlier: "क", text: "कि", words: true, fuzzy: true},
		{earlier: "abc", text: "ab", words: false, fuzzy: false},
		{earlier: "ab", text: "a b", words: false, fuzzy: false},
		{earlier: "か", text: "か\u3099", words: false, fuzzy: false},
		{earlier: "성", text: "서우", words: true, fuzzy: true},
		{earlier: "🇺", text: "🇺🇸", words: true, fuzzy: true},
		{earlier: "🇸", text: "🇺🇸", words: false, fuzzy: false},
		{earlier: "и", text: "и\u0306", words: false, fuzzy: false},
	} {
		assert.Equal(t, c.words, Compile(c.text, false).Narrows(Compile(c.earlier, false)), "%+v", c)
		assert.Equal(t, c.fuzzy, Compile(c.text, true).Narrows(Compile(c.earlier, true)), "%+v", c)
	}
}

func TestHugeInput(t *testing.T) {
	for _, c := range []struct{ word, text string }{
		{strings.Repeat("a", 4096), strings.Repeat("a", 1<<20)},
		{strings.Repeat("a", 4095) + "b", strings.Repeat("a", 1<<20) + "b"},
		{"ax", "a" + strings.Repeat("\u0301", 5000) + "x"},
		{"か" + strings.Repeat("\u0301", 2000), strings.Repeat("か"+strings.Repeat("\u0301", 2000), 100)},
	} {
		for _, fuzzy := range []bool{false, true} {
			m := Compile(c.word, fuzzy).Matcher(1)
			m.SetField(0, c.text)
			_, ok := m.Match()
			assert.True(t, ok)
			assert.LessOrEqual(t, len(m.scorer.cells), maxCells+block*len(c.word))
			assert.NotEmpty(t, Highlights[span](m.Pattern, c.text))
		}
	}
}

// emojiSequence is the grammar of Unicode's standard for emoji, UTS #51.
var emojiSequence = func() *regexp.Regexp {
	const (
		flag     = `[\x{1F1E6}-\x{1F1FF}]{1,2}`
		keycap   = `[0-9#*]\x{FE0F}?\x{20E3}`
		picture  = `[©®↔↕☀-➿⬛\x{1F300}-\x{1FAFF}]`
		modifier = `(?:[\x{1F3FB}-\x{1F3FF}]|\x{FE0F}|[\x{E0020}-\x{E007F}]+)?`
		element  = picture + modifier
	)
	return regexp.MustCompile(flag + "|" + keycap + "|" + element + `(?:\x{200D}` + element + ")*")
}()

func TestHighlightsTakeWholeEmoji(t *testing.T) {
	emoji := []string{
		"👍", "👍🏽", "❤\ufe0f", "❤\ufe0f\u200d🔥", "👩🏽\u200d💻", "👨\u200d👩\u200d👧", "🙂\u200d↔\ufe0f",
		"🧑\u200d\U0001FAEF", "🇺🇸", "🇸🇪", "1\ufe0f\u20e3", "©\ufe0f",
		"🏴\U000E0067\U000E0062\U000E0065\U000E006E\U000E0067\U000E007F",
	}
	for _, whole := range emoji {
		require.Equal(t, whole, emojiSequence.FindString(whole))
		first, _ := utf8.DecodeRuneInString(whole)
		for _, part := range whole {
			p := Compile(string(part), false)
			isSecondOfFlag := part != first && unicode.Is(unicode.Regional_Indicator, part)
			if p == nil || isSecondOfFlag {
				continue
			}
			const neighbour = "🇩🇰"
			want := []span{{len(neighbour), len(neighbour + whole)}}
			assert.Equal(t, want, Highlights[span](p, neighbour+whole+neighbour), "%U in %+q", part, whole)
		}
	}
}

func FuzzHighlights(f *testing.F) {
	f.Add("s e", "Straße e\u0301 \xe2\x82 ﷺ", true)
	f.Add("aa \xff", "aaa\xff\u0301", false)
	f.Add("1", "1🏽\u200d💻", false)
	f.Add("💻 🇪 1", "👩🏽\u200d💻🇨🇺🇪🇸1\ufe0f\u20e3", false)
	f.Fuzz(func(t *testing.T, words, text string, fuzzy bool) {
		p := Compile(words, fuzzy)
		if p == nil {
			return
		}
		boundaries := map[int]bool{len(text): true}
		for i, r := range text {
			boundaries[i] = i == 0 || !unicode.IsMark(r)
		}
		for _, emoji := range emojiSequence.FindAllStringIndex(text, -1) {
			for i := emoji[0] + 1; i < emoji[1]; i++ {
				boundaries[i] = false
			}
		}
		ranges := Highlights[span](p, text)
		end := -1
		for _, r := range ranges {
			require.True(t, end < r.Start && r.Start < r.End, "ascending and apart: %v", ranges)
			require.True(t, boundaries[r.Start] && boundaries[r.End], "on whole characters: %v", ranges)
			end = r.End
		}
		_, ok := match(p, text)
		require.True(t, !ok || len(ranges) > 0)
	})
}
