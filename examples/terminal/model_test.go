package main

import (
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/examples/internal/chars"
)

// A session drives the model as Bubble Tea would, but answers loads on demand.
type session struct {
	model
	t     *testing.T
	loads []tea.Cmd
}

func newSession(t *testing.T) *session {
	m, err := newModel(chars.All(), slowLoader(chars.All(), 0))
	require.NoError(t, err)
	return &session{model: m, t: t}
}

func (s *session) send(msg tea.Msg) {
	next, cmd := s.Update(msg)
	m, ok := next.(model)
	require.True(s.t, ok)
	s.model = m
	if cmd != nil {
		s.loads = append(s.loads, cmd)
	}
}

var testKeys = map[string]tea.KeyPressMsg{
	"enter": {Code: tea.KeyEnter}, "tab": {Code: tea.KeyTab}, "backspace": {Code: tea.KeyBackspace},
	"up": {Code: tea.KeyUp}, "home": {Code: tea.KeyHome}, "ctrl+r": {Code: 'r', Mod: tea.ModCtrl},
	"down": {Code: tea.KeyDown}, "right": {Code: tea.KeyRight}, "end": {Code: tea.KeyEnd},
	"space": {Code: tea.KeySpace, Text: " "}, "shift+down": {Code: tea.KeyDown, Mod: tea.ModShift},
	"ctrl+a": {Code: 'a', Mod: tea.ModCtrl}, "ctrl+c": {Code: 'c', Mod: tea.ModCtrl}, "ctrl+u": {Code: 'u', Mod: tea.ModCtrl},
}

// press presses the named keys, types any other words, and returns the screen.
func (s *session) press(keys string) string {
	for word := range strings.FieldsSeq(keys) {
		if key, ok := testKeys[word]; ok {
			s.send(key)
			continue
		}
		for _, r := range word {
			s.send(tea.KeyPressMsg{Code: r, Text: string(r)})
		}
	}
	return ansi.Strip(s.View().Content)
}

// answer runs the loads, newest first, and returns the screen.
func (s *session) answer() string {
	for len(s.loads) > 0 {
		last := s.loads[len(s.loads)-1]
		s.loads = s.loads[:len(s.loads)-1]
		s.send(last())
	}
	return s.press("")
}

func TestPickingAcrossSearches(t *testing.T) {
	s := newSession(t)
	screen := s.press("/black space chess space queenx backspace enter")
	assert.Contains(t, screen, "Search: black chess queen\n")
	assert.Contains(t, screen, "> [ ] ♛   U+265B   BLACK CHESS QUEEN\n")
	screen = s.press("space / ctrl+u snowman enter n n shift+down")
	assert.Contains(t, screen, "[-]     Code     Name ↓")
	assert.Contains(t, screen, "3 selected")
	assert.Contains(t, s.press("ctrl+a"), "[x]     Code")
	s.press("q")
	assert.Equal(t, "⛄☃⛇♛", s.result)
	assert.Equal(t, tea.Quit(), s.loads[0]())
}

func TestExits(t *testing.T) {
	for keys, want := range map[string]string{"down enter": "!", "down q": "", "down space ? ctrl+c": ""} {
		s := newSession(t)
		s.press(keys)
		assert.True(t, s.done, keys)
		assert.Equal(t, want, s.result, keys)
	}
}

func TestPagingWheelAndResize(t *testing.T) {
	s := newSession(t)
	assert.Contains(t, s.press("right"), "1 [2] 3 4 5 … ")
	s.send(tea.MouseWheelMsg{Button: tea.MouseWheelUp})
	s.send(tea.WindowSizeMsg{Width: 60, Height: 10})
	screen := s.press("")
	assert.Contains(t, screen, "> [ ] 1   U+0031")
	assert.Contains(t, screen, "13–18 of")
	assert.Contains(t, screen, "? keys  / search")
	assert.Contains(t, s.press("?"), "shift+up        select up")
	assert.Empty(t, s.keys.Conflicts())
}

func TestScrollingFailsRetriesAndEnds(t *testing.T) {
	s := newSession(t)
	assert.Contains(t, s.press("tab /leftwards enter space"), "Loading…")
	assert.Empty(t, s.chosen(), "rows that are not on screen yet cannot be toggled")
	screen := s.answer()
	assert.Contains(t, screen, "30 loaded")
	assert.Contains(t, screen, "\n"+gutter, "some rows are taller")
	for range failEvery {
		screen = s.press("end")
		assert.Contains(t, screen, "\n> [ ]", "the focus is on screen")
		assert.Contains(t, screen, "\n  Loading…")
		screen = s.answer()
	}
	assert.Contains(t, screen, "120 loaded   Failed")
	assert.Contains(t, screen, "r retry")
	s.send(tea.MouseWheelMsg{Button: tea.MouseWheelDown})
	assert.Empty(t, s.loads)
	before := strings.Split(s.press("r"), "\n")
	assert.Equal(t, before[:20], strings.Split(s.answer(), "\n")[:20], "the rows do not move")
	for range 5 {
		s.press("end r")
		s.answer()
	}
	assert.Contains(t, s.press("end space"), "  The end.\n")
	assert.Equal(t, string(s.view.At(s.view.Len()-1).Code), s.chosen())
}

func TestClicks(t *testing.T) {
	for _, mode := range []string{"", "tab"} {
		for height, top := range map[int]int{24: 2, 7: 1} {
			s := newSession(t)
			s.send(tea.WindowSizeMsg{Width: 80, Height: height})
			s.press(mode + " /white space chess space king space rotated space ninety")
			s.answer()
			click := func(y int, mod tea.KeyMod) string {
				s.send(tea.MouseClickMsg{Button: tea.MouseLeft, Y: y, Mod: mod})
				return s.chosen()
			}
			assert.Empty(t, click(top-1, 0), "above the rows")
			assert.Equal(t, string(s.view.At(0).Code), click(top, 0))
			assert.Empty(t, click(top, tea.ModCtrl))
			assert.Empty(t, click(top+5, 0), "below the rows")

			s.press("/ ctrl+u")
			s.answer()
			assert.Equal(t, "!", click(top+1, 0))
			assert.Equal(t, `!"#`, click(top+3, tea.ModShift))
			assert.Equal(t, "!#", click(top+2, tea.ModCtrl))
			assert.Contains(t, s.press(""), `> [ ] "`)
		}
	}
}

func TestWheelScrollsTheFeed(t *testing.T) {
	s := newSession(t)
	s.press("tab")
	s.answer()
	s.send(tea.MouseWheelMsg{Button: tea.MouseWheelDown})
	s.send(tea.MouseClickMsg{Button: tea.MouseLeft, Y: 2})
	assert.Equal(t, "#", s.chosen())
	assert.Contains(t, s.press("tab"), "> [x] #", "the other mode takes the focus and the selection")
	s.press("tab ctrl+a")
	assert.Len(t, s.selected(), rowsPerLoad)
	assert.Empty(t, s.feedKeys.Conflicts())
}

func TestEverySizeFits(t *testing.T) {
	for _, keys := range []string{"ctrl+a", "tab", "?"} {
		s := newSession(t)
		s.send(tea.PasteMsg{Content: "combining\n"})
		s.press("enter " + keys)
		for _, size := range [][2]int{{80, 24}, {30, 8}, {20, 4}, {1, 1}, {0, 0}, {200, 60}} {
			s.send(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
			lines := strings.Split(s.answer(), "\n")
			assert.LessOrEqual(t, len(lines), max(1, size[1]))
			for _, line := range lines {
				assert.LessOrEqual(t, ansi.StringWidth(line), size[0])
			}
		}
	}
}

func TestPastedControlCodesStayText(t *testing.T) {
	s := newSession(t)
	s.send(tea.PasteMsg{Content: "\x1b[2J"})
	assert.Contains(t, s.press(""), `Search: \x1b[2J`)
}
