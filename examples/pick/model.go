package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/screen"
)

type list = listkit.ScrollView[line]

var viewOptions = listkit.ViewOptions[line]{
	Searcher:      listkit.SearchFuzzy(func(l line) string { return l.text }),
	Focus:         listkit.FocusOnIndex,
	KeepSelection: true,
}

type model struct {
	list    list
	keys    listkit.Keymap[list]
	in      *input
	ended   bool // the input has
	width   int
	chosen  []line
	outcome error
}

func newModel(in *input) (model, error) {
	lines := listkit.NewList(nil, listkit.ListOptions[line]{Key: listkit.IntKey(func(l line) int { return l.number })})
	list := listkit.NewScrollView(listkit.NewView(lines, viewOptions), listkit.ScrollViewOptions[line]{Window: listkit.VirtualOptions{Overscan: -1}})
	keys, err := listkit.ScrollViewKeymap[line](), error(nil)
	for key, existing := range map[string]string{"ctrl+p": "up", "ctrl+n": "down", "ctrl+k": "up", "ctrl+j": "down", "tab": "space"} {
		if keys, err = keys.Alias(key, existing); err != nil {
			break
		}
	}
	return model{list: list, keys: keys.Unbind("space"), in: in, outcome: errCancelled}, err
}

// Init asks for the next lines.
func (m model) Init() tea.Cmd { return func() tea.Msg { return m.in.nextBatch() } }

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	v := m.list.View()
	switch msg := msg.(type) {
	case []line:
		if len(msg) > 0 {
			m.list = m.list.WithView(v.WithList(v.List().Append(msg...)))
			return m, m.Init()
		}
		m.ended = true
	case tea.WindowSizeMsg:
		m.width = msg.Width
		m.list = m.list.WithWindow(m.list.Window().WithViewport(msg.Height-2).ScrollToIndex(v.Focus(), listkit.AlignAuto))
	case tea.PasteMsg:
		m.list = m.list.WithView(v.Search(v.Query().Search + msg.Content))
	case tea.KeyPressMsg:
		return m.pressed(msg)
	}
	return m, nil
}

func (m model) pressed(key tea.KeyPressMsg) (model, tea.Cmd) {
	v := m.list.View()
	text := v.Query().Search
	switch key.String() {
	case "esc", "ctrl+c":
		return m, tea.Quit
	case "enter":
		m.chosen, m.outcome = slices.SortedFunc(slices.Values(v.Selected()), listkit.By(func(l line) int { return l.number })), nil
		if focused, ok := v.Focused(); ok && v.SelectedCount() == 0 {
			m.chosen = []line{focused}
		} else if len(m.chosen) == 0 && m.ended {
			m.outcome = m.in.err
		}
		return m, tea.Quit
	case "tab":
		m.list, _ = m.keys.Handle(m.list, listkit.KeyEvent{Key: "tab"})
		key = tea.KeyPressMsg{Code: tea.KeyDown}
	case "backspace":
		_, size := utf8.DecodeLastRuneInString(text)
		text = text[:len(text)-size]
	case "ctrl+u":
		text = ""
	}
	m.list, _ = m.keys.Handle(m.list, listkit.KeyEvent{Key: key.String()})
	m.list = m.list.WithView(m.list.View().Search(text + key.Text))
	return m, nil
}

func (m model) View() tea.View {
	v := m.list.View()
	prompt, status := screen.Plain(v.Query().Search), fmt.Sprintf("  %d/%d", v.Len(), v.List().Len())
	if prompt = "> " + ansi.TruncateLeft(prompt, ansi.StringWidth(prompt)-(m.width-4), "…"); v.SelectedCount() > 0 {
		status += fmt.Sprintf(" (%d marked)", v.SelectedCount())
	}
	if !m.ended {
		status += " …"
	} else if m.in.err != nil {
		status += " " + screen.Plain(m.in.err.Error())
	}
	lines := []string{prompt, ansi.Style{}.Faint().Styled(ansi.Truncate(status, m.width, "…"))}
	for item, l := range m.list.Rows() {
		mark, text := " ", screen.Line(l.text, v.Highlights(l.text), max(0, m.width-3))
		if v.Selection().Has(v.KeyAt(item.Index)) {
			mark = "*"
		}
		if item.Index == v.Focus() {
			lines = append(lines, ansi.Style{}.Reverse(true).Styled(">"+mark+" "+text))
		} else {
			lines = append(lines, " "+mark+" "+text)
		}
	}
	view := tea.NewView(strings.Join(lines, "\n"))
	view.AltScreen, view.Cursor = true, tea.NewCursor(ansi.StringWidth(prompt), 0)
	return view
}
