package chord

import (
	"strconv"
	"strings"
)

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

// namedKeys has the chord for every name of a key, in lower case.
var namedKeys = func() map[string]Chord {
	// These are the names that keySpellings has no way to write.
	keys := map[string]Chord{
		"backtab": {Key: "tab", Mods: Shift},
		"comma":   {Key: ","},
		" ":       {Key: "space"},
		"\t":      {Key: "tab"},
		"\r":      {Key: "enter"},
		"\n":      {Key: "enter"},
		"\x1b":    {Key: "esc"},
		"\x7f":    {Key: "backspace"},
	}
	for group := range strings.SplitSeq(keySpellings, ",") {
		names := strings.Fields(group)
		for _, name := range names {
			keys[name] = Chord{Key: names[0]}
		}
	}
	for n := 1; n <= 64; n++ {
		name := "f" + strconv.Itoa(n)
		keys[name] = Chord{Key: name}
	}
	return keys
}()

// namedKey looks a name up in any letter case, without allocating.
func namedKey(name string) (Chord, bool) {
	var lower [24]byte // longer than any name
	if len(name) > len(lower) {
		return Chord{}, false
	}
	for i := range len(name) {
		c := name[i]
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	c, ok := namedKeys[string(lower[:len(name)])]
	return c, ok
}
