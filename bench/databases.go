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

func (s *suite) databases() {
	s.database(listkit.SQLite, "sqlite", ":memory:")
	s.database(listkit.PostgreSQL, "pgx", s.postgres)
	s.database(listkit.MySQL, "mysql", s.mysql)
}

func (s *suite) database(dialect listkit.Dialect, driver, address string) {
	name := strings.Replace(dialect.String(), "MySQL", "MariaDB", 1)
	if !s.wants("Databases "+name, million) {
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
	columns, analyze, drop := createRecords(db, dialect, rows)
	keyset := listkit.Keyset[record]{
		Dialect: dialect, Columns: columns, Unique: "id",
		Codec: must(listkit.NewCursorCodec(0, []byte("a secret for benchmarks"))),
	}
	for _, c := range []struct{ sort, note, index string }{
		{"id", "", ""},
		{"score", "", "score, id"},
		{"-score", "mixed with id", "score DESC, id"},
		{"kind", "ten values", "kind, id"},
		{"-kind", "ten values, mixed with id", "kind DESC, id"},
		{"-kind,-id", "ten values", "kind, id"},
		{"rank", "nullable", "place, id"},
		{"filled", "the same under coalesce", columns["filled"].SQL + ", id"},
	} {
		must(db.Exec(drop))
		if c.index != "" {
			must(db.Exec("CREATE INDEX records_order ON records (" + c.index + ")"))
		}
		must(db.Exec(analyze))
		first := must(listkit.ParseQuery(url.Values{"sort": {c.sort}}, listkit.QueryOptions{Columns: slices.Collect(maps.Keys(recordColumns))}))
		firstPlan, deep := must(keyset.Plan(first)), first
		deep.Cursor = must(firstPlan.CursorAfter(readPage(db, firstPlan, depth-1).Items[0]))
		page := func(q listkit.Query, offset int) work {
			return each(func(int) { readPage(db, must(keyset.Plan(q)), offset) })
		}
		if readPage(db, must(keyset.Plan(deep)), 0).Items[0].id != readPage(db, firstPlan, depth).Items[0].id {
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
func createRecords(db *sql.DB, dialect listkit.Dialect, rows int) (columns map[string]listkit.KeysetColumn[record], analyze, drop string) {
	const create = "CREATE TEMPORARY TABLE records (id bigint PRIMARY KEY, score bigint NOT NULL, kind bigint NOT NULL, place bigint"
	fill := fmt.Sprintf("INSERT INTO records (id, score, kind, place) SELECT i, i * 7919 %% %d, i %% 10, nullif(i %% 1000, 0) * i FROM ", rows/10)
	if dialect != listkit.MySQL {
		must(db.Exec(create + ")"))
		must(db.Exec(fmt.Sprintf("WITH RECURSIVE n(i) AS (SELECT CAST(1 AS bigint) UNION ALL SELECT i + 1 FROM n WHERE i < %d) %s n", rows, fill)))
		return recordColumns, "ANALYZE records", "DROP INDEX IF EXISTS records_order"
	}
	// MariaDB indexes an expression only as a generated column.
	must(db.Exec(create + ", filled bigint AS (" + filledRank + ") STORED)"))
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
