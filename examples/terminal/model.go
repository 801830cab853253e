package main

import (
	"context"
	"errors"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

type (
	charView = listkit.View[chars.Char]
	charFeed = listkit.Infinite[chars.Char]
)

// The model has the same characters twice: in a View, for numbered pages, and in a
// feed that knows only what it has loaded. The search and sort are the view's.
type model struct {
	view charView
	feed charFeed

	keys, pageKeys, feedKeys listkit.Keymap[model]

	load       listkit.Loader[chars.Char]
	started    listkit.RequestID // the last request that a load was started for
	cancelLoad context.CancelFunc

	width, height int
	target        string // what has the keyboard: inList or inSearch
	scrolling     bool
	remote        bool // there is only the feed
	showHelp      bool
	done          bool
	result        string
}

// The targets of a key press.
const (
	inList   = "list"
	inSearch = "search"
)

const maxPages = 5

// loaded is the message that answers a request.
type loaded struct {
	req  listkit.Request[chars.Char]
	page listkit.Page[chars.Char]
	err  error
}

func newModel(all listkit.List[chars.Char], load listkit.Loader[chars.Char]) (model, error) {
	keys, err := newKeymap()
	feedKeys, feedErr := newFeedKeymap()
	pageKeys := listkit.Lift(listkit.ViewKeymap[chars.Char](),
		func(m model) charView { return m.view },
		func(m model, v charView) model {
			m.view = v
			return m
		})
	m := model{
		view: listkit.NewView(all, listkit.ViewOptions[chars.Char]{
			Columns:       chars.Columns,
			Searcher:      chars.Searcher,
			KeepSelection: true,
		}),
		feed: listkit.NewInfinite(listkit.InfiniteOptions[chars.Char]{
			Async:     listkit.AsyncOptions[chars.Char]{Key: chars.Char.CodePoint, Manual: true, MaxPages: maxPages},
			Window:    listkit.VirtualOptions{PaddingEnd: 1, ScrollPaddingEnd: 1}, // for the line that says what is loading
			Threshold: 3,
		}),
		keys:       keys,
		pageKeys:   pageKeys,
		feedKeys:   feedKeys,
		load:       load,
		cancelLoad: func() {},
		target:     inList,
	}
	return m.resized(80, 24), errors.Join(err, feedErr)
}

// Init sends a message, after which Update starts any load that is wanted.
func (m model) Init() tea.Cmd { return tea.RequestWindowSize }

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m = m.resized(msg.Width, msg.Height)
	case tea.KeyPressMsg:
		m = m.pressed(msg)
	case tea.PasteMsg:
		m.target = inSearch
		m = m.typed(strings.Join(strings.Fields(msg.Content), " "))
	case tea.MouseWheelMsg:
		m = m.wheeled(wheelRows[msg.Button])
	case tea.MouseClickMsg:
		m = m.clicked(msg)
	case loaded:
		m.feed = m.feed.Resolve(msg.req, msg.page, msg.err)
	}
	if m.done {
		m.cancelLoad()
		return m, tea.Quit
	}
	return m.startLoad()
}

func (m model) resized(width, height int) model {
	m.width, m.height = width, height
	pagination := m.view.Pagination().WithPageSize(m.bodyHeight())
	m.view = m.view.WithPagination(pagination).WithFocus(m.view.Focus())
	m.feed = m.feed.WithViewport(m.bodyHeight())
	m.feed = m.feed.WithSizeOf(func(_ int, c chars.Char) int { return len(wrap(c.Name, width)) })
	if focus := m.feed.Focus(); focus >= 0 {
		m.feed = m.feed.WithFocus(focus) // to keep it on screen
	}
	return m
}

func (m model) pressed(key tea.KeyPressMsg) model {
	if m.showHelp && key.String() != "ctrl+c" {
		m.showHelp = false
		return m
	}
	event := listkit.KeyEvent{Key: key.String(), Target: m.target}
	if next, handled := m.keys.Handle(m, event); handled {
		return next
	}
	if m.target == inSearch && key.Text != "" {
		return m.typed(key.Text)
	}
	m, _ = m.listKeys().Handle(m, event)
	return m
}

func (m model) listKeys() listkit.Keymap[model] {
	if m.scrolling {
		return m.feedKeys.WithEnabled(!m.stale() && m.feed.Window().Len() > 0)
	}
	return m.pageKeys
}

// selection returns that of the mode on screen.
func (m model) selection() listkit.Selection {
	if m.scrolling {
		return m.feed.Async().Selection()
	}
	return m.view.Selection()
}

func (m model) typed(text string) model {
	return m.withView(m.view.Search(m.view.Query().Search + text))
}

// withView takes a view whose search or sort may be new, and tells the feed.
func (m model) withView(v charView) model {
	m.view = v
	m.feed = m.feed.WithAsync(m.feed.Async().Search(v.Query().Search).SortBy(v.Query().Sort...))
	return m
}

// startLoad starts the request that the feed wants, unless it already has.
func (m model) startLoad() (model, tea.Cmd) {
	req, pending := m.feed.Pending()
	if !m.scrolling || !pending || req.ID == m.started {
		return m, nil
	}
	m.cancelLoad()
	ctx, cancel := context.WithCancel(context.Background())
	m.started = req.ID
	m.cancelLoad = cancel
	return m, func() tea.Msg {
		page, err := m.load(ctx, req)
		return loaded{req: req, page: page, err: err}
	}
}
