package databases

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

func requireNames(t *testing.T, err error, column, cure string) {
	t.Helper()
	require.ErrorContains(t, err, `(keyset column "`+column+`")`)
	require.ErrorContains(t, err, cure)
	require.NotErrorAs(t, err, new(*listkit.QueryError))
}

// requireFault walks in both directions, and then checks. Each must name the column.
func requireFault[V any](t *testing.T, k listkit.Keyset[cell[V]], run func(listkit.KeysetQuery) ([]cell[V], error), column, cure string) {
	t.Helper()
	for _, desc := range []bool{false, true} {
		_, err := walkCells(k, run, 1, desc)
		requireNames(t, err, column, cure)
	}
	require.ErrorContains(t, k.Check(run), `"`+column+`"`)
}

func TestSQLiteValuesOfAnotherType(t *testing.T) {
	db := testdb.New(t, listkit.SQLite)
	fillCells(db, "DATETIME", "CURRENT_TIMESTAMP", "CURRENT_TIMESTAMP", "CURRENT_TIMESTAMP")
	k, run := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[time.Time]]{SQL: "v"}), selectCells[time.Time](db, "v")
	requireFault(t, k, run, "value", "exactly what the database holds")

	q := listkit.Query{PageSize: 1, Sort: []listkit.Sort{{Column: "value", Desc: true}}}
	single := func() (listkit.Page[cell[time.Time]], error) {
		plan, err := k.Plan(q)
		require.NoError(t, err)
		rows, err := run(listkit.KeysetQuery{Where: plan.Where, OrderBy: plan.OrderBy, Limit: plan.Limit, Args: plan.Args})
		require.NoError(t, err)
		return plan.Page(rows)
	}
	page, err := single()
	require.NoError(t, err)
	q.Cursor = page.Next
	_, err = single()
	assert.ErrorContains(t, err, `"value"`, "Page notices the repeat")

	fillCells(db, "decimal", "9", "10", "11")
	requireFault(t, cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{SQL: "coalesce(v, 0)"}), selectCells[string](db, "v"), "value", "in that type")
}

func TestWrongColumns(t *testing.T) {
	type row = cell[sql.NullInt64]
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		run := selectCells[sql.NullInt64](db, "v")
		with := func(value func(row) any) listkit.Keyset[row] {
			return cellKeyset(db.Dialect, listkit.KeysetColumn[row]{SQL: "v", Value: value})
		}
		fillCells(db, "bigint", "15", "NULL", "25", "NULL", "35")
		requireFault(t, with(nil), run, "value", "Nullable")
		requireFault(t, with(func(r row) any { return r.V.Int64 }), run, "value", "Nullable")

		fillCells(db, "bigint", "15", "15", "15", "25", "26", "35")
		requireFault(t, with(func(r row) any { return r.V.Int64 / 10 * 10 }), run, "value", "exactly what the database holds")
		requireFault(t, with(func(r row) any { return r.V.Int64 + 100 }), run, "value", "exactly what the database holds")
		for _, wrong := range []func(row) any{
			func(row) any { return 0 },
			func(r row) any { return r.ID + 1 },
			func(r row) any { return r.ID * 100 },
			func(r row) any { return -r.ID },
			func(r row) any { return r.V },
		} {
			k := with(nil)
			k.Columns["id"] = listkit.KeysetColumn[row]{SQL: "id", Value: wrong}
			requireFault(t, k, run, "id", "Value")
		}
	})
}

func TestCheckFindsAnAlias(t *testing.T) {
	db := testdb.New(t, listkit.PostgreSQL)
	fillCells(db, "numeric", "9", "10", "11")
	run := selectCells[string](db, "v::text")
	requireNames(t, cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{SQL: "v"}).Check(run), "value", "qualified")
	assert.NoError(t, cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{SQL: "cells.v"}).Check(run))
}

func TestCheckFindsAnEnum(t *testing.T) {
	db := testdb.New(t, listkit.MySQL)
	fillCells(db, "enum('low', 'mid', 'high') NOT NULL", "'low'", "'mid'", "'high'", "'high'")
	k, run := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{SQL: "v"}), selectCells[string](db, "v")
	requireNames(t, k.Check(run), "value", "ENUM")
	_, err := walkCells(k, run, 3, false) // would go round for ever
	requireNames(t, err, "value", "ENUM")
	assert.NoError(t, cellKeyset(db.Dialect, listkit.KeysetColumn[cell[int]]{SQL: "v + 0"}).Check(selectCells[int](db, "v + 0")))
}

// requireEachOnce requires the IDs from 1 to n, in any order.
func requireEachOnce(t *testing.T, n int, ids []int64, context string) {
	t.Helper()
	want := make([]int64, n)
	for i := range want {
		want[i] = int64(i + 1)
	}
	require.Equal(t, want, slices.Sorted(slices.Values(ids)), context)
}

func TestAJoinThatRepeatsRows(t *testing.T) {
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		fillCells(db, "bigint", "10", "20", "30", "40")
		db.Must("CREATE TABLE tags (cell integer)", "INSERT INTO tags VALUES (1), (1), (2), (3), (3), (4)")
		k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[int]]{SQL: "v"})
		run := func(q listkit.KeysetQuery) ([]cell[int], error) {
			query := fmt.Sprintf("SELECT id, v FROM cells JOIN tags ON cell = id WHERE %s ORDER BY %s LIMIT %d", q.Where, q.OrderBy, q.Limit)
			return selectAll(db, func(c *cell[int]) []any { return []any{&c.ID, &c.V} }, query, q.Args...)
		}
		for size := 1; size <= 7; size++ {
			for _, desc := range []bool{false, true} {
				_, err := walkCells(k, run, size, desc)
				requireNames(t, err, "id", "joins")
			}
		}
	})
}

func TestMySQLFloat(t *testing.T) {
	db := testdb.New(t, listkit.MySQL)
	var thirds []string
	for i := range 100 {
		thirds = append(thirds, fmt.Sprintf("%de0 / 3", 1+i%3))
	}
	fillCells(db, "float", thirds...)
	exact := reconnect(t, db, mysqlMode{})
	rounding := reconnect(t, db, mysqlMode{interpolateParams: true})
	for _, nullable := range []bool{false, true} {
		k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[float32]]{SQL: "v", Nullable: nullable})
		for _, size := range []int{3, 10, 40} {
			for _, desc := range []bool{false, true} {
				ids, err := walkCells(k, selectCells[float32](exact, "v"), size, desc)
				require.NoError(t, err)
				requireEachOnce(t, 100, ids, fmt.Sprint(size, desc))

				_, err = walkCells(k, selectCells[float32](rounding, "v"), size, desc)
				requireNames(t, err, "value", "exactly what the database holds")
			}
		}
		assert.NoError(t, k.Check(selectCells[float32](exact, "v")))
	}
}

// MySQL compares a number with a float as two floats, so to WHERE these values
// are one and the same, and each is what its Value says.
func TestCheckFindsAFloatThatDropsDigits(t *testing.T) {
	db := testdb.New(t, listkit.MySQL)
	for columnType, values := range map[string][]string{
		"bigint unsigned": {"18446744073709551615", "18446744073709551614"},
		"decimal(30, 20)": {"0.50000000000000000002", "0.50000000000000000001"},
	} {
		fillCells(db, columnType, values...)
		asFloat := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[float64]]{SQL: "v"})
		assert.ErrorContains(t, asFloat.Check(selectCells[float64](db, "v")), `(keyset column "value")`, columnType)
		asText := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{SQL: "v"})
		assert.NoError(t, asText.Check(selectCells[string](db, "v")), columnType)
	}
}

func TestMySQLBitSortsAsItsNumber(t *testing.T) {
	db := testdb.New(t, listkit.MySQL)
	fillCells(db, "bit(9)", "256", "1", "49", "1")
	k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[int]]{SQL: "v + 0"})
	ids, err := walkCells(k, selectCells[int](db, "v + 0"), 1, false)
	require.NoError(t, err)
	assert.Equal(t, []int64{2, 4, 3, 1}, ids)
}

func TestMySQLLongText(t *testing.T) {
	db := testdb.New(t, listkit.MySQL)
	run := selectCells[string](db, "v")
	byPrefix := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{
		SQL:   "LEFT(v, 100)",
		Value: func(c cell[string]) any { return c.V[:100] },
	})
	reported := 0
	for _, shared := range []int{199, 255, 256, 300, 1100} {
		for _, endings := range []string{"abc", "cba", "bca", "bab", "ecadbfhg"} {
			var texts []string
			for _, ending := range endings {
				texts = append(texts, fmt.Sprintf("CONCAT(REPEAT('x', %d), '%c')", shared, ending))
			}
			fillCells(db, "text", texts...)
			for _, desc := range []bool{false, true} {
				context := fmt.Sprint(shared, endings, desc)
				for _, nullable := range []bool{false, true} {
					k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{SQL: "v", Nullable: nullable})
					for size := 1; size < len(texts); size++ {
						ids, err := walkCells(k, run, size, desc)
						if err != nil && shared >= 256 {
							requireNames(t, err, "value", "a sort by a prefix")
							reported++
							continue
						}
						require.NoError(t, err, context)
						requireEachOnce(t, len(texts), ids, context)
					}
				}
				ids, err := walkCells(byPrefix, run, 1, desc)
				require.NoError(t, err, context)
				requireEachOnce(t, len(texts), ids, context)
			}
		}
	}
	if db.IsMariaDB() {
		assert.Positive(t, reported, "some of these texts are too long for the server to sort")
	}
}

// With interpolateParams a []byte is sent as a binary string, which MariaDB cannot
// read as a uuid, so that every comparison with it gives NULL.
func TestMariaDBComparisonsThatGiveNull(t *testing.T) {
	db := reconnect(t, testdb.New(t, listkit.MySQL), mysqlMode{interpolateParams: true})
	if !db.IsMariaDB() {
		t.Skip("MySQL has no uuid type")
	}
	fillCells(db, "uuid", "'00000000-0000-4000-8000-000000000001'", "'00000000-0000-4000-8000-000000000002'",
		"'00000000-0000-4000-8000-000000000003'")
	k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[[]byte]]{SQL: "v"})
	run := selectCells[[]byte](db, "v")
	requireFault(t, k, run, "value", "in that type")

	k.Unique = "value"
	requireFault(t, k, run, "value", "in that type")

	k.UniqueWith = []string{"id"}
	_, err := walkCells(k, run, 1, false)
	assert.ErrorContains(t, err, `(keyset column "value" or "id")`)
}

// A row a minute, through the night on which Europe's clocks went back in 2026.
func TestMySQLTimestampsInUTC(t *testing.T) {
	db := reconnect(t, testdb.New(t, listkit.MySQL), mysqlMode{parseTime: true})
	start := time.Date(2026, 10, 24, 21, 0, 0, 0, time.UTC).Unix()
	var minutes []string
	for i := range int64(480) {
		minutes = append(minutes, fmt.Sprintf("FROM_UNIXTIME(%d)", start+60*i))
	}
	fillCells(db, "timestamp NULL", minutes...)
	k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[time.Time]]{SQL: "v"})
	ids, err := walkCells(k, selectCells[time.Time](db, "v"), 7, false)
	require.NoError(t, err)
	requireEachOnce(t, 480, ids, "")
	assert.True(t, slices.IsSorted(ids))
}

func TestASortValueTooLongForACursor(t *testing.T) {
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		fillCells(db, "text", "'a'", "'"+strings.Repeat("b", 10_000)+"'", "'c'")
		k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[string]]{SQL: "v"})
		_, err := walkCells(k, selectCells[string](db, "v"), 2, false)
		requireNames(t, err, "value", "prefix")
	})
}

func TestCheckFindsNullInUniqueWith(t *testing.T) {
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		fillCells(db, "bigint", "1", "NULL", "3")
		k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[sql.NullInt64]]{
			SQL:   "v",
			Value: func(c cell[sql.NullInt64]) any { return c.V.Int64 }, // hides the NULL
		})
		k.UniqueWith = []string{"value"}
		requireNames(t, k.Check(selectCells[sql.NullInt64](db, "v")), "value", "a row has NULL")
	})
}

func TestAMiddlePageTakesOneQuery(t *testing.T) {
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		fillCells(db, "bigint", "1", "1", "1", "2", "3", "3", "4", "5", "5")
		k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[int]]{SQL: "v"})
		k.UniqueFollowsSort = true
		for _, desc := range []bool{false, true} {
			var queries []listkit.KeysetQuery
			ids, err := walkCells(k, func(q listkit.KeysetQuery) ([]cell[int], error) {
				queries = append(queries, q)
				return selectCells[int](db, "v")(q)
			}, 2, desc)
			require.NoError(t, err)
			assert.Len(t, ids, 9)
			assert.Len(t, slices.DeleteFunc(queries[5:], func(q listkit.KeysetQuery) bool { return strings.Contains(q.Where, "NULL") }), 0,
				"five pages, and at the end a look for NULLs")
		}
	})
}
