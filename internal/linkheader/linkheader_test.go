package linkheader

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	for header, want := range map[string][]Link{
		` , `:                                 nil,
		`< a,b >;REL="Next  up",<c>`:          {{"a,b", []string{"next", "up"}}, {"c", []string{}}},
		`<a>; title="\"<b>"; rel=up; rel=top`: {{"a", []string{"up"}}},
		`<a>; rel=up; anchor="#b"`:            {{"a", []string{}}},
	} {
		got, err := Parse(header)
		require.NoError(t, err, header)
		assert.Equal(t, want, got, header)
	}
	_, err := Parse(`<a>, <b>; rel="up`)
	assert.ErrorContains(t, err, `bad link "<b>; rel=\"up"`)
}
