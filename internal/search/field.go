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
	signs     signs // once known; never 0 then
}

func (f *field) set(text string) { f.text, f.folded, f.signs = text, false, 0 }

// admits folds the field, unless it plainly lacks one of a word's letters. That is
// how most rows fail, and it takes no branch on any byte.
func (f *field) admits(w *word) bool {
	if f.folded {
		return true
	}
	if len(w.letters) > 1 { // most rows have any one letter
		if f.signs == 0 {
			f.signs = signsOf(f.text)
		}
		if w.signs&^f.signs != 0 {
			return false
		}
	}
	f.Set(f.text)
	f.folded = true
	return true
}

// signs is a set of the bytes that a text may have once folded. Bytes share bits.
type signs uint64

var byteSigns = func() (table [256]signs) {
	for c := range table {
		if table[c] = 1 << (unicode.ToLower(rune(c)) % 64); c >= utf8.RuneSelf {
			table[c] = math.MaxUint64 // it may fold to anything
		}
	}
	return table
}()

func signsOf(s string) (set signs) {
	if len(s) < 8 {
		for i := range len(s) {
			set |= byteSigns[s[i]]
		}
		return set
	}
	of := func(s string) signs {
		return byteSigns[s[0]] | byteSigns[s[1]] | byteSigns[s[2]] | byteSigns[s[3]] | byteSigns[s[4]] | byteSigns[s[5]] | byteSigns[s[6]] | byteSigns[s[7]]
	}
	for set = of(s[len(s)-8:][:8]); len(s) > 8; s = s[8:] {
		set |= of(s[:8])
	}
	return set
}

// find returns the first place of a letter from a place on, or -1. The letters of a
// script share their first bytes, so it looks for the last.
func (f *field) find(letter string, from int) int {
	for last := len(letter) - 1; from+last < len(f.Bytes); from++ {
		i := bytes.IndexByte(f.Bytes[from+last:], letter[last])
		if i < 0 {
			break
		}
		if from += i; last == 0 || f.has(letter, from) {
			return from
		}
	}
	return -1
}

func (f *field) has(letter string, place int) bool {
	return string(f.Bytes[place:][:len(letter)]) == letter
}

// block is how many places one mask covers.
const block = fold.Slack

// places is find for all of a block of places at once, as a mask with the first
// lowest. It takes eight bytes at a time and, for a letter of one byte, does not
// branch on them: a processor could not predict how.
func (f *field) places(letter string, from int) uint64 {
	const ones, lows = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F
	last := len(letter) - 1
	text, wanted := (*[block]byte)(f.Bytes[from+last:][:block]), uint64(letter[last])*ones
	in := func(at int) uint64 {
		// The wanted byte becomes 0, the only one that leaves its top bit clear.
		x := binary.LittleEndian.Uint64(text[at:]) ^ wanted
		return ^(x&lows + lows | x | lows) * 0x0002040810204081 >> 56 << at // which gathers the eight top bits
	}
	mask := (in(0) | in(8) | in(16) | in(24) | in(32) | in(40) | in(48) | in(56)) & (1<<uint(len(f.Bytes)-last-from) - 1)
	for rest := mask; last > 0 && rest != 0; rest &= rest - 1 {
		if !f.has(letter, from+bits.TrailingZeros64(rest)) {
			mask &^= rest & -rest
		}
	}
	return mask
}
