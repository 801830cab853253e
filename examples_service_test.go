package listkit_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"time"

	"github.com/listkit/listkit"
)

// A handler that serves numbered pages of a slice.
func ExampleQuery() {
	cities := []string{"Bergen", "Lima", "Osaka", "Oslo", "Tokyo"}
	var opts listkit.QueryOptions

	handler := func(w http.ResponseWriter, r *http.Request) {
		q, err := listkit.ParseQuery(r.URL.Query(), opts)
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		start, end := q.Bounds(len(cities))
		links := q.Links(r.URL, len(cities), opts)
		w.Header().Set("Link", links.String())
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(cities[start:end])
	}

	response := httptest.NewRecorder()
	handler(response, httptest.NewRequest(http.MethodGet, "/cities?page_size=3", nil))
	fmt.Println(response.Header().Get("Link"))
	fmt.Print(response.Body)
	// Output:
	// </cities?page=1&page_size=3>; rel="first", </cities?page=2&page_size=3>; rel="next", </cities?page=2&page_size=3>; rel="last"
	// ["Bergen","Lima","Osaka"]
}

func ExampleParseQuery() {
	address, err := url.Parse("/cities?q=os&sort=-country,name&page=2")
	if err != nil {
		panic(err)
	}
	q, err := listkit.ParseQuery(address.Query(), listkit.QueryOptions{Columns: []string{"name", "country"}})
	if err != nil {
		panic(err)
	}
	fmt.Println("page", q.Page, "with", q.PageSize, "rows")
	fmt.Println("search", q.Search)
	fmt.Printf("sort %+v\n", q.Sort)
	// Output:
	// page 2 with 20 rows
	// search os
	// sort [{Column:country Desc:true} {Column:name Desc:false}]
}

// A service that calls its page size "limit", and serves at most 100 rows.
func ExampleQueryOptions() {
	opts := listkit.QueryOptions{
		MaxPageSize: 100,
		Params:      listkit.QueryParams{PageSize: "limit"},
	}
	q, err := listkit.ParseQuery(url.Values{"limit": {"5000"}}, opts)
	fmt.Println(q.PageSize, err)
	// Output: 100 <nil>
}

// A QueryError is the client's mistake, so a handler sends it with status 400.
func ExampleQueryError() {
	opts := listkit.QueryOptions{Columns: []string{"name", "country"}}
	_, err := listkit.ParseQuery(url.Values{"sort": {"size"}}, opts)
	if bad, ok := errors.AsType[*listkit.QueryError](err); ok {
		fmt.Println(http.StatusBadRequest, bad)
	}
	// Output: 400 bad sort "size": cannot sort by "size"; want one of name, country, with - in front for descending
}

// The links of a table's pages and headers.
func ExampleQuery_URL() {
	opts := listkit.QueryOptions{
		Columns:     []string{"name", "country"},
		DefaultSort: []listkit.Sort{{Column: "name"}},
	}
	here, err := url.Parse("/cities?page=3&theme=dark")
	if err != nil {
		panic(err)
	}
	q, err := listkit.ParseQuery(here.Query(), opts)
	if err != nil {
		panic(err)
	}

	fmt.Println(q.GoTo(4).URL(here, opts))
	fmt.Println(q.ToggleSort("name").URL(here, opts))
	// Output:
	// /cities?page=4&theme=dark
	// /cities?sort=-name&theme=dark
}

// A table on a screen shows its last page when the URL names one past the end.
// For an API, whose clients expect an empty page there, see Query.Bounds.
func ExampleQuery_Pagination() {
	q := listkit.Query{Page: 9, PageSize: 20}
	pages := q.Pagination(55)
	fmt.Println("page", pages.Page(), "of", pages.TotalPages())
	// Output: page 3 of 3
}

// Paging a database by number or by offset: count the rows, and then fetch
// those within the bounds.
func ExampleQuery_Bounds() {
	const total = 55
	for _, q := range []listkit.Query{
		{PageSize: 20, Page: 3},
		{PageSize: 20, Page: 4}, // past the end, so empty
		{PageSize: 5, Offset: 13},
	} {
		start, end := q.Bounds(total)
		fmt.Printf("LIMIT %d OFFSET %d\n", end-start, start)
	}
	// Output:
	// LIMIT 15 OFFSET 40
	// LIMIT 0 OFFSET 55
	// LIMIT 5 OFFSET 13
}

// The links of an API that pages by limit and offset.
func ExampleQuery_Links() {
	opts := listkit.QueryOptions{Params: listkit.QueryParams{PageSize: "limit"}, OffsetParam: "offset"}
	here, err := url.Parse("https://example.com/cities?limit=5&offset=13")
	if err != nil {
		panic(err)
	}
	q, err := listkit.ParseQuery(here.Query(), opts)
	if err != nil {
		panic(err)
	}

	const total = 40
	links := q.Links(here, total, opts)
	fmt.Println("first:", links.First)
	fmt.Println("prev: ", links.Prev)
	fmt.Println("next: ", links.Next)
	fmt.Println("last: ", links.Last)
	// Output:
	// first: https://example.com/cities?limit=5&offset=0
	// prev:  https://example.com/cities?limit=5&offset=8
	// next:  https://example.com/cities?limit=5&offset=18
	// last:  https://example.com/cities?limit=5&offset=38
}

// A loader can pass a request on to its server as the parameters of a URL.
func ExampleRequest() {
	cities := listkit.NewAsyncList(listkit.AsyncOptions[string]{
		Search: "os",
		Sort:   []listkit.Sort{{Column: "name", Desc: true}},
	})
	first, _ := cities.Pending()
	fmt.Println(first.Query().Values(listkit.QueryOptions{}).Encode())

	cities = cities.Resolve(first, listkit.Page[string]{Items: []string{"Oslo", "Osaka"}, Next: "c1"}, nil)
	second, _ := cities.LoadMore().Pending()
	fmt.Println(second.Query().Values(listkit.QueryOptions{}).Encode())
	// Output:
	// q=os&sort=-name
	// cursor=c1&q=os&sort=-name
}

// A job that saves each page's Next can stop, and carry on later from there.
func ExampleLoader_Pages() {
	server := map[string]listkit.Page[string]{ // by cursor
		"":   {Items: []string{"Bergen", "Lima"}, Next: "c1"},
		"c1": {Items: []string{"Osaka", "Oslo"}, Next: "c2"},
		"c2": {Items: []string{"Quito"}},
	}
	var load listkit.Loader[string] = func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		return server[req.Cursor], nil
	}

	saved := "c1" // an earlier run dealt with the first page
	for page, err := range load.Pages(context.Background(), listkit.Request[string]{Cursor: saved}) {
		if err != nil {
			panic(err)
		}
		saved = page.Next
		fmt.Printf("%v, saved %q\n", page.Items, saved)
	}
	// Output:
	// [Osaka Oslo], saved "c2"
	// [Quito], saved ""
}

func ExamplePage() {
	page := listkit.Page[string]{
		Items: []string{"Bergen", "Lima"},
		Next:  "c1",
		Meta:  map[string]int{"total": 5},
	}
	body, err := json.Marshal(page)
	if err != nil {
		panic(err)
	}
	fmt.Println(string(body))
	// Output: {"items":["Bergen","Lima"],"next":"c1","meta":{"total":5}}
}

// A service sends its links in a header, and a client reads them back.
func ExampleLinks() {
	here, err := url.Parse("https://example.com/cities?sort=name")
	if err != nil {
		panic(err)
	}
	page := listkit.Page[string]{Items: []string{"Bergen", "Lima"}, Next: "c1"}
	sent := listkit.CursorLinks(here, page.Prev, page.Next, listkit.QueryOptions{})
	header := http.Header{}
	header.Set("Link", sent.String())
	fmt.Println(header.Get("Link"))

	received, err := listkit.ParseLinks(header.Values("Link")...)
	if err != nil {
		panic(err)
	}
	fmt.Println(received.Next)
	// Output:
	// <https://example.com/cities?sort=name>; rel="first", <https://example.com/cities?cursor=c1&sort=name>; rel="next"
	// https://example.com/cities?cursor=c1&sort=name
}

func ExamplePageLinks() {
	here, err := url.Parse("/cities?q=os&page=2")
	if err != nil {
		panic(err)
	}
	pages := listkit.NewPagination(55, 20).GoTo(2)
	links := listkit.PageLinks(here, pages, listkit.QueryOptions{})
	fmt.Println("prev:", links.Prev)
	fmt.Println("next:", links.Next)
	// Output:
	// prev: /cities?q=os
	// next: /cities?page=3&q=os
}

func ExampleCursorCodec() {
	codec, err := listkit.NewCursorCodec(24*time.Hour, []byte("use 32 random bytes in a service"))
	if err != nil {
		panic(err)
	}
	codec = codec.WithScope("/cities, tenant 7")

	// Seal the name and ID of a page's last row, and send the cursor to the client.
	q := listkit.Query{Sort: []listkit.Sort{{Column: "name"}}}
	cursor, err := codec.Seal(q, "Lima", 42)
	if err != nil {
		panic(err)
	}

	// The client sends it back, to get the rows after that one.
	q.Cursor = cursor
	position, err := codec.Open(q)
	fmt.Println(position, err)

	// It does not open for another tenant.
	_, err = codec.WithScope("/cities, tenant 8").Open(q)
	fmt.Println(errors.Is(err, listkit.ErrInvalidCursor))
	// Output:
	// [Lima 42] <nil>
	// true
}

// After a secret is rotated, cursors that were sealed with the old one still open.
func ExampleNewCursorCodec() {
	oldSecret := []byte("use 32 random bytes in a service")
	newSecret := []byte("and 32 others to take that place")

	before, err := listkit.NewCursorCodec(time.Hour, oldSecret)
	if err != nil {
		panic(err)
	}
	cursor, err := before.Seal(listkit.Query{}, 42)
	if err != nil {
		panic(err)
	}

	after, err := listkit.NewCursorCodec(time.Hour, newSecret, oldSecret)
	if err != nil {
		panic(err)
	}
	fmt.Println(after.Open(listkit.Query{Cursor: cursor}))
	// Output: [42] <nil>
}

// The first two pages of a table of books, sorted by title.
func ExampleKeyset() {
	type Book struct {
		ID    int64
		Title string
	}
	codec, err := listkit.NewCursorCodec(24*time.Hour, []byte("use 32 random bytes in a service"))
	if err != nil {
		panic(err)
	}
	keyset := listkit.Keyset[Book]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[Book]{
			"id":    {SQL: "id", Value: func(b Book) any { return b.ID }},
			"title": {SQL: "title", Value: func(b Book) any { return b.Title }},
		},
		Unique: "id",
		Codec:  codec.WithScope("/books"),
	}

	// In a service, run passes the text and q.Args to the database, and scans the
	// rows. Here it prints them, and returns what the database would.
	answers := [][]Book{
		{{7, "Beloved"}, {3, "Emma"}, {9, "Kim"}},
		{{3, "Emma"}, {9, "Kim"}, {4, "Middlemarch"}, {1, "Ulysses"}},
	}
	run := func(q listkit.KeysetQuery) ([]Book, error) {
		text := fmt.Sprintf("SELECT id, title FROM books WHERE %s ORDER BY %s LIMIT %d", q.Where, q.OrderBy, q.Limit)
		fmt.Println(text, q.Args)
		rows := answers[0]
		answers = answers[1:]
		return rows, nil
	}

	// In a service, the query comes from ParseQuery.
	query := listkit.Query{PageSize: 2, Sort: []listkit.Sort{{Column: "title"}}}
	for range 2 {
		plan, err := keyset.Plan(query)
		if err != nil {
			panic(err)
		}
		page, err := plan.Fetch(run)
		if err != nil {
			panic(err)
		}
		fmt.Println(page.Items)
		query.Cursor = page.Next // the client sends this back
	}
	// Output:
	// SELECT id, title FROM books WHERE (1 = 1) ORDER BY title ASC, id ASC LIMIT 3 []
	// [{7 Beloved} {3 Emma}]
	// SELECT id, title FROM books WHERE ((title, id) >= ($1, $2)) ORDER BY title ASC, id ASC LIMIT 4 [Emma 3]
	// [{9 Kim} {4 Middlemarch}]
}

// The table's primary key is (shop, item), and it has an index on
// (price, shop, item).
func ExampleKeyset_compositeKey() {
	type Stock struct{ Shop, Item, Price int }
	codec, err := listkit.NewCursorCodec(24*time.Hour, []byte("use 32 random bytes in a service"))
	if err != nil {
		panic(err)
	}
	keyset := listkit.Keyset[Stock]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[Stock]{
			"shop":  {SQL: "shop", Value: func(s Stock) any { return s.Shop }},
			"item":  {SQL: "item", Value: func(s Stock) any { return s.Item }},
			"price": {SQL: "price", Value: func(s Stock) any { return s.Price }},
		},
		Unique:     "shop",
		UniqueWith: []string{"item"},
		Codec:      codec.WithScope("/stock"),
	}

	q := listkit.Query{Sort: []listkit.Sort{{Column: "price"}}}
	first, err := keyset.Plan(q)
	if err != nil {
		panic(err)
	}
	q.Cursor, err = first.CursorAfter(Stock{Shop: 7, Item: 42, Price: 499})
	if err != nil {
		panic(err)
	}
	next, err := keyset.Plan(q)
	if err != nil {
		panic(err)
	}
	fmt.Println("WHERE", next.Where, next.Args)
	fmt.Println("ORDER BY", next.OrderBy)
	// Output:
	// WHERE ((price, shop, item) > ($1, $2, $3)) [499 7 42]
	// ORDER BY price ASC, shop ASC, item ASC
}

// A plan's own fields get the page with a single query. The condition on the shelf
// is the caller's, so its argument goes to Plan and its value into the scope.
func ExampleKeysetPlan() {
	type Book struct {
		ID    int64
		Title string
	}
	codec, err := listkit.NewCursorCodec(24*time.Hour, []byte("use 32 random bytes in a service"))
	if err != nil {
		panic(err)
	}
	keyset := listkit.Keyset[Book]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[Book]{
			"id":    {SQL: "id", Value: func(b Book) any { return b.ID }},
			"title": {SQL: "title", Value: func(b Book) any { return b.Title }},
		},
		Unique: "id",
		Codec:  codec.WithScope("/books shelf=novels"),
	}

	query := listkit.Query{PageSize: 2, Sort: []listkit.Sort{{Column: "title"}}}
	for _, rows := range [][]Book{ // what the database answers
		{{7, "Beloved"}, {3, "Emma"}, {9, "Kim"}},
		{{9, "Kim"}},
	} {
		plan, err := keyset.Plan(query, "novels")
		if err != nil {
			panic(err)
		}
		text := fmt.Sprintf("SELECT id, title FROM books WHERE (shelf = $1) AND %s ORDER BY %s LIMIT %d",
			plan.Where, plan.OrderBy, plan.Limit)
		fmt.Println(text, plan.Args)

		page, err := plan.Page(rows)
		if err != nil {
			panic(err)
		}
		fmt.Println(page.Items, "more:", page.Next != "")
		query.Cursor = page.Next
	}
	// Output:
	// SELECT id, title FROM books WHERE (shelf = $1) AND (1 = 1) ORDER BY title ASC, id ASC LIMIT 3 [novels]
	// [{7 Beloved} {3 Emma}] more: true
	// SELECT id, title FROM books WHERE (shelf = $1) AND ((title, id) > ($2, $3)) ORDER BY title ASC, id ASC LIMIT 3 [novels Emma 3]
	// [{9 Kim}] more: false
}

// An API in the style of GraphQL connections gives each row a cursor, which a
// client may send as "after" or as "before".
func ExampleKeysetPlan_CursorAfter() {
	type Book struct {
		ID    int64
		Title string
	}
	codec, err := listkit.NewCursorCodec(24*time.Hour, []byte("use 32 random bytes in a service"))
	if err != nil {
		panic(err)
	}
	keyset := listkit.Keyset[Book]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[Book]{
			"id":    {SQL: "id", Value: func(b Book) any { return b.ID }},
			"title": {SQL: "title", Value: func(b Book) any { return b.Title }},
		},
		Unique: "id",
		Codec:  codec.WithScope("/books"),
	}

	plan, err := keyset.Plan(listkit.Query{})
	if err != nil {
		panic(err)
	}
	cursor, err := plan.CursorAfter(Book{ID: 3, Title: "Emma"})
	if err != nil {
		panic(err)
	}

	after, err := keyset.Plan(listkit.Query{Cursor: cursor})
	if err != nil {
		panic(err)
	}
	fmt.Println("after: ", after.Where, after.Args)

	before, err := keyset.PlanBefore(listkit.Query{Cursor: cursor})
	if err != nil {
		panic(err)
	}
	fmt.Println("before:", before.Where, before.Args)
	// Output:
	// after:  (id > $1) [3]
	// before: (id < $1) [3]
}

// The same columns can serve numbered pages.
func ExampleKeyset_OrderBy() {
	type Book struct {
		ID    int64
		Title string
	}
	keyset := listkit.Keyset[Book]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[Book]{
			"id":    {SQL: "id", Value: func(b Book) any { return b.ID }},
			"title": {SQL: "title", Value: func(b Book) any { return b.Title }},
		},
		Unique: "id",
	}

	q := listkit.Query{Page: 3, PageSize: 20, Sort: []listkit.Sort{{Column: "title", Desc: true}}}
	order, err := keyset.OrderBy(q.Sort...)
	if err != nil {
		panic(err)
	}
	const total = 55
	start, end := q.Bounds(total)
	fmt.Printf("SELECT id, title FROM books ORDER BY %s LIMIT %d OFFSET %d\n", order, end-start, start)
	// Output: SELECT id, title FROM books ORDER BY title DESC, id ASC LIMIT 15 OFFSET 40
}

// Check finds that the query forgot to scan the ID.
func ExampleKeyset_Check() {
	type Book struct {
		ID    int64
		Title string
	}
	codec, err := listkit.NewCursorCodec(24*time.Hour, []byte("use 32 random bytes in a service"))
	if err != nil {
		panic(err)
	}
	keyset := listkit.Keyset[Book]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[Book]{
			"id":    {SQL: "id", Value: func(b Book) any { return b.ID }},
			"title": {SQL: "title", Value: func(b Book) any { return b.Title }},
		},
		Unique: "id",
		Codec:  codec.WithScope("/books"),
	}

	run := func(listkit.KeysetQuery) ([]Book, error) {
		return []Book{{Title: "Emma"}, {Title: "Kim"}}, nil
	}
	fmt.Println(keyset.Check(run))
	// Output: listkit: two rows have the same Value for Unique; want no joins that repeat rows, Unique and UniqueWith to tell all rows apart, and for each its own Value (keyset column "id"), with the sort "id"
}
