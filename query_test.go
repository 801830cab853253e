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

// Options for each convention. The default sort of orderOptions has a column
// that a request may not name.
var (
	sortColumns   = []string{"a", "b", "c"}
	offsetOptions = listkit.QueryOptions{Columns: sortColumns, OffsetParam: "offset", Params: listkit.QueryParams{PageSize: "limit"}}
	zeroOptions   = listkit.QueryOptions{Columns: sortColumns, ZeroBased: true}
	orderOptions  = listkit.QueryOptions{Columns: sortColumns, OrderParam: "order", DefaultSort: sortsOf("-created a")}
)

// sortsOf returns the sorts for text such as "-a b".
func sortsOf(text string) []listkit.Sort {
	var sorts []listkit.Sort
	for term := range strings.FieldsSeq(text) {
		column, desc := strings.CutPrefix(term, "-")
		sorts = append(sorts, listkit.Sort{Column: column, Desc: desc})
	}
	return sorts
}

// parsedQuery parses a good request, and checks that it survives Values.
func parsedQuery(t *testing.T, raw string, opts listkit.QueryOptions) listkit.Query {
	t.Helper()
	q, err := listkit.ParseQuery(urlValues(t, raw), opts)
	require.NoError(t, err, raw)
	again, err := listkit.ParseQuery(q.Values(opts), opts)
	require.NoError(t, err, raw)
	require.Equal(t, q, again, raw)
	return q
}

// assertRefused checks that each request gives a QueryError with the message.
func assertRefused(t *testing.T, opts listkit.QueryOptions, messages map[string]string) {
	t.Helper()
	for raw, want := range messages {
		_, err := listkit.ParseQuery(urlValues(t, raw), opts)
		var queryErr *listkit.QueryError
		require.ErrorAs(t, err, &queryErr, raw)
		assert.ErrorContains(t, err, want, raw)
	}
}

func TestSortSpellings(t *testing.T) {
	opts := listkit.QueryOptions{Columns: sortColumns}
	for raw, want := range map[string]string{
		"sort=a.desc,b.ASC":      "-a b",
		"sort=a,b,desc":          "-a -b",
		"sort=a,+b+,,+ASC":       "a b",
		"sort=a,desc,b":          "-a b",
		"sort=a,desc&sort=b,asc": "-a b",
		"sort=a&sort=b,c,desc":   "a -b -c",
		"sort=-a&sort=b,desc":    "-a -b",
	} {
		assert.Equal(t, sortsOf(want), parsedQuery(t, raw, opts).Sort, raw)
	}
	assertRefused(t, opts, map[string]string{
		"sort=-a,b,desc":    `bad sort "-a,b,desc": "a" has two directions`,
		"sort=a,b.asc,asc":  `"b" has two directions`,
		"sort=a,desc,b,asc": `"a" has two directions`,
		"sort=desc":         `cannot sort by "desc"`,
		"sort=a&sort=desc":  `cannot sort by "desc"`,
		"sort=a.up":         `cannot sort by "a.up"`,
		"sort=a,a.desc":     `"a" is repeated`,
	})

	opts.Columns = []string{"a", "desc"}
	assert.Equal(t, sortsOf("a desc"), parsedQuery(t, "sort=a,DESC", opts).Sort)
	assert.Equal(t, sortsOf("-a -desc"), parsedQuery(t, "sort=a.desc,desc.desc", opts).Sort)
}

func TestOffsetParam(t *testing.T) {
	highest := strconv.Itoa(math.MaxInt)
	for raw, want := range map[string]listkit.Query{
		"offset=":                   {Page: 1, PageSize: 20},
		"page=bad":                  {Page: 1, PageSize: 20},
		"limit=5&offset=4":          {Page: 1, PageSize: 5, Offset: 4},
		"limit=5&offset=5&page=9":   {Page: 2, PageSize: 5, Offset: 5},
		"limit=5&offset=13":         {Page: 3, PageSize: 5, Offset: 13},
		"limit=5000&offset=2500":    {Page: 3, PageSize: 1000, Offset: 2500},
		"offset=0&cursor=c":         {Page: 1, PageSize: 20, Cursor: "c"},
		"limit=1&offset=" + highest: {Page: math.MaxInt, PageSize: 1, Offset: math.MaxInt},
	} {
		assert.Equal(t, want, parsedQuery(t, raw, offsetOptions), raw)
	}
	assertRefused(t, offsetOptions, map[string]string{
		"offset=-1":               `bad offset "-1": want a whole number, 0 or more`,
		"offset=1.5":              `bad offset "1.5": want a whole number`,
		"offset=1&cursor=c":       `bad offset "1": want either an offset or a cursor`,
		"offset=0&offset=5":       `bad offset "5": also given as "0"`,
		"offset=%00":              "without NUL",
		"offset=" + highest + "0": "too high",
	})
	assert.Zero(t, parsedQuery(t, "offset=13", queryOptions).Offset)
}

func TestOffsetInURLs(t *testing.T) {
	base := requestURL(t, "/x?limit=5&offset=13&team=7")
	q := parsedQuery(t, base.RawQuery, offsetOptions)
	for want, q := range map[string]listkit.Query{
		"/x?limit=5&offset=13&team=7": q,
		"/x?limit=5&offset=10&team=7": q.GoTo(3),
		"/x?limit=5&team=7":           q.GoTo(1),
		"/x?limit=5&sort=a&team=7":    q.ToggleSort("a"),
		"/x?offset=40&team=7":         {Page: 3},
		"/x?team=7":                   {Page: math.MinInt, PageSize: math.MinInt, Offset: math.MinInt},
	} {
		assert.Equal(t, want, q.URL(base, offsetOptions))
	}
	assert.Equal(t, strconv.Itoa(math.MaxInt), q.GoTo(math.MaxInt).Values(offsetOptions).Get("offset"))
	assert.Equal(t, "page=3&page_size=5", q.Values(queryOptions).Encode())
	assert.Equal(t, "/x?cursor=n&limit=5&team=7", listkit.CursorLinks(base, "", "n", offsetOptions).Next)
	assert.Equal(t, 3, q.Pagination(40).Page())
	assert.Zero(t, listkit.Request[rec]{Offset: 13}.Query().Offset)
}

func TestOffsetIsInJSONOnlyIfSet(t *testing.T) {
	text, err := json.Marshal([]listkit.Query{{}, {Offset: 13}})
	require.NoError(t, err)
	assert.JSONEq(t, `[
		{"Page":0,"PageSize":0,"Sort":null,"Search":"","Cursor":""},
		{"Page":0,"PageSize":0,"Sort":null,"Search":"","Cursor":"","Offset":13}]`, string(text))
}

func TestOrderParam(t *testing.T) {
	for raw, want := range map[string]string{
		"order=+":                         "-created a",
		"order=asc":                       "created a",
		"order=asc,desc":                  "created -a",
		"sort=a,b":                        "a b",
		"sort=a,b&order=DESC":             "-a -b",
		"sort=a&sort=b&order=Desc,+asc":   "-a b",
		"sort=-a,b&order=desc":            "-a -b",
		"sort=a&order=desc&order=DESC":    "-a",
		"sort=a,b,desc&order=desc&order=": "-a -b",
	} {
		assert.Equal(t, sortsOf(want), parsedQuery(t, raw, orderOptions).Sort, raw)
	}
	assert.Equal(t, sortsOf("-created a"), orderOptions.DefaultSort)
	assertRefused(t, orderOptions, map[string]string{
		"sort=a&order=up":             `bad order "up": want asc or desc`,
		"sort=a,b&order=,desc":        "want asc or desc",
		"sort=a&order=ASC,desc":       `bad order "ASC,desc": has 2 directions`,
		"sort=a,b,c&order=asc,desc":   "(it has 3)",
		"order=asc,asc,asc":           "(it has 2)",
		"sort=-a&order=asc":           `the sort has "a" as desc`,
		"sort=a,b:asc&order=desc":     `the sort has "b" as asc`,
		"sort=a,desc&order=asc":       `the sort has "a" as desc`,
		"sort=a&order=asc&order=desc": "want one value",
		"order=%ff":                   "want UTF-8",
	})

	nothingToSort := listkit.QueryOptions{OrderParam: "order"}
	for _, raw := range []string{"order=desc", "order=asc,desc", "order=up"} {
		assert.Empty(t, parsedQuery(t, raw, nothingToSort).Sort, raw)
	}
	assert.Equal(t, sortsOf("name"), parsedQuery(t, "sort=name&order=desc&=desc", queryOptions).Sort)
}

func TestOrderInURLs(t *testing.T) {
	base := requestURL(t, "/x?sort=c&order=desc")
	for sorts, want := range map[string]string{
		"":           "/x",
		"-created a": "/x",
		"created a":  "/x?order=asc%2Casc",
		"a":          "/x?order=asc&sort=a",
		"-a -b":      "/x?order=desc%2Cdesc&sort=a%2Cb",
	} {
		assert.Equal(t, want, listkit.Query{Sort: sortsOf(sorts)}.URL(base, orderOptions))
	}
	opts := orderOptions
	opts.DefaultSort = sortsOf("a")
	assert.Equal(t, "/x?order=desc&sort=a", listkit.Query{Sort: sortsOf("-a")}.URL(base, opts))
}

func TestZeroBased(t *testing.T) {
	for raw, want := range map[string]int{"": 1, "page=0": 1, "page=0&cursor=c": 1, "page=1": 2, "page=7": 8} {
		assert.Equal(t, want, parsedQuery(t, raw, zeroOptions).Page, raw)
	}
	highest := math.MaxInt / 20
	assert.Equal(t, highest+1, parsedQuery(t, "page="+strconv.Itoa(highest), zeroOptions).Page)
	assertRefused(t, zeroOptions, map[string]string{
		"page=-1":                         `bad page "-1": want a whole number, 0 or more`,
		"page=0&page=1":                   `also given as "0"`,
		"page=1&cursor=c":                 `bad page "1": want either a page or a cursor`,
		"page=" + strconv.Itoa(highest+1): "want at most " + strconv.Itoa(highest),
	})
	assert.Empty(t, listkit.Query{Page: 1}.Values(zeroOptions))
	assert.Equal(t, "page=1", listkit.Query{Page: 2}.Values(zeroOptions).Encode())
}

func TestQueryBounds(t *testing.T) {
	const most, least = math.MaxInt, math.MinInt
	for name, c := range map[string]struct {
		q                 listkit.Query
		total, start, end int
	}{
		"a page":                  {q: listkit.Query{Page: 2, PageSize: 5}, total: 40, start: 5, end: 10},
		"a short last page":       {q: listkit.Query{Page: 8, PageSize: 5}, total: 38, start: 35, end: 38},
		"page 11 of 10":           {q: listkit.Query{Page: 11, PageSize: 10}, total: 95, start: 95, end: 95},
		"an offset beats a page":  {q: listkit.Query{Page: 3, PageSize: 5, Offset: 13}, total: 40, start: 13, end: 18},
		"an offset past the end":  {q: listkit.Query{PageSize: 5, Offset: 41}, total: 40, start: 40, end: 40},
		"a negative offset":       {q: listkit.Query{Page: 2, PageSize: 5, Offset: -1}, total: 40, start: 5, end: 10},
		"no rows":                 {q: listkit.Query{Page: 1, PageSize: 5}},
		"an unknown total":        {q: listkit.Query{Page: 9, PageSize: 5}, total: -7, start: 40, end: 45},
		"the zero query":          {total: 40, end: 40},
		"no size, page 2":         {q: listkit.Query{Page: 2}, total: 40, start: 40, end: 40},
		"no size, with an offset": {q: listkit.Query{Offset: 13}, total: 40, start: 13, end: 40},
		"the lowest ints":         {q: listkit.Query{Page: least, PageSize: least, Offset: least}, total: least, end: most},
		"the highest page":        {q: listkit.Query{Page: most, PageSize: most}, total: 40, start: 40, end: 40},
		"a very high offset":      {q: listkit.Query{PageSize: 5, Offset: most - 1}, total: -1, start: most - 1, end: most},
	} {
		start, end := c.q.Bounds(c.total)
		assert.Equal(t, []int{c.start, c.end}, []int{start, end}, name)
	}
}

// FuzzParseQuery reads each request under every mix of options.
func FuzzParseQuery(f *testing.F) {
	f.Add("page=2&page_size=5&sort=-score,name:asc&q=a+b")
	f.Add("cursor=abc&sort=short+desc+desc&sort=%2Bname")
	f.Add("offset=13&page_size=5&sort=name.desc,score&order=desc,ASC")
	f.Add("page=0&sort=name,score,desc&sort=a.b,asc")
	f.Add("order=asc&offset=9223372036854775807&page_size=1")

	var mixes []listkit.QueryOptions
	for _, offsetParam := range []string{"", "offset"} {
		for _, orderParam := range []string{"", "order"} {
			plain := listkit.QueryOptions{
				Columns:     []string{"name", "Score", "short desc", "a.b"},
				OffsetParam: offsetParam,
				OrderParam:  orderParam,
			}
			other := plain
			other.ZeroBased = true
			other.Columns = []string{"name", "Score", "desc"}
			other.DefaultSort = sortsOf("-created name")
			mixes = append(mixes, plain, other)
		}
	}
	f.Fuzz(func(t *testing.T, raw string) {
		values, _ := url.ParseQuery(raw) // like URL.Query, use what could be read
		for _, opts := range mixes {
			q, err := listkit.ParseQuery(values, opts)
			if err != nil {
				var queryErr *listkit.QueryError
				require.ErrorAs(t, err, &queryErr)
				require.Less(t, len(err.Error()), 1000)
				continue
			}
			again, err := listkit.ParseQuery(q.Values(opts), opts)
			require.NoError(t, err)
			require.Equal(t, q, again)

			// Next starts where these rows end, and keeps the sort.
			const total = 100
			_, end := q.Bounds(total)
			link := q.Links(&url.URL{Path: "/", RawQuery: raw}, total, opts).Next
			require.Equal(t, end < total, link != "")
			if link != "" {
				next := followLink(t, link, opts)
				start, _ := next.Bounds(total)
				require.Equal(t, end, start)
				require.Equal(t, q.Sort, next.Sort)
			}
		}
	})
}

// FuzzQuerySpellings writes a request in the spellings that its input chooses, and
// checks that ParseQuery reads what was meant. Each byte of terms adds a column.
func FuzzQuerySpellings(f *testing.F) {
	f.Add([]byte{0, 3, 4}, 13, 5, true, false, false)
	f.Add([]byte{7, 8, 11}, 0, 0, false, true, true)
	f.Add([]byte{13, 14, 1}, math.MaxInt, 1, false, true, false)
	f.Add([]byte{15}, math.MaxInt, 1, true, true, true)
	f.Add([]byte{}, -1, 7, true, false, true)
	f.Fuzz(func(t *testing.T, terms []byte, position, size int, byOffset, zeroBased, withOrder bool) {
		opts := listkit.QueryOptions{Columns: sortColumns, MaxPageSize: math.MaxInt, ZeroBased: zeroBased}
		want := listkit.Query{PageSize: max(size, 1)}
		values := url.Values{"page_size": {strconv.Itoa(want.PageSize)}}

		var directions []string
		for i, term := range terms[:min(len(terms), len(sortColumns))] {
			sort := listkit.Sort{Column: sortColumns[i], Desc: term%2 == 1}
			want.Sort = append(want.Sort, sort)
			column, sign, word := sort.Column, "+", "asc"
			if sort.Desc {
				sign, word = "-", "desc"
			}
			spellings := []string{
				sign + column, column + " " + word, column + ":" + word, column + "." + word, column + "," + word,
				strings.ToUpper(column + "." + word), " " + column + " , " + word + ",",
			}
			if withOrder || !sort.Desc {
				spellings = append(spellings, column)
			}
			values.Add("sort", spellings[int(term/2)%len(spellings)])
			directions = append(directions, word)
		}
		if withOrder {
			opts.OrderParam = "order"
			values.Set("order", strings.Join(directions, ","))
		}

		pagesBefore := position
		valid := position >= 0
		if byOffset {
			opts.OffsetParam = "offset"
			values.Set("offset", strconv.Itoa(position))
			want.Offset = position
			pagesBefore = position / want.PageSize
		} else {
			values.Set("page", strconv.Itoa(position))
			if !zeroBased {
				pagesBefore--
			}
			// Both the page's number and its first row must fit an int.
			valid = valid && pagesBefore >= 0 && pagesBefore < math.MaxInt && pagesBefore <= math.MaxInt/want.PageSize
		}
		if !valid {
			assertRefused(t, opts, map[string]string{values.Encode(): strconv.Itoa(position)})
			return
		}
		want.Page = min(pagesBefore, math.MaxInt-1) + 1
		require.Equal(t, want, parsedQuery(t, values.Encode(), opts), values.Encode())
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
