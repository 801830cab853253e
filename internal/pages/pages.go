// Package pages holds the rows of a list that is loaded page by page, and keeps them
// a gapless stretch of the server's through pages, pushes, edits and eviction.
//
// Here three pages are held. The server has more on both sides, so both ends are
// open. Row f was pushed after its neighbours came, and row k has been deleted:
//
//	                 Early end                       Late end
//	server    a  b  |  c  d  e     f     g  h  i     j     |  l  m
//	rows            |  c  d  e     f     g  h  i     j     |
//	pages           | [c     e]         [g     i]   [j   k]|
//	cursors        <c        e>        <g      i>  <j    k>
//
// Each side of a page has a boundary: the cursor that leads on from it, and the row
// that the cursor was made from, as that row came. Each end has one too, which is
// usually that of the outermost page. The Late end above still lies at k. So a push
// between j and k is taken in, and one after k is left for the next page to bring.
//
// Early and Late are the directions of Prev and Next. The rows are stored as they are
// shown, so where later pages go on top, the Late end is the front of the list.
//
// # Two ways to know where a boundary lies
//
// The first push brings the server's order. From then on a boundary's place among the
// rows is found by comparing its row with them. Until then each page counts its share
// of the rows instead, and the shares follow every edit (shares.go).
//
// # Invariants
//
//   - Rows are evicted only where a cursor leads back to them.
//   - Once the order is known the rows are sorted by it, unless the client sorts them.
//   - A row whose place cannot be vouched for is marked as unsure, and no cursor is
//     made from it. It is judged as soon as the order and both boundaries are known.
package pages

import (
	"github.com/listkit/listkit/internal/cycle"
	"github.com/listkit/listkit/internal/keyed"
	"github.com/listkit/listkit/internal/seq"
	"github.com/listkit/listkit/internal/trie"
)

// An End is one end of the rows, or one side of a page.
type End int

// The ends.
const (
	Early End = iota // where Prev leads
	Late             // where Next leads
)

var bothEnds = [2]End{Early, Late}

// Other returns the opposite end.
func (e End) Other() End { return 1 - e }

// Rules are the options that say how pages become rows.
type Rules[T any] struct {
	AtTop    bool // later pages go in front
	BothWays bool
	MaxPages int
	CursorAt func(edge T, backward bool) string
}

// A Request is what tells one page's request from another's.
type Request struct {
	Cursor   string
	Backward bool
	Offset   int
	Meta     any
}

// End returns where the requested page goes.
func (r Request) End() End {
	if r.Backward {
		return Early
	}
	return Late
}

// A boundary is a place in the server's rows from which loading can go on.
type boundary[T any] struct {
	cursor string
	row    *T  // that the cursor was made from; nil after an empty page
	offset int // how many rows the server has before it
	meta   any // of the page that gave the cursor
}

// A page is what is kept of an answer. Answers that add no row get no page.
type page[T any] struct {
	request  Request
	sides    [2]boundary[T] // by End
	requests int            // its own, and those next to it that added no row

	// These two serve only while the order is not known.
	share   int         // how many of the rows are its own
	repeats *trie.Index // keys that it came with, but that are in another page's share
}

// isPlaceholder reports whether p is a first page that came empty. It stands in until
// a page with rows comes.
func (p *page[T]) isPlaceholder() bool { return p.sides[Early].row == nil && p.sides[Late].row == nil }

// An edge is what is known of one end.
type edge[T any] struct {
	boundary[T]
	closed bool         // nothing lies beyond
	loose  int          // rows added by hand beyond the boundary; see shares.go
	trail  *cycle.Trail // of the cursors that led here
}

// Rows are loaded rows, and the pages that they came in. The zero value has none.
//
// Its methods change the Rows that they are called on, but nothing that a copy can
// see. To keep a version, copy the struct.
type Rows[T any] struct {
	rules Rules[T]
	list  keyed.List[T]
	pages seq.Ordered[page[T]] // from Early to Late; none until a first page is in
	edges [2]edge[T]           // by End
	size  pageSize
	meta  any

	order  func(a, b T) int // the server's, as shown; nil until the first push
	unsure *trie.Index      // the keys of rows whose place has not been judged by order

	clientOrder func(a, b T) int // the sort on the client, or nil
	shuffled    bool             // a sort on the client has mixed the pages
	capped      bool             // the list's own options have kept out rows of a page
	outdated    bool             // the rows are those of an earlier search, sort or deps
}

// New returns no rows. The list must be empty.
func New[T any](rules Rules[T], list keyed.List[T]) Rows[T] {
	return Rows[T]{rules: rules, list: list}
}

// List returns the rows.
func (r *Rows[T]) List() keyed.List[T] { return r.list }

// Meta returns that of the page that came last.
func (r *Rows[T]) Meta() any { return r.meta }

// Started reports whether a first page is in.
func (r *Rows[T]) Started() bool { return r.pages.Len() > 0 }

// Closed reports whether the server has said that nothing lies beyond an end.
func (r *Rows[T]) Closed(end End) bool { return r.edges[end].closed }

// CanLoad reports whether there is a page to request beyond an end.
func (r *Rows[T]) CanLoad(end End) bool {
	return r.Started() && !r.Closed(end) && (end == Late || r.rules.BothWays)
}

// BothWays reports whether pages may be requested backward.
func (r *Rows[T]) BothWays() bool { return r.rules.BothWays }

// IsFront reports whether an end is the front of the list.
func (r *Rows[T]) IsFront(end End) bool { return (end == Late) == r.rules.AtTop }

// EndAt returns the end that is the front of the list, or else the back.
func (r *Rows[T]) EndAt(front bool) End {
	if r.IsFront(Early) == front {
		return Early
	}
	return Late
}

// HoldsStart reports whether the rows begin with the server's first page.
func (r *Rows[T]) HoldsStart() bool {
	if !r.Started() {
		return false
	}
	// Some servers give a Prev even on their first page, for rows yet to come.
	earliest := r.outermost(Early).request
	return r.Closed(Early) || earliest.Cursor == "" && earliest.Offset == 0
}

// Beyond returns the request for the page beyond an end.
func (r *Rows[T]) Beyond(end End) Request {
	edge := &r.edges[end]
	return Request{Cursor: edge.cursor, Backward: end == Early, Offset: edge.offset, Meta: edge.meta}
}

// Outdate forgets the pages, since their cursors belong to another search, sort or
// deps. The rows stay until a first page replaces them.
func (r *Rows[T]) Outdate() {
	*r = Rows[T]{rules: r.rules, list: r.list, meta: r.meta, clientOrder: r.clientOrder, outdated: true}
}

func (r *Rows[T]) len() int { return r.list.Items.Len() }

func (r *Rows[T]) keyed() bool { return r.list.Options().Keyed() }

// rowIndex returns the index of the row that has k others between it and an end. It
// is its own inverse, so it also turns an index into such a distance.
func (r *Rows[T]) rowIndex(end End, k int) int {
	if r.IsFront(end) {
		return k
	}
	return r.len() - 1 - k
}

// rowFrom returns the row that has k others between it and an end.
func (r *Rows[T]) rowFrom(end End, k int) T { return *r.list.Items.At(r.rowIndex(end, k)) }

// pageIndex returns the index of the page that has k others between it and an end.
func (r *Rows[T]) pageIndex(end End, k int) int {
	if end == Early {
		return k
	}
	return r.pages.Len() - 1 - k
}

func (r *Rows[T]) outermost(end End) page[T] { return *r.pages.At(r.pageIndex(end, 0)) }

func (r *Rows[T]) setOutermost(end End, p page[T]) { r.pages.Set(r.pageIndex(end, 0), p) }

func (r *Rows[T]) dropOutermost(end End) {
	i := r.pageIndex(end, 0)
	r.pages.Remove(i, i+1)
}

// assumedPageSize stands in for the server's page size until a page shows it.
const assumedPageSize = 20

// A pageSize is what the answers have shown of the server's page size.
type pageSize struct {
	largest int
	known   bool // a page had rows and was not the last, so presumably it was full
}

func (s *pageSize) note(rows int, last bool) {
	s.largest = max(s.largest, rows)
	s.known = s.known || rows > 0 && !last
}

// rows returns the page size. A last page may be short, and says only that the size
// is no less.
func (s pageSize) rows() int {
	if s.known {
		return s.largest
	}
	return max(s.largest, assumedPageSize)
}
