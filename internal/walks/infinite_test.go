package walks

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// A feedServer pages through numbers by keyset. Even numbers are always there,
// from lo to hi, and odd ones come and go. ">n" leads to those above n.
type feedServer struct {
	lo, hi, size int
	odd          map[int]bool
	reversed     bool // each page, for LoadAtTop
}

func (s *feedServer) load(_ context.Context, req listkit.Request[rec]) (page listkit.Page[rec], _ error) {
	n, step := s.lo-1, 1
	if req.Cursor != "" {
		n, _ = strconv.Atoi(req.Cursor[1:])
	}
	if req.Backward {
		step = -1
	}
	for n += step; n >= s.lo && n <= s.hi && len(page.Items) < s.size; n += step {
		if n%2 == 0 || s.odd[n] {
			page.Items = append(page.Items, rec{ID: strconv.Itoa(n)})
		}
	}
	if len(page.Items) == 0 {
		return page, nil
	}
	slices.SortFunc(page.Items, listkit.By(testkit.Number))
	if first := page.Items[0]; testkit.Number(first) > s.lo {
		page.Prev = testkit.FeedCursor(first, true)
	}
	if last := page.Items[len(page.Items)-1]; testkit.Number(last) < s.hi {
		page.Next = testkit.FeedCursor(last, false)
	}
	if s.reversed {
		slices.Reverse(page.Items)
	}
	return page, nil
}

// A feedWalk is a reader, and a server that changes under them.
type feedWalk struct {
	t       *testing.T
	f       listkit.Infinite[rec]
	server  *feedServer
	opts    listkit.InfiniteOptions[rec]
	budget  int  // of requests; what the reader does adds to it
	hasPage bool // one has arrived since the start or the last jump
}

// numbers returns the rows held, in the order of travel.
func (w *feedWalk) numbers() (held []int) {
	for _, r := range w.f.Async().List().All() {
		held = append(held, testkit.Number(r))
	}
	if w.server.reversed {
		slices.Reverse(held)
	}
	return held
}

func (w *feedWalk) edit(change func(listkit.List[rec]) listkit.List[rec]) {
	w.f = w.f.WithAsync(w.f.Async().WithList(change(w.f.Async().List())))
}

// A feedEvent is something that the reader or the server does in a walk.
type feedEvent int

const (
	feedReply feedEvent = iota
	feedScroll
	feedJump
	feedRefresh
	feedRetry
	feedResize
	feedServerEdits
	feedEditRow
	feedMeasure
	feedLiveRows
)

// feedEvents has each event as often as it should come up.
var feedEvents = []feedEvent{
	feedReply, feedReply, feedReply, feedReply, feedReply,
	feedReply, feedReply, feedReply, feedReply, feedReply,
	feedScroll, feedScroll, feedScroll, feedScroll,
	feedJump,
	feedRefresh,
	feedRetry,
	feedResize,
	feedServerEdits,
	feedEditRow,
	feedMeasure,
	feedLiveRows, feedLiveRows, feedLiveRows,
}

// step does one thing, and reports whether that may move the reader.
func (w *feedWalk) step(d *dice) (moves bool) {
	s, held := w.server, w.f.Window().Len()
	req, isPending := w.f.Pending()
	event := pick(d, feedEvents)
	if event == feedReply && !isPending {
		event = feedScroll
	}
	switch {
	case event == feedReply:
		page, err := s.load(w.t.Context(), req)
		w.budget--
		if d.oneIn(12) {
			err = testkit.ErrServer
		}
		isFirst := !w.hasPage
		w.hasPage = w.hasPage || err == nil
		w.f = w.f.Resolve(req, page, err)
		return isFirst
	case event == feedScroll:
		delta := pick(d, []int{-1, 1, 1}) * d.roll(25)
		w.f = w.f.ScrollBy(delta)
		w.budget += 1 + max(delta, -delta)/s.size
		return true
	case event == feedJump && d.oneIn(3):
		w.f = w.f.JumpTo(fmt.Sprint(">", s.lo+d.roll(s.hi-s.lo)))
		w.budget += 12
		w.hasPage = false
	case event == feedRefresh:
		w.f = w.f.Refresh()
		w.budget += held/s.size + 4
	case event == feedRetry && w.f.Err() != nil:
		w.f = w.f.LoadMore()
		w.budget += held/s.size + 4
	case event == feedResize:
		w.f = w.f.WithViewport(4 + d.roll(8))
		w.budget += 2
		return w.f.Window().Offset() == w.f.Window().TotalSize()-w.f.Window().Viewport()
	case event == feedServerEdits:
		for range 20 {
			s.odd[(s.lo+d.roll(s.hi-s.lo))|1] = d.oneIn(2)
		}
	case event == feedEditRow && held > 0:
		key := w.f.Async().List().KeyAt(d.roll(held))
		w.edit(func(l listkit.List[rec]) listkit.List[rec] {
			if row, _ := l.Get(key); testkit.Number(row)%2 != 0 {
				s.odd[testkit.Number(row)] = false
				return l.RemoveKeys(key)
			}
			return l.Update(key, func(r rec) rec { return rec{ID: r.ID, Score: r.Score + 1} })
		})
	case event == feedMeasure && held > 0:
		w.f = w.f.Measure(d.roll(held), 1+d.roll(2))
	case event == feedLiveRows && w.f.Async().NoMore() && w.f.Async().Status() != listkit.Loading:
		for range d.roll(12) {
			s.hi += 2
			if w.f.Async().NoMore() {
				w.edit(func(l listkit.List[rec]) listkit.List[rec] {
					row := rec{ID: strconv.Itoa(s.hi)}
					if s.reversed {
						return l.Prepend(row)
					}
					return l.Append(row)
				})
			}
		}
	}
	return false
}

func (w *feedWalk) check(before listkit.Infinite[rec], moved bool) {
	t, held, window := w.t, w.numbers(), w.f.Window()
	testkit.Must(t, window.Len() == len(held), "the window has the list's count")
	testkit.Must(t, w.budget >= 0, "requests follow what the reader did")
	for i := 1; i < len(held); i++ {
		testkit.Must(t, held[i-1] < held[i] && held[i] <= held[i-1]+2-held[i-1]&1, "there is no double, and no gap")
	}
	if len(held) > 0 {
		testkit.Must(t, !w.f.Async().NoMore() || held[len(held)-1] == w.server.hi, "the end is the end")
		testkit.Must(t, !w.f.Async().NoPrev() || held[0] == w.server.lo, "the start is the start")
	}
	if !moved && before.Window().Len() > 0 {
		i, was := w.f.Async().List().IndexOfKey(testkit.TopRow(before)), before.Window().Anchor()
		atAnEnd := window.Offset() == 0 || window.Offset() == window.TotalSize()-window.Viewport()
		testkit.Must(t, i < 0 || atAnEnd || window.Anchor() == listkit.ScrollAnchor{Index: i, Offset: was.Offset} || window.Item(i).End == window.Offset(), "the first visible row keeps its place")
		isRefresh := before.Async().Status() == listkit.Loading
		testkit.Must(t, i >= 0 || isRefresh || testkit.Number(rec{ID: testkit.TopRow(before)})%2 != 0, "the first visible row does not leave")
	}
	if w.opts.Async.CursorAt != nil && before.Async().Status() != listkit.Loading {
		nearby := 11 + 2*w.opts.Threshold + 2
		testkit.Must(t, len(held) <= max(w.opts.Async.MaxPages*w.server.size, nearby) || len(held) <= before.Window().Len(), "the rows stay near the limit")
	}
}

func walkFeed(t *testing.T, d *dice) {
	s := &feedServer{lo: 1000, hi: 1000 + 2*(20+d.roll(150)), size: 4 + d.roll(6), odd: map[int]bool{}, reversed: d.oneIn(2)}
	opts := listkit.InfiniteOptions[rec]{
		Async:  listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: 2 + d.roll(4)},
		Window: listkit.VirtualOptions{Viewport: 6}, Threshold: 1 + d.roll(5),
	}
	if s.reversed {
		opts.Async.Direction = listkit.LoadAtTop
	}
	if d.oneIn(2) {
		opts.Async.CursorAt = testkit.FeedCursor
	}
	w := &feedWalk{t: t, f: listkit.NewInfinite(opts), server: s, opts: opts, budget: 12}
	for d.more() {
		before := w.f
		w.budget = min(w.budget, 40)
		w.check(before, w.step(d))
	}
}

func TestInfiniteOverAChangingServer(t *testing.T) { walkSeeds(t, 60, 3000, walkFeed) }

func FuzzInfinite(f *testing.F) { fuzzWalk(f, walkFeed) }

// Every row is measured at a size that follows from its key, so after any edit
// a row that was there before must still have that size.
func TestSizesAndAnchorSurviveRandomEdits(t *testing.T) {
	size := func(r rec) int { n, _ := strconv.Atoi(r.ID); return 2 + n }
	walkSeeds(t, 10, 1500, func(t *testing.T, d *dice) {
		f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{Key: testkit.RecID}, Window: listkit.VirtualOptions{Viewport: 3, PaddingEnd: 3}})
		m := listModel{testkit.RecOptions, testkit.ManyRecs(150)}
		f = f.Resolve(testkit.Pending(t, f), listkit.Page[rec]{Items: m.items}, nil)
		for d.more() {
			for i, r := range m.items {
				f = f.Measure(i, size(r))
			}
			f = f.ScrollTo(d.roll(f.Window().TotalSize() - 3))
			before, anchor := m, f.Window().Anchor()
			var l listkit.List[rec]
			l, m = editBoth(d, f.Async().List(), m)
			f = f.WithAsync(f.Async().WithList(l))
			sizes := testkit.SizesOf(f.Window())
			require.Len(t, sizes, len(m.items))
			for i, r := range m.items {
				testkit.Must(t, before.indexOfKey(r.ID) < 0 || sizes[i] == size(r), "a size travels with its row")
			}
			stayed := func(a, b listModel) []string {
				return testkit.IDs(a.removeFunc(func(r rec) bool { return b.indexOfKey(r.ID) < 0 }).items)
			}
			if len(before.items) > 0 && slices.Equal(stayed(before, m), stayed(m, before)) {
				if i := m.indexOfKey(before.items[anchor.Index].ID); i >= 0 {
					require.Equal(t, listkit.ScrollAnchor{Index: i, Offset: anchor.Offset}, f.Window().Anchor())
				}
			}
		}
	})
}

func TestPagesStayNearTheLimit(t *testing.T) {
	for _, lanes := range []int{1, 3} {
		server := &feedServer{hi: 2000, size: 10}
		f := listkit.NewInfinite(listkit.InfiniteOptions[rec]{
			Async: listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: 1}, Window: listkit.VirtualOptions{Viewport: 12, Gap: 2, Lanes: lanes}, Threshold: 7,
		})
		for _, delta := range []int{5, -5} {
			requests := 0
			for range 700 {
				var err error
				f, err = listkit.Settle(t.Context(), f.ScrollBy(delta), func(ctx context.Context, req listkit.Request[rec]) (listkit.Page[rec], error) {
					requests++
					assert.Equal(t, delta < 0, req.Backward, "a page that has left is not wanted back at once")
					return server.load(ctx, req)
				})
				require.NoError(t, err)
				require.LessOrEqual(t, f.Window().Len(), 20+12*lanes)
			}
			assert.LessOrEqual(t, requests, 101)
			assert.Equal(t, []bool{delta > 0, delta < 0}, []bool{f.Async().NoMore(), f.Async().NoPrev()})
		}
	}
}
