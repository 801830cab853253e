package databases

import (
	sqldriver "database/sql/driver"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"modernc.org/sqlite"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

// A ticket's status goes with its age, which tempts a planner to read by id. Its
// kind does not, and a fifth of the ranks are NULL.
type ticket struct {
	id, status, kind int64
	rank             *int64
}

func (t *ticket) fields() []any { return []any{&t.id, &t.status, &t.kind, &t.rank} }

const tickets = 100_000

func fillTickets(db testdb.DB) {
	db.Must("CREATE TABLE tickets (id bigint PRIMARY KEY, status bigint NOT NULL, kind bigint NOT NULL, place bigint, note text)",
		"CREATE TABLE digits (d bigint)", "INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)",
		`INSERT INTO tickets SELECT i, status, i % 3, CASE WHEN fifth <> 2 THEN fifth END, 'a note' FROM (
			SELECT a.d * 10000 + b.d * 1000 + c.d * 100 + d.d * 10 + e.d AS i, a.d AS status, (a.d - a.d % 2) / 2 AS fifth
			FROM digits a, digits b, digits c, digits d, digits e) n ORDER BY i`)
}

var sqliteSeen atomic.Int64

func init() {
	sqlite.MustRegisterScalarFunction("seen", 1, func(*sqlite.FunctionContext, []sqldriver.Value) (sqldriver.Value, error) {
		return sqliteSeen.Add(1), nil
	})
}

// A planNode is a step of PostgreSQL's EXPLAIN ANALYZE.
type planNode struct {
	Rows    float64 `json:"Actual Rows"`
	Removed float64 `json:"Rows Removed by Filter"`
	Hit     int     `json:"Shared Hit Blocks"`
	Read    int     `json:"Shared Read Blocks"`
	Plans   []planNode
}

func (n planNode) rows() int {
	// Entries that an index passes over show only as blocks: some 250 to each,
	// beside a few blocks for the way down and one for each row returned.
	most := max(int(n.Rows+n.Removed), 250*(n.Hit+n.Read-int(n.Rows)-8))
	for _, child := range n.Plans {
		most = max(most, child.rows())
	}
	return most
}

// looksAt runs a query, and returns how many rows the database looked at.
func looksAt(t *testing.T, db testdb.DB, q listkit.KeysetQuery) ([]ticket, int) {
	query := fmt.Sprintf("SELECT id, status, kind, place FROM tickets WHERE %s AND %s ORDER BY %s LIMIT %d",
		db.Pick("seen(id)", "1 = 1", "note <> ''"), q.Where, q.OrderBy, q.Limit)
	counter := func() (n int) {
		if db.Dialect != listkit.MySQL {
			return int(sqliteSeen.Load())
		}
		counts, err := selectAll(db, func(n *int) []any { return []any{new(string), n} }, `SHOW SESSION STATUS
			WHERE variable_name IN ('Handler_read_next', 'Handler_read_prev', 'Handler_read_rnd_next', 'Handler_icp_attempts')`)
		require.NoError(t, err)
		require.NotEmpty(t, counts)
		for _, count := range counts {
			n += count
		}
		return n
	}
	before := counter()
	rows, err := selectAll(db, (*ticket).fields, query, q.Args...)
	require.NoError(t, err, query)
	if db.Dialect != listkit.PostgreSQL {
		return rows, counter() - before
	}
	var text []byte
	require.NoError(t, db.QueryRow("EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) "+query, q.Args...).Scan(&text))
	var explained []struct{ Plan planNode }
	require.NoError(t, json.Unmarshal(text, &explained))
	return rows, explained[0].Plan.Plans[0].rows()
}

func TestPagesSeek(t *testing.T) {
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		db.SetMaxOpenConns(1) // the counters are the connection's
		mysqlItself := db.Dialect == listkit.MySQL && !db.IsMariaDB()
		if mysqlItself {
			// It has no counter for the entries that an index rejects by itself.
			db.Must("SET optimizer_switch = 'index_condition_pushdown=off'")
		}
		fillTickets(db)
		for i, c := range []struct {
			sort, index, nulls string
			follows            bool
		}{
			{sort: "status", index: "status, id"},
			{sort: "-status", index: "status DESC, id"},
			{sort: "-status", index: "status, id", follows: true},
			{sort: "-kind", index: "kind DESC, id"},
			{sort: "kind,-status", index: "kind, status DESC, id"},
			{sort: "status,kind", index: "status, kind, id"},
			{sort: "rank", index: "place%s, id", nulls: " NULLS LAST"},
			{sort: "rank", index: "place%s, id", nulls: " NULLS FIRST"},
			{sort: "-rank", index: "place DESC%s, id", nulls: " NULLS LAST"},
			{sort: "-rank,kind", index: "place DESC%s, kind, id", nulls: " NULLS FIRST"},
			{sort: "kind,rank", index: "kind, place%s, id", nulls: " NULLS LAST"},
		} {
			if c.sort == "kind,rank" && db.Dialect != listkit.PostgreSQL {
				continue // only there is a Nullable column sure to seek when it does not lead
			}
			if mysqlItself && strings.Contains(c.index, "DESC") {
				continue // it cannot read a range of such an index backwards: docs/services.md has the cure
			}
			name := fmt.Sprint("sorted", i)
			db.Must("CREATE INDEX "+name+" ON tickets ("+strings.ReplaceAll(c.index, "%s", db.Pick("", c.nulls, ""))+")",
				db.Pick("ANALYZE", "ANALYZE tickets", "ANALYZE TABLE tickets"))
			k := listkit.Keyset[ticket]{
				Dialect: db.Dialect, Unique: "id", Codec: codec, UniqueFollowsSort: c.follows,
				Columns: map[string]listkit.KeysetColumn[ticket]{
					"id":     {SQL: "id", Value: func(t ticket) any { return t.id }},
					"status": {SQL: "status", Value: func(t ticket) any { return t.status }},
					"kind":   {SQL: "kind", Value: func(t ticket) any { return t.kind }},
					"rank":   {SQL: "place", Value: func(t ticket) any { return t.rank }, Nullable: true, NullsFirst: c.nulls == " NULLS FIRST"},
				},
			}
			q, err := listkit.ParseQuery(url.Values{"sort": {c.sort}}, listkit.QueryOptions{Columns: slices.Collect(maps.Keys(k.Columns))})
			require.NoError(t, err)
			t.Run(c.sort+c.nulls, func(t *testing.T) { testSeeks(t, db, k, q) })
			db.Must("DROP INDEX " + name + db.Pick("", "", " ON tickets"))
		}
	})
}

// testSeeks reads both ways from both ends, and from rows in the middle and at
// the edges of ties.
func testSeeks(t *testing.T, db testdb.DB, k listkit.Keyset[ticket], q listkit.Query) {
	first, err := k.Plan(q)
	require.NoError(t, err)
	cursors := []string{""}
	rows, err := selectAll(db, (*ticket).fields, `SELECT id, status, kind, place FROM tickets
		WHERE id IN (4, 5000, 9995, 10003, 39990, 40002, 50000, 59996, 60001, 85000, 99993)`)
	require.NoError(t, err)
	for _, row := range append(rows, ticket{id: 55_555, status: 7, kind: 1, rank: new(int64(3))}) { // the last has changed
		cursor, err := first.CursorAfter(row)
		require.NoError(t, err)
		cursors = append(cursors, cursor)
	}
	for _, q.Cursor = range cursors {
		for _, newPlan := range []func(listkit.Query, ...any) (listkit.KeysetPlan[ticket], error){k.Plan, k.PlanBefore} {
			plan, err := newPlan(q)
			require.NoError(t, err)
			total, log := 0, ""
			_, err = plan.Fetch(func(q listkit.KeysetQuery) ([]ticket, error) {
				rows, n := looksAt(t, db, q)
				total, log = total+n, fmt.Sprintf("%s\n%d rows: %.99s %.70s", log, n, q.Where, fmt.Sprint(q.OrderBy, q.Args))
				return rows, nil
			})
			require.NoError(t, err)
			assert.Less(t, total, tickets/100, log)
		}
	}
}
