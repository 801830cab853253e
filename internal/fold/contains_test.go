package fold

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"golang.org/x/text/unicode/norm"
)

func TestTheTwoFoldingsFindDifferentWords(t *testing.T) {
	for _, c := range []struct {
		word, text   string
		full, simple bool
	}{
		{word: "KÖL", text: "in Köln", full: true, simple: true},
		{word: "5k", text: "5\u212a", full: true, simple: true}, // the Kelvin sign
		{word: "cafe", text: "Café", full: true},
		{word: "cafe", text: "cafe\u0301", full: true},
		{word: "ss", text: "Straße", full: true},
		{word: "{", text: "["},
	} {
		var text Text
		text.Set(c.text)
		assert.Equal(t, c.full, text.Contains([]byte(String(c.word))), "%+v", c)
		assert.Equal(t, c.simple, ContainsSimple(c.text, Simple(c.word)), "%+v", c)
	}
}

func TestSimpleFoldsAsEqualFoldDoes(t *testing.T) {
	for r := range rune(0x20000) {
		if !strings.EqualFold(string(r), string(simpleRune(r))) {
			t.Errorf("%U folds to %U, which is another letter", r, simpleRune(r))
		}
		// Spelled with separate marks, a letter is equal to itself in another case.
		parts := []rune(norm.NFD.String(string(r)))
		parts[0] = unicode.SimpleFold(parts[0])
		// İ has no small form, and the iota below is a mark whose capital is a letter.
		isException := r == 'İ' || slices.Contains(parts, '\u0345')
		if !isException && Simple(string(parts)) != Simple(string(r)) {
			t.Errorf("%U and %U fold differently", r, parts)
		}
	}
}

func TestOccurrencesVisitsEachByteOnce(t *testing.T) {
	var text Text
	text.Set("ABABA-aba")
	var got [][2]int
	text.Occurrences([]byte("aba"), func(lo, hi int) {
		got = append(got, [2]int{lo, hi})
	})
	assert.Equal(t, [][2]int{{0, 3}, {3, 5}, {6, 9}}, got)
}

func FuzzContainsSimple(f *testing.F) {
	f.Add("Straße in Köln", "KÖL")
	f.Add("aaab", "AAB")
	f.Fuzz(func(t *testing.T, text, word string) {
		word = strings.Map(simpleRune, "a"+word)
		assert.Equal(t, strings.Contains(Simple(text), word), ContainsSimple(text, word))
	})
}
