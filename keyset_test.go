package listkit_test

import (
	"errors"
	"io"
	"maps"
	"math"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// These tests check the SQL as text. examples/databases runs it on real databases.

func planned(t *testing.T, k listkit.Keyset[rec], q listkit.Query, cursor string) listkit.KeysetPlan[rec] {
	t.Helper()
	q.Cursor = cursor
	p, err := k.Plan(q, "mine")
	require.NoError(t, err)
	return p
}

func paged(t *testing.T, p listkit.KeysetPlan[rec], rows string) listkit.Page[rec] {
	t.Helper()
	page, err := p.Page(testkit.Recs(rows))
	require.NoError(t, err)
	return page
}

func TestKeysetSQL(t *testing.T) {
	k := testkit.RecKeyset(t, listkit.PostgreSQL)
	for _, c := range []struct {
		sorts                           []listkit.Sort
		row                             string
		order, after, backOrder, before string
	}{
		{nil, "a", "t.id ASC", "(t.id > $2)", "t.id DESC", "(t.id < $2)"},
		{[]listkit.Sort{{"id", true}, {"score", false}}, "a", "t.id DESC", "(t.id < $2)", "t.id ASC", "(t.id > $2)"},
		{
			[]listkit.Sort{{"score", false}}, "a",
			"(a + b) ASC, t.id ASC", "(((a + b), t.id) > ($2, $3))",
			"(a + b) DESC, t.id DESC", "(((a + b), t.id) < ($2, $3))",
		},
		{
			[]listkit.Sort{{"blob", true}}, "a",
			"blob DESC, t.id ASC", "(blob <= $2 AND (blob < $2 OR (t.id > $3)))",
			"blob ASC, t.id DESC", "(blob >= $2 AND (blob > $2 OR (t.id < $3)))",
		},
		{
			[]listkit.Sort{{"rank", false}}, "a:1",
			"rank ASC NULLS LAST, t.id ASC", "((rank >= $2 AND (rank > $2 OR (t.id > $3))) OR rank IS NULL)",
			"rank DESC NULLS FIRST, t.id DESC", "(rank <= $2 AND (rank < $2 OR (t.id < $3)))",
		},
		{
			[]listkit.Sort{{"rank", true}}, "a",
			"rank DESC NULLS LAST, t.id ASC", "(rank IS NULL AND (t.id > $2))",
			"rank ASC NULLS FIRST, t.id DESC", "(rank IS NOT NULL OR (t.id < $2))",
		},
	} {
		q := listkit.Query{Sort: c.sorts}
		first := planned(t, k, q, "")
		cursor, err := first.CursorAfter(testkit.Recs(c.row)[0])
		require.NoError(t, err)
		forward := planned(t, k, q, cursor)
		back := planned(t, k, q, paged(t, forward, "b"+c.row[1:]).Prev)
		assert.Equal(t, []string{"(1 = 1)", c.order, c.order, c.after, c.backOrder, c.before},
			[]string{first.Where, first.OrderBy, forward.OrderBy, forward.Where, back.OrderBy, back.Where})
	}
}

func TestKeysetPages(t *testing.T) {
	k, q := testkit.RecKeyset(t, listkit.SQLite), listkit.Query{PageSize: 2}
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

	assert.Equal(t, 21, planned(t, k, listkit.Query{}, "").Limit)
	assert.Equal(t, math.MaxInt, planned(t, k, listkit.Query{PageSize: math.MaxInt}, "").Limit)
}

func TestKeysetFaults(t *testing.T) {
	k := testkit.RecKeyset(t, listkit.SQLite)
	for param, queries := range map[string][]listkit.Query{
		"page":      {{Page: 2}},
		"offset":    {{Offset: 1}, {Offset: 45, Page: 3}},
		"page_size": {{PageSize: -1}},
		"sort":      {{Sort: []listkit.Sort{{Column: "id; DROP TABLE t"}}}, {Sort: []listkit.Sort{{"id", true}, {"id", false}}}},
		"cursor":    {{Cursor: "x"}, sealed(t, k.Codec, listkit.Query{}), sealed(t, k.Codec, listkit.Query{}, 1, 2), sealed(t, k.Codec, listkit.Query{}, nil)},
	} {
		for _, q := range queries {
			_, err := k.Plan(q)
			requireFault(t, err, param)
		}
	}
}

func TestKeysetMistakes(t *testing.T) {
	value := func(v any) func(*listkit.Keyset[rec]) {
		return func(k *listkit.Keyset[rec]) {
			k.Columns["id"] = listkit.KeysetColumn[rec]{SQL: "id", Value: func(rec) any { return v }}
		}
	}
	for want, spoil := range map[string]func(*listkit.Keyset[rec]){
		"unknown Dialect(9)":                     func(k *listkit.Keyset[rec]) { k.Dialect = 9 },
		`Unique is "x"`:                          func(k *listkit.Keyset[rec]) { k.Unique = "x" },
		`Unique is "rank"`:                       func(k *listkit.Keyset[rec]) { k.Unique = "rank" },
		`"x" needs SQL and Value`:                func(k *listkit.Keyset[rec]) { k.Columns["x"] = listkit.KeysetColumn[rec]{} },
		`UniqueWith has "x"`:                     func(k *listkit.Keyset[rec]) { k.UniqueWith = []string{"x"} },
		`UniqueWith has "rank"`:                  func(k *listkit.Keyset[rec]) { k.UniqueWith = []string{"score", "rank"} },
		`UniqueWith repeats "id"`:                func(k *listkit.Keyset[rec]) { k.UniqueWith = []string{"id"} },
		`UniqueWith repeats "score"`:             func(k *listkit.Keyset[rec]) { k.UniqueWith = []string{"score", "score"} },
		`prefix of a text (keyset column "id")`:  value(strings.Repeat("x", 10_000)),
		"no secret":                              func(k *listkit.Keyset[rec]) { k.Codec = listkit.CursorCodec{} },
		`want Nullable set (keyset column "id")`: value(nil),
		"cannot hold a testkit.Rec":              value(rec{}),
	} {
		k := testkit.RecKeyset(t, listkit.SQLite)
		spoil(&k)
		p, err := k.Plan(listkit.Query{PageSize: 1})
		if err == nil {
			_, err = p.Page(testkit.Recs("a b"))
		}
		requireMistake(t, err, want)
	}
	_, err := listkit.KeysetPlan[rec]{}.Page(nil)
	requireMistake(t, err, "did not come from Keyset.Plan")
}

func TestKeysetOptions(t *testing.T) {
	k := testkit.RecKeyset(t, listkit.PostgreSQL)
	byRank := listkit.Query{Sort: []listkit.Sort{{"rank", true}}}
	cursors := map[string]string{}
	variants := map[string]listkit.Keyset[rec]{"rank DESC NULLS LAST, t.id ASC": k}
	k.UniqueFollowsSort = true
	variants["rank DESC NULLS LAST, t.id DESC"] = k
	k.Columns = maps.Clone(k.Columns)
	k.Columns["rank"] = listkit.KeysetColumn[rec]{SQL: "rank", Value: k.Columns["rank"].Value, Nullable: true, NullsFirst: true}
	variants["rank DESC NULLS FIRST, t.id DESC"] = k
	for want, k := range variants {
		order, err := k.OrderBy(byRank.Sort...)
		require.NoError(t, err)
		assert.Equal(t, want, order)
		cursors[want], err = planned(t, k, byRank, "").CursorAfter(rec{ID: "a", Score: 1})
		require.NoError(t, err)
	}
	for sealer, cursor := range cursors {
		byRank.Cursor = cursor
		for opener, k := range variants {
			_, err := k.Plan(byRank)
			assert.Equal(t, sealer != opener, errors.Is(err, listkit.ErrInvalidCursor), "%s under %s", sealer, opener)
		}
		position, err := k.Codec.Open(byRank)
		require.NoError(t, err)
		assert.Equal(t, []any{int64(1), "a"}, position)
	}
	k.QuestionMarks = true
	plan := planned(t, k, byRank, cursors["rank DESC NULLS FIRST, t.id DESC"])
	assert.Equal(t, "(rank <= ? AND (rank < ? OR (t.id < ?)))", plan.Where)
	assert.Equal(t, []any{"mine", int64(1), int64(1), "a"}, plan.Args)
	_, err := k.OrderBy(listkit.Sort{Column: "x"})
	requireFault(t, err, "sort")
}

// compositeKeyset has the key (id, score).
func compositeKeyset(t *testing.T, dialect listkit.Dialect) listkit.Keyset[rec] {
	k := testkit.RecKeyset(t, dialect)
	k.UniqueWith = []string{"score"}
	k.Columns["score"] = listkit.KeysetColumn[rec]{SQL: "score", Value: k.Columns["score"].Value}
	return k
}

func TestUniqueWithCompletesTheOrder(t *testing.T) {
	for _, c := range []struct {
		sorts   []listkit.Sort
		follows bool
		want    string
	}{
		{nil, true, "t.id ASC, score ASC"},
		{[]listkit.Sort{{"blob", true}}, false, "blob DESC, t.id ASC, score ASC"},
		{[]listkit.Sort{{"blob", true}}, true, "blob DESC, t.id DESC, score DESC"},
		{[]listkit.Sort{{"score", true}}, false, "score DESC, t.id ASC"},
		{[]listkit.Sort{{"id", false}, {"blob", true}}, true, "t.id ASC, blob DESC, score DESC"},
		{[]listkit.Sort{{"score", false}, {"id", true}, {"blob", true}}, true, "score ASC, t.id DESC"},
	} {
		k := compositeKeyset(t, listkit.PostgreSQL)
		k.UniqueFollowsSort = c.follows
		order, err := k.OrderBy(c.sorts...)
		require.NoError(t, err)
		assert.Equal(t, c.want, order)
	}
}

func TestCursorsOpenOnlyInTheirOwnOrder(t *testing.T) {
	var keysets []listkit.Keyset[rec]
	for _, key := range []string{"id", "id score", "score id", "id blob", "id score blob", "id blob score"} {
		for _, follows := range []bool{false, true} {
			k := compositeKeyset(t, listkit.SQLite)
			k.Unique = strings.Fields(key)[0]
			k.UniqueWith = strings.Fields(key)[1:]
			k.UniqueFollowsSort = follows
			keysets = append(keysets, k)
		}
	}
	for _, sorts := range [][]listkit.Sort{nil, {{"rank", true}}, {{"id", true}}, {{"score", true}, {"id", true}}} {
		for _, sealer := range keysets {
			first := planned(t, sealer, listkit.Query{Sort: sorts}, "")
			cursor, err := first.CursorAfter(rec{ID: "a", Score: 1})
			require.NoError(t, err)
			for _, opener := range keysets {
				opener.Partitioned = true // which is no part of the order
				order, err := opener.OrderBy(sorts...)
				require.NoError(t, err)
				_, err = opener.Plan(listkit.Query{Sort: sorts, Cursor: cursor})
				if order != first.OrderBy {
					assert.ErrorIs(t, err, listkit.ErrInvalidCursor, "%s under %s", first.OrderBy, order)
				} else if (len(sealer.UniqueWith) == 0) == (len(opener.UniqueWith) == 0) {
					assert.NoError(t, err, order)
				}
			}
		}
	}
}

func TestPartitionedChangesOnlyFetch(t *testing.T) {
	k := compositeKeyset(t, listkit.PostgreSQL)
	cursor := paged(t, planned(t, k, listkit.Query{PageSize: 1}, ""), "a:1 a:2").Next
	for partitioned, want := range map[bool][]string{
		false: {"((t.id, score) >= ($2, $3))"},
		true:  {"(t.id IN ($2, NULL) AND score >= $3)", "(t.id > $2)"},
	} {
		k.Partitioned = partitioned
		plan := planned(t, k, listkit.Query{PageSize: 1}, cursor)
		assert.Equal(t, "((t.id, score) > ($2, $3))", plan.Where)
		answer := answering("a:1 a:2 b:1")
		if partitioned {
			answer = answering("a:1 a:2", "b:1")
		}
		var conditions []string
		page, err := plan.Fetch(func(q listkit.KeysetQuery) ([]rec, error) {
			conditions = append(conditions, q.Where)
			return answer(q)
		})
		require.NoError(t, err)
		assert.Equal(t, testkit.Recs("a:2"), page.Items)
		assert.Equal(t, want, conditions)
	}
}

func TestEveryMySQLQueryHasAnArgument(t *testing.T) {
	k := compositeKeyset(t, listkit.MySQL)
	err := k.Check(func(q listkit.KeysetQuery) ([]rec, error) {
		assert.NotEmpty(t, q.Args, q.Where)
		assert.Len(t, q.Args, strings.Count(q.Where, "?"), q.Where)
		if strings.Contains(q.Where, "<=> NULL") {
			return nil, nil
		}
		return testkit.Recs("a:1"), nil
	})
	require.NoError(t, err)
	plan, err := k.Plan(listkit.Query{})
	require.NoError(t, err)
	assert.Equal(t, "(1 = 1)", plan.Where)
	assert.Empty(t, plan.Args)
}

func TestPlanBefore(t *testing.T) {
	k, q := testkit.RecKeyset(t, listkit.SQLite), listkit.Query{PageSize: 2}
	first := planned(t, k, q, "")
	next := paged(t, first, "a b c").Next
	last, err := first.LastCursor()
	require.NoError(t, err)
	for cursor, want := range map[string]string{
		"": "(1 = 1)", last: "(1 = 1)", next: "(t.id < ?1)",
		paged(t, planned(t, k, q, next), "c").Prev: "(t.id < ?1)",
		paged(t, planned(t, k, q, next), "").Prev:  "(t.id <= ?1)",
	} {
		plan, err := k.PlanBefore(listkit.Query{Cursor: cursor})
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
		k := testkit.RecKeyset(t, listkit.PostgreSQL)
		q := sealed(t, k.Codec, listkit.Query{}, c.value)
		opened, err := k.Codec.Open(q)
		require.NoError(t, err)
		plan, stop := planned(t, k, q, q.Cursor), errors.New("stop")
		_, err = plan.Fetch(func(q listkit.KeysetQuery) ([]rec, error) {
			assert.Equal(t, []any{c.opened, c.planned, c.fetched}, []any{opened[0], plan.Args[1], q.Args[1]})
			return nil, stop
		})
		assert.ErrorIs(t, err, stop)
	}
}

// answering answers each query with the next of these rows, and then fails.
func answering(answers ...string) func(listkit.KeysetQuery) ([]rec, error) {
	return func(listkit.KeysetQuery) ([]rec, error) {
		if len(answers) == 0 {
			return nil, io.EOF
		}
		rows := testkit.Recs(answers[0])
		answers = answers[1:]
		return rows, nil
	}
}

// The cursor is at b:2. examples/databases has the same faults on real tables.
func TestFetchTellsFaultsFromWrites(t *testing.T) {
	k, q := testkit.RecKeyset(t, listkit.SQLite), listkit.Query{PageSize: 1, Sort: []listkit.Sort{{Column: "score"}}}
	k.Columns["score"] = listkit.KeysetColumn[rec]{SQL: "score", Value: k.Columns["score"].Value}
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
		"twins in a join":     {[]string{"b:2 c:2 d:3 d:3"}, `no joins that repeat rows`},
		"a wrong id, no side": {[]string{"", "", "", "a:1", "a:1"}, `can be NULL (keyset column "id")`},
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
	k := testkit.RecKeyset(t, listkit.PostgreSQL)
	_, err := planned(t, k, listkit.Query{}, sealed(t, k.Codec, listkit.Query{}, "b").Cursor).Fetch(answering("b c", "z"))
	requireMistake(t, err, `want Nullable set (keyset column "id")`)
}

func TestCheck(t *testing.T) {
	k := testkit.RecKeyset(t, listkit.SQLite)
	delete(k.Columns, "rank")
	assert.NoError(t, k.Check(func(listkit.KeysetQuery) ([]rec, error) { return testkit.Recs("a:1"), nil }))
	requireMistake(t, k.Check(answering("a b c", "a b", "a c")), `(keyset column "id"), with the sort "id"`)
	assert.ErrorIs(t, k.Check(answering()), io.EOF)
	assert.ErrorIs(t, k.Check(answering("a")), io.EOF)
	k.Codec = listkit.CursorCodec{}
	requireMistake(t, k.Check(answering()), "no secret")
}

func TestCheckNamesEveryColumnAtFault(t *testing.T) {
	k := testkit.RecKeyset(t, listkit.SQLite)
	err := k.Check(func(q listkit.KeysetQuery) ([]rec, error) {
		if !strings.HasPrefix(q.OrderBy, "t.id") {
			return nil, io.EOF
		}
		return testkit.Recs("a:1"), nil
	})
	for _, column := range []string{"blob", "rank", "score"} {
		assert.ErrorContains(t, err, `with the sort "`+column+`"`)
	}
}
