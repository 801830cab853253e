package manual_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

type Files = listkit.ScrollView[string]

type model struct {
	files Files
	keys  listkit.Keymap[Files]
}

func newModel(names []string) model {
	itself := func(name string) string { return name }
	list := listkit.NewList(names, listkit.ListOptions[string]{Key: itself})
	view := listkit.NewView(list, listkit.ViewOptions[string]{Searcher: listkit.SearchFuzzy(itself)})
	return model{
		files: listkit.NewScrollView(view, listkit.ScrollViewOptions[string]{}),
		keys:  listkit.ScrollViewKeymap[string](),
	}
}

const titleLines = 1 // what is drawn above the list

func (m model) Init() tea.Cmd { return nil }

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.files = m.files.WithViewport(msg.Height - titleLines)
	case tea.KeyPressMsg:
		if msg.String() == "ctrl+c" {
			return m, tea.Quit
		}
		m.files = pressed(m.files, m.keys, msg)
	case tea.MouseWheelMsg:
		m.files = wheeled(m.files, msg)
	case tea.MouseClickMsg:
		m.files = clicked(m.files, msg)
	}
	return m, nil
}

func (m model) View() tea.View {
	view, window := m.files.View(), m.files.Window()
	lines := make([]string, window.Viewport())
	for item, name := range m.files.Rows() {
		y := item.Start - window.Offset()
		if y < 0 || y >= len(lines) {
			continue // Rows includes a few beyond each edge
		}
		focus, box := " ", "[ ]"
		if item.Index == view.Focus() {
			focus = ">"
		}
		if view.Selection().Has(name) {
			box = "[x]"
		}
		lines[y] = focus + box + " " + name
	}
	screen := tea.NewView("Find: " + view.Query().Search + "\n" + strings.Join(lines, "\n"))
	screen.AltScreen = true // so that the mouse's lines count from the title
	screen.MouseMode = tea.MouseModeCellMotion
	return screen
}

func pressed(files Files, keys listkit.Keymap[Files], key tea.KeyPressMsg) Files {
	next, handled := keys.Handle(files, listkit.KeyEvent{Key: key.String()})
	if handled {
		return next
	}
	view := files.View()
	text := []rune(view.Query().Search + key.Text)
	if key.Code == tea.KeyBackspace && len(text) > 0 {
		text = text[:len(text)-1]
	}
	return files.WithView(view.Search(string(text)))
}

func wheeled(files Files, wheel tea.MouseWheelMsg) Files {
	switch wheel.Button {
	case tea.MouseWheelUp:
		return files.ScrollBy(-3)
	case tea.MouseWheelDown:
		return files.ScrollBy(3)
	}
	return files
}

func clicked(files Files, click tea.MouseClickMsg) Files {
	item, onRow := files.Window().ItemAt(click.Y - titleLines)
	if !onRow || click.Button != tea.MouseLeft {
		return files
	}
	var mods listkit.Mods
	if click.Mod.Contains(tea.ModCtrl) {
		mods |= listkit.ModCtrl
	}
	if click.Mod.Contains(tea.ModShift) {
		mods |= listkit.ModShift
	}
	return files.WithView(files.View().Click(item.Index, mods))
}

var fileNames = []string{"api.go", "auth.go", "cache.go", "db.go", "log.go", "main.go", "mux.go"}

func TestScrollingList(t *testing.T) {
	steps := []struct {
		msg  tea.Msg
		want string // with | for a line break
	}{
		{tea.WindowSizeMsg{Height: 4}, "Find: |>[ ] api.go| [ ] auth.go| [ ] cache.go"},
		{tea.KeyPressMsg{Code: tea.KeyDown}, "Find: | [ ] api.go|>[ ] auth.go| [ ] cache.go"},
		{tea.MouseWheelMsg{Button: tea.MouseWheelDown}, "Find: | [ ] db.go| [ ] log.go| [ ] main.go"},
		{tea.MouseClickMsg{Button: tea.MouseLeft, Y: 0}, "Find: | [ ] db.go| [ ] log.go| [ ] main.go"},
		{tea.MouseClickMsg{Button: tea.MouseLeft, Y: 1}, "Find: |>[x] db.go| [ ] log.go| [ ] main.go"},
		{tea.MouseClickMsg{Button: tea.MouseLeft, Y: 3, Mod: tea.ModShift}, "Find: | [x] db.go| [x] log.go|>[x] main.go"},
		{tea.MouseClickMsg{Button: tea.MouseLeft, Y: 2, Mod: tea.ModCtrl}, "Find: | [x] db.go|>[ ] log.go| [x] main.go"},
		{tea.MouseWheelMsg{Button: tea.MouseWheelUp}, "Find: | [ ] api.go| [ ] auth.go| [ ] cache.go"},
		{tea.KeyPressMsg{Code: 'x', Text: "x"}, "Find: x|>[ ] mux.go||"},
		{tea.KeyPressMsg{Code: tea.KeyBackspace}, "Find: |>[ ] api.go| [ ] auth.go| [ ] cache.go"},
	}
	var m tea.Model = newModel(fileNames)
	for _, step := range steps {
		m, _ = m.Update(step.msg)
		assert.Equal(t, step.want, strings.ReplaceAll(m.View().Content, "\n", "|"), "%#v", step.msg)
	}
}

func withSort(keys listkit.Keymap[Files]) (listkit.Keymap[Files], error) {
	return keys.Bind(listkit.Binding[Files]{
		Keys: []string{"ctrl+s", "f2"},
		Help: "sort by name",
		Do: func(files Files, _ listkit.KeyEvent) Files {
			return files.WithView(files.View().SortFunc(listkit.CompareNatural))
		},
	})
}

func TestOwnBinding(t *testing.T) {
	m := newModel([]string{"v10", "v2"})
	keys, err := withSort(m.keys)
	require.NoError(t, err)
	assert.Empty(t, keys.Conflicts())
	files := pressed(m.files, keys, tea.KeyPressMsg{Code: tea.KeyF2})
	assert.Equal(t, []string{"v2", "v10"}, files.View().Rows())
}

func viKeys() (listkit.Keymap[Files], error) {
	keys := listkit.ScrollViewKeymap[string]()
	for key, existing := range map[string]string{"j": "down", "k": "up", "g g": "home", "G": "end"} {
		var err error
		keys, err = keys.Alias(key, existing)
		if err != nil {
			return keys, err
		}
	}
	return keys, nil
}

func TestViKeys(t *testing.T) {
	keys, err := viKeys()
	require.NoError(t, err)
	m := newModel(fileNames)
	m.keys = keys
	var focuses []int
	for _, text := range []string{"G", "k", "g", "g", "j"} {
		key := tea.KeyPressMsg{Text: text}
		m.files, m.keys, _ = m.keys.Press(m.files, listkit.KeyEvent{Key: key.String()})
		focuses = append(focuses, m.files.View().Focus())
	}
	assert.Equal(t, []int{6, 5, 5, 0, 1}, focuses)
}

func handleAnyLayout(files Files, keys listkit.Keymap[Files], key tea.KeyPressMsg) (Files, bool) {
	next, handled := keys.Handle(files, listkit.KeyEvent{Key: key.String()})
	isLatin := key.Code <= unicode.MaxASCII || unicode.Is(unicode.Latin, key.Code)
	if handled || isLatin {
		return next, handled
	}
	// Keystroke names the key as a US keyboard does, if the terminal has reported that.
	return keys.Handle(files, listkit.KeyEvent{Key: key.Keystroke()})
}

// A keyReader is a program that ends with the first key that it reads.
type keyReader struct{ key tea.KeyPressMsg }

func (r keyReader) Init() tea.Cmd { return nil }

func (r keyReader) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if key, ok := msg.(tea.KeyPressMsg); ok {
		return keyReader{key}, tea.Quit
	}
	return r, nil
}

func (r keyReader) View() tea.View {
	screen := tea.NewView("")
	screen.KeyboardEnhancements.ReportAlternateKeys = true
	screen.KeyboardEnhancements.ReportAllKeysAsEscapeCodes = true
	screen.KeyboardEnhancements.ReportAssociatedText = true
	return screen
}

func TestOtherLayouts(t *testing.T) {
	keys, err := viKeys()
	require.NoError(t, err)
	// The kitty protocol sends character:shifted:physical;modifiers;text.
	for _, test := range []struct {
		name, sent string
		focus      int
	}{
		{"US j", "j", 1},
		{"Russian, on the key of j", fmt.Sprintf("\x1b[%d::%d;1;%[1]du", 'о', 'j'), 1},
		{"Russian, on the key of g with shift", fmt.Sprintf("\x1b[%d:%d:%d;2;%[2]du", 'п', 'П', 'g'), 6},
		{"Greek, on the key of j", fmt.Sprintf("\x1b[%d::%d;1;%[1]du", 'ξ', 'j'), 1},
		{"Dvorak h, on the key of j", fmt.Sprintf("\x1b[%d::%d;1;%[1]du", 'h', 'j'), 0},
		{"Russian, without the protocol", "о", 0},
	} {
		t.Run(test.name, func(t *testing.T) {
			program := tea.NewProgram(keyReader{}, tea.WithInput(strings.NewReader(test.sent)), tea.WithOutput(io.Discard))
			final, err := program.Run()
			require.NoError(t, err)
			files, handled := handleAnyLayout(newModel(fileNames).files, keys, final.(keyReader).key)
			assert.Equal(t, test.focus, files.View().Focus())
			assert.Equal(t, test.focus != 0, handled)
		})
	}
}

func jumpToLetter(files Files, letter string) Files {
	return files.WithView(files.View().FocusNext(func(name string) bool {
		return strings.HasPrefix(strings.ToLower(name), letter)
	}))
}

func TestTypeAhead(t *testing.T) {
	files := newModel(fileNames).files
	for _, want := range []int{5, 6, 5} {
		files = jumpToLetter(files, "m")
		assert.Equal(t, want, files.View().Focus())
	}
}

func Example_stickyHeader() {
	type City struct{ Country, Name string }
	cities := listkit.ListOf(City{"Norway", "Oslo"}, City{"Peru", "Lima"}, City{"Norway", "Bergen"})
	view := listkit.NewView(cities, listkit.ViewOptions[City]{
		Group: listkit.By(func(c City) string { return c.Country }),
	})
	list := listkit.NewScrollView(view, listkit.ScrollViewOptions[City]{
		Window:     listkit.VirtualOptions{Viewport: 4, Overscan: -1, ScrollPaddingStart: 1},
		HeaderSize: 1, // a group's first row is one line taller
	})
	list = list.ScrollBy(1)

	top := list.Window().Offset()
	lines := make([]string, list.Window().Viewport())
	for item, city := range list.Rows() {
		lastLine := item.End - 1 - top
		if lastLine < len(lines) {
			lines[lastLine] = "  " + city.Name
		}
		isTopRow := item.Start <= top
		if isTopRow || list.View().StartsGroup(item.Index) {
			lines[max(0, item.Start-top)] = city.Country
		}
	}
	fmt.Printf("%q\n", lines) // ["Norway" "  Bergen" "Peru" "  Lima"]
	// Output: ["Norway" "  Bergen" "Peru" "  Lima"]
}

func polled(files Files, names []string) Files {
	view := files.View()
	return files.WithView(view.WithList(view.List().Sync(names, nil)))
}

func TestRowsThatChange(t *testing.T) {
	files := newModel([]string{"b", "c", "d"}).files.WithViewport(2)
	assert.Equal(t, 1, polled(files, []string{"a", "b", "c", "d"}).Window().Offset(), "b keeps its line")
	assert.Equal(t, 2, polled(files, []string{"c", "d", "b", "e"}).Window().Offset(), "the window travels with b")

	top := listkit.NewScrollView(files.View(), listkit.ScrollViewOptions[string]{
		Window: listkit.VirtualOptions{Viewport: 2, FollowStart: true},
	})
	assert.Equal(t, 0, polled(top, []string{"a", "b", "c", "d"}).Window().Offset())
	assert.Equal(t, 0, polled(top, []string{"c", "d", "b", "e"}).Window().Offset())
}
