package listkit

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"testing"
)

// A feedServer pages through numbers by keyset. Even numbers are always there,
// from lo to hi, and odd ones come and go. ">n" leads to those above n.
type feedServer struct {
	lo, hi, size int
	odd          map[int]bool
	reversed     bool // each page, for LoadAtTop
}

func number(r rec) int { n, _ := strconv.Atoi(r.ID); return n }

func feedCursor(edge rec, backward bool) string {
	return map[bool]string{true: "<", false: ">"}[backward] + edge.ID
}

func (s *feedServer) load(_ context.Context, req Request[rec]) (page Page[rec], _ error) {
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
	slices.SortFunc(page.Items, By(number))
	if first := page.Items[0]; number(first) > s.lo {
		page.Prev = feedCursor(first, true)
	}
	if last := page.Items[len(page.Items)-1]; number(last) < s.hi {
		page.Next = feedCursor(last, false)
	}
	if s.reversed {
		slices.Reverse(page.Items)
	}
	return page, nil
}

// A feedWalk is a reader, and a server that changes under them.
type feedWalk struct {
	t      *testing.T
	f      Infinite[rec]
	server *feedServer
	opts   InfiniteOptions[rec]
	budget int // of requests; what the reader does adds to it
}

// numbers returns the rows held, in the order of travel.
func (w *feedWalk) numbers() (held []int) {
	for _, r := range w.f.Async().List().All() {
		held = append(held, number(r))
	}
	if w.server.reversed {
		slices.Reverse(held)
	}
	return held
}

func (w *feedWalk) edit(change func(List[rec]) List[rec]) {
	w.f = w.f.WithAsync(w.f.Async().WithList(change(w.f.Async().List())))
}

// step does one thing, and reports whether that may move the reader.
func (w *feedWalk) step(d *dice) (moves bool) {
	s, held := w.server, w.f.Window().Len()
	req, isPending := w.f.Pending()
	switch event := d.roll(24); {
	case event < 10 && isPending:
		page, err := s.load(w.t.Context(), req)
		if w.budget--; d.oneIn(12) {
			err = errServer
		}
		isFirst := !w.f.async.rows.run.Started()
		w.f = w.f.Resolve(req, page, err)
		return isFirst
	case event < 14:
		delta := []int{-1, 1, 1}[d.roll(3)] * d.roll(25)
		w.f, w.budget = w.f.ScrollBy(delta), w.budget+1+max(delta, -delta)/s.size
		return true
	case event == 14 && d.oneIn(3):
		w.f, w.budget = w.f.JumpTo(fmt.Sprint(">", s.lo+d.roll(s.hi-s.lo))), w.budget+12
	case event == 15:
		w.f, w.budget = w.f.Refresh(), w.budget+held/s.size+4
	case event == 16 && w.f.Err() != nil:
		w.f, w.budget = w.f.LoadMore(), w.budget+held/s.size+4
	case event == 17:
		w.f, w.budget = w.f.WithViewport(4+d.roll(8)), w.budget+2
		return w.f.Window().Offset() == w.f.Window().TotalSize()-w.f.Window().Viewport()
	case event == 18:
		for range 20 {
			s.odd[(s.lo+d.roll(s.hi-s.lo))|1] = d.oneIn(2)
		}
	case event == 19 && held > 0:
		key := w.f.Async().List().KeyAt(d.roll(held))
		w.edit(func(l List[rec]) List[rec] {
			if row, _ := l.Get(key); number(row)%2 != 0 {
				s.odd[number(row)] = false
				return l.RemoveKeys(key)
			}
			return l.Update(key, func(r rec) rec { return rec{r.ID, r.Score + 1} })
		})
	case event == 20 && held > 0:
		w.f = w.f.Measure(d.roll(held), 1+d.roll(2))
	case event > 20 && w.f.Async().NoMore() && w.f.Async().Status() != Loading:
		for range d.roll(12) {
			if s.hi += 2; w.f.Async().NoMore() {
				w.edit(func(l List[rec]) List[rec] {
					return l.Insert(map[bool]int{false: l.Len()}[s.reversed], rec{ID: strconv.Itoa(s.hi)})
				})
			}
		}
	}
	return false
}

func (w *feedWalk) check(before Infinite[rec], moved bool) {
	t, held, window := w.t, w.numbers(), w.f.Window()
	must(t, window.Len() == len(held), "the window has the list's count")
	must(t, w.budget >= 0, "requests follow what the reader did")
	for i := 1; i < len(held); i++ {
		must(t, held[i-1] < held[i] && held[i] <= held[i-1]+2-held[i-1]&1, "there is no double, and no gap")
	}
	if len(held) > 0 {
		must(t, !w.f.Async().NoMore() || held[len(held)-1] == w.server.hi, "the end is the end")
		must(t, !w.f.Async().NoPrev() || held[0] == w.server.lo, "the start is the start")
	}
	if !moved && before.Window().Len() > 0 {
		i, was := w.f.Async().List().IndexOfKey(topRow(before)), before.Window().Anchor()
		atAnEnd := window.Offset() == 0 || window.Offset() == window.TotalSize()-window.Viewport()
		must(t, i < 0 || atAnEnd || window.Anchor() == ScrollAnchor{i, was.Offset} || window.Item(i).End == window.Offset(), "the first visible row keeps its place")
		isRefresh := before.Async().Status() == Loading
		must(t, i >= 0 || isRefresh || number(rec{ID: topRow(before)})%2 != 0, "the first visible row does not leave")
	}
	if w.opts.Async.CursorAt != nil && before.Async().Status() != Loading {
		nearby := 11 + 2*w.opts.Threshold + 2
		must(t, len(held) <= max(w.opts.Async.MaxPages*w.server.size, nearby) || len(held) <= before.Window().Len(), "the rows stay near the limit")
	}
}

func walkFeed(t *testing.T, d *dice) {
	s := &feedServer{lo: 1000, hi: 1000 + 2*(20+d.roll(150)), size: 4 + d.roll(6), odd: map[int]bool{}, reversed: d.oneIn(2)}
	opts := InfiniteOptions[rec]{
		Async:  AsyncOptions[rec]{Key: recID, MaxPages: 2 + d.roll(4)},
		Window: VirtualOptions{Viewport: 6}, Threshold: 1 + d.roll(5),
	}
	if s.reversed {
		opts.Async.Direction = LoadAtTop
	}
	if d.oneIn(2) {
		opts.Async.CursorAt = feedCursor
	}
	w := &feedWalk{t, NewInfinite(opts), s, opts, 12}
	for d.more() {
		before := w.f
		w.budget = min(w.budget, 40)
		w.check(before, w.step(d))
	}
}

func TestInfiniteOverAChangingServer(t *testing.T) { walkSeeds(t, 60, 3000, walkFeed) }

func FuzzInfinite(f *testing.F) { fuzzWalk(f, walkFeed) }
