package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/listkit/listkit"
)

// This file plays the server. A real chat would keep only the message, its order
// and its cursors.

type message struct {
	ID           int
	Author, Text string
	Edited       bool
}

func (m message) key() string { return strconv.Itoa(m.ID) }

func oldestFirst(a, b message) int { return cmp.Compare(a.ID, b.ID) }

// cursorAt returns the cursor for the messages before edge or, if backward, after it.
// A cursor is an ID, and stands just before that message, even once it is deleted.
func cursorAt(edge message, backward bool) string {
	if backward {
		return strconv.Itoa(edge.ID + 1)
	}
	return strconv.Itoa(edge.ID)
}

// A push tells of a message that is new, edited or deleted.
type push struct {
	message message
	deleted bool
}

const (
	history    = 500 // how many messages there are at the start
	pageSize   = 20
	outage     = 4 * time.Second // how long the server is out of reach after a drop
	dropEvery  = 40 * time.Second
	maxBacklog = 64 // a client that is more pushes behind is dropped
)

var errOffline = errors.New("no connection")

// A server is a room with one client.
type server struct {
	delay time.Duration

	mu           sync.Mutex
	random       *rand.Rand
	messages     []message // oldest first
	lastID       int
	client       chan push // nil while none is subscribed
	offlineUntil time.Time
}

func newServer(delay time.Duration) *server {
	s := &server{delay: delay, random: rand.New(rand.NewPCG(1, 2))}
	for range history {
		s.post()
	}
	return s
}

// load is a listkit.Loader. The page is read at once and delivered late, so pushes
// overtake it.
func (s *server) load(ctx context.Context, req listkit.Request[message]) (listkit.Page[message], error) {
	page, err := s.page(req.Cursor, req.Backward)
	select {
	case <-time.After(s.delay):
		return page, err
	case <-ctx.Done():
		return listkit.Page[message]{}, ctx.Err()
	}
}

// page returns the messages before a cursor or, if backward, after it. Without a
// cursor it returns the latest.
func (s *server) page(cursor string, backward bool) (page listkit.Page[message], err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Now().Before(s.offlineUntil) {
		return page, errOffline
	}
	id, err := strconv.Atoi(cmp.Or(cursor, strconv.Itoa(s.lastID+1)))
	if err != nil {
		return page, fmt.Errorf("bad cursor %q", cursor)
	}
	at, _ := slices.BinarySearchFunc(s.messages, message{ID: id}, oldestFirst)
	start, end := max(0, at-pageSize), at
	if backward {
		start, end = at, min(len(s.messages), at+pageSize)
	}
	page.Items = slices.Clone(s.messages[start:end])

	older, newer := cursor, cursor // for an empty page
	if start < end {
		older = cursorAt(s.messages[start], false)
		newer = cursorAt(s.messages[end-1], true)
	}
	if start > 0 {
		page.Next = older
	}
	if end < len(s.messages) {
		page.Prev = newer
	}
	return page, nil
}

// subscribe returns the pushes from now on. The channel is closed when the connection drops.
func (s *server) subscribe() (<-chan push, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Now().Before(s.offlineUntil) {
		return nil, errOffline
	}
	s.client = make(chan push, maxBacklog)
	return s.client, nil
}

// drop cuts the client off for a while. The room talks on.
func (s *server) drop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.offlineUntil = time.Now().Add(outage)
	s.hangUp()
}

// run keeps the room busy until ctx ends.
func (s *server) run(ctx context.Context, pace time.Duration) {
	events, drops := time.Tick(pace), time.Tick(dropEvery)
	for {
		select {
		case <-events:
			s.act()
		case <-drops:
			s.drop()
		case <-ctx.Done():
			return
		}
	}
}

// act posts a message, or edits or deletes a recent one.
func (s *server) act() {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := max(0, len(s.messages)-1-s.random.IntN(pageSize))
	switch s.random.IntN(8) {
	case 0:
		s.send(push{message: s.messages[i], deleted: true})
		s.messages = slices.Delete(s.messages, i, i+1)
	case 1, 2:
		s.messages[i].Text = s.chatter()
		s.messages[i].Edited = true
		s.send(push{message: s.messages[i]})
	default:
		s.post()
	}
}

// The methods below are called with mu held.

func (s *server) post() {
	s.lastID++
	msg := message{ID: s.lastID, Author: s.oneOf(authors), Text: s.chatter()}
	s.messages = append(s.messages, msg)
	s.send(push{message: msg})
}

func (s *server) send(p push) {
	select {
	case s.client <- p:
	default:
		s.hangUp() // the client is too far behind, or there is none
	}
}

func (s *server) hangUp() {
	if s.client != nil {
		close(s.client)
		s.client = nil
	}
}

func (s *server) chatter() string {
	text := s.oneOf(sentences)
	for s.random.IntN(5) < 2 {
		text += " " + s.oneOf(sentences)
	}
	return text
}

func (s *server) oneOf(choices []string) string { return choices[s.random.IntN(len(choices))] }

var authors = []string{"amara", "bjørn", "chen", "dalia", "emeka", "farid"}

var sentences = []string{
	"The build is green again.",
	"Who has the staging database?",
	"I can take that one.",
	"It only fails on the second run, which smells like a cache.",
	"Lunch in ten minutes?",
	"The release notes are up for review.",
	"Rolled back, and the graphs look normal.",
	"Could we move the planning call to Thursday?",
	"Thanks, that fixed it!",
	"The new index took the query from four seconds to nine milliseconds.",
	"I am out tomorrow morning.",
	"Has anyone tried it on a slow connection?",
	"Merged.",
	"Support has two more reports of the login loop.",
	"Let me check the logs.",
	"Good catch.",
	"The certificate expires on Friday, so I will renew it today.",
}
