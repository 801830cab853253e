package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// start gives a test a new database, and undoes its changes to the keyset when it ends.
func start(t *testing.T) {
	t.Helper()
	original := keyset
	require.NoError(t, setUp())
	opened := db
	t.Cleanup(func() {
		keyset = original
		assert.NoError(t, opened.Close())
	})
}

// A reply is a response, with each cursor in its texts replaced by CURSOR.
type reply struct {
	status int
	link   string
	body   string
	next   string // the real URL of the next page
}

// Cursors differ from run to run. Nothing else in a reply is so long a word.
var cursor = regexp.MustCompile(`[\w-]{30,}`)

// get calls the handler directly, so nothing listens on the program's address.
func get(t *testing.T, target string) reply {
	t.Helper()
	w := httptest.NewRecorder()
	listBooks(w, httptest.NewRequest(http.MethodGet, target, nil))
	link := w.Header().Get("Link")
	links, err := listkit.ParseLinks(link)
	require.NoError(t, err)
	return reply{
		status: w.Code,
		link:   "Link: " + cursor.ReplaceAllString(link, "CURSOR"),
		body:   cursor.ReplaceAllString(strings.TrimSpace(w.Body.String()), "CURSOR"),
		next:   links.Next,
	}
}

func TestFollowsLinksToTheEnd(t *testing.T) {
	start(t)
	first := get(t, "/books?sort=title")
	assert.Equal(t, `Link: <http://127.0.0.1:8080/books?sort=title>; rel="first", <http://127.0.0.1:8080/books?cursor=CURSOR&sort=title>; rel="next"

{"items":[{"id":4,"title":"Beloved"},{"id":3,"title":"Dune"}],"next":"CURSOR"}`, first.link+"\n\n"+first.body)

	// A row that is inserted before the cursor does not shift the later pages.
	_, err := db.Exec("INSERT INTO books (title) VALUES ('Atonement')")
	require.NoError(t, err)

	second := get(t, first.next)
	assert.Equal(t, `{"items":[{"id":2,"title":"Emma"},{"id":5,"title":"Kim"}],"next":"CURSOR","prev":"CURSOR"}`, second.body)
	last := get(t, second.next)
	assert.JSONEq(t, `{"items":[{"id":1,"title":"Ulysses"}],"prev":"CURSOR"}`, last.body)
	assert.Empty(t, last.next)
}

func TestSortAndSize(t *testing.T) {
	start(t)
	assert.Equal(t, `{"items":[{"id":1,"title":"Ulysses"}],"next":"CURSOR"}`, get(t, "/books?sort=-title&page_size=1").body)
}

func TestBadRequests(t *testing.T) {
	start(t)
	assert.Equal(t, `bad sort "price": cannot sort by "price"; want one of id, title, with - in front for descending`,
		get(t, "/books?sort=price").body)

	otherSort := strings.Replace(get(t, "/books?sort=title").next, "sort=title", "sort=id", 1)
	for _, target := range []string{"/books?sort=price", "/books?cursor=abc", "/books?page=2", otherSort} {
		assert.Equal(t, http.StatusBadRequest, get(t, target).status, target)
	}
}

func TestDatabaseErrorIsNotSent(t *testing.T) {
	start(t)
	require.NoError(t, db.Close())
	got := get(t, "/books")
	assert.Equal(t, http.StatusInternalServerError, got.status)
	assert.Equal(t, "internal error", got.body)
}

// searchBooks is findBooks with a search.
func searchBooks(ctx context.Context, params url.Values) (listkit.Page[book], error) {
	query, err := listkit.ParseQuery(params, options)
	if err != nil {
		return listkit.Page[book]{}, err
	}
	plan, err := keyset.Plan(query, query.Search)
	if err != nil {
		return listkit.Page[book]{}, err
	}
	return plan.Fetch(func(q listkit.KeysetQuery) ([]book, error) {
		text := fmt.Sprintf(`SELECT id, title FROM books
			WHERE (instr(lower(title), lower(?)) > 0) AND %s ORDER BY %s LIMIT %d`,
			q.Where, q.OrderBy, q.Limit)
		return queryBooks(ctx, text, q.Args)
	})
}

func TestSearch(t *testing.T) {
	start(t)
	params := url.Values{"q": {"M"}, "page_size": {"1"}}
	first, err := searchBooks(t.Context(), params)
	require.NoError(t, err)
	body, err := json.Marshal(first)
	require.NoError(t, err)
	assert.Equal(t, `{"items":[{"id":2,"title":"Emma"}],"next":"CURSOR"}`, cursor.ReplaceAllString(string(body), "CURSOR"))

	params.Set("cursor", first.Next)
	second, err := searchBooks(t.Context(), params)
	require.NoError(t, err)
	assert.Equal(t, []book{{5, "Kim"}}, second.Items)
	assert.Empty(t, second.Next)

	params.Set("q", "e")
	_, err = searchBooks(t.Context(), params)
	require.ErrorIs(t, err, listkit.ErrInvalidCursor)

	all, err := searchBooks(t.Context(), url.Values{"page_size": {"9"}})
	require.NoError(t, err)
	assert.Len(t, all.Items, 5, "no search text matches every book")
}

func TestCompositeKey(t *testing.T) {
	start(t)
	_, err := db.Exec(`DROP TABLE books;
		CREATE TABLE books (id INTEGER NOT NULL, title TEXT NOT NULL, PRIMARY KEY (id, title));
		INSERT INTO books VALUES (1, 'Kim'), (1, 'Emma'), (1, 'Dune'), (2, 'Emma')`)
	require.NoError(t, err)

	keyset.UniqueWith = []string{"title"}

	first := get(t, "/books")
	assert.JSONEq(t, `{"items":[{"id":1,"title":"Dune"},{"id":1,"title":"Emma"}],"next":"CURSOR"}`, first.body)
	assert.JSONEq(t, `{"items":[{"id":1,"title":"Kim"},{"id":2,"title":"Emma"}],"prev":"CURSOR"}`, get(t, first.next).body)
}

func TestCursorsOutliveARestartOnlyWithAFixedSecret(t *testing.T) {
	start(t)
	next := get(t, "/books").next
	start(t)
	assert.Equal(t, http.StatusBadRequest, get(t, next).status)

	restart := func() error {
		var err error
		keyset.Codec, err = listkit.NewCursorCodec(time.Hour, []byte(os.Getenv("CURSOR_SECRET")))
		return err
	}
	t.Setenv("CURSOR_SECRET", "")
	require.Error(t, restart())

	t.Setenv("CURSOR_SECRET", "a secret for this test alone")
	require.NoError(t, restart())
	next = get(t, "/books").next
	require.NoError(t, restart())
	assert.Equal(t, http.StatusOK, get(t, next).status)
}
