package limits

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestQuoteCutsBetweenCharacters(t *testing.T) {
	assert.Equal(t, `"a`+strings.Repeat("é", 31)+`"...`, Quote("a"+strings.Repeat("é", 40)))
	assert.Equal(t, `"a\r\n\xff"`, Quote("a\r\n\xff"))
}
