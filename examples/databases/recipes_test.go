package databases

import (
	"context"
	"errors"
	"fmt"
	"testing"

	sq "github.com/Masterminds/squirrel"
	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

type Book struct {
	ID    int64
	Shelf string
	Hash  []byte
}

// shelved makes books 1 to 9, whose hashes descend. The odd ones are on shelf "a".
func shelved(t *testing.T, dialect listkit.Dialect) (testdb.DB, listkit.Keyset[Book]) {
	db := testdb.New(t, dialect)
	db.Must("CREATE TABLE books (id bigint PRIMARY KEY, shelf text NOT NULL, hash bytea NOT NULL)")
	for id := 1; id <= 9; id++ {
		_, err := db.Exec("INSERT INTO books VALUES ($1, $2, $3)", id, "ba"[id%2:][:1], []byte{1, byte(10 - id)})
		require.NoError(t, err)
	}
	return db, listkit.Keyset[Book]{Dialect: dialect, Unique: "id", Codec: codec, Columns: map[string]listkit.KeysetColumn[Book]{
		"id":   {SQL: "id", Value: func(b Book) any { return b.ID }},
		"hash": {SQL: "hash", Value: func(b Book) any { return b.Hash }},
	}}
}

func requireShelfA(t *testing.T, pageOf func(listkit.Query) (listkit.Page[Book], error)) {
	for desc, want := range map[bool][]int64{false: {9, 7, 5, 3, 1}, true: {1, 3, 5, 7, 9}} {
		var load listkit.Loader[Book] = func(_ context.Context, req listkit.Request[Book]) (listkit.Page[Book], error) {
			return pageOf(listkit.Query{PageSize: 2, Sort: []listkit.Sort{{Column: "hash", Desc: desc}}, Cursor: req.Cursor})
		}
		var got []int64
		for book, err := range load.All(t.Context(), listkit.Request[Book]{}) {
			require.NoError(t, err)
			got = append(got, book.ID)
		}
		assert.Equal(t, want, got)
	}
}

func TestSquirrel(t *testing.T) {
	db, keyset := shelved(t, listkit.PostgreSQL)
	keyset.QuestionMarks = true
	queryBooks := func(query string, args ...any) ([]Book, error) {
		return selectAll(db, func(b *Book) []any { return []any{&b.ID, &b.Shelf, &b.Hash} }, query, args...)
	}
	const shelf = "a"
	requireShelfA(t, func(query listkit.Query) (listkit.Page[Book], error) {
		plan, err := keyset.Plan(query)
		require.NoError(t, err)
		books := sq.Select("*").From("books").Where(sq.Eq{"shelf": shelf}).PlaceholderFormat(sq.Dollar)
		return plan.Fetch(func(q listkit.KeysetQuery) ([]Book, error) {
			text, args, err := books.Where(q.Where, q.Args...).OrderBy(q.OrderBy).Limit(uint64(q.Limit)).ToSql()
			if err != nil {
				return nil, err
			}
			return queryBooks(text, args...)
		})
	})
}

func TestGORM(t *testing.T) {
	conn, keyset := shelved(t, listkit.PostgreSQL)
	keyset.QuestionMarks = true
	db, err := gorm.Open(postgres.New(postgres.Config{Conn: conn.DB}))
	require.NoError(t, err)
	const shelf = "a"
	requireShelfA(t, func(query listkit.Query) (listkit.Page[Book], error) {
		plan, err := keyset.Plan(query)
		require.NoError(t, err)
		return plan.Fetch(func(q listkit.KeysetQuery) (books []Book, err error) {
			err = db.Where("shelf = ?", shelf).Where(q.Where, q.Args...).Order(q.OrderBy).Limit(q.Limit).Find(&books).Error
			return books, err
		})
	})
}

func TestPgx(t *testing.T) {
	db, keyset := shelved(t, listkit.PostgreSQL)
	conn, ctx := connectNatively(t, db.Address), t.Context()
	const shelf = "a"
	requireShelfA(t, func(query listkit.Query) (listkit.Page[Book], error) {
		plan, err := keyset.Plan(query, shelf)
		if err != nil {
			return listkit.Page[Book]{}, err
		}
		return plan.Fetch(func(q listkit.KeysetQuery) ([]Book, error) {
			rows, _ := conn.Query(ctx, fmt.Sprintf("SELECT * FROM books WHERE (shelf = $1) AND %s ORDER BY %s LIMIT %d",
				q.Where, q.OrderBy, q.Limit), q.Args...)
			return pgx.CollectRows(rows, pgx.RowToStructByName[Book])
		})
	})
}

type Edge struct {
	Node   Book
	Cursor string
}

type Connection struct {
	Edges                        []Edge
	HasNextPage, HasPreviousPage bool
}

func connection(keyset listkit.Keyset[Book], run func(listkit.KeysetQuery) ([]Book, error), first, last int, after, before string) (c Connection, err error) {
	newPlan, q := keyset.Plan, listkit.Query{PageSize: first, Cursor: after}
	if last != 0 || before != "" {
		if first != 0 || after != "" {
			return c, errors.New("want first and after, or last and before")
		}
		newPlan, q = keyset.PlanBefore, listkit.Query{PageSize: last, Cursor: before}
	}
	q.PageSize = min(q.PageSize, 100)
	plan, err := newPlan(q)
	if err != nil {
		return c, err
	}
	page, err := plan.Fetch(run)
	for _, book := range page.Items {
		cursor, err := plan.CursorAfter(book)
		if err != nil {
			return c, err
		}
		c.Edges = append(c.Edges, Edge{book, cursor})
	}
	c.HasNextPage, c.HasPreviousPage = page.Next != "", page.Prev != ""
	return c, err
}

func TestRelayConnection(t *testing.T) {
	db, keyset := shelved(t, listkit.SQLite)
	run := func(q listkit.KeysetQuery) ([]Book, error) {
		return selectAll(db, func(b *Book) []any { return []any{&b.ID} },
			fmt.Sprintf("SELECT id FROM books WHERE %s ORDER BY %s LIMIT %d", q.Where, q.OrderBy, q.Limit), q.Args...)
	}
	get := func(want string, first, last int, after, before string) []Edge {
		c, err := connection(keyset, run, first, last, after, before)
		require.NoError(t, err)
		var ids []int64
		for _, edge := range c.Edges {
			ids = append(ids, edge.Node.ID)
		}
		assert.Equal(t, want, fmt.Sprint(c.HasPreviousPage, ids, c.HasNextPage))
		return c.Edges
	}
	start := get("false [1 2 3] true", 3, 0, "", "")
	get("true [3 4] true", 2, 0, start[1].Cursor, "")
	get("false [1 2] true", 0, 5, "", start[2].Cursor)
	end := get("true [7 8 9] false", 0, 3, "", "")
	get("true [6 7] true", 0, 2, "", end[1].Cursor)
	get("true [9] false", 5, 0, end[1].Cursor, "")
	_, err := connection(keyset, run, 1, 1, "", "")
	assert.Error(t, err)
}
