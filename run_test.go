package listkit

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func searching(text string) func(AsyncList[rec]) AsyncList[rec] {
	return func(a AsyncList[rec]) AsyncList[rec] { return a.Search(text) }
}

func TestRunAgainstAServer(t *testing.T) {
	arrived, aborted := make(chan struct{}), make(chan string, 8)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		q, err := ParseQuery(r.URL.Query(), QueryOptions{})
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
			page, err := scripted(map[string]string{"": "a b>2", "2": "b c>"})(r.Context(), Request[rec]{Cursor: q.Cursor})
			assert.NoError(t, errors.Join(err, json.NewEncoder(w).Encode(page)))
		}
	}))
	defer server.Close()
	load := func(ctx context.Context, req Request[rec]) (page Page[rec], err error) {
		get, err := http.NewRequestWithContext(ctx, http.MethodGet, server.URL+"?"+req.Query().Values(QueryOptions{}).Encode(), nil)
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
	store, done := NewStore(keyedAsync().Search("slow")), make(chan error)
	go func() { done <- Run(ctx, store, load) }()
	settled := func(change func(AsyncList[rec]) AsyncList[rec]) (a AsyncList[rec]) {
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
	assert.Equal(t, "a b c", idText(settled(AsyncList[rec].LoadMore).List().Items()))

	store.Update(searching("slow"))
	<-arrived
	store.Update(AsyncList[rec].Cancel)
	assert.Equal(t, "slow", <-aborted)
	store.Update(AsyncList[rec].Reload)
	<-arrived
	stop()
	assert.Equal(t, context.Canceled, <-done)
	assert.Equal(t, "slow", <-aborted)
	assert.Equal(t, Loading, store.Load().Status())

	stacks := make([]byte, 1<<20)
	assert.NotContains(t, string(stacks[:runtime.Stack(stacks, true)]), ".deliver(", "no load is left running")
}

// A synctest bubble fails if it ends with a goroutine left.
func TestRunWithALoaderThatIgnoresItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		delays := map[string]time.Duration{"old": time.Minute, "new": time.Second, "last": time.Hour}
		load := Loader[rec](func(_ context.Context, req Request[rec]) (Page[rec], error) {
			time.Sleep(delays[req.Search])
			return Page[rec]{Items: recs(req.Search)}, nil
		})
		ctx, stop := context.WithCancel(t.Context())
		store, done := NewStore(keyedAsync().Search("old")), make(chan error)
		go func() { done <- Run(ctx, store, load) }()
		synctest.Wait()
		asked := store.Update(searching("new"))
		for _, wait := range []time.Duration{2 * time.Second, 2 * time.Minute} {
			time.Sleep(wait)
			assert.Equal(t, "new", idText(store.Load().List().Items()))
		}

		store.Update(func(AsyncList[rec]) AsyncList[rec] { return asked }) // an undo
		time.Sleep(2 * time.Second)
		assert.Equal(t, Idle, store.Load().Status(), "a request that is pending again is loaded again")

		store.Update(searching("last"))
		synctest.Wait()
		stopped := time.Now()
		stop()
		assert.Equal(t, context.Canceled, <-done)
		assert.Equal(t, time.Hour, time.Since(stopped))
		assert.Equal(t, Loading, store.Load().Status())
	})
}
