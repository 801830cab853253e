package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
	"github.com/listkit/listkit/examples/internal/testdb"
	"github.com/listkit/listkit/examples/service/catalog"
)

func remoteSession(t *testing.T, handler http.Handler) *session {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	m, err := startModel(0, server.URL)
	require.NoError(t, err)
	s := &session{model: m, t: t}
	s.send(tea.WindowSizeMsg{Width: 80, Height: 24})
	return s
}

func TestScrollingTheService(t *testing.T) {
	db := testdb.New(t, listkit.SQLite)
	require.NoError(t, db.Seed(t.Context()))
	codec, err := listkit.NewCursorCodec(0, []byte("a secret for tests only"))
	require.NoError(t, err)
	s := remoteSession(t, catalog.NewHandler(db.Database, codec))
	s.press("/arrow enter n n")
	s.answer()
	assert.Contains(t, s.View().Content, "\x1b[1;4mARROW", "matches are highlighted")

	want := listkit.NewView(chars.All(), listkit.ViewOptions[chars.Char]{Match: chars.Match, Columns: chars.Columns}).WithQuery(s.view.Query())
	s.press("space")
	for _, way := range []struct {
		key        string
		from, step int
	}{{"down", 0, 1}, {"up", want.Len() - 1, -1}} {
		for n := range want.Len() {
			require.Equal(t, want.KeyAt(way.from+n*way.step), s.rows().KeyAt(s.feed.Focus()))
			require.LessOrEqual(t, s.rows().Len(), maxPages*rowsPerLoad)
			s.send(testKeys[way.key])
			if len(s.loads) > 0 {
				require.Contains(t, s.answer(), "\n> [")
			}
		}
		require.Equal(t, []bool{way.step > 0, way.step < 0}, []bool{s.feed.Async().NoMore(), s.feed.Async().NoPrev()})
	}
	assert.Equal(t, string(want.At(0).Code), s.chosen(), "the selection outlasts its row")

	s.press("end up up up")
	before := strings.Split(s.answer(), "\n")
	gone := s.rows().At(1)
	db.Must(fmt.Sprint("DELETE FROM listkit_chars WHERE code = ", gone.Code))
	s.press("ctrl+r")
	assert.Equal(t, before[:20], strings.Split(s.answer(), "\n")[:20], "a refresh keeps the place")
	assert.False(t, s.rows().Contains(gone))

	for range 2 * maxPages {
		s.press("end")
		s.answer()
	}
	require.False(t, s.rows().Contains(want.At(0)), "the first page is evicted")
	s.press("home")
	assert.Contains(t, strings.Split(s.answer(), "\n")[2], "> [x] "+want.At(0).Cell())
}

func TestServerTextStaysText(t *testing.T) {
	for body, want := range map[string]string{
		`{"items":[{"code":27,"name":"a\u001b[2J\nb"}]}`: `U+001B   a\x1b[2J\nb`,
		`{"error":"no\u001b[2J"}`:                        `Failed: 400 Bad Request: no\x1b[2J`,
	} {
		s := remoteSession(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			if strings.Contains(body, "error") {
				w.WriteHeader(http.StatusBadRequest)
			}
			_, err := io.WriteString(w, body)
			assert.NoError(t, err)
		}))
		assert.Contains(t, s.answer(), want)
		assert.NotContains(t, s.View().Content, "\x1b[2J")
	}
	_, err := startModel(0, "localhost:8080")
	assert.ErrorContains(t, err, "want one like")
}

func TestRefusalsSayWhenToTryAgain(t *testing.T) {
	for _, c := range []struct {
		status int
		after  string
		waits  time.Duration
	}{{404, "9", 0}, {408, "", time.Second}, {429, "9", 9 * time.Second}, {503, "Sat, 01 Jan 2000 00:01:00 GMT", time.Minute}, {500, "soon", time.Second}} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			var load listkit.Loader[chars.Char] = func(context.Context, listkit.Request[chars.Char]) (page listkit.Page[chars.Char], _ error) {
				res := &http.Response{StatusCode: c.status, Header: http.Header{"Retry-After": {c.after}}}
				return page, responseError(res, json.NewDecoder(http.NoBody))
			}
			_, err := load.WithRetry(2, time.Second)(t.Context(), listkit.Request[chars.Char]{})
			assert.Error(t, err)
			assert.Equal(t, c.waits, time.Since(start), c.status)
		})
	}
}
