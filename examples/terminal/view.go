package main

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
	"github.com/listkit/listkit/examples/internal/screen"
)

const (
	gutter       = "                   " // as wide as what row puts before a name
	maxNameWidth = 36                    // when scrolling; longer names wrap, so rows differ in height
	minNameWidth = 16                    // with less room than this they are cut instead
	roomyHeight  = 8                     // a lower screen has only the search line and the rows
)

func bold(s string) string    { return ansi.Style{}.Bold().Styled(s) }
func faint(s string) string   { return ansi.Style{}.Faint().Styled(s) }
func reverse(s string) string { return ansi.Style{}.Reverse(true).Styled(s) }

// bodyTop returns the line of the screen at which the rows start.
func (m model) bodyTop() int {
	if m.height < roomyHeight {
		return max(0, min(1, m.height-1))
	}
	return 2
}

func (m model) bodyHeight() int {
	if m.height < roomyHeight {
		return max(1, m.height-1)
	}
	return m.height - 4 // less the search, header, status and help lines
}

func (m model) View() tea.View {
	body := make([]string, m.bodyHeight())
	if m.scrolling {
		m.drawFeed(body)
	} else {
		m.drawPage(body)
	}
	lines := append([]string{m.searchLine()}, body...)
	switch {
	case m.showHelp:
		lines = m.helpScreen()
	case m.height >= roomyHeight:
		lines = append([]string{lines[0], m.header()}, body...)
		lines = append(lines, m.statusLine(), m.helpLine())
	}
	lines = lines[max(0, len(lines)-m.height):]
	for i := range lines {
		lines[i] = ansi.Truncate(lines[i], m.width, "…")
	}
	v := tea.NewView(strings.Join(lines, "\n"))
	v.AltScreen = true
	v.MouseMode = tea.MouseModeCellMotion
	return v
}

func (m model) searchLine() string {
	text := screen.Plain(m.view.Query().Search)
	if m.target == inSearch {
		text += reverse(" ")
	}
	// Of a text that is too long, show the end, where the typing is.
	excess := ansi.StringWidth(text) - (m.width - 9)
	return bold("Search: ") + ansi.TruncateLeft(text, excess, "…")
}

func (m model) header() string {
	box := map[listkit.CheckState]string{listkit.Unchecked: "[ ]", listkit.Mixed: "[-]", listkit.Checked: "[x]"}
	arrows := map[string]string{}
	for _, sort := range m.view.Query().Sort {
		arrows[sort.Column] = " ↑"
		if sort.Desc {
			arrows[sort.Column] = " ↓"
		}
	}
	state := m.view.CheckState()
	if m.scrolling {
		state = listkit.NewView(m.rows(), listkit.ViewOptions[chars.Char]{}).WithSelection(m.selection()).CheckState()
	}
	return bold(fmt.Sprintf("  %s     %-7s  %s", box[state], "Code"+arrows["code"], "Name"+arrows["name"]))
}

func (m model) row(focused bool, c chars.Char, name string) string {
	box := "[ ]"
	if m.selection().Has(c.CodePoint()) {
		box = "[x]"
	}
	text := fmt.Sprintf("%s %s  %-7s  %s", box, c.Cell(), c.CodePoint(), name)
	switch {
	case m.stale():
		return faint("  " + text)
	case focused:
		return reverse("> " + text)
	}
	return "  " + text
}

func (m model) drawPage(body []string) {
	start, _ := m.view.Pagination().Bounds()
	for i, c := range m.view.Rows() {
		body[i] = m.row(start+i == m.view.Focus(), c, m.highlighted(c.Name))
	}
}

func (m model) highlighted(name string) string {
	return screen.Highlighted(name, m.view.Highlights(name), 0, len(name))
}

func wrap(name string, width int) []string {
	name = screen.Plain(name)
	if room := width - len(gutter); room >= minNameWidth {
		name = ansi.Wrap(name, min(room, maxNameWidth), "")
	}
	return strings.Split(name, "\n")
}

func (m model) drawFeed(body []string) {
	window := m.feed.Window()
	draw := func(at int, line string) {
		at -= window.Offset()
		if at >= 0 && at < len(body) {
			body[at] = line
		}
	}
	for item, c := range m.feed.Rows() {
		name := wrap(c.Name, m.width)
		draw(item.Start, m.row(item.Index == m.feed.Focus(), c, m.highlighted(name[0])))
		for i := 1; i < len(name); i++ {
			draw(item.Start+i, gutter+m.highlighted(name[i]))
		}
	}
	draw(window.TotalSize()-1, faint("  "+m.feedStatus()))
}

func (m model) feedStatus() string {
	a := m.feed.Async()
	switch {
	case a.Err() != nil:
		return "Failed: " + screen.Plain(a.Err().Error()) + ". Press r to retry."
	case a.Status() != listkit.Idle:
		return "Loading…"
	case a.NoMore():
		return "The end."
	}
	return "Scroll for more."
}

func (m model) statusLine() string {
	p := m.view.Pagination()
	line := chars.Strip(p) + "   " + chars.Range(p)
	if m.scrolling {
		line = fmt.Sprintf("%d loaded   %s", m.feed.Window().Len(), m.feedStatus())
	}
	if selected := m.selected(); len(selected) > 0 {
		line += fmt.Sprintf("   %d selected: ", len(selected))
		for _, c := range selected[:min(len(selected), m.width/2)] {
			line += c.Cell()
		}
	}
	return line
}

func (m model) helpLine() string {
	var parts []string
	for _, h := range m.keys.Help(m) {
		parts = append(parts, h.Keys[0]+" "+faint(h.Help))
	}
	return strings.Join(parts, "  ")
}

// helpScreen lists every key, in two columns if one would be too long.
func (m model) helpScreen() []string {
	var lines []string
	for i, h := range append(m.listKeys().Help(m), m.keys.Help(m)...) {
		entry := fmt.Sprintf("%-15s %-22s", strings.Join(h.Keys, ", "), h.Help)
		if i < max(1, m.height) {
			lines = append(lines, entry)
		} else {
			lines[i%len(lines)] += entry
		}
	}
	return lines
}
