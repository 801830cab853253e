package linkheader

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	for header, want := range map[string][]Link{
		` , `:                                 nil,
		`< a,b >;REL="Next  up",<c>`:          {{Target: "a,b", Rels: []string{"next", "up"}}, {Target: "c", Rels: []string{}}},
		`<a>; title="\"<b>"; rel=up; rel=top`: {{Target: "a", Rels: []string{"up"}}},
		`<a>; rel=up; anchor="#b"`:            {{Target: "a", Rels: []string{}}},
	} {
		got, err := Parse(header)
		require.NoError(t, err, header)
		assert.Equal(t, want, got, header)
	}
	_, err := Parse(`<a>, <b>; rel="up`)
	assert.ErrorContains(t, err, `bad link "<b>; rel=\"up"`)
}

func TestFormat(t *testing.T) {
	assert.Equal(t, `</a?b=1>; rel="next"`, Format("/a?b=1", "next"))
	assert.Equal(t, `<%3E%20%22%0A%C3%A9>; rel="up"`, Format("> \"\né", "up"))
}
