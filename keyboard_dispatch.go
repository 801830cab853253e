package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/chord"
)

// This file works out which binding a key runs.

// Handle runs the binding for an event and returns the new state. It reports
// whether there was one, in which case the caller should prevent the key's
// default action. An unknown key is not handled, and sequences are ignored. Handle
// itself does not allocate for an ASCII or named key.
func (k Keymap[S]) Handle(state S, e KeyEvent) (S, bool) {
	for pressed, ok := e.chord(); ok; pressed, ok = pressed.Meant() {
		if i := k.winner(state, sequence{pressed}, e.Type, e.Target); i >= 0 {
			return k.run(i, state, e, pressed), true
		}
	}
	return state, false
}

// Press is like [Keymap.Handle], but knows sequences. It also returns the keymap for
// the next key, which remembers a sequence under way:
//
//	state, keys, handled = keys.Press(state, event)
//
// A sequence's first keys count as handled. Only a key-down that is not a modifier
// advances or drops it, and one that continues nothing is tried afresh. A complete
// binding whose When holds beats a longer one.
//
// There is no clock. To time a sequence out, go back to the earlier keymap.
func (k Keymap[S]) Press(state S, e KeyEvent) (S, Keymap[S], bool) {
	pressed, ok := e.chord()
	if e.Type != KeyDown || chord.IsModifier(pressed.Key) {
		state, handled := k.Handle(state, e)
		return state, k, handled
	}
	typed := k.typed
	for k.typed = nil; ok; pressed, ok = pressed.Meant() {
		keys := append(slices.Clip(typed), pressed)
		if i := k.winner(state, keys, KeyDown, e.Target); i >= 0 {
			return k.run(i, state, e, pressed), k, true
		}
		if k.goesOn(state, keys, e.Target) {
			k.typed = keys
			return state, k, true
		}
	}
	if typed != nil {
		return k.Press(state, e)
	}
	return state, k, false
}

func (k Keymap[S]) run(i int, state S, e KeyEvent, pressed chord.Chord) S {
	e.Key, e.Mods = pressed.Key, Mods(pressed.Mods)
	return k.bindings[i].Do(state, e)
}

// winner returns the index of the binding that these keys complete, or -1.
func (k Keymap[S]) winner(state S, pressed sequence, on KeyEventType, target string) int {
	best, bestRank := -1, -1
	for i := len(k.bindings) - 1; i >= 0 && !k.disabled; i-- {
		b := &k.bindings[i]
		if rank := b.rank(pressed); rank > bestRank && b.applies(state, on, target) {
			best, bestRank = i, rank
		}
	}
	return best
}

// goesOn reports whether these keys begin a longer sequence.
func (k Keymap[S]) goesOn(state S, pressed sequence, target string) bool {
	return !k.disabled && slices.ContainsFunc(k.bindings, func(b bound[S]) bool {
		return slices.ContainsFunc(b.keys, func(s sequence) bool { return len(s) > len(pressed) && s.startsWith(pressed, b.AnyMods) }) &&
			b.applies(state, KeyDown, target)
	})
}

func (b *bound[S]) applies(state S, on KeyEventType, target string) bool {
	return b.On == on && (b.Target == "" || b.Target == target) && (b.When == nil || b.When(state))
}

// What puts one binding before a later one, the weightiest last.
const (
	rankShifts = 1 << iota
	rankExact
	rankTarget
)

// rank returns the binding's precedence for keys that complete it, and otherwise -1.
func (b *bound[S]) rank(pressed sequence) int {
	rank := -1
	for _, s := range b.keys {
		if len(s) == len(pressed) && s.startsWith(pressed, b.AnyMods) {
			if rank = max(rank, 0); s.hasShiftsOf(pressed) {
				rank = rankShifts
			}
		}
	}
	if rank >= 0 && !b.AnyMods {
		rank += rankExact
	}
	if rank >= 0 && b.Target != "" {
		rank += rankTarget
	}
	return rank
}

// Help describes what would work in this state, in the order bound. It leaves
// out bindings whose When is false, and keys that another binding would take.
// A binding with a Target is described as if that had the focus. While a sequence
// is under way, it lists the keys that remain.
func (k Keymap[S]) Help(state S) []KeyHelp {
	var help []KeyHelp
	for i, b := range k.bindings {
		var keys []string
		for _, s := range b.keys {
			if b.Help != "" && k.reaches(state, i, s) {
				keys = append(keys, s[len(k.typed):].spell(k.hasTwin(s)))
			}
		}
		if keys != nil {
			help = append(help, KeyHelp{keys, b.Help})
		}
	}
	return help
}

// reaches reports whether pressing the rest of s would run binding i.
func (k Keymap[S]) reaches(state S, i int, s sequence) bool {
	b := &k.bindings[i]
	if len(s) <= len(k.typed) || !s.startsWith(k.typed, b.AnyMods) {
		return false
	}
	for n := len(k.typed) + 1; n < len(s); n++ {
		if k.winner(state, s[:n], KeyDown, b.Target) >= 0 {
			return false
		}
	}
	return k.winner(state, s, b.On, b.Target) == i
}

// hasTwin reports whether s is also bound with other shifts, which must then show.
func (k Keymap[S]) hasTwin(s sequence) bool {
	return slices.ContainsFunc(s, func(c chord.Chord) bool { return c.Shifted }) && slices.ContainsFunc(k.bindings, func(b bound[S]) bool {
		return slices.ContainsFunc(b.keys, func(other sequence) bool { return s.alike(other) && !s.equal(other) })
	})
}

// Conflicts returns, sorted, the keys that one binding always takes from another,
// so that the other can never run for them; and the sequences that begin with a
// complete binding that has no When. Call it in a test.
func (k Keymap[S]) Conflicts() []string {
	var keys []string
	for i, loser := range k.bindings {
		for _, s := range loser.keys {
			for j, b := range k.bindings {
				if b.When == nil && b.On == loser.On && (j > i && b.replaces(&loser, s) || b.cutsShort(&loser, s)) {
					keys = append(keys, s.spell(k.hasTwin(s)))
				}
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// replaces reports whether b, if later, takes the keys s from another binding.
func (b *bound[S]) replaces(other *bound[S], s sequence) bool {
	return b.Target == other.Target && b.AnyMods == other.AnyMods && b.rank(s) >= other.rank(s)
}

// cutsShort reports whether b runs before another binding's keys s are complete.
func (b *bound[S]) cutsShort(other *bound[S], s sequence) bool {
	for n := 1; n < len(s); n++ {
		if (b.Target == "" || b.Target == other.Target) && b.rank(s[:n]) >= 0 {
			return true
		}
	}
	return false
}
