package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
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

// headerLines is the height of the prompt and the status, which are above the list.
const headerLines = 2

// wheelRows is how far one notch of the mouse wheel moves the focus.
var wheelRows = map[tea.MouseButton]int{tea.MouseWheelUp: -1, tea.MouseWheelDown: 1}

// loaded is the message that carries all the lines read so far.
type loaded struct {
	lines listkit.List[line]
	more  bool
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
	list := newList(listkit.NewView(lines, viewOptions), 0)
	keys, err := newKeymap()
	return model{list: list, keys: keys, in: in, outcome: errCancelled}, err
}

func newList(v listkit.View[line], height int) list {
	return listkit.NewScrollView(v, listkit.ScrollViewOptions[line]{
		Window: listkit.VirtualOptions{Viewport: height, Overscan: -1}, // only the rows on screen
	})
}

// withLines returns the list over more lines, scrolled as it was. WithView would keep
// the first visible row in place, which takes work after a large batch. A picker has no need
// of that: all rows have one size, and the focus stays at its index.
func withLines(old list, lines listkit.List[line]) list {
	next := newList(old.View().WithList(lines), old.Window().Viewport())
	return next.WithWindow(next.Window().ScrollTo(old.Window().Offset()))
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

// Init requests the next lines. Update calls it again after each batch. Bubble Tea
// runs the command on a goroutine of its own, so keys do not wait for it.
func (m model) Init() tea.Cmd {
	return func() tea.Msg {
		lines, more := m.in.extend(m.list.View().List())
		return loaded{lines: lines, more: more}
	}
}

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	v := m.list.View()
	switch msg := msg.(type) {
	case loaded:
		if msg.more {
			m.list = withLines(m.list, msg.lines)
			return m, m.Init()
		}
		m.ended = true
	case tea.WindowSizeMsg:
		m.width = msg.Width
		m.list = m.list.WithViewport(msg.Height - headerLines)
	case tea.MouseWheelMsg:
		// The focus moves too, so that enter never chooses a line that is off screen.
		m.list = m.list.WithView(v.WithFocus(v.Focus() + wheelRows[msg.Button]))
	case tea.MouseClickMsg:
		return m.clicked(msg), nil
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
		return m.markAndMove("down"), nil
	case "shift+tab":
		return m.markAndMove("up"), nil
	case "backspace":
		_, size := utf8.DecodeLastRuneInString(text)
		text = text[:len(text)-size]
	case "ctrl+w":
		text = withoutLastWord(text)
	case "ctrl+u":
		text = ""
	}
	// A key either moves in the list or has text to type. The other step changes nothing.
	m.list, _ = m.keys.Handle(m.list, listkit.KeyEvent{Key: key.String()})
	m.list = m.list.WithView(m.list.View().Search(text + key.Text))
	return m, nil
}

// markAndMove toggles the focused line's mark, and then presses an arrow key.
func (m model) markAndMove(arrow string) model {
	m.list, _ = m.keys.Handle(m.list, listkit.KeyEvent{Key: "tab"})
	m.list, _ = m.keys.Handle(m.list, listkit.KeyEvent{Key: arrow})
	return m
}

// withoutLastWord removes the last word and any spaces after it, as a shell's ctrl+w does.
func withoutLastWord(text string) string {
	text = strings.TrimRightFunc(text, unicode.IsSpace)
	return strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsSpace(r) })
}

// clicked moves the focus to the line under the pointer. A plain click leaves the marks
// alone, since some of them may be hidden by the search.
func (m model) clicked(click tea.MouseClickMsg) model {
	item, ok := m.list.Window().ItemAt(click.Y - headerLines)
	if !ok || click.Button == tea.MouseMiddle {
		return m
	}
	v := m.list.View()
	switch {
	case click.Mod.Contains(tea.ModShift):
		v = v.Click(item.Index, listkit.ModShift)
	case click.Mod.Contains(tea.ModCtrl), click.Button == tea.MouseRight:
		v = v.Click(item.Index, listkit.ModCtrl)
	default:
		v = v.WithFocus(item.Index)
	}
	m.list = m.list.WithView(v)
	return m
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
	view.MouseMode = tea.MouseModeCellMotion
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
