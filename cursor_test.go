package listkit_test

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"math"
	"net/url"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/testkit"
)

// sealed returns q with a cursor for the position.
func sealed(t testing.TB, c listkit.CursorCodec, q listkit.Query, position ...any) listkit.Query {
	t.Helper()
	var err error
	q.Cursor, err = c.Seal(q, position...)
	require.NoError(t, err)
	return q
}

func requireFault(t *testing.T, err error, param string) {
	t.Helper()
	var fault *listkit.QueryError
	require.ErrorAs(t, err, &fault)
	require.Equal(t, param, fault.Param)
}

func requireMistake(t *testing.T, err error, text string) {
	t.Helper()
	require.ErrorContains(t, err, text)
	require.NotErrorAs(t, err, new(*listkit.QueryError))
}

type valuerFunc func() (driver.Value, error)

func (f valuerFunc) Value() (driver.Value, error) { return f() }

func TestPositionsKeepTheirValues(t *testing.T) {
	type name string
	zoned := time.Date(9999, 1, 2, 3, 4, 5, 6, time.FixedZone("NPT", 20700))
	c := testkit.NewCodec(t, 0, testkit.OldSecret)
	for _, pair := range [][2]any{
		{nil, nil}, {true, true}, {false, false}, {int8(-3), int64(-3)}, {int64(math.MinInt64), int64(math.MinInt64)},
		{uint64(math.MaxUint64), uint64(math.MaxUint64)}, {uint8(1), uint64(1)}, {0.1, 0.1}, {float32(0.5), 0.5}, {math.Inf(-1), math.Inf(-1)},
		{name("\xff\x00"), "\xff\x00"}, {"", ""}, {[]byte{0}, []byte{0}}, {[]byte{}, []byte{}}, {[]byte(nil), []byte(nil)},
		{zoned, zoned}, {time.Time{}, time.Time{}}, {new(&zoned), zoned}, {(*int)(nil), nil},
		{sql.NullInt32{Int32: 4, Valid: true}, int64(4)}, {sql.NullString{}, nil}, {(*sql.NullTime)(nil), nil},
	} {
		q := sealed(t, c, listkit.Query{}, pair[0], "end")
		assert.Equal(t, url.QueryEscape(q.Cursor), q.Cursor)
		got, err := c.Open(q)
		require.NoError(t, err)
		assert.Equal(t, []any{pair[1], "end"}, got)
	}
}

func TestBadCursors(t *testing.T) {
	c := testkit.NewCodec(t, 0, testkit.OldSecret).WithScope("a")
	q := sealed(t, c, listkit.Query{Search: "b", Sort: []listkit.Sort{{"id", true}}}, 1)
	refused := func(c listkit.CursorCodec, q listkit.Query) {
		t.Helper()
		_, err := c.Open(q)
		requireFault(t, err, "cursor")
		require.ErrorIs(t, err, listkit.ErrInvalidCursor)
	}
	with := func(cursor string) listkit.Query {
		return listkit.Query{Search: q.Search, Sort: q.Sort, Cursor: cursor}
	}
	for i := range len(q.Cursor) {
		refused(c, with(q.Cursor[:i]+map[bool]string{true: "B", false: "A"}[q.Cursor[i] == 'A']+q.Cursor[i+1:]))
		if i > 0 {
			refused(c, with(q.Cursor[:i]))
		}
	}
	for _, suffix := range []string{"A", "=", "\n", strings.Repeat("A", limits.ParamBytes)} {
		refused(c, with(q.Cursor+suffix))
	}
	refused(c.WithScope(""), q)
	refused(testkit.NewCodec(t, 0, testkit.NewSecret).WithScope("a"), q)
	refused(c.WithScope("ab"), listkit.Query{Sort: q.Sort, Cursor: q.Cursor})
	refused(c, listkit.Query{Search: "B", Sort: q.Sort, Cursor: q.Cursor})
	refused(c, listkit.Query{Search: "b", Sort: []listkit.Sort{{"id", false}}, Cursor: q.Cursor})

	q.PageSize = 99
	_, err := testkit.NewCodec(t, 0, testkit.NewSecret, testkit.OldSecret).WithScope("a").Open(q)
	require.NoError(t, err, "a rotated secret and another page size")
	assert.NotEqual(t, q.Cursor, sealed(t, c, q, 1).Cursor)
	position, err := c.Open(listkit.Query{})
	require.NoError(t, err)
	assert.Nil(t, position)
}

func TestGoldenCursorWithACompositeKey(t *testing.T) {
	k := compositeKeyset(t, listkit.PostgreSQL)
	k.Codec = testkit.NewCodec(t, 0, "the secret of the golden cursors")
	k.UniqueFollowsSort = true
	q := listkit.Query{Sort: []listkit.Sort{{"rank", true}}}
	q.Cursor = golden(t, "cursor-composite.txt")
	plan, err := k.Plan(q)
	require.NoError(t, err)
	assert.Equal(t, "rank DESC NULLS LAST, t.id DESC, score DESC", plan.OrderBy)
	assert.Equal(t, "((rank <= $1 AND (rank < $1 OR ((t.id, score) < ($2, $3)))) OR rank IS NULL)", plan.Where)
	assert.Equal(t, []any{int64(7), "g", int64(7)}, plan.Args)
}

func TestCursorsExpire(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := testkit.NewCodec(t, time.Hour, testkit.OldSecret)
		q := sealed(t, c, listkit.Query{})
		time.Sleep(time.Hour)
		_, err := c.Open(q)
		require.NoError(t, err)
		time.Sleep(time.Nanosecond)
		_, err = c.Open(q)
		requireFault(t, err, "cursor")
		require.ErrorIs(t, err, listkit.ErrExpiredCursor)
		_, err = testkit.NewCodec(t, 0, testkit.OldSecret).Open(q)
		require.NoError(t, err)
	})
}

func TestCodecMistakes(t *testing.T) {
	_, err := listkit.NewCursorCodec(0)
	requireMistake(t, err, "at least one secret")
	_, err = listkit.NewCursorCodec(0, []byte(testkit.OldSecret), []byte("short"))
	requireMistake(t, err, "secret 1 has 5 bytes; want at least 16")
	_, err = listkit.NewCursorCodec(-1, []byte(testkit.OldSecret))
	requireMistake(t, err, "negative")
	_, err = listkit.CursorCodec{}.Seal(listkit.Query{})
	requireMistake(t, err, "no secret")
	_, err = listkit.CursorCodec{}.Open(listkit.Query{Cursor: "x"})
	requireMistake(t, err, "no secret")

	var loop any
	loop = &loop
	c := testkit.NewCodec(t, 0, testkit.OldSecret)
	for want, value := range map[string]any{
		"cannot hold a []int":  []int{1},
		"leads back to itself": loop,
		"server failed":        valuerFunc(func() (driver.Value, error) { return nil, testkit.ErrServer }),
		"want at most 4096":    strings.Repeat("x", 3008),
	} {
		_, err = c.Seal(listkit.Query{}, value)
		requireMistake(t, err, want)
	}
	longest := sealed(t, c, listkit.Query{}, strings.Repeat("x", 3007))
	_, err = listkit.ParseQuery(longest.Values(listkit.QueryOptions{}), listkit.QueryOptions{})
	require.NoError(t, err)
	assert.Less(t, len(fmt.Sprintf("%v", c)), 40, "printing shows no secret")
}

func FuzzCursor(f *testing.F) {
	c := testkit.NewCodec(f, 0, testkit.OldSecret)
	f.Add(sealed(f, c.WithScope("other"), listkit.Query{}, 1).Cursor)
	f.Add("AQ")
	f.Fuzz(func(t *testing.T, cursor string) {
		_, err := c.Open(listkit.Query{Cursor: cursor})
		if cursor != "" {
			require.ErrorIs(t, err, listkit.ErrInvalidCursor)
		}
	})
}
