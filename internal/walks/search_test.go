package walks

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// A searchEvent is something that happens to a searched view in a walk.
type searchEvent int

const (
	searchType searchEvent = iota
	searchAppend
	searchBackspace
	searchDeleteInside
	searchErase
	searchEditList
	searchSameList
	searchFilter
	searchSort
)

// searchEvents has each event as often as it should come up.
var searchEvents = []searchEvent{
	searchType, searchType,
	searchAppend, searchAppend, searchAppend, searchAppend,
	searchBackspace, searchBackspace, searchBackspace, searchBackspace,
	searchDeleteInside,
	searchErase,
	searchEditList, searchEditList,
	searchSameList,
	searchFilter,
	searchSort, searchSort,
}

// A searchState is a view, and the text, filter and sort that it was given.
type searchState struct {
	view   listkit.View[string]
	text   string
	filter func(string) bool
	sort   func(a, b string) int
}

var searchFilters = []func(string) bool{
	nil,
	func(s string) bool { return len(s)%2 == 0 },
	func(s string) bool { return len(s) > 4 },
}

var searchSorts = []func(a, b string) int{
	nil,
	strings.Compare,
	func(a, b string) int { return len(b) - len(a) },
}

// walkSearch types, deletes, edits, filters and sorts, and compares with a search
// from nothing.
func walkSearch(t *testing.T, d *dice, rows int) {
	pieces := []string{
		"a", "B", "ß", "s", "/", " ", "и", "\u0306", "か", "カ", "\u3099",
		"’", "'", "\u00ad", "ㄱ", "ㅏ", "가", "각", "🇺", "🇸", "👍", "🏽", "\u200d",
	}
	text := func(roll func(int) int) (s string) {
		for range roll(9) {
			s += pieces[roll(len(pieces))]
		}
		return s
	}
	items, rng := make([]string, rows), rand.New(rand.NewPCG(1, 1))
	for i := range items {
		items[i] = text(rng.IntN)
	}
	opts := listkit.ViewOptions[string]{PageSize: 5, Searcher: []listkit.Searcher[string]{listkit.SearchWords(testkit.Self), listkit.SearchFuzzy(testkit.Self)}[d.roll(2)]}
	states := []searchState{{view: listkit.NewView(listkit.ListOf(items...), opts)}}
	for d.more() {
		state := states[d.snapshot(len(states))]
		v := state.view
		typed := []rune(state.text)
		switch pick(d, searchEvents) {
		case searchType:
			state.text = string(slices.Insert(typed, min(d.roll(9), len(typed)), []rune(pick(d, pieces))...))
		case searchAppend:
			state.text = string(typed) + pick(d, pieces)
		case searchBackspace:
			state.text = string(typed[:max(len(typed)-1, 0)])
		case searchDeleteInside:
			at := d.roll(len(typed))
			state.text = string(slices.Delete(typed, at, min(at+1, len(typed))))
		case searchErase:
			state.text = string(typed[:d.roll(len(typed))])
		case searchEditList:
			v = v.WithList(v.List().RemoveAt(d.roll(rows)).Insert(d.roll(rows), text(d.roll)).Set(d.roll(rows), text(d.roll)))
		case searchSameList:
			v = v.WithList(v.List())
		case searchFilter:
			state.filter = pick(d, searchFilters)
			v = v.Filter(state.filter)
		case searchSort:
			state.sort = pick(d, searchSorts)
			v = v.SortFunc(state.sort)
		}
		v = v.Search(state.text)
		state.view = v
		states = append(states, state)
		if !d.oneIn(3) {
			fresh := listkit.NewView(v.List(), opts).Search(state.text).Filter(state.filter).SortFunc(state.sort)
			page := 1 + d.roll(1<<d.roll(8))
			require.Equal(t, fresh.Len(), v.Len())
			require.Equal(t, fresh.GoToPage(page).Rows(), v.GoToPage(page).Rows())
		}
	}
}

func TestSearchesAreAlwaysFresh(t *testing.T) {
	walkSeeds(t, 40, 600, func(t *testing.T, d *dice) { walkSearch(t, d, 700) })
	walkSeeds(t, 3, 200, func(t *testing.T, d *dice) { walkSearch(t, d, 20_000) }) // enough for goroutines
}

func FuzzSearch(f *testing.F) { fuzzWalk(f, func(t *testing.T, d *dice) { walkSearch(t, d, 400) }) }
