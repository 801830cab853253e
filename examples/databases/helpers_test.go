package databases

import (
	"errors"
	"fmt"
	"strings"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

var codec, _ = listkit.NewCursorCodec(0, []byte("a secret for tests only"))

// selectAll runs a query and scans each row into the fields of a new T.
func selectAll[T any](db testdb.DB, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := db.Query(query, args...)
	if err != nil {
		return nil, err
	}
	var all []T
	for err == nil && rows.Next() {
		var row T
		err = rows.Scan(fields(&row)...)
		all = append(all, row)
	}
	return all, errors.Join(err, rows.Err(), rows.Close())
}

// A cell is a row of an id and one column, v, to sort by.
type cell[V any] struct {
	ID int64
	V  V
}

func cellKeyset[V any](dialect listkit.Dialect, v listkit.KeysetColumn[cell[V]]) listkit.Keyset[cell[V]] {
	if v.Value == nil {
		v.Value = func(c cell[V]) any { return c.V }
	}
	return listkit.Keyset[cell[V]]{Dialect: dialect, Unique: "id", Codec: codec, Columns: map[string]listkit.KeysetColumn[cell[V]]{
		"id":    {SQL: "id", Value: func(c cell[V]) any { return c.ID }},
		"value": v,
	}}
}

func cellQuery(column string, q listkit.KeysetQuery) string {
	return fmt.Sprintf("SELECT id, %s FROM cells WHERE %s ORDER BY %s LIMIT %d", column, q.Where, q.OrderBy, q.Limit)
}

func selectCells[V any](db testdb.DB, column string) func(listkit.KeysetQuery) ([]cell[V], error) {
	return func(q listkit.KeysetQuery) ([]cell[V], error) {
		return selectAll(db, func(c *cell[V]) []any { return []any{&c.ID, &c.V} }, cellQuery(column, q), q.Args...)
	}
}

// fillCells makes a table with a row for each SQL value, numbered from 1.
func fillCells(db testdb.DB, columnType string, values ...string) {
	rows := make([]string, len(values))
	for i, value := range values {
		rows[i] = fmt.Sprintf("(%d, %s)", i+1, value)
	}
	db.Must("DROP TABLE IF EXISTS cells", "CREATE TABLE cells (id integer PRIMARY KEY, v "+columnType+")",
		"INSERT INTO cells VALUES "+strings.Join(rows, ", "))
}

// walkCells returns the IDs that pages of this size give, sorted by value.
func walkCells[V any](k listkit.Keyset[cell[V]], run func(listkit.KeysetQuery) ([]cell[V], error), size int, desc bool) (ids []int64, err error) {
	for q := (listkit.Query{PageSize: size, Sort: []listkit.Sort{{Column: "value", Desc: desc}}}); len(ids) < 1000; {
		plan, err := k.Plan(q)
		if err != nil {
			return ids, err
		}
		page, err := plan.Fetch(run)
		for _, c := range page.Items {
			ids = append(ids, c.ID)
		}
		q.Cursor = page.Next
		if q.Cursor == "" {
			return ids, err
		}
	}
	return ids, errors.New("the walk does not end")
}
