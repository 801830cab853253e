package listkit

import (
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/listkit/listkit/internal/pages"
)

// ErrNoProgress is the error for a page after which asking on would never end:
// it is not the last, and either brings nothing new and leaves the cursor as it
// was, or leads back to an earlier cursor.
var ErrNoProgress = errors.New("listkit: the page added no rows and did not move the cursor, or led back to an earlier one")

// A RequestID tells one [Request] from every other, even between forks of one
// snapshot. Compare IDs with ==. No request has the zero ID.
type RequestID struct{ n uint64 }

var requestsMade atomic.Uint64

func newRequestID() RequestID { return RequestID{requestsMade.Add(1)} }

// A Request asks a [Loader] for one page.
type Request[T any] struct {
	ID     RequestID
	More   bool   // false for a first page
	Cursor string // the last page's Next or, if Backward, the earliest one's Prev
	Offset int    // rows received so far, whatever was edited since: for servers that page by number
	Sort   []Sort
	Search string
	Deps   []any
	Loaded List[T] // the rows when the request was made; empty for a first page
	Meta   any     // the Meta of the page that gave the cursor

	// Backward is set if Cursor is a Prev. Offset then means nothing.
	Backward bool
}

// Query returns the request's Sort, Search and Cursor.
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

// A Page is the answer to a [Request], and a JSON body for a service to send.
type Page[T any] struct {
	Items    []T      `json:"items"`
	Next     string   `json:"next,omitempty"`     // the cursor of the page after; "" at the end
	Prev     string   `json:"prev,omitempty"`     // the cursor of the page before
	Selected []string `json:"selected,omitempty"` // keys to add to the selection
	Meta     any      `json:"meta,omitempty"`     // anything else, such as a total
}

// MarshalJSON encodes the page by its field tags, with "items" always an array.
// To send more fields, put them in Meta: a struct that embeds a Page would
// inherit this method and encode as the Page alone.
func (p Page[T]) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Items []*T `json:"items"` // hides the field of plainPage
		plainPage[T]
	}{jsonArray(p.Items), plainPage[T](p)})
}

// A plainPage is a Page without its MarshalJSON.
type plainPage[T any] Page[T]
