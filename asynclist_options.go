package listkit

import "github.com/listkit/listkit/internal/ints"

// A Direction says at which end of the list later pages go. The rows within a page are
// never reversed, so a loader returns them in the order in which they are shown. The
// zero value is LoadAtBottom.
type Direction int

// The directions of loading.
const (
	LoadAtBottom Direction = iota // after the loaded rows, as in a feed
	LoadAtTop                     // before them, as in a chat's history
)

// String returns the constant's name.
func (d Direction) String() string { return ints.EnumName(d, "Direction", "LoadAtBottom", "LoadAtTop") }

// A LoadStatus says what an [AsyncList] is waiting for. The zero value is Idle.
type LoadStatus int

// The states of loading.
const (
	Idle        LoadStatus = iota // no request is pending
	Loading                       // a first page or a refresh is pending
	LoadingMore                   // a later page is pending
	Failed                        // the last request failed, and none is pending
)

// String returns the constant's name.
func (s LoadStatus) String() string {
	return ints.EnumName(s, "LoadStatus", "Idle", "Loading", "LoadingMore", "Failed")
}

// AsyncOptions configure an [AsyncList]. The zero value suits a server that pages by
// cursor, and does its own sorting. The functions must be pure.
type AsyncOptions[T any] struct {
	// Key returns a row's unique key, such as its ID. With it, a row that a later page
	// repeats is updated, and not added twice. Receive needs it.
	Key func(T) string

	// Columns, if set, make SortBy sort the loaded rows on the client. If nil, SortBy
	// reloads, so that the server sorts.
	Columns Columns[T]

	// Sort, Search and Deps are those of the first request.
	Sort   []Sort
	Search string
	Deps   []any

	// Selection is the initial selection.
	Selection Selection

	// Direction says where later pages go.
	Direction Direction

	// Manual puts off the first request until you call Reload, LoadMore, JumpTo or
	// Refresh. Until then, Search, SortBy and WithDeps request nothing either.
	Manual bool

	// IsNoMore reports whether a page is the last, for a server that does not say so
	// by its cursors. Loaded has all the rows, including that page's. If nil, a page
	// is the last if its Next is "". It is not called for a Backward request.
	IsNoMore func(loaded List[T], last Page[T]) bool

	// BothWays lets the list load earlier pages too, with LoadPrev. The loader must
	// then set Page.Prev, and answer requests that have Backward set.
	BothWays bool

	// MaxPages bounds memory, by keeping about this many pages; 0 or less means all.
	// It implies BothWays, so that evicted pages can be loaded again.
	//
	// When a page arrives and there are too many, pages are evicted at the opposite
	// end, and NoMore or NoPrev turns false. The keys of evicted rows stay selected. A
	// row that was added by Receive or WithList is evicted with the page that it is in
	// or next to.
	//
	// The list keeps more pages in these cases:
	//   - The neighbouring page has no cursor that leads back to the page.
	//   - In an [Infinite], the page is within the threshold of the viewport.
	//   - A sort on the client has mixed the pages' rows, or the list's SizeLimit has
	//     dropped some. Then nothing is evicted.
	MaxPages int

	// CursorAt makes a cursor from a row. It returns what the server would send for a
	// page that ends at edge: its Prev if backward is set, and otherwise its Next.
	//
	// Set it for a list that grows by Receive or WithList, such as a chat. MaxPages
	// alone evicts only when a page arrives. With CursorAt, the list is also trimmed
	// after each change, to MaxPages times the page size. Rows are trimmed at the end
	// that is further from the viewport or, if there is none, from the change.
	// CursorAt is called with the row that will then be at that end. If it returns "",
	// nothing is trimmed.
	//
	// The page size is that of the largest page so far. A last page may be short, so
	// while no other has arrived, the size is taken to be at least 20.
	//
	// With BothWays, CursorAt also lets [Infinite.Refresh] find the visible rows
	// again, however many rows the server has added.
	//
	// Do not trim rows off an end yourself instead. The next page would still start
	// where those rows ended, and leave a gap.
	CursorAt func(edge T, backward bool) string
}
