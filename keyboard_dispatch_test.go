package listkit

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// pressAll returns what each key did: a binding's name, … or, if unhandled, -.
func pressAll(k Keymap[string], state, keys string) (Keymap[string], string) {
	var did []string
	for key := range strings.FieldsSeq(keys) {
		name, isRelease := strings.CutPrefix(key, "^")
		got, next, handled := k.Press(state, KeyEvent{Key: name, Type: map[bool]KeyEventType{true: KeyUp}[isRelease]})
		if k = next; !handled {
			got = "-"
		} else if got == state {
			got = "…"
		}
		did = append(did, got)
	}
	return k, strings.Join(did, " ")
}

func keymapOf(t *testing.T, bindings ...Binding[string]) Keymap[string] {
	t.Helper()
	k, err := NewKeymap(bindings...)
	require.NoError(t, err)
	return k
}

func TestSequences(t *testing.T) {
	short := says("short", "g")
	short.When = func(state string) bool { return state == "hurried" }
	k := keymapOf(t, short, says("top", "g g"), says("tab", "g  T"), says("save", "ctrl+x ctrl+space s"), says("down", "j", " "))
	for keys, want := range map[string]string{
		"g g g":                    "… top …",
		"g ^g Shift T":             "… - - tab",
		"g j g x g":                "… down … - …",
		"g Dead g":                 "… - …",
		"g ctrl+x ctrl+@ s s":      "… … … save -",
		"ctrl+x ctrl+x ctrl+space": "… … …",
	} {
		_, got := pressAll(k, "", keys)
		assert.Equal(t, want, got, keys)
	}
	_, got := pressAll(k, "hurried", "g g")
	assert.Equal(t, "short short", got)
	_, got = pressAll(k.WithEnabled(false), "", "g g")
	assert.Equal(t, "- -", got)

	midway, _ := pressAll(k, "", "g")
	assert.Equal(t, []KeyHelp{{[]string{"g"}, "top"}, {[]string{"shift+t"}, "tab"}}, midway.Help(""))
	_, handled := midway.Handle("", KeyEvent{Key: "g"})
	assert.False(t, handled)
	assert.Len(t, k.Help(""), 4)
	assert.Len(t, k.Help("hurried"), 3)
	assert.Empty(t, k.Conflicts())
	assert.Equal(t, []string{"g shift+t"}, keymapOf(t, says("", "g")).Merge(k.Unbind("g g", "g")).Conflicts())

	released := says("", "g g")
	released.On = KeyUp
	for want, b := range map[string]Binding[string]{`unknown key "gg"`: says("", "g gg"), "bare modifier": says("", "ctrl x"), "want KeyDown": released} {
		_, err := k.Bind(b)
		assert.ErrorContains(t, err, want)
	}
}

func TestANameWithASpaceCanBeOneKey(t *testing.T) {
	_, got := pressAll(keymapOf(t, says("mark", "Alt+Rune[ ]")), "", "alt+space")
	assert.Equal(t, "mark", got)
}

func TestKeysThatArriveAsOthers(t *testing.T) {
	both := keymapOf(t, says("plain", "ctrl+1"), says("shifted", "ctrl+shift+1"), says("mark", "ctrl+space"), says("at", "@"), says("a", "a", "ą"))
	for keys, want := range map[string]string{
		"ctrl+1 ctrl+shift+1": "plain shifted", "ctrl+@ ctrl+alt+@ ctrl+alt+ą": "mark at a", "ctrl+alt+a alt+@": "- -",
	} {
		_, got := pressAll(both, "", keys)
		assert.Equal(t, want, got, keys)
	}
	assert.Empty(t, both.Conflicts())
	assert.Equal(t, []string{"ctrl+shift+1"}, both.Help("")[1].Keys)
	_, got := pressAll(both.Unbind("ctrl+1").Merge(keymapOf(t, says("own", "ctrl+alt+@", "ctrl+@"))), "", "ctrl+1 ctrl+shift+1 ctrl+alt+@ ctrl+@")
	assert.Equal(t, "shifted shifted own own", got)
	assert.Len(t, both.Unbind("ctrl+1", "ctrl+1").Help(""), 3)

	for _, name := range []string{"กำ", "\u1112\u1161\u11ab"} {
		_, err := ParseKey(name)
		assert.NoError(t, err)
	}
	for _, modifier := range []string{"Meta", "Alt"} {
		assert.Empty(t, HeldKeys{}.Apply(KeyEvent{Key: modifier}).Apply(KeyEvent{Key: modifier + "+k"}).Apply(KeyEvent{Key: modifier, Type: KeyUp}).Keys())
	}
}

func TestAliasMergeAndLift(t *testing.T) {
	k, err := keymapOf(t, says("home", "home"), says("end", "end")).Alias("g g", "Home")
	require.NoError(t, err)
	for want, pair := range map[string][2]string{"want a key that is bound": {"j", "down"}, `unknown key "jj"`: {"jj", "end"}, `unknown key "dwn"`: {"j", "dwn"}} {
		same, err := k.Alias(pair[0], pair[1])
		require.ErrorContains(t, err, want)
		assert.Equal(t, k.Help(""), same.Help(""))
	}
	later := says("later", "end")
	later.When = func(state string) bool { return state == "part" }
	lifted := Lift(keymapOf(t, later), strings.ToLower, func(whole, part string) string { return whole + "/" + part })
	_, got := pressAll(k.Merge(lifted), "PART", "g g end")
	assert.Equal(t, "… home PART/later", got)
	_, got = pressAll(k.Merge(Lift(lifted.WithEnabled(false), self, strings.TrimLeft)), "PART", "end")
	assert.Equal(t, "end", got)
}

// Whatever was typed before, the keys in a binding's help run it.
func FuzzSequences(f *testing.F) {
	f.Add("g g", "gxggg")
	f.Add("a b c", "aabcabc")
	f.Add(" \u0486", "0") // a space with a mark on it
	f.Fuzz(func(t *testing.T, binding, typed string) {
		k, err := NewKeymap(says("ran", binding))
		if err != nil {
			return
		}
		help := k.Help("")[0].Keys[0]
		for _, key := range typed {
			_, k, _ = k.Press("", KeyEvent{Key: string(key)})
		}
		_, k, _ = k.Press("", KeyEvent{Key: "Unidentified"})
		keys, got := []string{help}, ""
		if _, err := ParseKey(help); err != nil { // a name that it accepts is one key
			keys = strings.Split(help, " ")
		}
		for _, key := range keys {
			got, k, _ = k.Press("", KeyEvent{Key: key})
		}
		must(t, got == "ran", "its help spells it")
	})
}
