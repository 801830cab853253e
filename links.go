package listkit

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/linkheader"
)

// Links are the URLs of the pages around one page. A relation that does not
// exist is "".
type Links struct{ First, Prev, Next, Last string }

// PageLinks returns the links around a numbered page. Each is base with its
// page and page size set, defaults left out, and without a cursor; its other
// parameters stay. There is no Last while the total is unknown.
func PageLinks(base *url.URL, p Pagination, opts QueryOptions) Links {
	names := opts.withDefaults().Params
	link := func(exists bool, to Pagination) string {
		if !exists {
			return ""
		}
		values := Query{Page: to.Page(), PageSize: to.PageSize()}.Values(opts)
		return withParams(base, values, names.Page, names.PageSize, names.Cursor)
	}
	return Links{
		First: link(true, p.First()),
		Prev:  link(p.CanPrev(), p.Prev()),
		Next:  link(p.CanNext(), p.Next()),
		Last:  link(p.TotalPages() != UnknownTotal, p.Last()),
	}
}

// CursorLinks returns the links around a page that has these cursors, either of
// which may be "". Each is base with its cursor set and without a page number;
// its other parameters stay. First has no cursor, and there is no Last; for one,
// see [KeysetPlan.LastCursor] and [Query.URL].
func CursorLinks(base *url.URL, prev, next string, opts QueryOptions) Links {
	names := opts.withDefaults().Params
	link := func(exists bool, cursor string) string {
		if !exists {
			return ""
		}
		return withParams(base, Query{Cursor: cursor}.Values(opts), names.Page, names.Cursor)
	}
	return Links{First: link(true, ""), Prev: link(prev != "", prev), Next: link(next != "", next)}
}

// withParams returns base with some parameters dropped and others added. It
// works pair by pair, since URL.Query would lose those that it cannot read.
func withParams(base *url.URL, add url.Values, drop ...string) string {
	u := *cmp.Or(base, new(url.URL))
	for pair := range strings.SplitSeq(u.RawQuery, "&") {
		name, value, _ := strings.Cut(pair, "=")
		if name = unescapeParam(name); pair != "" && !slices.Contains(drop, name) {
			add.Add(name, unescapeParam(value))
		}
	}
	u.RawQuery = add.Encode()
	u.ForceQuery = u.Path == "" && u.Host == "" // "" would mean no link
	if u.Host == "" && strings.HasPrefix(u.Path, "//") {
		u.Path, u.RawPath = "/."+u.Path, "/."+u.EscapedPath() // or the path would be read as a host
	}
	return u.String()
}

func unescapeParam(text string) string {
	if plain, err := url.QueryUnescape(text); err == nil {
		return plain
	}
	return text
}

// String returns the links as the value of a Link header (RFC 8288), or "" if
// there are none. Bytes that a URL may not hold are percent-encoded, so no link
// can break out of the header.
func (l Links) String() string {
	var links []string
	for _, link := range [][2]string{{"first", l.First}, {"prev", l.Prev}, {"next", l.Next}, {"last", l.Last}} {
		if rel, target := link[0], link[1]; target != "" {
			links = append(links, "<"+escapeTarget(target)+">; rel="+strconv.Quote(rel))
		}
	}
	return strings.Join(links, ", ")
}

func escapeTarget(target string) string {
	var out []byte
	for _, c := range []byte(target) {
		if c <= ' ' || c > '~' || strings.IndexByte(`<>"\`, c) >= 0 {
			out = fmt.Appendf(out, "%%%02X", c)
		} else {
			out = append(out, c)
		}
	}
	return string(out)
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
		if size += len(header); size > limits.LinkBytes {
			return Links{}, fmt.Errorf("listkit: the Link header %s is too long; want at most %d bytes in all", limits.Quote(header), limits.LinkBytes)
		}
	}
	var links Links
	slots := map[string]*string{"first": &links.First, "prev": &links.Prev, "previous": &links.Prev, "next": &links.Next, "last": &links.Last}
	for _, header := range headers {
		found, err := linkheader.Parse(header)
		if err != nil {
			return Links{}, err
		}
		for _, link := range found {
			for _, rel := range link.Rels {
				if slot := slots[rel]; slot != nil && *slot == "" {
					*slot = link.Target
				}
			}
		}
	}
	return links, nil
}
