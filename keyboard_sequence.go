package listkit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/chord"
	"github.com/listkit/listkit/internal/limits"
)

// A sequence is the keys that a binding waits for. Most have one.
type sequence []chord.Chord

// parseSequence reads one key or, failing that, keys with spaces between.
func parseSequence(name string) (sequence, error) {
	names := strings.Fields(name)
	if _, isOne := chord.Parse(name, 0); isOne || len(names) < 2 {
		names = []string{name}
	}
	var keys sequence
	for _, one := range names {
		if _, err := ParseKey(one); err != nil {
			return nil, err
		}
		c, _ := chord.Parse(one, 0)
		if len(names) > 1 && chord.IsModifier(c.Key) {
			return nil, fmt.Errorf("listkit: the sequence %s has a bare modifier; want it joined to a key, as in ctrl+x", limits.Quote(name))
		}
		keys = append(keys, c)
	}
	return keys, nil
}

func (s sequence) equal(other sequence) bool { return slices.Equal(s, other) }

// alike reports whether two sequences differ only in the shift of caseless keys.
func (s sequence) alike(other sequence) bool {
	return len(s) == len(other) && s.startsWith(other, false)
}

// startsWith reports whether these keys are a way to begin s.
func (s sequence) startsWith(pressed sequence, anyMods bool) bool {
	return len(pressed) <= len(s) && slices.EqualFunc(s[:len(pressed)], pressed, func(c, p chord.Chord) bool {
		return c.Key == p.Key && (c.Mods == p.Mods || anyMods && c.Mods&^p.Mods == 0)
	})
}

// hasShiftsOf reports whether s has the caseless keys shifted that these have.
func (s sequence) hasShiftsOf(pressed sequence) bool {
	return slices.EqualFunc(s, pressed, func(c, p chord.Chord) bool { return c.Shifted == p.Shifted })
}

// spell returns the keys' names, with or without the shift of caseless ones.
func (s sequence) spell(shifts bool) string {
	names := make([]string, len(s))
	for i, c := range s {
		if shifts && c.Shifted {
			c.Mods |= chord.Shift
		}
		names[i] = c.String()
	}
	return strings.Join(names, " ")
}
