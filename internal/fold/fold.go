// Package fold reduces text to the form in which searches and natural order
// compare it, and says where each byte of that came from.
//
// Texts that differ only in case or in compatibility form (NFKD) fold alike. So
// do those that differ in the marks on Latin, Greek, Cyrillic, Arabic and Hebrew
// letters, but for й. Other marks stay, composed as by NFC. Folding ASCII only
// lowers its case. The result is valid UTF-8, and takes time linear in the text.
package fold

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Text is a folded string. It is scratch space, to be used again and again.
type Text struct {
	Bytes []byte

	// From has, for each of the Bytes, where in the original its character starts,
	// and then the original's length. A character includes its marks.
	From []int
}

// String returns s folded.
func String(s string) string {
	var t Text
	t.Set(s)
	return string(t.Bytes)
}

// Set makes t the folded form of s.
func (t *Text) Set(s string) {
	out, from := t.Bytes[:0], t.From[:0]
	for i := 0; i < len(s); {
		start, before := i, len(out)
		bare := s[i] < utf8.RuneSelf && Lower(s[i])-'a' < 26
		if s[i] < utf8.RuneSelf {
			out, i = append(out, Lower(s[i])), i+1
		} else {
			f, size := formAt(s, i)
			out, i, bare = f.appendTo(out), i+size, f.bare
		}
		if i < len(s) && s[i] >= firstMarkByte {
			if f, _ := formAt(s, i); f.continues {
				out, i = appendMarks(out, before, bare, s, i)
			}
		}
		for range len(out) - before {
			from = append(from, start)
		}
	}
	t.Bytes, t.From = out, append(from, len(s))
}

// firstMarkByte starts U+0300. No lower rune continues a character.
const firstMarkByte = 0xCC

// appendMarks folds the rest of a character, from s[i] on, whose start is folded
// in out[base:]. If that is bare, marks are dropped. It returns where it ends.
func appendMarks(out []byte, base int, bare bool, s string, i int) ([]byte, int) {
	composed := len(out)
	for i < len(s) {
		f, size := formAt(s, i)
		switch {
		case !f.continues:
			return compose(out, base, composed), i
		case !bare || !f.mark:
			out = f.appendTo(out)
		case f.text == breve && bytes.HasSuffix(out[base:], []byte("и")):
			out = append(out, breve...)
		}
		i += size
	}
	return compose(out, base, composed), i
}

// compose brings out[base:] to NFC, given that out[base:composed] is.
func compose(out []byte, base, composed int) []byte {
	if len(out) == composed || norm.NFC.QuickSpan(out[base:]) == len(out)-base {
		return out
	}
	return append(out[:base], norm.NFC.Bytes(out[base:])...)
}

// Lower folds an ASCII byte, and leaves any other.
func Lower(c byte) byte {
	if c-'A' < 26 {
		return c + ('a' - 'A')
	}
	return c
}

// Letters splits folded text into its characters, each with its marks.
func Letters(folded string) []string {
	var letters []string
	start := 0
	for i := range folded {
		if f, _ := formAt(folded, i); i > 0 && !f.continues {
			letters, start = append(letters, folded[start:i]), i
		}
	}
	return append(letters, folded[start:])
}

// Load returns s[i:i+8] as one number, the first byte lowest.
func Load(s string, i int) uint64 {
	s = s[i : i+8]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// IsASCII reports whether s is, and so needs only [Lower].
func IsASCII(s string) bool {
	var all uint64
	if len(s) < 8 {
		for i := range len(s) {
			all |= uint64(s[i])
		}
	} else {
		all = Load(s, len(s)-8)
		for i := 0; i+8 < len(s); i += 8 {
			all |= Load(s, i)
		}
	}
	return all&0x8080808080808080 == 0
}
