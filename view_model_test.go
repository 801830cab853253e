package listkit

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/ints"
)

// A viewModel is a View that works everything out again at each step.
type viewModel struct {
	list              listModel
	keepSelection     bool
	minScore          int
	text              string
	sorts             []Sort
	size, page, focus int
	selected          map[string]bool
}

func (m viewModel) shows(r rec) bool { return r.Score >= m.minScore && strings.Contains(r.ID, m.text) }

func (m viewModel) rows() []rec {
	rows := m.list.removeFunc(func(r rec) bool { return !m.shows(r) }).items
	for _, s := range slices.Backward(m.sorts) {
		slices.SortStableFunc(rows, func(a, b rec) int {
			if s.Desc {
				a, b = b, a
			}
			return recColumns[s.Column](a, b)
		})
	}
	return append([]rec{}, rows...)
}

func (m viewModel) pagination() Pagination { return NewPagination(len(m.rows()), m.size).GoTo(m.page) }

// selecting returns m with the rows selected that pass the test and can be.
func (m viewModel) selecting(test func(rec) bool) viewModel {
	selected := map[string]bool{}
	for _, r := range m.list.items {
		if test(r) && m.list.opts.Key != nil && r.ID != disabledID && (m.keepSelection || m.shows(r)) {
			selected[r.ID] = true
		}
	}
	m.selected = selected
	return m
}

func (m viewModel) isSelected(r rec) bool { return m.selected[r.ID] }

func (m viewModel) refiltered() viewModel {
	m.page, m.focus = 1, 0
	return m.selecting(func(r rec) bool { return m.keepSelection && m.isSelected(r) })
}

func (m viewModel) withList(list listModel) viewModel {
	before := m.rows()
	m.list = list
	m.page = m.pagination().Page()
	start, end := m.pagination().Bounds()
	i := slices.IndexFunc(m.rows(), func(r rec) bool { return len(before) > 0 && r.ID == before[m.focus].ID })
	if i < start || i >= end {
		i = ints.Clamp(m.focus, start, end-1)
	}
	m.focus = i
	return m.selecting(m.isSelected)
}

func (m viewModel) checkState() CheckState {
	rows := slices.DeleteFunc(m.rows(), func(r rec) bool { return r.ID == disabledID })
	switch n := len(rows); len(slices.DeleteFunc(rows, m.isSelected)) {
	case n:
		return Unchecked
	case 0:
		return Checked
	}
	return Mixed
}

const disabledID = "7"

// stepBoth makes one random change to a view and to its model.
func stepBoth(d *dice, v View[rec], m viewModel) (View[rec], viewModel) {
	switch d.roll(20) {
	case 0:
		minScore := d.roll(3)
		m.minScore = minScore
		return v.Filter(func(r rec) bool { return r.Score >= minScore }), m.refiltered()
	case 1:
		if text := []string{"", "", "1", "2"}[d.roll(4)]; text != m.text {
			m.text = text
			m = m.refiltered()
		}
		return v.Search(m.text), m
	case 2, 3:
		sorts := []Sort{{"score", d.oneIn(2)}, {"id", d.oneIn(2)}}[:d.roll(3)]
		if !slices.Equal(sorts, m.sorts) {
			m.sorts, m.page, m.focus = sorts, 1, 0
		}
		return v.SortBy(sorts...), m
	case 4:
		asked := d.roll(5)
		if p := m.pagination().GoTo(asked); p.Page() != m.page {
			m.page = p.Page()
			m.focus, _ = p.Bounds()
		}
		return v.GoToPage(asked), m
	case 5:
		i := d.index(len(m.rows()))
		if m.focus = ints.Clamp(i, 0, len(m.rows())-1); m.size > 0 {
			m.page = m.focus/m.size + 1
		}
		return v.WithFocus(i), m
	case 6, 7:
		key := d.key()
		return v.Toggle(key), m.selecting(func(r rec) bool { return m.isSelected(r) != (r.ID == key) })
	case 8:
		keys := ids(d.recs())
		return v.WithSelection(v.Selection().Select(keys...)),
			m.selecting(func(r rec) bool { return m.isSelected(r) || slices.Contains(keys, r.ID) })
	case 9:
		none := m.checkState() == Unchecked
		return v.ToggleAll(), m.selecting(func(r rec) bool { return none && (m.shows(r) || m.isSelected(r)) })
	case 10:
		return v.RemoveSelected(), m.withList(m.list.removeFunc(m.isSelected))
	}
	l, list := editBoth(d, v.List(), m.list)
	return v.WithList(l), m.withList(list)
}

// checkView compares a view with its model. Unless thorough, it reads only the
// current page, which leaves the rest of the view unsorted.
func checkView(t *testing.T, v View[rec], m viewModel, thorough bool) {
	t.Helper()
	rows := m.rows()
	require.Equal(t, m.pagination(), v.Pagination())
	require.Equal(t, PageOf(rows, m.pagination()), v.Rows())
	require.Equal(t, min(m.focus, len(rows)-1), v.Focus())
	require.Equal(t, m.checkState(), v.CheckState())
	must(t, slices.Equal(slices.Sorted(maps.Keys(m.selected)), v.Selection().Included()), "the selected keys agree")
	selected := slices.Concat(rows, m.list.removeFunc(m.shows).items)
	must(t, slices.Equal(slices.DeleteFunc(selected, func(r rec) bool { return !m.isSelected(r) }), v.Selected()), "Selected agrees")
	v.rows().Unsorted().Check(invariants(t))
	v.first(0).Check(invariants(t))
	if thorough {
		for i, r := range v.All() {
			must(t, r == rows[i] && v.At(i) == r, "every row agrees")
			must(t, m.list.opts.Key == nil || v.IndexOfKey(v.KeyAt(i)) == i, "a key leads to its row")
		}
	}
}

func walkView(t *testing.T, d *dice) {
	opts := recOptions
	if d.oneIn(4) {
		opts.Key = nil
	}
	items := manyRecs(d.roll(idSpace))
	for i := range items {
		items[i].Score %= 5
	}
	m := viewModel{list: listModel{opts, items}, keepSelection: d.oneIn(2), size: d.roll(8), page: 1}
	v := NewView(NewList(items, opts), ViewOptions[rec]{
		PageSize: m.size, Columns: recColumns, Match: MatchText(recID), KeepSelection: m.keepSelection,
	}).WithSelection(Selection{}.WithDisabled(disabledID))
	views, models := []View[rec]{v}, []viewModel{m}
	for d.more() {
		from := d.snapshot(len(views))
		v, m = stepBoth(d, views[from], models[from])
		if opts.Key == nil {
			// The model cannot tell equal items apart; TestFocusWithoutKey covers this.
			start, end := m.pagination().Bounds()
			m.focus = ints.Clamp(v.Focus(), start, cmp.Or(end, 1)-1)
		}
		checkView(t, v, m, d.oneIn(10))
		views, models = append(views, v), append(models, m)
	}
	for i := range views {
		checkView(t, views[i], models[i], i%8 == 0)
	}
}

func TestViewAgreesWithModel(t *testing.T) { walkSeeds(t, 40, 1200, walkView) }

func FuzzView(f *testing.F) { fuzzWalk(f, walkView) }
