package chord

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryNameHasOneMeaning(t *testing.T) {
	for group := range strings.SplitSeq(keySpellings, ",") {
		names := strings.Fields(group)
		for _, name := range names {
			got, _ := Parse(strings.ToUpper(name), 0)
			assert.Equal(t, Chord{Key: names[0]}, got, name)
		}
	}
}

func TestEveryNamedKeyParsesToItself(t *testing.T) {
	for name, want := range namedKeys {
		got, _ := Parse(want.String(), 0)
		assert.Equal(t, want, got, name)
	}
}
