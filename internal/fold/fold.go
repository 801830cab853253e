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
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Slack is how far past the end of a Text a reader may look.
const Slack = 64

// A Text is a folded string. It is scratch space, to be used again and again.
type Text struct {
	Bytes []byte // with a capacity of at least Slack more

	// from has, for each of the Bytes, where in the original its character starts,
	// and then the original's length. It is empty for ASCII.
	from []int
}

// IsASCII reports whether the original was, so that its bytes are in their places.
func (t *Text) IsASCII() bool { return len(t.from) == 0 }

// Origin returns where in the original the character starts that byte i is from. A
// character includes its marks. For the length it returns the original's.
func (t *Text) Origin(i int) int {
	if t.IsASCII() {
		return i
	}
	return t.from[i]
}

// String returns s folded.
func String(s string) string {
	var t Text
	t.Set(s)
	return string(t.Bytes)
}

// Set makes t the folded form of s.
func (t *Text) Set(s string) {
	if !t.setASCII(s) {
		t.setAny(s)
	}
}

// setASCII is setAny for ASCII, eight bytes at a time. It reports whether s is.
func (t *Text) setASCII(s string) bool {
	const ones = 0x0101010101010101
	if cap(t.Bytes) < len(s)+Slack {
		t.Bytes = make([]byte, 2*len(s)+Slack)
	}
	if len(s) < 8 {
		t.Bytes, t.from = t.Bytes[:0], t.from[:0]
		for i := range len(s) {
			t.Bytes = append(t.Bytes, lower(s[i]))
		}
		return isASCII(s)
	}
	out, last, all := t.Bytes[:len(s)], len(s)-8, uint64(0)
	for i := 0; ; i += 8 {
		i = min(i, last)
		eight := load(s, i)
		// Each sum carries into a byte's top bit: from A on, and from beyond Z on.
		capitals := (eight + (0x80-'A')*ones) &^ (eight + (0x7F-'Z')*ones) & (0x80 * ones)
		binary.LittleEndian.PutUint64(out[i:], eight|capitals>>2)
		if all |= eight; i == last {
			break
		}
	}
	t.Bytes, t.from = out, t.from[:0]
	return all&(0x80*ones) == 0
}

func (t *Text) setAny(s string) {
	out, from := t.Bytes[:0], t.from[:0]
	for i := 0; i < len(s); {
		start, before := i, len(out)
		bare := s[i] < utf8.RuneSelf && lower(s[i])-'a' < 26
		if s[i] < utf8.RuneSelf {
			out, i = append(out, lower(s[i])), i+1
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
	from = append(from, len(s))
	t.Bytes, t.from = slices.Grow(out, Slack), from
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

// lower folds an ASCII byte, and leaves any other.
func lower(c byte) byte {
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

// load returns s[i:i+8] as one number, the first byte lowest.
func load(s string, i int) uint64 {
	s = s[i : i+8]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

func isASCII(s string) bool {
	var all byte
	for i := range len(s) {
		all |= s[i]
	}
	return all < utf8.RuneSelf
}
