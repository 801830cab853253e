package main

import (
	"context"
	"log"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

var (
	down = tea.KeyPressMsg{Code: tea.KeyDown}
	end  = tea.KeyPressMsg{Code: tea.KeyEnd}
	size = tea.WindowSizeMsg{Width: 40, Height: 5}
)

func letter(r rune) tea.KeyPressMsg { return tea.KeyPressMsg{Code: r, Text: string(r)} }

// send does what Bubble Tea would with each message, and waits for the loads that it starts.
func send(m tea.Model, msgs ...tea.Msg) tea.Model {
	for _, msg := range msgs {
		var cmd tea.Cmd
		m, cmd = m.Update(msg)
		for cmd != nil {
			m, cmd = m.Update(cmd())
		}
	}
	return m
}

func newModel() model { return model{feed: listkit.NewInfinite(options), load: slowServer()} }

func screen(m tea.Model) string { return m.View().Content }

// restoreSettings undoes a test's changes to options and keys when it ends.
func restoreSettings(t *testing.T) {
	oldOptions, oldKeys := options, keys
	t.Cleanup(func() { options, keys = oldOptions, oldKeys })
}

func TestScrollsToTheEndThroughFailures(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := send(newModel(), size, down)
		assert.Equal(t, `  Order 1
> Order 2
  Order 3
  Order 4
20 loaded: press q to quit`, screen(m))

		m = send(m, end, end, end)
		assert.Equal(t, `  Order 57
  Order 58
  Order 59
> Order 60
server busy: press r to retry`, screen(m))

		_, cmd := m.Update(down)
		assert.Nil(t, cmd, "a failed page is not requested again until r")

		for range 10 {
			m = send(m, letter('r'), end)
		}
		assert.Contains(t, screen(m), "> Order 200\n200 loaded")
	})
}

func TestStartsEachLoadOnce(t *testing.T) {
	m, cmd := newModel().Update(size)
	assert.NotNil(t, cmd)
	assert.Equal(t, "loading…", screen(m))
	_, cmd = m.Update(down)
	assert.Nil(t, cmd)
}

func TestResizing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := send(newModel(), tea.WindowSizeMsg{Height: 50})
		assert.Contains(t, screen(m), "Order 49\n60 loaded", "a tall window fills by itself")

		m = send(m, down, down, down, tea.WindowSizeMsg{Height: 3})
		assert.Equal(t, "  Order 3\n> Order 4\n60 loaded: press q to quit", screen(m))

		m = send(m, tea.WindowSizeMsg{Height: 1})
		assert.Equal(t, "60 loaded: press q to quit", screen(m))
	})
}

func TestQuits(t *testing.T) {
	for _, key := range []tea.KeyPressMsg{letter('q'), {Code: 'c', Mod: tea.ModCtrl}} {
		_, cmd := newModel().Update(key)
		require.NotNil(t, cmd, key)
		assert.Equal(t, tea.QuitMsg{}, cmd(), key)
	}
}

func TestRetryHidesFailures(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := model{feed: listkit.NewInfinite(options), load: slowServer().WithRetry(3, time.Second)}
		assert.Contains(t, screen(send(m, size, end, end, end)), "> Order 60\n80 loaded")
	})
}

func TestViKeys(t *testing.T) {
	restoreSettings(t)
	for key, existing := range map[string]string{"j": "down", "k": "up"} {
		var err error
		keys, err = keys.Alias(key, existing)
		if err != nil {
			log.Fatal(err)
		}
	}
	synctest.Test(t, func(t *testing.T) {
		m := send(newModel(), size, letter('j'), letter('j'), letter('k'))
		assert.Contains(t, screen(m), "> Order 2\n")
	})
}

func TestSelecting(t *testing.T) {
	restoreSettings(t)
	options.Async.Key = func(row string) string { return row }

	synctest.Test(t, func(t *testing.T) {
		space := tea.KeyPressMsg{Code: tea.KeySpace, Text: " "}
		shiftDown := tea.KeyPressMsg{Code: tea.KeyDown, Mod: tea.ModShift}
		m := send(newModel(), size, down, space, shiftDown).(model)

		var rows []string
		for _, row := range m.feed.Rows() {
			if m.feed.Async().Selection().Has(row) {
				row += " (selected)"
			}
			rows = append(rows, row)
		}
		assert.Equal(t, "Order 1, Order 2 (selected), Order 3 (selected), Order 4", strings.Join(rows, ", "))
	})
}

func TestSearchCancelsTheRunningLoad(t *testing.T) {
	m := newModel()
	m.load = func(ctx context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		return listkit.Page[string]{Items: []string{"Found " + req.Search}}, ctx.Err()
	}
	sized, firstLoad := m.Update(size)
	m = sized.(model)

	m.feed = m.feed.WithAsync(m.feed.Async().Search("unpaid"))
	m, searchLoad := m.startLoad()

	late := firstLoad().(loaded)
	require.ErrorIs(t, late.err, context.Canceled)
	assert.Equal(t, "> Found unpaid\n1 loaded: press q to quit", screen(send(m, late, searchLoad())))
}
