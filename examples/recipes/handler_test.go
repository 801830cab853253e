package recipes

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

type Book struct {
	ID    int64  `json:"id"`
	Title string `json:"title"`
}

var bookOptions = listkit.QueryOptions{
	Columns:     []string{"id", "title"},
	DefaultSort: []listkit.Sort{{Column: "title"}},
	MaxPageSize: 100,
}

var bookColumns = map[string]listkit.KeysetColumn[Book]{
	"id":    {SQL: "id", Value: func(b Book) any { return b.ID }},
	"title": {SQL: "title", Value: func(b Book) any { return b.Title }},
}

type Server struct {
	DB     *sql.DB
	Codec  listkit.CursorCodec // from NewCursorCodec, with the same secrets on every replica
	Public *url.URL            // where clients reach the service, such as https://example.com/api
}

// ListBooks serves GET /books?shelf=poetry&sort=-title&page_size=50.
func (s Server) ListBooks(w http.ResponseWriter, r *http.Request) {
	params := r.URL.Query()
	page, err := s.findBooks(r.Context(), params)
	if err != nil {
		writeError(w, err)
		return
	}

	base := s.Public.JoinPath("books")
	base.RawQuery = params.Encode() // the links keep the filter and the sort
	links := listkit.CursorLinks(base, page.Prev, page.Next, bookOptions)
	w.Header().Set("Link", links.String())
	writeJSON(w, page)
}

func (s Server) findBooks(ctx context.Context, params url.Values) (listkit.Page[Book], error) {
	var none listkit.Page[Book]
	query, err := listkit.ParseQuery(params, bookOptions)
	if err != nil {
		return none, err
	}
	shelf := params.Get("shelf")
	if !shelfName.MatchString(shelf) {
		return none, &listkit.QueryError{Param: "shelf", Value: shelf, Err: errors.New("want a name such as poetry")}
	}

	keyset := listkit.Keyset[Book]{
		Dialect: listkit.PostgreSQL,
		Columns: bookColumns,
		Unique:  "id",
		// With the filter in the scope, a cursor from another shelf gets a 400.
		Codec: s.Codec.WithScope(fmt.Sprintf("/books shelf=%q", shelf)),
	}
	plan, err := keyset.Plan(query, shelf) // shelf is $1, and the plan's arguments follow it
	if err != nil {
		return none, err
	}
	page, err := plan.Fetch(func(q listkit.KeysetQuery) ([]Book, error) {
		text := fmt.Sprintf("SELECT id, title FROM books WHERE (shelf = $1) AND %s ORDER BY %s LIMIT %d",
			q.Where, q.OrderBy, q.Limit)
		return s.queryBooks(ctx, text, q.Args...)
	})
	if err != nil {
		return none, err
	}

	var total int
	err = s.DB.QueryRowContext(ctx, "SELECT count(*) FROM books WHERE shelf = $1", shelf).Scan(&total)
	if err != nil {
		return none, err
	}
	page.Meta = map[string]int{"total": total}
	return page, nil
}

var shelfName = regexp.MustCompile(`^[a-z]+$`)

func (s Server) queryBooks(ctx context.Context, text string, args ...any) ([]Book, error) {
	rows, err := s.DB.QueryContext(ctx, text, args...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()

	var books []Book
	for rows.Next() {
		var b Book
		if err := rows.Scan(&b.ID, &b.Title); err != nil {
			return nil, err
		}
		books = append(books, b)
	}
	return books, rows.Err()
}

// writeError tells the client what was wrong with its request. Any other error
// is the service's own, and goes only to the log.
func writeError(w http.ResponseWriter, err error) {
	if bad, ok := errors.AsType[*listkit.QueryError](err); ok {
		http.Error(w, bad.Error(), http.StatusBadRequest)
		return
	}
	log.Print(err)
	http.Error(w, "internal error", http.StatusInternalServerError)
}

func writeJSON(w http.ResponseWriter, body any) {
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(body); err != nil {
		log.Print(err)
	}
}

var codec, _ = listkit.NewCursorCodec(time.Hour, []byte("a secret for tests only"))

// newServer has books 1 to 9, whose titles descend. The odd ones are poetry.
func newServer(t *testing.T) (Server, testdb.DB) {
	db := testdb.New(t, listkit.PostgreSQL)
	db.Must("CREATE TABLE books (id bigint PRIMARY KEY, shelf text NOT NULL, title text NOT NULL)",
		`INSERT INTO books SELECT n, CASE n % 2 WHEN 1 THEN 'poetry' ELSE 'travel' END, 'Volume ' || 10 - n
		 FROM generate_series(1, 9) AS n`)
	public := &url.URL{Scheme: "https", Host: "example.com", Path: "/api"}
	return Server{DB: db.DB, Codec: codec, Public: public}, db
}

// call runs a handler in this process.
func call(handler http.HandlerFunc, target string) *httptest.ResponseRecorder {
	res := httptest.NewRecorder()
	handler(res, httptest.NewRequest(http.MethodGet, target, nil))
	return res
}

func getPage(t *testing.T, handler http.HandlerFunc, target string) (listkit.Page[Book], listkit.Links) {
	t.Helper()
	res := call(handler, target)
	require.Equal(t, http.StatusOK, res.Code, res.Body.String())
	var page listkit.Page[Book]
	require.NoError(t, json.Unmarshal(res.Body.Bytes(), &page))
	links, err := listkit.ParseLinks(res.Header().Values("Link")...)
	require.NoError(t, err)
	return page, links
}

func ids(books []Book) []int64 {
	var all []int64
	for _, book := range books {
		all = append(all, book.ID)
	}
	return all
}

func TestHandlerLinksLeadThroughOneShelf(t *testing.T) {
	s, _ := newServer(t)
	page, links := getPage(t, s.ListBooks, "/books?shelf=poetry&page_size=2")
	assert.Equal(t, []int64{9, 7}, ids(page.Items))
	assert.Equal(t, map[string]any{"total": 5.0}, page.Meta)
	assert.Equal(t, "https://example.com/api/books?page_size=2&shelf=poetry", links.First)
	assert.Equal(t, "https://example.com/api/books?cursor="+page.Next+"&page_size=2&shelf=poetry", links.Next)

	page, links = getPage(t, s.ListBooks, links.Next)
	assert.Equal(t, []int64{5, 3}, ids(page.Items))

	page, links = getPage(t, s.ListBooks, links.Next)
	assert.Equal(t, []int64{1}, ids(page.Items))
	assert.Empty(t, links.Next)

	page, _ = getPage(t, s.ListBooks, links.Prev)
	assert.Equal(t, []int64{5, 3}, ids(page.Items))
}

// URL.Query drops a pair that it cannot read, so the links must drop it too.
func TestHandlerLinksLeaveOutAMalformedPair(t *testing.T) {
	s, _ := newServer(t)
	_, links := getPage(t, s.ListBooks, "/books?shelf=poetry&page_size=2&q=50%")
	page, _ := getPage(t, s.ListBooks, links.Next)
	assert.Equal(t, []int64{5, 3}, ids(page.Items))
}

func TestHandlerTellsBadRequestsFromItsOwnErrors(t *testing.T) {
	s, db := newServer(t)
	poetry, _ := getPage(t, s.ListBooks, "/books?shelf=poetry&page_size=2")
	for params, want := range map[string]string{
		"":                                   "bad shelf",
		"shelf=%00":                          "bad shelf",
		"shelf=poetry&sort=price":            `bad sort "price": cannot sort by "price"; want one of id, title`,
		"shelf=poetry&page=2":                "bad page",
		"shelf=travel&cursor=" + poetry.Next: "bad cursor",
	} {
		res := call(s.ListBooks, "/books?"+params)
		assert.Equal(t, http.StatusBadRequest, res.Code, params)
		assert.Contains(t, res.Body.String(), want)
	}

	db.Must("DROP TABLE books")
	res := call(s.ListBooks, "/books?shelf=poetry")
	assert.Equal(t, http.StatusInternalServerError, res.Code)
	assert.Equal(t, "internal error\n", res.Body.String())
}

// These are the two warnings that stand beside the handler in the manual.
func TestOnlyTheLastScopeBindsACursor(t *testing.T) {
	keyset := listkit.Keyset[Book]{Columns: bookColumns, Unique: "id"}
	keyset.Codec = codec.WithScope("tenant 7").WithScope("/books")
	plan, err := keyset.Plan(listkit.Query{}, "poetry")
	require.NoError(t, err)
	cursor, err := plan.CursorAfter(Book{ID: 1})
	require.NoError(t, err)

	keyset.Codec = codec.WithScope("tenant 8").WithScope("/books")
	_, err = keyset.Plan(listkit.Query{Cursor: cursor}, "travel")
	assert.NoError(t, err)
}

func withLastLink(links listkit.Links, base *url.URL, query listkit.Query, plan listkit.KeysetPlan[Book]) (_ listkit.Links, err error) {
	query.Cursor, err = plan.LastCursor()
	if err != nil {
		return links, err
	}
	links.Last = query.URL(base, bookOptions)
	return links, nil
}

func TestLastLink(t *testing.T) {
	s, _ := newServer(t)
	base := &url.URL{Path: "/books", RawQuery: "shelf=poetry&page_size=2"}
	query, err := listkit.ParseQuery(base.Query(), bookOptions)
	require.NoError(t, err)
	keyset := listkit.Keyset[Book]{Columns: bookColumns, Unique: "id", Codec: codec.WithScope(`/books shelf="poetry"`)}
	plan, err := keyset.Plan(query)
	require.NoError(t, err)
	links, err := withLastLink(listkit.Links{}, base, query, plan)
	require.NoError(t, err)

	page, _ := getPage(t, s.ListBooks, links.Last)
	assert.Equal(t, []int64{3, 1}, ids(page.Items))
	assert.Empty(t, page.Next)
}
