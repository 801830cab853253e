package main

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"
	"strings"

	_ "github.com/go-sql-driver/mysql" // the driver "mysql"
	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	_ "modernc.org/sqlite"             // the driver "sqlite"

	"github.com/listkit/listkit"
)

// A record has a score that ten rows share, a kind that a tenth of all rows
// share, and a rank that may be NULL.
type record struct {
	id, score, kind int64
	rank            *int64
}

var recordColumns = map[string]listkit.KeysetColumn[record]{
	"id":     {SQL: "id", Value: func(r record) any { return r.id }},
	"score":  {SQL: "score", Value: func(r record) any { return r.score }},
	"kind":   {SQL: "kind", Value: func(r record) any { return r.kind }},
	"rank":   {SQL: "place", Value: func(r record) any { return r.rank }, Nullable: true},
	"filled": {SQL: filledRank, Value: func(r record) any { return *cmp.Or(r.rank, new(int64(math.MaxInt32))) }},
}

// filledRank sorts as rank does, but is never NULL.
const filledRank = "coalesce(place, 2147483647)"

// A recordSort is a row of the results: a sort, and the index that serves it.
type recordSort struct {
	sort, note string
	index      string // "" for the primary key; %s stands for the filled rank
}

// A recordTable is a table to measure.
type recordTable struct {
	name  string // what -run matches, after the database's name
	key   []string
	id    string // the id of row i
	sorts []recordSort
}

var recordTables = []recordTable{
	{key: []string{"id"}, id: "i", sorts: []recordSort{
		{sort: "id"},
		{sort: "score", index: "score, id"},
		{sort: "-score", note: "mixed with id", index: "score DESC, id"},
		{sort: "kind", note: "ten values", index: "kind, id"},
		{sort: "-kind", note: "ten values, mixed with id", index: "kind DESC, id"},
		{sort: "-kind,-id", note: "ten values", index: "kind, id"},
		{sort: "rank", note: "nullable", index: "place, id"},
		{sort: "filled", note: "the same under coalesce", index: "%s, id"},
	}},
	// Each kind numbers its own rows, as the tenants of a service do.
	{name: " composite key", key: []string{"kind", "id"}, id: "i - i % 10", sorts: []recordSort{
		{sort: "kind,id", note: "a composite key"},
		{sort: "score", note: "with that key", index: "score, kind, id"},
		{sort: "-score", note: "mixed with that key", index: "score DESC, kind, id"},
	}},
}

func (s *suite) databases() {
	for _, table := range recordTables {
		s.database(table, listkit.SQLite, "sqlite", ":memory:")
		s.database(table, listkit.PostgreSQL, "pgx", s.postgres)
		s.database(table, listkit.MySQL, "mysql", s.mysql)
	}
}

func (s *suite) database(table recordTable, dialect listkit.Dialect, driver, address string) {
	name := strings.Replace(dialect.String(), "MySQL", "MariaDB", 1)
	if !s.wants("Databases "+name+table.name, million) {
		return
	}
	if address == "" {
		s.row(name, "skipped: no address", "", "", "", "")
		return
	}
	db := must(sql.Open(driver, address))
	defer func() { check(db.Close()) }()
	db.SetMaxOpenConns(1) // the table lives as long as its connection

	depth := s.scaled(million)
	rows := depth + depth/20 // which puts the depth in the middle of a kind
	columns, analyze, drop := createRecords(db, dialect, table, rows)
	keyset := listkit.Keyset[record]{
		Dialect: dialect, Columns: columns, Unique: table.key[0], UniqueWith: table.key[1:],
		Codec: must(listkit.NewCursorCodec(0, []byte("a secret for benchmarks"))),
	}
	for _, c := range table.sorts {
		must(db.Exec(drop))
		if c.index != "" {
			index := strings.Replace(c.index, "%s", columns["filled"].SQL, 1)
			must(db.Exec("CREATE INDEX records_order ON records (" + index + ")"))
		}
		must(db.Exec(analyze))
		first := must(listkit.ParseQuery(url.Values{"sort": {c.sort}}, listkit.QueryOptions{Columns: slices.Collect(maps.Keys(recordColumns))}))
		firstPlan, deep := must(keyset.Plan(first)), first
		deep.Cursor = must(firstPlan.CursorAfter(readPage(db, firstPlan, depth-1).Items[0]))
		page := func(q listkit.Query, offset int) work {
			return each(func(int) { readPage(db, must(keyset.Plan(q)), offset) })
		}
		byKeyset := readPage(db, must(keyset.Plan(deep)), 0).Items[0]
		byOffset := readPage(db, firstPlan, depth).Items[0]
		if byKeyset.id != byOffset.id || byKeyset.kind != byOffset.kind {
			check(errors.New("keyset and OFFSET disagree"))
		}
		costs := s.race(page(first, 0), page(deep, 0), page(first, depth))
		ratio := costs[1].nanos / costs[0].nanos
		s.row(name, fmt.Sprintf("`%s` %s", c.sort, c.note), duration(costs[0].nanos), duration(costs[1].nanos),
			figure(ratio)+"×", duration(costs[2].nanos))
	}
}

// createRecords makes the table. It returns its columns, and the statements that
// analyse it and drop its index.
func createRecords(db *sql.DB, dialect listkit.Dialect, table recordTable, rows int) (columns map[string]listkit.KeysetColumn[record], analyze, drop string) {
	const create = "CREATE TEMPORARY TABLE records (id bigint NOT NULL, score bigint NOT NULL, kind bigint NOT NULL, place bigint"
	key := ", PRIMARY KEY (" + strings.Join(table.key, ", ") + "))"
	fill := fmt.Sprintf("INSERT INTO records (id, score, kind, place) SELECT %s, i * 7919 %% %d, i %% 10, nullif(i %% 1000, 0) * i FROM ", table.id, rows/10)
	if dialect != listkit.MySQL {
		must(db.Exec(create + key))
		must(db.Exec(fmt.Sprintf("WITH RECURSIVE n(i) AS (SELECT CAST(1 AS bigint) UNION ALL SELECT i + 1 FROM n WHERE i < %d) %s n", rows, fill)))
		return recordColumns, "ANALYZE records", "DROP INDEX IF EXISTS records_order"
	}
	// MariaDB indexes an expression only as a generated column.
	must(db.Exec(create + ", filled bigint AS (" + filledRank + ") STORED" + key))
	must(db.Exec(fmt.Sprintf("%s (SELECT seq AS i FROM seq_1_to_%d) n", fill, rows)))
	columns = maps.Clone(recordColumns)
	columns["filled"] = listkit.KeysetColumn[record]{SQL: "filled", Value: columns["filled"].Value}
	return columns, "ANALYZE TABLE records", "DROP INDEX IF EXISTS records_order ON records"
}

// readPage fetches the plan's page or, given an offset, runs its query with that.
func readPage(db *sql.DB, plan listkit.KeysetPlan[record], offset int) listkit.Page[record] {
	run := func(q listkit.KeysetQuery) (records []record, err error) {
		rows := must(db.Query(fmt.Sprintf("SELECT id, score, kind, place FROM records WHERE %s ORDER BY %s LIMIT %d OFFSET %d",
			q.Where, q.OrderBy, q.Limit, offset), q.Args...))
		for rows.Next() {
			var r record
			check(rows.Scan(&r.id, &r.score, &r.kind, &r.rank))
			records = append(records, r)
		}
		return records, errors.Join(rows.Err(), rows.Close())
	}
	if offset == 0 {
		return must(plan.Fetch(run))
	}
	return must(plan.Page(must(run(listkit.KeysetQuery{Where: plan.Where, OrderBy: plan.OrderBy, Limit: plan.Limit}))))
}
