package recipes

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

func (s Server) booksByNumber(ctx context.Context, query listkit.Query) (books []Book, total int, err error) {
	keyset := listkit.Keyset[Book]{Dialect: listkit.PostgreSQL, Columns: bookColumns, Unique: "id"}
	orderBy, err := keyset.OrderBy(query.Sort...) // ends with id, so that ties keep one order
	if err != nil {
		return nil, 0, err
	}
	err = s.DB.QueryRowContext(ctx, "SELECT count(*) FROM books").Scan(&total)
	if err != nil {
		return nil, 0, err
	}

	start, end := query.Bounds(total)
	text := "SELECT id, title FROM books ORDER BY " + orderBy + " LIMIT $1 OFFSET $2"
	books, err = s.queryBooks(ctx, text, end-start, start)
	return books, total, err
}

func (s Server) ListByNumber(opts listkit.QueryOptions) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		params := r.URL.Query()
		query, err := listkit.ParseQuery(params, opts)
		if err != nil {
			writeError(w, err)
			return
		}
		books, total, err := s.booksByNumber(r.Context(), query)
		if err != nil {
			writeError(w, err)
			return
		}

		base := s.Public.JoinPath("books")
		base.RawQuery = params.Encode()
		w.Header().Set("Link", query.Links(base, total, opts).String())
		writeJSON(w, listkit.Page[Book]{Items: books, Meta: map[string]int{"total": total}})
	}
}

// param returns one parameter of a link.
func param(t *testing.T, link, name string) string {
	t.Helper()
	u, err := url.Parse(link)
	require.NoError(t, err)
	return u.Query().Get(name)
}

func TestNumberedPagesAreEmptyPastTheEnd(t *testing.T) {
	s, _ := newServer(t)
	for i, want := range [][]int64{{9, 8, 7, 6}, {5, 4, 3, 2}, {1}, nil} {
		page, links := getPage(t, s.ListByNumber(bookOptions), fmt.Sprint("/books?page_size=4&page=", i+1))
		assert.Equal(t, want, ids(page.Items))
		assert.Equal(t, map[string]any{"total": 9.0}, page.Meta)
		assert.Equal(t, "3", param(t, links.Last, "page"))
	}
}

func TestLimitAndOffset(t *testing.T) {
	opts := listkit.QueryOptions{
		Columns:     []string{"id", "title"},
		Params:      listkit.QueryParams{PageSize: "limit"},
		OffsetParam: "offset",
		OrderParam:  "order",
	}

	s, _ := newServer(t)
	page, links := getPage(t, s.ListByNumber(opts), "/books?limit=3&offset=4&sort=id&order=desc")
	assert.Equal(t, []int64{5, 4, 3}, ids(page.Items))
	assert.Equal(t, "1", param(t, links.Prev, "offset"))
	assert.Equal(t, "7", param(t, links.Next, "offset"))

	page, links = getPage(t, s.ListByNumber(opts), links.Next)
	assert.Equal(t, []int64{2, 1}, ids(page.Items))
	assert.Empty(t, links.Next)
	assert.Equal(t, http.StatusBadRequest, call(s.ListByNumber(opts), "/books?offset=-1").Code)
}

func TestSpringParameters(t *testing.T) {
	opts := listkit.QueryOptions{
		Columns:   []string{"id", "title"},
		Params:    listkit.QueryParams{PageSize: "size"},
		ZeroBased: true,
	}

	s, _ := newServer(t)
	page, links := getPage(t, s.ListByNumber(opts), "/books?page=0&size=3&sort=title,desc&sort=id,asc")
	assert.Equal(t, []int64{1, 2, 3}, ids(page.Items))
	assert.Equal(t, "1", param(t, links.Next, "page"))

	page, links = getPage(t, s.ListByNumber(opts), links.Next)
	assert.Equal(t, []int64{4, 5, 6}, ids(page.Items))
	assert.Equal(t, "0", param(t, links.Prev, "page"))
}
