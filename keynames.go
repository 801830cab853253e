package listkit

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/listkit/listkit/internal/limits"
)

const allMods = ModCtrl | ModAlt | ModShift | ModMeta

// A chord is a key and its modifiers in their one spelling, so == compares them.
type chord struct {
	key  string
	mods Mods
}

func (c chord) String() string { return strings.Join(append(c.mods.names(), c.key), "+") }

// keySpellings lists the named keys, each as our spelling and then any others,
// all in lower case.
const keySpellings = `
	up arrowup, down arrowdown, left arrowleft, right arrowright, home, end,
	pgup pageup, pgdown pagedown pgdn, upleft, upright, downleft, downright, begin center,
	enter return, tab, space spacebar, esc escape, backspace backspace2, delete del, insert ins,
	ctrl control leftctrl rightctrl, alt option opt leftalt rightalt, shift leftshift rightshift,
	meta cmd command super win os leftmeta rightmeta leftsuper rightsuper,
	hyper lefthyper righthyper, fn, isolevel3shift altgraph, isolevel5shift,
	capslock, numlock, scrolllock, printscreen print, pause, menu contextmenu apps,
	find, select, clear, exit, cancel, help, copy, cut, paste, undo, redo,
	+ plus, - minus, * mul multiply, / div divide, = equal, . period decimal, sep separator,
	mediaplay, mediapause, mediaplaypause, mediareverse, mediastop, mediafastforward, mediarewind,
	medianext mediatracknext, mediaprev mediatrackprevious, mediarecord,
	lowervol audiovolumedown, raisevol audiovolumeup, mute audiovolumemute,
	browserback, browserforward, browserrefresh, browserhome, browsersearch`

var namedKeys = func() map[string]chord {
	keys := map[string]chord{
		"backtab": {"tab", ModShift}, "comma": {key: ","}, " ": {key: "space"},
		"\t": {key: "tab"}, "\r": {key: "enter"}, "\n": {key: "enter"}, "\x1b": {key: "esc"}, "\x7f": {key: "backspace"},
	}
	for group := range strings.SplitSeq(keySpellings, ",") {
		names := strings.Fields(group)
		for _, name := range names {
			keys[name] = chord{key: names[0]}
		}
	}
	for n := range 64 {
		name := "f" + strconv.Itoa(n+1)
		keys[name] = chord{key: name}
	}
	return keys
}()

// namedKey looks a name up in any letter case, without allocating.
func namedKey(name string) (chord, bool) {
	var lower [24]byte
	if len(name) > len(lower) {
		return chord{}, false
	}
	for i := range len(name) {
		if lower[i] = name[i]; name[i]-'A' <= 'Z'-'A' {
			lower[i] += 'a' - 'A'
		}
	}
	c, ok := namedKeys[string(lower[:len(name)])]
	return c, ok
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

// parseChord reads a key name, with these modifiers held beside any it names.
func parseChord(name string, mods Mods) (chord, bool) {
	if len(name) > limits.KeyNameBytes {
		return chord{}, false
	}
	for mods &= allMods; ; {
		cut := strings.IndexAny(name, "+-")
		prefix, _ := namedKey(name[:max(cut, 0)])
		if modOf(prefix.key) == 0 {
			break
		}
		name, mods = name[cut+1:], mods|modOf(prefix.key)
	}
	if n := len("Rune["); len(name) > n && strings.EqualFold(name[:n], "Rune[") && name[len(name)-1] == ']' {
		name = name[n : len(name)-1]
	}
	if c, ok := namedKey(name); ok {
		// A browser says that Control is held in the event for Control itself.
		name, mods = c.key, (mods|c.mods)&^modOf(c.key)
		if !isCharacter(name) {
			return chord{name, mods}, true
		}
	} else if !isCharacter(name) {
		return chord{}, false
	}
	first, size := utf8.DecodeRuneInString(name)
	if lower := unicode.ToLower(first); lower != first {
		if name = runeText(lower) + name[size:]; mods&^ModAlt == 0 {
			mods |= ModShift
		}
		first = lower
	}
	if !hasCase(first) {
		mods &^= ModShift
	}
	return chord{name, mods}, true
}

func hasCase(r rune) bool { return unicode.SimpleFold(r) != r || unicode.ToUpper(r) != r }

// runeText is string(r), without allocating for a to z.
func runeText(r rune) string {
	if 'a' <= r && r <= 'z' {
		return "abcdefghijklmnopqrstuvwxyz"[r-'a':][:1]
	}
	return string(r)
}

// isCharacter reports whether text is what a user would call one character: a
// rune with any marks, a flag, or emoji joined into one.
func isCharacter(text string) bool {
	const joiner = '\u200d'
	isRegional := func(r rune) bool { return unicode.Is(unicode.Regional_Indicator, r) }
	var last rune
	for i, r := range text {
		isSkinToneOrTag := 0x1F3FB <= r && r <= 0x1F3FF || 0xE0020 <= r && r <= 0xE007F
		continues := unicode.IsMark(r) || r == joiner || last == joiner || isSkinToneOrTag ||
			i == utf8.UTFMax && isRegional(last) && isRegional(r)
		if unicode.IsControl(r) || i > 0 && !continues {
			return false
		}
		last = r
	}
	return text != "" && utf8.ValidString(text)
}
