package main

import (
	"context"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

type charView = listkit.View[chars.Char]

// The model keeps the search, sort, focus and selection in one View, for both
// modes. When scrolling, the feed loads the same rows in the same order, so an
// index means the same in both.
type model struct {
	view charView
	feed listkit.Infinite[chars.Char]

	keys     listkit.Keymap[model]
	listKeys listkit.Keymap[charView]

	load       listkit.Loader[chars.Char]
	started    listkit.RequestID
	cancelLoad context.CancelFunc

	width, height int
	target        string // what has the keyboard: inList or inSearch
	scrolling     bool
	showHelp      bool
	done          bool
	result        string
}

const inList, inSearch = "list", "search"

// loaded is the message that answers a request.
type loaded struct {
	req  listkit.Request[chars.Char]
	page listkit.Page[chars.Char]
	err  error
}

func newModel(all listkit.List[chars.Char], load listkit.Loader[chars.Char]) (model, error) {
	keys, err := newKeymap()
	return model{
		view: listkit.NewView(all, listkit.ViewOptions[chars.Char]{Columns: chars.Columns, Match: chars.Match, KeepSelection: true}),
		feed: listkit.NewInfinite(listkit.InfiniteOptions[chars.Char]{
			Async:     listkit.AsyncOptions[chars.Char]{Key: chars.Char.CodePoint, Manual: true},
			Window:    listkit.VirtualOptions{PaddingEnd: 1}, // for the line that says what is loading
			Threshold: 3,
		}),
		keys: keys, listKeys: listkit.ViewKeymap[chars.Char](),
		load: load, cancelLoad: func() {}, target: inList,
	}.resized(80, 24), err
}

func (m model) Init() tea.Cmd { return nil }

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m = m.resized(msg.Width, msg.Height).revealFocus()
	case tea.KeyPressMsg:
		m = m.pressed(msg).revealFocus()
	case tea.PasteMsg:
		m.target = inSearch
		m = m.typed(strings.Join(strings.Fields(msg.Content), " "))
	case tea.MouseWheelMsg:
		m = m.wheeled(map[tea.MouseButton]int{tea.MouseWheelUp: -3, tea.MouseWheelDown: 3}[msg.Button])
	case loaded:
		if m.feed = m.feed.Resolve(msg.req, msg.page, msg.err); !msg.req.More {
			m = m.revealFocus()
		}
	}
	if m.done {
		m.cancelLoad()
		return m, tea.Quit
	}
	return m.measured().startLoad()
}

func (m model) resized(width, height int) model {
	m.width, m.height = width, height
	m.view = m.view.WithPagination(m.view.Pagination().WithPageSize(m.bodyHeight())).WithFocus(m.view.Focus())
	m.feed = m.feed.WithViewport(m.bodyHeight())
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
	m.view, _ = m.listKeys.WithEnabled(!m.stale()).Handle(m.view, event)
	return m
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

// stale reports whether the rows on screen are not yet those of the search.
func (m model) stale() bool {
	return m.scrolling && m.feed.Async().Query().Cursor == "" && !m.feed.Async().NoMore()
}

// revealFocus keeps the focus on a loaded row, and scrolls to it.
func (m model) revealFocus() model {
	if !m.scrolling || m.stale() {
		return m
	}
	last := m.feed.Window().Len() - 1
	m.view = m.view.WithFocus(min(m.view.Focus(), last))
	m.feed = m.feed.WithWindow(m.feed.Window().ScrollToIndex(m.view.Focus(), listkit.AlignAuto))
	if m = m.measured(); m.view.Focus() == last && m.height >= roomyHeight {
		m.feed = m.feed.ScrollBy(1) // to show the line under the last row too
	}
	return m
}

func (m model) wheeled(rows int) model {
	if !m.scrolling {
		m.view = m.view.WithFocus(m.view.Focus() + rows)
	} else if m.feed = m.feed.ScrollBy(rows); !m.stale() {
		start, end := m.feed.Window().Visible()
		m.view = m.view.WithFocus(min(max(m.view.Focus(), start), end-1))
	}
	return m
}

// measured tells the feed how many lines the rows on screen take. That can
// bring other rows on screen, so it repeats until nothing changes.
func (m model) measured() model {
	for changed := m.scrolling; changed; {
		changed = false
		for item, c := range m.feed.Rows() {
			if lines := len(m.wrap(c.Name)); lines != item.End-item.Start {
				m.feed, changed = m.feed.Measure(item.Index, lines), true
			}
		}
	}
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
	m.started, m.cancelLoad = req.ID, cancel
	return m, func() tea.Msg {
		page, err := m.load(ctx, req)
		return loaded{req, page, err}
	}
}
