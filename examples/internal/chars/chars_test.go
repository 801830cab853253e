package chars

import (
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
)

func TestEveryCellIsTwoColumnsWide(t *testing.T) {
	dots := 0
	for _, c := range All().All() {
		cell := "|" + c.Cell() + "|"
		if ansi.StringWidth(cell) != 4 || ansi.StringWidthWc(cell) != 4 || c.Name[0] == '<' {
			t.Errorf("%s %s gives %q", c.CodePoint(), c.Name, cell)
		}
		if c.Cell() == "· " {
			dots++
		}
	}
	assert.Greater(t, All().Len(), 34_000)
	assert.Less(t, dots, All().Len()/50)
	t.Log(dots, "of", All().Len(), "are shown as a dot")
	assert.Equal(t, []string{"a ", "😀", "◌\u0301 ", "  "}, []string{Char{Code: 'a'}.Cell(), Char{Code: '😀'}.Cell(), Char{Code: 0x301}.Cell(), Char{Code: 0x202e}.Cell()})
}
