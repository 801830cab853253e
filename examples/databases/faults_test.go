package databases

import (
	"database/sql"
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
