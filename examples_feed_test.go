package listkit_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"time"

	"github.com/listkit/listkit"
)

// loadCities plays a server that searches, sorts and sends two cities at a time.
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

// A reply that has been overtaken changes nothing, whenever it arrives.
func ExampleAsyncList() {
	a := listkit.NewAsyncList(listkit.AsyncOptions[string]{Search: "g"})
	slow, _ := a.Pending()

	a = a.Search("go")
	quick, _ := a.Pending()

	a = a.Resolve(quick, listkit.Page[string]{Items: []string{"go", "gopher"}}, nil)
	a = a.Resolve(slow, listkit.Page[string]{Items: []string{"git", "go", "gopher"}}, nil)
	fmt.Println(a.List(), a.Status(), a.NoMore())
	// Output: [go gopher] Idle true
}

// An event loop starts a load only when the pending ID is new, so events that
// come meanwhile do not load a page twice.
func ExampleAsyncList_Pending() {
	type state = listkit.AsyncList[City]
	events := make(chan func(state) state, 8)
	events <- state.LoadMore // an impatient user
	events <- state.LoadMore

	a := listkit.NewAsyncList(listkit.AsyncOptions[City]{})
	var started listkit.RequestID
	for a.List().Len() == 0 {
		if req, ok := a.Pending(); ok && req.ID != started {
			started = req.ID
			fmt.Println("loading")
			go func() {
				page, err := loadCities(context.Background(), req)
				events <- func(a state) state { return a.Resolve(req, page, err) }
			}()
		}
		a = (<-events)(a)
	}
	fmt.Println(a.List())
	// Output:
	// loading
	// [Oslo Lima]
}

// After a failure the rows stay, and LoadMore asks for the same page again.
func ExampleAsyncList_LoadMore() {
	a := listkit.NewAsyncList(listkit.AsyncOptions[City]{})
	a, _ = listkit.Settle(context.Background(), a, loadCities)

	a = a.LoadMore()
	req, _ := a.Pending()
	a = a.Resolve(req, listkit.Page[City]{}, errors.New("offline"))
	fmt.Println(a.List(), a.Status(), a.Err())

	a, _ = listkit.Settle(context.Background(), a.LoadMore(), loadCities)
	fmt.Println(a.List(), a.Status(), a.Err())
	// Output:
	// [Oslo Lima] Failed offline
	// [Oslo Lima Osaka Bergen] Idle <nil>
}

// With Columns, sorting happens on the client, and later pages are sorted in.
func ExampleAsyncList_SortBy() {
	a := listkit.NewAsyncList(listkit.AsyncOptions[City]{Key: cityCode, Columns: cityColumns})
	a, _ = listkit.Settle(context.Background(), a, loadCities)

	a = a.SortBy(listkit.Sort{Column: "name"})
	fmt.Println(a.List(), a.Status())

	a, _ = listkit.Settle(context.Background(), a.LoadMore(), loadCities)
	fmt.Println(a.List())
	// Output:
	// [Lima Oslo] Idle
	// [Bergen Lima Osaka Oslo]
}

func ExampleAsyncList_WithDeps() {
	var load listkit.Loader[string] = func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		return listkit.Page[string]{Items: []string{fmt.Sprint("mail in ", req.Deps[0])}}, nil
	}
	a := listkit.NewAsyncList(listkit.AsyncOptions[string]{Deps: []any{"inbox"}})
	a, _ = listkit.Settle(context.Background(), a, load)
	fmt.Println(a.WithDeps("inbox").Status(), a.WithDeps("archive").Status())

	a, _ = listkit.Settle(context.Background(), a.WithDeps("archive"), load)
	fmt.Println(a.List())
	// Output:
	// Idle Loading
	// [mail in archive]
}

// A server that pages by number has no cursor: use Offset, and tell the end
// from its total.
func ExampleAsyncOptions() {
	var load listkit.Loader[City] = func(_ context.Context, req listkit.Request[City]) (listkit.Page[City], error) {
		return listkit.Page[City]{Items: cities.Slice(req.Offset, req.Offset+3).Items(), Meta: cities.Len()}, nil
	}
	a := listkit.NewAsyncList(listkit.AsyncOptions[City]{
		IsNoMore: func(loaded listkit.List[City], last listkit.Page[City]) bool { return loaded.Len() == last.Meta },
	})
	for !a.NoMore() && a.Err() == nil {
		a, _ = listkit.Settle(context.Background(), a.LoadMore(), load)
		fmt.Println(a.List())
	}
	// Output:
	// [Oslo Lima Osaka]
	// [Oslo Lima Osaka Bergen Tokyo]
}

func ExampleSettle() {
	a := listkit.NewAsyncList(listkit.AsyncOptions[City]{Sort: []listkit.Sort{{Column: "name"}}})
	a, err := listkit.Settle(context.Background(), a, loadCities)
	fmt.Println(a.List(), a.NoMore(), err)
	// Output: [Bergen Lima] false <nil>
}

// A screen has more state than its list. Three methods let Settle and Run drive
// the whole of it.
type screen struct {
	title string
	rows  listkit.AsyncList[City]
}

func (s screen) Pending() (listkit.Request[City], bool) { return s.rows.Pending() }

func (s screen) Err() error { return s.rows.Err() }

func (s screen) Resolve(req listkit.Request[City], page listkit.Page[City], err error) screen {
	s.rows = s.rows.Resolve(req, page, err)
	s.title = fmt.Sprintf("Cities (%d)", s.rows.List().Len())
	return s
}

// The type screen has the three methods, which it hands on to its AsyncList.
func ExampleAsync() {
	s := screen{rows: listkit.NewAsyncList(listkit.AsyncOptions[City]{})}
	s, err := listkit.Settle(context.Background(), s, loadCities)
	fmt.Println(s.title, err)
	// Output: Cities (2) <nil>
}

func ExampleHooks() {
	load := loadCities.WithHooks(listkit.Hooks[City]{
		OnSuccess: func(req listkit.Request[City], page listkit.Page[City]) {
			fmt.Printf("got %d rows at offset %d\n", len(page.Items), req.Offset)
		},
	})
	a, _ := listkit.Settle(context.Background(), listkit.NewAsyncList(listkit.AsyncOptions[City]{}), load)
	_, _ = listkit.Settle(context.Background(), a.LoadMore(), load)
	// Output:
	// got 2 rows at offset 0
	// got 2 rows at offset 2
}

// Search as you type: of five keystrokes, only the last reaches the server.
func ExampleRun() {
	load := loadCities.
		WithHooks(listkit.Hooks[City]{OnBefore: func(req listkit.Request[City]) { fmt.Println("fetching", req.Search) }}).
		WithDebounce(300 * time.Millisecond)
	store := listkit.NewStore(listkit.NewAsyncList(listkit.AsyncOptions[City]{}))

	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	stopped := make(chan error)
	go func() { stopped <- listkit.Run(ctx, store, load) }()

	for _, text := range []string{"o", "os", "osa", "osak", "osaka"} {
		store.Update(func(a listkit.AsyncList[City]) listkit.AsyncList[City] { return a.Search(text) })
	}
	for a := range store.Watch(ctx) {
		if a.Status() != listkit.Loading {
			fmt.Println(a.List())
			stop()
		}
	}
	fmt.Println(<-stopped)
	// Output:
	// fetching osaka
	// [Osaka]
	// context canceled
}

// Walking a paged JSON API, with one page in memory at a time.
func ExampleLoader_All() {
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = fmt.Fprint(w, map[string]string{
			"":   `{"items": [{"name": "Oslo"}, {"name": "Lima"}], "next": "c1"}`,
			"c1": `{"items": [], "next": "c2"}`,
			"c2": `{"items": [{"name": "Osaka"}]}`,
		}[r.FormValue("cursor")])
	}))
	defer api.Close()

	var load listkit.Loader[City] = func(ctx context.Context, req listkit.Request[City]) (page listkit.Page[City], err error) {
		get, err := http.NewRequestWithContext(ctx, http.MethodGet, api.URL+"?"+req.Query().Values(listkit.QueryOptions{}).Encode(), nil)
		if err != nil {
			return page, err
		}
		res, err := api.Client().Do(get)
		if err != nil {
			return page, err
		}
		defer func() { _ = res.Body.Close() }()
		if res.StatusCode != http.StatusOK {
			return page, errors.New(res.Status)
		}
		err = json.NewDecoder(res.Body).Decode(&page)
		return page, err
	}

	for city, err := range load.All(context.Background(), listkit.Request[City]{}) {
		if err != nil {
			fmt.Println(err)
			break
		}
		fmt.Println(city)
	}
	// Output:
	// Oslo
	// Lima
	// Osaka
}

// Order matters: hooks inside the retry see every try, and hooks outside it
// would see only the outcome.
func ExampleLoader_WithRetry() {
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

func ExampleStore() {
	jobs := listkit.NewStore(listkit.ListOf("build"))
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	states := jobs.Watch(ctx)
	fmt.Println(<-states)

	for _, job := range []string{"test", "deploy"} {
		jobs.Update(func(l listkit.List[string]) listkit.List[string] { return l.Append(job) })
	}
	fmt.Println(<-states) // a slow reader gets the latest
	// Output:
	// [build]
	// [build test deploy]
}

// Parts of a program that know only a name share one "recently used" list.
func ExampleRegistry() {
	var lists listkit.Registry[listkit.List[string]]
	empty := listkit.NewList(nil, listkit.ListOptions[string]{Prepend: true, Unique: true, SizeLimit: 3})

	for _, file := range []string{"go.mod", "main.go", "README.md", "main.go", "LICENSE"} { // the editor
		lists.Get("recent files", empty).Update(func(l listkit.List[string]) listkit.List[string] { return l.Add(file) })
	}
	fmt.Println(lists.Get("recent files", empty).Load()) // the menu
	// Output: [LICENSE main.go README.md]
}

// A request says all that a loader needs, whichever way its server pages.
func ExampleRequest() {
	a := listkit.NewAsyncList(listkit.AsyncOptions[City]{Search: "o", Sort: []listkit.Sort{{Column: "name", Desc: true}}})
	a, _ = listkit.Settle(context.Background(), a, loadCities)

	req, _ := a.LoadMore().Pending()
	fmt.Println(req.More, req.Offset, req.Loaded)
	fmt.Println(req.Query().Values(listkit.QueryOptions{}).Encode())
	// Output:
	// true 2 [Tokyo Oslo]
	// cursor=2&q=o&sort=-name
}

func ExampleAsyncList_Cancel() {
	a := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	req, _ := a.Pending()

	a = a.Cancel().Resolve(req, listkit.Page[string]{Items: []string{"too late"}}, nil)
	fmt.Println(a.List(), a.Status(), a.LoadMore().Status())
	// Output: [] Idle Loading
}

// An edit made while a page loads is still there when it arrives.
func ExampleAsyncList_WithList() {
	a := listkit.NewAsyncList(listkit.AsyncOptions[City]{Key: cityCode})
	a, _ = listkit.Settle(context.Background(), a, loadCities)

	a = a.LoadMore()
	a = a.WithList(a.List().RemoveKeys("OSL"))
	a, _ = listkit.Settle(context.Background(), a, loadCities)
	fmt.Println(a.List())
	// Output: [Lima Osaka Bergen]
}

// A room is a chat's server. Its messages are the numbers up to newest. Next leads
// to older ones and Prev to newer, from the message in the cursor.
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

// A chat opened at a linked message, with history above and live messages below.
// It follows the end only while the reader is there, and holds some 15 messages.
func ExampleInfinite_JumpTo() {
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

// A message is pushed while the page before it is still on its way, and is not lost.
func ExampleAsyncList_Receive() {
	chat := listkit.NewAsyncList(listkit.AsyncOptions[int]{Key: strconv.Itoa, Direction: listkit.LoadAtTop})
	request, _ := chat.Pending()

	chat = chat.Receive(cmp.Compare[int], 6)
	chat = chat.Resolve(request, listkit.Page[int]{Items: []int{3, 4, 5}, Next: "before 3"}, nil)
	fmt.Println(chat.List())

	chat = chat.Receive(cmp.Compare[int], 1, 7) // 1 is left for an older page to bring
	chat = chat.ReceiveDeleted("4")
	fmt.Println(chat.List())
	// Output:
	// [3 4 5 6]
	// [3 5 6 7]
}

// A link turns out to be dead, and the reader goes on with the rows that they had.
func ExampleAsyncList_Dismiss() {
	inbox := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	request, _ := inbox.Pending()
	inbox = inbox.Resolve(request, listkit.Page[string]{Items: []string{"Invoice", "Lunch?"}, Next: "page 2"}, nil)

	inbox = inbox.JumpTo("deleted thread")
	request, _ = inbox.Pending()
	inbox = inbox.Resolve(request, listkit.Page[string]{}, errors.New("404 Not Found"))
	fmt.Println(inbox.Err())

	inbox = inbox.Dismiss().LoadMore()
	request, _ = inbox.Pending()
	fmt.Println(inbox.List(), request.Cursor)
	// Output:
	// 404 Not Found
	// [Invoice Lunch?] page 2
}

func ExampleInfiniteKeymap() {
	inbox := listkit.NewInfinite(listkit.InfiniteOptions[string]{
		Async:  listkit.AsyncOptions[string]{Key: func(subject string) string { return subject }},
		Window: listkit.VirtualOptions{Viewport: 2},
	})
	request, _ := inbox.Pending()
	inbox = inbox.Resolve(request, listkit.Page[string]{Items: []string{"Invoice", "Lunch?", "Minutes", "Tickets"}}, nil)

	keys := listkit.InfiniteKeymap[string]()
	for _, key := range []string{"down", "shift+down"} {
		inbox, _ = keys.Handle(inbox, listkit.KeyEvent{Key: key})
	}
	fmt.Println("focus", inbox.Focus(), "selected", inbox.Async().Selection())
	fmt.Println(inbox.Window().Visible())
	// Output:
	// focus 2 selected [Lunch? Minutes]
	// 1 3
}

func ExampleAsyncList_LoadPrev() {
	server, ctx := &room{newest: 12}, context.Background()
	a := listkit.NewAsyncList(listkit.AsyncOptions[int]{Direction: listkit.LoadAtTop, BothWays: true})
	a, _ = listkit.Settle(ctx, a.JumpTo("9"), server.load)
	fmt.Println(a.List(), a.NoPrev())
	a, _ = listkit.Settle(ctx, a.LoadPrev(), server.load)
	fmt.Println(a.List(), a.NoPrev())
	// Output:
	// [4 5 6 7 8] false
	// [4 5 6 7 8 9 10 11 12] true
}

func ExampleAsyncList_Refresh() {
	server, ctx := &room{newest: 20}, context.Background()
	a, _ := listkit.Settle(ctx, listkit.NewAsyncList(listkit.AsyncOptions[int]{Key: strconv.Itoa, Direction: listkit.LoadAtTop}), server.load)
	a, _ = listkit.Settle(ctx, a.LoadMore(), server.load)

	server.newest += 2
	a = a.Refresh()
	fmt.Println(a.Status(), a.List())
	a, _ = listkit.Settle(ctx, a, server.load)
	fmt.Println(a.Status(), a.List())
	// Output:
	// Loading [11 12 13 14 15 16 17 18 19 20]
	// Idle [13 14 15 16 17 18 19 20 21 22]
}

func ExamplePermanent() {
	failures := []error{listkit.RetryAfter(errors.New("429 Too Many Requests"), time.Millisecond), listkit.Permanent(errors.New("404 Not Found"))}
	tries := 0
	var load listkit.Loader[City] = func(context.Context, listkit.Request[City]) (listkit.Page[City], error) {
		tries++
		return listkit.Page[City]{}, failures[tries-1]
	}
	_, err := load.WithRetry(5, 0)(context.Background(), listkit.Request[City]{})
	fmt.Println(err, "after", tries, "tries")
	// Output: 404 Not Found after 2 tries
}

func ExampleInfinite() {
	feed := listkit.NewInfinite(listkit.InfiniteOptions[City]{
		Window:    listkit.VirtualOptions{Viewport: 2, Overscan: -1},
		Threshold: 1,
	})
	feed, _ = listkit.Settle(context.Background(), feed, loadCities) // enough to fill the viewport, and a little more
	fmt.Println(feed.Async().List())

	feed, _ = listkit.Settle(context.Background(), feed.ScrollBy(1), loadCities)
	fmt.Println(feed.Async().List())
	for item, city := range feed.Rows() {
		fmt.Println("line", item.Start-feed.Window().Offset(), city)
	}
	// Output:
	// [Oslo Lima Osaka Bergen]
	// [Oslo Lima Osaka Bergen Tokyo]
	// line 0 Lima
	// line 1 Osaka
}

// A chat loads older messages above, without moving those on screen.
func ExampleInfinite_chat() {
	chat := listkit.NewInfinite(listkit.InfiniteOptions[string]{
		Async:  listkit.AsyncOptions[string]{Direction: listkit.LoadAtTop},
		Window: listkit.VirtualOptions{Viewport: 2, FollowEnd: true},
	})
	for _, page := range []listkit.Page[string]{
		{Items: []string{"Lunch?", "Sure", "Noon, then"}, Next: "older"},
		{Items: []string{"Morning", "Hello"}},
	} {
		req, _ := chat.Pending()
		chat = chat.Resolve(req, page, nil)
		messages := chat.Async().List()
		fmt.Printf("%q of %d\n", messages.Slice(chat.Window().Visible()).Items(), messages.Len())
	}
	// Output:
	// ["Sure" "Noon, then"] of 3
	// ["Sure" "Noon, then"] of 5
}
