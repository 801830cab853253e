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

func lineNumber(l line) int { return l.number }

var viewOptions = listkit.ViewOptions[line]{
	Searcher:      listkit.SearchFuzzy(func(l line) string { return l.text }),
	Focus:         listkit.FocusOnIndex,
	KeepSelection: true,
}

type model struct {
	list    list
	keys    listkit.Keymap[list]
	in      *input
	ended   bool // whether the whole input has been read
	width   int
	chosen  []line
	outcome error // errCancelled until enter is pressed
}

func newModel(in *input) (model, error) {
	lines := listkit.NewList(nil, listkit.ListOptions[line]{Key: listkit.IntKey(lineNumber)})
	list := listkit.NewScrollView(listkit.NewView(lines, viewOptions), listkit.ScrollViewOptions[line]{
		Window: listkit.VirtualOptions{Overscan: -1}, // only the rows on screen
	})
	keys, err := newKeymap()
	return model{list: list, keys: keys, in: in, outcome: errCancelled}, err
}

// newKeymap returns the list's default keys, with a fuzzy finder's usual ones added.
func newKeymap() (listkit.Keymap[list], error) {
	aliases := map[string]string{
		"ctrl+p": "up",
		"ctrl+n": "down",
		"ctrl+k": "up",
		"ctrl+j": "down",
		"tab":    "space",
	}
	keys := listkit.ScrollViewKeymap[line]()
	for key, existing := range aliases {
		var err error
		keys, err = keys.Alias(key, existing)
		if err != nil {
			return keys, err
		}
	}
	// Tab marks a line, which leaves space free for the search text.
	return keys.Unbind("space"), nil
}

// Init requests the next lines. Update calls it again after each batch.
func (m model) Init() tea.Cmd {
	return func() tea.Msg { return m.in.nextBatch() }
}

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
		window := m.list.Window().WithViewport(msg.Height - 2) // less the prompt and the status
		m.list = m.list.WithWindow(window.ScrollToIndex(v.Focus(), listkit.AlignAuto))
	case tea.PasteMsg:
		m.list = m.list.WithView(v.Search(v.Query().Search + msg.Content))
	case tea.KeyPressMsg:
		return m.pressed(msg)
	}
	return m, nil
}

func (m model) pressed(key tea.KeyPressMsg) (model, tea.Cmd) {
	text := m.list.View().Query().Search
	switch key.String() {
	case "esc", "ctrl+c":
		return m, tea.Quit
	case "enter":
		return m.accept(), tea.Quit
	case "tab":
		// Mark the line, and then go on as if down had been pressed.
		m.list, _ = m.keys.Handle(m.list, listkit.KeyEvent{Key: "tab"})
		key = tea.KeyPressMsg{Code: tea.KeyDown}
	case "backspace":
		_, size := utf8.DecodeLastRuneInString(text)
		text = text[:len(text)-size]
	case "ctrl+u":
		text = ""
	}
	// A key either moves in the list or has text to type. The other step changes nothing.
	m.list, _ = m.keys.Handle(m.list, listkit.KeyEvent{Key: key.String()})
	m.list = m.list.WithView(m.list.View().Search(text + key.Text))
	return m, nil
}

// accept chooses the marked lines in input order or, if there are none, the focused line.
func (m model) accept() model {
	v := m.list.View()
	m.chosen = slices.SortedFunc(slices.Values(v.Selected()), listkit.By(lineNumber))
	if focused, ok := v.Focused(); ok && v.SelectedCount() == 0 {
		m.chosen = []line{focused}
	}
	m.outcome = nil
	if len(m.chosen) == 0 && m.ended {
		m.outcome = m.in.err // a failed read may be why nothing matches
	}
	return m
}

func (m model) View() tea.View {
	prompt := m.prompt()
	lines := []string{prompt, m.status()}
	for item, l := range m.list.Rows() {
		lines = append(lines, m.row(item.Index, l))
	}
	view := tea.NewView(strings.Join(lines, "\n"))
	view.AltScreen = true
	view.Cursor = tea.NewCursor(ansi.StringWidth(prompt), 0)
	return view
}

// prompt draws the search text, or its end if it is too long.
func (m model) prompt() string {
	text := screen.Plain(m.list.View().Query().Search)
	excess := ansi.StringWidth(text) - (m.width - 4)
	return "> " + ansi.TruncateLeft(text, excess, "…")
}

// status draws the counts, and how the input stands.
func (m model) status() string {
	v := m.list.View()
	status := fmt.Sprintf("  %d/%d", v.Len(), v.List().Len())
	if v.SelectedCount() > 0 {
		status += fmt.Sprintf(" (%d marked)", v.SelectedCount())
	}
	if !m.ended {
		status += " …"
	} else if m.in.err != nil {
		status += " " + screen.Plain(m.in.err.Error())
	}
	return ansi.Style{}.Faint().Styled(ansi.Truncate(status, m.width, "…"))
}

// row draws the line at an index of the view.
func (m model) row(index int, l line) string {
	v := m.list.View()
	mark := " "
	if v.Selection().Has(v.KeyAt(index)) {
		mark = "*"
	}
	text := screen.Line(l.text, v.Highlights(l.text), max(0, m.width-3))
	if index == v.Focus() {
		return ansi.Style{}.Reverse(true).Styled(">" + mark + " " + text)
	}
	return " " + mark + " " + text
}
