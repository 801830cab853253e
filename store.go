package listkit

import (
	"context"
	"sync"
	"sync/atomic"
)

// A Store shares a changing state between goroutines. It holds the current snapshot,
// such as a [List] or an [AsyncList], which any goroutine may read with Load, replace
// with Update, or follow with Watch.
//
// The zero value is ready to use, and holds the zero S. A Store must not be copied
// after first use.
type Store[S any] struct {
	state    atomic.Pointer[S]
	updating sync.Mutex // held for the whole of an Update

	// publishing guards watchers, and every send on them. It is never held while a
	// user's function runs, so that function may call Watch.
	publishing sync.Mutex
	watchers   map[chan S]struct{}
}

// NewStore returns a store that holds state.
func NewStore[S any](state S) *Store[S] {
	s := new(Store[S])
	s.state.Store(&state)
	return s
}

// Load returns the current state. It never blocks.
func (s *Store[S]) Load() S {
	if state := s.state.Load(); state != nil {
		return *state
	}
	var zero S
	return zero
}

// Update calls change with the current state, stores the result, and returns it.
//
// It calls change exactly once, and other updates wait meanwhile, so none is lost.
// Change must not update the same store, which would deadlock. If it panics, the state
// stays as it was.
func (s *Store[S]) Update(change func(S) S) S {
	s.updating.Lock()
	defer s.updating.Unlock()
	state := change(s.Load())

	s.publishing.Lock()
	defer s.publishing.Unlock()
	s.state.Store(&state)
	for watcher := range s.watchers {
		// A watcher has room for one state. Drop an unread one, which is now stale,
		// so that the send cannot block.
		select {
		case <-watcher:
		default:
		}
		watcher <- state
	}
	return state
}

// Watch returns a channel that delivers the current state, and then the new state
// after each update. A slow reader gets only the latest state, and never blocks an
// update. The channel is closed when ctx ends.
func (s *Store[S]) Watch(ctx context.Context) <-chan S {
	watcher := make(chan S, 1)
	s.publishing.Lock()
	defer s.publishing.Unlock()
	// Under the lock, no update can fall between this send and the registration.
	watcher <- s.Load()
	if s.watchers == nil {
		s.watchers = map[chan S]struct{}{}
	}
	s.watchers[watcher] = struct{}{}
	context.AfterFunc(ctx, func() {
		s.publishing.Lock()
		defer s.publishing.Unlock()
		delete(s.watchers, watcher)
		close(watcher)
	})
	return watcher
}

// A Registry holds stores that parts of a program share by name. The zero value
// is empty and ready. It is safe for concurrent use, and must not be copied
// after first use.
type Registry[S any] struct {
	mu     sync.Mutex
	stores map[string]*Store[S]
}

// Get returns the store with the name. If there is none, it adds one that holds
// initial.
func (r *Registry[S]) Get(name string, initial S) *Store[S] {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.stores == nil {
		r.stores = map[string]*Store[S]{}
	}
	if r.stores[name] == nil {
		r.stores[name] = NewStore(initial)
	}
	return r.stores[name]
}

// Delete removes the store with the name from the registry. Code that already has that
// store can go on using it.
func (r *Registry[S]) Delete(name string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.stores, name)
}
