package listkit

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/limits"
)

func TestParseKey(t *testing.T) {
	const walesFlag = "🏴\U000E0067\U000E0062\U000E0077\U000E006C\U000E0073\U000E007F"
	for want, names := range map[string][]string{
		"up":                         {"ArrowUp", "Up", "UP"},
		"esc":                        {"Escape", "Esc", "\x1b"},
		"space":                      {" ", "Rune[ ]", "Spacebar"},
		"shift+space":                {"shift+ "},
		"ctrl":                       {"Control", "ctrl+Control", "leftctrl"},
		"ctrl+alt+shift+meta+pgdown": {"cmd+Shift+option+Control+PageDown", "Shift+Alt+Meta+Ctrl+PgDn"},
		"shift+tab":                  {"Backtab"},
		"ctrl+s":                     {"Ctrl-S", "Ctrl+S", "CTRL+s", "Ctrl+Rune[S]"},
		"ctrl+alt+s":                 {"Alt+Ctrl-S"},
		"shift+g":                    {"G", "Shift+G", "Rune[G]"},
		"alt+shift+g":                {"alt+G"},
		"alt+x":                      {"Alt+Rune[x]"},
		"ctrl++":                     {"ctrl+shift++", "Ctrl+Rune[+]", "ctrl+plus", "Ctrl-+"},
		"ctrl+-":                     {"ctrl--", "ctrl+minus"},
		"]":                          {"Rune[]]"},
		"?":                          {"shift+?"},
		"1":                          {"shift+1"},
		"f64":                        {"F64"},
		"shift+ж":                    {"Ж"},
		"shift+e\u0301":              {"E\u0301"},
		"あ":                          {"shift+あ"},
		"👩🏽\u200d💻":                  nil,
		walesFlag:                    nil,
		"🇫🇮":                         nil,
	} {
		for _, name := range append(names, want) {
			e, err := ParseKey(name)
			require.NoError(t, err, name)
			assert.Equal(t, want, e.String(), name)
		}
	}
	e, err := ParseKey("Alt+G")
	require.NoError(t, err)
	assert.Equal(t, KeyEvent{Key: "g", Mods: ModAlt | ModShift}, e)
	assert.Equal(t, "ctrl+s", KeyEvent{Key: "S", Mods: ModCtrl | 0x80}.String())
	assert.Equal(t, "alt+Dead", KeyEvent{Key: "Dead", Mods: ModAlt}.String())
}

func TestParseKeyErrors(t *testing.T) {
	for _, name := range []string{"", "ctrl+", "ctlr+s", "a+b", "ab", "pgdwn", "f65", "Rune[]", "hyper+a", "\xff", "\x00", "🇫🇮🇸🇪", strings.Repeat("x", 30)} {
		_, err := ParseKey(name)
		assert.ErrorContains(t, err, "unknown key "+limits.Quote(name)+"; want")
	}
	_, err := ParseKey(strings.Repeat("ctrl+", 30) + "a")
	assert.ErrorContains(t, err, "want at most 128 bytes")
}

func FuzzParseKey(f *testing.F) {
	for _, seed := range []string{"Ctrl-S", "Alt+Rune[X]", "shift+Backtab", "ctrl++", "İ", "cmd+e\u0301"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if e, err := ParseKey(name); err == nil {
			again, err := ParseKey(e.String())
			require.NoError(t, err)
			require.Equal(t, e, again)
		}
	})
}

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

func TestHeldKeys(t *testing.T) {
	var h HeldKeys
	for _, step := range []struct {
		event KeyEvent
		want  string
	}{
		{KeyEvent{Key: "Control", Mods: ModCtrl}, "ctrl"},
		{KeyEvent{Key: "s"}, "ctrl s"},
		{KeyEvent{Key: "s"}, "ctrl s"},
		{KeyEvent{Key: "x", Type: KeyPress}, "ctrl s"},
		{KeyEvent{Key: "Dead"}, "ctrl s"},
		{KeyEvent{Key: strings.Repeat("alt+", limits.KeyNameBytes) + "x"}, "ctrl s"},
		{KeyEvent{Key: "Control", Type: KeyUp}, "s"},
		{KeyEvent{Key: "Shift"}, "s shift"},
		{KeyEvent{Key: "?"}, "? s shift"},
		{KeyEvent{Key: "Shift", Type: KeyUp}, "s"},
		{KeyEvent{Key: "S", Type: KeyUp}, ""},
		{KeyEvent{Key: "alt+ArrowUp"}, "alt up"},
	} {
		h = h.Apply(step.event)
		assert.Equal(t, step.want, strings.Join(h.Keys(), " "), step.event)
	}
	assert.True(t, h.Has("option", "ArrowUp", "alt+up"))
	assert.False(t, h.Has("up", "ctrl+up"))
	assert.False(t, h.Has("nonsense"))
}

func TestViewKeymap(t *testing.T) {
	k := ViewKeymap[rec]()
	assert.Empty(t, k.Conflicts())
	paged := recView("a b c d e f g", 3)
	for _, c := range []struct {
		view     View[rec]
		keys     string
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
		{paged, "ctrl+a esc", 0, ""},
		{paged.WithSelection(Selection{}.WithDisabled("a")), "space shift+down shift+down", 2, "b c"},
		{paged.WithSelection(Selection{}.WithMode(SelectSingle)), "shift+down ctrl+a", 1, "b"},
		{NewView(NewList(manyRecs(30), recOptions), ViewOptions[rec]{}), "pgdown pgdown shift+up", 19, "19 20"},
		{NewView(ListOf(recs("a b")...), ViewOptions[rec]{}), "space shift+down ctrl+a", 1, ""},
		{View[rec]{}, "space shift+down end ctrl+a", -1, ""},
	} {
		v := c.view
		for key := range strings.FieldsSeq(c.keys) {
			var handled bool
			v, handled = k.Handle(v, KeyEvent{Key: key})
			require.True(t, handled, key)
		}
		assert.Equal(t, c.focus, v.Focus(), c.keys)
		assert.Equal(t, c.selected, idText(v.Selected()), c.keys)
	}
	assert.Len(t, k.Help(View[rec]{}), len(k.Help(paged))-2, "without paging, left and right are free")
}
