package fold

import (
	"slices"
	"sync"
	"unicode/utf8"
)

// Runes of one or two bytes cover Latin, Greek, Cyrillic, Arabic and Hebrew. Nearly all
// of them are a character by themselves, and fold to no more bytes than they have. This
// file folds those from one flat table, several times as fast as appendCharacter does.

const (
	shortRunes        = 0x800 // how many runes have one or two bytes
	firstOfTwoBytes   = 0xC2  // the lowest byte that starts a rune of two
	firstOfThreeBytes = 0xE0
)

// A shortForm is what a rune of one or two bytes folds to.
type shortForm struct {
	bytes [2]byte
	size  uint16 // how many of the bytes count, or 0 if the rune needs appendCharacter
}

var shortForms = sync.OnceValue(func() *[shortRunes]shortForm {
	table := new([shortRunes]shortForm)
	for r := range rune(shortRunes) {
		f, size := formAt(string(r), 0)
		if !f.continues && len(f.text) <= size {
			entry := &table[r]
			entry.size = uint16(copy(entry.bytes[:], f.text))
		}
	}
	return table
})

// appendShortRunes folds s from start on, for as long as shortForms has its runes. It
// returns where the first character starts that it has not folded.
func (t *Text) appendShortRunes(s string, start int) int {
	table := shortForms()

	// Make room once. A rune always writes two bytes, even if only one counts.
	n := len(t.Bytes)
	room := len(s) - start + 1
	out := slices.Grow(t.Bytes, room)[:n+room]
	origins := slices.Grow(t.origins, room)[:len(out)]

	i := start
	for i < len(s) {
		r := int(s[i])
		size := 1
		if r >= utf8.RuneSelf {
			isTwoBytes := firstOfTwoBytes <= r && r < firstOfThreeBytes && i+1 < len(s) && !utf8.RuneStart(s[i+1])
			if !isTwoBytes {
				break
			}
			r = (r&0x1F)<<6 | int(s[i+1]&0x3F)
			size = 2
		}
		f := &table[r]
		if f.size == 0 {
			break
		}
		out[n+1], origins[n+1] = f.bytes[1], i
		out[n], origins[n] = f.bytes[0], i
		n += int(f.size)
		i += size
	}

	// The rune that stopped the loop may be a mark, so give back the one before it.
	if start < i && i < len(s) {
		i = origins[n-1]
		r, _ := utf8.DecodeRuneInString(s[i:])
		n -= int(table[r].size)
	}
	t.Bytes = out[:n]
	t.origins = origins[:n]
	return i
}
