package listkit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/listkit/listkit/internal/chord"
	"github.com/listkit/listkit/internal/limits"
)

// A Binding says what some keys do to a state of type S.
type Binding[S any] struct {
	Keys []string // any of these, as ParseKey reads them
	Help string   // if "", Keymap.Help leaves the binding out

	// Do returns the new state. Its event has Key and Mods as ParseKey gives them.
	Do func(S, KeyEvent) S

	On      KeyEventType
	Target  string       // only for events with this Target; "" means anywhere
	AnyMods bool         // other modifiers may be down too
	When    func(S) bool // only in such states; nil means always
}

// KeyHelp describes a binding to the user.
type KeyHelp struct {
	Keys []string // spelled as by KeyEvent.String
	Help string
}

// A Keymap is an immutable set of bindings. For an event one binding runs: one
// for the event's target before a general one, an exact one before AnyMods, and
// then the latest.
//
// The zero value is empty and enabled. Keymaps are safe to share between
// goroutines.
type Keymap[S any] struct {
	bindings []bound[S] // oldest first
	disabled bool
}

// A bound is a Binding with its Keys parsed.
type bound[S any] struct {
	Binding[S]
	chords []chord.Chord
}

// NewKeymap returns a keymap of the bindings. Its errors are those of
// [Keymap.Bind].
func NewKeymap[S any](bindings ...Binding[S]) (Keymap[S], error) {
	return Keymap[S]{}.Bind(bindings...)
}

// Bind returns k with more bindings. A binding without keys, without Do or with
// a key that [ParseKey] rejects is an error, and k then comes back unchanged.
func (k Keymap[S]) Bind(bindings ...Binding[S]) (Keymap[S], error) {
	all := slices.Clip(k.bindings)
	for i, binding := range bindings {
		b, err := parseBinding(binding)
		if err != nil {
			return k, fmt.Errorf("%w (binding %d, with help %s)", err, i, limits.Quote(binding.Help))
		}
		all = append(all, b)
	}
	k.bindings = all
	return k, nil
}

func parseBinding[S any](binding Binding[S]) (bound[S], error) {
	b := bound[S]{Binding: binding}
	switch {
	case len(b.Keys) == 0:
		return b, errors.New("listkit: a binding needs Keys")
	case b.Do == nil:
		return b, errors.New("listkit: a binding needs Do")
	}
	for _, name := range b.Keys {
		e, err := ParseKey(name)
		if err != nil {
			return b, err
		}
		if c := (chord.Chord{Key: e.Key, Mods: chord.Mods(e.Mods)}); !slices.Contains(b.chords, c) {
			b.chords = append(b.chords, c)
		}
	}
	b.Keys = nil
	return b, nil
}

// Unbind returns k with these keys taken out of every binding. A binding's
// other keys stay, and names that are not bound are ignored.
func (k Keymap[S]) Unbind(keys ...string) Keymap[S] {
	k.bindings = slices.Clone(k.bindings)
	for _, name := range keys {
		gone, _ := chord.Parse(name, 0)
		for i, b := range k.bindings {
			k.bindings[i].chords = slices.DeleteFunc(slices.Clone(b.chords), func(c chord.Chord) bool { return c == gone })
		}
	}
	return k
}

// WithEnabled returns k switched on or off. Switched off, it handles nothing
// and has no help.
func (k Keymap[S]) WithEnabled(enabled bool) Keymap[S] {
	k.disabled = !enabled
	return k
}

// Handle runs the binding for an event and returns the new state. It reports
// whether there was one, in which case the caller should prevent the key's
// default action. An unknown key is not handled. Handle itself does not
// allocate for an ASCII or named key.
func (k Keymap[S]) Handle(state S, e KeyEvent) (S, bool) {
	pressed, ok := e.chord()
	if !ok {
		return state, false
	}
	i := k.winner(state, pressed, e.Type, e.Target)
	if i < 0 {
		return state, false
	}
	e.Key, e.Mods = pressed.Key, Mods(pressed.Mods)
	return k.bindings[i].Do(state, e), true
}

// winner returns the index of the binding that would run, or -1.
func (k Keymap[S]) winner(state S, pressed chord.Chord, on KeyEventType, target string) int {
	best := -1
	for i := len(k.bindings) - 1; i >= 0 && !k.disabled; i-- {
		b := &k.bindings[i]
		if b.On == on && (b.Target == "" || b.Target == target) && b.accepts(pressed) &&
			(best < 0 || b.precedence() > k.bindings[best].precedence()) && (b.When == nil || b.When(state)) {
			best = i
		}
	}
	return best
}

func (b *bound[S]) accepts(pressed chord.Chord) bool {
	for _, c := range b.chords {
		if c.Key == pressed.Key && (c.Mods == pressed.Mods || b.AnyMods && c.Mods&^pressed.Mods == 0) {
			return true
		}
	}
	return false
}

func (b *bound[S]) precedence() (rank int) {
	if b.Target != "" {
		rank += 2
	}
	if !b.AnyMods {
		rank++
	}
	return rank
}

// Help describes what would work in this state, in the order bound. It leaves
// out bindings whose When is false, and keys that another binding would take.
// A binding with a Target is described as if that had the focus.
func (k Keymap[S]) Help(state S) []KeyHelp {
	var help []KeyHelp
	for i, b := range k.bindings {
		var keys []string
		for _, c := range b.chords {
			if b.Help != "" && k.winner(state, c, b.On, b.Target) == i {
				keys = append(keys, c.String())
			}
		}
		if keys != nil {
			help = append(help, KeyHelp{keys, b.Help})
		}
	}
	return help
}

// Conflicts returns, sorted, the keys that one binding always takes from
// another, so that the other can never run for them. Call it in a test.
func (k Keymap[S]) Conflicts() []string {
	var keys []string
	for i, loser := range k.bindings {
		for _, c := range loser.chords {
			if slices.ContainsFunc(k.bindings[i+1:], func(b bound[S]) bool {
				return b.When == nil && b.On == loser.On && b.Target == loser.Target && b.AnyMods == loser.AnyMods && b.accepts(c)
			}) {
				keys = append(keys, c.String())
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
