package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
	"github.com/listkit/listkit/examples/internal/testdb"
	"github.com/listkit/listkit/examples/service/catalog"
)

// fetchPage is a client that pages by the Link header alone.
func fetchPage(ctx context.Context, address string) (page listkit.Page[chars.Char], err error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return page, err
	}
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		return page, err
	}
	defer func() { err = errors.Join(err, res.Body.Close()) }()
	if res.StatusCode != http.StatusOK {
		return page, errors.New(res.Status)
	}
	if err := json.NewDecoder(res.Body).Decode(&page); err != nil {
		return page, err
	}
	links, err := listkit.ParseLinks(res.Header.Values("Link")...)
	page.Next, page.Prev = links.Next, links.Prev
	return page, err
}

func startReplica(t *testing.T, db testdb.DB, secrets ...string) string {
	replica := httptest.NewServer(catalog.NewHandler(db.Database, codecOf(t, secrets...)))
	t.Cleanup(replica.Close)
	return replica.URL
}

func TestService(t *testing.T) {
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		require.NoError(t, db.Seed(t.Context()))
		t.Run("reading across replicas and a rotation", func(t *testing.T) { testRotation(t, db) })
		t.Run("searching and going back", func(t *testing.T) { testSearch(t, db) })
		t.Run("bad requests", func(t *testing.T) { testBadRequests(t, db) })
		if db.Dialect == listkit.SQLite {
			t.Run("in a browser", func(t *testing.T) { testInBrowser(t, startReplica(t, db)) })
		} else {
			require.NoError(t, db.Seed(t.Context()), "a second replica seeds too")
		}
	})
}

func testRotation(t *testing.T, db testdb.DB) {
	// The two replicas take each step of the rotation one after the other.
	steps := [][]string{{oldSecret}, {oldSecret, newSecret}, {newSecret, oldSecret}, {newSecret}}
	replicas := [2]string{startReplica(t, db, steps[0]...), startReplica(t, db, steps[0]...)}
	requests := 0
	load := listkit.Loader[chars.Char](func(ctx context.Context, req listkit.Request[chars.Char]) (listkit.Page[chars.Char], error) {
		requests++
		if requests%5 == 0 && requests <= 30 {
			turn := requests/5 + 1
			replicas[turn%2] = startReplica(t, db, steps[turn/2]...)
		}
		return fetchPage(ctx, replicas[requests%2]+cmp.Or(req.Cursor, "/api/chars?sort=-name&page_size=1000"))
	})
	var got []chars.Char
	for c, err := range load.All(t.Context(), listkit.Request[chars.Char]{}) {
		require.NoError(t, err)
		got = append(got, c)
	}
	assert.Greater(t, requests, 30)
	want := chars.All().SortFunc(func(a, b chars.Char) int { return strings.Compare(b.Name, a.Name) })
	assert.True(t, slices.Equal(want.Items(), got))
}

func testSearch(t *testing.T, db testdb.DB) {
	base := startReplica(t, db)
	get := func(path string) listkit.Page[chars.Char] {
		page, err := fetchPage(t.Context(), base+path)
		require.NoError(t, err, path)
		return page
	}
	view := listkit.NewView(chars.All(), listkit.ViewOptions[chars.Char]{PageSize: 20, Match: chars.Match})
	for _, text := range []string{"left ARROW", "%", "a_row", `\`, "' OR 1=1 --", "\r\nX: y"} {
		assert.Equal(t, view.Search(text).Rows(), get("/api/chars?q="+url.QueryEscape(text)).Items, text)
	}
	first := get("/api/chars?q=arrow&sort=name")
	back := get(get(first.Next).Prev)
	assert.Equal(t, first.Items, back.Items)
	assert.Empty(t, back.Prev)

	res, err := http.Get(base + "/api/chars?q=arrow&sort=name")
	require.NoError(t, err)
	require.NoError(t, res.Body.Close())
	links, err := listkit.ParseLinks(res.Header.Values("Link")...)
	require.NoError(t, err)
	arrows := view.Search("arrow").SortFunc(chars.Columns["name"]).WithPagination(listkit.Pagination{}).Rows()
	last := get(links.Last)
	assert.Equal(t, arrows[len(arrows)-20:], last.Items)
	assert.Empty(t, last.Next)
}

func testBadRequests(t *testing.T, db testdb.DB) {
	handler := catalog.NewHandler(db.Database, codecOf(t))
	get := func(target string) *httptest.ResponseRecorder {
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, httptest.NewRequest(http.MethodGet, target, nil))
		return w
	}
	var page listkit.Page[chars.Char]
	require.NoError(t, json.Unmarshal(get("/api/chars").Body.Bytes(), &page))
	for query, param := range map[string]string{
		"cursor=" + page.Next[1:]:             "cursor",
		"cursor=" + page.Next + "&sort=name":  "cursor",
		"cursor=" + page.Next + "&q=a":        "cursor",
		"cursor=" + strings.Repeat("A", 5000): "cursor",
		"sort=age":                            "sort",
		"page=2":                              "page",
		"page_size=x":                         "page_size",
		"q=" + strings.Repeat("a+", 17):       "q",
		"q=a%00":                              "q",
		"q=%zz":                               "query",
	} {
		w := get("/api/chars?" + query)
		assert.Equal(t, http.StatusBadRequest, w.Code, query)
		assert.Contains(t, w.Body.String(), fmt.Sprintf(`"param":%q`, param))
	}
	w := get("/?sort=<b>")
	assert.Equal(t, http.StatusBadRequest, w.Code)
	assert.Contains(t, w.Body.String(), "bad sort &#34;&lt;b&gt;&#34;")
	assert.Contains(t, get("/?q=snowman&page=99").Body.String(), "1–3 of 3")
}

func TestShutdownLetsRequestsFinish(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	ctx, stop := context.WithCancel(t.Context())
	closed := closeSignal{listener, make(chan struct{})}
	done := make(chan error)
	go func() {
		done <- serve(ctx, closed, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			stop()
			<-closed.done
			_, err := io.WriteString(w, `{"items":[{"code":65}]}`)
			assert.NoError(t, err)
		}))
	}()
	page, err := fetchPage(t.Context(), "http://"+listener.Addr().String())
	require.NoError(t, err)
	assert.Len(t, page.Items, 1)
	assert.NoError(t, <-done)
}

// A closeSignal is a listener that says when it is closed.
type closeSignal struct {
	net.Listener
	done chan struct{}
}

func (c closeSignal) Close() error {
	defer close(c.done)
	return c.Listener.Close()
}
