package listkit

import (
	"context"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func increment(n int) int { return n + 1 }

func TestStoreUpdatesAreAtomic(t *testing.T) {
	var registry Registry[int]
	ctx, stop := context.WithCancel(t.Context())
	unread, read := registry.Get("n", 0).Watch(ctx), registry.Get("n", -1).Watch(ctx)
	var wg sync.WaitGroup
	calls := 0
	for range 8 {
		wg.Go(func() {
			for range 100 {
				registry.Get("n", -1).Update(func(n int) int { calls++; return n + 1 })
			}
		})
	}
	for last := -1; last < 800; {
		n := <-read
		assert.Greater(t, n, last)
		last = n
	}
	wg.Wait()
	assert.Equal(t, 800, calls)
	stop()
	assert.Equal(t, 800, <-unread)
	_, open := <-unread
	assert.False(t, open)

	kept := registry.Get("n", -1)
	registry.Delete("n")
	assert.Equal(t, 5, registry.Get("n", 5).Load())
	assert.Equal(t, 801, kept.Update(increment))
}

func TestStoreDuringAnUpdate(t *testing.T) {
	var store Store[int]
	assert.Panics(t, func() {
		store.Update(func(int) int {
			assert.Zero(t, store.Load())
			assert.Zero(t, <-store.Watch(t.Context()))
			panic("change")
		})
	})
	assert.Equal(t, 1, store.Update(increment))
}
