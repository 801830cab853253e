package listkit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/chord"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/limits"
)

// Mods is a set of modifier keys.
type Mods uint8

// The modifiers.
const (
	ModCtrl Mods = 1 << iota
	ModAlt       // also option
	ModShift
	ModMeta // also cmd, super and win
)

// String returns the modifiers as in "ctrl+alt+shift+meta", or "" for none.
func (m Mods) String() string { return strings.Join(chord.Mods(m).Names(), "+") }

// A KeyEventType says what happened to a key.
type KeyEventType int

// The types of key event. A terminal's key presses are KeyDown.
const (
	KeyDown KeyEventType = iota
	KeyUp
	KeyPress
)

// String returns the constant's name.
func (t KeyEventType) String() string {
	return ints.EnumName(t, "KeyEventType", "KeyDown", "KeyUp", "KeyPress")
}

// A KeyEvent is a key press or release, to pass to a [Keymap]. In a terminal only Key is
// needed, as in KeyEvent{Key: msg.String()}. A browser reports the modifiers separately,
// so set Mods too.
//
// Key is the character that was typed, which depends on the keyboard's layout. On a layout
// that is not Latin, a binding for "j" does not run: in Russian, that key types "о". So if
// an event is not handled, pass it again with Key set to the physical key's name on a US
// keyboard, and with the same modifiers. Bubble Tea v2 has that in msg.BaseCode, if the
// terminal reports it. A browser has it in event.code, as "KeyJ", from which you must
// remove the "Key". With [Keymap.Press], use the same keymap for both tries.
type KeyEvent struct {
	Key    string // anything that ParseKey reads: a browser's event.key, or Bubble Tea's msg.String()
	Mods   Mods   // modifiers that are held, besides any that Key names
	Type   KeyEventType
	Target string // your name for the control that has the focus, for Binding.Target
}

// ParseKey reads the name of a key, with any modifiers, and returns a KeyDown event whose
// Key is in Bubble Tea's spelling. A [Keymap] reads names in the same way, so you need
// ParseKey only to check or respell one. It knows the names that come from
//
//   - browsers: "ArrowUp", "Escape", " ", "PageDown", "Control"
//   - Bubble Tea v1 and v2: "up", "esc", "space", "pgdown", "ctrl++"
//   - tcell: "PgDn", "Backtab", "Ctrl-S", "Alt+Rune[x]"
//
// Any one character of any script is a key. Modifiers may come in any order; cmd is meta,
// and option is alt. An unknown name is an error, as is one over 128 bytes.
//
// A capital letter means shift if it has no modifier, or only alt: "G" is "shift+g".
// Otherwise case does not matter: "Ctrl+S" is "ctrl+s". With caps lock on, "j" arrives
// as "J", which is shift+j, so bind both where the capital has no other use.
//
// Shift is dropped from a symbol, a digit or any other character without case, because
// layouts differ in which of them need it. So "?" matches with or without shift. A Keymap
// still tells the two apart if both are bound.
func ParseKey(name string) (KeyEvent, error) {
	c, err := parseChord(name)
	if err != nil {
		return KeyEvent{}, err
	}
	return KeyEvent{Key: c.Key, Mods: Mods(c.Mods)}, nil
}

// parseChord reads a key's name, or says what is wrong with it.
func parseChord(name string) (chord.Chord, error) {
	if len(name) > limits.KeyNameBytes {
		return chord.Chord{}, fmt.Errorf("listkit: the key name %s is too long; want at most %d bytes",
			limits.Quote(name), limits.KeyNameBytes)
	}
	c, ok := chord.Parse(name, 0)
	if !ok {
		return chord.Chord{}, fmt.Errorf("listkit: unknown key %s; want one character or a name such as "+
			"enter, esc, space, up, pgdown or f1, after any of ctrl+, alt+, shift+ and meta+", limits.Quote(name))
	}
	return c, nil
}

// chord returns the event's key and modifiers, unless the key is unknown.
func (e KeyEvent) chord() (chord.Chord, bool) { return chord.Parse(e.Key, chord.Mods(e.Mods)) }

// String returns the event's key and modifiers in their standard spelling, such as
// "ctrl+alt+shift+meta+pgdown". An unknown key's name is left as it is.
func (e KeyEvent) String() string {
	c, ok := e.chord()
	if !ok {
		c = chord.Chord{Key: e.Key, Mods: chord.Mods(e.Mods) & chord.All}
	}
	return c.String()
}

// HeldKeys is the immutable set of keys that are being held down. Pass every key event to
// [HeldKeys.Apply], and ask [HeldKeys.Has]. The zero value is empty.
//
// It needs KeyUp events, which browsers send and most terminals do not. A window gets no
// KeyUp while it lacks the focus, so reset to the zero value when it loses the focus.
type HeldKeys struct {
	down []string
	mods chord.Mods // those that the last event said were held
}

// Apply returns the keys that are down after an event: a KeyDown adds its key, and a KeyUp
// removes it. A KeyPress or an unknown key changes nothing. The modifiers that the latest
// event reports count as down too, for as long as any key is.
//
// Some keys never get a KeyUp of their own, so releasing a modifier releases them.
// Releasing meta or alt releases every key that is not a modifier. Releasing shift
// releases the characters without case, since a key that went down as "?" comes up as "/".
func (h HeldKeys) Apply(e KeyEvent) HeldKeys {
	if e.Type != KeyDown && e.Type != KeyUp {
		return h
	}
	c, ok := e.chord()
	if !ok {
		return h
	}

	down := slices.Clone(h.down)
	if e.Type == KeyDown {
		// A held key repeats its KeyDown, and must be listed only once.
		down = slices.DeleteFunc(down, func(key string) bool { return key == c.Key })
		down = append(down, c.Key)
	} else {
		down = slices.DeleteFunc(down, func(key string) bool { return releases(c.Key, key) })
	}
	if len(down) == 0 {
		return HeldKeys{}
	}
	return HeldKeys{down: down, mods: c.Mods}
}

// releases reports whether the KeyUp of one key releases a key that is held.
func releases(released, held string) bool {
	switch released {
	case held:
		return true
	case "shift":
		// Once shift is up, the key that went down as "?" will come up as "/".
		return !chord.HasCase(held)
	case "meta", "alt":
		// Under meta macOS sends no release, and alt renames keys as shift does.
		return !chord.IsModifier(held)
	}
	return false
}

// Has reports whether all of the keys are down. A name with modifiers, such as
// "ctrl+s", needs those too.
func (h HeldKeys) Has(keys ...string) bool {
	held := h.Keys()
	for _, name := range keys {
		c, ok := chord.Parse(name, 0)
		if !ok {
			return false
		}
		needed := append(c.Mods.Names(), c.Key)
		for _, key := range needed {
			if !slices.Contains(held, key) {
				return false
			}
		}
	}
	return true
}

// Keys returns the keys that are down, sorted, and spelled as by [ParseKey].
func (h HeldKeys) Keys() []string {
	keys := append(h.mods.Names(), h.down...)
	slices.Sort(keys)
	return slices.Compact(keys)
}
