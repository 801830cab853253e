package listkit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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

var modNames = [...]string{"ctrl", "alt", "shift", "meta"}

func (m Mods) names() []string {
	var names []string
	for i, name := range modNames {
		if m&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// String returns the modifiers as in "ctrl+alt+shift+meta", or "" for none.
func (m Mods) String() string { return strings.Join(m.names(), "+") }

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

// A KeyEvent is something that happened to a key.
type KeyEvent struct {
	Key    string // anything that ParseKey reads: a browser's event.key, or Bubble Tea's msg.String()
	Mods   Mods   // held beside any that Key names
	Type   KeyEventType
	Target string // what has the focus
}

// ParseKey reads a key with its modifiers, and returns it as a KeyDown event
// whose Key is in Bubble Tea's spelling. It reads the names that come from
//
//   - browsers: "ArrowUp", "Escape", " ", "PageDown", "Control"
//   - Bubble Tea v1 and v2: "up", "esc", "space", "pgdown", "ctrl++"
//   - tcell: "PgDn", "Backtab", "Ctrl-S", "Alt+Rune[x]"
//
// Modifiers may come in any order; cmd is meta, and option is alt. Any one
// character of any script is a key.
//
// A capital means shift when bare or after alt alone: "G" is "shift+g".
// Otherwise case does not matter: "Ctrl+S" is "ctrl+s". Shift is ignored for a
// symbol, a digit or any other character without case, since layouts differ:
// "?" matches with or without it.
//
// An unknown name is an error, as is one over 128 bytes.
func ParseKey(name string) (KeyEvent, error) {
	c, ok := parseChord(name, 0)
	switch {
	case len(name) > limits.KeyNameBytes:
		return KeyEvent{}, fmt.Errorf("listkit: the key name %s is too long; want at most %d bytes", limits.Quote(name), limits.KeyNameBytes)
	case !ok:
		return KeyEvent{}, fmt.Errorf("listkit: unknown key %s; want one character or a name such as "+
			"enter, esc, space, up, pgdown or f1, after any of ctrl+, alt+, shift+ and meta+", limits.Quote(name))
	}
	return KeyEvent{Key: c.key, Mods: c.mods}, nil
}

// String returns the one spelling of the event's key and modifiers, such as
// "ctrl+alt+shift+meta+pgdown". An unknown key is left as it is.
func (e KeyEvent) String() string {
	c, ok := parseChord(e.Key, e.Mods)
	if !ok {
		c = chord{e.Key, e.Mods & allMods}
	}
	return c.String()
}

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
	chords []chord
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
		if c := (chord{e.Key, e.Mods}); !slices.Contains(b.chords, c) {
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
		gone, _ := parseChord(name, 0)
		for i, b := range k.bindings {
			k.bindings[i].chords = slices.DeleteFunc(slices.Clone(b.chords), func(c chord) bool { return c == gone })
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
	pressed, ok := parseChord(e.Key, e.Mods)
	if !ok {
		return state, false
	}
	i := k.winner(state, pressed, e.Type, e.Target)
	if i < 0 {
		return state, false
	}
	e.Key, e.Mods = pressed.key, pressed.mods
	return k.bindings[i].Do(state, e), true
}

// winner returns the index of the binding that would run, or -1.
func (k Keymap[S]) winner(state S, pressed chord, on KeyEventType, target string) int {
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

func (b *bound[S]) accepts(pressed chord) bool {
	for _, c := range b.chords {
		if c.key == pressed.key && (c.mods == pressed.mods || b.AnyMods && c.mods&^pressed.mods == 0) {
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
