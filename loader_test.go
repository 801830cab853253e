package listkit_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// scripted answers each cursor with "rows>next", and fails on any other.
func scripted(pages map[string]string) listkit.Loader[rec] {
	return func(_ context.Context, req listkit.Request[rec]) (listkit.Page[rec], error) {
		rows, next, ok := strings.Cut(pages[req.Cursor], ">")
		if !ok {
			return listkit.Page[rec]{}, testkit.ErrServer
		}
		return listkit.Page[rec]{Items: testkit.Recs(rows), Next: next, Meta: req.Cursor}, nil
	}
}

func TestHooks(t *testing.T) {
	var calls []string
	hooks := listkit.Hooks[rec]{
		OnBefore:  func(listkit.Request[rec]) { calls = append(calls, "before") },
		OnSuccess: func(listkit.Request[rec], listkit.Page[rec]) { calls = append(calls, "success") },
		OnError:   func(listkit.Request[rec], error) { calls = append(calls, "error") },
		OnFinally: func(listkit.Request[rec], listkit.Page[rec], error) { calls = append(calls, "finally") },
	}
	aborted, cancel := context.WithCancel(t.Context())
	cancel()
	good := scripted(map[string]string{"": "a>"})
	for _, c := range []struct {
		load           listkit.Loader[rec]
		aborted, fails bool
		want           string
	}{
		{good, false, false, "before success finally"},
		{scripted(nil), false, true, "before error finally"},
		{nil, false, true, "before error finally"}, // panics
		{good, true, false, "before finally"},
		{scripted(nil), true, true, "before finally"},
	} {
		ctx := t.Context()
		calls = nil
		if c.aborted {
			ctx = aborted
		}
		_, err := c.load.WithHooks(listkit.Hooks[rec]{}).WithHooks(hooks)(ctx, listkit.Request[rec]{})
		assert.Equal(t, c.fails, err != nil)
		assert.Equal(t, c.want, strings.Join(calls, " "))
	}
}

func TestRetry(t *testing.T) {
	const s = time.Second
	for _, c := range []struct {
		attempts, failures int
		want               []time.Duration
		err                error
	}{
		{5, 3, []time.Duration{0, s, 3 * s, 7 * s}, nil},
		{2, 9, []time.Duration{0, s}, testkit.ErrServer},
		{math.MinInt, 9, []time.Duration{0}, testkit.ErrServer},
		{math.MaxInt, 9, []time.Duration{0, s, 3 * s, 7 * s}, context.DeadlineExceeded},
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 10*s)
			defer cancel()
			var tries []time.Duration
			start := time.Now()
			_, err := listkit.Loader[rec](func(context.Context, listkit.Request[rec]) (listkit.Page[rec], error) {
				tries = append(tries, time.Since(start))
				if len(tries) <= c.failures {
					panic(testkit.ErrServer)
				}
				return listkit.Page[rec]{}, nil
			}).WithRetry(c.attempts, s)(ctx, listkit.Request[rec]{})
			assert.ErrorIs(t, err, c.err)
			assert.Equal(t, c.want, tries)
			assert.LessOrEqual(t, time.Since(start), 10*s)
		})
	}
}

func TestDebounceDelaysFirstPagesOnly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		load, start := scripted(map[string]string{"": "a>2", "2": "b>"}).WithDebounce(time.Second), time.Now()
		assert.Equal(t, "a b", drain(t.Context(), load))
		assert.Equal(t, time.Second, time.Since(start))

		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		_, err := load(ctx, listkit.Request[rec]{})
		assert.Equal(t, context.DeadlineExceeded, err)
	})
}

func drain(ctx context.Context, load listkit.Loader[rec]) string {
	var out []string
	for item, err := range load.All(ctx, listkit.Request[rec]{}) {
		if err != nil {
			item.ID = err.Error()
		}
		out = append(out, item.ID)
	}
	return strings.Join(out, " ")
}

func TestAll(t *testing.T) {
	var asked []string
	load := scripted(map[string]string{"": "a b>0", "0": ">1", "1": "c>"}).WithHooks(listkit.Hooks[rec]{
		OnBefore: func(r listkit.Request[rec]) {
			asked = append(asked, fmt.Sprintf("%v %q %d %v", r.More, r.Cursor, r.Offset, r.Meta))
		},
	})
	assert.Equal(t, "a b c", drain(t.Context(), load))
	assert.Equal(t, []string{`false "" 0 <nil>`, `true "0" 2 `, `true "1" 2 0`}, asked)

	asked = nil
	for item, err := range load.All(t.Context(), listkit.Request[rec]{}) {
		assert.NoError(t, err)
		if item.ID == "b" {
			break
		}
	}
	assert.Len(t, asked, 1)

	assert.Empty(t, drain(t.Context(), scripted(map[string]string{"": ">"})))
	assert.Equal(t, "a server failed", drain(t.Context(), scripted(map[string]string{"": "a>1"})))
	assert.Equal(t, "a "+listkit.ErrNoProgress.Error(), drain(t.Context(), scripted(map[string]string{"": "a>1", "1": ">1"})))
}

// drainPages returns each page from the cursor on as "rows>next", and then any error.
func drainPages(ctx context.Context, load listkit.Loader[rec], cursor string) []string {
	var out []string
	for page, err := range load.Pages(ctx, listkit.Request[rec]{Cursor: cursor}) {
		if err != nil {
			out = append(out, err.Error())
		} else {
			out = append(out, idText(page.Items)+">"+page.Next)
		}
	}
	return out
}

func TestLoaderPages(t *testing.T) {
	noProgress := listkit.ErrNoProgress.Error()
	for name, c := range map[string]struct {
		pages map[string]string
		want  []string
	}{
		"empty pages too": {pages: map[string]string{"": "a b>1", "1": ">2", "2": ">"}, want: []string{"a b>1", ">2", ">"}},
		"an error":        {pages: map[string]string{"": "a>1"}, want: []string{"a>1", "server failed"}},
		"a stalled walk":  {pages: map[string]string{"": "a>1", "1": ">1"}, want: []string{"a>1", ">1", noProgress}},
	} {
		assert.Equal(t, c.want, drainPages(t.Context(), scripted(c.pages), ""), name)
	}
	cycling := scripted(map[string]string{"1": "a>2", "2": "b>1"})
	assert.Contains(t, drainPages(t.Context(), cycling, "1"), noProgress)
	assert.Contains(t, drainPages(t.Context(), nil, "")[0], "the loader panicked")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Equal(t, []string{context.Canceled.Error()}, drainPages(ended, cycling, "1"))
}

func TestLoaderPagesResume(t *testing.T) {
	loads := 0
	load := scripted(map[string]string{"": "a b>1", "1": "c>2", "2": "d>"}).WithHooks(listkit.Hooks[rec]{
		OnBefore: func(listkit.Request[rec]) { loads++ },
	})
	pages := load.Pages(t.Context(), listkit.Request[rec]{})
	var saved string
	for range 2 { // each loop over the iterator starts afresh
		for page, err := range pages {
			require.NoError(t, err)
			saved = page.Next
			break
		}
	}
	assert.Equal(t, 2, loads, "no page is loaded ahead")
	assert.Equal(t, []string{"c>2", "d>"}, drainPages(t.Context(), load, saved))
}

func TestRetryGivesUpOnAQueryError(t *testing.T) {
	_, refusal := listkit.ParseQuery(urlValues(t, "page=0"), listkit.QueryOptions{})
	for _, want := range []error{refusal, fmt.Errorf("listing: %w", refusal), listkit.RetryAfter(refusal, 1)} {
		tries := 0
		load := listkit.Loader[rec](func(context.Context, listkit.Request[rec]) (listkit.Page[rec], error) {
			tries++
			return listkit.Page[rec]{}, want
		})
		_, err := load.WithRetry(3, 0)(t.Context(), listkit.Request[rec]{})
		assert.Equal(t, want, err)
		assert.Equal(t, 1, tries)
	}
}

func TestSettle(t *testing.T) {
	a, err := listkit.Settle(t.Context(), keyedAsync(), scripted(map[string]string{"": "a>2"}))
	require.NoError(t, err)
	for want, load := range map[string]listkit.Loader[rec]{
		"server failed":             scripted(nil),
		"the loader panicked: oops": func(context.Context, listkit.Request[rec]) (listkit.Page[rec], error) { panic("oops") },
		"ended its goroutine": func(context.Context, listkit.Request[rec]) (listkit.Page[rec], error) {
			runtime.Goexit()
			return listkit.Page[rec]{}, nil
		},
	} {
		failed, err := listkit.Settle(t.Context(), a.LoadMore(), load)
		require.ErrorContains(t, err, want)
		assert.Equal(t, err, failed.Err())
		assert.Equal(t, testkit.Recs("a"), failed.List().Items())
	}
}

// A titledList is a user's own state around an AsyncList.
type titledList struct {
	title string
	rows  listkit.AsyncList[rec]
}

func (s titledList) Pending() (listkit.Request[rec], bool) { return s.rows.Pending() }

func (s titledList) Err() error { return s.rows.Err() }

func (s titledList) Resolve(req listkit.Request[rec], page listkit.Page[rec], err error) titledList {
	s.rows = s.rows.Resolve(req, page, err)
	s.title = fmt.Sprint(s.rows.List().Len(), " rows")
	return s
}

func TestSettleDrivesAnyAsync(t *testing.T) {
	load := scripted(map[string]string{"": "a b>broken"})
	s := titledList{rows: listkit.NewAsyncList(listkit.AsyncOptions[rec]{})}
	s, err := listkit.Settle(t.Context(), s, load)
	require.NoError(t, err)
	assert.Equal(t, "2 rows", s.title)

	s.rows = s.rows.LoadMore()
	_, err = listkit.Settle(t.Context(), s, load)
	assert.ErrorIs(t, err, testkit.ErrServer)
}

func TestWaitsEndThoughTheLoaderIgnoresItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		defer close(release)
		deaf := func(context.Context, listkit.Request[rec]) (listkit.Page[rec], error) {
			<-release
			return listkit.Page[rec]{}, nil
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		start := keyedAsync()
		a, err := listkit.Settle(ctx, start, deaf)
		assert.Equal(t, context.DeadlineExceeded, err)
		assert.Equal(t, testkit.Pending(t, start), testkit.Pending(t, a))
		assert.Equal(t, err.Error(), drain(ctx, deaf))
	})
}

func TestRetryHeedsTheError(t *testing.T) {
	assert.NoError(t, listkit.Permanent(nil))
	assert.NoError(t, listkit.RetryAfter(nil, time.Second))
	for err, want := range map[error]time.Duration{
		testkit.ErrServer:                                                    3 * time.Second,
		listkit.Permanent(testkit.ErrServer):                                 0,
		listkit.RetryAfter(listkit.Permanent(testkit.ErrServer), 1):          0,
		listkit.RetryAfter(testkit.ErrServer, 1500*time.Millisecond):         3500 * time.Millisecond,
		fmt.Errorf("%w", listkit.RetryAfter(testkit.ErrServer, time.Minute)): 2 * time.Minute,
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			_, got := listkit.Loader[rec](func(context.Context, listkit.Request[rec]) (listkit.Page[rec], error) {
				return listkit.Page[rec]{}, err
			}).
				WithRetry(3, time.Second)(t.Context(), listkit.Request[rec]{})
			assert.Equal(t, want, time.Since(start))
			assert.ErrorIs(t, got, testkit.ErrServer)
			assert.EqualError(t, got, testkit.ErrServer.Error())
		})
	}
}

func searching(text string) func(listkit.AsyncList[rec]) listkit.AsyncList[rec] {
	return func(a listkit.AsyncList[rec]) listkit.AsyncList[rec] { return a.Search(text) }
}

func TestRunAgainstAServer(t *testing.T) {
	arrived, aborted := make(chan struct{}), make(chan string, 8)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		q, err := listkit.ParseQuery(r.URL.Query(), listkit.QueryOptions{})
		assert.NoError(t, err)
		switch q.Search {
		case "slow", "slower":
			arrived <- struct{}{}
			<-r.Context().Done()
			aborted <- q.Search
		case "fail":
			http.Error(w, "down", http.StatusServiceUnavailable)
		case "drop":
			panic(http.ErrAbortHandler)
		default:
			page, err := scripted(map[string]string{"": "a b>2", "2": "b c>"})(r.Context(), listkit.Request[rec]{Cursor: q.Cursor})
			assert.NoError(t, errors.Join(err, json.NewEncoder(w).Encode(page)))
		}
	}))
	defer server.Close()
	load := func(ctx context.Context, req listkit.Request[rec]) (page listkit.Page[rec], err error) {
		get, err := http.NewRequestWithContext(ctx, http.MethodGet, server.URL+"?"+req.Query().Values(listkit.QueryOptions{}).Encode(), nil)
		if err != nil {
			return page, err
		}
		res, err := server.Client().Do(get)
		if err != nil {
			return page, err
		}
		if res.StatusCode != http.StatusOK {
			return page, errors.Join(errors.New(res.Status), res.Body.Close())
		}
		err = json.NewDecoder(res.Body).Decode(&page)
		return page, errors.Join(err, res.Body.Close())
	}

	ctx, stop := context.WithCancel(t.Context())
	store, done := listkit.NewStore(keyedAsync().Search("slow")), make(chan error)
	go func() { done <- listkit.Run(ctx, store, load) }()
	settled := func(change func(listkit.AsyncList[rec]) listkit.AsyncList[rec]) (a listkit.AsyncList[rec]) {
		store.Update(change)
		for a = range store.Watch(ctx) {
			if !isPending(a) {
				break
			}
		}
		return a
	}

	<-arrived
	store.Update(searching("slower"))
	assert.Equal(t, "slow", <-aborted)
	<-arrived
	assert.Equal(t, "a b", idText(settled(searching("")).List().Items()))
	assert.Equal(t, "slower", <-aborted)
	require.ErrorContains(t, settled(searching("fail")).Err(), "503")
	require.ErrorContains(t, settled(searching("drop")).Err(), "EOF")
	assert.Equal(t, "a b", idText(store.Load().List().Items()))
	require.NoError(t, settled(searching("good")).Err())
	assert.Equal(t, "a b c", idText(settled(listkit.AsyncList[rec].LoadMore).List().Items()))

	store.Update(searching("slow"))
	<-arrived
	store.Update(listkit.AsyncList[rec].Cancel)
	assert.Equal(t, "slow", <-aborted)
	store.Update(listkit.AsyncList[rec].Reload)
	<-arrived
	stop()
	assert.Equal(t, context.Canceled, <-done)
	assert.Equal(t, "slow", <-aborted)
	assert.Equal(t, listkit.Loading, store.Load().Status())

	stacks := make([]byte, 1<<20)
	assert.NotContains(t, string(stacks[:runtime.Stack(stacks, true)]), ".deliver(", "no load is left running")
}

// A synctest bubble fails if it ends with a goroutine left.
func TestRunWithALoaderThatIgnoresItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		delays := map[string]time.Duration{"old": time.Minute, "new": time.Second, "last": time.Hour}
		load := listkit.Loader[rec](func(_ context.Context, req listkit.Request[rec]) (listkit.Page[rec], error) {
			time.Sleep(delays[req.Search])
			return listkit.Page[rec]{Items: testkit.Recs(req.Search)}, nil
		})
		ctx, stop := context.WithCancel(t.Context())
		store, done := listkit.NewStore(keyedAsync().Search("old")), make(chan error)
		go func() { done <- listkit.Run(ctx, store, load) }()
		synctest.Wait()
		asked := store.Update(searching("new"))
		for _, wait := range []time.Duration{2 * time.Second, 2 * time.Minute} {
			time.Sleep(wait)
			assert.Equal(t, "new", idText(store.Load().List().Items()))
		}

		store.Update(func(listkit.AsyncList[rec]) listkit.AsyncList[rec] { return asked }) // an undo
		time.Sleep(2 * time.Second)
		assert.Equal(t, listkit.Idle, store.Load().Status(), "a request that is pending again is loaded again")

		store.Update(searching("last"))
		synctest.Wait()
		stopped := time.Now()
		stop()
		assert.Equal(t, context.Canceled, <-done)
		assert.Equal(t, time.Hour, time.Since(stopped))
		assert.Equal(t, listkit.Loading, store.Load().Status())
	})
}
