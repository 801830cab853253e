package main

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit"
)

const (
	maxPages       = 4
	reconnectAfter = time.Second
)

// wheelLines is how far one notch of the mouse wheel scrolls.
var wheelLines = map[tea.MouseButton]int{tea.MouseWheelUp: -3, tea.MouseWheelDown: 3}

// The model only passes events on. The feed keeps the rows and the reader's place right.
type model struct {
	feed listkit.Infinite[message]
	keys listkit.Keymap[listkit.Infinite[message]]

	server     *server
	pushes     <-chan push       // nil while there is no connection
	started    listkit.RequestID // the last request that a load was started for
	cancelLoad context.CancelFunc

	width, height int
}

// What Update hears from the server, besides a push.
type (
	connected    struct{ pushes <-chan push }
	disconnected struct{}
	loaded       struct {
		req  listkit.Request[message]
		page listkit.Page[message]
		err  error
	}
)

// newModel returns a chat that opens at the message with the ID link or, for 0, the latest.
func newModel(s *server, link int) model {
	feed := listkit.NewInfinite(listkit.InfiniteOptions[message]{
		Async: listkit.AsyncOptions[message]{
			Key:       message.key,
			Direction: listkit.LoadAtTop,
			MaxPages:  maxPages,
			CursorAt:  cursorAt,
		},
		Window:    listkit.VirtualOptions{FollowEnd: true},
		Threshold: 5,
	})
	if link > 0 {
		feed = feed.JumpTo(cursorAt(message{ID: link}, true)) // the page that ends with it
	}
	m := model{
		feed:       feed,
		keys:       listkit.InfiniteKeymap[message](),
		server:     s,
		cancelLoad: func() {},
	}
	return m.resized(80, 24)
}

func (m model) Init() tea.Cmd { return m.connect }

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case connected:
		m.pushes = msg.pushes
		m.feed = m.feed.Refresh() // for what was missed, now that no more will be
		cmd = m.listen
	case disconnected:
		m.pushes = nil
		cmd = tea.Tick(reconnectAfter, func(time.Time) tea.Msg { return m.connect() })
	case push:
		if msg.deleted {
			m.feed = m.feed.ReceiveDeleted(msg.message.key())
		} else {
			m.feed = m.feed.Receive(oldestFirst, msg.message)
		}
		cmd = m.listen
	case loaded:
		m.feed = m.feed.Resolve(msg.req, msg.page, msg.err)
	case tea.WindowSizeMsg:
		m = m.resized(msg.Width, msg.Height)
	case tea.MouseWheelMsg:
		m.feed = m.feed.ScrollBy(wheelLines[msg.Button])
	case tea.KeyPressMsg:
		switch key := msg.String(); key {
		case "q", "ctrl+c":
			m.cancelLoad()
			return m, tea.Quit
		case "d":
			m.server.drop()
		default:
			m.feed, _ = m.keys.Handle(m.feed, listkit.KeyEvent{Key: key})
		}
	}
	m, load := m.startLoad()
	return m, tea.Batch(cmd, load)
}

func (m model) resized(width, height int) model {
	m.width, m.height = width, height
	m.feed = m.feed.WithViewport(max(1, height-1)) // less the status line
	m.feed = m.feed.WithSizeOf(func(_ int, msg message) int { return len(wrap(msg, width)) })
	return m
}

// connect is the command that subscribes to the server's pushes.
func (m model) connect() tea.Msg {
	pushes, err := m.server.subscribe()
	if err != nil {
		return disconnected{}
	}
	return connected{pushes: pushes}
}

// listen is the command that waits for the next push. Only one runs at a time, so
// pushes reach Update in order.
func (m model) listen() tea.Msg {
	next, ok := <-m.pushes
	if !ok {
		return disconnected{}
	}
	return next
}

// startLoad starts the request that the feed wants, unless it already has.
func (m model) startLoad() (model, tea.Cmd) {
	req, pending := m.feed.Pending()
	if !pending || req.ID == m.started {
		return m, nil
	}
	m.cancelLoad()
	ctx, cancel := context.WithCancel(context.Background())
	m.started = req.ID
	m.cancelLoad = cancel
	return m, func() tea.Msg {
		page, err := m.server.load(ctx, req)
		return loaded{req: req, page: page, err: err}
	}
}
