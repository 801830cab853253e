package listkit

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// scripted answers each cursor with "rows>next", and fails on any other.
func scripted(pages map[string]string) Loader[rec] {
	return func(_ context.Context, req Request[rec]) (Page[rec], error) {
		rows, next, ok := strings.Cut(pages[req.Cursor], ">")
		if !ok {
			return Page[rec]{}, errServer
		}
		return Page[rec]{Items: recs(rows), Next: next, Meta: req.Cursor}, nil
	}
}

func TestHooks(t *testing.T) {
	var calls []string
	hooks := Hooks[rec]{
		OnBefore:  func(Request[rec]) { calls = append(calls, "before") },
		OnSuccess: func(Request[rec], Page[rec]) { calls = append(calls, "success") },
		OnError:   func(Request[rec], error) { calls = append(calls, "error") },
		OnFinally: func(Request[rec], Page[rec], error) { calls = append(calls, "finally") },
	}
	aborted, cancel := context.WithCancel(t.Context())
	cancel()
	good := scripted(map[string]string{"": "a>"})
	for _, c := range []struct {
		load           Loader[rec]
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
		if calls = nil; c.aborted {
			ctx = aborted
		}
		_, err := c.load.WithHooks(Hooks[rec]{}).WithHooks(hooks)(ctx, Request[rec]{})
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
		{2, 9, []time.Duration{0, s}, errServer},
		{math.MinInt, 9, []time.Duration{0}, errServer},
		{math.MaxInt, 9, []time.Duration{0, s, 3 * s, 7 * s}, context.DeadlineExceeded},
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 10*s)
			defer cancel()
			var tries []time.Duration
			start := time.Now()
			_, err := Loader[rec](func(context.Context, Request[rec]) (Page[rec], error) {
				if tries = append(tries, time.Since(start)); len(tries) <= c.failures {
					panic(errServer)
				}
				return Page[rec]{}, nil
			}).WithRetry(c.attempts, s)(ctx, Request[rec]{})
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
		_, err := load(ctx, Request[rec]{})
		assert.Equal(t, context.DeadlineExceeded, err)
	})
}

func drain(ctx context.Context, load Loader[rec]) string {
	var out []string
	for item, err := range load.All(ctx, Request[rec]{}) {
		if err != nil {
			item.ID = err.Error()
		}
		out = append(out, item.ID)
	}
	return strings.Join(out, " ")
}

func TestAll(t *testing.T) {
	var asked []string
	load := scripted(map[string]string{"": "a b>0", "0": ">1", "1": "c>"}).WithHooks(Hooks[rec]{
		OnBefore: func(r Request[rec]) {
			asked = append(asked, fmt.Sprintf("%v %q %d %v", r.More, r.Cursor, r.Offset, r.Meta))
		},
	})
	assert.Equal(t, "a b c", drain(t.Context(), load))
	assert.Equal(t, []string{`false "" 0 <nil>`, `true "0" 2 `, `true "1" 2 0`}, asked)

	asked = nil
	for item, err := range load.All(t.Context(), Request[rec]{}) {
		assert.NoError(t, err)
		if item.ID == "b" {
			break
		}
	}
	assert.Len(t, asked, 1)

	assert.Empty(t, drain(t.Context(), scripted(map[string]string{"": ">"})))
	assert.Equal(t, "a server failed", drain(t.Context(), scripted(map[string]string{"": "a>1"})))
	assert.Equal(t, "a "+ErrNoProgress.Error(), drain(t.Context(), scripted(map[string]string{"": "a>1", "1": ">1"})))
}

func TestSettle(t *testing.T) {
	a, err := Settle(t.Context(), keyedAsync(), scripted(map[string]string{"": "a>2"}))
	require.NoError(t, err)
	for want, load := range map[string]Loader[rec]{
		"server failed":             scripted(nil),
		"the loader panicked: oops": func(context.Context, Request[rec]) (Page[rec], error) { panic("oops") },
		"ended its goroutine":       func(context.Context, Request[rec]) (Page[rec], error) { runtime.Goexit(); return Page[rec]{}, nil },
	} {
		failed, err := Settle(t.Context(), a.LoadMore(), load)
		require.ErrorContains(t, err, want)
		assert.Equal(t, err, failed.Err())
		assert.Equal(t, recs("a"), failed.List().Items())
	}
}

func TestWaitsEndThoughTheLoaderIgnoresItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		defer close(release)
		deaf := func(context.Context, Request[rec]) (Page[rec], error) { <-release; return Page[rec]{}, nil }
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		start := keyedAsync()
		a, err := Settle(ctx, start, deaf)
		assert.Equal(t, context.DeadlineExceeded, err)
		assert.Equal(t, pending(t, start), pending(t, a))
		assert.Equal(t, err.Error(), drain(ctx, deaf))
	})
}

func TestRetryHeedsTheError(t *testing.T) {
	assert.NoError(t, Permanent(nil))
	assert.NoError(t, RetryAfter(nil, time.Second))
	for err, want := range map[error]time.Duration{
		errServer:                                            3 * time.Second,
		Permanent(errServer):                                 0,
		RetryAfter(Permanent(errServer), 1):                  0,
		RetryAfter(errServer, 1500*time.Millisecond):         3500 * time.Millisecond,
		fmt.Errorf("%w", RetryAfter(errServer, time.Minute)): 2 * time.Minute,
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			_, got := Loader[rec](func(context.Context, Request[rec]) (Page[rec], error) { return Page[rec]{}, err }).
				WithRetry(3, time.Second)(t.Context(), Request[rec]{})
			assert.Equal(t, want, time.Since(start))
			assert.ErrorIs(t, got, errServer)
			assert.EqualError(t, got, errServer.Error())
		})
	}
}
