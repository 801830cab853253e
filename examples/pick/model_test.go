package main

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"

	tea "charm.land/bubbletea/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// numberedInput returns an open input that holds the lines "1" to "count".
func numberedInput(count int) *input {
	in := &input{lines: make(chan line, count)}
	for n := 1; n <= count; n++ {
		in.lines <- line{number: n, text: fmt.Sprint(n)}
	}
	return in
}

// after returns a picker of 20 lines, with room for 5, once it has had the messages.
func after(t *testing.T, messages ...tea.Msg) model {
	in := numberedInput(20)
	close(in.lines)
	start, err := newModel(in)
	require.NoError(t, err)
	m, _ := start.Update(start.Init()())
	m, _ = m.Update(tea.WindowSizeMsg{Width: 40, Height: headerLines + 5})
	for _, msg := range messages {
		m, _ = m.Update(msg)
	}
	return m.(model)
}

func TestMouseAndMarks(t *testing.T) {
	click := func(row int, mod tea.KeyMod) tea.Msg {
		return tea.MouseClickMsg{Button: tea.MouseLeft, Y: headerLines + row, Mod: mod}
	}
	var (
		tab        = tea.KeyPressMsg{Code: tea.KeyTab}
		shiftTab   = tea.KeyPressMsg{Code: tea.KeyTab, Mod: tea.ModShift}
		end        = tea.KeyPressMsg{Code: tea.KeyEnd}
		wheelUp    = tea.MouseWheelMsg{Button: tea.MouseWheelUp}
		wheelDown  = tea.MouseWheelMsg{Button: tea.MouseWheelDown}
		rightClick = tea.MouseClickMsg{Button: tea.MouseRight, Y: headerLines + 3}
	)
	for _, c := range []struct {
		name     string
		messages []tea.Msg
		want     []int
	}{
		{"click", []tea.Msg{click(2, 0)}, []int{3}},
		{"click when scrolled", []tea.Msg{end, click(0, 0)}, []int{16}},
		{"click on the status", []tea.Msg{end, click(-1, 0)}, []int{20}},
		{"click below the matches", []tea.Msg{tea.PasteMsg{Content: "2"}, click(4, 0)}, []int{2}},
		{"click keeps marks", []tea.Msg{tab, click(3, 0)}, []int{1}},
		{"ctrl+click", []tea.Msg{tab, click(2, tea.ModCtrl)}, []int{1, 3}},
		{"right click", []tea.Msg{tab, rightClick}, []int{1, 4}},
		{"shift+click", []tea.Msg{click(1, 0), click(3, tea.ModShift)}, []int{2, 3, 4}},
		{"wheel", []tea.Msg{wheelUp, wheelDown, wheelDown, wheelUp}, []int{2}},
		{"shift+tab", []tea.Msg{end, shiftTab, shiftTab}, []int{19, 20}},
	} {
		var got []int
		for _, l := range after(t, c.messages...).accept().chosen {
			got = append(got, l.number)
		}
		assert.Equal(t, c.want, got, c.name)
	}
}

func TestCtrlWDeletesAWord(t *testing.T) {
	for text, want := range map[string]string{"": "", "one": "", "one twö": "one ", "one two  ": "one ", "一\u3000二": "一\u3000"} {
		m := after(t, tea.PasteMsg{Content: text}, tea.KeyPressMsg{Code: 'w', Mod: tea.ModCtrl})
		assert.Equal(t, want, m.list.View().Query().Search, "%q", text)
	}
}

func TestResizeKeepsTheFocusOnScreen(t *testing.T) {
	m := after(t, tea.KeyPressMsg{Code: tea.KeyEnd}, tea.WindowSizeMsg{Width: 40, Height: headerLines + 2})
	assert.Contains(t, m.View().Content, ">  20")
}

func TestMoreLinesLeaveTheScreenAsItWas(t *testing.T) {
	up := tea.KeyPressMsg{Code: tea.KeyUp}
	m := after(t, tea.KeyPressMsg{Code: tea.KeyEnd}, up, tea.KeyPressMsg{Code: tea.KeyTab, Mod: tea.ModShift})
	in := numberedInput(100)
	close(in.lines)
	lines, _ := in.extend(m.list.View().List().SetItems(nil))
	next, _ := m.Update(loaded{lines: lines, more: true})
	assert.Equal(t, strings.Replace(m.View().Content, "20/20", "100/100", 1), next.View().Content)
}

func TestBatchesGrow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in := numberedInput(33_000)
		lines := listkit.ListOf[line]()
		// The last batch is not full, and ends when its wait does.
		for _, want := range []int{4096, 32_768, 33_000} {
			var more bool
			lines, more = in.extend(lines)
			require.True(t, more)
			require.Equal(t, want, lines.Len())
		}
		close(in.lines)
		lines, more := in.extend(lines)
		assert.False(t, more)
		for i, l := range lines.All() {
			require.Equal(t, i+1, l.number)
		}
	})
}
