package search

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"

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
	pieces := strings.Fields("a a b A B c 1 / _ @ ` é ß s Ж ж कि क \xff")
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
		smallEnough := len(fold.String(w)) < 6 && len(text) < 40 // for slowScore
		if len(words) == 1 && smallEnough {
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

func FuzzHighlights(f *testing.F) {
	f.Add("s e", "Straße e\u0301 \xe2\x82 ﷺ", true)
	f.Add("aa \xff", "aaa\xff\u0301", false)
	f.Fuzz(func(t *testing.T, words, text string, fuzzy bool) {
		p := Compile(words, fuzzy)
		if p == nil {
			return
		}
		boundaries := map[int]bool{len(text): true}
		for i, r := range text {
			boundaries[i] = i == 0 || !unicode.IsMark(r)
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
