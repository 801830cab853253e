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
		{"j", 0, Chord{"j", 0, false}, "j"},
		{"J", 0, Chord{"j", Shift, false}, "shift+j"},
		{"J", Alt, Chord{"j", Alt | Shift, false}, "alt+shift+j"},
		{"J", Ctrl, Chord{"j", Ctrl, false}, "ctrl+j"},
		{"Ж", 0, Chord{"ж", Shift, false}, "shift+ж"},
		{"?", Shift, Chord{"?", 0, true}, "?"},
		{"cmd-Rune[+]", Ctrl, Chord{"+", Ctrl | Meta, false}, "ctrl+meta++"},
		{"ctrl+minus", 0, Chord{"-", Ctrl, false}, "ctrl+-"},
		{"Control", Ctrl | Alt, Chord{"ctrl", Alt, false}, "alt+ctrl"},
		{"Backtab", 0, Chord{"tab", Shift, false}, "shift+tab"},
		{"PageDown", 0xff, Chord{"pgdown", All, false}, "ctrl+alt+shift+meta+pgdown"},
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
