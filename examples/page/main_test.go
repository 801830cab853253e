package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

func TestRender(t *testing.T) {
	for query, want := range map[string]string{
		"?q=chess+WHITE+knight&sort=-code&page_size=1&page=99": "♘   U+2658   WHITE CHESS KNIGHT\n\n1 … ",
		"":                          "!   U+0021   EXCLAMATION MARK\n",
		"q=arrow&sort=-name&page=2": "\n1 [2] 3 4 5 … ",
		"q=no+such+thing":           "[1]\nNo characters match.\n",
	} {
		got, err := render(query)
		require.NoError(t, err)
		assert.Contains(t, got, want)
	}
	got, err := render("page=2")
	require.NoError(t, err)
	assert.Equal(t, 23, strings.Count(got, "\n"))
	assert.Contains(t, got, "21–40 of ")

	_, err = render("sort=age")
	require.ErrorAs(t, err, new(*listkit.QueryError))
	_, err = render("q=%")
	require.ErrorContains(t, err, "escape")
}
