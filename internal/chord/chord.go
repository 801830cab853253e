// Package chord reads the names that browsers and terminal libraries give to a
// key and its modifiers.
//
// Every name of a chord parses to the same [Chord], so == compares them, and
// its String parses to it again. Its Key is in lower case: a name in Bubble
// Tea's spelling, or one character. Its Mods hold nothing outside [All], never
// the modifier that the key itself is, and no shift for a character without
// case.
package chord

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/listkit/listkit/internal/limits"
)

// Mods is a set of modifier keys.
type Mods uint8

// The modifiers, in the order in which they are spelled.
const (
	Ctrl Mods = 1 << iota
	Alt
	Shift
	Meta

	All = Ctrl | Alt | Shift | Meta
)

var modNames = [...]string{"ctrl", "alt", "shift", "meta"}

// Names returns the keys that the modifiers are.
func (m Mods) Names() []string {
	var names []string
	for i, name := range modNames {
		if m&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// A Chord is a key and its modifiers.
type Chord struct {
	Key  string
	Mods Mods
}

// String returns the chord as in "ctrl+alt+shift+meta+pgdown".
func (c Chord) String() string { return strings.Join(append(c.Mods.Names(), c.Key), "+") }

// modOf returns the modifier that a key is, or 0.
func modOf(key string) Mods {
	for i, name := range modNames {
		if key == name {
			return 1 << i
		}
	}
	return 0
}

// Parse reads a key name, with these modifiers held beside any it names. It
// does not allocate for an ASCII or named key.
func Parse(name string, mods Mods) (Chord, bool) {
	if len(name) > limits.KeyNameBytes {
		return Chord{}, false
	}
	for mods &= All; ; {
		cut := strings.IndexAny(name, "+-")
		prefix, _ := namedKey(name[:max(cut, 0)])
		if modOf(prefix.Key) == 0 {
			break
		}
		name, mods = name[cut+1:], mods|modOf(prefix.Key)
	}
	if n := len("Rune["); len(name) > n && strings.EqualFold(name[:n], "Rune[") && name[len(name)-1] == ']' {
		name = name[n : len(name)-1]
	}
	if c, ok := namedKey(name); ok {
		// A browser says that Control is held in the event for Control itself.
		name, mods = c.Key, (mods|c.Mods)&^modOf(c.Key)
		if !isCharacter(name) {
			return Chord{name, mods}, true
		}
	} else if !isCharacter(name) {
		return Chord{}, false
	}
	first, size := utf8.DecodeRuneInString(name)
	if lower := unicode.ToLower(first); lower != first {
		if name = runeText(lower) + name[size:]; mods&^Alt == 0 {
			mods |= Shift
		}
		first = lower
	}
	if !hasCase(first) {
		mods &^= Shift
	}
	return Chord{name, mods}, true
}

// HasCase reports whether a key's name starts with a letter that has a capital.
func HasCase(key string) bool {
	first, _ := utf8.DecodeRuneInString(key)
	return hasCase(first)
}

func hasCase(r rune) bool { return unicode.SimpleFold(r) != r || unicode.ToUpper(r) != r }

// runeText is string(r), without allocating for a to z.
func runeText(r rune) string {
	if 'a' <= r && r <= 'z' {
		return "abcdefghijklmnopqrstuvwxyz"[r-'a':][:1]
	}
	return string(r)
}
