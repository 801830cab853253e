package listkit

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// answering answers each query with the next of these rows, and then fails.
func answering(answers ...string) func(KeysetQuery) ([]rec, error) {
	return func(KeysetQuery) ([]rec, error) {
		if len(answers) == 0 {
			return nil, io.EOF
		}
		rows := recs(answers[0])
		answers = answers[1:]
		return rows, nil
	}
}

// The cursor is at b:2. examples/databases has the same faults on real tables.
func TestFetchTellsFaultsFromWrites(t *testing.T) {
	k, q := recKeyset(t, SQLite), Query{PageSize: 1, Sort: []Sort{{Column: "score"}}}
	k.Columns["score"] = KeysetColumn[rec]{SQL: "score", Value: k.Columns["score"].Value}
	plan := planned(t, k, q, sealed(t, k.Codec, q, 2, "b").Cursor)
	for name, c := range map[string]struct {
		answers []string
		fault   string
	}{
		"the row is there":    {[]string{"b:2 c:2 d:3"}, ""},
		"it has gone":         {[]string{"c:2 d:3", "", "e:4", "a:1", "", "c:2 d:3"}, ""},
		"it was briefly away": {[]string{"c:2", "b:2", "", "b:2 c:2", "c:2"}, ""},
		"a wrong value":       {[]string{"c:2", "b:2", "b:2"}, `can be NULL (keyset column "score")`},
		"a wrong id ahead":    {[]string{"c:2", "", "c:2"}, `can be NULL (keyset column "id")`},
		"a wrong id behind":   {[]string{"", "", "a:1", "a:1"}, `can be NULL (keyset column "id")`},
		"another order":       {[]string{"c:9", "b:2", "", "c:9 b:2"}, `or its text (keyset column "score")`},
		"twins at the cursor": {[]string{"b:2 b:2"}, `came back`},
		"twins at the edge":   {[]string{"b:2 c:2 c:2"}, `its own Value (keyset column "id")`},
	} {
		page, err := plan.Fetch(answering(c.answers...))
		if c.fault == "" {
			require.NoError(t, err, name)
			assert.Equal(t, "c", idText(page.Items), name)
		} else {
			requireMistake(t, err, c.fault)
		}
		for n := range c.answers {
			_, err := plan.Fetch(answering(c.answers[:n]...))
			require.ErrorIs(t, err, io.EOF, "%s, failing after %d queries", name, n)
		}
	}
}

func TestFetchLooksForStrayNulls(t *testing.T) {
	k := recKeyset(t, PostgreSQL)
	_, err := planned(t, k, Query{}, sealed(t, k.Codec, Query{}, "b").Cursor).Fetch(answering("b c", "z"))
	requireMistake(t, err, `want Nullable set (keyset column "id")`)
}

func TestCheck(t *testing.T) {
	k := recKeyset(t, SQLite)
	delete(k.Columns, "rank")
	assert.NoError(t, k.Check(func(KeysetQuery) ([]rec, error) { return recs("a:1"), nil }))
	requireMistake(t, k.Check(answering("a b c", "a b", "a c")), `(keyset column "id"), with the sort "id"`)
	assert.ErrorIs(t, k.Check(answering()), io.EOF)
	assert.ErrorIs(t, k.Check(answering("a")), io.EOF)
	k.Codec = CursorCodec{}
	requireMistake(t, k.Check(answering()), "no secret")
}

func TestCheckNamesEveryColumnAtFault(t *testing.T) {
	k := recKeyset(t, SQLite)
	err := k.Check(func(q KeysetQuery) ([]rec, error) {
		if !strings.HasPrefix(q.OrderBy, "t.id") {
			return nil, io.EOF
		}
		return recs("a:1"), nil
	})
	for _, column := range []string{"blob", "rank", "score"} {
		assert.ErrorContains(t, err, `with the sort "`+column+`"`)
	}
}
