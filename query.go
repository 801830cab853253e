package listkit

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/queryparam"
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

	// Offset is how many rows come before the first one to serve. If it is 0 or
	// less, the rows start where Page does.
	Offset int `json:",omitempty"`
}

// QueryParams names the URL parameters of a [Query]. Those left empty are
// page, page_size, sort, q and cursor.
type QueryParams struct{ Page, PageSize, Sort, Search, Cursor string }

// all returns every name.
func (p QueryParams) all() []string {
	return []string{p.Page, p.PageSize, p.Sort, p.Search, p.Cursor}
}

var defaultParams = QueryParams{Page: "page", PageSize: "page_size", Sort: "sort", Search: "q", Cursor: "cursor"}

// QueryOptions say what a service accepts in a [Query].
type QueryOptions struct {
	DefaultPageSize int      // 0 or less means 20
	MaxPageSize     int      // a larger request is lowered to it; 0 or less means 1,000
	Columns         []string // what may be sorted by
	Params          QueryParams
	DefaultSort     []Sort // the sort of a request that has none
}

// withDefaults returns o with both page sizes and every parameter name set.
func (o QueryOptions) withDefaults() QueryOptions {
	if o.MaxPageSize <= 0 {
		o.MaxPageSize = defaultMaxPageSize
	}
	if o.DefaultPageSize <= 0 {
		o.DefaultPageSize = defaultPageSize
	}
	o.DefaultPageSize = min(o.DefaultPageSize, o.MaxPageSize)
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

// queryError returns a *QueryError.
func queryError(param, value string, err error) error {
	return &QueryError{Param: param, Value: value, Err: err}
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
	}{Param: e.Param, Value: e.Value, Err: message})
}

// ParseQuery reads a page request from a URL's parameters, ignoring any that
// are not its own. An absent or empty parameter, and a page size of 0, mean the
// default; the result always has a page and a page size.
//
// These all give one and the same sort, in any letter case and with any spaces
// around the columns, which come back spelled as in opts.Columns:
//
//	sort=-score,name
//	sort=score desc, name
//	sort=score:desc,name:asc
//	sort=-score&sort=+name
//
// The error is a [*QueryError], for: a page below 1, or so high that its offset
// overflows; a negative size; a number that is no integer; an unknown or
// repeated column; two different values for one parameter; a cursor with a page
// above 1; a value that is over 4 KiB, is not UTF-8 or has a NUL.
func ParseQuery(values url.Values, opts QueryOptions) (Query, error) {
	opts = opts.withDefaults()
	q, err := readQuery(values, opts)
	if err != nil {
		return Query{}, err
	}

	// Fill in what the request left out.
	if len(q.Sort) == 0 {
		q.Sort = slices.Clone(opts.DefaultSort)
	}
	q.Page = max(q.Page, 1)
	q.PageSize = cmp.Or(q.PageSize, opts.DefaultPageSize)
	q.PageSize = min(q.PageSize, opts.MaxPageSize)

	if err := q.checkPage(opts.Params); err != nil {
		return Query{}, err
	}
	return q, nil
}

// readQuery reads each parameter by itself. One that is absent stays zero.
func readQuery(values url.Values, opts QueryOptions) (Query, error) {
	names := opts.Params
	// Refuse oversized or binary text before any of it is parsed.
	for _, name := range names.all() {
		for _, text := range values[name] {
			if err := queryparam.Check(text); err != nil {
				return Query{}, queryError(name, text, err)
			}
		}
	}

	page, err := readParam(values, names.Page, queryparam.Page)
	if err != nil {
		return Query{}, err
	}
	pageSize, err := readParam(values, names.PageSize, queryparam.PageSize)
	if err != nil {
		return Query{}, err
	}
	sorts, err := readSorts(values, names.Sort, opts.Columns)
	if err != nil {
		return Query{}, err
	}
	search, err := readParam(values, names.Search, queryparam.Text)
	if err != nil {
		return Query{}, err
	}
	cursor, err := readParam(values, names.Cursor, queryparam.Text)
	if err != nil {
		return Query{}, err
	}
	return Query{Page: page, PageSize: pageSize, Sort: sorts, Search: search, Cursor: cursor}, nil
}

// readParam returns a parameter's one value. The parameter may be repeated, if
// the values agree. Parse returns the zero V for text that counts as absent.
func readParam[V comparable](values url.Values, name string, parse func(string) (V, error)) (V, error) {
	var absent, found V
	var foundText string
	for _, text := range values[name] {
		value, err := parse(text)
		if err != nil {
			return absent, queryError(name, text, err)
		}
		if value == absent || value == found {
			continue
		}
		if found != absent {
			err := fmt.Errorf("also given as %s; want one value", limits.Quote(foundText))
			return absent, queryError(name, text, err)
		}
		found = value
		foundText = text
	}
	return found, nil
}

// readSorts returns the sorts in all of a parameter's values, in order.
func readSorts(values url.Values, name string, columns []string) ([]Sort, error) {
	var sorts []Sort
	for _, text := range values[name] {
		for term := range strings.SplitSeq(text, ",") {
			term = strings.TrimSpace(term)
			if term == "" {
				continue
			}
			column, desc, ok := queryparam.SortTerm(term, columns)
			if !ok {
				return nil, queryError(name, text, queryparam.UnknownColumn(term, columns))
			}
			if sortsBy(sorts, column) {
				return nil, queryError(name, text, queryparam.RepeatedColumn(column))
			}
			sorts = append(sorts, Sort{Column: column, Desc: desc})
		}
	}
	return sorts, nil
}

// checkPage returns a QueryError if q's page does not go with its page size, which
// must be positive, or with its cursor.
func (q Query) checkPage(names QueryParams) error {
	// The page's offset is (Page-1) * PageSize, which must fit an int.
	maxPagesBefore := math.MaxInt / q.PageSize
	if q.Page-1 > maxPagesBefore {
		err := fmt.Errorf("too high; want at most %d", maxPagesBefore+1)
		return queryError(names.Page, strconv.Itoa(q.Page), err)
	}
	if q.Cursor != "" && q.Page > 1 {
		err := fmt.Errorf("want either a page or a %s, not both", names.Cursor)
		return queryError(names.Page, strconv.Itoa(q.Page), err)
	}
	return nil
}

// Values returns q as URL parameters that [ParseQuery] reads back, leaving out
// whatever has its default value.
func (q Query) Values(opts QueryOptions) url.Values {
	opts = opts.withDefaults()
	names := opts.Params
	values := url.Values{}
	if q.Page > 1 {
		values.Set(names.Page, strconv.Itoa(q.Page))
	}
	if q.PageSize > 0 && q.PageSize != opts.DefaultPageSize {
		values.Set(names.PageSize, strconv.Itoa(q.PageSize))
	}
	if len(q.Sort) > 0 && !slices.Equal(q.Sort, opts.DefaultSort) {
		values.Set(names.Sort, formatSorts(q.Sort))
	}
	if q.Search != "" {
		values.Set(names.Search, q.Search)
	}
	if q.Cursor != "" {
		values.Set(names.Cursor, q.Cursor)
	}
	return values
}

// formatSorts returns the sorts as a parameter's value, such as "-score,name".
func formatSorts(sorts []Sort) string {
	terms := make([]string, len(sorts))
	for i, sort := range sorts {
		terms[i] = sort.Column
		if sort.Desc {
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
	return withParams(base, q.Values(opts), names.all()...)
}

// GoTo returns q on the given page, which is at least 1, and without a cursor.
func (q Query) GoTo(page int) Query {
	q.Page = max(page, 1)
	q.Cursor = ""
	q.Sort = slices.Clone(q.Sort) // the result shares nothing with q
	return q
}

// ToggleSort returns the query for a click on a column's header: sorted by that
// column alone, on page 1 and without a cursor. The sort is descending if q's
// first is that column ascending, and otherwise ascending.
func (q Query) ToggleSort(column string) Query {
	wasAscending := len(q.Sort) > 0 && q.Sort[0] == Sort{Column: column}
	q.Sort = []Sort{{Column: column, Desc: wasAscending}}
	return q.GoTo(1)
}

// Pagination returns q's page and page size over totalItems, with the page
// clamped. A negative total is unknown.
func (q Query) Pagination(totalItems int) Pagination {
	return NewPagination(totalItems, q.PageSize).GoTo(q.Page)
}
