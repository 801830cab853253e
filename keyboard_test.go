package listkit_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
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
			e, err := listkit.ParseKey(name)
			require.NoError(t, err, name)
			assert.Equal(t, want, e.String(), name)
		}
	}
	e, err := listkit.ParseKey("Alt+G")
	require.NoError(t, err)
	assert.Equal(t, listkit.KeyEvent{Key: "g", Mods: listkit.ModAlt | listkit.ModShift}, e)
	assert.Equal(t, "ctrl+s", listkit.KeyEvent{Key: "S", Mods: listkit.ModCtrl | 0x80}.String())
	assert.Equal(t, "alt+Dead", listkit.KeyEvent{Key: "Dead", Mods: listkit.ModAlt}.String())
}

func TestParseKeyErrors(t *testing.T) {
	for _, name := range []string{"", "ctrl+", "ctlr+s", "a+b", "ab", "pgdwn", "f65", "Rune[]", "hyper+a", "\xff", "\x00", "🇫🇮🇸🇪", strings.Repeat("x", 30)} {
		_, err := listkit.ParseKey(name)
		assert.ErrorContains(t, err, "unknown key "+limits.Quote(name)+"; want")
	}
	_, err := listkit.ParseKey(strings.Repeat("ctrl+", 30) + "a")
	assert.ErrorContains(t, err, "want at most 128 bytes")
}

func FuzzParseKey(f *testing.F) {
	for _, seed := range []string{"Ctrl-S", "Alt+Rune[X]", "shift+Backtab", "ctrl++", "İ", "cmd+e\u0301"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if e, err := listkit.ParseKey(name); err == nil {
			again, err := listkit.ParseKey(e.String())
			require.NoError(t, err)
			require.Equal(t, e, again)
		}
	})
}

func TestModsHaveTheirNames(t *testing.T) {
	for mod, want := range map[listkit.Mods]string{0: "", listkit.ModCtrl: "ctrl", listkit.ModAlt: "alt", listkit.ModShift: "shift", listkit.ModMeta: "meta", 0xff: "ctrl+alt+shift+meta"} {
		assert.Equal(t, want, mod.String())
	}
}

func TestHeldKeys(t *testing.T) {
	var h listkit.HeldKeys
	for _, step := range []struct {
		event listkit.KeyEvent
		want  string
	}{
		{listkit.KeyEvent{Key: "Control", Mods: listkit.ModCtrl}, "ctrl"},
		{listkit.KeyEvent{Key: "s"}, "ctrl s"},
		{listkit.KeyEvent{Key: "s"}, "ctrl s"},
		{listkit.KeyEvent{Key: "x", Type: listkit.KeyPress}, "ctrl s"},
		{listkit.KeyEvent{Key: "Dead"}, "ctrl s"},
		{listkit.KeyEvent{Key: strings.Repeat("alt+", limits.KeyNameBytes) + "x"}, "ctrl s"},
		{listkit.KeyEvent{Key: "Control", Type: listkit.KeyUp}, "s"},
		{listkit.KeyEvent{Key: "Shift"}, "s shift"},
		{listkit.KeyEvent{Key: "?"}, "? s shift"},
		{listkit.KeyEvent{Key: "Shift", Type: listkit.KeyUp}, "s"},
		{listkit.KeyEvent{Key: "S", Type: listkit.KeyUp}, ""},
		{listkit.KeyEvent{Key: "alt+ArrowUp"}, "alt up"},
	} {
		h = h.Apply(step.event)
		assert.Equal(t, step.want, strings.Join(h.Keys(), " "), step.event)
	}
	assert.True(t, h.Has("option", "ArrowUp", "alt+up"))
	assert.False(t, h.Has("up", "ctrl+up"))
	assert.False(t, h.Has("nonsense"))
}
