package listkit

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/listkit/listkit/internal/cycle"
	"github.com/listkit/listkit/internal/ints"
)

// A Loader fetches the page that a request asks for. It should return soon
// after ctx ends. Wherever this package calls a Loader, its panic becomes that
// request's error.
type Loader[T any] func(ctx context.Context, req Request[T]) (Page[T], error)

// Hooks are called around each load, on the goroutine that runs it. Any of them
// may be nil.
type Hooks[T any] struct {
	OnBefore  func(Request[T])
	OnSuccess func(Request[T], Page[T])
	OnError   func(Request[T], error)
	OnFinally func(Request[T], Page[T], error)
}

// WithHooks returns a loader that calls h around load. An aborted load, one
// whose context ended, calls neither OnSuccess nor OnError; it does call
// OnFinally.
func (load Loader[T]) WithHooks(h Hooks[T]) Loader[T] {
	return func(ctx context.Context, req Request[T]) (Page[T], error) {
		if h.OnBefore != nil {
			h.OnBefore(req)
		}
		page, err := load.recovering(ctx, req)
		switch {
		case ctx.Err() != nil:
		case err == nil && h.OnSuccess != nil:
			h.OnSuccess(req, page)
		case err != nil && h.OnError != nil:
			h.OnError(req, err)
		}
		if h.OnFinally != nil {
			h.OnFinally(req, page, err)
		}
		return page, err
	}
}

// WithRetry returns a loader that tries load up to attempts times in all, and
// at least once. It waits backoff before the second try and twice as long
// before each one after. It returns the last try's error, or the context's if
// that ends first.
//
// It gives up at once on an error marked by [Permanent], and waits at least as
// long as one marked by [RetryAfter] asks.
func (load Loader[T]) WithRetry(attempts int, backoff time.Duration) Loader[T] {
	return func(ctx context.Context, req Request[T]) (Page[T], error) {
		for try, wait := 1, max(backoff, 0); ; try, wait = try+1, 2*min(wait, math.MaxInt64/2) {
			page, err := load.recovering(ctx, req.clone())
			if err == nil || try >= attempts || errors.As(err, new(permanentError)) {
				return page, err
			}
			asked, _ := errors.AsType[retryAfterError](err)
			if err := sleep(ctx, max(wait, asked.wait)); err != nil {
				return Page[T]{}, err
			}
		}
	}
}

// Permanent marks an error as one that trying again will not cure, such as a 404,
// for [Loader.WithRetry]. The result has err's message and wraps it. Nil stays nil.
func Permanent(err error) error {
	if err == nil {
		return nil
	}
	return permanentError{err}
}

// RetryAfter marks an error with how long the server asked to be left alone, for
// [Loader.WithRetry]. The result has err's message and wraps it. Nil stays nil.
func RetryAfter(err error, wait time.Duration) error {
	if err == nil {
		return nil
	}
	return retryAfterError{err, wait}
}

type permanentError struct{ error }

func (e permanentError) Unwrap() error { return e.error }

type retryAfterError struct {
	error
	wait time.Duration
}

func (e retryAfterError) Unwrap() error { return e.error }

// WithDebounce returns a loader that waits before each first page, and loads
// later pages at once. Under [Run] a request that is replaced during the wait
// never reaches load, which is what search as you type needs.
func (load Loader[T]) WithDebounce(wait time.Duration) Loader[T] {
	return func(ctx context.Context, req Request[T]) (Page[T], error) {
		if !req.More {
			if err := sleep(ctx, wait); err != nil {
				return Page[T]{}, err
			}
		}
		return load.recovering(ctx, req)
	}
}

// All returns an iterator over the items of every page, starting with the one
// that first asks for and following Next until it is "". It holds one page at a
// time, and loads the next only when the loop gets there. Later requests are
// first with a new ID, with More, Cursor, Offset and Meta set, and not Backward.
//
// Empty pages are skipped. An error is yielded once and ends the iteration:
// the loader's, the context's, or [ErrNoProgress] for an empty page whose
// cursor has not moved, or within two turns of cursors that go round. A page with
// rows may repeat its own cursor, as some servers' do; against one that never
// ends, break out of the loop or give ctx a deadline.
func (load Loader[T]) All(ctx context.Context, first Request[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := load.each(ctx, first, func(item T) bool { return yield(item, nil) }); err != nil {
			var none T
			yield(none, err)
		}
	}
}

// each visits the items of every page, until visit returns false.
func (load Loader[T]) each(ctx context.Context, req Request[T], visit func(T) bool) error {
	for trail := (*cycle.Trail)(nil); ; {
		page, err := load.await(ctx, req.clone())
		if err != nil {
			return err
		}
		if slices.ContainsFunc(page.Items, func(item T) bool { return !visit(item) }) || page.Next == "" {
			return nil
		}
		var cycles bool
		if trail, cycles = trail.Step(req.Cursor, page.Next); cycles || len(page.Items) == 0 && page.Next == req.Cursor {
			return ErrNoProgress
		}
		req.ID, req.More, req.Backward = newRequestID(), true, false
		req.Cursor, req.Offset, req.Meta = page.Next, ints.Add(req.Offset, len(page.Items)), page.Meta
	}
}

// recovering calls load, and turns its panic into an error.
func (load Loader[T]) recovering(ctx context.Context, req Request[T]) (page Page[T], err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case error:
			err = fmt.Errorf("listkit: the loader panicked: %w", cause)
		default:
			err = fmt.Errorf("listkit: the loader panicked: %v", cause)
		}
	}()
	return load(ctx, req)
}

// An answer is what a loader returned.
type answer[T any] struct {
	page Page[T]
	err  error
}

// deliver calls load and sends its answer, which out must have room for. It
// does so even if load ends the goroutine, as testing.T.Fatal does.
func (load Loader[T]) deliver(ctx context.Context, req Request[T], out chan<- answer[T]) {
	got := answer[T]{err: errors.New("listkit: the loader ended its goroutine")}
	defer func() { out <- got }()
	got.page, got.err = load.recovering(ctx, req)
}

// await calls load, but returns when ctx ends even if load ignores it.
func (load Loader[T]) await(ctx context.Context, req Request[T]) (Page[T], error) {
	if ctx.Err() == nil {
		out := make(chan answer[T], 1)
		go load.deliver(ctx, req, out)
		select {
		case got := <-out:
			if got.err == nil || ctx.Err() == nil {
				return got.page, got.err
			}
		case <-ctx.Done():
		}
	}
	return Page[T]{}, ctx.Err()
}

// sleep waits for d, or until ctx ends, and returns ctx's error.
func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err()
}
