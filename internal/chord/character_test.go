package chord

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestIsCharacter(t *testing.T) {
	for _, text := range []string{"a", "語", "e\u0301", "कि", "🇫🇮", "👩🏽\u200d💻", "🏴\U000E0067\U000E007F"} {
		assert.True(t, isCharacter(text), "%+q", text)
	}
	for _, text := range []string{"", "ab", "\x00", "\xff", "e\u0301e", "🇫🇮🇸🇪", "👩💻"} {
		assert.False(t, isCharacter(text), "%+q", text)
	}
}
