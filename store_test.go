package listkit_test

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

func increment(n int) int { return n + 1 }

func TestStoreUpdatesAreAtomic(t *testing.T) {
	var registry listkit.Registry[int]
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
	var store listkit.Store[int]
	assert.Panics(t, func() {
		store.Update(func(int) int {
			assert.Zero(t, store.Load())
			assert.Zero(t, <-store.Watch(t.Context()))
			panic("change")
		})
	})
	assert.Equal(t, 1, store.Update(increment))
}

// The race detector is the judge here, beside each goroutine getting one answer.
func TestSnapshotsAreShared(t *testing.T) {
	list := listkit.NewList(testkit.ManyRecs(20_000), testkit.RecOptions)
	view := listkit.NewView(list, listkit.ViewOptions[rec]{Searcher: listkit.SearchFuzzy(testkit.RecID), KeepSelection: true}).ToggleAll().Toggle("1").Search("1")
	view.Len()
	narrowed := view.Search("12")
	scroll := pressKeys(t, listkit.NewScrollView(view, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 9}, SizeOf: testkit.Rank}), "shift+down")
	feed := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: 2, CursorAt: testkit.FeedCursor}, Threshold: -1})
	feed = testkit.ReplyBetween(t, testkit.ReplyBetween(t, feed, "", "a b", ">b").LoadMore(), "<c", "c d", ">d").LoadMore()
	keys, _ := pressAll(keymapOf(t, says("ran", "a b c", "a d")), "", "a")

	answers := make([]string, 8)
	var readers sync.WaitGroup
	for g := range answers {
		readers.Go(func() {
			_, pressed := pressAll(keys, "", "b c")
			edited := edit(pressKeys(t, scroll, "shift+pgdown"), func(l listkit.List[rec]) listkit.List[rec] { return l.Append(rec{ID: "1x"}) })
			answers[g] = fmt.Sprint(pressed, narrowed.CheckState(), narrowed.Search("123").At(0), narrowed.Highlights("ж12"),
				edited.View().SelectedCount(), testkit.SizesOf(edited.Window())[:20], rowsOf(testkit.ReplyBetween(t, feed, "<e", "e f", "").Refresh().Async()))
		})
	}
	readers.Wait()
	assert.Len(t, slices.Compact(answers), 1)
}
