package manual_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

type Post struct{ ID, Title string }

func postID(p Post) string { return p.ID }

// postLoader reads a server that answers {"items": [...], "next": "..."}.
func postLoader(address string) listkit.Loader[Post] {
	return func(ctx context.Context, req listkit.Request[Post]) (listkit.Page[Post], error) {
		var page listkit.Page[Post]
		params := url.Values{"cursor": {req.Cursor}, "q": {req.Search}}
		get, err := http.NewRequestWithContext(ctx, http.MethodGet, address+"?"+params.Encode(), nil)
		if err != nil {
			return page, err
		}
		res, err := http.DefaultClient.Do(get)
		if err != nil {
			return page, err
		}
		defer func() { _ = res.Body.Close() }()
		if res.StatusCode != http.StatusOK {
			return page, fmt.Errorf("loading posts: %s", res.Status)
		}
		err = json.NewDecoder(res.Body).Decode(&page)
		return page, err
	}
}

// servePosts serves 100 posts, 20 to a page, once it has failed so many times. It
// returns its address.
func servePosts(t *testing.T, failures int64) string {
	t.Helper()
	var requests atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) <= failures {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		start, _ := strconv.Atoi(r.FormValue("cursor")) // 0 if there is none
		var page listkit.Page[Post]
		for i := start; i < start+20; i++ {
			page.Items = append(page.Items, Post{ID: strconv.Itoa(i), Title: r.FormValue("q") + strconv.Itoa(i)})
		}
		if start+20 < 100 {
			page.Next = strconv.Itoa(start + 20)
		}
		assert.NoError(t, json.NewEncoder(w).Encode(page))
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func twoPages(ctx context.Context, load listkit.Loader[Post]) ([]Post, error) {
	posts := listkit.NewAsyncList(listkit.AsyncOptions[Post]{Key: postID}) // requests the first page
	posts, err := listkit.Settle(ctx, posts, load)
	if err != nil {
		return nil, err
	}
	posts, err = listkit.Settle(ctx, posts.LoadMore(), load)
	return posts.List().Items(), err
}

func TestSettle(t *testing.T) {
	posts, err := twoPages(t.Context(), postLoader(servePosts(t, 0)))
	require.NoError(t, err)
	assert.Len(t, posts, 40)

	_, err = twoPages(t.Context(), postLoader(servePosts(t, 1)))
	assert.EqualError(t, err, "loading posts: 503 Service Unavailable")
}

func TestRun(t *testing.T) {
	ctx, load := t.Context(), postLoader(servePosts(t, 0))

	type Posts = listkit.AsyncList[Post]
	store := listkit.NewStore(listkit.NewAsyncList(listkit.AsyncOptions[Post]{Key: postID}))
	go func() { _ = listkit.Run(ctx, store, load) }() // returns when ctx ends

	// From any goroutine:
	store.Update(func(posts Posts) Posts { return posts.Search("go") })

	for posts := range store.Watch(ctx) {
		if posts.Status() != listkit.Loading {
			require.NoError(t, posts.Err())
			assert.Equal(t, "go0", posts.List().At(0).Title)
			break
		}
	}
}

func TestRetry(t *testing.T) {
	address := servePosts(t, 2)
	var logged []error
	logError := func(_ listkit.Request[Post], err error) { logged = append(logged, err) }

	load := postLoader(address).
		WithHooks(listkit.Hooks[Post]{OnError: logError}).
		WithRetry(3, 100*time.Millisecond)

	_, err := twoPages(t.Context(), load)
	require.NoError(t, err)
	assert.Len(t, logged, 2)
}

func TestInfinite(t *testing.T) {
	ctx, load := t.Context(), postLoader(servePosts(t, 0))

	feed := listkit.NewInfinite(listkit.InfiniteOptions[Post]{
		Async:     listkit.AsyncOptions[Post]{Key: postID},
		Window:    listkit.VirtualOptions{Viewport: 10}, // each row is 1 high
		Threshold: 5,                                    // load when the end is this near
	})
	feed, err := listkit.Settle(ctx, feed, load) // loads 20 posts

	require.NoError(t, err)
	assert.Equal(t, 20, feed.Window().Len())

	feed = feed.ScrollBy(6)                     // only 4 rows are left below the viewport
	feed, err = listkit.Settle(ctx, feed, load) // loads 20 more

	require.NoError(t, err)
	assert.Equal(t, 40, feed.Window().Len())

	lines := make([]string, feed.Window().Viewport())
	for item, post := range feed.Rows() {
		y := item.Start - feed.Window().Offset()
		if y >= 0 && y < len(lines) { // Rows includes a few beyond each edge
			lines[y] = post.Title
		}
	}
	assert.Equal(t, []string{"6", "7", "8", "9", "10", "11", "12", "13", "14", "15"}, lines)
}
