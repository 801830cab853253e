package main

import (
	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

// This file is the scrolling mode.

// newFeedKeymap returns the built-in keys, but with a ctrl+a that selects only the
// loaded rows, since the program cannot print characters that it has never seen.
func newFeedKeymap() (listkit.Keymap[model], error) {
	keys := listkit.Lift(listkit.InfiniteKeymap[chars.Char](),
		func(m model) charFeed { return m.feed },
		func(m model, f charFeed) model {
			m.feed = f
			return m
		})
	return keys.Unbind("ctrl+a", "meta+a").Bind(listkit.Binding[model]{
		Keys: []string{"ctrl+a", "meta+a"},
		Help: "select all loaded",
		Do: func(m model, _ listkit.KeyEvent) model {
			all := listkit.Selection{}.SelectAll().Keys(m.rows())
			return m.withFeedSelection(m.selection().Select(all...))
		},
	})
}

func (m model) rows() listkit.List[chars.Char] { return m.feed.Async().List() }

func (m model) withFeedSelection(s listkit.Selection) model {
	m.feed = m.feed.WithAsync(m.feed.Async().WithSelection(s))
	return m
}

// stale reports whether the rows on screen are about to be replaced by a first page.
func (m model) stale() bool {
	return m.scrolling && m.feed.Async().Query().Cursor == "" && !m.feed.Async().NoMore()
}

// focused returns the character that has the focus, in the mode on screen.
func (m model) focused() (chars.Char, bool) {
	if !m.scrolling {
		return m.view.Focused()
	}
	if m.stale() || m.feed.Focus() < 0 {
		return chars.Char{}, false
	}
	return m.rows().At(m.feed.Focus()), true
}
