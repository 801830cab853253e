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

// showing returns m scrolled some way into an item's row. The reader looks at
// that item if its row is then the first, which near an end it may not be.
func (m windowModel) showing(i, within int) windowModel {
	if m = m.scrolled(m.start(i) + within); max(i, m.reading) < len(m.sizes) && i/m.Lanes == m.reading/m.Lanes {
		m.reading = i
	}
	return m
}

// becomes returns next, in which items [lo, hi) were replaced by count others. The
// item that the reader is looking at is where it was on screen or, if it has gone,
// the one after it is there.
func (m windowModel) becomes(next windowModel, lo, hi, count int) windowModel {
	i, within := m.reading, m.offset-m.start(m.reading)
	switch {
	case len(m.sizes) == 0:
	case i >= hi:
		i += count - (hi - lo)
	case i >= lo:
		i, within = lo, min(within, 0)
	}
	if m.FollowEnd && m.offset >= m.total()-m.Viewport {
		return next.showing(i, next.total())
	}
	// Rows that form anew may be lower, and the item must stay in sight.
	if (next.Lanes != m.Lanes || m.Lanes > 1 && len(next.sizes) != len(m.sizes)) && i < len(next.sizes) {
		row := next.rows()[i/next.Lanes]
		within = min(within, max(0, row.end-row.start-1))
	}
	return next.showing(i, within)
}

func (m windowModel) splice(lo, hi, count int) windowModel {
	next := m
	added := make([]int, count)
	for k := range added {
		if added[k] = m.ItemSize; m.SizeOf != nil {
			added[k] = max(0, m.SizeOf(lo+k))
		}
	}
	next.sizes = slices.Concat(m.sizes[:lo], added, m.sizes[hi:])
	return m.becomes(next, lo, hi, count)
}

func scrollBoth(d *dice, w listkit.VirtualWindow, m windowModel) (listkit.VirtualWindow, windowModel) {
	n, next := len(m.sizes), m
	i, amount := d.index(n), d.roll(1<<d.roll(8))
	valid := i >= 0 && i < n
	switch d.roll(12) {
	case 0, 1:
		offset := d.index(m.total())
		return w.ScrollTo(offset), m.scrolled(offset)
	case 2:
		return w.ScrollBy(amount - 9), m.scrolled(m.offset + amount - 9)
	case 3, 4, 5:
		if size := d.roll(12) - 2; valid {
			next.sizes = slices.Clone(m.sizes)
			next.sizes[i] = max(size, 0)
			return w.Measure(i, size), m.becomes(next, 0, 0, 0)
		}
		return w.Measure(i, 5), m
	case 6, 7:
		return w.Insert(i, amount), m.splice(ints.Clamp(i, 0, n), ints.Clamp(i, 0, n), amount)
	case 8:
		if valid {
			m = m.splice(i, min(n, i+amount), 0)
		}
		return w.Remove(i, amount), m
	case 9:
		count := max(0, n+amount-20)
		return w.WithCount(n + amount - 20), m.splice(min(n, count), n, max(0, count-n))
	case 10:
		next.Viewport = amount
		return w.WithViewport(amount), m.becomes(next, 0, 0, 0)
	}
	next.Lanes = max(1, d.roll(8)-2)
	return w.WithLanes(next.Lanes), m.becomes(next, 0, 0, 0)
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

func walkWindow(t *testing.T, d *dice) {
	opts := listkit.VirtualOptions{
		Count: d.roll(200), ItemSize: 1 + d.roll(4), Viewport: d.roll(40), Overscan: 2*d.roll(3) - 1,
		Gap: d.roll(3), PaddingStart: 7 * d.roll(3), PaddingEnd: 25 * d.roll(3), Lanes: 1 + d.roll(3), FollowEnd: d.oneIn(3),
	}
	if d.oneIn(2) {
		opts.SizeOf = func(i int) int { return i*i%11 - 2 }
	}
	m := windowModel{VirtualOptions: opts}
	m = m.scrolled(map[bool]int{true: m.total()}[opts.FollowEnd]).splice(0, 0, opts.Count)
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

func FuzzWindow(f *testing.F) { fuzzWalk(f, walkWindow) }
