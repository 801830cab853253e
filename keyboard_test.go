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

func TestModsHaveTheirNames(t *testing.T) {
	for mod, want := range map[Mods]string{0: "", ModCtrl: "ctrl", ModAlt: "alt", ModShift: "shift", ModMeta: "meta", 0xff: "ctrl+alt+shift+meta"} {
		assert.Equal(t, want, mod.String())
	}
}
