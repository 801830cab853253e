package main

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	testDelay = 470 * time.Millisecond
	testPace  = 90 * time.Millisecond
	catchUp   = 15 * time.Second // longer than an outage and the refresh after it
)

// A session drives the model as Bubble Tea would, on the clock of synctest.
type session struct {
	model
	t       *testing.T
	results chan tea.Msg
	running int // commands whose result has not been read
}

func inSession(t *testing.T, link int, test func(*testing.T, *session)) {
	synctest.Test(t, func(t *testing.T) {
		s := &session{model: newModel(newServer(testDelay), link), t: t, results: make(chan tea.Msg)}
		defer s.close()
		s.start(s.Init())
		s.wait(catchUp)
		test(t, s)
	})
}

func (s *session) close() {
	s.server.drop()
	for range s.running {
		<-s.results
	}
}

func (s *session) start(cmd tea.Cmd) {
	if cmd != nil {
		s.running++
		go func() { s.results <- cmd() }()
	}
}

func (s *session) send(msg tea.Msg) {
	if batch, ok := msg.(tea.BatchMsg); ok {
		for _, cmd := range batch {
			s.start(cmd)
		}
		return
	}
	next, cmd := s.Update(msg)
	m, ok := next.(model)
	require.True(s.t, ok)
	s.model = m
	s.start(cmd)
}

func (s *session) press(key rune) { s.send(tea.KeyPressMsg{Code: key}) }

// wait lets time pass, and hands the model the results of its commands.
func (s *session) wait(d time.Duration) {
	over := time.After(d)
	for {
		select {
		case msg := <-s.results:
			s.running--
			s.send(msg)
		case <-over:
			return
		}
	}
}

// talk is wait in a busy room.
func (s *session) talk(d time.Duration) {
	ctx, stop := context.WithTimeout(s.t.Context(), d)
	defer stop()
	go s.server.run(ctx, testPace)
	s.wait(d)
	synctest.Wait()
}

func (s *session) lines() []string { return strings.Split(ansi.Strip(s.View().Content), "\n") }

// requireCurrent checks that the rows are a bounded stretch of the server's.
func (s *session) requireCurrent() {
	s.t.Helper()
	held := s.feed.Async().List().Items()
	require.NotEmpty(s.t, held)
	require.LessOrEqual(s.t, len(held), (maxPages+1)*pageSize)
	all := s.server.messages
	start := slices.Index(all, held[0])
	require.GreaterOrEqual(s.t, start, 0, "the first row is stale")
	require.Equal(s.t, all[start:min(len(all), start+len(held))], held)
}

// requireLive checks that the screen ends with the server's latest message.
func (s *session) requireLive() {
	s.t.Helper()
	s.requireCurrent()
	require.Equal(s.t, "Live", s.status())
	_, end := s.feed.Window().Visible()
	require.Equal(s.t, s.server.messages[len(s.server.messages)-1], s.feed.Async().List().At(end-1))
}

func TestOpensAtTheLink(t *testing.T) {
	inSession(t, 420, func(t *testing.T, s *session) {
		assert.Contains(t, strings.Join(s.lines(), "\n"), "\n> #420 ")
		assert.Equal(t, "Reading back", s.status())
		s.press(tea.KeyEnd)
		s.talk(2 * time.Second)
		s.wait(catchUp)
		s.requireLive()
	})
}

func TestFollowsThroughDrops(t *testing.T) {
	inSession(t, 0, func(t *testing.T, s *session) {
		s.press('d')
		s.talk(time.Second)
		assert.Equal(t, "Connecting…", s.status())
		s.talk(3*dropEvery + time.Second)
		s.wait(catchUp)
		s.requireLive()
	})
}

func TestKeepsThePlaceThroughDrops(t *testing.T) {
	inSession(t, 0, func(t *testing.T, s *session) {
		for range 4 { // to above the messages that the room edits
			s.press(tea.KeyPgUp)
			s.wait(time.Second)
		}
		before := s.lines()[:23]
		s.press('d')
		for range 60 {
			s.talk(time.Second)
			require.Equal(t, before, s.lines()[:23])
		}
		s.requireCurrent()
	})
}

func TestLatestWhileDisconnected(t *testing.T) {
	inSession(t, 100, func(_ *testing.T, s *session) {
		s.press('d')
		s.press(tea.KeyEnd)
		s.talk(2 * outage)
		s.wait(catchUp)
		s.requireLive()
	})
}

func TestScrollsBackToTheFirstMessage(t *testing.T) {
	inSession(t, 0, func(t *testing.T, s *session) {
		for range 2 * history / pageSize {
			s.press(tea.KeyHome)
			s.talk(time.Second)
		}
		s.requireCurrent()
		assert.Regexp(t, "^> #1 ", s.lines()[0])
	})
}

func TestEverySizeFitsAndFollows(t *testing.T) {
	inSession(t, 0, func(t *testing.T, s *session) {
		for _, size := range [][2]int{{30, 8}, {12, 3}, {1, 1}, {200, 60}} {
			s.send(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
			s.talk(time.Second)
			s.wait(catchUp)
			s.requireLive()
			assert.Len(t, s.lines(), size[1])
			for _, line := range s.lines() {
				assert.LessOrEqual(t, ansi.StringWidth(line), size[0])
			}

			s.send(tea.MouseWheelMsg{Button: tea.MouseWheelUp})
			assert.NotEqual(t, "Live", s.status())
			s.press(tea.KeyEnd)
			s.wait(catchUp)
			assert.Equal(t, "Live", s.status(), size)
		}
	})
}

func TestWrap(t *testing.T) {
	msg := message{ID: 7, Author: "chen", Text: "Clear it with \x1b[2J", Edited: true}
	got := ansi.Strip(strings.Join(wrap(msg, 20), "|"))
	assert.Equal(t, `#7 chen Clear it|with \x1b[2J|(edited)`, got)
}

func TestBadFlags(t *testing.T) {
	assert.ErrorContains(t, run(-1, 0, time.Second), "bad -at -1")
	assert.ErrorContains(t, run(0, 0, 0), "bad -pace 0s")
}
