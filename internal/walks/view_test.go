package walks

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/testkit"
)

// A viewModel is a View that works everything out again at each step.
type viewModel struct {
	list              listModel
	keepSelection     bool
	policy            listkit.FocusPolicy
	ranked, grouped   bool
	minScore          int
	text              string
	sorts             []listkit.Sort
	size, page, focus int
	selected          map[string]bool
}

func (m viewModel) shows(r rec) bool { return r.Score >= m.minScore && strings.Contains(r.ID, m.text) }

func (m viewModel) rows() []rec {
	rows := m.list.removeFunc(func(r rec) bool { return !m.shows(r) }).items
	if m.ranked && m.text != "" && len(m.sorts) == 0 {
		slices.SortStableFunc(rows, func(a, b rec) int { return testkit.Rank(b) - testkit.Rank(a) })
	}
	for _, s := range slices.Backward(m.sorts) {
		slices.SortStableFunc(rows, func(a, b rec) int {
			if s.Desc {
				a, b = b, a
			}
			return testkit.RecColumns[s.Column](a, b)
		})
	}
	if m.grouped {
		slices.SortStableFunc(rows, listkit.By(group))
	}
	return append([]rec{}, rows...)
}

func group(r rec) int { return r.Score / 2 }

// options returns those of a view that m stands for.
func (m viewModel) options() listkit.ViewOptions[rec] {
	opts := listkit.ViewOptions[rec]{PageSize: m.size, Columns: testkit.RecColumns, Match: listkit.MatchText(testkit.RecID), KeepSelection: m.keepSelection, Focus: m.policy}
	if m.ranked {
		opts.Searcher = listkit.SearchFunc(func(text string) func(rec) (int, bool) {
			return func(r rec) (int, bool) { return testkit.Rank(r), strings.Contains(r.ID, text) }
		})
	} else if m.grouped {
		opts.Searcher = listkit.SearchWords(testkit.RecID)
	}
	if m.grouped {
		opts.Group = listkit.By(group)
	}
	return opts
}

func (m viewModel) focusedOn(i int) viewModel {
	m.focus = ints.Clamp(i, 0, len(m.rows())-1)
	if m.size > 0 {
		m.page = m.focus/m.size + 1
	}
	return m
}

// indexOfFocus returns the row that has the item which was focused in old, or -1.
func (m viewModel) indexOfFocus(old viewModel) int {
	before := old.rows()
	return slices.IndexFunc(m.rows(), func(r rec) bool { return len(before) > 0 && r.ID == before[old.focus].ID })
}

// rearranged returns m, which has another search, filter or sort than old.
func (m viewModel) rearranged(old viewModel) viewModel {
	if m.policy == listkit.FocusOnItem {
		return m.focusedOn(m.indexOfFocus(old))
	}
	return m.focusedOn(0)
}

func (m viewModel) pagination() listkit.Pagination {
	return listkit.NewPagination(len(m.rows()), m.size).GoTo(m.page)
}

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

func (m viewModel) refiltered(old viewModel) viewModel {
	m = m.rearranged(old)
	return m.selecting(func(r rec) bool { return m.keepSelection && m.isSelected(r) })
}

func (m viewModel) withList(list listModel) viewModel {
	old := m
	m.list = list
	start, end := 0, len(m.rows())
	if m.policy == listkit.FocusOnPage {
		start, end = m.pagination().Bounds()
	}
	i := m.indexOfFocus(old)
	if i < start || i >= end || m.policy == listkit.FocusOnIndex {
		i = ints.Clamp(m.focus, start, end-1)
	}
	return m.focusedOn(i).selecting(m.isSelected)
}

func (m viewModel) checkState() listkit.CheckState {
	rows := slices.DeleteFunc(m.rows(), func(r rec) bool { return r.ID == disabledID })
	n := len(rows)
	switch len(slices.DeleteFunc(rows, m.isSelected)) {
	case n:
		return listkit.Unchecked
	case 0:
		return listkit.Checked
	}
	return listkit.Mixed
}

const disabledID = "7"

// A viewEvent is a change that a walk makes to a view.
type viewEvent int

const (
	viewFilter viewEvent = iota
	viewSearch
	viewSort
	viewGoToPage
	viewFocus
	viewToggle
	viewSelect
	viewToggleAll
	viewRemoveSelected
	viewEditList
)

// viewEvents has each event as often as it should come up.
var viewEvents = []viewEvent{
	viewFilter,
	viewSearch,
	viewSort, viewSort,
	viewGoToPage,
	viewFocus,
	viewToggle, viewToggle,
	viewSelect,
	viewToggleAll,
	viewRemoveSelected,
	viewEditList, viewEditList, viewEditList, viewEditList, viewEditList, viewEditList, viewEditList, viewEditList, viewEditList,
}

// stepBoth makes one random change to a view and to its model.
func stepBoth(d *dice, v listkit.View[rec], m viewModel) (listkit.View[rec], viewModel) {
	old := m
	switch pick(d, viewEvents) {
	case viewFilter:
		minScore := d.roll(3)
		m.minScore = minScore
		return v.Filter(func(r rec) bool { return r.Score >= minScore }), m.refiltered(old)
	case viewSearch:
		text := pick(d, []string{"", "", "1", "2", "12"})
		if text != m.text {
			m.text = text
			m = m.refiltered(old)
		}
		return v.Search(m.text), m
	case viewSort:
		sorts := []listkit.Sort{{Column: "score", Desc: d.oneIn(2)}, {Column: "id", Desc: d.oneIn(2)}}[:d.roll(3)]
		if !slices.Equal(sorts, m.sorts) {
			m.sorts = sorts
			m = m.rearranged(old)
		}
		return v.SortBy(sorts...), m
	case viewGoToPage:
		asked := d.roll(5)
		if p := m.pagination().GoTo(asked); p.Page() != m.page {
			m.page = p.Page()
			m.focus, _ = p.Bounds()
		}
		return v.GoToPage(asked), m
	case viewFocus:
		i := d.index(len(m.rows()))
		return v.WithFocus(i), m.focusedOn(i)
	case viewToggle:
		key := d.key()
		return v.Toggle(key), m.selecting(func(r rec) bool { return m.isSelected(r) != (r.ID == key) })
	case viewSelect:
		keys := testkit.IDs(d.recs())
		return v.WithSelection(v.Selection().Select(keys...)),
			m.selecting(func(r rec) bool { return m.isSelected(r) || slices.Contains(keys, r.ID) })
	case viewToggleAll:
		none := m.checkState() == listkit.Unchecked
		return v.ToggleAll(), m.selecting(func(r rec) bool { return none && (m.shows(r) || m.isSelected(r)) })
	case viewRemoveSelected:
		return v.RemoveSelected(), m.withList(m.list.removeFunc(m.isSelected))
	case viewEditList:
		l, list := editBoth(d, v.List(), m.list)
		return v.WithList(l), m.withList(list)
	}
	panic("unknown event")
}

// checkView compares a view with its model. Unless thorough, it reads only the
// current page, which leaves the rest of the view unsorted.
func checkView(t *testing.T, v listkit.View[rec], m viewModel, thorough bool) {
	t.Helper()
	rows := m.rows()
	require.Equal(t, m.pagination(), v.Pagination())
	require.Equal(t, listkit.PageOf(rows, m.pagination()), v.Rows())
	require.Equal(t, min(m.focus, len(rows)-1), v.Focus())
	require.Equal(t, m.checkState(), v.CheckState())
	testkit.Must(t, slices.Equal(slices.Sorted(maps.Keys(m.selected)), v.Selection().Included()), "the selected keys agree")
	selected := slices.Concat(rows, m.list.removeFunc(m.shows).items)
	testkit.Must(t, slices.Equal(slices.DeleteFunc(selected, func(r rec) bool { return !m.isSelected(r) }), v.Selected()), "Selected agrees")
	require.Equal(t, len(m.selected), v.SelectedCount())
	hidden := m.list.removeFunc(func(r rec) bool { return m.shows(r) || !m.isSelected(r) }).items
	require.Equal(t, len(v.Selection().Keys(v.List()))-len(hidden), v.Selection().Count(v))
	if thorough {
		for i, r := range v.All() {
			testkit.Must(t, r == rows[i] && v.At(i) == r, "every row agrees")
			testkit.Must(t, v.StartsGroup(i) == (m.grouped && (i == 0 || group(rows[i-1]) != group(r))), "groups start where they should")
			testkit.Must(t, m.list.opts.Key == nil || v.IndexOfKey(v.KeyAt(i)) == i, "a key leads to its row")
		}
	}
}

// amongTwins settles the focus in a list without a Key, where rows may share an ID
// and an edit may change one. If the focused item is still there and has no twin,
// the model's own answer stands. Otherwise any row will do; TestFocusWithoutKey
// pins which.
func (m viewModel) amongTwins(t *testing.T, focus int, old viewModel) viewModel {
	if before := old.rows(); len(before) > 0 {
		twins := func(l listModel) []rec {
			return l.removeFunc(func(r rec) bool { return r.ID != before[old.focus].ID }).items
		}
		if was := twins(old.list); len(was) > 1 || !slices.Equal(was, twins(m.list)) {
			testkit.Must(t, m.policy != listkit.FocusOnIndex || max(focus, 0) == m.focus, "an index needs no key")
			return m.focusedOn(focus)
		}
	}
	return m
}

// randomView returns a view with random options, and its model.
func randomView(d *dice, opts listkit.ListOptions[rec], pageSize int) (listkit.View[rec], viewModel) {
	items := testkit.ManyRecs(d.roll(idSpace))
	for i := range items {
		items[i].Score %= 5
	}
	m := viewModel{
		list: listModel{opts, items}, size: pageSize, page: 1,
		keepSelection: d.oneIn(2), policy: listkit.FocusPolicy(d.roll(3)), ranked: d.oneIn(2), grouped: d.oneIn(3),
	}
	return listkit.NewView(listkit.NewList(items, opts), m.options()).WithSelection(listkit.Selection{}.WithDisabled(disabledID)), m
}

func walkView(t *testing.T, d *dice) {
	opts := testkit.RecOptions
	if d.oneIn(4) {
		opts.Key = nil
	}
	v, m := randomView(d, opts, d.roll(8))
	views, models := []listkit.View[rec]{v}, []viewModel{m}
	for d.more() {
		from := d.snapshot(len(views))
		v, m = stepBoth(d, views[from], models[from])
		if opts.Key == nil {
			m = m.amongTwins(t, v.Focus(), models[from])
		}
		checkView(t, v, m, d.oneIn(10))
		views, models = append(views, v), append(models, m)
	}
	for i := range views {
		checkView(t, views[i], models[i], i%8 == 0)
	}
}

func TestViewAgreesWithModel(t *testing.T) { walkSeeds(t, 60, 1200, walkView) }

func FuzzView(f *testing.F) { fuzzWalk(f, walkView) }

// Only the first page is read, so the view never sorts all its rows. Edits wear
// its sorted prefix down, and add rows on both sides of the prefix's end.
func TestEditsUnderASortedPrefix(t *testing.T) {
	walkSeeds(t, 10, 1200, func(t *testing.T, d *dice) {
		v := listkit.NewView(listkit.NewList(testkit.ManyRecs(300), testkit.RecOptions), listkit.ViewOptions[rec]{PageSize: 5}).SortFunc(listkit.By(testkit.RecScore))
		for step := range 200 {
			l := v.List().RemoveKeys(v.KeyAt(d.roll(5)))
			v = v.WithList(l.Insert(d.roll(l.Len()), rec{ID: "new" + strconv.Itoa(step), Score: d.roll(256) * 3}))
			require.Equal(t, slices.SortedStableFunc(slices.Values(v.List().Items()), listkit.By(testkit.RecScore))[:5], v.Rows())
		}
	})
}
