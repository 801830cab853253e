package listkit

import (
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/linkheader"
)

// Links are the URLs of the first, previous, next and last pages of a list. A link
// that does not exist is "", so the zero value has none.
//
// A service makes them with [CursorLinks], [Query.Links] or [PageLinks], and sends
// [Links.String] as its Link header. A client reads that header with [ParseLinks].
type Links struct{ First, Prev, Next, Last string }

// Links returns the links for an API that pages by number or by offset, and serves the
// rows that [Query.Bounds] gives. Each link is a [Query.URL] without a cursor. It
// always names its page or offset, even the first, because clients such as go-github
// read that number. Base may be nil.
//
// With an OffsetParam, the links move from q's offset in steps of its page size. Prev
// stops at 0, and Last is where following Next would end. For example, with 5 rows at
// offset 13 of 40, First is at 0, Prev at 8, Next at 18 and Last at 38.
//
// If q is past the end, there is no Next, and Prev leads to the last page.
//
// A negative total means that the total is unknown. There is then no Last, and there
// is always a Next unless q has no page size. A short page tells you the total, so
// pass start+len(rows) for one.
func (q Query) Links(base *url.URL, totalItems int, opts QueryOptions) Links {
	opts = opts.withDefaults()
	q.Cursor = ""
	linkTo := func(position string) string {
		values := q.Values(opts)
		values.Set(opts.Params.Page, position)
		return withParams(base, values, opts.paramNames()...)
	}
	if totalItems < 0 && q.PageSize <= 0 {
		totalItems = math.MaxInt // the one page holds all the rows, however many
	}

	if opts.OffsetParam != "" {
		return linksAround(q.start(), q.rowsPerPage(), totalItems, func(row int) string {
			return linkTo(strconv.Itoa(row))
		})
	}
	pagesBefore := max(q.Page, 1) - 1
	if q.Offset > 0 {
		pagesBefore = q.Offset / q.rowsPerPage() // the URL can name only the page that holds the row
	}
	totalPages := q.Pagination(totalItems).TotalPages()
	return linksAround(pagesBefore, 1, totalPages, func(index int) string {
		return linkTo(opts.formatPage(ints.Add(index, 1)))
	})
}

// linksAround returns the links around the current one of total positions, which
// are rows or pages and count from 0. Prev and Next are step positions away. A
// negative total is unknown.
func linksAround(current, step, total int, linkTo func(position int) string) Links {
	links := Links{First: linkTo(0)}
	if current > 0 {
		links.Prev = linkTo(max(current-step, 0))
	}
	next := ints.Add(current, step)
	if total < 0 || next < total {
		links.Next = linkTo(next)
	}
	if total < 0 {
		return links
	}

	// Last is the highest position that is a whole number of steps from the
	// current one, or 0 if none of those is below the total.
	last := 0
	if lowest := current % step; lowest < total {
		steps := (total - 1 - lowest) / step
		last = lowest + steps*step
	}
	links.Last = linkTo(last)
	if current > 0 && current >= total {
		links.Prev = links.Last
	}
	return links
}

// PageLinks returns the links around the current page of p, such as a [View]'s. Each
// link is base with its page and page size set and its cursor removed. Default values
// are left out, so First names no page. The other parameters of base are kept,
// including the sort and order.
//
// With an OffsetParam, a link has the offset of its page's first row. There is no Last
// while the total is unknown.
func PageLinks(base *url.URL, p Pagination, opts QueryOptions) Links {
	names := opts.withDefaults().Params
	linkTo := func(page Pagination) string {
		q := Query{Page: page.Page(), PageSize: page.PageSize()}
		return withParams(base, q.Values(opts), names.Page, names.PageSize, names.Cursor)
	}
	links := Links{First: linkTo(p.First())}
	if p.CanPrev() {
		links.Prev = linkTo(p.Prev())
	}
	if p.CanNext() {
		links.Next = linkTo(p.Next())
	}
	if p.TotalPages() != UnknownTotal {
		links.Last = linkTo(p.Last())
	}
	return links
}

// CursorLinks returns the links for an API that pages by cursor. Prev and next are the
// page's cursors; if one is "", so is its link. Each link is base with its cursor set
// and its page number or offset removed. The other parameters of base are kept.
//
// First has no cursor, and there is no Last. To make one, use [KeysetPlan.LastCursor]
// and [Query.URL].
func CursorLinks(base *url.URL, prev, next string, opts QueryOptions) Links {
	names := opts.withDefaults().Params
	linkTo := func(cursor string) string {
		q := Query{Cursor: cursor}
		return withParams(base, q.Values(opts), names.Page, names.Cursor)
	}
	links := Links{First: linkTo("")}
	if prev != "" {
		links.Prev = linkTo(prev)
	}
	if next != "" {
		links.Next = linkTo(next)
	}
	return links
}

// withParams returns base with the parameters in drop removed, and those in params
// added. It changes params. Base may be nil.
func withParams(base *url.URL, params url.Values, drop ...string) string {
	var u url.URL
	if base != nil {
		u = *base
	}
	// Go pair by pair, since URL.Query would lose those that it cannot read.
	for pair := range strings.SplitSeq(u.RawQuery, "&") {
		if pair == "" {
			continue
		}
		name, value, _ := strings.Cut(pair, "=")
		name = unescapeParam(name)
		if !slices.Contains(drop, name) {
			params.Add(name, unescapeParam(value))
		}
	}
	u.RawQuery = params.Encode()

	// An empty URL is written as "?", since "" would mean that there is no link.
	u.ForceQuery = u.Path == "" && u.Host == ""

	// A client would read the path //a/b as the host a, so write /.//a/b.
	if u.Host == "" && strings.HasPrefix(u.Path, "//") {
		u.RawPath = "/." + u.EscapedPath()
		u.Path = "/." + u.Path
	}
	return u.String()
}

// unescapeParam returns text unescaped, or as it is if its escapes are malformed.
func unescapeParam(text string) string {
	plain, err := url.QueryUnescape(text)
	if err != nil {
		return text
	}
	return plain
}

// String returns the links as the value of a Link header (RFC 8288), or "" if
// there are none. Bytes that a URL may not hold are percent-encoded, so no link
// can break out of the header.
func (l Links) String() string {
	var links []string
	add := func(rel, target string) {
		if target != "" {
			links = append(links, linkheader.Format(target, rel))
		}
	}
	add("first", l.First)
	add("prev", l.Prev)
	add("next", l.Next)
	add("last", l.Last)
	return strings.Join(links, ", ")
}

// ParseLinks reads the values of a response's Link headers (RFC 8288):
//
//	links, err := listkit.ParseLinks(res.Header.Values("Link")...)
//
// URLs are returned as written, so resolve a relative one against the request's URL.
//
// Relation names may be in any letter case, and "previous" means "prev". One link may
// have several relations. If several links have the same relation, the first is used.
// These links are ignored:
//   - those whose relation is not first, prev, next or last
//   - those with an anchor, which are about another resource
//   - those marked results="false", which Sentry sends for an empty page
//
// It returns an error if a header is malformed, or if the headers total more than 64
// KiB.
func ParseLinks(headers ...string) (Links, error) {
	size := 0
	for _, header := range headers {
		size += len(header)
		if size > limits.LinkBytes {
			return Links{}, fmt.Errorf("listkit: the Link header %s is too long; want at most %d bytes in all",
				limits.Quote(header), limits.LinkBytes)
		}
	}
	var links Links
	for _, header := range headers {
		found, err := linkheader.Parse(header)
		if err != nil {
			return Links{}, err
		}
		for _, link := range found {
			for _, rel := range link.Rels {
				field := links.field(rel)
				if field != nil && *field == "" {
					*field = link.Target
				}
			}
		}
	}
	return links, nil
}

// field returns the field for a relation in lower case, or nil if there is none.
func (l *Links) field(rel string) *string {
	switch rel {
	case "first":
		return &l.First
	case "prev", "previous":
		return &l.Prev
	case "next":
		return &l.Next
	case "last":
		return &l.Last
	}
	return nil
}
