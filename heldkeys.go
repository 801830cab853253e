package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/chord"
)

// HeldKeys is the immutable set of keys that are down. It needs KeyUp events,
// which browsers send and most terminals do not. No release arrives while a
// window lacks the focus, so go back to the zero value, which is empty, when it
// loses it.
type HeldKeys struct {
	down []string
	mods chord.Mods // those that the last event said were held
}

// Apply returns the keys that are down after an event. The modifiers that an
// event reports count as down too, for as long as any key is. Releasing meta or
// alt releases every key that is no modifier, since their own releases may never
// come. A KeyPress or an unknown key changes nothing.
func (h HeldKeys) Apply(e KeyEvent) HeldKeys {
	c, ok := e.chord()
	if !ok || e.Type != KeyDown && e.Type != KeyUp {
		return h
	}
	h.down = slices.DeleteFunc(slices.Clone(h.down), func(key string) bool {
		// Once shift is up, the key that went down as "?" will come up as "/".
		renamed := c.Key == "shift" && !chord.HasCase(key)
		// Under meta macOS sends no release, and alt renames keys as shift does.
		lost := (c.Key == "meta" || c.Key == "alt") && !chord.IsModifier(key)
		return key == c.Key || e.Type == KeyUp && (renamed || lost)
	})
	if h.mods = c.Mods; e.Type == KeyDown {
		h.down = append(h.down, c.Key)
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
		c, ok := chord.Parse(name, 0)
		for _, key := range append(c.Mods.Names(), c.Key) {
			if !ok || !slices.Contains(held, key) {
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
