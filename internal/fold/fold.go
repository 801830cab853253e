// Package fold reduces text to the forms in which searches and natural order
// compare it, and finds words in it. There are two foldings. For ASCII they are the
// same, and only lower its case.
//
// Full folding ([String], [Text]) serves SearchWords, SearchFuzzy and
// CompareNatural. It makes texts alike that a reader would type alike:
//
//	case and compatibility forms (NFKD)   GROẞ, ＧＲＯＳＳ     gross
//	marks, in scripts that can omit them  Café, שָׁלוֹם          cafe, שלום
//	invisible characters and tatweel      Bahn\u00adhof      bahnhof
//	curly quotes, dashes                  “a–b”              "a-b"
//	digits of any script                  ٢                  2
//	hiragana                              かめら              カメラ
//	Persian yeh and kaf                   ی, ک               ي, ك
//	Korean, for searches only             닭                 ㄷㅏㄹㄱ
//
// The scripts that lose their marks are Latin, Greek, Cyrillic (but for й), Arabic and
// Hebrew. Other marks stay, composed as by NFC. The result is valid UTF-8, and takes
// time linear in the text.
//
// A Text says which character each of its bytes came from. A character is what a
// highlight must not split: a rune with the marks and invisible runes after it, a
// Korean syllable, or a whole emoji sequence.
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
	"strings"
	"unicode"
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

	// forSorting keeps Korean syllables whole. By keystrokes, 각 would sort before 가나.
	forSorting bool
}

// IsASCII reports whether the original was, so that its bytes are in their places.
func (t *Text) IsASCII() bool { return len(t.origins) == 0 }

// Origin returns where in the original the character starts that byte i is from.
// For the length it returns the original's.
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
	for i := 0; ; i += 8 {
		i = min(i, last) // the last eight bytes may overlap those before
		eight := loadEight(s, i)
		if eight&topBits != 0 {
			return false
		}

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
	return true
}

// setAny folds any text.
func (t *Text) setAny(s string) {
	t.Bytes = t.Bytes[:0]
	t.origins = t.origins[:0]
	for i := 0; i < len(s); {
		if s[i] < firstOfThreeBytes {
			i = t.appendShortRunes(s, i)
		}
		if i < len(s) {
			i = t.appendCharacter(s, i)
		}
	}
	t.Bytes = slices.Grow(t.Bytes, Slack)
	t.origins = append(t.origins, len(s))
}

// appendCharacter folds the character that starts at s[start], and returns its end.
func (t *Text) appendCharacter(s string, start int) int {
	outStart := len(t.Bytes)
	first, size := formAt(s, start)
	t.Bytes = append(t.Bytes, t.textOf(first)...)
	end := start + size

	if first.inFlag {
		end = t.appendSecondOfFlag(s, end)
	}
	if end < len(s) && s[end] >= utf8.RuneSelf { // ASCII continues no character
		if next, _ := formAt(s, end); next.continues {
			end = t.appendRest(first, outStart, s, end)
		}
	}
	for range len(t.Bytes) - outStart {
		t.origins = append(t.origins, start)
	}
	return end
}

// appendSecondOfFlag folds s[i] if that completes a flag, and returns where it ends.
//
// A flag is two regional letters, and the second is folded to a tag. Otherwise the
// flag US would be found in the flags CU and ES, or across AU and SE.
func (t *Text) appendSecondOfFlag(s string, i int) int {
	r, size := utf8.DecodeRuneInString(s[i:])
	if !unicode.Is(unicode.Regional_Indicator, r) {
		return i
	}
	t.Bytes = utf8.AppendRune(t.Bytes, tagA+(r-regionalA))
	return i + size
}

// appendRest folds what is left of a character, from s[i] on, and returns its end.
// Its first rune is already folded in t.Bytes[outStart:].
func (t *Text) appendRest(first *form, outStart int, s string, i int) int {
	firstEnd := len(t.Bytes)
	hasEmoji := first.emoji
	for i < len(s) {
		next, size := formAt(s, i)
		joinsEmoji := hasEmoji && next.emoji && strings.HasSuffix(s[:i], zeroWidthJoiner)
		if !next.continues && !joinsEmoji {
			break
		}
		hasEmoji = hasEmoji || next.emoji // a skin tone is one, whatever it follows
		dropped := first.dropsMarks && next.onlyMarks
		if !dropped {
			t.Bytes = append(t.Bytes, t.textOf(next)...)
		} else if next.text == breve && bytes.HasSuffix(t.Bytes[outStart:], []byte("и")) {
			t.Bytes = append(t.Bytes, breve...) // й is a letter of its own
		}
		i += size
	}
	if len(t.Bytes) > firstEnd {
		t.Bytes = compose(t.Bytes, outStart)
	}
	return i
}

// textOf returns what a rune folds to in t.
func (t *Text) textOf(f *form) string {
	if t.forSorting {
		return f.sortText
	}
	return f.text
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

// Letters splits folded text into the units that a fuzzy search may find apart. Each
// is a rune with its marks, or a Korean consonant with its vowels: if those were
// separate, 가 would find 고마. The text must not be empty.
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
