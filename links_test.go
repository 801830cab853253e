package listkit_test

import (
	"net/url"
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
	f.Fuzz(func(t *testing.T, text string) {
		links, err := listkit.ParseLinks(text)
		if err != nil {
			links = listkit.Links{Next: text}
		}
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
