package listkit

import (
	"errors"
	"maps"
	"math"
	"net"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests check the SQL as text. examples/databases runs it on real databases.

func recKeyset(t *testing.T, dialect Dialect) Keyset[rec] {
	return Keyset[rec]{Dialect: dialect, Unique: "id", Codec: newCodec(t, 0, oldSecret), Columns: map[string]KeysetColumn[rec]{
		"id":    {SQL: "t.id", Value: func(r rec) any { return r.ID }},
		"score": {SQL: "a + b", Value: func(r rec) any { return r.Score }},
		"blob":  {SQL: "blob", Value: func(rec) any { return []byte(nil) }},
		"rank": {SQL: "rank", Nullable: true, Value: func(r rec) any {
			if r.Score == 0 {
				return []byte(nil)
			}
			return r.Score
		}},
	}}
}

func planned(t *testing.T, k Keyset[rec], q Query, cursor string) KeysetPlan[rec] {
	t.Helper()
	q.Cursor = cursor
	p, err := k.Plan(q, "mine")
	require.NoError(t, err)
	return p
}

func paged(t *testing.T, p KeysetPlan[rec], rows string) Page[rec] {
	t.Helper()
	page, err := p.Page(recs(rows))
	require.NoError(t, err)
	return page
}

func TestKeysetSQL(t *testing.T) {
	k := recKeyset(t, PostgreSQL)
	for _, c := range []struct {
		sorts                           []Sort
		row                             string
		order, after, backOrder, before string
	}{
		{nil, "a", "t.id ASC", "(t.id > $2)", "t.id DESC", "(t.id < $2)"},
		{[]Sort{{"id", true}, {"score", false}}, "a", "t.id DESC", "(t.id < $2)", "t.id ASC", "(t.id > $2)"},
		{
			[]Sort{{"score", false}}, "a",
			"(a + b) ASC, t.id ASC", "(((a + b), t.id) > ($2, $3))",
			"(a + b) DESC, t.id DESC", "(((a + b), t.id) < ($2, $3))",
		},
		{
			[]Sort{{"blob", true}}, "a",
			"blob DESC, t.id ASC", "(blob <= $2 AND (blob < $2 OR (t.id > $3)))",
			"blob ASC, t.id DESC", "(blob >= $2 AND (blob > $2 OR (t.id < $3)))",
		},
		{
			[]Sort{{"rank", false}}, "a:1",
			"rank ASC NULLS LAST, t.id ASC", "((rank >= $2 AND (rank > $2 OR (t.id > $3))) OR rank IS NULL)",
			"rank DESC NULLS FIRST, t.id DESC", "(rank <= $2 AND (rank < $2 OR (t.id < $3)))",
		},
		{
			[]Sort{{"rank", true}}, "a",
			"rank DESC NULLS LAST, t.id ASC", "(rank IS NULL AND (t.id > $2))",
			"rank ASC NULLS FIRST, t.id DESC", "(rank IS NOT NULL OR (t.id < $2))",
		},
	} {
		q := Query{Sort: c.sorts}
		first := planned(t, k, q, "")
		cursor, err := first.CursorAfter(recs(c.row)[0])
		require.NoError(t, err)
		forward := planned(t, k, q, cursor)
		back := planned(t, k, q, paged(t, forward, "b"+c.row[1:]).Prev)
		assert.Equal(t, []string{"(1 = 1)", c.order, c.order, c.after, c.backOrder, c.before},
			[]string{first.Where, first.OrderBy, forward.OrderBy, forward.Where, back.OrderBy, back.Where})
	}
}

func TestKeysetPages(t *testing.T) {
	k, q := recKeyset(t, SQLite), Query{PageSize: 2}
	first := paged(t, planned(t, k, q, ""), "a b c")
	assert.Equal(t, "a b", idText(first.Items))
	assert.Empty(t, first.Prev)

	plan := planned(t, k, q, first.Next)
	assert.Equal(t, "(t.id > ?2)", plan.Where)
	assert.Equal(t, []any{"mine", "b"}, plan.Args)
	assert.Equal(t, 3, plan.Limit)
	last := paged(t, plan, "c d")
	assert.Empty(t, last.Next, "a full last page")

	back := paged(t, planned(t, k, q, last.Prev), "b a")
	assert.Equal(t, "a b", idText(back.Items))
	assert.Empty(t, back.Prev)
	assert.Equal(t, plan.Args, planned(t, k, q, back.Next).Args)
	assert.Equal(t, []any{"mine", "a"}, planned(t, k, q, paged(t, planned(t, k, q, last.Prev), "b a 0").Prev).Args)

	emptied := paged(t, plan, "")
	assert.Equal(t, []rec{}, emptied.Items)
	assert.Equal(t, "(t.id <= ?2)", planned(t, k, q, emptied.Prev).Where)

	assert.Equal(t, 21, planned(t, k, Query{}, "").Limit)
	assert.Equal(t, math.MaxInt, planned(t, k, Query{PageSize: math.MaxInt}, "").Limit)
}

func TestKeysetFaults(t *testing.T) {
	k := recKeyset(t, SQLite)
	for param, queries := range map[string][]Query{
		"page":      {{Page: 2}},
		"page_size": {{PageSize: -1}},
		"sort":      {{Sort: []Sort{{Column: "id; DROP TABLE t"}}}, {Sort: []Sort{{"id", true}, {"id", false}}}},
		"cursor":    {{Cursor: "x"}, sealed(t, k.Codec, Query{}), sealed(t, k.Codec, Query{}, 1, 2), sealed(t, k.Codec, Query{}, nil)},
	} {
		for _, q := range queries {
			_, err := k.Plan(q)
			requireFault(t, err, param)
		}
	}
}

func TestKeysetMistakes(t *testing.T) {
	value := func(v any) func(*Keyset[rec]) {
		return func(k *Keyset[rec]) {
			k.Columns["id"] = KeysetColumn[rec]{SQL: "id", Value: func(rec) any { return v }}
		}
	}
	for want, spoil := range map[string]func(*Keyset[rec]){
		"unknown Dialect(9)":                     func(k *Keyset[rec]) { k.Dialect = 9 },
		`Unique is "x"`:                          func(k *Keyset[rec]) { k.Unique = "x" },
		`Unique is "rank"`:                       func(k *Keyset[rec]) { k.Unique = "rank" },
		`"x" needs SQL and Value`:                func(k *Keyset[rec]) { k.Columns["x"] = KeysetColumn[rec]{} },
		"no secret":                              func(k *Keyset[rec]) { k.Codec = CursorCodec{} },
		`want Nullable set (keyset column "id")`: value(nil),
		"cannot hold a listkit.rec":              value(rec{}),
	} {
		k := recKeyset(t, SQLite)
		spoil(&k)
		p, err := k.Plan(Query{PageSize: 1})
		if err == nil {
			_, err = p.Page(recs("a b"))
		}
		requireMistake(t, err, want)
	}
	_, err := KeysetPlan[rec]{}.Page(nil)
	requireMistake(t, err, "did not come from Keyset.Plan")
}

func TestKeysetOptions(t *testing.T) {
	k := recKeyset(t, PostgreSQL)
	byRank := Query{Sort: []Sort{{"rank", true}}}
	cursors := map[string]string{}
	variants := map[string]Keyset[rec]{"rank DESC NULLS LAST, t.id ASC": k}
	k.UniqueFollowsSort = true
	variants["rank DESC NULLS LAST, t.id DESC"] = k
	k.Columns = maps.Clone(k.Columns)
	k.Columns["rank"] = KeysetColumn[rec]{SQL: "rank", Value: k.Columns["rank"].Value, Nullable: true, NullsFirst: true}
	variants["rank DESC NULLS FIRST, t.id DESC"] = k
	for want, k := range variants {
		order, err := k.OrderBy(byRank.Sort...)
		require.NoError(t, err)
		assert.Equal(t, want, order)
		cursors[want], err = planned(t, k, byRank, "").CursorAfter(rec{"a", 1})
		require.NoError(t, err)
	}
	for sealer, cursor := range cursors {
		byRank.Cursor = cursor
		for opener, k := range variants {
			_, err := k.Plan(byRank)
			assert.Equal(t, sealer != opener, errors.Is(err, ErrInvalidCursor), "%s under %s", sealer, opener)
		}
		position, err := k.Codec.Open(byRank)
		require.NoError(t, err)
		assert.Equal(t, []any{int64(1), "a"}, position)
	}
	k.QuestionMarks = true
	plan := planned(t, k, byRank, cursors["rank DESC NULLS FIRST, t.id DESC"])
	assert.Equal(t, "(rank <= ? AND (rank < ? OR (t.id < ?)))", plan.Where)
	assert.Equal(t, []any{"mine", int64(1), int64(1), "a"}, plan.Args)
	_, err := k.OrderBy(Sort{Column: "x"})
	requireFault(t, err, "sort")
}

func TestPlanBefore(t *testing.T) {
	k, q := recKeyset(t, SQLite), Query{PageSize: 2}
	first := planned(t, k, q, "")
	next := paged(t, first, "a b c").Next
	last, err := first.LastCursor()
	require.NoError(t, err)
	for cursor, want := range map[string]string{
		"": "(1 = 1)", last: "(1 = 1)", next: "(t.id < ?1)",
		paged(t, planned(t, k, q, next), "c").Prev: "(t.id < ?1)",
		paged(t, planned(t, k, q, next), "").Prev:  "(t.id <= ?1)",
	} {
		plan, err := k.PlanBefore(Query{Cursor: cursor})
		require.NoError(t, err)
		assert.Equal(t, []string{want, "t.id DESC"}, []string{plan.Where, plan.OrderBy})
	}
	page := paged(t, planned(t, k, q, last), "z y x")
	assert.Equal(t, "y z", idText(page.Items))
	assert.Empty(t, page.Next)
	assert.NotEmpty(t, page.Prev)
}

func TestArgumentsOfPostgreSQLTypes(t *testing.T) {
	for _, c := range []struct{ value, opened, planned, fetched any }{
		{time.Second, int64(1e9), int64(1e9), "00:00:01.000000"},
		{net.IP{10, 0, 0, 1}, []byte{10, 0, 0, 1}, []byte{10, 0, 0, 1}, "10.0.0.1"},
		{[16]byte{}, make([]byte, 16), "00000000-0000-0000-0000-000000000000", "00000000-0000-0000-0000-000000000000"},
		{netip.IPv6Loopback(), netip.IPv6Loopback(), "::1", "::1"},
	} {
		k := recKeyset(t, PostgreSQL)
		q := sealed(t, k.Codec, Query{}, c.value)
		opened, err := k.Codec.Open(q)
		require.NoError(t, err)
		plan, stop := planned(t, k, q, q.Cursor), errors.New("stop")
		_, err = plan.Fetch(func(q KeysetQuery) ([]rec, error) {
			assert.Equal(t, []any{c.opened, c.planned, c.fetched}, []any{opened[0], plan.Args[1], q.Args[1]})
			return nil, stop
		})
		assert.ErrorIs(t, err, stop)
	}
}
