package main

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/screen"
)

const gutter = 2 // the columns for the mark of the focus

// wrap returns the lines of a message on a screen of this width.
func wrap(msg message, width int) []string {
	id := ansi.Style{}.Faint().Styled("#" + msg.key())
	author := ansi.Style{}.Bold().Styled(screen.Plain(msg.Author))
	text := id + " " + author + " " + screen.Plain(msg.Text)
	if msg.Edited {
		text += " " + ansi.Style{}.Faint().Styled("(edited)")
	}
	return strings.Split(ansi.Wrap(text, max(1, width-gutter), ""), "\n")
}

func (m model) View() tea.View {
	window := m.feed.Window()
	lines := make([]string, window.Viewport())
	for item, msg := range m.feed.Rows() {
		mark := "  "
		if item.Index == m.feed.Focus() {
			mark = "> "
		}
		for i, line := range wrap(msg, m.width) {
			y := item.Start + i - window.Offset()
			if y >= 0 && y < len(lines) {
				lines[y] = mark + line
			}
		}
	}
	if m.height > 1 {
		lines = append(lines, m.statusLine())
	}
	for i := range lines {
		lines[i] = ansi.Truncate(lines[i], m.width, "…")
	}
	v := tea.NewView(strings.Join(lines, "\n"))
	v.AltScreen = true
	v.MouseMode = tea.MouseModeCellMotion
	return v
}

func (m model) statusLine() string {
	line := fmt.Sprintf(" %-13s %3d held   ↑↓ move   end latest   d disconnect   q quit", m.status(), m.feed.Window().Len())
	return ansi.Style{}.Reverse(true).Styled(fmt.Sprintf("%-*s", m.width, line))
}

func (m model) status() string {
	rows, window := m.feed.Async(), m.feed.Window()
	atBottom := window.Offset()+window.Viewport() >= window.TotalSize()
	switch {
	case m.pushes == nil:
		return "Connecting…"
	case rows.Err() != nil:
		return "Failed: " + screen.Plain(rows.Err().Error())
	case rows.Status() != listkit.Idle:
		return "Loading…"
	case rows.NoPrev() && atBottom:
		return "Live"
	}
	return "Reading back"
}
