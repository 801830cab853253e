package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/browser"
)

func serve(t *testing.T, store *listkit.Store[table]) *httptest.Server {
	server := httptest.NewServer(newHandler(store))
	t.Cleanup(server.Close)
	return server
}

func get(t *testing.T, url string) (status int, body *bufio.Reader) {
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	require.NoError(t, err)
	response, err := (&http.Client{Timeout: time.Minute}).Do(request)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, response.Body.Close()) })
	return response.StatusCode, bufio.NewReader(response.Body)
}

func put(store *listkit.Store[table], j job) {
	store.Update(func(v table) table { return v.WithList(v.List().Append(j)) })
}

func TestStreamSendsOnlyWhatChangedOnItsPage(t *testing.T) {
	store := newStore([]job{{ID: 1, Progress: 30}, {ID: 2, Progress: 20}, {ID: 3, Progress: 10}})
	_, body := get(t, serve(t, store).URL+"/events?page_size=2")
	next := func() string {
		data, err := body.ReadString('\n')
		require.NoError(t, err)
		_, err = body.Discard(1) // the empty line that ends an event
		require.NoError(t, err)
		return strings.TrimPrefix(data, "data: ")
	}
	assert.Contains(t, next(), `"id":2`)

	put(store, job{ID: 3, Progress: 11}) // on another page, so there is no event
	put(store, job{ID: 2, Name: "a\n\nb", Progress: 25})
	assert.JSONEq(t, `{"page": 1, "pages": 2, "matches": 3, "splices": [
		{"index": 1, "remove": 1, "add": [{"id": 2, "name": "a\n\nb", "worker": "", "progress": 25}]}]}`, next())

	put(store, job{ID: 4})
	assert.JSONEq(t, `{"page": 1, "pages": 2, "matches": 4}`, next())
}

func TestBadQueryIsRefused(t *testing.T) {
	status, body := get(t, serve(t, newStore(nil)).URL+"/events?sort=colour")
	message, err := io.ReadAll(body)
	require.NoError(t, err)
	assert.Equal(t, http.StatusBadRequest, status)
	assert.Contains(t, string(message), "colour")
}

// pageText is what the table should show, worked out with plain slices.
func pageText(jobs []job, search string, order func(a, b job) int, page int) string {
	jobs = slices.DeleteFunc(jobs, func(j job) bool { return !strings.Contains(j.Name+j.Worker, search) })
	slices.SortStableFunc(jobs, order)
	var cells []string
	for i, j := range jobs {
		if i/10 == page-1 {
			cells = append(cells, fmt.Sprint(j.ID), j.Name, j.Worker, fmt.Sprint(j.Progress, "%"))
		}
	}
	return strings.Join(cells, "|")
}

func TestPageEndsEqualToTheServersRows(t *testing.T) {
	source := newQueue(400)
	store := newStore(source.fetch())
	server := serve(t, store)
	ctx := browser.Start(t)

	do := func(steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		require.NoError(t, chromedp.Do(ctx, steps...))
	}
	click := func(selector chromedp.CSS) { do(chromedp.Click(selector)) }
	// expect waits until the table shows that page of the server's jobs.
	expect := func(search string, order func(a, b job) int, page int) {
		t.Helper()
		const cells = `[...document.querySelectorAll("td")].map(td => td.textContent).join("|")`
		want := pageText(store.Load().List().Items(), search, order, page)
		_, err := chromedp.Run(ctx, chromedp.Poll[bool](fmt.Sprintf("%s === %q", cells, want)))
		require.Equal(t, want, browser.Eval(ctx, t, cells))
		require.NoError(t, err)
	}
	// churn polls the queue 100 times, faster than the browser can draw.
	churn := func() {
		pollCtx, cancel := context.WithCancel(t.Context())
		defer cancel()
		count := 0
		poll(pollCtx, store, func() []job {
			count++
			if count == 100 {
				cancel()
			}
			return source.fetch()
		}, time.Millisecond)
	}
	byProgress := func(a, b job) int { return b.Progress - a.Progress }
	byName := func(a, b job) int { return strings.Compare(a.Name, b.Name) }

	do(chromedp.EmulateViewport(900, 520), chromedp.Navigate(server.URL))
	expect("", byProgress, 1)
	churn()
	expect("", byProgress, 1)

	do(chromedp.SendKeys(chromedp.CSS("input"), "checkout"))
	expect("checkout", byProgress, 1)
	click("#next")
	expect("checkout", byProgress, 2)
	churn()
	expect("checkout", byProgress, 2)
	browser.Screenshot(ctx, t)

	// The browser reconnects by itself, and catches up with what it missed.
	server.CloseClientConnections()
	churn()
	expect("checkout", byProgress, 2)

	click("[value=name]")
	expect("checkout", byName, 1)
	assert.Equal(t, "Name", browser.Eval(ctx, t, `document.querySelector("[aria-sort=ascending]").textContent`))

	const markup = `</td><img src=x><b>checkout</b> &amp;`
	put(store, job{ID: -1, Name: markup})
	expect("checkout", byName, 1)
	assert.Equal(t, markup, browser.Eval(ctx, t, `document.querySelector("td + td").textContent`))
	assert.Equal(t, "0", browser.Eval(ctx, t, `document.querySelectorAll("img, td *").length`))

	do(chromedp.SendKeys(chromedp.CSS("input"), "zz"))
	expect("checkoutzz", byName, 1)
	assert.Equal(t, "No jobs match", browser.Eval(ctx, t, `document.querySelector("[role=status]").textContent`))
}
