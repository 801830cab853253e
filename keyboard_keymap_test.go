package listkit

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// says returns a binding whose effect and help are its name.
func says(name string, keys ...string) Binding[string] {
	return Binding[string]{Keys: keys, Help: name, Do: func(string, KeyEvent) string { return name }}
}

func testKeymap(t *testing.T) Keymap[string] {
	search, loose, released, editing := says("search", "s"), says("loose", "s", "shift+up"), says("released", "s"), says("editing", "x")
	search.Target, search.AnyMods, loose.AnyMods, released.On = "search", true, true, KeyUp
	editing.When = func(state string) bool { return state == "edit" }
	k, err := NewKeymap(search, says("old", "S", "q"), says("plain", "s", "x"), says("save", "ctrl+s", "Ctrl-S"), loose, released, editing, says("", "shift+s"))
	require.NoError(t, err)
	return k
}

func TestOneBindingRuns(t *testing.T) {
	k := testKeymap(t)
	for event, want := range map[KeyEvent]string{
		{Key: "s"}:                             "plain",
		{Key: "ctrl+s"}:                        "save",
		{Key: "s", Mods: ModCtrl}:              "save",
		{Key: "s", Mods: ModAlt}:               "loose",
		{Key: "ctrl+shift+up"}:                 "loose",
		{Key: "S"}:                             "",
		{Key: "s", Target: "search"}:           "search",
		{Key: "s", Target: "other"}:            "plain",
		{Key: "s", Type: KeyUp}:                "released",
		{Key: "x"}:                             "plain",
		{Key: "ctrl+up"}:                       "unhandled",
		{Key: "s", Type: KeyPress}:             "unhandled",
		{Key: "Unidentified", Target: "other"}: "unhandled",
	} {
		got, handled := k.Handle("unhandled", event)
		assert.Equal(t, want, got, "%#v", event)
		assert.Equal(t, want != "unhandled", handled)
	}
	got, _ := k.Handle("edit", KeyEvent{Key: "x"})
	assert.Equal(t, "editing", got)
	got, _ = k.Unbind("Control+S", "nonsense").Handle("", KeyEvent{Key: "ctrl+s"})
	assert.Equal(t, "loose", got)
	got, _ = k.WithEnabled(false).Handle("off", KeyEvent{Key: "s"})
	assert.Equal(t, "off", got)
}

func TestLatestBindingWins(t *testing.T) {
	k, err := NewKeymap(says("first", "a"), says("second", "a"))
	require.NoError(t, err)
	got, _ := k.Handle("", KeyEvent{Key: "a"})
	assert.Equal(t, "second", got)

	targeted := says("targeted", "a")
	targeted.Target = "list"
	k, err = NewKeymap(targeted, says("general", "a"))
	require.NoError(t, err)
	got, _ = k.Handle("", KeyEvent{Key: "a", Target: "list"})
	assert.Equal(t, "targeted", got, "but not over one for the target")
}

func TestHelpAndConflicts(t *testing.T) {
	k := testKeymap(t)
	assert.Equal(t, []KeyHelp{
		{[]string{"s"}, "search"}, {[]string{"q"}, "old"}, {[]string{"s"}, "plain"}, {[]string{"ctrl+s"}, "save"},
		{[]string{"shift+up"}, "loose"}, {[]string{"s"}, "released"}, {[]string{"x"}, "editing"},
	}, k.Help("edit"))
	assert.Contains(t, k.Help(""), KeyHelp{[]string{"s", "x"}, "plain"})
	assert.Empty(t, k.WithEnabled(false).Help(""))
	assert.Empty(t, k.Unbind("S").Conflicts())
	assert.Equal(t, []string{"shift+s"}, k.Conflicts())
}

func TestBadBindings(t *testing.T) {
	k := testKeymap(t)
	for want, binding := range map[string]Binding[string]{
		`needs Keys (binding 1, with help "quit")`: says("quit"),
		"needs Do":            {Keys: []string{"a"}},
		`unknown key "pgdwn"`: says("down", "down", "pgdwn"),
	} {
		got, err := k.Bind(says("fine", "z"), binding)
		require.ErrorContains(t, err, want)
		assert.Equal(t, k.Help(""), got.Help(""))
	}
}
