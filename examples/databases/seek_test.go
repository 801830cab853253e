package databases

import (
	"cmp"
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
// kind does not, and a fifth of the ranks are NULL. A hundred tickets share a day.
type ticket struct {
	id, status, kind, day int64
	rank                  *int64

	// These are digits of the id, and make up pairKey and tripleKey.
	shop, serial, aisle, item int64
}

func (t *ticket) fields() []any {
	return []any{&t.id, &t.status, &t.kind, &t.day, &t.rank, &t.shop, &t.serial, &t.aisle, &t.item}
}

const (
	tickets       = 100_000
	selectTickets = "SELECT id, status, kind, day, place, shop, serial, aisle, item FROM tickets"
	ticketColumns = `id bigint NOT NULL, status bigint NOT NULL, kind bigint NOT NULL, day bigint NOT NULL, place bigint,
		shop bigint NOT NULL, serial bigint NOT NULL, aisle bigint NOT NULL, item bigint NOT NULL, note text`
)

// fillTickets inserts the tickets that meet a condition on i, shop and the like.
func fillTickets(db testdb.DB, condition string) {
	db.Must("CREATE TABLE digits (d bigint)", "INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)",
		`INSERT INTO tickets
		SELECT i, status, i % 3, item, CASE WHEN fifth <> 2 THEN fifth END, shop, item * 10 + aisle, aisle, item, 'a note' FROM (
			SELECT a.d * 10000 + b.d * 1000 + c.d * 100 + d.d * 10 + e.d AS i, a.d AS status, (a.d - a.d % 2) / 2 AS fifth,
				e.d AS shop, d.d AS aisle, a.d * 100 + b.d * 10 + c.d AS item
			FROM digits a, digits b, digits c, digits d, digits e) n WHERE `+condition+` ORDER BY i`)
}

func ticketKeyset(dialect listkit.Dialect, key []string) listkit.Keyset[ticket] {
	return listkit.Keyset[ticket]{
		Dialect: dialect, Unique: key[0], UniqueWith: key[1:], Codec: codec,
		Columns: map[string]listkit.KeysetColumn[ticket]{
			"id":     {SQL: "id", Value: func(t ticket) any { return t.id }},
			"status": {SQL: "status", Value: func(t ticket) any { return t.status }},
			"kind":   {SQL: "kind", Value: func(t ticket) any { return t.kind }},
			"day":    {SQL: "day", Value: func(t ticket) any { return t.day }},
			"rank":   {SQL: "place", Value: func(t ticket) any { return t.rank }, Nullable: true},
			"shop":   {SQL: "shop", Value: func(t ticket) any { return t.shop }},
			"serial": {SQL: "serial", Value: func(t ticket) any { return t.serial }},
			"aisle":  {SQL: "aisle", Value: func(t ticket) any { return t.aisle }},
			"item":   {SQL: "item", Value: func(t ticket) any { return t.item }},
		},
	}
}

// sortedBy returns the query for a sort, as a URL spells it.
func sortedBy(t *testing.T, k listkit.Keyset[ticket], sort string) listkit.Query {
	q, err := listkit.ParseQuery(url.Values{"sort": {sort}}, listkit.QueryOptions{Columns: slices.Collect(maps.Keys(k.Columns))})
	require.NoError(t, err)
	return q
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
	Table   string  `json:"Relation Name"`
	Loops   int     `json:"Actual Loops"`
	Plans   []planNode
}

func (n planNode) rows() int {
	// Entries that an index passes over show only as blocks: some 250 to each,
	// beside a few blocks for the way down and one for each row fetched.
	fetched := int(n.Rows + n.Removed)
	most := max(fetched, 250*(n.Hit+n.Read-fetched-8))
	for _, child := range n.Plans {
		most = max(most, child.rows())
	}
	return most
}

// explain runs a query on PostgreSQL, and returns the plan that it followed.
func explain(t *testing.T, db testdb.DB, query string, args []any) planNode {
	var text []byte
	require.NoError(t, db.QueryRow("EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) "+query, args...).Scan(&text))
	var explained []struct{ Plan planNode }
	require.NoError(t, json.Unmarshal(text, &explained))
	return explained[0].Plan
}

// looksAt runs a query, and returns how many rows the database looked at.
func looksAt(t *testing.T, db testdb.DB, q listkit.KeysetQuery) ([]ticket, int) {
	query := fmt.Sprintf(selectTickets+" WHERE %s AND %s ORDER BY %s LIMIT %d",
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
	return rows, explain(t, db, query, q.Args).Plans[0].rows()
}

// A seekCase is a sort and the index that serves it.
type seekCase struct {
	sort    string
	index   string // "" for the primary key; %s is where PostgreSQL gets nulls
	nulls   string
	follows bool
}

// seekCases has the cases for a key of each length.
var seekCases = map[int][]seekCase{
	1: {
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
	},
	2: {
		{sort: ""},
		{sort: "-shop", follows: true},
		{sort: "serial", index: "serial, shop"},
		{sort: "status", index: "status, shop, serial"},
		{sort: "-status", index: "status DESC, shop, serial"},
		{sort: "shop,-kind", index: "shop, kind DESC, serial"},
		{sort: "rank", index: "place%s, shop, serial", nulls: " NULLS LAST"},
	},
	3: {
		{sort: ""},
		{sort: "-aisle", index: "aisle DESC, shop, item"},
		{sort: "-status", index: "status, shop, aisle, item", follows: true},
		{sort: "-kind", index: "kind DESC, shop, aisle, item"},
		{sort: "-rank", index: "place DESC%s, shop, aisle, item", nulls: " NULLS FIRST"},
	},
}

func TestPagesSeek(t *testing.T) {
	onEachKey(t, func(t *testing.T, l layout) {
		db := l.db
		db.SetMaxOpenConns(1) // the counters are the connection's
		mysqlItself := db.Dialect == listkit.MySQL && !db.IsMariaDB()
		if mysqlItself {
			// It has no counter for the entries that an index rejects by itself.
			db.Must("SET optimizer_switch = 'index_condition_pushdown=off'")
		}
		db.Must("CREATE TABLE tickets (" + ticketColumns + ", PRIMARY KEY (" + strings.Join(l.key, ", ") + "))")
		fillTickets(db, "1 = 1")
		for i, c := range seekCases[len(l.key)] {
			if c.sort == "kind,rank" && db.Dialect != listkit.PostgreSQL {
				continue // only there is a Nullable column sure to seek when it does not lead
			}
			if mysqlItself && strings.Contains(c.index, "DESC") {
				continue // it cannot read a range of such an index backwards: docs/services.md has the cure
			}
			name := fmt.Sprint("sorted", i)
			if c.index != "" {
				db.Must("CREATE INDEX " + name + " ON tickets (" + strings.ReplaceAll(c.index, "%s", db.Pick("", c.nulls, "")) + ")")
			}
			db.Must(db.Pick("ANALYZE", "ANALYZE tickets", "ANALYZE TABLE tickets"))
			k := ticketKeyset(db.Dialect, l.key)
			k.UniqueFollowsSort = c.follows
			rank := k.Columns["rank"]
			rank.NullsFirst = c.nulls == " NULLS FIRST"
			k.Columns["rank"] = rank
			t.Run(cmp.Or(c.sort, "unsorted")+c.nulls, func(t *testing.T) {
				for _, plan := range plansAllOver(t, db, k, c.sort) {
					total, log := countRows(t, plan, func(q listkit.KeysetQuery) ([]ticket, int) { return looksAt(t, db, q) })
					assert.Less(t, total, tickets/100, log)
				}
			})
			if c.index != "" {
				db.Must("DROP INDEX " + name + db.Pick("", "", " ON tickets"))
			}
		}
	})
}

// plansAllOver returns plans that read both ways from both ends, and from rows in
// the middle and at the edges of ties. The last two start at a row that has changed.
func plansAllOver(t *testing.T, db testdb.DB, k listkit.Keyset[ticket], sort string) (plans []listkit.KeysetPlan[ticket]) {
	q := sortedBy(t, k, sort)
	first, err := k.Plan(q)
	require.NoError(t, err)
	rows, err := selectAll(db, (*ticket).fields, selectTickets+`
		WHERE id IN (4, 5000, 9995, 10003, 39990, 40002, 50000, 59996, 60001, 85000, 99993, 0, 99999) ORDER BY id`)
	require.NoError(t, err)
	require.Len(t, rows, 13)
	changed := ticket{id: 55_555, status: 7, kind: 1, day: 700, rank: new(int64(3)), shop: 5, serial: 5555, aisle: 5, item: 555}
	cursors := []string{""}
	for _, row := range append(rows, changed) {
		cursor, err := first.CursorAfter(row)
		require.NoError(t, err)
		cursors = append(cursors, cursor)
	}
	for _, q.Cursor = range cursors {
		after, err := k.Plan(q)
		require.NoError(t, err)
		before, err := k.PlanBefore(q)
		require.NoError(t, err)
		plans = append(plans, after, before)
	}
	return plans
}

// countRows fetches a page, and adds up the rows that run says its queries looked
// at. The log has a line for each query.
func countRows(t *testing.T, plan listkit.KeysetPlan[ticket], run func(listkit.KeysetQuery) ([]ticket, int)) (total int, log string) {
	_, err := plan.Fetch(func(q listkit.KeysetQuery) ([]ticket, error) {
		rows, n := run(q)
		total += n
		log += fmt.Sprintf("\n%d rows: %.200s %.99s", n, q.Where, fmt.Sprint(q.OrderBy, q.Args))
		return rows, nil
	})
	require.NoError(t, err)
	return total, log
}
