// Package chord reads the names that browsers and terminal libraries give to a
// key and its modifiers.
//
// Every name of a chord parses to the same [Chord], and its String parses to it
// again, Shifted aside. Its Key is in lower case: a name in Bubble Tea's spelling,
// or one character. Its Mods hold nothing outside [All], never the modifier that
// the key itself is, and no shift for a character without case.
//
// A [Sequence] is several chords in a row, such as "ctrl+x ctrl+s".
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
func (c Chord) String() string {
	parts := append(c.Mods.Names(), c.Key)
	return strings.Join(parts, "+")
}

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
	prefixMods, key := cutMods(name)
	mods = mods&All | prefixMods
	key = trimRuneWrapper(key)

	named, isNamed := namedKey(key)
	if isNamed {
		key = named.Key
		mods |= named.Mods // "backtab" is shift+tab
		// A browser says that Control is held in the event for Control itself.
		mods &^= modOf(key)
	}
	switch {
	case isCharacter(key): // which a name may stand for, as "plus" does
		return characterChord(key, mods), true
	case isNamed:
		return Chord{Key: key, Mods: mods}, true
	}
	return Chord{}, false
}

// cutMods returns the modifiers that a name starts with, each followed by + or -,
// and the rest of the name.
func cutMods(name string) (mods Mods, rest string) {
	for {
		end := strings.IndexAny(name, "+-")
		if end < 0 {
			return mods, name
		}
		prefix, _ := namedKey(name[:end])
		mod := modOf(prefix.Key)
		if mod == 0 { // the sign is part of the key, as in "+" and "Rune[-]"
			return mods, name
		}
		mods |= mod
		name = name[end+1:]
	}
}

// trimRuneWrapper returns the x of tcell's "Rune[x]", and any other name as it is.
func trimRuneWrapper(name string) string {
	const prefix = "Rune["
	hasPrefix := len(name) > len(prefix) && strings.EqualFold(name[:len(prefix)], prefix)
	if hasPrefix && name[len(name)-1] == ']' {
		return name[len(prefix) : len(name)-1]
	}
	return name
}

// characterChord returns the chord for one character, in either case.
func characterChord(key string, mods Mods) Chord {
	first, size := utf8.DecodeRuneInString(key)
	lower := unicode.ToLower(first)
	if lower != first {
		key = runeText(lower) + key[size:]
		// After ctrl or meta a capital is only spelling: "Ctrl+S" is ctrl+s.
		if mods == 0 || mods == Alt {
			mods |= Shift
		}
	}
	if !hasCase(lower) {
		return Chord{Key: key, Mods: mods &^ Shift, Shifted: mods&Shift != 0}
	}
	return Chord{Key: key, Mods: mods}
}

// IsModifier reports whether a key is one that only changes what others mean.
func IsModifier(key string) bool {
	switch key {
	case "hyper", "fn", "isolevel3shift", "isolevel5shift", "capslock":
		return true
	}
	return modOf(key) != 0
}

// Fallback returns the chord to try if nothing is bound to c: another that the user
// may have pressed, and that is reported as c. It returns false if there is none.
func (c Chord) Fallback() (Chord, bool) {
	// A terminal sends one byte for both chords of each of these pairs.
	if c.Mods == Ctrl && c.Key == "@" {
		return Chord{Key: "space", Mods: Ctrl}, true
	}
	if c.Mods == Ctrl && c.Key == "_" {
		return Chord{Key: "/", Mods: Ctrl}, true
	}
	// Windows reports AltGr as ctrl and alt.
	mayBeAltGr := c.Mods&^Shift == Ctrl|Alt
	if mayBeAltGr && typedWithAltGr(c.Key) {
		c.Mods &^= Ctrl | Alt
		return c, true
	}
	return c, false
}

// typedWithAltGr reports whether a key is a character that layouts put under AltGr.
func typedWithAltGr(key string) bool {
	r, size := utf8.DecodeRuneInString(key)
	switch {
	case size != len(key): // a named key, or several runes
		return false
	case unicode.IsPunct(r) || unicode.IsSymbol(r):
		return true
	case r < utf8.RuneSelf:
		return false
	case unicode.IsLetter(r):
		// The letters of other scripts are their layouts' ordinary keys.
		return unicode.In(r, unicode.Latin, unicode.Common)
	}
	return true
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
		const alphabet = "abcdefghijklmnopqrstuvwxyz"
		i := r - 'a'
		return alphabet[i : i+1]
	}
	return string(r)
}
