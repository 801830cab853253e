package manual_test

import (
	"cmp"
	"context"
	"log"
	"slices"
	"strconv"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

type Message struct {
	ID   int // a later message has a higher one
	Text string
}

type Chat = listkit.Infinite[Message]

func messageKey(m Message) string { return strconv.Itoa(m.ID) }

func oldestFirst(a, b Message) int { return cmp.Compare(a.ID, b.ID) }

// cursorAt returns the place just above a message or, if backward, just below it.
func cursorAt(edge Message, backward bool) string {
	if backward {
		return strconv.Itoa(edge.ID + 1)
	}
	return strconv.Itoa(edge.ID)
}

// chatPage answers a request from all the messages, which are oldest first.
func chatPage(all []Message, req listkit.Request[Message]) (listkit.Page[Message], error) {
	const pageSize = 20
	var page listkit.Page[Message]

	place := len(all) // without a cursor, below the latest
	if req.Cursor != "" {
		id, err := strconv.Atoi(req.Cursor)
		if err != nil {
			return page, listkit.Permanent(err)
		}
		place, _ = slices.BinarySearchFunc(all, Message{ID: id}, oldestFirst)
	}
	start, end := max(0, place-pageSize), place
	if req.Backward {
		start, end = place, min(len(all), place+pageSize)
	}
	page.Items = slices.Clone(all[start:end])

	above, below := req.Cursor, req.Cursor // for an empty page
	if start < end {
		above = cursorAt(all[start], false)
		below = cursorAt(all[end-1], true)
	}
	if start > 0 { // there are older messages
		page.Next = above
	}
	if end < len(all) { // there are newer ones
		page.Prev = below
	}
	return page, nil
}

func newChat(height int) Chat {
	return listkit.NewInfinite(listkit.InfiniteOptions[Message]{
		Async: listkit.AsyncOptions[Message]{
			Key:       messageKey,
			Direction: listkit.LoadAtTop, // later pages go above
			MaxPages:  4,                 // see "Bounded memory"
			CursorAt:  cursorAt,
		},
		Window:    listkit.VirtualOptions{Viewport: height, FollowEnd: true},
		Threshold: 5,
	})
}

func openAt(chat Chat, id int) Chat {
	return chat.JumpTo(cursorAt(Message{ID: id}, true)) // the place just below it
}

// A Push tells of a message that is new, edited or deleted.
type Push struct {
	Message Message
	Deleted bool
}

func receive(chat Chat, push Push) Chat {
	if push.Deleted {
		return chat.ReceiveDeleted(messageKey(push.Message))
	}
	return chat.Receive(oldestFirst, push.Message)
}

// listen needs a subscribe that returns once the server has the subscription, and
// whose channel closes when the connection drops or ctx ends.
func listen(ctx context.Context, store *listkit.Store[Chat], subscribe func(context.Context) (<-chan Push, error)) {
	for {
		pushes, err := subscribe(ctx)
		if err != nil {
			log.Print(err)
		} else {
			store.Update(Chat.Refresh) // for what was missed
			for push := range pushes {
				store.Update(func(chat Chat) Chat { return receive(chat, push) })
			}
		}
		select {
		case <-time.After(time.Second):
		case <-ctx.Done():
			return
		}
	}
}

// A room is a slow chat server with one client.
type room struct {
	mu       sync.Mutex
	messages []Message
	client   chan Push // nil while there is none
}

func (r *room) load(ctx context.Context, req listkit.Request[Message]) (listkit.Page[Message], error) {
	r.mu.Lock()
	page, err := chatPage(r.messages, req)
	r.mu.Unlock()
	select {
	case <-time.After(100 * time.Millisecond): // so that pushes overtake the page
	case <-ctx.Done():
	}
	return page, err
}

func (r *room) subscribe(ctx context.Context) (<-chan Push, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.client = make(chan Push, 1000)
	context.AfterFunc(ctx, r.drop)
	return r.client, nil
}

func (r *room) drop() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.client != nil {
		close(r.client)
		r.client = nil
	}
}

func (r *room) publish(push Push) {
	r.mu.Lock()
	defer r.mu.Unlock()
	i, found := slices.BinarySearchFunc(r.messages, push.Message, oldestFirst)
	if found {
		r.messages = slices.Delete(r.messages, i, i+1)
	}
	if !push.Deleted {
		r.messages = slices.Insert(r.messages, i, push.Message)
	}
	if r.client != nil {
		r.client <- push
	}
}

func (r *room) post(firstID, lastID int) {
	for id := firstID; id <= lastID; id++ {
		r.publish(Push{Message: Message{ID: id}})
	}
}

func TestChat(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, server := t.Context(), new(room)
		server.post(1, 500)
		load, subscribe := listkit.Loader[Message](server.load), server.subscribe

		store := listkit.NewStore(newChat(10))
		go func() { _ = listkit.Run(ctx, store, load) }()
		go listen(ctx, store, subscribe)

		// expect lets the chat come to rest, and checks the ID of its last visible message.
		expect := func(lastVisible int) {
			t.Helper()
			time.Sleep(time.Minute)
			synctest.Wait()
			chat := store.Load()
			require.NoError(t, chat.Err())
			held := chat.Async().List().Items()
			_, end := chat.Window().Visible()
			assert.Equal(t, lastVisible, held[end-1].ID)
			assert.LessOrEqual(t, len(held), 80)

			start := slices.Index(server.messages, held[0])
			require.GreaterOrEqual(t, start, 0)
			assert.Equal(t, server.messages[start:start+len(held)], held, "no gap, double or stale row")
		}
		scroll := func(lines int) { store.Update(func(chat Chat) Chat { return chat.ScrollBy(lines) }) }

		synctest.Wait() // the first page is on its way
		server.post(501, 502)
		server.publish(Push{Message: Message{ID: 499, Text: "edited"}})
		server.publish(Push{Message: Message{ID: 498}, Deleted: true})
		expect(502)
		assert.True(t, isLive(store.Load()))

		server.post(503, 700)
		expect(700)

		server.drop()
		server.post(701, 900)
		expect(900) // a reader at the end is there again

		scroll(-30)
		server.drop()
		server.post(901, 1500)
		expect(870) // one who is reading back keeps their place
		assert.False(t, isLive(store.Load()))

		store.Update(func(chat Chat) Chat { return openAt(chat, 120) })
		server.post(1501, 1502)
		expect(120)
		chat := store.Load()
		assert.Equal(t, 120, chat.Async().List().At(chat.Focus()).ID)
		for last := 130; last <= 300; last += 10 {
			scroll(10)
			expect(last)
		}
		assert.Equal(t, -1, store.Load().Focus(), "the focused row was evicted")

		store.Update(Chat.Reload)
		expect(1502)
		assert.True(t, isLive(store.Load()))
	})
}

// isLive reports whether the latest message is on screen.
func isLive(chat Chat) bool {
	window := chat.Window()
	atBottom := window.Offset()+window.Viewport() >= window.TotalSize()
	return atBottom && chat.Async().NoPrev()
}

func TestLinkBeforeTheOldestMessage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := new(room)
		server.post(100, 200)
		chat, err := listkit.Settle(t.Context(), openAt(newChat(10), 99), server.load)
		require.NoError(t, err)
		assert.Equal(t, 100, chat.Async().List().At(0).ID)
	})
}
