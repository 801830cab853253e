package databases

import (
	"context"
	"errors"
	"fmt"
	"strconv"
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

type ConnectionArgs struct {
	First, Last   int
	After, Before string
}

func planConnection(keyset listkit.Keyset[Book], args ConnectionArgs) (listkit.KeysetPlan[Book], error) {
	forward := args.First != 0 || args.After != ""
	backward := args.Last != 0 || args.Before != ""
	if forward && backward {
		return listkit.KeysetPlan[Book]{}, errors.New("want first and after, or last and before")
	}
	if backward {
		return keyset.PlanBefore(listkit.Query{PageSize: min(args.Last, 100), Cursor: args.Before})
	}
	return keyset.Plan(listkit.Query{PageSize: min(args.First, 100), Cursor: args.After})
}

func fetchConnection(plan listkit.KeysetPlan[Book], run func(listkit.KeysetQuery) ([]Book, error)) (Connection, error) {
	page, err := plan.Fetch(run)
	if err != nil {
		return Connection{}, err
	}
	c := Connection{HasNextPage: page.Next != "", HasPreviousPage: page.Prev != ""}
	for _, book := range page.Items {
		cursor, err := plan.CursorAfter(book)
		if err != nil {
			return Connection{}, err
		}
		c.Edges = append(c.Edges, Edge{Node: book, Cursor: cursor})
	}
	return c, nil
}

func selectBookIDs(db testdb.DB) func(listkit.KeysetQuery) ([]Book, error) {
	return func(q listkit.KeysetQuery) ([]Book, error) {
		return selectAll(db, func(b *Book) []any { return []any{&b.ID} },
			fmt.Sprintf("SELECT id FROM books WHERE %s ORDER BY %s LIMIT %d", q.Where, q.OrderBy, q.Limit), q.Args...)
	}
}

func TestRelayConnection(t *testing.T) {
	db, keyset := shelved(t, listkit.SQLite)
	get := func(want string, args ConnectionArgs) []Edge {
		plan, err := planConnection(keyset, args)
		require.NoError(t, err)
		c, err := fetchConnection(plan, selectBookIDs(db))
		require.NoError(t, err)
		var ids []int64
		for _, edge := range c.Edges {
			ids = append(ids, edge.Node.ID)
		}
		assert.Equal(t, want, fmt.Sprint(c.HasPreviousPage, ids, c.HasNextPage))
		return c.Edges
	}
	start := get("false [1 2 3] true", ConnectionArgs{First: 3})
	get("true [3 4] true", ConnectionArgs{First: 2, After: start[1].Cursor})
	get("false [1 2] true", ConnectionArgs{Last: 5, Before: start[2].Cursor})
	end := get("true [7 8 9] false", ConnectionArgs{Last: 3})
	get("true [6 7] true", ConnectionArgs{Last: 2, Before: end[1].Cursor})
	get("true [9] false", ConnectionArgs{First: 5, After: end[1].Cursor})
	_, err := planConnection(keyset, ConnectionArgs{First: 1, Last: 1})
	assert.Error(t, err)
}

func fetchSkipping(keyset listkit.Keyset[Book], query listkit.Query, skip int, run func(listkit.KeysetQuery) ([]Book, error)) (listkit.Page[Book], error) {
	var none listkit.Page[Book]
	if skip < 0 || skip > 1000 { // skipped rows are read, so set a limit
		return none, &listkit.QueryError{Param: "skip", Value: strconv.Itoa(skip), Err: errors.New("want 0 to 1000")}
	}
	fetch := func(size int) (listkit.Page[Book], error) {
		plan, err := keyset.Plan(listkit.Query{PageSize: size, Sort: query.Sort, Search: query.Search, Cursor: query.Cursor})
		if err != nil {
			return none, err
		}
		return plan.Fetch(run)
	}
	if skip > 0 {
		skipped, err := fetch(skip)
		if err != nil {
			return none, err
		}
		if skipped.Next == "" { // no row is left
			return none, nil
		}
		query.Cursor = skipped.Next
	}
	return fetch(query.PageSize)
}

func TestSkip(t *testing.T) {
	db, keyset := shelved(t, listkit.SQLite)
	get := func(cursor string, skip int, want ...int64) listkit.Page[Book] {
		page, err := fetchSkipping(keyset, listkit.Query{PageSize: 2, Cursor: cursor}, skip, selectBookIDs(db))
		require.NoError(t, err)
		var ids []int64
		for _, book := range page.Items {
			ids = append(ids, book.ID)
		}
		assert.Equal(t, want, ids)
		return page
	}
	page := get("", 3, 4, 5)
	get(page.Next, 0, 6, 7)
	get(page.Next, 1, 7, 8)
	assert.Empty(t, get(page.Next, 3, 9).Next)
	assert.Empty(t, get(page.Next, 4).Next)
	assert.Empty(t, get("", 1000).Next)

	for _, skip := range []int{-1, 1001} {
		_, err := fetchSkipping(keyset, listkit.Query{}, skip, selectBookIDs(db))
		assert.ErrorContains(t, err, "bad skip")
	}
}

// walkRecipe returns every row in the order of one column, two to a page.
func walkRecipe[T any](t *testing.T, keyset listkit.Keyset[T], sort listkit.Sort, run func(listkit.KeysetQuery) ([]T, error)) []T {
	t.Helper()
	query := listkit.Query{PageSize: 2, Sort: []listkit.Sort{sort}}
	var all []T
	for {
		plan, err := keyset.Plan(query)
		require.NoError(t, err)
		page, err := plan.Fetch(run)
		require.NoError(t, err)
		all = append(all, page.Items...)
		require.Less(t, len(all), 100, "the walk does not end")
		if page.Next == "" {
			return all
		}
		query.Cursor = page.Next
	}
}

func TestRecipeForACompositeKey(t *testing.T) {
	type Stock struct{ Shop, Item, Price int64 }
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		db.Must("CREATE TABLE stock (shop integer, item integer, price integer NOT NULL, PRIMARY KEY (shop, item))",
			"CREATE INDEX stock_by_price ON stock (price, shop, item)",
			"INSERT INTO stock VALUES (1, 1, 5), (1, 2, 5), (1, 3, 5), (2, 1, 5), (2, 2, 3), (3, 1, 9)")

		keyset := listkit.Keyset[Stock]{
			Dialect: db.Dialect,
			Columns: map[string]listkit.KeysetColumn[Stock]{
				"shop":  {SQL: "shop", Value: func(s Stock) any { return s.Shop }},
				"item":  {SQL: "item", Value: func(s Stock) any { return s.Item }},
				"price": {SQL: "price", Value: func(s Stock) any { return s.Price }},
			},
			Unique:     "shop",
			UniqueWith: []string{"item"},
			Codec:      codec.WithScope("/stock"),
		}

		run := func(q listkit.KeysetQuery) ([]Stock, error) {
			return selectAll(db, func(s *Stock) []any { return []any{&s.Shop, &s.Item, &s.Price} },
				fmt.Sprintf("SELECT shop, item, price FROM stock WHERE %s ORDER BY %s LIMIT %d", q.Where, q.OrderBy, q.Limit), q.Args...)
		}
		require.NoError(t, keyset.Check(run))
		got := walkRecipe(t, keyset, listkit.Sort{Column: "price"}, run)
		assert.Equal(t, "[{2 2 3} {1 1 5} {1 2 5} {1 3 5} {2 1 5} {3 1 9}]", fmt.Sprint(got))
	})
}

func TestRecipeForAnAggregate(t *testing.T) {
	type Author struct{ ID, Books int64 }
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		db.Must("CREATE TABLE books (author_id integer NOT NULL)",
			"INSERT INTO books VALUES (1), (2), (2), (3), (3), (3), (4), (4), (5), (5), (6)")
		queryAuthors := func(text string, args ...any) ([]Author, error) {
			return selectAll(db, func(a *Author) []any { return []any{&a.ID, &a.Books} }, text, args...)
		}

		keyset := listkit.Keyset[Author]{
			Dialect: db.Dialect,
			Columns: map[string]listkit.KeysetColumn[Author]{
				"id":    {SQL: "author_id", Value: func(a Author) any { return a.ID }},
				"books": {SQL: "count(*)", Value: func(a Author) any { return a.Books }},
			},
			Unique: "id",
			Codec:  codec.WithScope("/authors"),
		}
		run := func(q listkit.KeysetQuery) ([]Author, error) {
			text := fmt.Sprintf("SELECT author_id, count(*) FROM books GROUP BY author_id HAVING %s ORDER BY %s LIMIT %d",
				q.Where, q.OrderBy, q.Limit)
			return queryAuthors(text, q.Args...)
		}

		require.NoError(t, keyset.Check(run))
		got := walkRecipe(t, keyset, listkit.Sort{Column: "books", Desc: true}, run)
		assert.Equal(t, "[{3 3} {2 2} {4 2} {5 2} {1 1} {6 1}]", fmt.Sprint(got))
		got = walkRecipe(t, keyset, listkit.Sort{Column: "books"}, run)
		assert.Equal(t, "[{1 1} {6 1} {2 2} {4 2} {5 2} {3 3}]", fmt.Sprint(got))
	})
}

func TestRecipeForAPartitionedTable(t *testing.T) {
	type Event struct{ ID, Year int64 }
	db := testdb.New(t, listkit.PostgreSQL)
	db.Must("CREATE TABLE events (id bigint NOT NULL, year integer NOT NULL) PARTITION BY RANGE (year)",
		"CREATE TABLE old_events PARTITION OF events FOR VALUES FROM (2000) TO (2020)",
		"CREATE TABLE new_events PARTITION OF events FOR VALUES FROM (2020) TO (2040)",
		"CREATE INDEX ON events (year, id)",
		"CREATE INDEX ON events (id)",
		"INSERT INTO events VALUES (1, 2021), (2, 2019), (3, 2021), (4, 2022), (5, 2023), (6, 2024)")

	keyset := listkit.Keyset[Event]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[Event]{
			"id":   {SQL: "id", Value: func(e Event) any { return e.ID }},
			"year": {SQL: "year", Value: func(e Event) any { return e.Year }},
		},
		Unique:      "id",
		Partitioned: true,
		Codec:       codec.WithScope("/events"),
	}

	const selectEvents = "SELECT id, year FROM events WHERE %s ORDER BY %s LIMIT %d"
	run := func(q listkit.KeysetQuery) ([]Event, error) {
		return selectAll(db, func(e *Event) []any { return []any{&e.ID, &e.Year} },
			fmt.Sprintf(selectEvents, q.Where, q.OrderBy, q.Limit), q.Args...)
	}
	byYear := listkit.Sort{Column: "year"}
	got := walkRecipe(t, keyset, byYear, run)
	assert.Equal(t, "[{2 2019} {1 2021} {3 2021} {4 2022} {5 2023} {6 2024}]", fmt.Sprint(got))

	// The page after 2021 does not touch the partition that lies before it.
	query := listkit.Query{PageSize: 2, Sort: []listkit.Sort{byYear}}
	plan, err := keyset.Plan(query)
	require.NoError(t, err)
	query.Cursor, err = plan.CursorAfter(Event{ID: 1, Year: 2021})
	require.NoError(t, err)
	plan, err = keyset.Plan(query)
	require.NoError(t, err)
	_, err = plan.Fetch(func(q listkit.KeysetQuery) ([]Event, error) {
		steps, err := selectAll(db, func(step *string) []any { return []any{step} },
			fmt.Sprintf("EXPLAIN "+selectEvents, q.Where, q.OrderBy, q.Limit), q.Args...)
		require.NoError(t, err)
		assert.Contains(t, fmt.Sprint(steps), "new_events")
		assert.NotContains(t, fmt.Sprint(steps), "old_events")
		return run(q)
	})
	require.NoError(t, err)
}
