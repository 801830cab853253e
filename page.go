package listkit

import (
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/listkit/listkit/internal/pages"
)

// ErrNoProgress means that loading would never end, which is usually a bug in the
// server or the loader. A page that was not the last either added no rows and returned
// the cursor that it was requested with, or returned an earlier cursor.
var ErrNoProgress = errors.New("listkit: the page added no rows and did not move the cursor, or led back to an earlier one")

// A RequestID identifies a [Request]. Compare IDs with ==. No two requests in a
// program have the same ID, even if they were made from the same snapshot. No request
// has the zero ID, so it can stand for "none".
type RequestID struct{ n uint64 }

var requestsMade atomic.Uint64

func newRequestID() RequestID { return RequestID{requestsMade.Add(1)} }

// A Request tells a [Loader] which page to fetch. Most loaders read only Cursor, Sort
// and Search. The zero value requests the first page, with no sort or search.
type Request[T any] struct {
	ID RequestID

	// More is false for a first page, and for a request that a refresh starts with. It
	// is true for the pages that follow.
	More bool

	// Cursor says where the page starts. It is an earlier page's Next or Prev, or
	// comes from JumpTo or CursorAt. It is "" for the server's first page.
	Cursor string

	// Offset is how many rows the server has sent before this page, for a server
	// that pages by offset. Your edits to the rows do not change it.
	Offset int

	Sort   []Sort
	Search string
	Deps   []any   // see [AsyncList.WithDeps]
	Loaded List[T] // the rows when the request was made; empty unless More is set
	Meta   any     // the Meta of the page that gave the cursor

	// Backward is set if Cursor is a page's Prev, so that the rows before it are
	// wanted. Return them in the usual order. Ignore Offset in such a request.
	Backward bool
}

// Query returns the request's Sort, Search and Cursor, which [Query.Values] can turn
// into the parameters of a URL.
func (r Request[T]) Query() Query {
	return Query{Sort: slices.Clone(r.Sort), Search: r.Search, Cursor: r.Cursor}
}

// clone returns r with slices of its own.
func (r Request[T]) clone() Request[T] {
	r.Sort, r.Deps = slices.Clone(r.Sort), slices.Clone(r.Deps)
	return r
}

// paging returns what tells r from the other requests for the same rows.
func (r *Request[T]) paging() pages.Request {
	return pages.Request{Cursor: r.Cursor, Backward: r.Backward, Offset: r.Offset, Meta: r.Meta}
}

// A scope says which rows a list shows. A cursor belongs to one scope.
type scope struct {
	sorts  []Sort
	search string
	deps   []any
}

func (r *Request[T]) scope() scope { return scope{sorts: r.Sort, search: r.Search, deps: r.Deps} }

// newRequest returns a request with a new ID, for a first page of the scope's rows.
func newRequest[T any](rows scope, paging pages.Request) *Request[T] {
	return &Request[T]{
		ID:       newRequestID(),
		Sort:     rows.sorts,
		Search:   rows.search,
		Deps:     rows.deps,
		Cursor:   paging.Cursor,
		Backward: paging.Backward,
		Offset:   paging.Offset,
		Meta:     paging.Meta,
	}
}

// newLaterRequest is newRequest for a page that goes on from the held rows.
func newLaterRequest[T any](rows scope, held *pages.Rows[T], paging pages.Request) *Request[T] {
	req := newRequest[T](rows, paging)
	req.More = true
	req.Loaded = List[T]{core: held.List()}
	return req
}

// A Page is one page of rows. A [Loader] returns it as the answer to a [Request], and
// a service can send it as a JSON body. The zero value is an empty last page.
type Page[T any] struct {
	Items    []T      `json:"items"`
	Next     string   `json:"next,omitempty"`     // the cursor of the next page; "" on the last
	Prev     string   `json:"prev,omitempty"`     // the cursor of the previous page; "" on the first
	Selected []string `json:"selected,omitempty"` // keys to add to the selection
	Meta     any      `json:"meta,omitempty"`     // anything else, such as a total
}

// MarshalJSON encodes the page by its field tags. "items" is always an array, never
// null.
//
// To send more fields, put them in Meta. Do not embed a Page in a struct of your own:
// that would inherit this method, and encode as the Page alone.
func (p Page[T]) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Items []*T `json:"items"` // hides the field of plainPage
		plainPage[T]
	}{jsonArray(p.Items), plainPage[T](p)})
}

// A plainPage is a Page without its MarshalJSON.
type plainPage[T any] Page[T]
