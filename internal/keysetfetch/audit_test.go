package keysetfetch

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/keysetsql"
)

type row struct{ score, id int }

// requestAfter asks for one row after the given one, by (score, id) on PostgreSQL.
func requestAfter(t *testing.T, cursor row) Request[row] {
	score := keysetsql.Column{SQL: "score"}
	id := keysetsql.Column{SQL: "id"}
	columns := Columns[row]{
		{Column: score, Name: "score", Value: func(r row) any { return r.score }},
		{Column: id, Name: "id", Value: func(r row) any { return r.id }},
	}
	values, err := columns.PositionOf(cursor)
	require.NoError(t, err)
	return Request[row]{
		Columns:  columns,
		Order:    keysetsql.Order{Dialect: keysetsql.PostgreSQL, Columns: []keysetsql.Column{score, id}, Key: []int{1}},
		Cursor:   values,
		PageSize: 1,
	}
}

func TestAudits(t *testing.T) {
	const (
		first         = "((score, id) >= ($1, $2)) [5 70]"
		cursorRow     = "(1 = 1 AND id IN ($1)) [70]"
		scoreDiffers  = "((score <> $1 OR score IS NULL) AND id IN ($2)) [5 70]"
		withoutNext   = "((score, id) >= ($1, $2) AND id NOT IN ($3)) [5 70 71]"
		before        = "((score, id) < ($1, $2)) [5 70]"
		withoutPrev   = "((score, id) < ($1, $2) AND id NOT IN ($3)) [5 70 69]"
		cursorAndNext = "((score, id) >= ($1, $2) AND id IN ($3, $4)) [5 70 70 71]"
		afterCursor   = "((score, id) > ($1, $2)) [5 70]"
	)
	var (
		prev   = row{score: 4, id: 69}
		cursor = row{score: 5, id: 70}
		next   = row{score: 6, id: 71}
		last   = row{score: 7, id: 72}
	)
	for _, c := range []struct {
		name    string
		answers map[string][]row // any other query has no rows
		queries []string
		err     error
		column  string
	}{
		{
			name:    "the cursor's row comes first",
			answers: map[string][]row{first: {cursor, next, last}},
			queries: []string{first},
		},
		{
			name:    "the cursor's row was deleted",
			answers: map[string][]row{first: {next}, before: {prev}, afterCursor: {next, last}},
			queries: []string{first, cursorRow, withoutNext, before, withoutPrev, afterCursor},
		},
		{
			name:    "a wrong Value",
			answers: map[string][]row{first: {next}, cursorRow: {cursor}, scoreDiffers: {cursor}},
			queries: []string{first, cursorRow, scoreDiffers},
			err:     errWrongValue,
			column:  "score",
		},
		{
			name:    "a wrong unique Value after the cursor",
			answers: map[string][]row{first: {next}, withoutNext: {next}},
			queries: []string{first, cursorRow, withoutNext},
			err:     errWrongValue,
			column:  "id",
		},
		{
			name:    "a wrong unique Value before the cursor",
			answers: map[string][]row{before: {prev}, withoutPrev: {prev}},
			queries: []string{first, cursorRow, before, withoutPrev},
			err:     errWrongValue,
			column:  "id",
		},
		{
			name:    "ORDER BY disagrees with WHERE",
			answers: map[string][]row{first: {next}, cursorRow: {cursor}, cursorAndNext: {next, cursor}},
			queries: []string{first, cursorRow, scoreDiffers, cursorAndNext},
			err:     ErrWrongOrder,
			column:  "score",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			var queries []string
			db := func(q Query) ([]row, error) {
				text := fmt.Sprintf("%s %v", q.Where, q.Args)
				queries = append(queries, text)
				return c.answers[text], nil
			}
			rows, err := Fetch(db, requestAfter(t, cursor))
			assert.Equal(t, c.queries, queries)
			require.ErrorIs(t, err, c.err)
			if c.err == nil {
				assert.Equal(t, []row{next, last}, rows)
			} else {
				assert.ErrorContains(t, err, fmt.Sprintf("(keyset column %q)", c.column))
			}
		})
	}
}

func TestAuditOfLongText(t *testing.T) {
	cursor := row{score: 5, id: 70}
	other := row{score: 4, id: 71}
	page := []row{cursor, {score: 6, id: 72}, {score: 7, id: 73}}
	for _, c := range []struct {
		name    string
		bytes   int
		answers [][]row // to the page's query, and then to each audit's
		err     error
	}{
		{name: "short text", bytes: 199, answers: [][]row{page}},
		{name: "the cursor's row leads both ways", bytes: 200, answers: [][]row{page, {cursor}, {cursor}}},
		{name: "it was deleted meanwhile", bytes: 200, answers: [][]row{page, {cursor}, {other}, {other}}},
		{name: "another leads forwards", bytes: 200, answers: [][]row{page, {other}, {other, cursor}}, err: errLongText},
		{name: "another leads backwards", bytes: 200, answers: [][]row{page, {cursor}, {other}, {other, cursor}}, err: errLongText},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := func(r row) any { return strings.Repeat("x", c.bytes-1) + fmt.Sprint(r.score) }
			req := requestAfter(t, cursor)
			req.Order.Dialect = keysetsql.MySQL
			req.Columns[0].Value = text
			req.Cursor[0] = text(cursor)
			queries := 0
			db := func(Query) ([]row, error) {
				require.Less(t, queries, len(c.answers))
				queries++
				return c.answers[queries-1], nil
			}
			_, err := Fetch(db, req)
			require.ErrorIs(t, err, c.err)
			assert.Equal(t, len(c.answers), queries)
		})
	}
}
