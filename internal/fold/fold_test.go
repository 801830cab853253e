package fold

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"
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
		"ガが":      {"ｶﾞか\u3099"},
		"한":       {"\u1112\u1161\u11ab", "하\u11ab"},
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

func FuzzSet(f *testing.F) {
	f.Add("@AZ[`az{ The Quick\x7f")
	f.Add("Straße ｶﾞ e\u0301\xff")
	f.Add("か" + strings.Repeat("\u0301\u3099", 40))
	f.Fuzz(func(t *testing.T, s string) {
		var text Text
		text.Set(s)
		require.True(t, utf8.Valid(text.Bytes))
		var plain Text
		plain.setAny(s)
		require.Equal(t, string(plain.Bytes), string(text.Bytes))
		require.True(t, slices.IsSorted(plain.origins))
		for i, from := range plain.origins {
			require.Equal(t, from, text.Origin(i))
			if i > 0 && from != plain.origins[i-1] {
				require.Equal(t, string(text.Bytes[i:]), String(s[from:]), "characters fold apart")
			}
		}
	})
}
