package listkit

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// MatchText returns a [ViewOptions.Match] that accepts an item if every word of
// the text occurs somewhere in one of its fields; the words may be in different
// fields. Letter case is ignored in any script, letter for letter, as by
// [strings.EqualFold]; accents are not, though it does not matter whether they
// are composed (NFC). No character has a special meaning. [SearchWords] ignores
// accents too, and has highlights.
func MatchText[T any](fields ...func(T) string) func(text string) func(T) bool {
	fields = slices.Clone(fields)
	return func(text string) func(T) bool {
		words := strings.Fields(strings.Map(foldRune, norm.NFC.String(text)))
		slices.Sort(words)
		words = slices.Compact(words)
		return func(item T) bool {
			for _, word := range words {
				if !slices.ContainsFunc(fields, func(field func(T) string) bool { return containsFolded(field(item), word) }) {
					return false
				}
			}
			return true
		}
	}
}

// foldRune returns one and the same rune for all cases of a letter: the lowest.
func foldRune(r rune) rune {
	if r < utf8.RuneSelf {
		return rune(upperASCII(byte(r)))
	}
	lowest := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		lowest = min(lowest, other)
	}
	return lowest
}

func upperASCII(c byte) byte {
	if c-'a' <= 'z'-'a' {
		return c - ('a' - 'A')
	}
	return c
}

// containsFolded reports whether text, folded, contains a folded word. ASCII
// text is matched in place, since a search runs this on every row.
func containsFolded(text, word string) bool {
	first := word[0]
	for i := range len(text) {
		c := text[i]
		if c >= utf8.RuneSelf {
			// A match may have begun in the ASCII just before.
			var room [128]byte
			return strings.Contains(string(appendFolded(room[:0], norm.NFC.String(text[max(0, i-len(word)):]))), word)
		}
		if upperASCII(c) != first || len(text)-i < len(word) {
			continue
		}
		n := 1
		for n < len(word) && upperASCII(text[i+n]) == word[n] {
			n++
		}
		// What follows may be an accent on the last letter.
		if n == len(word) && (i+n == len(text) || text[i+n] < utf8.RuneSelf) {
			return true
		}
	}
	return false
}

func appendFolded(out []byte, text string) []byte {
	for _, r := range text {
		out = utf8.AppendRune(out, foldRune(r))
	}
	return out
}
