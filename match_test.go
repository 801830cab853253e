package listkit

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"golang.org/x/text/unicode/norm"
)

func TestMatchText(t *testing.T) {
	match := MatchText(func(f [2]string) string { return f[0] }, func(f [2]string) string { return f[1] })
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
		word = strings.Map(foldRune, "a"+word)
		assert.Equal(t, strings.Contains(strings.Map(foldRune, norm.NFC.String(text)), word), containsFolded(text, word))
	})
}
