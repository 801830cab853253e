package main

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

// newKeymap returns the program's own keys. Those it leaves go to the list.
func newKeymap() (listkit.Keymap[model], error) {
	bind := func(target, keys, help string, do func(model) model) listkit.Binding[model] {
		return listkit.Binding[model]{
			Keys: strings.Fields(keys), Help: help, Target: target,
			Do:   func(m model, _ listkit.KeyEvent) model { return do(m) },
			When: func(m model) bool { return target == "" || target == m.target }, // keeps the help line short
		}
	}
	retry := bind(inList, "r", "retry", func(m model) model {
		m.feed = m.feed.LoadMore()
		return m
	})
	retry.When = func(m model) bool { return m.target == inList && m.scrolling && m.feed.Err() != nil }
	refresh := bind(inList, "ctrl+r f5", "refresh", func(m model) model {
		m.feed = m.feed.Refresh()
		return m
	})
	refresh.When = func(m model) bool { return m.target == inList && m.scrolling }
	mode := bind("", "tab", "mode", model.switchMode)
	mode.When = func(m model) bool { return !m.remote }
	return listkit.NewKeymap(
		retry,
		bind(inList, "?", "keys", func(m model) model {
			m.showHelp = true
			return m
		}),
		bind(inList, "/", "search", func(m model) model {
			m.target = inSearch
			return m
		}),
		bind(inList, "enter", "pick", model.pick),
		bind(inList, "n", "by name", func(m model) model { return m.withView(m.view.ToggleSort("name")) }),
		bind(inList, "c", "by code", func(m model) model { return m.withView(m.view.ToggleSort("code")) }),
		bind(inSearch, "enter esc", "back to the list", func(m model) model {
			m.target = inList
			return m
		}),
		bind(inSearch, "backspace", "", model.backspace),
		bind(inSearch, "ctrl+u", "clear", func(m model) model { return m.withView(m.view.Search("")) }),
		mode,
		refresh,
		bind(inList, "q", "quit", model.quit),
		bind("", "ctrl+c", "", func(m model) model {
			m.done = true
			return m
		}),
	)
}

// quit ends the program, which then prints the selected characters.
func (m model) quit() model {
	m.done = true
	m.result = m.chosen()
	return m
}

// pick is quit, but takes the focused character if none is selected.
func (m model) pick() model {
	c, ok := m.focused()
	m = m.quit()
	if ok && m.result == "" {
		m.result = string(c.Code)
	}
	return m
}

// selected returns the selected characters. In the feed their rows may have been
// evicted, but a key is a code point.
func (m model) selected() []chars.Char {
	if !m.scrolling {
		return m.view.Selected()
	}
	var selected []chars.Char
	for _, key := range m.selection().Included() {
		code, _ := strconv.ParseInt(strings.TrimPrefix(key, "U+"), 16, 32)
		selected = append(selected, chars.Char{Code: rune(code)})
	}
	slices.SortFunc(selected, chars.Columns["code"])
	return selected
}

func (m model) chosen() string {
	var text strings.Builder
	for _, c := range m.selected() {
		text.WriteRune(c.Code)
	}
	return text.String()
}

func (m model) backspace() model {
	text := m.view.Query().Search
	_, size := utf8.DecodeLastRuneInString(text)
	return m.withView(m.view.Search(text[:len(text)-size]))
}

// switchMode takes the selection along, and the focus if the other mode has its row.
func (m model) switchMode() model {
	c, hasFocus := m.focused()
	if m.scrolling {
		m.view = m.view.WithSelection(m.selection())
		if hasFocus {
			m.view = m.view.WithFocus(m.view.IndexOfKey(c.CodePoint()))
		}
	} else {
		m = m.withFeedSelection(m.selection())
		if i := m.rows().IndexOfKey(c.CodePoint()); hasFocus && i >= 0 {
			m.feed = m.feed.WithFocus(i)
		}
	}
	m.scrolling = !m.scrolling
	if m.stale() {
		m.feed = m.feed.LoadMore()
	}
	return m
}
