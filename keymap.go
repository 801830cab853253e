package listkit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/chord"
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
	bindings []parsedBinding[S] // oldest first
	typed    chord.Sequence     // the keys so far of a sequence under way
	disabled bool
}

// A parsedBinding is a Binding with its Keys parsed. A single key is a sequence
// of one.
type parsedBinding[S any] struct {
	Binding[S]
	sequences []chord.Sequence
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
	all := slices.Clip(k.bindings) // so that append copies: other keymaps share the array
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

func parseBinding[S any](binding Binding[S]) (parsedBinding[S], error) {
	b := parsedBinding[S]{Binding: binding}
	if len(binding.Keys) == 0 {
		return b, errors.New("listkit: a binding needs Keys")
	}
	if binding.Do == nil {
		return b, errors.New("listkit: a binding needs Do")
	}
	for _, name := range binding.Keys {
		if err := b.addKey(name); err != nil {
			return b, err
		}
	}
	b.Keys = nil // the caller may change its slice
	return b, nil
}

// addKey binds one more key or sequence to b, unless b has it already.
func (b *parsedBinding[S]) addKey(name string) error {
	keys, err := parseSequence(name)
	if err != nil {
		return err
	}
	if len(keys) > 1 && b.On != KeyDown {
		return fmt.Errorf("listkit: the sequence %s is bound to %v; want KeyDown", limits.Quote(name), b.On)
	}
	if !b.has(keys) {
		b.sequences = append(slices.Clip(b.sequences), keys)
	}
	return nil
}

func (b *parsedBinding[S]) has(keys chord.Sequence) bool {
	return slices.ContainsFunc(b.sequences, keys.Equal)
}

// parseSequence reads one key or, failing that, keys with spaces between.
func parseSequence(name string) (chord.Sequence, error) {
	names := strings.Fields(name)
	// A space can itself be the key, as in " " and "Rune[ ]".
	_, isOneKey := chord.Parse(name, 0)
	if isOneKey || len(names) < 2 {
		names = []string{name}
	}

	var keys chord.Sequence
	for _, keyName := range names {
		c, err := parseChord(keyName)
		if err != nil {
			return nil, err
		}
		if len(names) > 1 && chord.IsModifier(c.Key) {
			return nil, fmt.Errorf("listkit: the sequence %s has a bare modifier; want it joined to a key, as in ctrl+x",
				limits.Quote(name))
		}
		keys = append(keys, c)
	}
	return keys, nil
}

// A keyLookup finds the bound sequences that a name given to Unbind or Alias means:
// that exact spelling if it is bound, and otherwise whatever it would run.
type keyLookup struct {
	keys  chord.Sequence
	exact bool
}

func (k Keymap[S]) lookUp(keys chord.Sequence) keyLookup {
	for i := range k.bindings {
		if k.bindings[i].has(keys) {
			return keyLookup{keys: keys, exact: true}
		}
	}
	return keyLookup{keys: keys}
}

func (l keyLookup) matches(s chord.Sequence) bool {
	if l.exact {
		return l.keys.Equal(s)
	}
	return l.keys.EqualIgnoringShifted(s)
}

// Unbind returns k with these keys or sequences taken out of every binding. A
// binding's other keys stay, and names that are not bound are ignored.
func (k Keymap[S]) Unbind(keys ...string) Keymap[S] {
	k.bindings = slices.Clone(k.bindings)
	for _, name := range keys {
		removed, err := parseSequence(name)
		if err != nil {
			continue // an unknown name cannot be bound
		}
		isRemoved := k.lookUp(removed).matches
		for i := range k.bindings {
			b := &k.bindings[i]
			b.sequences = slices.DeleteFunc(slices.Clone(b.sequences), isRemoved)
		}
	}
	return k
}

// Alias returns k with key added to each binding that has existing. Either may be
// a sequence. It is an error if no binding has existing, or if [Keymap.Bind] would
// reject key, and k then comes back unchanged.
func (k Keymap[S]) Alias(key, existing string) (Keymap[S], error) {
	existingKeys, err := parseSequence(existing)
	if err != nil {
		return k, err
	}
	isExisting := k.lookUp(existingKeys).matches

	bindings := slices.Clone(k.bindings)
	found := false
	for i := range bindings {
		b := &bindings[i]
		if !slices.ContainsFunc(b.sequences, isExisting) {
			continue
		}
		found = true
		if err := b.addKey(key); err != nil {
			return k, err
		}
	}
	if !found {
		return k, fmt.Errorf("listkit: cannot make %s an alias of %s; want a key that is bound",
			limits.Quote(key), limits.Quote(existing))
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
		outer.Do = func(state S, e KeyEvent) S {
			part := b.Do(get(state), e)
			return set(state, part)
		}
		if b.When != nil {
			outer.When = func(state S) bool { return b.When(get(state)) }
		}
		lifted.bindings = append(lifted.bindings, parsedBinding[S]{Binding: outer, sequences: b.sequences})
	}
	return lifted
}

// WithEnabled returns k switched on or off. Switched off, it handles nothing
// and has no help.
func (k Keymap[S]) WithEnabled(enabled bool) Keymap[S] {
	k.disabled = !enabled
	return k
}

// Handle runs the binding for an event and returns the new state. It reports
// whether there was one, in which case the caller should prevent the key's
// default action. An unknown key is not handled, and sequences are ignored. Handle
// itself does not allocate for an ASCII or named key.
func (k Keymap[S]) Handle(state S, e KeyEvent) (S, bool) {
	pressed, ok := e.chord()
	for ok {
		if b := k.winner(state, chord.Sequence{pressed}, e.Type, e.Target); b != nil {
			return b.run(state, e, pressed), true
		}
		pressed, ok = pressed.Fallback()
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
		// These come between the keys of a sequence, and leave it under way.
		state, handled := k.Handle(state, e)
		return state, k, handled
	}

	// The sequence under way ends here, unless this key takes it further.
	typed := k.typed
	k.typed = nil
	for ok {
		keys := append(slices.Clip(typed), pressed)
		if b := k.winner(state, keys, KeyDown, e.Target); b != nil {
			return b.run(state, e, pressed), k, true
		}
		if k.startsLonger(state, keys, e.Target) {
			k.typed = keys
			return state, k, true
		}
		pressed, ok = pressed.Fallback()
	}
	if typed != nil {
		// The key continues nothing, so try it again as a first key.
		return k.Press(state, e)
	}
	return state, k, false
}

// run calls Do, with the event respelled as the chord that matched.
func (b *parsedBinding[S]) run(state S, e KeyEvent, pressed chord.Chord) S {
	e.Key = pressed.Key
	e.Mods = Mods(pressed.Mods)
	return b.Do(state, e)
}

// winner returns the binding that these keys run, or nil.
func (k Keymap[S]) winner(state S, pressed chord.Sequence, on KeyEventType, target string) *parsedBinding[S] {
	if k.disabled {
		return nil
	}
	var best *parsedBinding[S]
	bestRank := noMatch
	// Going backward, the latest binding wins among those of equal rank.
	for i := len(k.bindings) - 1; i >= 0; i-- {
		b := &k.bindings[i]
		rank := b.rank(pressed)
		if rank > bestRank && b.applies(state, on, target) {
			best = b
			bestRank = rank
		}
	}
	return best
}

// startsLonger reports whether these keys start a longer sequence, of a binding
// that applies.
func (k Keymap[S]) startsLonger(state S, pressed chord.Sequence, target string) bool {
	if k.disabled {
		return false
	}
	for i := range k.bindings {
		b := &k.bindings[i]
		if b.continuesAfter(pressed) && b.applies(state, KeyDown, target) {
			return true
		}
	}
	return false
}

// continuesAfter reports whether one of b's sequences starts with these keys and
// has more.
func (b *parsedBinding[S]) continuesAfter(pressed chord.Sequence) bool {
	for _, s := range b.sequences {
		if len(s) > len(pressed) && s.StartsWith(pressed, b.AnyMods) {
			return true
		}
	}
	return false
}

// applies reports whether b is for this state and this kind of event, whatever
// the key.
func (b *parsedBinding[S]) applies(state S, on KeyEventType, target string) bool {
	if b.On != on || !b.coversTarget(target) {
		return false
	}
	return b.When == nil || b.When(state)
}

func (b *parsedBinding[S]) coversTarget(target string) bool {
	return b.Target == "" || b.Target == target
}

// A binding's rank is a sum of these. Each outweighs all of those before it.
const (
	rankShifted = 1 << iota // it agrees on the shift of keys without case, such as "1"
	rankExact               // it does not have AnyMods
	rankTarget              // it has a Target
)

// noMatch is the rank of a binding that the keys do not complete.
const noMatch = -1

// rank returns the binding's precedence for these keys, or noMatch.
func (b *parsedBinding[S]) rank(pressed chord.Sequence) int {
	matched := false
	rank := 0
	for _, s := range b.sequences {
		if len(s) != len(pressed) || !s.StartsWith(pressed, b.AnyMods) {
			continue
		}
		matched = true
		if s.SameShifted(pressed) {
			rank = rankShifted
		}
	}
	if !matched {
		return noMatch
	}
	if !b.AnyMods {
		rank += rankExact
	}
	if b.Target != "" {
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
	for i := range k.bindings {
		b := &k.bindings[i]
		if b.Help == "" {
			continue
		}
		var keys []string
		for _, s := range b.sequences {
			if k.reaches(state, b, s) {
				remaining := s[len(k.typed):]
				keys = append(keys, remaining.Spell(k.shiftMatters(s)))
			}
		}
		if keys != nil {
			help = append(help, KeyHelp{Keys: keys, Help: b.Help})
		}
	}
	return help
}

// reaches reports whether pressing the rest of s would run b, which must point
// into k.bindings.
func (k Keymap[S]) reaches(state S, b *parsedBinding[S], s chord.Sequence) bool {
	continuesTyped := len(s) > len(k.typed) && s.StartsWith(k.typed, b.AnyMods)
	if !continuesTyped {
		return false
	}
	// A shorter binding on the way would run first, and end the sequence.
	for n := len(k.typed) + 1; n < len(s); n++ {
		if k.winner(state, s[:n], KeyDown, b.Target) != nil {
			return false
		}
	}
	return k.winner(state, s, b.On, b.Target) == b
}

// shiftMatters reports whether s must be spelled with the shift of its keys
// without case. That is so for "ctrl+shift+1" if "ctrl+1" is bound too.
func (k Keymap[S]) shiftMatters(s chord.Sequence) bool {
	if !s.AnyShifted() {
		return false
	}
	for i := range k.bindings {
		for _, other := range k.bindings[i].sequences {
			if s.EqualIgnoringShifted(other) && !s.Equal(other) {
				return true
			}
		}
	}
	return false
}

// Conflicts returns, sorted, the keys that one binding always takes from another,
// so that the other can never run for them; and the sequences that begin with a
// complete binding that has no When. Call it in a test.
func (k Keymap[S]) Conflicts() []string {
	var keys []string
	for i := range k.bindings {
		for _, s := range k.bindings[i].sequences {
			if k.isShadowed(i, s) {
				keys = append(keys, s.Spell(k.shiftMatters(s)))
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// isShadowed reports whether binding i can never run for its sequence s, in any
// state.
func (k Keymap[S]) isShadowed(i int, s chord.Sequence) bool {
	b := &k.bindings[i]
	for j := range k.bindings {
		rival := &k.bindings[j]
		alwaysCompetes := rival.When == nil && rival.On == b.On
		if !alwaysCompetes {
			continue
		}
		if j > i && rival.replaces(b, s) {
			return true
		}
		if rival.interrupts(b, s) {
			return true
		}
	}
	return false
}

// replaces reports whether b, if later, takes the keys s from another binding.
func (b *parsedBinding[S]) replaces(other *parsedBinding[S], s chord.Sequence) bool {
	// With another Target or AnyMods, some events still reach only the other.
	sameEvents := b.Target == other.Target && b.AnyMods == other.AnyMods
	return sameEvents && b.rank(s) >= other.rank(s)
}

// interrupts reports whether b runs before another binding's keys s are complete.
func (b *parsedBinding[S]) interrupts(other *parsedBinding[S], s chord.Sequence) bool {
	if !b.coversTarget(other.Target) {
		return false
	}
	for n := 1; n < len(s); n++ {
		if b.rank(s[:n]) != noMatch {
			return true
		}
	}
	return false
}
