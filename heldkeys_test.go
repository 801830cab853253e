package listkit

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit/internal/limits"
)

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
