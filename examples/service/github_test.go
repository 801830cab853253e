package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"testing"

	"github.com/google/go-github/v93/github"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// serveTags starts a server that lists tags as GitHub's API does, and returns a
// go-github client for it.
func serveTags(t *testing.T, names []string) *github.Client {
	t.Helper()
	opts := listkit.QueryOptions{Params: listkit.QueryParams{PageSize: "per_page"}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		q, err := listkit.ParseQuery(r.URL.Query(), opts)
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		start, end := q.Bounds(len(names))
		tags := []github.RepositoryTag{}
		for _, name := range names[start:end] {
			tags = append(tags, github.RepositoryTag{Name: &name})
		}
		base := &url.URL{Scheme: "http", Host: r.Host, Path: r.URL.Path, RawQuery: r.URL.RawQuery}
		w.Header().Set("Link", q.Links(base, len(names), opts).String())
		assert.NoError(t, json.NewEncoder(w).Encode(tags))
	}))
	t.Cleanup(server.Close)

	address := server.URL + "/"
	client, err := github.NewClient(github.WithHTTPClient(server.Client()), github.WithURLs(&address, &address))
	require.NoError(t, err)
	return client
}

func TestGoGitHubFollowsQueryLinks(t *testing.T) {
	const pageSize, lastPage = 5, 5
	var names []string
	for i := range 23 {
		names = append(names, fmt.Sprintf("v1.%d.0", i))
	}
	client := serveTags(t, names)
	list := func(t *testing.T, page int) ([]string, *github.Response) {
		t.Helper()
		options := &github.ListOptions{Page: page, PerPage: pageSize}
		tags, res, err := client.Repositories.ListTags(t.Context(), "owner", "repo", options)
		require.NoError(t, err)
		assert.Equal(t, 1, res.FirstPage)
		assert.Equal(t, lastPage, res.LastPage)
		var got []string
		for _, tag := range tags {
			got = append(got, tag.GetName())
		}
		return got, res
	}

	// To go-github, page 0 means that there is no link. It would miss the first
	// page on the way back if that link did not name its page.
	t.Run("to the end and back", func(t *testing.T) {
		forward, res := list(t, 0)
		backward := forward
		for res.NextPage != 0 {
			require.Less(t, len(forward), len(names))
			backward, res = list(t, res.NextPage)
			forward = slices.Concat(forward, backward)
		}
		assert.Equal(t, names, forward)

		// Now backward holds the last page.
		for res.PrevPage != 0 {
			require.Less(t, len(backward), len(names))
			var page []string
			page, res = list(t, res.PrevPage)
			backward = slices.Concat(page, backward)
		}
		assert.Equal(t, names, backward)
	})

	t.Run("by its iterator", func(t *testing.T) {
		var got []string
		options := &github.ListOptions{PerPage: pageSize}
		for tag, err := range client.Repositories.ListTagsIter(t.Context(), "owner", "repo", options) {
			require.NoError(t, err)
			require.Less(t, len(got), len(names))
			got = append(got, tag.GetName())
		}
		assert.Equal(t, names, got)
	})

	t.Run("past the end", func(t *testing.T) {
		got, res := list(t, 9)
		assert.Empty(t, got)
		assert.Zero(t, res.NextPage)
		assert.Equal(t, lastPage, res.PrevPage)
	})
}
