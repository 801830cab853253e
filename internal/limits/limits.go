// Package limits bounds the text that comes from outside, and how much of it an
// error repeats.
package limits

import (
	"strconv"
	"unicode/utf8"
)

// Every limit on text from outside, in bytes. Longer input is refused by its
// length, before any of it is parsed.
const (
	ParamBytes   = 4 << 10  // a query parameter, and so a cursor
	LinkBytes    = 64 << 10 // the Link headers of one response together
	KeyNameBytes = 128      // a key name with its modifiers
	QuotedBytes  = 64       // how much of a bad value an error repeats
)

// Quote returns text as an error shows it: escaped, and cut short if long.
func Quote(text string) string {
	if len(text) <= QuotedBytes {
		return strconv.Quote(text)
	}
	// Cut between two characters, unless the text is not UTF-8 there.
	end := QuotedBytes
	for end > QuotedBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(text[:end]) + "..."
}
