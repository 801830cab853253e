package manual_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/listkit/listkit"
)

type City struct {
	Code    string `json:"code"`
	Name    string `json:"name"`
	Country string `json:"country"`
}

func (c City) String() string { return c.Name }

func cityCode(c City) string { return c.Code }

func cityName(c City) string { return c.Name }

func cityCountry(c City) string { return c.Country }

var cities = listkit.NewList([]City{
	{"OSL", "Oslo", "Norway"},
	{"LIM", "Lima", "Peru"},
	{"OSA", "Osaka", "Japan"},
	{"BGO", "Bergen", "Norway"},
	{"TYO", "Tokyo", "Japan"},
}, listkit.ListOptions[City]{Key: cityCode})

var loadCities listkit.Loader[City] = func(_ context.Context, req listkit.Request[City]) (listkit.Page[City], error) {
	q := req.Query()
	q.Page, _ = strconv.Atoi(req.Cursor)
	v := listkit.NewView(cities, listkit.ViewOptions[City]{PageSize: 2, Columns: cityColumns, Match: listkit.MatchText(cityName)}).WithQuery(q)
	page := listkit.Page[City]{Items: v.Rows()}
	if p := v.Pagination(); p.CanNext() {
		page.Next = strconv.Itoa(p.Page() + 1)
	}
	return page, nil
}

type room struct{ newest int }

func (r *room) load(_ context.Context, req listkit.Request[int]) (page listkit.Page[int], err error) {
	from, err := strconv.Atoi(cmp.Or(req.Cursor, strconv.Itoa(r.newest+1)))
	first, last := max(1, from-5), from-1
	if req.Backward {
		first, last = from+1, min(r.newest, from+5)
	}
	for n := first; n <= last; n++ {
		page.Items = append(page.Items, n)
	}
	if first > 1 {
		page.Next = strconv.Itoa(first)
	}
	if last < r.newest {
		page.Prev = strconv.Itoa(last)
	}
	return page, err
}

func Example_viewWithList() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{}).SortFunc(listkit.By(cityName)).WithFocus(1).Toggle("OSL")
	fmt.Println(v.Rows(), v.Focus(), v.Selected())

	v = v.WithList(v.List().Append(City{"CUZ", "Cusco", "Peru"}))
	fmt.Println(v.Rows(), v.Focus(), v.Selected())
	// Output:
	// [Bergen Lima Osaka Oslo Tokyo] 1 [Oslo]
	// [Bergen Cusco Lima Osaka Oslo Tokyo] 2 [Oslo]
}

func Example_listSync() {
	type process struct {
		Name string
		CPU  int
	}
	procs := listkit.NewList([]process{{"nginx", 4}, {"postgres", 31}, {"cron", 0}},
		listkit.ListOptions[process]{Key: func(p process) string { return p.Name }})
	view := listkit.NewView(procs, listkit.ViewOptions[process]{}).
		SortFunc(func(a, b process) int { return b.CPU - a.CPU }).
		Toggle("nginx")

	// The next poll returns a whole new slice.
	polled := []process{{"nginx", 57}, {"postgres", 31}, {"backup", 12}}
	view = view.WithList(view.List().Sync(polled, nil))

	focused, _ := view.Focused()
	fmt.Println(view.Rows())
	fmt.Println("focus:", focused.Name, "selected:", view.Selected())
	// Output:
	// [{nginx 57} {postgres 31} {backup 12}]
	// focus: postgres selected: [{nginx 57}]
}

func Example_byFunc() {
	swedish := sync.Pool{New: func() any { return collate.New(language.Swedish) }}
	byName := listkit.ByFunc(cityName, func(a, b string) int {
		collator := swedish.Get().(*collate.Collator)
		defer swedish.Put(collator)
		return collator.CompareString(a, b)
	})
	fmt.Println(listkit.ListOf(City{Name: "Örebro"}, City{Name: "Ystad"}, City{Name: "Åre"}).SortFunc(byName))
	// Output: [Ystad Åre Örebro]
}

func Example_loaderWithRetry() {
	outages := 2
	var flaky listkit.Loader[City] = func(ctx context.Context, req listkit.Request[City]) (listkit.Page[City], error) {
		outages--
		if outages >= 0 {
			return listkit.Page[City]{}, errors.New("503 Service Unavailable")
		}
		return loadCities(ctx, req)
	}
	load := flaky.
		WithHooks(listkit.Hooks[City]{OnError: func(_ listkit.Request[City], err error) { fmt.Println(err) }}).
		WithRetry(3, time.Millisecond)

	a, err := listkit.Settle(context.Background(), listkit.NewAsyncList(listkit.AsyncOptions[City]{}), load)
	fmt.Println(a.List(), err)
	// Output:
	// 503 Service Unavailable
	// 503 Service Unavailable
	// [Oslo Lima] <nil>
}

func Example_infiniteJumpTo() {
	server, ctx := &room{newest: 500}, context.Background()
	chat := listkit.NewInfinite(listkit.InfiniteOptions[int]{
		Async: listkit.AsyncOptions[int]{
			Key:       strconv.Itoa,
			Direction: listkit.LoadAtTop,
			MaxPages:  3,
			CursorAt:  func(edge int, _ bool) string { return strconv.Itoa(edge) },
		},
		Window:    listkit.VirtualOptions{Viewport: 3, FollowEnd: true},
		Threshold: 1,
	}).JumpTo("491") // the page that ends with message 490

	show := func(what string) {
		chat, _ = listkit.Settle(ctx, chat, server.load)
		held := chat.Async().List()
		fmt.Println(what, held.Slice(chat.Window().Visible()), "of", held.Len())
	}
	talk := func(messages int) {
		for range messages {
			server.newest++
			chat = chat.Receive(cmp.Compare[int], server.newest)
		}
	}

	show("linked:")
	chat = chat.ScrollBy(5)
	show("further down:")
	chat = chat.ScrollBy(5)
	talk(100)
	show("following:")
	chat = chat.ScrollBy(-4)
	talk(100)
	show("reading back:")
	// Output:
	// linked: [488 489 490] of 10
	// further down: [493 494 495] of 15
	// following: [598 599 600] of 15
	// reading back: [594 595 596] of 15
}

func Example_scrollView() {
	view := listkit.NewView(cities, listkit.ViewOptions[City]{Searcher: listkit.SearchFuzzy(cityName)})
	s := listkit.NewScrollView(view, listkit.ScrollViewOptions[City]{
		Window: listkit.VirtualOptions{Viewport: 2, Overscan: -1},
	})
	s, _ = listkit.ScrollViewKeymap[City]().Handle(s, listkit.KeyEvent{Key: "pgdown"})
	s = s.WithView(s.View().WithList(cities.Prepend(City{"CUZ", "Cusco", "Peru"}))) // nothing moves

	for item, city := range s.Rows() {
		fmt.Println(item.Start-s.Window().Offset(), city, item.Index == s.View().Focus())
	}
	// Output:
	// 0 Lima false
	// 1 Osaka true
}

func Example_viewStartsGroup() {
	view := listkit.NewView(cities, listkit.ViewOptions[City]{Group: listkit.By(cityCountry)})
	s := listkit.NewScrollView(view, listkit.ScrollViewOptions[City]{
		Window:     listkit.VirtualOptions{Viewport: 4, Overscan: -1, ScrollPaddingStart: 1},
		HeaderSize: 1,
	}).ScrollBy(3)

	lines, top := make([]string, s.Window().Viewport()), s.Window().Offset()
	for item, city := range s.Rows() {
		if at := item.End - 1 - top; at < len(lines) {
			lines[at] = "  " + city.Name
		}
		if item.Start <= top || s.View().StartsGroup(item.Index) {
			lines[max(0, item.Start-top)] = city.Country
		}
	}
	fmt.Println(strings.Join(lines, "\n"))
	// Output:
	// Norway
	//   Oslo
	//   Bergen
	// Peru
}

func Example_viewFocusNext() {
	s := listkit.NewScrollView(listkit.NewView(cities, listkit.ViewOptions[City]{}), listkit.ScrollViewOptions[City]{})
	for _, letter := range []string{"l", "o", "o"} {
		s = s.WithView(s.View().FocusNext(func(c City) bool {
			return strings.HasPrefix(strings.ToLower(c.Name), letter)
		}))
		fmt.Println(s.View().Focused())
	}
	// Output:
	// Lima true
	// Osaka true
	// Oslo true
}

func Example_keymapAlias() {
	keys := listkit.ScrollViewKeymap[City]()
	for key, existing := range map[string]string{"j": "down", "k": "up", "g g": "home", "G": "end"} {
		var err error
		if keys, err = keys.Alias(key, existing); err != nil {
			panic(err)
		}
	}

	s := listkit.NewScrollView(listkit.NewView(cities, listkit.ViewOptions[City]{}), listkit.ScrollViewOptions[City]{})
	for _, key := range []string{"G", "k", "g", "g"} {
		s, keys, _ = keys.Press(s, listkit.KeyEvent{Key: key})
		fmt.Println(key, s.View().Focus())
	}
	// Output:
	// G 4
	// k 3
	// g 3
	// g 0
}

var cityColumns = listkit.Columns[City]{"name": listkit.By(cityName), "country": listkit.By(cityCountry)}
