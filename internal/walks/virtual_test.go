package walks

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/testkit"
)

// A windowModel is a VirtualWindow on plain prefix sums.
type windowModel struct {
	listkit.VirtualOptions
	sizes   []int
	ids     []int // one for each item, which it keeps when its index changes
	lastID  int
	offset  int
	reading int // the item that the reader is looking at
}

// A modelRow is a row's first item and its bounds.
type modelRow struct{ first, start, end int }

// rows returns every row, and then an empty one after the last.
func (m windowModel) rows() (rows []modelRow) {
	next := modelRow{0, m.PaddingStart, m.PaddingStart}
	for sizes := range slices.Chunk(m.sizes, m.Lanes) {
		next.end += slices.Max(sizes)
		rows = append(rows, next)
		next = modelRow{next.first + len(sizes), next.end + m.Gap, next.end + m.Gap}
	}
	return append(rows, next)
}

func (m windowModel) start(i int) int {
	rows := m.rows()
	if i >= len(m.sizes) {
		return rows[len(rows)-1].start
	}
	return rows[i/m.Lanes].start
}

func (m windowModel) total() int {
	return m.start(len(m.sizes)) - min(len(m.sizes), 1)*m.Gap + m.PaddingEnd
}

func (m windowModel) scrolled(offset int) windowModel {
	m.offset = ints.Clamp(offset, 0, m.total()-m.Viewport)
	m.reading = m.rows()[m.rowAt(m.offset)].first
	return m
}

// rowAt returns the first row that ends after offset.
func (m windowModel) rowAt(offset int) int {
	return slices.IndexFunc(m.rows(), func(r modelRow) bool { return r.end > offset || r.first == len(m.sizes) })
}

// top returns how far below the start of the viewport item i's row starts.
func (m windowModel) top(i int) int { return m.start(i) - m.offset }

// isAboveViewport reports whether item i's row has gone out of sight at the top.
func (m windowModel) isAboveViewport(i int) bool {
	row := m.rows()[i/m.Lanes]
	return row.start < m.offset && row.end <= m.offset
}

// isInFirstRow reports whether item i is in the first visible row.
func (m windowModel) isInFirstRow(i int) bool {
	return i < len(m.sizes) && m.rowAt(m.offset) == i/m.Lanes
}

// successor returns the index in next of the item that the reader is looking at
// or, if that was removed, of the first one after it that was not.
func (m windowModel) successor(next windowModel) (i int, removed bool) {
	if len(m.ids) == 0 {
		return 0, false
	}
	for _, id := range m.ids[m.reading:] {
		if i := slices.Index(next.ids, id); i >= 0 {
			return i, removed
		}
		removed = true
	}
	return len(next.ids), removed
}

// becomes returns next, which is m with other items, sizes or options, scrolled
// to where the window's promises put it.
func (m windowModel) becomes(next windowModel) windowModel {
	i, removed := m.successor(next)

	// What the reader is looking at does not move on screen.
	next.offset = next.start(i) - m.top(m.reading)

	// An item that takes the place of a removed one is shown from its start.
	for removed && next.top(i) < 0 {
		next.offset--
	}

	// However a grid's rows form anew, the item stays in sight.
	formsAnew := next.Lanes != m.Lanes || m.Lanes > 1 && len(next.sizes) != len(m.sizes)
	for formsAnew && i < len(next.sizes) && next.isAboveViewport(i) {
		next.offset--
	}

	// A reader at an end that is followed stays there instead. The end comes before the start.
	followsStart := m.FollowStart && m.offset == 0
	if followsStart {
		next.offset = 0
		i = 0
	}
	if m.FollowEnd && m.offset >= m.total()-m.Viewport {
		next.offset = next.total()
	}

	// The ends of the content come first. If they bring another row to the top,
	// the reader now looks at that one.
	next = next.scrolled(next.offset)
	if next.isInFirstRow(i) {
		next.reading = i
	}
	return next
}

// splice replaces items [lo, hi) with count new ones.
func (m windowModel) splice(lo, hi, count int) windowModel {
	next := m
	var sizes, ids []int
	for i := lo; i < lo+count; i++ {
		size := m.ItemSize
		if m.SizeOf != nil {
			size = max(0, m.SizeOf(i))
		}
		next.lastID++
		sizes = append(sizes, size)
		ids = append(ids, next.lastID)
	}
	next.sizes = slices.Concat(m.sizes[:lo], sizes, m.sizes[hi:])
	next.ids = slices.Concat(m.ids[:lo], ids, m.ids[hi:])
	return m.becomes(next)
}

// A windowEvent is something that happens to a window in a walk.
type windowEvent int

const (
	windowScrollTo windowEvent = iota
	windowScrollBy
	windowMeasure
	windowInsert
	windowRemove
	windowSetCount
	windowResize
	windowSetLanes
)

// windowEvents has each event as often as it should come up.
var windowEvents = []windowEvent{
	windowScrollTo, windowScrollTo,
	windowScrollBy,
	windowMeasure, windowMeasure, windowMeasure,
	windowInsert, windowInsert,
	windowRemove,
	windowSetCount,
	windowResize,
	windowSetLanes,
}

func scrollBoth(d *dice, w listkit.VirtualWindow, m windowModel) (listkit.VirtualWindow, windowModel) {
	n, next := len(m.sizes), m
	i, amount := d.index(n), d.roll(1<<d.roll(8))
	valid := i >= 0 && i < n
	switch pick(d, windowEvents) {
	case windowScrollTo:
		offset := d.index(m.total())
		return w.ScrollTo(offset), m.scrolled(offset)
	case windowScrollBy:
		return w.ScrollBy(amount - 9), m.scrolled(m.offset + amount - 9)
	case windowMeasure:
		size := d.roll(12) - 2
		if valid {
			next.sizes = slices.Clone(m.sizes)
			next.sizes[i] = max(size, 0)
			return w.Measure(i, size), m.becomes(next)
		}
		return w.Measure(i, 5), m
	case windowInsert:
		return w.Insert(i, amount), m.splice(ints.Clamp(i, 0, n), ints.Clamp(i, 0, n), amount)
	case windowRemove:
		if valid {
			m = m.splice(i, min(n, i+amount), 0)
		}
		return w.Remove(i, amount), m
	case windowSetCount:
		count := max(0, n+amount-20)
		return w.WithCount(n + amount - 20), m.splice(min(n, count), n, max(0, count-n))
	case windowResize:
		next.Viewport = amount
		return w.WithViewport(amount), m.becomes(next)
	case windowSetLanes:
		next.Lanes = max(1, d.roll(8)-2)
		return w.WithLanes(next.Lanes), m.becomes(next)
	}
	panic("unknown event")
}

func checkWindow(t *testing.T, w listkit.VirtualWindow, m windowModel, probe int) {
	t.Helper()
	require.Equal(t, []int{len(m.sizes), m.total(), m.offset, m.Viewport}, []int{w.Len(), w.TotalSize(), w.Offset(), w.Viewport()})
	rows := m.rows()
	first := m.rowAt(m.offset)
	end := first
	for m.Viewport > 0 && end < len(rows)-1 && rows[end].start < m.offset+m.Viewport {
		end++
	}
	lo, hi := w.Visible()
	require.Equal(t, []int{rows[first].first, rows[end].first}, []int{lo, hi})
	items, overscan := []listkit.VirtualItem{}, max(m.Overscan, 0)
	for i, size := range m.sizes {
		row := i / m.Lanes
		item := listkit.VirtualItem{Index: i, Start: rows[row].start, End: rows[row].start + size, Lane: i % m.Lanes}
		testkit.Must(t, i%7 != probe%7 || w.Item(i) == item, "Item agrees")
		if m.Viewport > 0 && row >= first-overscan && row < end+overscan {
			items = append(items, item)
		}
	}
	require.Equal(t, items, w.Items())
	testkit.Must(t, len(m.sizes) == 0 || w.IndexAt(probe) == rows[min(m.rowAt(probe), len(rows)-2)].first, "IndexAt agrees")
	testkit.Must(t, w.ScrollTo(0).ScrollToAnchor(w.Anchor()).Offset() == m.offset, "the anchor leads back")
}

func walkWindow(t *testing.T, d *dice) { walkWindowWith(t, d, false) }

func walkWindowWith(t *testing.T, d *dice, followStart bool) {
	opts := listkit.VirtualOptions{
		Count: d.roll(200), ItemSize: 1 + d.roll(4), Viewport: d.roll(40), Overscan: 2*d.roll(3) - 1,
		Gap: d.roll(3), PaddingStart: 7 * d.roll(3), PaddingEnd: 25 * d.roll(3), Lanes: 1 + d.roll(3), FollowEnd: d.oneIn(3),
		FollowStart: followStart,
	}
	if d.oneIn(2) {
		opts.SizeOf = func(i int) int { return i*i%11 - 2 }
	}
	m := windowModel{VirtualOptions: opts}
	if opts.FollowEnd {
		m = m.scrolled(m.total())
	}
	m = m.splice(0, 0, opts.Count)
	windows, models := []listkit.VirtualWindow{listkit.NewVirtualWindow(opts)}, []windowModel{m}
	for d.more() {
		from := d.snapshot(len(windows))
		w, m := scrollBoth(d, windows[from], models[from])
		checkWindow(t, w, m, d.index(m.total()))
		windows, models = append(windows, w), append(models, m)
	}
	for i, w := range windows {
		checkWindow(t, w, models[i], i)
	}
}

func TestWindowAgreesWithModel(t *testing.T) { walkSeeds(t, 40, 1500, walkWindow) }

func TestWindowWithFollowStartAgreesWithModel(t *testing.T) {
	walkSeeds(t, 40, 600, func(t *testing.T, d *dice) { walkWindowWith(t, d, true) })
}

func FuzzWindow(f *testing.F) { fuzzWalk(f, walkWindow) }
