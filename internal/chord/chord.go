// Package chord reads the names that browsers and terminal libraries give to a
// key and its modifiers.
//
// Every name of a chord parses to the same [Chord], and its String parses to it
// again, Shifted aside. Its Key is in lower case: a name in Bubble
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

	// Shifted is set if shift was held with a character that has no case. Layouts
	// differ in that, so it only decides between chords that are otherwise the same.
	Shifted bool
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
			return Chord{Key: name, Mods: mods}, true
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
		return Chord{name, mods &^ Shift, mods&Shift != 0}, true
	}
	return Chord{Key: name, Mods: mods}, true
}

// IsModifier reports whether a key is one that only changes what others mean.
func IsModifier(key string) bool {
	switch key {
	case "hyper", "fn", "isolevel3shift", "isolevel5shift", "capslock":
		return true
	}
	return modOf(key) != 0
}

// Meant returns what may have been pressed when c is reported, if that is another
// chord.
func (c Chord) Meant() (Chord, bool) {
	first, size := utf8.DecodeRuneInString(c.Key)
	switch {
	case c.Mods == Ctrl && c.Key == "@": // a terminal sends one byte for both
		return Chord{Key: "space", Mods: Ctrl}, true
	case c.Mods == Ctrl && c.Key == "_":
		return Chord{Key: "/", Mods: Ctrl}, true
	case c.Mods&^Shift == Ctrl|Alt && size == len(c.Key) && typedWithAltGr(first): // which Windows reports so
		c.Mods &= Shift
		return c, true
	}
	return c, false
}

// typedWithAltGr reports whether layouts have a character on their third level.
func typedWithAltGr(r rune) bool {
	return unicode.IsPunct(r) || unicode.IsSymbol(r) || r >= utf8.RuneSelf && (!unicode.IsLetter(r) || unicode.In(r, unicode.Latin, unicode.Common))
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
