package walks

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// This file has the server for the tests of single cases of a feed.

// A note is a row that its server orders by At. Unless a test moves it, At is its ID.
type note struct {
	ID   int
	At   float64
	Text string
}

type (
	noteList = listkit.AsyncList[note]
	noteFeed = listkit.Infinite[note]
)

var errNoteServer = errors.New("the server is down")

func noteKey(n note) string { return strconv.Itoa(n.ID) }

func noteCursor(n note, _ bool) string { return strconv.FormatFloat(n.At, 'g', -1, 64) }

func oldestNoteFirst(a, b note) int { return cmp.Compare(a.At, b.At) }

func newestNoteFirst(a, b note) int { return cmp.Compare(b.At, a.At) }

// fromTo returns the numbers from first to last, which may go down.
func fromTo(first, last int) []int {
	var numbers []int
	for n := min(first, last); n <= max(first, last); n++ {
		numbers = append(numbers, n)
	}
	if first > last {
		slices.Reverse(numbers)
	}
	return numbers
}

func notesOf(ids ...int) []note {
	var notes []note
	for _, id := range ids {
		notes = append(notes, note{ID: id, At: float64(id)})
	}
	return notes
}

// A noteServer gives five notes to a page, and no cursors with an empty page.
type noteServer struct {
	notes     []note
	pageOrder func(a, b note) int // that in which Next goes on
	direction listkit.Direction
	requests  int
}

// logServer has notes 1 to count. It starts at the oldest, which is shown on top.
func logServer(count int) *noteServer {
	return &noteServer{notes: notesOf(fromTo(0, count)[1:]...), pageOrder: oldestNoteFirst}
}

// newsServer starts at the newest note, which is shown on top.
func newsServer(count int) *noteServer {
	s := logServer(count)
	s.pageOrder = newestNoteFirst
	return s
}

// chatServer starts at the newest note, which is shown at the bottom.
func chatServer(count int) *noteServer {
	s := newsServer(count)
	s.direction = listkit.LoadAtTop
	return s
}

// put adds or replaces notes, and returns them to be pushed.
func (s *noteServer) put(notes ...note) []note {
	for _, n := range notes {
		s.remove(n.ID)
		s.notes = append(s.notes, n)
	}
	return notes
}

// add puts the notes from first to last.
func (s *noteServer) add(first, last int) []note { return s.put(notesOf(fromTo(first, last)...)...) }

func (s *noteServer) remove(ids ...int) {
	s.notes = slices.DeleteFunc(s.notes, func(n note) bool { return slices.Contains(ids, n.ID) })
}

func (s *noteServer) page(t *testing.T, req listkit.Request[note]) listkit.Page[note] {
	t.Helper()
	const size = 5
	s.requests++
	all := slices.SortedFunc(slices.Values(s.notes), s.pageOrder)

	lo, hi := 0, min(size, len(all))
	if req.Cursor != "" {
		at, err := strconv.ParseFloat(req.Cursor, 64)
		require.NoError(t, err)
		i, found := slices.BinarySearchFunc(all, note{At: at}, s.pageOrder)
		if req.Backward {
			lo, hi = max(0, i-size), i
		} else {
			if found {
				i++
			}
			lo, hi = i, min(i+size, len(all))
		}
	}

	page := listkit.Page[note]{Items: all[lo:hi]}
	if lo < hi && lo > 0 {
		page.Prev = noteCursor(all[lo], true)
	}
	if lo < hi && hi < len(all) {
		page.Next = noteCursor(all[hi-1], false)
	}
	if s.direction == listkit.LoadAtTop {
		slices.Reverse(page.Items)
	}
	return page
}

func (s *noteServer) list(opts listkit.AsyncOptions[note]) noteList {
	opts.Key = noteKey
	opts.Direction = s.direction
	return listkit.NewAsyncList(opts)
}

// feed returns a feed that shows three notes, and loads within one of an edge.
func (s *noteServer) feed(opts listkit.AsyncOptions[note], window listkit.VirtualOptions) noteFeed {
	opts.Key = noteKey
	opts.Direction = s.direction
	window.Viewport = cmp.Or(window.Viewport, 3)
	return listkit.NewInfinite(listkit.InfiniteOptions[note]{Async: opts, Window: window, Threshold: 1})
}

func pendingNotes[S listkit.Async[S, note]](t *testing.T, state S) listkit.Request[note] {
	t.Helper()
	req, ok := state.Pending()
	require.True(t, ok, "a request is pending")
	return req
}

func wantsNotes[S listkit.Async[S, note]](state S) bool {
	_, ok := state.Pending()
	return ok
}

// answerLater works out the pending request's answer now, and returns what delivers it.
func answerLater[S listkit.Async[S, note]](t *testing.T, s *noteServer, state S) func(S) S {
	t.Helper()
	req := pendingNotes(t, state)
	page := s.page(t, req)
	return func(later S) S { return later.Resolve(req, page, nil) }
}

// served answers requests until none is pending.
func served[S listkit.Async[S, note]](t *testing.T, s *noteServer, state S) S {
	t.Helper()
	for answers := 0; wantsNotes(state); answers++ {
		require.Less(t, answers, 200, "the requests come to an end")
		state = answerLater(t, s, state)(state)
	}
	require.NoError(t, state.Err())
	return state
}

// refused fails the pending request.
func refused[S listkit.Async[S, note]](t *testing.T, state S) S {
	t.Helper()
	return state.Resolve(pendingNotes(t, state), listkit.Page[note]{}, errNoteServer)
}

func heldNotes(a noteList) []int {
	var ids []int
	for _, n := range a.List().Items() {
		ids = append(ids, n.ID)
	}
	return ids
}

func shownNotes(f noteFeed) []int {
	start, end := f.Window().Visible()
	return heldNotes(f.Async())[start:end]
}

// scrolledTo scrolls line by line, up (-1) or down (1), until a note is the first shown.
func scrolledTo(t *testing.T, s *noteServer, f noteFeed, id, direction int) noteFeed {
	t.Helper()
	f = served(t, s, f)
	for steps := 0; shownNotes(f)[0] != id; steps++ {
		require.Less(t, steps, 1000, "note %d is reached", id)
		f = served(t, s, f.ScrollBy(direction))
	}
	return f
}
