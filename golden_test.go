package listkit

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/position"
)

// The files in testdata/golden are what users have stored, by format version.
// Never change one: a new format gets a new folder, and the old must still open.

func golden(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/golden/1/" + name)
	require.NoError(t, err)
	return strings.TrimSpace(string(data))
}

// readGolden decodes a sample, and checks that it is written back the same.
func readGolden[V any](t *testing.T, name string) (value V) {
	t.Helper()
	text := golden(t, name)
	require.NoError(t, json.Unmarshal([]byte(text), &value))
	again, err := json.Marshal(value)
	require.NoError(t, err)
	assert.Equal(t, text, string(again))
	return value
}

func TestGoldenJSON(t *testing.T) {
	assert.Equal(t, []rec{{"b", 2}, {"", 0}, {"é", -1}}, readGolden[List[rec]](t, "list.json").Items())
	assert.Equal(t, []string{"", "a", "é"}, readGolden[Selection](t, "selection.json").Included())
	all := readGolden[Selection](t, "selection-all.json")
	assert.Equal(t, []bool{true, true, false}, []bool{all.IsAll(), all.Has("a"), all.Has("b")})
	assert.Equal(t, NewPagination(45, 10).GoTo(2), readGolden[Pagination](t, "pagination.json"))
	assert.Equal(t, NewPagination(UnknownTotal, 10).GoTo(7), readGolden[Pagination](t, "pagination-unknown.json"))
}

var goldenPosition = []any{
	nil, true, int64(math.MinInt64), uint64(math.MaxUint64), 0.1, "é", []byte{0, 255}, []byte(nil),
	time.Date(2026, 12, 21, 9, 30, 0, 1, time.FixedZone("CET", 3600)), time.Date(1900, 1, 1, 0, 0, 0, 0, time.UTC),
}

func TestGoldenCursors(t *testing.T) {
	const secret = "the secret of the golden cursors"
	codec := newCodec(t, 0, secret).WithScope("/things")
	q := Query{Sort: []Sort{{"score", true}}, Search: "red", Cursor: golden(t, "cursor.txt")}
	position, err := codec.Open(q)
	require.NoError(t, err)
	assert.Equal(t, goldenPosition, position)

	// It was sealed on 1 January 2000.
	age := time.Since(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC))
	_, err = newCodec(t, age+time.Hour, secret).WithScope("/things").Open(q)
	require.NoError(t, err)
	_, err = newCodec(t, age-time.Hour, secret).WithScope("/things").Open(q)
	require.ErrorIs(t, err, ErrExpiredCursor)

	keyset := Keyset[rec]{Unique: "id", Codec: codec, Columns: map[string]KeysetColumn[rec]{
		"id":    {SQL: "id", Value: func(r rec) any { return r.ID }},
		"score": {SQL: "score", Value: func(r rec) any { return r.Score }},
	}}
	for name, where := range map[string]string{
		"cursor-next.txt":      "(score <= ?1 AND (score < ?1 OR (id > ?2)))",
		"cursor-prev.txt":      "(score >= ?1 AND (score > ?1 OR (id < ?2)))",
		"cursor-inclusive.txt": "(score >= ?1 AND (score > ?1 OR (id <= ?2)))",
	} {
		q.Cursor = golden(t, name)
		plan, err := keyset.Plan(q)
		require.NoError(t, err, name)
		assert.Equal(t, where, plan.Where, name)
		assert.Equal(t, []any{int64(7), "g"}, plan.Args, name)
	}
}

// These use what the first cursors had no need of.
func TestGoldenCursorsOfOtherOrdersAndTypes(t *testing.T) {
	keyset := Keyset[rec]{
		Dialect: PostgreSQL, Unique: "id", UniqueFollowsSort: true, Codec: newCodec(t, 0, "the secret of the golden cursors"),
		Columns: map[string]KeysetColumn[rec]{
			"id":    {SQL: "id", Value: func(r rec) any { return r.ID }},
			"score": {SQL: "score", Value: func(r rec) any { return r.Score }, Nullable: true, NullsFirst: true},
		},
	}
	for name, want := range map[string]string{
		"cursor-order.txt": "(score <= $1 AND (score < $1 OR (id < $2))) score DESC NULLS FIRST, id DESC [7 g]",
		"cursor-last.txt":  "(1 = 1) score ASC NULLS LAST, id ASC []",
	} {
		plan, err := keyset.Plan(Query{Sort: []Sort{{"score", true}}, Cursor: golden(t, name)})
		require.NoError(t, err, name)
		assert.Equal(t, want, fmt.Sprint(plan.Where, " ", plan.OrderBy, " ", plan.Args))
	}
	mark, err := keyset.Codec.open(Query{Cursor: golden(t, "cursor-types.txt")})
	require.NoError(t, err)
	var args []any
	for _, value := range mark.position {
		args = append(args, position.PostgresArg(value))
	}
	assert.Equal(t, []any{"01:00:00.000000", "10.0.0.1", "08:00:2b:01:02:03", "ab000000-0000-0000-0000-000000000001", "::1", "10.0.0.0/8"}, args)
}
