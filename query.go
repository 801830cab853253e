package listkit

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/listkit/listkit/internal/limits"
)

const (
	defaultPageSize    = 20
	defaultMaxPageSize = 1000
)

// A Query is a request for one page, as a URL carries it.
type Query struct {
	Page, PageSize int
	Sort           []Sort
	Search, Cursor string
}

// QueryParams names the URL parameters of a [Query]. Those left empty are
// page, page_size, sort, q and cursor.
type QueryParams struct{ Page, PageSize, Sort, Search, Cursor string }

var defaultParams = QueryParams{Page: "page", PageSize: "page_size", Sort: "sort", Search: "q", Cursor: "cursor"}

// QueryOptions say what a service accepts in a [Query].
type QueryOptions struct {
	DefaultPageSize int      // 0 or less means 20
	MaxPageSize     int      // a larger request is lowered to it; 0 or less means 1,000
	Columns         []string // what may be sorted by
	Params          QueryParams
	DefaultSort     []Sort // the sort of a request that has none
}

func (o QueryOptions) withDefaults() QueryOptions {
	o.MaxPageSize = cmp.Or(max(o.MaxPageSize, 0), defaultMaxPageSize)
	o.DefaultPageSize = min(cmp.Or(max(o.DefaultPageSize, 0), defaultPageSize), o.MaxPageSize)
	o.Params = QueryParams{
		Page:     cmp.Or(o.Params.Page, defaultParams.Page),
		PageSize: cmp.Or(o.Params.PageSize, defaultParams.PageSize),
		Sort:     cmp.Or(o.Params.Sort, defaultParams.Sort),
		Search:   cmp.Or(o.Params.Search, defaultParams.Search),
		Cursor:   cmp.Or(o.Params.Cursor, defaultParams.Cursor),
	}
	return o
}

// A QueryError is a fault in a request, as opposed to one in the program. Its
// message is fit to send to the client, with status 400.
type QueryError struct {
	Param, Value string // the parameter at fault, and its whole value
	Err          error  // what is wrong, and what would be accepted
}

// Error names the parameter and quotes its value, cut short if long.
func (e *QueryError) Error() string {
	return fmt.Sprintf("bad %s %s: %v", e.Param, limits.Quote(e.Value), e.Err)
}

// Unwrap returns e.Err.
func (e *QueryError) Unwrap() error { return e.Err }

// MarshalJSON encodes e as {"Param":"page","Value":"x","Err":"want a ..."}.
func (e QueryError) MarshalJSON() ([]byte, error) {
	var message *string
	if e.Err != nil {
		message = new(e.Err.Error())
	}
	return json.Marshal(struct {
		Param, Value string
		Err          *string
	}{e.Param, e.Value, message})
}

// Values returns q as URL parameters that [ParseQuery] reads back, leaving out
// whatever has its default value.
func (q Query) Values(opts QueryOptions) url.Values {
	opts = opts.withDefaults()
	values := url.Values{}
	set := func(name, value string, wanted bool) {
		if wanted {
			values.Set(name, value)
		}
	}
	set(opts.Params.Page, strconv.Itoa(q.Page), q.Page > 1)
	set(opts.Params.PageSize, strconv.Itoa(q.PageSize), q.PageSize > 0 && q.PageSize != opts.DefaultPageSize)
	set(opts.Params.Sort, formatSorts(q.Sort), len(q.Sort) > 0 && !slices.Equal(q.Sort, opts.DefaultSort))
	set(opts.Params.Search, q.Search, q.Search != "")
	set(opts.Params.Cursor, q.Cursor, q.Cursor != "")
	return values
}

func formatSorts(sorts []Sort) string {
	terms := make([]string, len(sorts))
	for i, sort := range sorts {
		if terms[i] = sort.Column; sort.Desc {
			terms[i] = "-" + sort.Column
		}
	}
	return strings.Join(terms, ",")
}

// URL returns base with q's parameters in place of its own five, and defaults
// left out. Its other parameters stay. The result is never "", so it is always
// fit for a link. Base may be nil.
func (q Query) URL(base *url.URL, opts QueryOptions) string {
	names := opts.withDefaults().Params
	return withParams(base, q.Values(opts), names.Page, names.PageSize, names.Sort, names.Search, names.Cursor)
}

// GoTo returns q on the given page, which is at least 1, and without a cursor.
func (q Query) GoTo(page int) Query {
	q.Page, q.Cursor, q.Sort = max(page, 1), "", slices.Clone(q.Sort)
	return q
}

// ToggleSort returns the query for a click on a column's header: sorted by that
// column alone, on page 1 and without a cursor. The sort is descending if q's
// first is that column ascending, and otherwise ascending.
func (q Query) ToggleSort(column string) Query {
	q.Sort = []Sort{{column, len(q.Sort) > 0 && q.Sort[0] == Sort{Column: column}}}
	return q.GoTo(1)
}

// Pagination returns q's page and page size over totalItems, with the page
// clamped. A negative total is unknown.
func (q Query) Pagination(totalItems int) Pagination {
	return NewPagination(totalItems, q.PageSize).GoTo(q.Page)
}
