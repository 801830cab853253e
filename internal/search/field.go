package search

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"unicode"
	"unicode/utf8"

	"github.com/listkit/listkit/internal/fold"
)

// A field is a text to search, folded. Places in it count folded bytes.
type field struct {
	text      string
	fold.Text // once folded is set
	folded    bool
	signature byteSet // of text; 0 until it is needed
}

// set gives the field a new text, and keeps its memory for folding.
func (f *field) set(text string) {
	f.text = text
	f.folded = false
	f.signature = 0
}

// cachedSignature returns the bytes that the field may have once folded. It rules
// out most rows, with no folding and no branch on any byte.
func (f *field) cachedSignature() byteSet {
	if f.signature == 0 {
		f.signature = signatureOf(f.text)
	}
	return f.signature
}

// A byteSet is a set of folded bytes. Bytes share bits, so it can only prove that
// one is absent.
type byteSet uint64

// anyByte is the set for a text that is not ASCII, which may fold to anything.
const anyByte byteSet = math.MaxUint64

// foldsTo has, for each byte of a text, the bytes that it may fold to.
var foldsTo = func() (table [256]byteSet) {
	for c := range table {
		if c < utf8.RuneSelf {
			table[c] = 1 << (unicode.ToLower(rune(c)) % 64)
		} else {
			table[c] = anyByte
		}
	}
	return table
}()

// signatureOf returns the bytes that s may have once folded.
func signatureOf(s string) byteSet {
	if len(s) < 8 {
		var set byteSet
		for i := range len(s) {
			set |= foldsTo[s[i]]
		}
		return set
	}
	ofEight := func(s string) byteSet {
		return foldsTo[s[0]] | foldsTo[s[1]] | foldsTo[s[2]] | foldsTo[s[3]] |
			foldsTo[s[4]] | foldsTo[s[5]] | foldsTo[s[6]] | foldsTo[s[7]]
	}
	// The last eight bytes cover whatever the loop leaves over.
	tail := s[len(s)-8:]
	set := ofEight(tail[:8])
	for ; len(s) > 8 && set != anyByte; s = s[8:] {
		set |= ofEight(s[:8])
	}
	return set
}

// find returns the first place of a letter from a place on, or -1. The letters of a
// script share their first bytes, so it looks for the last.
func (f *field) find(letter string, from int) int {
	last := len(letter) - 1
	for place := from; place+last < len(f.Bytes); place++ {
		skip := bytes.IndexByte(f.Bytes[place+last:], letter[last])
		if skip < 0 {
			break
		}
		place += skip
		if last == 0 || f.has(letter, place) {
			return place
		}
	}
	return -1
}

// has reports whether a letter is at a place.
func (f *field) has(letter string, place int) bool {
	return string(f.Bytes[place:][:len(letter)]) == letter
}

// block is how many places one mask covers.
const block = fold.Slack

// places is find for all of a block of places at once, as a mask with the first
// lowest. It takes eight bytes at a time and, for a letter of one byte, does not
// branch on them: a processor could not predict how.
func (f *field) places(letter string, from int) uint64 {
	const (
		eachByte = 0x0101010101010101
		lowBits  = 0x7F * eachByte
		// Multiplying by this moves the top bit of each byte into the highest byte.
		gather = 0x0002040810204081
	)
	last := len(letter) - 1
	text := (*[block]byte)(f.Bytes[from+last:][:block]) // this may reach into the slack
	wanted := uint64(letter[last]) * eachByte

	// eight returns the mask's bits for the eight places from at on.
	eight := func(at int) uint64 {
		// The wanted byte becomes 0, the only one that leaves its top bit clear.
		x := binary.LittleEndian.Uint64(text[at:]) ^ wanted
		found := ^((x&lowBits + lowBits) | x | lowBits)
		return (found * gather >> 56) << at
	}
	mask := eight(0) | eight(8) | eight(16) | eight(24) | eight(32) | eight(40) | eight(48) | eight(56)

	// Drop what was found in the slack.
	inField := len(f.Bytes) - last - from
	mask &= 1<<uint(inField) - 1
	if last == 0 {
		return mask
	}

	// Only the letter's last byte has been compared so far.
	for rest := mask; rest != 0; rest &= rest - 1 {
		bit := bits.TrailingZeros64(rest)
		if !f.has(letter, from+bit) {
			mask &^= 1 << bit
		}
	}
	return mask
}
