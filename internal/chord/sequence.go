package chord

import (
	"slices"
	"strings"
)

// A Sequence is chords pressed one after another. Most have only one.
type Sequence []Chord

// Equal reports whether two sequences are the same in every way.
func (s Sequence) Equal(other Sequence) bool { return slices.Equal(s, other) }

// EqualIgnoringShifted reports whether two sequences differ at most in
// [Chord.Shifted].
func (s Sequence) EqualIgnoringShifted(other Sequence) bool {
	return len(s) == len(other) && s.StartsWith(other, false)
}

// StartsWith reports whether the pressed chords are a way to begin s. With anyMods
// they may have more modifiers than s asks for. It ignores [Chord.Shifted].
func (s Sequence) StartsWith(pressed Sequence, anyMods bool) bool {
	if len(pressed) > len(s) {
		return false
	}
	for i, got := range pressed {
		want := s[i]
		if anyMods {
			got.Mods &= want.Mods
		}
		if got.Key != want.Key || got.Mods != want.Mods {
			return false
		}
	}
	return true
}

// SameShifted reports whether two sequences agree, chord for chord, on
// [Chord.Shifted].
func (s Sequence) SameShifted(other Sequence) bool {
	return slices.EqualFunc(s, other, func(a, b Chord) bool { return a.Shifted == b.Shifted })
}

// AnyShifted reports whether any chord has [Chord.Shifted] set.
func (s Sequence) AnyShifted() bool {
	return slices.ContainsFunc(s, func(c Chord) bool { return c.Shifted })
}

// Spell returns the chords' names, with spaces between. With showShifted, a chord
// that has [Chord.Shifted] set is spelled with "shift+".
func (s Sequence) Spell(showShifted bool) string {
	names := make([]string, len(s))
	for i, c := range s {
		if showShifted && c.Shifted {
			c.Mods |= Shift
		}
		names[i] = c.String()
	}
	return strings.Join(names, " ")
}
