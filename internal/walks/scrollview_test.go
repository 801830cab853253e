package walks

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// A scrollModel is a ScrollView's promises: the model of its view, and the sizes
// that the reader has measured.
type scrollModel struct {
	viewModel
	opts     listkit.ScrollViewOptions[rec]
	measured map[string]int
}

func (m scrollModel) sizeOf(rows []rec, i int) int {
	if size, ok := m.measured[rows[i].ID]; ok {
		return size
	}
	size := m.opts.SizeOf(rows[i])
	if m.grouped && m.opts.Window.Lanes == 1 && (i == 0 || group(rows[i-1]) != group(rows[i])) {
		size += m.opts.HeaderSize
	}
	return size
}

// screenTop returns how far below the top of the viewport row i starts.
func screenTop(s listkit.ScrollView[rec], i int) int {
	return s.Window().Item(i).Start - s.Window().Offset()
}

func focusIsSeen(s listkit.ScrollView[rec]) bool {
	start, end := s.Window().Visible()
	return start <= s.View().Focus() && s.View().Focus() < end
}

func isAtEnd(w listkit.VirtualWindow) bool { return w.Offset() >= w.TotalSize()-w.Viewport() }

func requireFocusShown(t *testing.T, s listkit.ScrollView[rec]) {
	if w := s.Window(); w.Len() > 0 {
		item := w.Item(s.View().Focus())
		testkit.Must(t, item.Start >= w.Offset() && item.End <= w.Offset()+w.Viewport(), "the focus is wholly on screen")
	}
}

// requireStaysAt checks that a row is where it was on screen, as far as the ends allow.
func requireStaysAt(t *testing.T, s listkit.ScrollView[rec], i, top int) {
	w, now := s.Window(), screenTop(s, i)
	testkit.Must(t, now == top || now < top && w.Offset() == 0 || now > top && isAtEnd(w), "what the reader was looking at has not moved")
}

// requirePlaceKept checks the promises for a change of data alone.
func requirePlaceKept(t *testing.T, before, after listkit.ScrollView[rec], old, m scrollModel) {
	was, now := old.rows(), m.rows()
	if len(was) == 0 || len(now) == 0 {
		return
	}
	stayed := func(a, b []rec) []string {
		return testkit.IDs(slices.DeleteFunc(slices.Clone(a), func(r rec) bool { return !slices.Contains(testkit.IDs(b), r.ID) }))
	}
	requireLinesStay := func(from, to int) {
		top := screenTop(before, from) + old.headerOf(was, from)
		requireStaysAt(t, after, to, top-m.headerOf(now, to))
	}
	seen := focusIsSeen(before)
	switch {
	case m.opts.Window.FollowEnd && isAtEnd(before.Window()):
		testkit.Must(t, isAtEnd(after.Window()), "the end is followed")
	case m.opts.Window.FollowStart && before.Window().Offset() == 0:
		testkit.Must(t, after.Window().Offset() == 0, "the start is followed")
	case seen && was[old.focus].ID == now[m.focus].ID:
		requireLinesStay(old.focus, m.focus)
	case seen && m.policy == listkit.FocusOnIndex:
		testkit.Must(t, focusIsSeen(after), "a picker's focus stays on screen")
	case m.opts.Window.Lanes == 1 && slices.Equal(stayed(was, now), stayed(now, was)):
		first := before.Window().Anchor().Index
		if i := slices.Index(testkit.IDs(now), was[first].ID); i >= 0 {
			requireLinesStay(first, i)
		}
	}
}

// moveStarts returns the rows from which a key may move the focus. There are two only in
// a log that has been scrolled back, where it depends on whether the focus was ever moved.
func (m scrollModel) moveStarts(s listkit.ScrollView[rec]) []int {
	w := s.Window()
	_, end := w.Visible()
	switch {
	case focusIsSeen(s):
		return []int{m.focus}
	case m.opts.Window.FollowEnd && isAtEnd(w):
		return []int{w.Len() - 1}
	case m.opts.Window.FollowStart && w.Offset() == 0:
		return []int{0}
	case m.opts.Window.FollowEnd:
		return []int{m.focus, end - 1}
	}
	return []int{m.focus}
}

// headerOf returns how much of row i is a header. That of a measured row is not known.
func (m scrollModel) headerOf(rows []rec, i int) int {
	if _, ok := m.measured[rows[i].ID]; ok {
		return 0
	}
	return m.sizeOf(rows, i) - m.opts.SizeOf(rows[i])
}

// keyTarget returns the row that an arrow, home or end leads to.
func keyTarget(key string, focus, rows, lanes int) int {
	switch {
	case key == "up" && focus >= lanes:
		return focus - lanes
	case key == "down" && focus/lanes < (rows-1)/lanes:
		return focus + lanes
	case key == "left" && lanes > 1:
		return focus - 1
	case key == "right" && lanes > 1:
		return focus + 1
	case key == "home":
		return 0
	case key == "end":
		return rows
	}
	return focus
}

// A scrollEvent is something that happens to a ScrollView in a walk.
type scrollEvent int

const (
	scrollBy scrollEvent = iota
	scrollResize
	scrollMeasure
	scrollPressKey
	scrollChangeView
)

// scrollEvents has each event as often as it should come up.
var scrollEvents = []scrollEvent{
	scrollBy,
	scrollResize,
	scrollMeasure,
	scrollPressKey, scrollPressKey,
	scrollChangeView, scrollChangeView, scrollChangeView, scrollChangeView, scrollChangeView,
}

func stepScrollView(t *testing.T, d *dice, s listkit.ScrollView[rec], m scrollModel) (listkit.ScrollView[rec], scrollModel) {
	before, old, rows := s, m, m.rows()
	switch pick(d, scrollEvents) {
	case scrollBy:
		delta := d.roll(2*s.Window().Viewport()) - s.Window().Viewport()
		s = s.ScrollBy(delta)
		if len(rows) > 0 {
			first := before.Window().Anchor().Index
			requireStaysAt(t, s, first, screenTop(before, first)-delta)
		}
	case scrollResize:
		s = s.WithViewport(8 + d.roll(12))
		followsEnd := m.opts.Window.FollowEnd && isAtEnd(before.Window())
		if focusIsSeen(before) && !followsEnd {
			testkit.Must(t, focusIsSeen(s), "a focus that was on screen still is")
		}
		if len(rows) > 0 && !isAtEnd(before.Window()) && !focusIsSeen(before) {
			first := before.Window().Anchor().Index
			requireStaysAt(t, s, first, screenTop(before, first))
		}
	case scrollMeasure:
		i, size := d.roll(len(rows)), 1+d.roll(6)
		if i < len(rows) {
			m.measured = maps.Clone(m.measured)
			m.measured[rows[i].ID] = size
			s = s.WithWindow(s.Window().Measure(i, size))
		}
	case scrollPressKey:
		key := pick(d, []string{"up", "down", "down", "left", "right", "home", "end"})
		var handled bool
		s, handled = listkit.ScrollViewKeymap[rec]().Handle(s, listkit.KeyEvent{Key: key})
		if handled {
			requireFocusShown(t, s)
			resumesFollowing := m.opts.Window.FollowStart && s.View().Focus() < m.opts.Window.Lanes && len(rows) > m.opts.Window.Lanes
			testkit.Must(t, !resumesFollowing || s.Window().Offset() == 0, "the first row goes to offset 0")
		}
		if !handled {
			break
		}
		// Of the rows that the move may start from, one must explain where it went.
		var moved viewModel
		for _, start := range m.moveStarts(before) {
			moved = m.focusedOn(keyTarget(key, start, len(rows), m.opts.Window.Lanes))
			if moved.focus == s.View().Focus() {
				break
			}
		}
		m.viewModel = moved
	case scrollChangeView:
		var v listkit.View[rec]
		v, m.viewModel = stepBoth(d, s.View(), m.viewModel)
		s = s.WithView(v)
		m.measured = maps.Clone(m.measured)
		maps.DeleteFunc(m.measured, func(key string, _ int) bool { return m.list.indexOfKey(key) < 0 })
		switch {
		case m.text != old.text || m.minScore != old.minScore || !slices.Equal(m.sorts, old.sorts):
			requireFocusShown(t, s)
		case !slices.Equal(m.list.items, old.list.items):
			requirePlaceKept(t, before, s, old, m)
		case m.focus != old.focus:
			requireFocusShown(t, s)
		}
	}
	return s, m
}

func checkScrollView(t *testing.T, s listkit.ScrollView[rec], m scrollModel) {
	rows := m.rows()
	require.Equal(t, []int{len(rows), min(m.focus, len(rows)-1)}, []int{s.Window().Len(), s.View().Focus()})
	for item, row := range s.Rows() {
		testkit.Must(t, row == rows[item.Index], "the rows are the view's")
		testkit.Must(t, item.End-item.Start == m.sizeOf(rows, item.Index), "each row that is drawn has its size")
	}
}

func walkScrollView(t *testing.T, d *dice) { walkScrollViewWith(t, d, false) }

func walkScrollViewWith(t *testing.T, d *dice, followStart bool) {
	v, view := randomView(d, testkit.RecOptions, 0)
	if d.oneIn(2) { // too many to be sorted at once
		more := testkit.ManyRecs(idSpace + 400)[idSpace:]
		v, view = v.WithList(v.List().Append(more...)), view.withList(listModel{testkit.RecOptions, slices.Concat(view.list.items, more)})
	}
	m := scrollModel{view, listkit.ScrollViewOptions[rec]{
		Window: listkit.VirtualOptions{Viewport: 10, Lanes: 1 + 2*d.roll(2), Gap: d.roll(2), PaddingStart: d.roll(3), ItemSize: 1 + d.roll(4), FollowEnd: d.oneIn(4)},
		SizeOf: func(r rec) int { return 1 + r.Score%3 }, HeaderSize: 2,
	}, map[string]int{}}
	m.opts.Window.FollowStart = followStart
	views, models := []listkit.ScrollView[rec]{listkit.NewScrollView(v, m.opts)}, []scrollModel{m}
	for d.more() {
		from := d.snapshot(len(views))
		s, m := stepScrollView(t, d, views[from], models[from])
		checkScrollView(t, s, m)
		views, models = append(views, s), append(models, m)
	}
}

func TestScrollViewKeepsItsPromises(t *testing.T) { walkSeeds(t, 60, 700, walkScrollView) }

func TestScrollViewWithFollowStartKeepsItsPromises(t *testing.T) {
	walkSeeds(t, 40, 500, func(t *testing.T, d *dice) { walkScrollViewWith(t, d, true) })
}

func FuzzScrollView(f *testing.F) { fuzzWalk(f, walkScrollView) }
