package screen

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit"
)

func TestPlain(t *testing.T) {
	assert.Equal(t, `\x1b[2J \r\xff\u009b\u202e"漢"`, Plain("\x1b[2J\t\r\xff\u009b\u202e\"漢\""))
}

func TestLine(t *testing.T) {
	long := strings.Repeat("漢", 1<<18)
	for want, text := range map[string]string{"short go": "short go", "…g/path/go…": "a/long/path/go.x", "go漢漢漢漢…": "go" + long, "…漢漢go": long + "go"} {
		at := strings.Index(text, "go")
		got := Line(text, []listkit.TextRange{{Start: at, End: at + 2}}, 11)
		assert.Equal(t, want, ansi.Strip(got))
		assert.Contains(t, got, "\x1b[1;4mgo\x1b[")
	}
}
