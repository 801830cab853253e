package listkit

import (
	"strconv"
	"unicode/utf8"
)

// Every limit on text from outside, in bytes. Longer input is refused by its
// length, before any of it is parsed.
const (
	maxParamBytes   = 4 << 10  // a query parameter, and so a cursor
	maxLinkBytes    = 64 << 10 // the Link headers of one response together
	maxKeyNameBytes = 128      // a key name with its modifiers
	maxQuotedBytes  = 64       // how much of a bad value an error repeats
)

// quote returns text as an error shows it: escaped, and cut short if long.
func quote(text string) string {
	if len(text) <= maxQuotedBytes {
		return strconv.Quote(text)
	}
	end := maxQuotedBytes
	for end > maxQuotedBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(text[:end]) + "..."
}
