package listkit

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"sync"
	"time"

	"github.com/listkit/listkit/internal/cycle"
	"github.com/listkit/listkit/internal/ints"
)

// A Loader fetches one page. You write it, as a function that sends the request's
// Cursor, Sort and Search to your server. It returns the rows, and the cursor of the
// next page in Page.Next, or "" if there is none. It should return soon after ctx
// ends.
//
// Give it to [Settle] or [Run] to fill an [AsyncList] or an [Infinite], or loop over
// [Loader.All] to read every row. Its With methods add retries, a delay and hooks.
//
// Wherever this package calls a Loader, a panic in it becomes that request's error.
// The zero value is nil, so every request fails in that way.
type Loader[T any] func(ctx context.Context, req Request[T]) (Page[T], error)

// Hooks are functions that [Loader.WithHooks] calls around each load, for example to
// log it. They run on the goroutine of the load. Any of them may be nil, so the zero
// value does nothing.
type Hooks[T any] struct {
	OnBefore  func(Request[T])
	OnSuccess func(Request[T], Page[T])
	OnError   func(Request[T], error)
	OnFinally func(Request[T], Page[T], error)
}

// WithHooks returns a loader that calls h.OnBefore, then load, then h.OnSuccess or
// h.OnError, and last h.OnFinally. If the context has ended when load returns, as it
// has for a request that [Run] replaced, OnSuccess and OnError are skipped.
func (load Loader[T]) WithHooks(h Hooks[T]) Loader[T] {
	return func(ctx context.Context, req Request[T]) (Page[T], error) {
		if h.OnBefore != nil {
			h.OnBefore(req)
		}
		page, err := load.recovering(ctx, req)
		aborted := ctx.Err() != nil
		if !aborted {
			if err == nil && h.OnSuccess != nil {
				h.OnSuccess(req, page)
			}
			if err != nil && h.OnError != nil {
				h.OnError(req, err)
			}
		}
		if h.OnFinally != nil {
			h.OnFinally(req, page, err)
		}
		return page, err
	}
}

// WithRetry returns a loader that calls load again when it fails, up to attempts times
// in all, and at least once. It waits for backoff before the second try, and doubles
// the wait for each try after that. It returns the last try's error, or the context's
// if that ends during a wait.
//
// It does not retry an error that is marked by [Permanent], or a [*QueryError], since
// the same request would be refused again. After an error that is marked by
// [RetryAfter], it waits at least that long.
//
// The waits have no cap and no jitter. With a backoff of one second, the wait before
// the tenth try is over four minutes, and clients that failed together retry together.
// So keep attempts small, or give ctx a deadline. To add jitter, mark your errors with
// RetryAfter and a random wait that is longer than the backoff.
func (load Loader[T]) WithRetry(attempts int, backoff time.Duration) Loader[T] {
	return func(ctx context.Context, req Request[T]) (Page[T], error) {
		wait := max(backoff, 0)
		for try := 1; ; try++ {
			// Each try gets a copy, in case load changes the request's Sort or Deps.
			page, err := load.recovering(ctx, req.clone())
			if err == nil || try >= attempts {
				return page, err
			}
			if isPermanent(err) {
				return page, err
			}
			retryAfter, _ := errors.AsType[retryAfterError](err) // zero if err has no such mark
			if err := sleep(ctx, max(wait, retryAfter.wait)); err != nil {
				return Page[T]{}, err
			}
			wait = 2 * min(wait, math.MaxInt64/2) // doubles without overflow
		}
	}
}

// isPermanent reports whether trying again cannot cure err.
func isPermanent(err error) bool {
	_, marked := errors.AsType[permanentError](err)
	_, badRequest := errors.AsType[*QueryError](err)
	return marked || badRequest
}

// Permanent marks an error that [Loader.WithRetry] should not retry, such as a 404.
// The result wraps err and has the same message. If err is nil, it returns nil.
func Permanent(err error) error {
	if err == nil {
		return nil
	}
	return permanentError{error: err}
}

// RetryAfter marks an error so that [Loader.WithRetry] waits at least this long before
// the next try, as a Retry-After header may require. The result wraps err and has the
// same message. If err is nil, it returns nil.
func RetryAfter(err error, wait time.Duration) error {
	if err == nil {
		return nil
	}
	return retryAfterError{error: err, wait: wait}
}

type permanentError struct{ error }

func (e permanentError) Unwrap() error { return e.error }

type retryAfterError struct {
	error
	wait time.Duration
}

func (e retryAfterError) Unwrap() error { return e.error }

// WithDebounce returns a loader for search as you type. It waits before each request
// that has More false, which is a first page or the start of a refresh, and loads
// later pages at once.
//
// If the context ends during the wait, load is not called. [Run] cancels the context
// of a request that is replaced, so the server sees a search text only once the user
// has paused. Your own event loop must do the same to get that effect.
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

// All returns an iterator over the items of every page, for example to export a whole
// paged API. It starts with the request first, which may be the zero Request, and
// follows each page's Next until that is "". It holds one page at a time, and loads
// the next only when the loop reaches it. Empty pages are skipped.
//
// Each later request is a copy of first with a new ID, with More, Cursor, Offset and
// Meta set, and with Backward false.
//
// An error is yielded once, and ends the iteration. It is the loader's, the context's,
// or [ErrNoProgress]. That last one means that an empty page returned the cursor it
// was requested with, or that the cursors form a cycle, which is detected before it
// has repeated twice.
//
// A page that has rows may return its own cursor, as some servers' pages do. If such a
// server never ends, neither does the loop, so break out of it or give ctx a deadline.
func (load Loader[T]) All(ctx context.Context, first Request[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for page, err := range load.Pages(ctx, first) {
			if err != nil {
				var none T
				yield(none, err)
				return
			}
			for _, item := range page.Items {
				if !yield(item, nil) {
					return
				}
			}
		}
	}
}

// Pages is like [Loader.All], but yields whole pages, including empty ones. An error
// is yielded last, with a zero Page.
//
// To resume later, save a page's Next once you have processed its rows, and pass it as
// first.Cursor. If the loader reads a request's Offset or Meta, save and pass those
// too. A Next of "" means that you have finished: as a cursor, it would start again
// from the first page.
func (load Loader[T]) Pages(ctx context.Context, first Request[T]) iter.Seq2[Page[T], error] {
	return func(yield func(Page[T], error) bool) {
		err := load.eachPage(ctx, first, func(page Page[T]) bool { return yield(page, nil) })
		if err != nil {
			yield(Page[T]{}, err)
		}
	}
}

// eachPage visits every page, until visit returns false.
func (load Loader[T]) eachPage(ctx context.Context, req Request[T], visit func(Page[T]) bool) error {
	var trail *cycle.Trail
	for {
		page, err := load.await(ctx, req.clone())
		if err != nil {
			return err
		}
		if !visit(page) {
			return nil
		}
		if page.Next == "" {
			return nil
		}

		var cycles bool
		trail, cycles = trail.Step(req.Cursor, page.Next)
		stalled := len(page.Items) == 0 && page.Next == req.Cursor
		if cycles || stalled {
			return ErrNoProgress
		}

		req.ID = newRequestID()
		req.More = true
		req.Backward = false
		req.Cursor = page.Next
		req.Offset = ints.Add(req.Offset, len(page.Items))
		req.Meta = page.Meta
	}
}

// Async is what [Settle] and [Run] need of a state S that requests pages of T.
// [AsyncList] and [Infinite] implement it.
//
// To keep a list together with other state, give your own struct the three methods,
// and pass each call on to the list:
//
//	type Screen struct {
//		Title string
//		Books listkit.AsyncList[Book]
//	}
//
//	func (s Screen) Pending() (listkit.Request[Book], bool) { return s.Books.Pending() }
//
//	func (s Screen) Err() error { return s.Books.Err() }
//
//	func (s Screen) Resolve(req listkit.Request[Book], page listkit.Page[Book], err error) Screen {
//		s.Books = s.Books.Resolve(req, page, err)
//		return s
//	}
type Async[S, T any] interface {
	// Pending returns the request that the state is waiting for, if any.
	Pending() (Request[T], bool)
	// Resolve returns the state with the answer to a request applied.
	Resolve(Request[T], Page[T], error) S
	// Err returns why the last request failed, or nil.
	Err() error
}

// Settle loads what the state is waiting for, and blocks until that is done. It
// answers one request after another with load until none is pending, and returns the
// new state and its Err. Use it in a script, a handler or a test. To load in the
// background, use [Run].
//
// If ctx ends first, Settle returns ctx.Err() and the state so far, with its request
// still pending. It does not wait for a loader that ignores its context.
func Settle[S Async[S, T], T any](ctx context.Context, state S, load Loader[T]) (S, error) {
	for {
		req, ok := state.Pending()
		if !ok {
			return state, state.Err()
		}
		page, err := load.await(ctx, req)
		if err != nil && ctx.Err() != nil {
			return state, ctx.Err()
		}
		state = state.Resolve(req, page, err)
	}
}

// Run loads in the background for the state in a store. Start it on a goroutine of its
// own, once for each store. Whenever the state has a new pending request, Run calls
// load and applies the answer to the store. So the rest of the program only calls
// [Store.Update], for example with LoadMore, and draws what [Store.Watch] sends.
//
// If a request is replaced or cancelled, Run cancels the context of its load, and
// starts the next load without waiting for that one. A load that fails does not stop
// Run; its error is in the state's Err.
//
// When ctx ends, Run waits for every load that it started, and returns ctx.Err(). A
// request that was still loading stays pending.
func Run[S Async[S, T], T any](ctx context.Context, store *Store[S], load Loader[T]) error {
	// Deferred calls run last first: stop cancels the loads, and then Wait waits for them.
	var loads sync.WaitGroup
	defer loads.Wait()
	watching, stop := context.WithCancel(ctx)
	defer stop()

	changed := store.Watch(watching)
	var current runningLoad[T]
	for ctx.Err() == nil {
		// Make the running load the one that the state is waiting for.
		req, pending := store.Load().Pending()
		if !pending {
			current.stop()
		} else if !current.isFor(req) {
			current.stop()
			current = load.start(watching, req, &loads)
		}

		select {
		case <-changed: // closed when ctx ends
		case got := <-current.answer: // nil, and so never ready, when no load is running
			// Once ctx has ended the answer is dropped, so that the request stays pending.
			if ctx.Err() == nil {
				store.Update(func(state S) S {
					return state.Resolve(current.req, got.page, got.err)
				})
			}
			current.stop()
		}
	}
	return ctx.Err()
}

// A runningLoad is a load that Run has started. The zero value is none.
type runningLoad[T any] struct {
	req    Request[T]
	answer chan answer[T]
	cancel context.CancelFunc
}

// start calls load on a new goroutine, which it adds to loads.
func (load Loader[T]) start(ctx context.Context, req Request[T], loads *sync.WaitGroup) runningLoad[T] {
	ctx, cancel := context.WithCancel(ctx)
	out := make(chan answer[T], 1)
	loads.Go(func() { load.deliver(ctx, req, out) })
	return runningLoad[T]{req: req, answer: out, cancel: cancel}
}

// isFor reports whether there is a load, and it was started for req.
func (r *runningLoad[T]) isFor(req Request[T]) bool {
	return r.answer != nil && r.req.ID == req.ID
}

// stop cancels the load, if it is still running, and forgets its answer.
func (r *runningLoad[T]) stop() {
	if r.cancel != nil {
		r.cancel()
	}
	*r = runningLoad[T]{}
}

// recovering calls load, and turns its panic into an error.
func (load Loader[T]) recovering(ctx context.Context, req Request[T]) (page Page[T], err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if causeErr, ok := cause.(error); ok {
			err = fmt.Errorf("listkit: the loader panicked: %w", causeErr)
		} else {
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
	// This error is sent only if the call below never returns.
	got := answer[T]{err: errors.New("listkit: the loader ended its goroutine")}
	defer func() { out <- got }()
	got.page, got.err = load.recovering(ctx, req)
}

// await calls load, but returns when ctx ends even if load ignores it.
func (load Loader[T]) await(ctx context.Context, req Request[T]) (Page[T], error) {
	if err := ctx.Err(); err != nil {
		return Page[T]{}, err
	}
	out := make(chan answer[T], 1) // buffered, so that an abandoned load can finish
	go load.deliver(ctx, req, out)
	select {
	case got := <-out:
		if got.err != nil && ctx.Err() != nil {
			// The load probably failed because ctx ended, so report that.
			return Page[T]{}, ctx.Err()
		}
		return got.page, got.err
	case <-ctx.Done():
		return Page[T]{}, ctx.Err()
	}
}

// sleep waits for d, or until ctx ends, and returns ctx's error.
func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err()
}
