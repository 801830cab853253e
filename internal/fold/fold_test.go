package fold

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/runenames"
)

func TestString(t *testing.T) {
	for want, texts := range map[string][]string{
		"gross":   {"GROSS", "Groß", "GROẞ"},
		"iiii":    {"İIıi"},
		"cafe":    {"Café", "cafe\u0301", "ＣＡＦＥ"},
		"oldaeoe": {"øłđæœ", "ØŁĐÆŒ", "ǿłđǣœ"},
		"fi2":     {"ﬁ²"},
		"οδοσα":   {"ΟΔΌΣᾼ", "οδόςᾳ"},
		"йие":     {"ЙИЁ", "и\u0306и\u0301е\u0308"},
		"שלום":    {"שָׁלוֹם"},
		"احمد":    {"أَحْمَد"},
		"ガガ":      {"ｶﾞか\u3099", "がカ\u3099"},
		"ㅎㅏㄴ":     {"한", "\u1112\u1161\u11ab", "하\u11ab"},
		"ㄷㅏㄹㄱㅗㅏ":  {"달과", "닭ㅘ"},
		`"'-'"`:   {"“‘–’”", "„‚—‘“", "«‹−›»"},
		"bahnhof": {"Bahn\u00adhof", "\ufeffBahn\u200dhof\u200e", "Ba\u00ad\u0308hnhof"},
		"كيف":     {"کیف", "كـــيـف"},
		"0279":    {"٠۲७９", "𝟎𝟚𝟩𝟵"},
		"❤":       {"❤\ufe0f", "❤\ufe0e"},
		"किताब":   nil,
		"1\u0301": nil,
		"a\ufffd": {"A\xff", "a\x80"},
	} {
		for _, text := range append(texts, want) {
			assert.Equal(t, want, String(text), text)
		}
	}
	assert.Equal(t, []string{"कि", "ता", "ब"}, Letters("किताब"))
}

// Each letter of the keyboard, and each pair that is written as one, is named for its
// keys: ㄺ is RIEUL-KIYEOK. So the names check the table of keystrokes.
func TestKoreanKeysAgreeWithUnicodeNames(t *testing.T) {
	letters := map[string]string{}
	for r := 'ㄱ'; r <= 'ㅣ'; r++ {
		letters[strings.TrimPrefix(runenames.Name(r), "HANGUL LETTER ")] = string(r)
	}
	compoundVowels := map[string]string{
		"WA": "O-A", "WAE": "O-AE", "OE": "O-I", "WEO": "U-EO", "WE": "U-E", "WI": "U-I", "YI": "EU-I",
	}
	parts := slices.Collect(maps.Keys(koreanKeys))
	require.Len(t, parts, 19+21+27+2)
	for _, part := range parts {
		name := strings.Fields(runenames.Name(part))[2]
		want := ""
		for key := range strings.SplitSeq(cmp.Or(compoundVowels[name], name), "-") {
			want += letters[key]
		}
		assert.Equal(t, want, String(string(part)), name)
	}
}

func TestEveryRuneFoldsAsItsOtherForms(t *testing.T) {
	for r := range rune(0x20000) {
		text := string(r)
		folded := String(text)
		// U+0345 is a mark whose capital is a letter.
		others := []string{folded, norm.NFD.String(text), norm.NFKD.String(text), norm.NFKC.String(text)}
		if other := unicode.SimpleFold(r); r != 0x345 && other != 0x345 {
			others = append(others, string(other))
		}
		for _, other := range others {
			if String(other) != folded {
				t.Errorf("%U folds to %q, but %q to %q", r, folded, other, String(other))
			}
		}
	}
}

// checkSet compares Set, with its fast paths, to folding one character at a time.
func checkSet(t *testing.T, s string) {
	var text Text
	text.Set(s)
	require.True(t, utf8.Valid(text.Bytes))
	require.GreaterOrEqual(t, cap(text.Bytes), len(text.Bytes)+Slack)

	var plain Text
	for i := 0; i < len(s); {
		i = plain.appendCharacter(s, i)
	}
	require.Equal(t, string(plain.Bytes), string(text.Bytes), "%q", s)
	require.True(t, slices.IsSorted(plain.origins))
	require.Equal(t, len(s), text.Origin(len(text.Bytes)))
	for i, from := range plain.origins {
		require.Equal(t, from, text.Origin(i), "%q", s)
		if i > 0 && from != plain.origins[i-1] {
			require.Equal(t, string(text.Bytes[i:]), String(s[from:]), "characters fold apart")
		}
	}
}

func TestATextThatIsUsedAgainKeepsItsSlack(t *testing.T) {
	for _, letter := range []string{"A", "É", "語"} {
		var text Text
		for length := range 3 * Slack {
			text.Set(strings.Repeat(letter, length))
			require.GreaterOrEqual(t, cap(text.Bytes), len(text.Bytes)+Slack, "%d of %s", length, letter)
		}
	}
}

func TestEveryShortRuneFoldsAsACharacter(t *testing.T) {
	for r := range rune(shortRunes + 1) {
		for _, after := range []string{"", "A", "\u0306", "\u00ad", "語", "\xc3", "\xc3A", "\xc0\x80"} {
			checkSet(t, "É"+string(r)+after)
		}
	}
}

func FuzzSet(f *testing.F) {
	f.Add("@AZ[`az{ The Quick\x7f")
	f.Add("Straße ｶﾞ e\u0301\xff")
	f.Add("か" + strings.Repeat("\u0301\u3099", 40))
	f.Add("\u00ad닭’ 🇨🇺🇪🇸🇺 👩🏽\u200d💻 ٢")
	f.Fuzz(checkSet)
}
