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

// WithRetry returns a loader that tries load up to attempts times in all, and
// at least once. It waits backoff before the second try and twice as long
// before each one after. It returns the last try's error, or the context's if
// that ends first.
//
// It gives up at once on an error marked by [Permanent], and on a [*QueryError],
// since the same request would be refused again. It waits at least as long as an
// error marked by [RetryAfter] asks.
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

// Permanent marks an error as one that trying again will not cure, such as a 404,
// for [Loader.WithRetry]. The result has err's message and wraps it. Nil stays nil.
func Permanent(err error) error {
	if err == nil {
		return nil
	}
	return permanentError{error: err}
}

// RetryAfter marks an error with how long the server asked to be left alone, for
// [Loader.WithRetry]. The result has err's message and wraps it. Nil stays nil.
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
// cursor has not moved, or within two turns of cursors that cycle. A page with
// rows may repeat its own cursor, as some servers' do; against one that never
// ends, break out of the loop or give ctx a deadline.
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

// Pages is like [Loader.All], but yields whole pages, empty ones too. An error
// comes with a zero Page, after every page that loaded.
//
// To resume a walk later, save a page's Next once its rows are dealt with, and
// pass it as first.Cursor. A Next of "" means that the walk is finished; as a
// cursor it would start again. If the loader reads a request's Offset or Meta,
// save and pass those too.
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

// Async is a state of type S that asks for pages of T. [AsyncList] and
// [Infinite] implement it, and so can a struct of yours that holds one.
type Async[S, T any] interface {
	// Pending returns the request that the state is waiting for, if any.
	Pending() (Request[T], bool)
	// Resolve returns the state with the answer to a request applied.
	Resolve(Request[T], Page[T], error) S
	// Err returns why the last request failed, or nil.
	Err() error
}

// Settle answers the state's requests with load until none is pending, and
// returns the new state and its Err. If ctx ends first it returns ctx.Err(),
// with the request still pending, and does not wait for a loader that ignores
// its context.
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

// Run answers the requests of the state in a store until ctx ends. It cancels
// the context of a request that is no longer pending, and starts the next
// without waiting for it. Use one Run for each store.
//
// It returns ctx.Err() once every load that it started has returned. A request
// cut short by that stays pending.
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
