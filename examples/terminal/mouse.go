package main

import (
	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit"
)

// wheelRows is how far one notch of the mouse wheel scrolls.
var wheelRows = map[tea.MouseButton]int{tea.MouseWheelUp: -3, tea.MouseWheelDown: 3}

func (m model) wheeled(rows int) model {
	if m.scrolling {
		m.feed = m.feed.ScrollBy(rows)
	} else {
		m.view = m.view.WithFocus(m.view.Focus() + rows)
	}
	return m
}

func (m model) clicked(click tea.MouseClickMsg) model {
	y := click.Y - m.bodyTop()
	inBody := y >= 0 && y < m.bodyHeight()
	if click.Button != tea.MouseLeft || !inBody || m.showHelp || m.stale() {
		return m
	}
	var mods listkit.Mods
	if click.Mod.Contains(tea.ModCtrl) {
		mods |= listkit.ModCtrl
	}
	if click.Mod.Contains(tea.ModShift) {
		mods |= listkit.ModShift
	}
	m.target = inList
	if m.scrolling {
		return m.clickedFeed(y, mods)
	}
	return m.clickedPage(y, mods)
}

func (m model) clickedFeed(y int, mods listkit.Mods) model {
	if item, ok := m.feed.Window().ItemAt(y); ok {
		m.feed = m.feed.Click(item.Index, mods)
	}
	return m
}

func (m model) clickedPage(y int, mods listkit.Mods) model {
	start, end := m.view.Pagination().Bounds()
	if i := start + y; i < end {
		m.view = m.view.Click(i, mods)
	}
	return m
}
