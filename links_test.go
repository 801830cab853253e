package listkit_test

import (
	"math"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/limits"
)

func requestURL(t *testing.T, raw string) *url.URL {
	t.Helper()
	u, err := url.ParseRequestURI(raw)
	require.NoError(t, err)
	return u
}

func TestPageLinks(t *testing.T) {
	base := requestURL(t, "/x?pa%67e=9&page_size=7&cursor=c&q=a")
	assert.Equal(t, listkit.Links{"/x?q=a", "/x?page=2&q=a", "/x?page=4&q=a", "/x?page=5&q=a"}, listkit.PageLinks(base, listkit.NewPagination(99, 20).GoTo(3), listkit.QueryOptions{}))
	assert.Equal(t, listkit.Links{First: "/x?page_size=5&q=a", Last: "/x?page_size=5&q=a"}, listkit.PageLinks(base, listkit.NewPagination(0, 5), listkit.QueryOptions{}))
	assert.Equal(t, listkit.Links{First: "?", Next: "?p=2"}, listkit.PageLinks(nil, listkit.NewPagination(-1, 20), listkit.QueryOptions{Params: listkit.QueryParams{Page: "p"}}))
	assert.Equal(t, "pa%67e=9&page_size=7&cursor=c&q=a", base.RawQuery)
}

func TestPageLinksFollowTheOptions(t *testing.T) {
	third := listkit.NewPagination(99, 20).GoTo(3)
	assert.Equal(t,
		listkit.Links{First: "/x", Prev: "/x?offset=20", Next: "/x?offset=60", Last: "/x?offset=80"},
		listkit.PageLinks(requestURL(t, "/x?offset=43"), third, offsetOptions))
	assert.Equal(t,
		listkit.Links{First: "/x", Prev: "/x?page=1", Next: "/x?page=3", Last: "/x?page=4"},
		listkit.PageLinks(requestURL(t, "/x?page=2"), third, zeroOptions))
	assert.Equal(t, "/x?order=desc&page=4&sort=a",
		listkit.PageLinks(requestURL(t, "/x?sort=a&order=desc"), third, orderOptions).Next)
}

// followLink returns the query that a service reads from a link.
func followLink(t *testing.T, link string, opts listkit.QueryOptions) listkit.Query {
	t.Helper()
	u, err := url.Parse(link)
	require.NoError(t, err)
	q, err := listkit.ParseQuery(u.Query(), opts)
	require.NoError(t, err, link)
	return q
}

// linkPositions returns a parameter's value in First, Prev, Next and Last, with
// "-" for a link that is missing and "max" for the highest int.
func linkPositions(t *testing.T, links listkit.Links, param string) string {
	t.Helper()
	var positions []string
	for _, link := range []string{links.First, links.Prev, links.Next, links.Last} {
		position := "-"
		if link != "" {
			position = requestURL(t, link).Query().Get(param)
		}
		positions = append(positions, position)
	}
	return strings.ReplaceAll(strings.Join(positions, " "), strconv.Itoa(math.MaxInt), "max")
}

func TestQueryLinksPositions(t *testing.T) {
	const most, least = math.MaxInt, math.MinInt
	base := requestURL(t, "/x")
	for name, c := range map[string]struct {
		q              listkit.Query
		total          int
		pages, offsets string
	}{
		"the first page":     {q: listkit.Query{Page: 1, PageSize: 5}, total: 40, pages: "1 - 2 8", offsets: "0 - 5 35"},
		"the second page":    {q: listkit.Query{Page: 2, PageSize: 5}, total: 41, pages: "1 1 3 9", offsets: "0 0 10 40"},
		"the last page":      {q: listkit.Query{Page: 8, PageSize: 5}, total: 40, pages: "1 7 - 8", offsets: "0 30 - 35"},
		"past the end":       {q: listkit.Query{Page: 20, PageSize: 5}, total: 40, pages: "1 8 - 8", offsets: "0 35 - 35"},
		"an offset":          {q: listkit.Query{PageSize: 5, Offset: 13}, total: 40, pages: "1 2 4 8", offsets: "0 8 18 38"},
		"a small offset":     {q: listkit.Query{PageSize: 5, Offset: 3}, total: 38, pages: "1 - 2 8", offsets: "0 0 8 33"},
		"an offset too far":  {q: listkit.Query{PageSize: 5, Offset: 93}, total: 40, pages: "1 8 - 8", offsets: "0 38 - 38"},
		"too far for 2 rows": {q: listkit.Query{PageSize: 5, Offset: 13}, total: 2, pages: "1 1 - 1", offsets: "0 0 - 0"},
		"no rows":            {q: listkit.Query{Page: 1, PageSize: 5}, pages: "1 - - 1", offsets: "0 - - 0"},
		"page 2 of no rows":  {q: listkit.Query{Page: 2, PageSize: 5}, pages: "1 1 - 1", offsets: "0 0 - 0"},
		"an unknown total":   {q: listkit.Query{Page: 3, PageSize: 5}, total: -1, pages: "1 2 4 -", offsets: "0 5 15 -"},
		"the zero query":     {total: 40, pages: "1 - - 1", offsets: "0 - - 0"},
		"no size, page 2":    {q: listkit.Query{Page: 2}, total: 40, pages: "1 1 - 1", offsets: "0 0 - 0"},
		"the lowest ints":    {q: listkit.Query{Page: least, PageSize: least, Offset: least}, total: least, pages: "1 - - 1", offsets: "0 - - 0"},
		"the highest ints":   {q: listkit.Query{Page: most, PageSize: most}, total: most, pages: "1 1 - 1", offsets: "0 0 - 0"},
		"the highest total":  {q: listkit.Query{PageSize: 1}, total: most, pages: "1 - 2 max", offsets: "0 - 1 " + strconv.Itoa(most-1)},
	} {
		assert.Equal(t, c.pages, linkPositions(t, c.q.Links(base, c.total, queryOptions), "page"), name)
		assert.Equal(t, c.offsets, linkPositions(t, c.q.Links(base, c.total, offsetOptions), "offset"), name)
	}
	second := listkit.Query{Page: 2, PageSize: 5}
	assert.Equal(t, "0 0 2 7", linkPositions(t, second.Links(base, 40, zeroOptions), "page"))
}

func TestQueryLinksKeepAllButTheCursor(t *testing.T) {
	base := requestURL(t, "https://example.com/x?cursor=c&team=7&sort=-a&q=al&page_size=5")
	q := parsedQuery(t, base.RawQuery, orderOptions)
	assert.Equal(t, "https://example.com/x?order=desc&page=2&page_size=5&q=al&sort=a&team=7", q.Links(base, 40, orderOptions).Next)
	assert.Equal(t, listkit.Links{First: "?page=1", Last: "?page=1"}, listkit.Query{}.Links(nil, 0, listkit.QueryOptions{}))
}

// From any offset, following Next serves each later row once and ends at Last,
// whether the service knows the total or learns it from a short page.
func TestFollowingQueryLinks(t *testing.T) {
	for total := range 12 {
		for size := 1; size <= 4; size++ {
			for offset := range total {
				first := listkit.Query{PageSize: size, Offset: offset}
				last := first.Links(nil, total, offsetOptions).Last

				q, served := followLinksToTheEnd(t, first, total, true)
				require.Equal(t, total, served)
				require.Equal(t, followLink(t, last, offsetOptions).Offset, q.Offset)

				_, served = followLinksToTheEnd(t, first, total, false)
				require.Equal(t, total, served)
			}
		}
	}
}

// followLinksToTheEnd follows Next, and checks that the pages adjoin. It returns
// the last query and where its rows end.
func followLinksToTheEnd(t *testing.T, q listkit.Query, total int, totalKnown bool) (listkit.Query, int) {
	t.Helper()
	served := q.Offset
	for {
		start, end := q.Bounds(total)
		require.Equal(t, served, start)
		served = end

		reported := total
		if !totalKnown && end-start == q.PageSize {
			reported = listkit.UnknownTotal
		}
		next := q.Links(nil, reported, offsetOptions).Next
		if next == "" {
			return q, served
		}
		require.Less(t, start, end, "an empty page has no Next")
		q = followLink(t, next, offsetOptions)
	}
}

func TestCursorLinks(t *testing.T) {
	for base, first := range map[string]string{
		"https://example.com/x?page=1&page_size=7&cursor=c": "https://example.com/x?page_size=7",
		"/x?a=1;2&b=100%&b=2":                               "/x?a=1%3B2&b=100%25&b=2",
		"//example.net/a%2Fb":                               "/.//example.net/a%2Fb",
	} {
		assert.Equal(t, listkit.Links{First: first}, listkit.CursorLinks(requestURL(t, base), "", "", listkit.QueryOptions{}))
	}
	assert.Equal(t, `</x>; rel="first", </x?cursor=p>; rel="prev", </x?cursor=0>; rel="next"`, listkit.CursorLinks(requestURL(t, "/x"), "p", "0", listkit.QueryOptions{}).String())
}

func TestParametersSurviveTheHeader(t *testing.T) {
	links, err := listkit.ParseLinks(listkit.PageLinks(requestURL(t, "/x?tag=a,b&q=a%26b"), listkit.NewPagination(99, 20), listkit.QueryOptions{}).String())
	require.NoError(t, err)
	assert.Equal(t, url.Values{"tag": {"a,b"}, "q": {"a&b"}, "page": {"2"}}, requestURL(t, links.Next).Query())
}

func TestLinksCannotBreakOut(t *testing.T) {
	assert.Equal(t, `</a%3E;%20rel=%22x%22%0D%0AB:%20%C3%A9%20>; rel="next"`, listkit.Links{Next: "/a>; rel=\"x\"\r\nB: é%20"}.String())
	assert.Equal(t, `</%7Ba%7D%7C%5E%60?b[]=~>; rel="next"`, listkit.Links{Next: "/{a}|^`?b[]=~"}.String())
	assert.Empty(t, listkit.Links{}.String())
}

func TestParseLinks(t *testing.T) {
	for headers, want := range map[string]listkit.Links{
		``:                                       {},
		`<a,b;c>;rel=next,,<p> ; REL = Previous`: {Next: "a,b;c", Prev: "p"},
		`<a>; rel="first  PREV other"`:           {First: "a", Prev: "a"},
		"<a>; rel=next\n<b>; rel=\"next last\"":  {Next: "a", Last: "b"},
		`<a>; title="x, <y>; rel=\"last\""; crossorigin; rel="ne\xt";`: {Next: "a"},
		`<a>; rel=next; rel=last`:                                      {Next: "a"},
		`<a>; rel=next; anchor="#b", <c>; title*=UTF-8'de'n%c3%a4`:     {},
	} {
		got, err := listkit.ParseLinks(strings.Split(headers, "\n")...)
		require.NoError(t, err, headers)
		assert.Equal(t, want, got, headers)
	}
	for _, header := range []string{`a; rel=next`, `<a`, `<a; rel=next, <b>`, `<a> rel=next`, `<a>; rel="next`, `<a>; rel="x\`, `<a>; rel=next <b>`, "<a\r>"} {
		_, err := listkit.ParseLinks(`<ok>; rel=first`, header)
		assert.ErrorContains(t, err, "bad link "+limits.Quote(header))
	}
	_, err := listkit.ParseLinks(strings.Repeat(" ", limits.LinkBytes), "x")
	assert.ErrorContains(t, err, "want at most 65536 bytes")
}

func FuzzParseLinks(f *testing.F) {
	f.Add(`<a,b>; rel="next last"; title="\"", <c>;rel=previous`)
	f.Add("</{a}|^`>; rel=next")
	f.Fuzz(func(t *testing.T, text string) {
		links, err := listkit.ParseLinks(text)
		if err != nil {
			links = listkit.Links{Next: text}
		}
		require.False(t, strings.ContainsAny(links.String(), "{}|^`\\"))
		if header := links.String(); len(header) <= limits.LinkBytes {
			again, err := listkit.ParseLinks(header)
			require.NoError(t, err)
			require.Equal(t, header, again.String())
		}
	})
}

func TestALinkWithoutResultsIsNone(t *testing.T) {
	links, err := listkit.ParseLinks(`</w>; rel="previous"; results="true", </x>; rel="next"; results="false"`)
	require.NoError(t, err)
	assert.Equal(t, listkit.Links{Prev: "/w"}, links)
}
