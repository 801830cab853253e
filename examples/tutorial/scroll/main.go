// Scroll is a Bubble Tea list that loads more rows as you move down it.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit"
)

var options = listkit.InfiniteOptions[string]{
	Window:    listkit.VirtualOptions{Overscan: -1}, // no rows beyond the screen
	Threshold: 5,                                    // load more 5 lines before the end
}

var keys = listkit.InfiniteKeymap[string]()

type model struct {
	feed    listkit.Infinite[string]
	load    listkit.Loader[string]
	started listkit.RequestID  // of the load that is running, if any
	cancel  context.CancelFunc // stops that load
}

// loaded is the message that a finished load sends to Update.
type loaded struct {
	req  listkit.Request[string]
	page listkit.Page[string]
	err  error
}

func main() {
	m := model{feed: listkit.NewInfinite(options), load: slowServer()}
	_, err := tea.NewProgram(m).Run()
	if err != nil {
		log.Fatal(err)
	}
}

// Init has nothing to do: Bubble Tea sends the window's size, and Update starts the first load.
func (m model) Init() tea.Cmd { return nil }

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.feed = m.feed.WithViewport(msg.Height - 1) // the last line is the status
		m.feed = m.feed.WithFocus(m.feed.Focus())    // scrolls it back into view
	case loaded:
		m.feed = m.feed.Resolve(msg.req, msg.page, msg.err)
	case tea.KeyPressMsg:
		switch msg.String() {
		case "q", "ctrl+c":
			return m, tea.Quit
		case "r":
			m.feed = m.feed.LoadMore()
		default:
			m.feed, _ = keys.Handle(m.feed, listkit.KeyEvent{Key: msg.String()})
		}
	}
	return m.startLoad()
}

// startLoad makes the running load the one that the feed is waiting for.
func (m model) startLoad() (model, tea.Cmd) {
	req, pending := m.feed.Pending()
	if pending && req.ID == m.started {
		return m, nil
	}
	if m.cancel != nil {
		m.cancel()
	}
	if !pending {
		return m, nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	m.started = req.ID
	m.cancel = cancel
	return m, func() tea.Msg {
		page, err := m.load(ctx, req)
		return loaded{req, page, err}
	}
}

func (m model) View() tea.View {
	var screen strings.Builder
	for item, row := range m.feed.Rows() {
		mark := "  "
		if item.Index == m.feed.Focus() {
			mark = "> "
		}
		screen.WriteString(mark + row + "\n")
	}
	switch m.feed.Async().Status() {
	case listkit.Failed:
		fmt.Fprintf(&screen, "%v: press r to retry", m.feed.Err())
	case listkit.Loading, listkit.LoadingMore:
		screen.WriteString("loading…")
	default:
		fmt.Fprintf(&screen, "%d loaded: press q to quit", m.feed.Async().List().Len())
	}
	view := tea.NewView(screen.String())
	view.AltScreen = true
	return view
}

// slowServer returns a loader of 200 orders, 20 to a page. Every fourth call fails.
func slowServer() listkit.Loader[string] {
	var calls atomic.Int64
	return func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		var page listkit.Page[string]
		time.Sleep(300 * time.Millisecond)
		if calls.Add(1)%4 == 0 {
			return page, errors.New("server busy")
		}
		for i := range 20 {
			page.Items = append(page.Items, fmt.Sprint("Order ", req.Offset+i+1))
		}
		if req.Offset+20 < 200 {
			page.Next = "more" // this server pages by offset, so any text but "" will do
		}
		return page, nil
	}
}
