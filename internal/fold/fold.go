// Package fold reduces text to the forms in which searches and natural order
// compare it, and finds words in it. There are two foldings. For ASCII they are the
// same, and only lower its case.
//
// Full folding ([String], [Text]) serves SearchWords, SearchFuzzy and
// CompareNatural. Texts that differ only in case or in compatibility form (NFKD)
// fold alike. So do those that differ in the marks on Latin, Greek, Cyrillic, Arabic
// and Hebrew letters, but for й. Other marks stay, composed as by NFC. The result is
// valid UTF-8, and takes time linear in the text. A Text says where each of its
// bytes came from.
//
// Simple folding ([Simple]) serves MatchText. It ignores case rune for rune, as
// [strings.EqualFold] does, after composing the text (NFC).
//
// Both exist because their callers promise different matches: "cafe" finds "Café",
// and "ss" finds "ß", only with full folding. Each has its own substring search.
// [Text.Contains] reads a text that was folded once for all of a search's words, into
// scratch space that one goroutine owns. The test that MatchText returns may be
// shared between goroutines, so [ContainsSimple] folds as it reads.
package fold

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Slack is how far past the end of a Text a reader may look.
const Slack = 64

// A Text is a fully folded string. It is scratch space: Set reuses its memory.
type Text struct {
	Bytes []byte // with a capacity of at least Slack more

	// origins has, for each of the Bytes, where in the original its character starts,
	// and then the original's length. It is empty for ASCII.
	origins []int
}

// IsASCII reports whether the original was, so that its bytes are in their places.
func (t *Text) IsASCII() bool { return len(t.origins) == 0 }

// Origin returns where in the original the character starts that byte i is from. A
// character includes its marks. For the length it returns the original's.
func (t *Text) Origin(i int) int {
	if t.IsASCII() {
		return i
	}
	return t.origins[i]
}

// String returns s fully folded.
func String(s string) string {
	var t Text
	t.Set(s)
	return string(t.Bytes)
}

// Set makes t the folded form of s.
func (t *Text) Set(s string) {
	// Most text is ASCII, and folding it as such is also the quickest way to tell.
	wasASCII := t.setASCII(s)
	if !wasASCII {
		t.setAny(s)
	}
}

// setASCII is setAny for ASCII, eight bytes at a time. It reports whether s is ASCII.
// If it is not, t holds nothing of use.
func (t *Text) setASCII(s string) bool {
	const (
		eachByte = 0x0101010101010101
		topBits  = 0x80 * eachByte
	)
	if cap(t.Bytes) < len(s)+Slack {
		t.Bytes = make([]byte, 2*len(s)+Slack)
	}
	t.origins = t.origins[:0]
	if len(s) < 8 {
		t.Bytes = t.Bytes[:0]
		for i := range len(s) {
			t.Bytes = append(t.Bytes, lowerASCII(s[i]))
		}
		return isASCII(s)
	}

	out := t.Bytes[:len(s)]
	last := len(s) - 8
	var seen uint64 // every bit that any byte has
	for i := 0; ; i += 8 {
		i = min(i, last) // the last eight bytes may overlap those before
		eight := loadEight(s, i)
		seen |= eight

		// Each sum carries into the top bit of the bytes that are high enough.
		fromA := eight + (0x80-'A')*eachByte
		beyondZ := eight + (0x7F-'Z')*eachByte
		capitals := fromA &^ beyondZ & topBits
		// Two places down, the top bit is the 0x20 that makes a capital small.
		binary.LittleEndian.PutUint64(out[i:], eight|capitals>>2)
		if i == last {
			break
		}
	}
	t.Bytes = out
	return seen&topBits == 0
}

// setAny folds any text, one character at a time: a rune and the marks after it.
func (t *Text) setAny(s string) {
	out := t.Bytes[:0]
	origins := t.origins[:0]
	for i := 0; i < len(s); {
		origin := i
		outStart := len(out)

		var dropsMarks bool
		if s[i] < utf8.RuneSelf {
			c := lowerASCII(s[i])
			out = append(out, c)
			dropsMarks = 'a' <= c && c <= 'z'
			i++
		} else {
			f, size := formAt(s, i)
			out = f.appendTo(out)
			dropsMarks = f.dropsMarks
			i += size
		}

		if i < len(s) && s[i] >= firstMarkByte {
			if next, _ := formAt(s, i); next.continues {
				out, i = appendMarks(out, outStart, dropsMarks, s, i)
			}
		}
		for range len(out) - outStart {
			origins = append(origins, origin)
		}
	}
	origins = append(origins, len(s))
	t.Bytes = slices.Grow(out, Slack)
	t.origins = origins
}

// firstMarkByte starts U+0300. No lower rune continues a character.
const firstMarkByte = 0xCC

// appendMarks folds the rest of a character, from s[i] on, whose first rune is folded
// in out[start:]. It returns out, and where in s the character ends.
func appendMarks(out []byte, start int, dropsMarks bool, s string, i int) ([]byte, int) {
	firstRuneEnd := len(out)
	for i < len(s) {
		f, size := formAt(s, i)
		if !f.continues {
			break
		}
		dropped := dropsMarks && f.onlyMarks
		if !dropped {
			out = f.appendTo(out)
		} else if f.text == breve && bytes.HasSuffix(out[start:], []byte("и")) {
			out = append(out, breve...) // й is a letter of its own
		}
		i += size
	}
	if len(out) > firstRuneEnd {
		out = compose(out, start)
	}
	return out, i
}

// compose brings out[start:] to NFC.
func compose(out []byte, start int) []byte {
	character := out[start:]
	if norm.NFC.QuickSpan(character) == len(character) {
		return out
	}
	return append(out[:start], norm.NFC.Bytes(character)...)
}

// lowerASCII folds an ASCII byte, and leaves any other.
func lowerASCII(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + ('a' - 'A')
	}
	return c
}

// Letters splits folded text into its characters, each with its marks.
func Letters(folded string) []string {
	var letters []string
	start := 0
	for i := range folded {
		f, _ := formAt(folded, i)
		if i > 0 && !f.continues {
			letters = append(letters, folded[start:i])
			start = i
		}
	}
	return append(letters, folded[start:])
}

// loadEight returns s[i:i+8] as one number, the first byte lowest.
func loadEight(s string, i int) uint64 {
	s = s[i : i+8]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

func isASCII(s string) bool {
	var seen byte
	for i := range len(s) {
		seen |= s[i]
	}
	return seen < utf8.RuneSelf
}
