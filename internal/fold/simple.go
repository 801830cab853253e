package fold

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Simple returns s composed (NFC) and simply folded: each rune is replaced by one
// that stands for all of its cases. Accents stay.
func Simple(s string) string {
	var buffer [128]byte // keeps a short text off the heap
	return string(appendSimple(buffer[:0], s))
}

// appendSimple appends Simple(s) to out.
func appendSimple(out []byte, s string) []byte {
	start := len(out)
	hasMarks := false
	s = norm.NFC.String(s)
	for i := 0; i < len(s); {
		f, size := formAt(s, i)
		out = utf8.AppendRune(out, f.simple)
		hasMarks = hasMarks || f.continues
		i += size
	}
	if !hasMarks {
		return out
	}
	// Some letters compose only when small: there is a rune for ǰ, but none for J with
	// a caron. So compose again, now that the letters are small.
	return append(out[:start], norm.NFC.String(string(out[start:]))...)
}

// simpleRune returns one and the same rune for all cases of a letter: the lowest of
// its small forms, or the lowest of all if none is small.
func simpleRune(r rune) rune {
	best := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		otherIsSmall, bestIsSmall := unicode.IsLower(other), unicode.IsLower(best)
		if otherIsSmall && !bestIsSmall || otherIsSmall == bestIsSmall && other < best {
			best = other
		}
	}
	return best
}
