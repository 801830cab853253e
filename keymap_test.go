package listkit_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// says returns a binding whose effect and help are its name.
func says(name string, keys ...string) listkit.Binding[string] {
	return listkit.Binding[string]{Keys: keys, Help: name, Do: func(string, listkit.KeyEvent) string { return name }}
}

func testKeymap(t *testing.T) listkit.Keymap[string] {
	search, loose, released, editing := says("search", "s"), says("loose", "s", "shift+up"), says("released", "s"), says("editing", "x")
	search.Target, search.AnyMods, loose.AnyMods, released.On = "search", true, true, listkit.KeyUp
	editing.When = func(state string) bool { return state == "edit" }
	k, err := listkit.NewKeymap(search, says("old", "S", "q"), says("plain", "s", "x"), says("save", "ctrl+s", "Ctrl-S"), loose, released, editing, says("", "shift+s"))
	require.NoError(t, err)
	return k
}

func TestOneBindingRuns(t *testing.T) {
	k := testKeymap(t)
	for event, want := range map[listkit.KeyEvent]string{
		{Key: "s"}:                             "plain",
		{Key: "ctrl+s"}:                        "save",
		{Key: "s", Mods: listkit.ModCtrl}:      "save",
		{Key: "s", Mods: listkit.ModAlt}:       "loose",
		{Key: "ctrl+shift+up"}:                 "loose",
		{Key: "S"}:                             "",
		{Key: "s", Target: "search"}:           "search",
		{Key: "s", Target: "other"}:            "plain",
		{Key: "s", Type: listkit.KeyUp}:        "released",
		{Key: "x"}:                             "plain",
		{Key: "ctrl+up"}:                       "unhandled",
		{Key: "s", Type: listkit.KeyPress}:     "unhandled",
		{Key: "Unidentified", Target: "other"}: "unhandled",
	} {
		got, handled := k.Handle("unhandled", event)
		assert.Equal(t, want, got, "%#v", event)
		assert.Equal(t, want != "unhandled", handled)
	}
	got, _ := k.Handle("edit", listkit.KeyEvent{Key: "x"})
	assert.Equal(t, "editing", got)
	got, _ = k.Unbind("Control+S", "nonsense").Handle("", listkit.KeyEvent{Key: "ctrl+s"})
	assert.Equal(t, "loose", got)
	got, _ = k.WithEnabled(false).Handle("off", listkit.KeyEvent{Key: "s"})
	assert.Equal(t, "off", got)
}

func TestLatestBindingWins(t *testing.T) {
	k, err := listkit.NewKeymap(says("first", "a"), says("second", "a"))
	require.NoError(t, err)
	got, _ := k.Handle("", listkit.KeyEvent{Key: "a"})
	assert.Equal(t, "second", got)

	targeted := says("targeted", "a")
	targeted.Target = "list"
	k, err = listkit.NewKeymap(targeted, says("general", "a"))
	require.NoError(t, err)
	got, _ = k.Handle("", listkit.KeyEvent{Key: "a", Target: "list"})
	assert.Equal(t, "targeted", got, "but not over one for the target")
}

func TestHelpAndConflicts(t *testing.T) {
	k := testKeymap(t)
	assert.Equal(t, []listkit.KeyHelp{
		{[]string{"s"}, "search"}, {[]string{"q"}, "old"}, {[]string{"s"}, "plain"}, {[]string{"ctrl+s"}, "save"},
		{[]string{"shift+up"}, "loose"}, {[]string{"s"}, "released"}, {[]string{"x"}, "editing"},
	}, k.Help("edit"))
	assert.Contains(t, k.Help(""), listkit.KeyHelp{[]string{"s", "x"}, "plain"})
	assert.Empty(t, k.WithEnabled(false).Help(""))
	assert.Empty(t, k.Unbind("S").Conflicts())
	assert.Equal(t, []string{"shift+s"}, k.Conflicts())
}

func TestBadBindings(t *testing.T) {
	k := testKeymap(t)
	for want, binding := range map[string]listkit.Binding[string]{
		`needs Keys (binding 1, with help "quit")`: says("quit"),
		"needs Do":            {Keys: []string{"a"}},
		`unknown key "pgdwn"`: says("down", "down", "pgdwn"),
	} {
		got, err := k.Bind(says("fine", "z"), binding)
		require.ErrorContains(t, err, want)
		assert.Equal(t, k.Help(""), got.Help(""))
	}
}

// pressAll returns what each key did: a binding's name, … or, if unhandled, -.
func pressAll(k listkit.Keymap[string], state, keys string) (listkit.Keymap[string], string) {
	var did []string
	for key := range strings.FieldsSeq(keys) {
		name, isRelease := strings.CutPrefix(key, "^")
		got, next, handled := k.Press(state, listkit.KeyEvent{Key: name, Type: map[bool]listkit.KeyEventType{true: listkit.KeyUp}[isRelease]})
		k = next
		if !handled {
			got = "-"
		} else if got == state {
			got = "…"
		}
		did = append(did, got)
	}
	return k, strings.Join(did, " ")
}

func keymapOf(t *testing.T, bindings ...listkit.Binding[string]) listkit.Keymap[string] {
	t.Helper()
	k, err := listkit.NewKeymap(bindings...)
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
	assert.Equal(t, []listkit.KeyHelp{{[]string{"g"}, "top"}, {[]string{"shift+t"}, "tab"}}, midway.Help(""))
	_, handled := midway.Handle("", listkit.KeyEvent{Key: "g"})
	assert.False(t, handled)
	assert.Len(t, k.Help(""), 4)
	assert.Len(t, k.Help("hurried"), 3)
	assert.Empty(t, k.Conflicts())
	assert.Equal(t, []string{"g shift+t"}, keymapOf(t, says("", "g")).Merge(k.Unbind("g g", "g")).Conflicts())

	released := says("", "g g")
	released.On = listkit.KeyUp
	for want, b := range map[string]listkit.Binding[string]{`unknown key "gg"`: says("", "g gg"), "bare modifier": says("", "ctrl x"), "want KeyDown": released} {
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
		_, err := listkit.ParseKey(name)
		assert.NoError(t, err)
	}
	for _, modifier := range []string{"Meta", "Alt"} {
		assert.Empty(t, listkit.HeldKeys{}.Apply(listkit.KeyEvent{Key: modifier}).Apply(listkit.KeyEvent{Key: modifier + "+k"}).Apply(listkit.KeyEvent{Key: modifier, Type: listkit.KeyUp}).Keys())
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
	lifted := listkit.Lift(keymapOf(t, later), strings.ToLower, func(whole, part string) string { return whole + "/" + part })
	_, got := pressAll(k.Merge(lifted), "PART", "g g end")
	assert.Equal(t, "… home PART/later", got)
	_, got = pressAll(k.Merge(listkit.Lift(lifted.WithEnabled(false), testkit.Self, strings.TrimLeft)), "PART", "end")
	assert.Equal(t, "end", got)
}

// Whatever was typed before, the keys in a binding's help run it.
func FuzzSequences(f *testing.F) {
	f.Add("g g", "gxggg")
	f.Add("a b c", "aabcabc")
	f.Add(" \u0486", "0") // a space with a mark on it
	f.Fuzz(func(t *testing.T, binding, typed string) {
		k, err := listkit.NewKeymap(says("ran", binding))
		if err != nil {
			return
		}
		help := k.Help("")[0].Keys[0]
		for _, key := range typed {
			_, k, _ = k.Press("", listkit.KeyEvent{Key: string(key)})
		}
		_, k, _ = k.Press("", listkit.KeyEvent{Key: "Unidentified"})
		keys, got := []string{help}, ""
		if _, err := listkit.ParseKey(help); err != nil { // a name that it accepts is one key
			keys = strings.Split(help, " ")
		}
		for _, key := range keys {
			got, k, _ = k.Press("", listkit.KeyEvent{Key: key})
		}
		testkit.Must(t, got == "ran", "its help spells it")
	})
}

func TestViewKeymap(t *testing.T) {
	k := listkit.ViewKeymap[rec]()
	assert.Empty(t, k.Conflicts())
	paged := recView("a b c d e f g", 3)
	skipping := listkit.NewView(paged.List(), listkit.ViewOptions[rec]{SkipDisabled: true}).WithSelection(listkit.Selection{}.WithDisabled("b", "c", "f", "g"))
	for _, c := range []struct {
		view     listkit.View[rec]
		keys     string // ! marks one that is not handled
		focus    int
		selected string
	}{
		{paged, "up down down down", 3, ""},
		{paged, "end up", 5, ""},
		{paged, "end home down pgdown pgdown pgup", 3, ""},
		{paged, "down right right left", 3, ""},
		{paged, "down shift+down shift+down shift+up", 2, "b c"},
		{paged, "space end shift+up", 5, "a b c d e f"},
		{paged, "space pgdown space shift+end shift+pgup", 3, "a d"},
		{paged, "ctrl+a meta+a space", 0, "b c d e f g"},
		{paged, "ctrl+a esc !esc", 0, ""},
		{paged.WithSelection(listkit.Selection{}.WithMode(listkit.SelectNone)), "!space !ctrl+a", 0, ""},
		{skipping, "down", 3, ""},
		{skipping, "down down down", 4, ""},
		{skipping, "end up up up", 0, ""},
		{skipping.WithFocus(6), "down end up", 4, ""},
		{skipping, "shift+pgdown", 4, "a d e"},
		{paged.WithSelection(listkit.Selection{}.WithDisabled("a")), "space shift+down shift+down", 2, "b c"},
		{paged.WithSelection(listkit.Selection{}.WithMode(listkit.SelectSingle)), "shift+down !ctrl+a", 1, "b"},
		{listkit.NewView(listkit.NewList(testkit.ManyRecs(30), testkit.RecOptions), listkit.ViewOptions[rec]{}), "pgdown pgdown shift+up", 19, "19 20"},
		{listkit.NewView(listkit.ListOf(testkit.Recs("a b")...), listkit.ViewOptions[rec]{}), "!space shift+down !ctrl+a", 1, ""},
		{listkit.View[rec]{}, "!space shift+down end !ctrl+a", -1, ""},
	} {
		v := c.view
		for key := range strings.FieldsSeq(c.keys) {
			var handled bool
			name, isFree := strings.CutPrefix(key, "!")
			v, handled = k.Handle(v, listkit.KeyEvent{Key: name})
			require.Equal(t, !isFree, handled, key)
		}
		assert.Equal(t, c.focus, v.Focus(), c.keys)
		assert.Equal(t, c.selected, idText(v.Selected()), c.keys)
	}
	assert.Len(t, k.Help(recView("a", 0)), len(k.Help(paged))-2, "without paging, left and right are free")
}
