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

// Links are the URLs of the pages around one page. A relation that does not
// exist is "".
type Links struct{ First, Prev, Next, Last string }

// Links returns the links around the rows that [Query.Bounds] gives. Each is a
// [Query.URL] without a cursor, except that it always names its page or offset,
// even the first, since clients such as go-github read that number. Base may be nil.
//
// With an OffsetParam the links step from q's offset by its page size. Prev stops
// at 0, and Last is where following Next would end. For 5 rows at offset 13 of 40,
// First is at 0, Prev at 8, Next at 18 and Last at 38.
//
// Past the end there is no Next, and Prev is Last.
//
// A negative total is unknown. There is then no Last, and always a Next unless q
// has no page size. So after a short page, pass start+len(rows) as the total.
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

// PageLinks returns the links around a numbered page. Each is base with its
// page and page size set, defaults left out, and without a cursor; its other
// parameters stay, the sort and order among them. With an OffsetParam a page is
// named by its first row. There is no Last while the total is unknown.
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

// CursorLinks returns the links around a page that has these cursors, either of
// which may be "". Each is base with its cursor set and without a page number
// or offset; its other parameters stay. First has no cursor, and there is no Last;
// for one, see [KeysetPlan.LastCursor] and [Query.URL].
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
// Names are read in any letter case, "previous" is "prev", and one link may have
// several relations. The first link of a relation wins. Other relations are
// ignored, as are links with an anchor, which are about another resource, and
// links marked results="false", which Sentry sends for a page that is empty. URLs
// come back as written, so resolve a relative one against the request's.
//
// A malformed header is an error, as is more than 64 KiB of them.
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
