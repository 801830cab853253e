package listkit

import (
	"slices"
	"unicode/utf8"
)

// HeldKeys is the immutable set of keys that are down. It needs KeyUp events,
// which browsers send and most terminals do not. No release arrives while a
// window lacks the focus, so go back to the zero value, which is empty, when it
// loses it.
type HeldKeys struct {
	down []string
	mods Mods // those that the last event said were held
}

// Apply returns the keys that are down after an event. The modifiers that an
// event reports count as down too, for as long as any key is. A KeyPress or an
// unknown key changes nothing.
func (h HeldKeys) Apply(e KeyEvent) HeldKeys {
	c, ok := parseChord(e.Key, e.Mods)
	if !ok || e.Type != KeyDown && e.Type != KeyUp {
		return h
	}
	h.down = slices.DeleteFunc(slices.Clone(h.down), func(key string) bool {
		// Once shift is up, the key that went down as "?" will come up as "/".
		first, _ := utf8.DecodeRuneInString(key)
		return key == c.key || e.Type == KeyUp && c.key == "shift" && !hasCase(first)
	})
	if h.mods = c.mods; e.Type == KeyDown {
		h.down = append(h.down, c.key)
	}
	if len(h.down) == 0 {
		return HeldKeys{}
	}
	return h
}

// Has reports whether all of the keys are down. A name with modifiers, such as
// "ctrl+s", needs those too.
func (h HeldKeys) Has(keys ...string) bool {
	held := h.Keys()
	for _, name := range keys {
		c, ok := parseChord(name, 0)
		for _, key := range append(c.mods.names(), c.key) {
			if !ok || !slices.Contains(held, key) {
				return false
			}
		}
	}
	return true
}

// Keys returns the keys that are down, sorted, and spelled as by [ParseKey].
func (h HeldKeys) Keys() []string {
	keys := append(h.mods.names(), h.down...)
	slices.Sort(keys)
	return slices.Compact(keys)
}
