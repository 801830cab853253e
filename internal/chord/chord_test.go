package chord

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/limits"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		name string
		held Mods
		want Chord
		text string
	}{
		{"j", 0, Chord{Key: "j"}, "j"},
		{"J", 0, Chord{Key: "j", Mods: Shift}, "shift+j"},
		{"J", Alt, Chord{Key: "j", Mods: Alt | Shift}, "alt+shift+j"},
		{"J", Ctrl, Chord{Key: "j", Mods: Ctrl}, "ctrl+j"},
		{"Ж", 0, Chord{Key: "ж", Mods: Shift}, "shift+ж"},
		{"?", Shift, Chord{Key: "?", Shifted: true}, "?"},
		{"cmd-Rune[+]", Ctrl, Chord{Key: "+", Mods: Ctrl | Meta}, "ctrl+meta++"},
		{"ctrl+minus", 0, Chord{Key: "-", Mods: Ctrl}, "ctrl+-"},
		{"Control", Ctrl | Alt, Chord{Key: "ctrl", Mods: Alt}, "alt+ctrl"},
		{"Backtab", 0, Chord{Key: "tab", Mods: Shift}, "shift+tab"},
		{"PageDown", 0xff, Chord{Key: "pgdown", Mods: All}, "ctrl+alt+shift+meta+pgdown"},
	} {
		got, ok := Parse(c.name, c.held)
		require.True(t, ok, c.name)
		assert.Equal(t, c.want, got, c.name)
		assert.Equal(t, c.text, got.String())
	}
	for _, name := range []string{"", "ctrl+", "a+b", "Rune[]", strings.Repeat("alt+", limits.KeyNameBytes/4) + "a"} {
		_, ok := Parse(name, 0)
		assert.False(t, ok, name)
	}
}

func TestParseDoesNotAllocate(t *testing.T) {
	for _, name := range []string{"a", "Z", "Alt+Rune[?]", "Ctrl-ArrowDown", "Unidentified"} {
		assert.Zero(t, testing.AllocsPerRun(10, func() { Parse(name, 0) }), name)
	}
}

func TestHasCase(t *testing.T) {
	for key, want := range map[string]bool{"a": true, "ж": true, "ß": true, "up": true, "?": false, "1": false, "あ": false, "": false} {
		assert.Equal(t, want, HasCase(key), key)
	}
}
