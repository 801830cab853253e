package fold

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Simple returns s composed (NFC) and simply folded: each rune is replaced by one
// that stands for all of its cases. Accents stay.
func Simple(s string) string {
	return strings.Map(simpleRune, norm.NFC.String(s))
}

// appendSimple appends Simple(s) to out.
func appendSimple(out []byte, s string) []byte {
	for _, r := range norm.NFC.String(s) {
		out = utf8.AppendRune(out, simpleRune(r))
	}
	return out
}

// simpleRune returns one and the same rune for all cases of a letter: the small
// ASCII letter if there is one, and otherwise the lowest.
func simpleRune(r rune) rune {
	if r >= utf8.RuneSelf {
		r = lowestCase(r) // which may be ASCII: for the Kelvin sign it is K
	}
	if r < utf8.RuneSelf {
		return rune(lowerASCII(byte(r)))
	}
	return r
}

// lowestCase returns the lowest rune that differs from r at most in case.
func lowestCase(r rune) rune {
	lowest := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		lowest = min(lowest, other)
	}
	return lowest
}
