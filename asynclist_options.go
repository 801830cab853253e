package listkit

import "github.com/listkit/listkit/internal/ints"

// A Direction says where later pages go. Each page keeps its own order.
type Direction int

// The directions of loading.
const (
	LoadAtBottom Direction = iota // after the loaded rows, as in a feed
	LoadAtTop                     // before them, as in a chat's history
)

// String returns the constant's name.
func (d Direction) String() string { return ints.EnumName(d, "Direction", "LoadAtBottom", "LoadAtTop") }

// A LoadStatus says what an [AsyncList] is waiting for.
type LoadStatus int

// The states of loading.
const (
	Idle        LoadStatus = iota // nothing
	Loading                       // a first page, or a refresh
	LoadingMore                   // a later page
	Failed                        // nothing, and the last request failed
)

// String returns the constant's name.
func (s LoadStatus) String() string {
	return ints.EnumName(s, "LoadStatus", "Idle", "Loading", "LoadingMore", "Failed")
}

// AsyncOptions configure an [AsyncList]. Their functions must be pure.
type AsyncOptions[T any] struct {
	// Key names a row. A row that comes again is updated, and not added twice.
	// Receive needs it.
	Key func(T) string

	// Columns, if set, sort on the client: SortBy sorts what is loaded, and
	// pages to come. If nil, SortBy reloads.
	Columns Columns[T]

	// Sort, Search and Deps are those of the first request.
	Sort   []Sort
	Search string
	Deps   []any

	// Selection holds before anything is loaded.
	Selection Selection

	// Direction says where later pages go.
	Direction Direction

	// Manual makes the list want nothing until Reload, LoadMore or JumpTo.
	Manual bool

	// IsNoMore reports whether the last page was the end, given the rows with
	// that page merged. By default it was if its Next is "". It is not asked
	// about a Backward page.
	IsNoMore func(loaded List[T], last Page[T]) bool

	// BothWays lets the pages before the first be loaded too, by Page.Prev.
	BothWays bool

	// MaxPages is about how many pages to keep; 0 or less means all. It implies
	// BothWays.
	//
	// When a page arrives and there are too many, pages are evicted at the far end.
	// NoMore or NoPrev then turns false, and they can be loaded again. A page is
	// evicted only if its neighbour has the cursor that leads back to it and, under an
	// [Infinite], only if it is further from the viewport than the threshold. Rows
	// added by Receive or WithList belong to the page that they are in or next to. The
	// keys of evicted rows stay selected.
	//
	// Nothing is evicted once a sort on the client has mixed the pages, or a SizeLimit
	// has cut into them.
	MaxPages int

	// CursorAt returns the cursor for what lies beyond a row: a Prev if backward, and
	// otherwise a Next.
	//
	// With it, MaxPages also bounds rows that come without a page. After each change,
	// the rows beyond MaxPages times the page size are trimmed. They go at the end that
	// is further from the viewport or, without one, from the change. The row then at
	// that end gives the cursor; if that is "", no rows are trimmed. The page size is
	// that of the largest page. While only a last page has come, which may be short, it
	// is taken to be at least 20.
	//
	// With BothWays, it also lets [Infinite.Refresh] find the reader's rows again,
	// however many have arrived since.
	//
	// Without it, rows that you take off an end yourself leave a gap, since the
	// cursor still goes on from where they ended.
	CursorAt func(edge T, backward bool) string
}
