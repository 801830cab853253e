package queryparam

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNumbers(t *testing.T) {
	const huge = "99999999999999999999"
	for _, c := range []struct {
		parse func(string) (int, error)
		text  string
		want  int
		err   string
	}{
		{parse: Page, text: " ", want: 0},
		{parse: Page, text: " +3 ", want: 3},
		{parse: Page, text: "0", err: "1 or more"},
		{parse: Page, text: huge, err: "too high"},
		{parse: Page, text: huge + "x", err: "1 or more"},
		{parse: PageSize, text: "0", want: 0},
		{parse: PageSize, text: huge, want: math.MaxInt},
		{parse: PageSize, text: huge + "x", err: "0 or more"},
		{parse: PageSize, text: "-1", err: "0 or more"},
	} {
		got, err := c.parse(c.text)
		assert.Equal(t, c.want, got, c.text)
		if c.err == "" {
			assert.NoError(t, err, c.text)
		} else {
			assert.ErrorContains(t, err, c.err, c.text)
		}
	}
}

func TestSortTerm(t *testing.T) {
	columns := []string{"Score", "short", "short desc"}
	for _, c := range []struct {
		term   string
		column string // "" if the term is refused
		desc   bool
	}{
		{term: "score", column: "Score"},
		{term: "+score", column: "Score"},
		{term: "- score", column: "Score", desc: true},
		{term: "score:ASC", column: "Score"},
		{term: "score: desc", column: "Score", desc: true},
		{term: "short desc", column: "short desc"},
		{term: "short desc desc", column: "short desc", desc: true},
		{term: "-score desc"},
		{term: "score down"},
		{term: "desc"},
	} {
		column, desc, ok := SortTerm(c.term, columns)
		assert.Equal(t, c.column != "", ok, c.term)
		if ok {
			assert.Equal(t, c.column, column, c.term)
			assert.Equal(t, c.desc, desc, c.term)
		}
	}
}
