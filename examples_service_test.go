package listkit_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/listkit/listkit"
)

func ExampleParseQuery() {
	values, _ := url.ParseQuery("q=os&sort=Country desc,name&page=2")
	q, err := listkit.ParseQuery(values, listkit.QueryOptions{Columns: []string{"name", "country"}})
	fmt.Printf("%+v %v\n", q, err)
	// Output: {Page:2 PageSize:20 Sort:[{Column:country Desc:true} {Column:name Desc:false}] Search:os Cursor: Offset:0} <nil>
}

func ExampleQuery_Values() {
	q := listkit.Query{Page: 1, PageSize: 50, Sort: []listkit.Sort{{Column: "name", Desc: true}}}
	fmt.Println(q.Values(listkit.QueryOptions{}).Encode())
	fmt.Println(q.Values(listkit.QueryOptions{Params: listkit.QueryParams{PageSize: "limit"}}).Encode())
	// Output:
	// page_size=50&sort=-name
	// limit=50&sort=-name
}

// In a service this is 32 random bytes from its configuration.
var secret = []byte("not random, and only for examples")

func ExampleQueryError() {
	_, err := listkit.ParseQuery(url.Values{"sort": {"size"}}, listkit.QueryOptions{Columns: []string{"name", "country"}})
	if fault, ok := errors.AsType[*listkit.QueryError](err); ok {
		fmt.Println(http.StatusBadRequest, fault.Param)
		fmt.Println(fault)
	}
	// Output:
	// 400 sort
	// bad sort "size": cannot sort by "size"; want one of name, country, with - in front for descending
}

func ExamplePage() {
	body, err := json.Marshal(listkit.Page[City]{Meta: map[string]int{"total": 0}})
	fmt.Println(string(body), err)
	// Output: {"items":[],"meta":{"total":0}} <nil>
}

func ExamplePageLinks() {
	base, _ := url.Parse("/cities?q=os&page=3")
	links := listkit.PageLinks(base, listkit.NewPagination(55, 20).GoTo(3), listkit.QueryOptions{})
	fmt.Println("Link:", links)
	// Output: Link: </cities?q=os>; rel="first", </cities?page=2&q=os>; rel="prev", </cities?page=3&q=os>; rel="last"
}

func ExampleCursorLinks() {
	base, _ := url.Parse("/cities?sort=name")
	fmt.Println(listkit.CursorLinks(base, "", "AbC", listkit.QueryOptions{}).Next)
	// Output: /cities?cursor=AbC&sort=name
}

func ExampleParseLinks() {
	links, err := listkit.ParseLinks(`<https://example.com/cities?page=4>; rel="next last", </cities?page=2>; rel=previous`)
	fmt.Println(links.Next, links.Prev, err)
	// Output: https://example.com/cities?page=4 /cities?page=2 <nil>
}

func ExampleCursorCodec() {
	codec, err := listkit.NewCursorCodec(24*time.Hour, secret)
	if err != nil {
		panic(err)
	}
	codec = codec.WithScope("/cities, tenant 7")

	q := listkit.Query{Sort: []listkit.Sort{{Column: "name"}}}
	q.Cursor, _ = codec.Seal(q, "Lima", 42)
	fmt.Println(codec.Open(q))

	_, err = codec.WithScope("/cities, tenant 8").Open(q)
	fmt.Println(errors.Is(err, listkit.ErrInvalidCursor))
	// Output:
	// [Lima 42] <nil>
	// true
}

// While a secret is rotated, replicas that differ in which one seals still open
// each other's cursors.
func ExampleNewCursorCodec() {
	next := []byte("the secret that takes its place")
	behind, _ := listkit.NewCursorCodec(time.Hour, secret, next)
	ahead, _ := listkit.NewCursorCodec(time.Hour, next, secret)

	cursor, _ := ahead.Seal(listkit.Query{}, 42)
	fmt.Println(behind.Open(listkit.Query{Cursor: cursor}))
	// Output: [42] <nil>
}

// A plan's own fields are the page as one query.
func ExampleKeysetPlan_Page() {
	keyset := cityKeyset()
	q := listkit.Query{PageSize: 2, Sort: []listkit.Sort{{Column: "name"}}}
	for _, rows := range [][]City{ // what the database answers
		{{Code: "BGO", Name: "Bergen"}, {Code: "LIM", Name: "Lima"}, {Code: "OSL", Name: "Oslo"}},
		{{Code: "OSL", Name: "Oslo"}},
	} {
		plan, err := keyset.Plan(q, "Japan")
		if err != nil {
			panic(err)
		}
		query := fmt.Sprintf("SELECT * FROM cities WHERE (country <> $1) AND %s ORDER BY %s LIMIT %d",
			plan.Where, plan.OrderBy, plan.Limit)
		fmt.Println(query, plan.Args)

		page, err := plan.Page(rows)
		fmt.Println(page.Items, "more:", page.Next != "", err)
		q.Cursor = page.Next
	}
	// Output:
	// SELECT * FROM cities WHERE (country <> $1) AND (1 = 1) ORDER BY name ASC, code ASC LIMIT 3 [Japan]
	// [Bergen Lima] more: true <nil>
	// SELECT * FROM cities WHERE (country <> $1) AND ((name, code) > ($2, $3)) ORDER BY name ASC, code ASC LIMIT 3 [Japan Lima LIM]
	// [Oslo] more: false <nil>
}

// An API in the style of GraphQL connections gives each row a cursor.
func ExampleKeysetPlan_CursorAfter() {
	codec, _ := listkit.NewCursorCodec(time.Hour, secret)
	keyset := listkit.Keyset[City]{
		Columns: map[string]listkit.KeysetColumn[City]{"code": {SQL: "code", Value: func(c City) any { return c.Code }}},
		Unique:  "code",
		Codec:   codec,
	}
	first, _ := keyset.Plan(listkit.Query{})
	cursor, _ := first.CursorAfter(City{Code: "LIM"})

	next, err := keyset.Plan(listkit.Query{Cursor: cursor})
	fmt.Println(next.Where, next.Args, err)
	// Output: (code > ?1) [LIM] <nil>
}

// A table on a screen shows its last page when the URL names one past the end.
// For an API, whose clients expect an empty page there, see Query.Bounds.
func ExampleQuery_Pagination() {
	q, _ := listkit.ParseQuery(url.Values{"page": {"9"}}, listkit.QueryOptions{})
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

func ExampleQuery_Links() {
	opts := listkit.QueryOptions{Params: listkit.QueryParams{PageSize: "limit"}, OffsetParam: "offset"}
	here, _ := url.Parse("https://example.com/cities?limit=5&offset=13")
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

func ExampleQueryOptions() {
	opts := listkit.QueryOptions{MaxPageSize: 100, Params: listkit.QueryParams{PageSize: "limit", Search: "name"}}
	q, err := listkit.ParseQuery(url.Values{"limit": {"5000"}, "name": {"os"}}, opts)
	fmt.Println(q.PageSize, q.Search, err)
	// Output: 100 os <nil>
}

func ExampleLinks() {
	header := http.Header{}
	header.Set("Link", listkit.Links{Next: "/cities?q=são paulo&page=2"}.String())
	fmt.Println(header.Get("Link"))
	// Output: </cities?q=s%C3%A3o%20paulo&page=2>; rel="next"
}

func cityKeyset() listkit.Keyset[City] {
	codec, _ := listkit.NewCursorCodec(24*time.Hour, secret)
	return listkit.Keyset[City]{
		Dialect: listkit.PostgreSQL,
		Columns: map[string]listkit.KeysetColumn[City]{
			"code": {SQL: "code", Value: func(c City) any { return c.Code }},
			"name": {SQL: "name", Value: func(c City) any { return c.Name }},
		},
		Unique: "code",
		Codec:  codec.WithScope("/cities"),
	}
}

func ExampleKeysetPlan_Fetch() {
	bergen, lima, oslo := City{Code: "BGO", Name: "Bergen"}, City{Code: "LIM", Name: "Lima"}, City{Code: "OSL", Name: "Oslo"}
	answers := [][]City{{oslo, lima}, {oslo}, {lima, bergen}} // a stand-in for the database
	run := func(q listkit.KeysetQuery) (rows []City, err error) {
		fmt.Printf("SELECT * FROM cities WHERE (country <> $1) AND %s ORDER BY %s LIMIT %d %v\n", q.Where, q.OrderBy, q.Limit, q.Args)
		rows, answers = answers[0], answers[1:]
		return rows, nil
	}

	q := listkit.Query{PageSize: 1, Sort: []listkit.Sort{{Column: "name", Desc: true}}}
	for range 2 {
		plan, err := cityKeyset().Plan(q, "Japan")
		if err != nil {
			panic(err)
		}
		page, err := plan.Fetch(run)
		fmt.Println(page.Items, err)
		q.Cursor = page.Next
	}
	// Output:
	// SELECT * FROM cities WHERE (country <> $1) AND (1 = 1) ORDER BY name DESC, code ASC LIMIT 2 [Japan]
	// [Oslo] <nil>
	// SELECT * FROM cities WHERE (country <> $1) AND (name IN ($2, NULL) AND code >= $3) ORDER BY name DESC, code ASC LIMIT 3 [Japan Oslo OSL]
	// SELECT * FROM cities WHERE (country <> $1) AND (name < $2) ORDER BY name DESC, code ASC LIMIT 2 [Japan Oslo]
	// [Lima] <nil>
}

func ExampleKeyset() {
	codec, _ := listkit.NewCursorCodec(24*time.Hour, secret)
	keyset := listkit.Keyset[City]{
		Dialect: listkit.MySQL,
		Columns: map[string]listkit.KeysetColumn[City]{
			"code": {SQL: "code", Value: func(c City) any { return c.Code }},
			"name": {SQL: "name", Value: func(c City) any { return c.Name }},
		},
		Unique:            "code",
		UniqueFollowsSort: true, // so that an index on (name, code) serves both directions
		Codec:             codec.WithScope("/cities"),
	}
	plan, err := keyset.Plan(listkit.Query{Sort: []listkit.Sort{{Column: "name", Desc: true}}})
	if err != nil {
		panic(err)
	}
	page, err := plan.Fetch(func(q listkit.KeysetQuery) ([]City, error) {
		fmt.Printf("SELECT * FROM cities WHERE %s ORDER BY %s LIMIT %d\n", q.Where, q.OrderBy, q.Limit)
		return []City{{Code: "OSL", Name: "Oslo"}}, nil // what the database answers
	})
	fmt.Println(page.Items, err)
	// Output:
	// SELECT * FROM cities WHERE (1 = 1 AND 1 = ?) ORDER BY name DESC, code DESC LIMIT 21
	// [Oslo] <nil>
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

func ExampleKeyset_PlanBefore() {
	last, _ := cityKeyset().PlanBefore(listkit.Query{})
	fmt.Println(last.Where, last.OrderBy)

	cursor, _ := last.CursorAfter(City{Code: "LIM"})
	before, _ := cityKeyset().PlanBefore(listkit.Query{Cursor: cursor})
	fmt.Println(before.Where, before.OrderBy, before.Args)
	// Output:
	// (1 = 1) code DESC
	// (code < $1) code DESC [LIM]
}

func ExampleKeysetPlan_LastCursor() {
	first, _ := cityKeyset().Plan(listkit.Query{})
	cursor, _ := first.LastCursor()

	last, _ := cityKeyset().Plan(listkit.Query{Cursor: cursor})
	page, _ := last.Page([]City{{Code: "OSL", Name: "Oslo"}, {Code: "LIM", Name: "Lima"}})
	fmt.Printf("%s: %v %q\n", last.OrderBy, page.Items, page.Next)
	// Output: code DESC: [Lima Oslo] ""
}

func ExampleKeyset_OrderBy() {
	fmt.Println(cityKeyset().OrderBy(listkit.Sort{Column: "name", Desc: true}))
	// Output: name DESC, code ASC <nil>
}

func ExampleKeyset_Check() {
	err := cityKeyset().Check(func(listkit.KeysetQuery) ([]City, error) {
		return []City{{Name: "Lima"}, {Name: "Oslo"}}, nil // the query forgot to scan the code
	})
	fmt.Println(err)
	// Output: listkit: two rows have the same Value for Unique; want no joins that repeat rows, Unique and UniqueWith to tell all rows apart, and for each its own Value (keyset column "code"), with the sort "code"
}

// The links of a table's headers and pages.
func ExampleQuery_URL() {
	opts := listkit.QueryOptions{Columns: []string{"name", "country"}, DefaultSort: []listkit.Sort{{Column: "name"}}}
	here, _ := url.Parse("/cities?page=3&theme=dark")
	q, _ := listkit.ParseQuery(here.Query(), opts)

	fmt.Println(q.GoTo(4).URL(here, opts))
	fmt.Println(q.ToggleSort("name").URL(here, opts))
	// Output:
	// /cities?page=4&theme=dark
	// /cities?sort=-name&theme=dark
}
