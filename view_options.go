package listkit

import "github.com/listkit/listkit/internal/ints"

// ViewOptions configure a [View].
type ViewOptions[T any] struct {
	// PageSize is the number of rows on a page; 0 means no paging.
	PageSize int

	// Columns are what SortBy and ToggleSort can sort by.
	Columns Columns[T]

	// Match turns the text given to Search into a filter; see [MatchText]. It
	// is not called for the empty text. Without it or a Searcher, Search hides
	// nothing.
	Match func(text string) func(T) bool

	// KeepSelection lets rows stay selected while a filter hides them.
	KeepSelection bool

	// Searcher is used instead of Match, unless it is the zero value. If it ranks,
	// then with a search text and no sort the rows come best first, ties in list
	// order. A sort replaces the ranking, until SortBy() or SortFunc(nil).
	//
	// Paging and sorting score no row again, and a few edits score only rows at or
	// near them. A new filter or many edits may score all.
	Searcher Searcher[T]

	// Missing says, by column, which rows have no value. They come last in both
	// directions and tie, and the column's comparison never sees them.
	Missing map[string]func(T) bool

	// Focus says where the focus goes when the rows change.
	Focus FocusPolicy

	// SkipDisabled makes the keymaps and FocusNext pass over rows that are disabled
	// in the selection. A move goes on to the next enabled row, else back to the last
	// one that it passed, else stays. A search, a page turn or WithFocus may still
	// land on a disabled row.
	SkipDisabled bool

	// Group orders the rows before any sort or ranking. Rows that tie are a group;
	// see [View.StartsGroup].
	Group func(a, b T) int
}

// A FocusPolicy says where the focus of a [View] goes when its rows change. Under
// each, turning the page moves the focus to that page.
type FocusPolicy int

// The focus policies.
const (
	// FocusOnPage keeps the page through a new list, and the focus on its item if
	// that is still on the page. A new search, filter or sort goes to row 0.
	FocusOnPage FocusPolicy = iota

	// FocusOnItem stays on its item through a new list, search, filter or sort,
	// turning the page. If a new search or filter hides the item, it goes to row 0.
	// If the item leaves the list, or an edit hides it, it stays at its index,
	// clamped. It has to find the item, so such a change is not put off until the
	// rows are read.
	FocusOnItem

	// FocusOnIndex stays at its index through a new list, clamped, as in a picker. A
	// new search, filter or sort goes to row 0.
	FocusOnIndex
)

// String returns the constant's name.
func (p FocusPolicy) String() string {
	return ints.EnumName(p, "FocusPolicy", "FocusOnPage", "FocusOnItem", "FocusOnIndex")
}
