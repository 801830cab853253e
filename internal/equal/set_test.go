package equal

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLatest(t *testing.T) {
	items := []string{"a", "B", "A", "c", "b", "c"}
	assert.Equal(t, items[:5], Latest(Rule[string]{}, items))
	assert.Equal(t, []string{"A", "b", "c"}, Latest(Rule[string]{Key: strings.ToLower}, items))
	assert.Equal(t, []string{"A", "b", "c"}, Latest(Rule[string]{Equal: strings.EqualFold}, items))
	assert.True(t, Rule[string]{Key: strings.ToLower}.As("a")("A"))
}
