package walks

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// walkSearch types, deletes and edits, and compares with a search from nothing.
// A searchEvent is something that happens to a searched view in a walk.
type searchEvent int

const (
	searchType searchEvent = iota
	searchErase
	searchEditList
)

// searchEvents has each event as often as it should come up.
var searchEvents = []searchEvent{
	searchType, searchType,
	searchErase,
	searchEditList, searchEditList,
}

func walkSearch(t *testing.T, d *dice, rows int) {
	pieces := []string{"a", "B", "ß", "s", "/", " ", "и", "\u0306", "か", "\u3099"}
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
	views := []listkit.View[string]{listkit.NewView(listkit.ListOf(items...), opts)}
	for d.more() {
		v := views[d.snapshot(len(views))]
		typed := []rune(v.Query().Search)
		switch pick(d, searchEvents) {
		case searchType:
			v = v.Search(string(slices.Insert(typed, min(d.roll(9), len(typed)), []rune(pick(d, pieces))...)))
		case searchErase:
			v = v.Search(string(typed[:d.roll(len(typed))]))
		case searchEditList:
			v = v.WithList(v.List().RemoveAt(d.roll(rows)).Insert(d.roll(rows), text(d.roll)).Set(d.roll(rows), text(d.roll)))
		}
		views = append(views, v)
		fresh := listkit.NewView(v.List(), opts).Search(v.Query().Search)
		if !d.oneIn(3) {
			page := 1 + d.roll(1<<d.roll(8))
			require.Equal(t, fresh.Len(), v.Len())
			require.Equal(t, fresh.GoToPage(page).Rows(), v.GoToPage(page).Rows())
		}
	}
}

func TestSearchesAreAlwaysFresh(t *testing.T) {
	walkSeeds(t, 12, 400, func(t *testing.T, d *dice) { walkSearch(t, d, 700) })
	walkSeeds(t, 3, 100, func(t *testing.T, d *dice) { walkSearch(t, d, 20_000) }) // enough for goroutines
}

func FuzzSearch(f *testing.F) { fuzzWalk(f, func(t *testing.T, d *dice) { walkSearch(t, d, 400) }) }
