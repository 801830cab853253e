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

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/queryparam"
)

const (
	defaultPageSize    = 20
	defaultMaxPageSize = 1000
)

// A Query is a client's request for one page of a list: which page, how many rows, in
// what order, and matching what text. [ParseQuery] reads one from a URL, and
// [Query.URL] writes it back. To get its rows, pass it to [Keyset.Plan] or
// [View.WithQuery], or use [Query.Bounds].
//
// Page counts from 1. The zero value is the first page, with no page size, sort or
// search.
type Query struct {
	Page, PageSize int
	Sort           []Sort
	Search, Cursor string

	// Offset is how many rows to skip. If it is 0 or less, Page says where the rows
	// start. See [QueryOptions.OffsetParam] and [Query.Bounds].
	Offset int `json:",omitempty"`
}

// QueryParams names the URL parameters of a [Query]. A field that is left empty, as
// all are in the zero value, has its default name: page, page_size, sort, q or cursor.
type QueryParams struct{ Page, PageSize, Sort, Search, Cursor string }

var defaultParams = QueryParams{Page: "page", PageSize: "page_size", Sort: "sort", Search: "q", Cursor: "cursor"}

// QueryOptions say what a service accepts in a URL, and what its parameters are
// called. Use the same options to parse a request and to make its links. The zero
// value has the default names and page sizes, and refuses any sort.
type QueryOptions struct {
	DefaultPageSize int      // 0 or less means 20
	MaxPageSize     int      // a larger page size is lowered to it; 0 or less means 1,000
	Columns         []string // the columns that a request may sort by
	Params          QueryParams
	DefaultSort     []Sort // the sort of a request that has none

	// OffsetParam, if set, names a parameter that holds a number of rows to skip, such
	// as "offset". It replaces the page parameter, which is then neither read nor
	// written.
	//
	// [ParseQuery] sets the query's Offset, and sets its Page to the page that holds
	// that row. [View.WithQuery] reads only Page. To serve rows from the exact offset
	// in a View, use [Query.Bounds] and [View.At].
	OffsetParam string

	// OrderParam, if set, names a parameter that holds the directions of the sort,
	// such as "order" in sort=name&order=desc. Its value is asc or desc in any letter
	// case: either one word for all columns, or one for each with commas between.
	//
	// If the request has no sort, the order replaces the directions of DefaultSort. If
	// there is no DefaultSort either, it is ignored.
	OrderParam string

	// ZeroBased makes 0 the number of the first page in a URL. A Query's Page
	// still counts from 1.
	ZeroBased bool
}

// withDefaults returns o with both page sizes and all of Params set. If there is
// an OffsetParam, it takes the place of Params.Page.
func (o QueryOptions) withDefaults() QueryOptions {
	if o.MaxPageSize <= 0 {
		o.MaxPageSize = defaultMaxPageSize
	}
	if o.DefaultPageSize <= 0 {
		o.DefaultPageSize = defaultPageSize
	}
	o.DefaultPageSize = min(o.DefaultPageSize, o.MaxPageSize)
	o.Params = QueryParams{
		Page:     cmp.Or(o.OffsetParam, o.Params.Page, defaultParams.Page),
		PageSize: cmp.Or(o.Params.PageSize, defaultParams.PageSize),
		Sort:     cmp.Or(o.Params.Sort, defaultParams.Sort),
		Search:   cmp.Or(o.Params.Search, defaultParams.Search),
		Cursor:   cmp.Or(o.Params.Cursor, defaultParams.Cursor),
	}
	return o
}

// paramNames returns the name of every parameter that a query is read from.
func (o QueryOptions) paramNames() []string {
	params := o.withDefaults().Params
	names := []string{params.Page, params.PageSize, params.Sort, params.Search, params.Cursor}
	if o.OrderParam != "" {
		names = append(names, o.OrderParam)
	}
	return names
}

// firstPage returns the number that the first page has in a URL.
func (o QueryOptions) firstPage() int {
	if o.ZeroBased {
		return 0
	}
	return 1
}

// formatPage returns a positive page, which counts from 1, as a URL numbers it.
func (o QueryOptions) formatPage(page int) string {
	return strconv.Itoa(page - 1 + o.firstPage())
}

// A QueryError reports a mistake in the client's request, as opposed to an error in
// your program. Its message is safe to send to the client, with status 400. To report
// a bad parameter of your own in the same way, set all three fields.
type QueryError struct {
	Param, Value string // the parameter's name, and its whole value
	Err          error  // what is wrong, and what would be accepted
}

// queryError returns a *QueryError.
func queryError(param, value string, err error) error {
	return &QueryError{Param: param, Value: value, Err: err}
}

// Error names the parameter, quotes its value, and says what is wrong. A long value is
// truncated.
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

// ParseQuery reads the page, page size, sort, search text and cursor from a URL's
// parameters, and ignores all others. A parameter that is absent or empty gets its
// default, and so does a page size of 0. So the result always has a Page and a
// PageSize.
//
// A sort is a list of columns from opts.Columns, with - before a descending one. Other
// common spellings are accepted too. These are all the same sort:
//
//	sort=-score,name
//	sort=score desc, name
//	sort=score:desc,name:asc
//	sort=score.desc,name.asc
//	sort=-score&sort=+name
//	sort=score,desc&sort=name,asc
//
// Letter case and spaces around the columns do not matter, and the columns are
// returned as opts.Columns spells them. A direction after a comma applies to every
// column before it in that value, so sort=a,b,desc has both descending. None of those
// columns may have a direction already. The name of a column always means that column,
// even if it is "desc".
//
// Every error is a [*QueryError]. These are refused:
//   - a page, size or offset that is not an integer, or a negative size or offset
//   - a page before the first, or a page or offset so high that the number of rows
//     before it overflows an int
//   - a cursor together with a page after the first, or with an offset above 0
//   - a sort with an unknown or repeated column, or with two directions for one
//   - an order that has an unknown word or the wrong number of words, or that
//     contradicts a direction in the sort
//   - two different values for one parameter, other than the sort
//   - a value that is over 4 KiB, is not UTF-8, or contains a NUL
func ParseQuery(values url.Values, opts QueryOptions) (Query, error) {
	opts = opts.withDefaults()
	q, err := readQuery(values, opts)
	if err != nil {
		return Query{}, err
	}

	// Fill in what the request left out.
	q.Page = max(q.Page, 1)
	q.PageSize = cmp.Or(q.PageSize, opts.DefaultPageSize)
	q.PageSize = min(q.PageSize, opts.MaxPageSize)
	if q.Offset > 0 {
		q.Page = ints.Add(q.Offset/q.PageSize, 1)
	}

	if err := q.checkStart(opts); err != nil {
		return Query{}, err
	}
	return q, nil
}

// readQuery reads the parameters. A field whose parameter is absent stays zero,
// except that Sort gets its default.
func readQuery(values url.Values, opts QueryOptions) (Query, error) {
	// Refuse oversized or binary text before any of it is parsed.
	for _, name := range opts.paramNames() {
		for _, text := range values[name] {
			if err := queryparam.Check(text); err != nil {
				return Query{}, queryError(name, text, err)
			}
		}
	}

	names := opts.Params
	page, offset, err := readStart(values, opts)
	if err != nil {
		return Query{}, err
	}
	pageSize, err := readParam(values, names.PageSize, queryparam.PageSize)
	if err != nil {
		return Query{}, err
	}
	sorts, err := readSorts(values, opts)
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
	return Query{Page: page, PageSize: pageSize, Sort: sorts, Search: search, Cursor: cursor, Offset: offset}, nil
}

// readStart reads the offset if opts has a parameter for one, and otherwise the page.
func readStart(values url.Values, opts QueryOptions) (page, offset int, err error) {
	if opts.OffsetParam != "" {
		found, err := readParam(values, opts.OffsetParam, queryparam.ParseOffset)
		return 0, found.Rows, err
	}
	page, err = readParam(values, opts.Params.Page, func(text string) (int, error) {
		return queryparam.Page(text, opts.firstPage())
	})
	return page, 0, err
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

// readSorts returns the sorts in all of the sort parameter's values, or else the
// default sort, with the directions of the order parameter.
func readSorts(values url.Values, opts QueryOptions) ([]Sort, error) {
	var requested []queryparam.Sort
	for _, text := range values[opts.Params.Sort] {
		var err error
		requested, err = queryparam.AppendSorts(requested, text, opts.Columns)
		if err != nil {
			return nil, queryError(opts.Params.Sort, text, err)
		}
	}
	if len(requested) == 0 {
		for _, sort := range opts.DefaultSort {
			requested = append(requested, queryparam.Sort{Column: sort.Column, Desc: sort.Desc})
		}
	}
	if len(requested) == 0 {
		return slices.Clone(opts.DefaultSort), nil // nil or empty, as the caller has it
	}

	if opts.OrderParam != "" {
		if err := readOrder(values, opts.OrderParam, requested); err != nil {
			return nil, err
		}
	}
	sorts := make([]Sort, len(requested))
	for i, sort := range requested {
		sorts[i] = Sort{Column: sort.Column, Desc: sort.Desc}
	}
	return sorts, nil
}

// readOrder sets the directions of the sorts from the named parameter.
func readOrder(values url.Values, name string, sorts []queryparam.Sort) error {
	// Applying each value as it is read lets an error quote it as it was sent.
	_, err := readParam(values, name, func(text string) (string, error) {
		order, err := queryparam.Order(text)
		if err != nil {
			return "", err
		}
		return order, queryparam.ApplyOrder(sorts, order)
	})
	return err
}

// checkStart returns a QueryError if q's page or offset does not go with its
// cursor, or with its page size, which must be positive.
func (q Query) checkStart(opts QueryOptions) error {
	names := opts.Params
	if q.Cursor != "" && q.Offset > 0 {
		err := fmt.Errorf("want either an offset or a %s, not both", names.Cursor)
		return queryError(opts.OffsetParam, strconv.Itoa(q.Offset), err)
	}
	// The page's offset is (Page-1) * PageSize, which must fit an int.
	maxPagesBefore := math.MaxInt / q.PageSize
	if q.Page-1 > maxPagesBefore {
		err := queryparam.TooHigh(maxPagesBefore + opts.firstPage())
		return queryError(names.Page, opts.formatPage(q.Page), err)
	}
	if q.Cursor != "" && q.Page > 1 {
		err := fmt.Errorf("want either a page or a %s, not both", names.Cursor)
		return queryError(names.Page, opts.formatPage(q.Page), err)
	}
	return nil
}

// Values returns q as URL parameters, in the form that [ParseQuery] reads. It leaves
// out any that have their default value.
//
// With an OffsetParam it writes q's Offset or, if q has none, the offset of its page's
// first row. With an OrderParam it writes the columns in the sort parameter and their
// directions in the order parameter; for the default sort it writes neither.
func (q Query) Values(opts QueryOptions) url.Values {
	opts = opts.withDefaults()
	names := opts.Params
	values := url.Values{}
	q.writeStart(values, opts)
	if q.PageSize > 0 && q.PageSize != opts.DefaultPageSize {
		values.Set(names.PageSize, strconv.Itoa(q.PageSize))
	}
	if len(q.Sort) > 0 && !slices.Equal(q.Sort, opts.DefaultSort) {
		writeSorts(values, q.Sort, opts)
	}
	if q.Search != "" {
		values.Set(names.Search, q.Search)
	}
	if q.Cursor != "" {
		values.Set(names.Cursor, q.Cursor)
	}
	return values
}

// writeStart sets the page or the offset, unless q starts at the first row.
func (q Query) writeStart(values url.Values, opts QueryOptions) {
	if opts.OffsetParam == "" {
		if q.Page > 1 {
			values.Set(opts.Params.Page, opts.formatPage(q.Page))
		}
		return
	}
	if q.PageSize <= 0 {
		q.PageSize = opts.DefaultPageSize // the size that the URL will be read with
	}
	if start := q.start(); start > 0 {
		values.Set(opts.OffsetParam, strconv.Itoa(start))
	}
}

// writeSorts sets the sort parameter, and the order parameter if opts has one.
func writeSorts(values url.Values, sorts []Sort, opts QueryOptions) {
	if opts.OrderParam == "" {
		values.Set(opts.Params.Sort, formatSorts(sorts))
		return
	}
	var columns, directions []string
	allAccepted := true
	for _, sort := range sorts {
		columns = append(columns, sort.Column)
		directions = append(directions, queryparam.FormatDirection(sort.Desc))
		allAccepted = allAccepted && slices.Contains(opts.Columns, sort.Column)
	}
	values.Set(opts.OrderParam, strings.Join(directions, ","))

	// DefaultSort may have a column that a request may not name. Only an order
	// without a sort can then ask for it in another direction.
	sameColumn := func(a, b Sort) bool { return a.Column == b.Column }
	if !allAccepted && slices.EqualFunc(sorts, opts.DefaultSort, sameColumn) {
		return
	}
	values.Set(opts.Params.Sort, strings.Join(columns, ","))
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

// URL returns a link to q. It is base with the parameters that [ParseQuery] reads
// replaced by those of [Query.Values]. Other parameters of base, such as your own
// filters, are kept.
//
// Base may be nil. The result is always usable as a link: if it would be empty, it is
// "?".
func (q Query) URL(base *url.URL, opts QueryOptions) string {
	return withParams(base, q.Values(opts), opts.paramNames()...)
}

// GoTo returns the query for another page of the same results. It clears the offset
// and the cursor. A page below 1 means 1.
func (q Query) GoTo(page int) Query {
	q.Page = max(page, 1)
	q.Offset = 0
	q.Cursor = ""
	q.Sort = slices.Clone(q.Sort) // the result shares nothing with q
	return q
}

// ToggleSort returns the query for a click on a column's header. It sorts by that
// column alone: descending if q sorts first by that column ascending, and otherwise
// ascending. It goes back to page 1, and clears the offset and the cursor.
func (q Query) ToggleSort(column string) Query {
	wasAscending := len(q.Sort) > 0 && q.Sort[0] == Sort{Column: column}
	q.Sort = []Sort{{Column: column, Desc: wasAscending}}
	return q.GoTo(1)
}

// Pagination returns a [Pagination] of totalItems rows with q's page and page size,
// for drawing page numbers. A page past the end becomes the last page. A negative
// total means that the total is unknown.
func (q Query) Pagination(totalItems int) Pagination {
	return NewPagination(totalItems, q.PageSize).GoTo(q.Page)
}

// Bounds returns which of totalItems rows to serve: rows[start:end] of a slice, or
// LIMIT end-start OFFSET start in SQL. The range starts at Offset if that is above 0,
// and otherwise at the page's first row. Neither end exceeds the total.
//
// Past the end the range is empty, so a client that requests pages until one is empty
// will stop. [Query.Pagination] would give it the last page again.
//
// A negative total means that the total is unknown, and the range is then a full page.
// If q has no page size, all the rows are one page.
func (q Query) Bounds(totalItems int) (start, end int) {
	if totalItems < 0 {
		totalItems = math.MaxInt
	}
	start = q.start()
	end = ints.Add(start, q.rowsPerPage())
	return ints.ClampRange(start, end, totalItems)
}

// start returns the index of the first row that q requests, whatever the total.
func (q Query) start() int {
	if q.Offset > 0 {
		return q.Offset
	}
	pagesBefore := max(q.Page, 1) - 1
	return ints.Mul(pagesBefore, q.rowsPerPage())
}

// rowsPerPage returns the page size, or the highest int if there is none.
func (q Query) rowsPerPage() int {
	if q.PageSize <= 0 {
		return math.MaxInt
	}
	return q.PageSize
}
