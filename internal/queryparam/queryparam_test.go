package queryparam

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNumbers(t *testing.T) {
	const huge = "99999999999999999999"
	fromOne := func(text string) (int, error) { return Page(text, 1) }
	fromZero := func(text string) (int, error) { return Page(text, 0) }
	offset := func(text string) (int, error) {
		found, err := ParseOffset(text)
		return found.Rows, err
	}
	highest := strconv.Itoa(math.MaxInt)
	for _, c := range []struct {
		parse func(string) (int, error)
		text  string
		want  int
		err   string
	}{
		{parse: fromOne, text: " ", want: 0},
		{parse: fromOne, text: " +3 ", want: 3},
		{parse: fromOne, text: "0", err: "1 or more"},
		{parse: fromOne, text: huge, err: "too high"},
		{parse: fromOne, text: huge + "x", err: "1 or more"},
		{parse: fromOne, text: highest, want: math.MaxInt},
		{parse: fromOne, text: "-" + huge, err: "1 or more"},
		{parse: fromZero, text: "", want: 0},
		{parse: fromZero, text: "0", want: 1},
		{parse: fromZero, text: "-1", err: "0 or more"},
		{parse: fromZero, text: "x", err: "0 or more"},
		{parse: fromZero, text: highest, err: "too high"},
		{parse: offset, text: " +13 ", want: 13},
		{parse: offset, text: highest, want: math.MaxInt},
		{parse: offset, text: huge, err: "too high"},
		{parse: offset, text: huge + "x", err: "0 or more"},
		{parse: offset, text: "-" + huge, err: "0 or more"},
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
	columns := []string{"Score", "short", "short desc", "a", "a.desc", "a.b"}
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
		{term: "score.DESC", column: "Score", desc: true},
		{term: "a.desc", column: "a.desc"},
		{term: "a.b.desc", column: "a.b", desc: true},
		{term: "a.b desc", column: "a.b", desc: true},
		{term: ".desc"},
		{term: "-score.desc"},
		{term: "-score desc"},
		{term: "score down"},
		{term: "desc"},
	} {
		sort, ok := sortTerm(c.term, columns)
		assert.Equal(t, c.column != "", ok, c.term)
		if ok {
			assert.Equal(t, c.column, sort.Column, c.term)
			assert.Equal(t, c.desc, sort.Desc, c.term)
		}
	}
}
