package recipes

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// An API stands for the client of somebody else's service, which has books 1 to total.
type API struct{ total int }

// Books returns at most 3 books, whatever the limit, as a server with a cap does.
func (api *API) Books(_ context.Context, offset, limit int) (books []Book, total int, err error) {
	end := min(offset+min(limit, 3), api.total)
	for i := offset; i < end; i++ {
		books = append(books, Book{ID: int64(i + 1)})
	}
	return books, api.total, nil
}

// BooksAfter marks the end by returning the token that it was given.
func (api *API) BooksAfter(ctx context.Context, token string) (books []Book, next string, err error) {
	offset, err := strconv.Atoi(cmp.Or(token, "0"))
	if err != nil {
		return nil, "", err
	}
	books, _, err = api.Books(ctx, offset, 3)
	return books, strconv.Itoa(offset + len(books)), err
}

func numberedLoader(api *API, size int) listkit.Loader[Book] {
	return func(ctx context.Context, req listkit.Request[Book]) (listkit.Page[Book], error) {
		number, err := strconv.Atoi(cmp.Or(req.Cursor, "1"))
		if err != nil {
			return listkit.Page[Book]{}, err
		}
		for {
			books, total, err := api.Books(ctx, (number-1)*size, size)
			if err != nil {
				return listkit.Page[Book]{}, err
			}
			pages := listkit.NewPagination(total, size).GoTo(number)
			if pages.Page() == number {
				return listkit.Page[Book]{Items: books, Meta: pages}, nil
			}
			number = pages.Page() // the total shrank, so load what is now the last page
		}
	}
}

func TestNumberedTableFollowsAShrinkingTotal(t *testing.T) {
	ctx := t.Context()
	api := &API{}
	table := listkit.NewAsyncList(listkit.AsyncOptions[Book]{})
	for _, step := range []struct {
		total, clicked, wantPage, wantPages int
		want                                []int64
	}{
		{total: 10, clicked: 1, wantPage: 1, wantPages: 4, want: []int64{1, 2, 3}},
		{total: 10, clicked: 4, wantPage: 4, wantPages: 4, want: []int64{10}},
		{total: 5, clicked: 4, wantPage: 2, wantPages: 2, want: []int64{4, 5}},
		{total: 0, clicked: 2, wantPage: 1, wantPages: 1},
	} {
		api.total = step.total
		clicked := step.clicked
		var err error

		table = table.JumpTo(strconv.Itoa(clicked))
		table, err = listkit.Settle(ctx, table, numberedLoader(api, 3))
		pages, _ := table.Meta().(listkit.Pagination) // page 1 of 1 until a page has arrived

		require.NoError(t, err)
		assert.Equal(t, step.wantPage, pages.Page())
		assert.Equal(t, step.wantPages, pages.TotalPages())
		assert.Equal(t, step.want, ids(table.List().Items()))
	}
}

func offsetLoader(api *API) listkit.Loader[Book] {
	return func(ctx context.Context, req listkit.Request[Book]) (listkit.Page[Book], error) {
		offset, err := strconv.Atoi(cmp.Or(req.Cursor, "0"))
		if err != nil {
			return listkit.Page[Book]{}, err
		}
		books, _, err := api.Books(ctx, offset, 100)
		page := listkit.Page[Book]{Items: books}
		if len(books) > 0 { // a short page may only mean that the server has a lower limit
			page.Next = strconv.Itoa(offset + len(books))
		}
		return page, err
	}
}

func echoLoader(api *API) listkit.Loader[Book] {
	return func(ctx context.Context, req listkit.Request[Book]) (listkit.Page[Book], error) {
		books, next, err := api.BooksAfter(ctx, req.Cursor)
		if next == req.Cursor {
			next = ""
		}
		return listkit.Page[Book]{Items: books, Next: next}, err
	}
}

func readAll(ctx context.Context, load listkit.Loader[Book]) ([]Book, error) {
	var books []Book
	for book, err := range load.All(ctx, listkit.Request[Book]{}) {
		if err != nil {
			return nil, err
		}
		books = append(books, book)
	}
	return books, nil
}

func TestReadingToTheEnd(t *testing.T) {
	for name, loader := range map[string]func(*API) listkit.Loader[Book]{"offset": offsetLoader, "echo": echoLoader} {
		for total, want := range map[int][]int64{0: nil, 3: {1, 2, 3}, 7: {1, 2, 3, 4, 5, 6, 7}} {
			books, err := readAll(t.Context(), loader(&API{total: total}))
			require.NoError(t, err, name)
			assert.Equal(t, want, ids(books), name)
		}
	}
}

type Checkpoint struct {
	Cursor string
	Done   bool // an empty cursor alone would mean "start again"
}

func export(ctx context.Context, load listkit.Loader[Book], from Checkpoint, save func([]Book, Checkpoint) error) error {
	if from.Done {
		return nil
	}
	for page, err := range load.Pages(ctx, listkit.Request[Book]{Cursor: from.Cursor}) {
		if err != nil {
			return err
		}
		err = save(page.Items, Checkpoint{Cursor: page.Next, Done: page.Next == ""})
		if err != nil {
			return err
		}
	}
	return nil
}

func TestResumingAWalk(t *testing.T) {
	errFull := errors.New("the disk is full")
	room := 4
	var saved []Book
	var checkpoint Checkpoint
	save := func(books []Book, next Checkpoint) error {
		if len(saved)+len(books) > room {
			return errFull
		}
		saved = append(saved, books...)
		checkpoint = next
		return nil
	}
	load := offsetLoader(&API{total: 7})

	require.ErrorIs(t, export(t.Context(), load, checkpoint, save), errFull)
	assert.Equal(t, []int64{1, 2, 3}, ids(saved))

	room = 100
	for range 2 { // the second run has nothing left to do
		require.NoError(t, export(t.Context(), load, checkpoint, save))
		assert.Equal(t, []int64{1, 2, 3, 4, 5, 6, 7}, ids(saved))
	}
}

func linkLoader(firstURL string) listkit.Loader[Book] {
	return func(ctx context.Context, req listkit.Request[Book]) (listkit.Page[Book], error) {
		var page listkit.Page[Book]
		get, err := http.NewRequestWithContext(ctx, http.MethodGet, cmp.Or(req.Cursor, firstURL), nil)
		if err != nil {
			return page, err
		}
		res, err := http.DefaultClient.Do(get)
		if err != nil {
			return page, err
		}
		defer func() { _ = res.Body.Close() }()
		if res.StatusCode != http.StatusOK {
			return page, fmt.Errorf("loading books: %s", res.Status)
		}
		err = json.NewDecoder(res.Body).Decode(&page.Items)
		if err != nil {
			return page, err
		}

		links, err := listkit.ParseLinks(res.Header.Values("Link")...)
		if err != nil || links.Next == "" {
			return page, err
		}
		next, err := res.Request.URL.Parse(links.Next) // the link may be relative
		if err != nil {
			return page, err
		}
		page.Next = next.String()
		return page, nil
	}
}

func TestFollowingLinks(t *testing.T) {
	all := []Book{{ID: 1}, {ID: 2}, {ID: 3}, {ID: 4}, {ID: 5}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var opts listkit.QueryOptions
		query, err := listkit.ParseQuery(r.URL.Query(), opts)
		if err != nil {
			writeError(w, err)
			return
		}
		w.Header().Set("Link", query.Links(r.URL, len(all), opts).String())
		start, end := query.Bounds(len(all))
		writeJSON(w, all[start:end])
	}))
	defer server.Close()

	books, err := readAll(t.Context(), linkLoader(server.URL+"/books?page_size=2"))
	require.NoError(t, err)
	assert.Equal(t, all, books)

	_, err = readAll(t.Context(), linkLoader(server.URL+"/books?page=x"))
	assert.ErrorContains(t, err, "400")
}
