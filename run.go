package listkit

import (
	"context"
	"sync"
)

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
	var loads sync.WaitGroup
	defer loads.Wait()
	watching, stop := context.WithCancel(ctx)
	defer stop()

	var current flight[T]
	for changed := store.Watch(watching); ctx.Err() == nil; {
		if req, pending := store.Load().Pending(); !pending {
			current.end()
		} else if current.answer == nil || req.ID != current.req.ID {
			current.end()
			current = load.start(watching, req, &loads)
		}
		select {
		case <-changed: // closed when ctx ends
		case got := <-current.answer:
			if ctx.Err() == nil {
				store.Update(func(state S) S { return state.Resolve(current.req, got.page, got.err) })
			}
			current.end()
		}
	}
	return ctx.Err()
}

// A flight is a load under way. The zero value is none.
type flight[T any] struct {
	req    Request[T]
	answer chan answer[T]
	cancel context.CancelFunc
}

func (load Loader[T]) start(ctx context.Context, req Request[T], loads *sync.WaitGroup) flight[T] {
	ctx, cancel := context.WithCancel(ctx)
	out := make(chan answer[T], 1)
	loads.Go(func() { load.deliver(ctx, req, out) })
	return flight[T]{req, out, cancel}
}

// end cancels the load, if it is still running, and forgets its answer.
func (f *flight[T]) end() {
	if f.cancel != nil {
		f.cancel()
	}
	*f = flight[T]{}
}
