package listkit_test

import (
	"encoding/json"
	"math"
	"net/url"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

var queryOptions = listkit.QueryOptions{Columns: []string{"name", "Score", "short desc"}}

func urlValues(t *testing.T, raw string) url.Values {
	t.Helper()
	values, err := url.ParseQuery(raw)
	require.NoError(t, err)
	return values
}

func TestParseQuery(t *testing.T) {
	plain := listkit.Query{Page: 1, PageSize: 20}
	sorted := listkit.Query{Page: 1, PageSize: 20, Sort: []listkit.Sort{{"Score", true}, {"name", false}}}
	for raw, want := range map[string]listkit.Query{
		"":                                     plain,
		"page=&page_size=0&sort=,&q=&other=1":  plain,
		"page=+3+&page=03&page=&page_size=5":   {Page: 3, PageSize: 5},
		"page_size=1001":                       {Page: 1, PageSize: 1000},
		"page_size=99999999999999999999999":    {Page: 1, PageSize: 1000},
		"q=+a%26b&cursor=0&page=1":             {Page: 1, PageSize: 20, Search: " a&b", Cursor: "0"},
		"sort=-score,name":                     sorted,
		"sort=score+desc,+name":                sorted,
		"sort=SCORE:DESC,name:asc":             sorted,
		"sort=score+:+desc,name++ASC":          sorted,
		"sort=-score&sort=+name":               sorted,
		"sort=-+score&sort=%2BNAME":            sorted,
		"sort=short+desc":                      {Page: 1, PageSize: 20, Sort: []listkit.Sort{{"short desc", false}}},
		"sort=short+desc+desc":                 {Page: 1, PageSize: 20, Sort: []listkit.Sort{{"short desc", true}}},
		"q=" + strings.Repeat("a", 4096) + "&": {Page: 1, PageSize: 20, Search: strings.Repeat("a", 4096)},
	} {
		got, err := listkit.ParseQuery(urlValues(t, raw), queryOptions)
		require.NoError(t, err, raw)
		assert.Equal(t, want, got, raw)
	}
}

func TestParseQueryErrors(t *testing.T) {
	for raw, want := range map[string]string{
		"page=0":                            `bad page "0": want a whole number, 1 or more`,
		"page=1.5":                          `bad page "1.5": want a whole number`,
		"page=99999999999999999999":         "too high",
		"page=99999999999999999999x":        "want a whole number",
		"page=" + strconv.Itoa(math.MaxInt): "too high; want at most",
		"page=1&page=2":                     `bad page "2": also given as "1"`,
		"page=2&cursor=c":                   "either a page or a cursor",
		"page_size=-1":                      `bad page_size "-1": want a whole number, 0 or more`,
		"page_size=-":                       "want a whole number",
		"sort=age":                          `cannot sort by "age"; want one of name, Score, short desc`,
		"sort=-name+desc":                   "cannot sort by",
		"sort=name:up":                      "cannot sort by",
		"sort=-":                            "cannot sort by",
		"sort=name&sort=-NAME":              `"name" is repeated`,
		"q=a&q=b":                           "want one value",
		"q=%ff":                             `bad q "\xff": want UTF-8`,
		"q=a" + strings.Repeat("é", 2048):   `éé"...: too long; want at most 4096 bytes`,
	} {
		_, err := listkit.ParseQuery(urlValues(t, raw), queryOptions)
		var fault *listkit.QueryError
		require.ErrorAs(t, err, &fault, raw)
		assert.ErrorContains(t, err, want)
		assert.ErrorIs(t, err, fault.Err)
		assert.True(t, strings.HasPrefix(raw, fault.Param+"="), raw)
		assert.Less(t, len(err.Error()), 200)
	}
	_, err := listkit.ParseQuery(url.Values{"sort": {"a"}}, listkit.QueryOptions{})
	assert.ErrorContains(t, err, "no columns")
}

func TestQueryOptions(t *testing.T) {
	opts := listkit.QueryOptions{DefaultPageSize: 50, MaxPageSize: 30, Params: listkit.QueryParams{Page: "p", Search: "find"}}
	q, err := listkit.ParseQuery(urlValues(t, "p=2&find=x&page=bad"), opts)
	require.NoError(t, err)
	assert.Equal(t, listkit.Query{Page: 2, PageSize: 30, Search: "x"}, q)
	assert.Equal(t, "find=x&p=2", q.Values(opts).Encode())
	assert.Empty(t, listkit.Query{}.Values(opts))
	assert.Equal(t, listkit.NewPagination(45, 30).Last(), q.Pagination(45))
}

func FuzzParseQuery(f *testing.F) {
	f.Add("page=2&page_size=5&sort=-score,name:asc&q=a+b")
	f.Add("cursor=abc&sort=short+desc+desc&sort=%2Bname")
	f.Fuzz(func(t *testing.T, raw string) {
		values, _ := url.ParseQuery(raw) // like URL.Query, use what could be read
		q, err := listkit.ParseQuery(values, queryOptions)
		if err != nil {
			var fault *listkit.QueryError
			require.ErrorAs(t, err, &fault)
			require.Less(t, len(err.Error()), 1000)
			return
		}
		again, err := listkit.ParseQuery(q.Values(queryOptions), queryOptions)
		require.NoError(t, err)
		require.Equal(t, q, again)
	})
}

func TestQueryLinks(t *testing.T) {
	opts := listkit.QueryOptions{Columns: []string{"age", "name"}, DefaultSort: []listkit.Sort{{"age", true}}}
	base, err := url.Parse("/people?team=7&cursor=x&q=al&page_size=20")
	require.NoError(t, err)
	q, err := listkit.ParseQuery(base.Query(), opts)
	require.NoError(t, err)
	assert.Equal(t, opts.DefaultSort, q.Sort)
	for want, q := range map[string]listkit.Query{
		"/people?cursor=x&q=al&team=7":   q,
		"/people?q=al&team=7":            q.GoTo(-1),
		"/people?page=3&q=al&team=7":     q.GoTo(3),
		"/people?q=al&sort=age&team=7":   q.GoTo(3).ToggleSort("age"),
		"/people?q=al&sort=-name&team=7": q.ToggleSort("name").ToggleSort("name"),
	} {
		assert.Equal(t, want, q.URL(base, opts))
	}
	assert.Equal(t, "?", listkit.Query{}.URL(nil, opts))
	q.Sort[0].Column = "changed"
	assert.Equal(t, "age", opts.DefaultSort[0].Column)
}

func TestNULIsRefused(t *testing.T) {
	_, err := listkit.ParseQuery(url.Values{"q": {"\x00"}}, listkit.QueryOptions{})
	requireFault(t, err, "q")
	text, err := json.Marshal(err)
	require.NoError(t, err)
	assert.JSONEq(t, `{"Param":"q","Value":"\u0000","Err":"want UTF-8 text without NUL"}`, string(text))
	assert.ErrorContains(t, listkit.ErrInvalidCursor, "filters")
}

// TestLimits gives each reader well-formed text: at its limit, a byte past it,
// and far past it, where it must not even copy the text.
func TestLimits(t *testing.T) {
	codec := testkit.NewCodec(t, 0, testkit.OldSecret)
	for _, c := range []struct {
		name  string
		limit int
		text  func(size int) string
		read  func(text string) error
	}{
		{"parameter", 4096, func(size int) string { return strings.Repeat("a", size) }, func(text string) error {
			_, err := listkit.ParseQuery(url.Values{"q": {text}}, listkit.QueryOptions{})
			return err
		}},
		{"cursor", 4096, func(size int) string {
			longest := sealed(t, codec, listkit.Query{}, strings.Repeat("a", 3007)).Cursor
			require.Len(t, longest, 4096)
			return longest + strings.Repeat("A", size-len(longest))
		}, func(text string) error {
			_, err := codec.Open(listkit.Query{Cursor: text})
			return err
		}},
		{"Link headers", 65536, func(size int) string { return "<" + strings.Repeat("a", size-2) + ">" }, func(text string) error {
			_, err := listkit.ParseLinks(text)
			return err
		}},
		{"key name", 128, func(size int) string {
			return strings.Repeat("os+", size%4*3%4) + strings.Repeat("alt+", (size-4-size%4*3%4*3)/4) + "home"
		}, func(text string) error {
			_, err := listkit.ParseKey(text)
			return err
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.Len(t, c.text(c.limit+1), c.limit+1)
			require.NoError(t, c.read(c.text(c.limit)))
			require.ErrorContains(t, c.read(c.text(c.limit+1)), "too long; want at most")

			huge := c.text(8 << 20)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			message := c.read(huge).Error()
			runtime.ReadMemStats(&after)
			assert.Less(t, len(message), 300)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(64<<10))
		})
	}
}
