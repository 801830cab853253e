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
	// Keys are the keys that run the binding, named as for [ParseKey]; any one of them
	// does. An entry with spaces between its keys, such as "g g" or "ctrl+x ctrl+s", is a
	// sequence, which needs [Keymap.Press].
	Keys []string

	Help string // what it does, for the user; if "", Keymap.Help leaves the binding out

	// Do returns the new state. The event that it gets has Key and Mods spelled as by
	// [ParseKey], whatever the caller passed.
	Do func(S, KeyEvent) S

	On      KeyEventType // only for events of this type; the default is KeyDown
	Target  string       // only for events with this Target; "" means anywhere
	AnyMods bool         // it also runs with more modifiers held than Keys names
	When    func(S) bool // only in states for which it is true; nil means always
}

// KeyHelp describes a binding to the user.
type KeyHelp struct {
	Keys []string // spelled as by KeyEvent.String
	Help string
}

// A Keymap turns key events into changes of a state of type S. It is an immutable set of
// bindings. Make one with [NewKeymap], or start from [ViewKeymap], [ScrollViewKeymap] or
// [InfiniteKeymap]. Pass each event to [Keymap.Handle], or to [Keymap.Press] if you bind
// sequences such as "g g".
//
// At most one binding runs for an event. If several apply, these rules choose, in order:
//
//  1. A binding with a Target wins over one without.
//  2. A binding without AnyMods wins over one with it.
//  3. For a character without case, a binding that agrees with the event about shift
//     wins. So "ctrl+1" and "ctrl+shift+1" can do different things.
//  4. The binding that was added last wins.
//
// Some keys are reported as others. A terminal sends ctrl+space as ctrl+@, and ctrl+/ as
// ctrl+_. A browser may add ctrl and alt to a character typed with AltGr, such as @. If the
// reported key has no binding, the keymap tries the key that the user may have pressed.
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

// Bind returns k with more bindings. To override a key, bind it again: of two bindings
// that are otherwise alike, the later one wins.
//
// It returns k unchanged, and an error, if a binding has:
//
//   - no Keys, or no Do
//   - a key that [ParseKey] rejects
//   - a sequence with a modifier as a key of its own, such as "ctrl x"
//   - a sequence, and an On other than KeyDown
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

// Alias returns k with key as another way to do what existing does, as in
// Alias("j", "down"). It adds key to each binding that has existing. Either may be a sequence.
//
// It returns k unchanged, and an error, if no binding has existing or if [Keymap.Bind]
// would reject key.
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

// Merge returns k with other's bindings added after its own, so that other's win a tie.
// If other is switched off by [Keymap.WithEnabled], nothing is added.
func (k Keymap[S]) Merge(other Keymap[S]) Keymap[S] {
	if !other.disabled {
		k.bindings = slices.Concat(k.bindings, other.bindings)
	}
	return k
}

// Lift adapts a keymap for one part of your state, such as a [View], to the whole state,
// so that you can [Keymap.Merge] it with your own keys. The get function reads the part
// from the state, and set returns the state with the part replaced. If k is switched off,
// so is the result.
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

// Handle runs the binding for an event, and returns the new state and true. In a browser,
// you should then prevent the key's default action. If no binding applies, or the key is
// unknown, it returns the state unchanged and false.
//
// Handle ignores sequences; for those, use [Keymap.Press]. Handle itself does not
// allocate for an ASCII or named key.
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

// Press is like [Keymap.Handle], but also runs sequences such as "g g". It returns a
// keymap that remembers the keys typed so far. Use that one for the next event:
//
//	state, keys, handled = keys.Press(state, event)
//
// A key that starts or continues a sequence counts as handled. Any other key abandons the
// sequence, and is then tried as if it were the first. A modifier key on its own, a KeyUp
// and a KeyPress are passed to Handle, and leave the sequence under way.
//
// If "g" and "g g" are both bound, "g" runs at once, unless its When is false.
//
// A sequence never times out by itself. To time it out, go back to the keymap from before
// its first key.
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

// Help lists the keys that would work in this state, for a help line or screen, in the
// order in which they were bound. It leaves out bindings that have no Help or whose When
// is false, and keys for which another binding would win.
//
// A binding with a Target is listed as if that target had the focus. While a sequence is
// under way, Help lists only the keys that would complete it.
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

// Conflicts finds keys that were bound twice, perhaps by mistake. Call it in a test. It
// returns, sorted, the keys for which some binding can never run, because another always
// wins. That includes a sequence, such as "g g", if its beginning is bound without a When.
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
