package search

import (
	"unicode"
	"unicode/utf8"
)

// A class is what a character is to a reader who looks for the starts of words.
type class uint8

const (
	lower class = iota // or a letter without case
	upper
	digit
	separator // any other sign, or a space
	slash     // between the parts of a path; and before the field
	classes   // how many there are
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

// around returns the classes of the characters before a place and at it. Beyond
// either end of the field is a slash.
func (f *field) around(place int) (before, at class) {
	if f.IsASCII() && place > 0 && place < len(f.text) {
		return smallClasses[f.text[place-1]], smallClasses[f.text[place]]
	}
	return f.classAt(place - 1), f.classAt(place)
}

// classAt returns the class of the original character at a place, since folding
// loses its case.
func (f *field) classAt(place int) class {
	if place < 0 || place >= len(f.Bytes) {
		return slash
	}
	r, _ := utf8.DecodeRuneInString(f.text[f.Origin(place):])
	if int(r) < len(smallClasses) {
		return smallClasses[r]
	}
	return classOf(r)
}

// lastPart returns the place at which the last part of a path starts.
func (f *field) lastPart() int {
	for i := len(f.Bytes) - 2; i >= 0; i-- { // a slash at the very end starts nothing
		if f.Bytes[i] == '/' || f.Bytes[i] == '\\' {
			return i + 1
		}
	}
	return 0
}
