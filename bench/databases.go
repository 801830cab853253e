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
	"rank":   {SQL: "rank", Value: func(r record) any { return r.rank }, Nullable: true},
	"filled": {SQL: filledRank, Value: func(r record) any { return *cmp.Or(r.rank, new(int64(math.MaxInt32))) }},
}

// filledRank sorts as rank does, but is never NULL.
const filledRank = "coalesce(rank, 2147483647)"

func (s *suite) databases() {
	s.database(listkit.SQLite, "sqlite", ":memory:")
	if s.postgres != "" {
		s.database(listkit.PostgreSQL, "pgx", s.postgres)
	} else if s.wants("Databases PostgreSQL", million) {
		s.row("PostgreSQL", "skipped: no -postgres URL", "", "", "", "")
	}
}

func (s *suite) database(dialect listkit.Dialect, driver, address string) {
	if !s.wants("Databases "+dialect.String(), million) {
		return
	}
	db := must(sql.Open(driver, address))
	defer func() { check(db.Close()) }()
	db.SetMaxOpenConns(1) // the table lives as long as its connection

	depth := s.scaled(million)
	rows := depth + depth/20 // which puts the depth in the middle of a kind
	must(db.Exec("CREATE TEMPORARY TABLE records (id bigint PRIMARY KEY, score bigint NOT NULL, kind bigint NOT NULL, rank bigint)"))
	must(db.Exec(fmt.Sprintf(`WITH RECURSIVE n(i) AS (SELECT CAST(1 AS bigint) UNION ALL SELECT i + 1 FROM n WHERE i < %d)
		INSERT INTO records SELECT i, i * 7919 %% %d, i %% 10, nullif(i %% 1000, 0) * i FROM n`, rows, rows/10)))

	keyset := listkit.Keyset[record]{
		Dialect: dialect, Columns: recordColumns, Unique: "id",
		Codec: must(listkit.NewCursorCodec(0, []byte("a secret for benchmarks"))),
	}
	for _, c := range []struct{ sort, note, index string }{
		{"id", "", ""},
		{"score", "", "score, id"},
		{"-score", "mixed with id", "score DESC, id"},
		{"kind", "ten values", "kind, id"},
		{"-kind", "ten values, mixed with id", "kind DESC, id"},
		{"-kind,-id", "ten values", "kind, id"},
		{"rank", "nullable", "rank, id"},
		{"filled", "the same under coalesce", filledRank + ", id"},
	} {
		must(db.Exec("DROP INDEX IF EXISTS records_order"))
		if c.index != "" {
			must(db.Exec("CREATE INDEX records_order ON records (" + c.index + ")"))
		}
		must(db.Exec("ANALYZE records"))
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
		s.row(dialect.String(), fmt.Sprintf("`%s` %s", c.sort, c.note), duration(costs[0].nanos), duration(costs[1].nanos),
			figure(ratio)+"×, "+judged("2×", ratio <= 2), duration(costs[2].nanos))
	}
}

func readPage(db *sql.DB, plan listkit.KeysetPlan[record], offset int) listkit.Page[record] {
	rows := must(db.Query(fmt.Sprintf("SELECT id, score, kind, rank FROM records WHERE %s ORDER BY %s LIMIT %d OFFSET %d",
		plan.Where, plan.OrderBy, plan.Limit, offset), plan.Args...))
	var records []record
	for rows.Next() {
		var r record
		check(rows.Scan(&r.id, &r.score, &r.kind, &r.rank))
		records = append(records, r)
	}
	check(errors.Join(rows.Err(), rows.Close()))
	return must(plan.Page(records))
}
