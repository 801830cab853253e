package fold

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// Contains reports whether t contains a word that is fully folded.
func (t *Text) Contains(word []byte) bool { return bytes.Contains(t.Bytes, word) }

// ContainsSimple reports whether Simple(text) contains a word that is from [Simple]
// and not empty. It runs on every row and has no [Text] to fold into, so it compares
// ASCII in place.
func ContainsSimple(text, word string) bool {
	first := word[0]
	for i := range len(text) {
		c := text[i]
		if c >= utf8.RuneSelf {
			// Fold the rest. A match may have begun in the ASCII just before.
			rest := text[max(0, i-len(word)):]
			var buffer [128]byte // keeps a short text off the heap
			folded := appendSimple(buffer[:0], rest)
			return strings.Contains(string(folded), word)
		}
		if lowerASCII(c) != first || len(text)-i < len(word) {
			continue
		}
		matched := 1
		for matched < len(word) && lowerASCII(text[i+matched]) == word[matched] {
			matched++
		}
		if matched < len(word) {
			continue
		}
		// What follows may be an accent on the last letter, unless it is ASCII.
		end := i + matched
		if end == len(text) || text[end] < utf8.RuneSelf {
			return true
		}
	}
	return false
}

// Occurrences visits the ranges of t.Bytes that the occurrences of a word cover,
// overlapping ones too, and each byte once. The word is fully folded and not empty.
//
// Searching again from each byte would take quadratic time for "aaa" in "aaaaaa",
// so this uses the method of Knuth, Morris and Pratt.
func (t *Text) Occurrences(word []byte, visit func(lo, hi int)) {
	if len(word) > len(t.Bytes) {
		return
	}
	// border[n] is the length of the longest proper prefix of word[:n] that is also
	// its suffix: how much still matches when a match of n bytes cannot go on.
	border := make([]int, len(word)+1)
	// extend returns how many bytes match after c, if n did before it.
	extend := func(n int, c byte) int {
		for n > 0 && (n == len(word) || word[n] != c) {
			n = border[n]
		}
		if word[n] == c {
			n++
		}
		return n
	}
	for n := 1; n < len(word); n++ {
		border[n+1] = extend(border[n], word[n])
	}

	matched := 0
	visited := 0 // the end of the last range
	for i, c := range t.Bytes {
		matched = extend(matched, c)
		if matched == len(word) {
			end := i + 1
			visit(max(visited, end-len(word)), end)
			visited = end
		}
	}
}
