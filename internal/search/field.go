package search

import (
	"bytes"
	"math/bits"
	"unicode"
	"unicode/utf8"

	"github.com/listkit/listkit/internal/fold"
)

// A letter is one character of a word, folded, with its marks.
type letter struct {
	text []byte

	// For an ASCII letter: its byte eight times over, and likewise the bit that
	// tells its cases apart, if it has two.
	eight, caseBit uint64
}

const ones = 0x0101010101010101

func newLetter(text string) letter {
	l := letter{text: []byte(text), eight: uint64(text[0]) * ones}
	if text[0]-'a' < 26 {
		l.caseBit = 0x20 * ones
	}
	return l
}

// A field is a text to search. Places in it count bytes of its folded form. Most
// fields are ASCII, and those are searched where they lie.
type field struct {
	text     string
	ascii    bool
	isFolded bool
	folded   fold.Text
}

func (f *field) set(text string) {
	if f.text, f.ascii, f.isFolded = text, fold.IsASCII(text), false; !f.ascii {
		f.bytes()
	}
}

// bytes returns the folded form.
func (f *field) bytes() []byte {
	if !f.isFolded {
		f.folded.Set(f.text)
		f.isFolded = true
	}
	return f.folded.Bytes
}

func (f *field) len() int {
	if f.ascii {
		return len(f.text)
	}
	return len(f.folded.Bytes)
}

// find returns the first place of a letter from a place on, or -1. In an ASCII
// field, the letter must be ASCII.
func (f *field) find(l *letter, from int) int {
	if f.ascii {
		return findASCII(f.text, l, from)
	}
	return findFolded(f.folded.Bytes, l, from)
}

func findFolded(text []byte, l *letter, from int) int {
	// The letters of a script share their first bytes, so look for the last.
	last := len(l.text) - 1
	if last > utf8.UTFMax { // which could take long for one with many marks
		if i := bytes.Index(text[from:], l.text); i >= 0 {
			return from + i
		}
		return -1
	}
	for from+last < len(text) {
		i := bytes.IndexByte(text[from+last:], l.text[last])
		if i < 0 {
			break
		}
		if from += i; last == 0 || string(text[from:from+last]) == string(l.text[:last]) {
			return from
		}
		from++
	}
	return -1
}

// findASCII is findFolded for text that is ASCII in either case. It looks at
// eight bytes at a time.
func findASCII(text string, l *letter, from int) int {
	if len(text) < 8 {
		for ; from < len(text); from++ {
			if fold.Lower(text[from]) == l.text[0] {
				return from
			}
		}
		return -1
	}
	last := len(text) - 8
	for ; from < last; from += 8 {
		if found := l.among(fold.Load(text, from)); found != 0 {
			return from + bits.TrailingZeros64(found)/8
		}
	}
	if found := l.among(fold.Load(text, last)) >> uint(8*(from-last)); found != 0 {
		return from + bits.TrailingZeros64(found)/8
	}
	return -1
}

// among sets the top bit of each of eight ASCII bytes that is the letter. Such a
// byte becomes 0, the only one that does not carry into its top bit.
func (l *letter) among(eight uint64) uint64 {
	return ^((eight | l.caseBit) ^ l.eight + 0x7F*ones) & (0x80 * ones)
}

// contains reports whether the field has the word as it stands.
func (f *field) contains(w *word) bool {
	const short = 16 // so that trying at every place stays linear
	if !f.ascii || len(w.text) > short {
		return len(w.text) <= f.len() && bytes.Contains(f.bytes(), w.text)
	}
	for at := 0; w.ascii; at++ {
		if at = findASCII(f.text, &w.letters[0], at); at < 0 || at+len(w.text) > len(f.text) {
			break
		}
		n := 1
		for n < len(w.text) && fold.Lower(f.text[at+n]) == w.text[n] {
			n++
		}
		if n == len(w.text) {
			return true
		}
	}
	return false
}

// A class is what a character is to a reader who looks for the starts of words.
type class uint8

const (
	lower class = iota // or a letter without case
	upper
	digit
	separator // any other sign, or a space
	slash     // between the parts of a path; and before the field
	classes
)

func classOf(r rune) class {
	switch {
	case r == '/' || r == '\\':
		return slash
	case unicode.IsUpper(r):
		return upper
	case unicode.IsLetter(r):
		return lower
	case unicode.IsNumber(r):
		return digit
	}
	return separator
}

// smallClasses saves the lookups for ASCII, and the alphabets up to Cyrillic.
var smallClasses = func() (table [0x500]class) {
	for r := range table {
		table[r] = classOf(rune(r))
	}
	return table
}()

// classAt returns the class of the character that a place is in. A place beyond
// either end is a slash.
func (f *field) classAt(place int) class {
	switch {
	case !f.ascii:
		return f.foldedClassAt(place)
	case uint(place) >= uint(len(f.text)):
		return slash
	}
	return smallClasses[f.text[place]]
}

func (f *field) foldedClassAt(place int) class {
	from := f.folded.From
	if place < 0 || place >= len(from)-1 {
		return slash
	}
	r, _ := utf8.DecodeRuneInString(f.text[from[place]:])
	if int(r) < len(smallClasses) {
		return smallClasses[r]
	}
	return classOf(r)
}

// lastPart returns the place at which the last part of a path starts.
func (f *field) lastPart() int {
	if f.ascii {
		return lastPart(f.text)
	}
	return lastPart(f.folded.Bytes)
}

func lastPart[S string | []byte](path S) int {
	for i := len(path) - 2; i >= 0; i-- { // a slash at the very end starts nothing
		if path[i] == '/' || path[i] == '\\' {
			return i + 1
		}
	}
	return 0
}
