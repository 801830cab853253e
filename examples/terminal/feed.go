package main

import (
	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

// This file is the scrolling mode.

func newFeedKeymap() (listkit.Keymap[model], error) {
	var bindings []listkit.Binding[model]
	bind := func(help string, do func(model) model, keys ...string) {
		bindings = append(bindings, listkit.Binding[model]{Keys: keys, Help: help, Do: func(m model, _ listkit.KeyEvent) model { return do(m) }})
	}
	for _, move := range []struct {
		key, help string
		rows      int
	}{
		{"up", "up", -1}, {"down", "down", 1}, {"pgup", "a page up", -10}, {"pgdown", "a page down", 10},
		{"home", "to the first loaded", -1 << 30}, {"end", "to the last loaded", 1 << 30},
	} {
		bind("move "+move.help, func(m model) model { return m.focusedOn(m.focusIndex() + move.rows) }, move.key)
		bind("select "+move.help, func(m model) model {
			s := m.selection()
			anchor, _ := s.Anchor()
			if m.rows().IndexOfKey(anchor) < 0 {
				s = s.Select(m.rows().KeyAt(m.focusIndex()))
			}
			m = m.focusedOn(m.focusIndex() + move.rows)
			return m.withFeedSelection(s.Extend(m.focus, m.rows()))
		}, "shift+"+move.key)
	}
	bind("toggle", func(m model) model { return m.withFeedSelection(m.selection().Toggle(m.rows().KeyAt(m.focusIndex()))) }, "space")
	bind("select all loaded", func(m model) model {
		return m.withFeedSelection(m.selection().Select(listkit.Selection{}.SelectAll().Keys(m.rows())...))
	}, "ctrl+a", "meta+a")
	bind("clear selection", func(m model) model { return m.withFeedSelection(m.selection().Clear()) }, "esc")
	return listkit.NewKeymap(bindings...)
}

func (m model) rows() listkit.List[chars.Char] { return m.feed.Async().List() }

func (m model) withFeedSelection(s listkit.Selection) model {
	m.feed = m.feed.WithAsync(m.feed.Async().WithSelection(s))
	return m
}

// focusIndex returns the focused row or, if that is not loaded, the first on screen.
func (m model) focusIndex() int {
	if i := m.rows().IndexOfKey(m.focus); i >= 0 {
		return i
	}
	return m.feed.Window().Anchor().Index
}

func (m model) focusedOn(i int) model {
	if n := m.rows().Len(); n > 0 {
		m.focus = m.rows().KeyAt(min(max(i, 0), n-1))
	}
	return m
}

// stale reports whether the rows on screen are not yet those of the search.
func (m model) stale() bool {
	return m.scrolling && m.feed.Async().Query().Cursor == "" && !m.feed.Async().NoMore()
}

// revealFocus scrolls to the focus.
func (m model) revealFocus() model {
	if !m.scrolling || m.stale() {
		return m
	}
	m = m.focusedOn(m.focusIndex())
	m.feed = m.feed.WithWindow(m.feed.Window().ScrollToIndex(m.focusIndex(), listkit.AlignAuto))
	m = m.measured()
	onLastRow := m.focusIndex() == m.rows().Len()-1
	if onLastRow && m.height >= roomyHeight {
		m.feed = m.feed.ScrollBy(1) // to show the line under the last row too
	}
	return m
}

func (m model) wheeled(rows int) model {
	if !m.scrolling {
		m.view = m.view.WithFocus(m.view.Focus() + rows)
		return m
	}
	m.feed = m.feed.ScrollBy(rows)
	if !m.stale() {
		// Keep the focus on screen.
		start, end := m.feed.Window().Visible()
		m = m.focusedOn(min(max(m.focusIndex(), start), end-1))
	}
	return m
}

// measured tells the feed how many lines the rows on screen take. That can
// bring other rows on screen, so it repeats until nothing changes.
func (m model) measured() model {
	for changed := m.scrolling; changed; {
		changed = false
		for item, c := range m.feed.Rows() {
			lines := len(m.wrap(c.Name))
			if lines != item.End-item.Start {
				m.feed = m.feed.Measure(item.Index, lines)
				changed = true
			}
		}
	}
	return m
}
