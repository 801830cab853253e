package listkit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/listkit/listkit/internal/limits"
)

// A Binding says what some keys do to a state of type S.
type Binding[S any] struct {
	// Keys are any of these, as ParseKey reads them. One may be a sequence for
	// [Keymap.Press], with spaces between its keys: "g g", "ctrl+x ctrl+s".
	Keys []string

	Help string // if "", Keymap.Help leaves the binding out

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
// then the latest. If both "ctrl+1" and "ctrl+shift+1" are bound, each is its own.
//
// A key that has no binding is tried as what may have been meant. Terminals send
// ctrl+space as ctrl+@, and ctrl+/ as ctrl+_; and a browser may send a character
// typed with AltGr, such as @, with ctrl and alt.
//
// The zero value is empty and enabled. Keymaps are safe to share between
// goroutines.
type Keymap[S any] struct {
	bindings []bound[S] // oldest first
	typed    sequence   // the keys so far of a sequence under way
	disabled bool
}

// A bound is a Binding with its Keys parsed.
type bound[S any] struct {
	Binding[S]
	keys []sequence
}

// NewKeymap returns a keymap of the bindings. Its errors are those of
// [Keymap.Bind].
func NewKeymap[S any](bindings ...Binding[S]) (Keymap[S], error) {
	return Keymap[S]{}.Bind(bindings...)
}

// Bind returns k with more bindings. A binding without keys, without Do or with
// a key that [ParseKey] rejects is an error, as is a sequence that has a bare
// modifier or is not for KeyDown. K then comes back unchanged.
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
		if err := b.addKey(name); err != nil {
			return b, err
		}
	}
	b.Keys = nil
	return b, nil
}

func (b *bound[S]) addKey(name string) error {
	keys, err := parseSequence(name)
	switch {
	case err != nil:
		return err
	case len(keys) > 1 && b.On != KeyDown:
		return fmt.Errorf("listkit: the sequence %s is bound to %v; want KeyDown", limits.Quote(name), b.On)
	case !b.has(keys):
		b.keys = append(slices.Clip(b.keys), keys)
	}
	return nil
}

func (b *bound[S]) has(keys sequence) bool { return slices.ContainsFunc(b.keys, keys.equal) }

// named returns a test for the bound keys that a name means. That is its exact
// spelling if there is one, and otherwise whatever it would run.
func (k Keymap[S]) named(keys sequence) func(sequence) bool {
	if slices.ContainsFunc(k.bindings, func(b bound[S]) bool { return b.has(keys) }) {
		return keys.equal
	}
	return keys.alike
}

// Unbind returns k with these keys or sequences taken out of every binding. A
// binding's other keys stay, and names that are not bound are ignored.
func (k Keymap[S]) Unbind(keys ...string) Keymap[S] {
	k.bindings = slices.Clone(k.bindings)
	for _, name := range keys {
		gone, _ := parseSequence(name)
		isGone := k.named(gone)
		for i, b := range k.bindings {
			k.bindings[i].keys = slices.DeleteFunc(slices.Clone(b.keys), isGone)
		}
	}
	return k
}

// Alias returns k with key added to each binding that has existing. Either may be
// a sequence. It is an error if no binding has existing, or if [Keymap.Bind] would
// reject key, and k then comes back unchanged.
func (k Keymap[S]) Alias(key, existing string) (Keymap[S], error) {
	old, err := parseSequence(existing)
	if err != nil {
		return k, err
	}
	bindings, isOld, found := slices.Clone(k.bindings), k.named(old), false
	for i := range bindings {
		if slices.ContainsFunc(bindings[i].keys, isOld) {
			if err := bindings[i].addKey(key); err != nil {
				return k, err
			}
			found = true
		}
	}
	if !found {
		return k, fmt.Errorf("listkit: cannot make %s an alias of %s; want a key that is bound", limits.Quote(key), limits.Quote(existing))
	}
	k.bindings = bindings
	return k, nil
}

// Merge returns k with other's bindings added as the latest, or k itself if other
// is switched off.
func (k Keymap[S]) Merge(other Keymap[S]) Keymap[S] {
	if !other.disabled {
		k.bindings = slices.Concat(k.bindings, other.bindings)
	}
	return k
}

// Lift turns the keymap of a part into one for the state that holds the part. Get
// reads the part, and set returns the state with another. It is switched off if k is.
func Lift[S, P any](k Keymap[P], get func(S) P, set func(S, P) S) Keymap[S] {
	lifted := Keymap[S]{typed: k.typed, disabled: k.disabled}
	for _, b := range k.bindings {
		outer := Binding[S]{Help: b.Help, On: b.On, Target: b.Target, AnyMods: b.AnyMods}
		outer.Do = func(state S, e KeyEvent) S { return set(state, b.Do(get(state), e)) }
		if b.When != nil {
			outer.When = func(state S) bool { return b.When(get(state)) }
		}
		lifted.bindings = append(lifted.bindings, bound[S]{outer, b.keys})
	}
	return lifted
}

// WithEnabled returns k switched on or off. Switched off, it handles nothing
// and has no help.
func (k Keymap[S]) WithEnabled(enabled bool) Keymap[S] {
	k.disabled = !enabled
	return k
}
