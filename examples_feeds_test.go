package listkit_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/listkit/listkit"
)

// A room is a chat's server. Its messages are the numbers up to newest. Next leads
// to older ones and Prev to newer, from the message in the cursor.
type room struct{ newest int }

func (r *room) load(_ context.Context, req listkit.Request[int]) (page listkit.Page[int], err error) {
	from, err := strconv.Atoi(cmp.Or(req.Cursor, strconv.Itoa(r.newest+1)))
	first, last := max(1, from-5), from-1
	if req.Backward {
		first, last = from+1, min(r.newest, from+5)
	}
	for n := first; n <= last; n++ {
		page.Items = append(page.Items, n)
	}
	if first > 1 {
		page.Next = strconv.Itoa(first)
	}
	if last < r.newest {
		page.Prev = strconv.Itoa(last)
	}
	return page, err
}

// A chat opened at a linked message, with history above and live messages below.
// It follows the end only while the reader is there, and holds some 15 messages.
func ExampleInfinite_JumpTo() {
	server, ctx := &room{newest: 500}, context.Background()
	chat := listkit.NewInfinite(listkit.InfiniteOptions[int]{
		Async: listkit.AsyncOptions[int]{
			Key:       strconv.Itoa,
			Direction: listkit.LoadAtTop,
			MaxPages:  3,
			CursorAt:  func(edge int, _ bool) string { return strconv.Itoa(edge) },
		},
		Window:    listkit.VirtualOptions{Viewport: 3, FollowEnd: true},
		Threshold: 1,
	}).JumpTo("491") // the page that ends with message 490

	receive := func(message int) {
		if a := chat.Async(); a.NoPrev() { // otherwise it comes with a page
			chat = chat.WithAsync(a.WithList(a.List().Append(message)))
		}
	}
	show := func(what string) {
		chat, _ = listkit.Settle(ctx, chat, server.load)
		held := chat.Async().List()
		fmt.Println(what, held.Slice(chat.Window().Visible()), "of", held.Len())
	}
	talk := func(messages int) {
		for range messages {
			server.newest++
			receive(server.newest)
		}
	}

	show("linked:")
	chat = chat.ScrollBy(5)
	show("further down:")
	chat = chat.ScrollBy(5)
	talk(100)
	show("following:")
	chat = chat.ScrollBy(-4)
	talk(100)
	show("reading back:")
	// Output:
	// linked: [488 489 490] of 10
	// further down: [493 494 495] of 15
	// following: [598 599 600] of 15
	// reading back: [594 595 596] of 15
}

func ExampleAsyncList_LoadPrev() {
	server, ctx := &room{newest: 12}, context.Background()
	a := listkit.NewAsyncList(listkit.AsyncOptions[int]{Direction: listkit.LoadAtTop, BothWays: true})
	a, _ = listkit.Settle(ctx, a.JumpTo("9"), server.load)
	fmt.Println(a.List(), a.NoPrev())
	a, _ = listkit.Settle(ctx, a.LoadPrev(), server.load)
	fmt.Println(a.List(), a.NoPrev())
	// Output:
	// [4 5 6 7 8] false
	// [4 5 6 7 8 9 10 11 12] true
}

func ExampleAsyncList_Refresh() {
	server, ctx := &room{newest: 20}, context.Background()
	a, _ := listkit.Settle(ctx, listkit.NewAsyncList(listkit.AsyncOptions[int]{Key: strconv.Itoa, Direction: listkit.LoadAtTop}), server.load)
	a, _ = listkit.Settle(ctx, a.LoadMore(), server.load)

	server.newest += 2
	a = a.Refresh()
	fmt.Println(a.Status(), a.List())
	a, _ = listkit.Settle(ctx, a, server.load)
	fmt.Println(a.Status(), a.List())
	// Output:
	// Loading [11 12 13 14 15 16 17 18 19 20]
	// Idle [13 14 15 16 17 18 19 20 21 22]
}

// A log viewer's "follow" key.
func ExampleVirtualWindow_WithFollowEnd() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 10})
	w = w.WithFollowEnd(true).ScrollTo(w.TotalSize())
	fmt.Println(w.WithCount(120).Visible())
	// Output: 110 120
}

func ExamplePermanent() {
	failures := []error{listkit.RetryAfter(errors.New("429 Too Many Requests"), time.Millisecond), listkit.Permanent(errors.New("404 Not Found"))}
	tries := 0
	var load listkit.Loader[City] = func(context.Context, listkit.Request[City]) (listkit.Page[City], error) {
		tries++
		return listkit.Page[City]{}, failures[tries-1]
	}
	_, err := load.WithRetry(5, 0)(context.Background(), listkit.Request[City]{})
	fmt.Println(err, "after", tries, "tries")
	// Output: 404 Not Found after 2 tries
}
