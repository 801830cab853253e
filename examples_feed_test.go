package listkit_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/listkit/listkit"
)

// A list with a "load more" button.
func ExampleAsyncList() {
	server := map[string]listkit.Page[string]{ // by cursor
		"":   {Items: []string{"Bergen", "Lima"}, Next: "c1"},
		"c1": {Items: []string{"Osaka", "Oslo"}},
	}
	load := func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		return server[req.Cursor], nil
	}
	ctx := context.Background()

	// A new list is waiting for its first page, which Settle loads.
	cities := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	cities, err := listkit.Settle(ctx, cities, load)
	if err != nil {
		panic(err)
	}
	fmt.Println(cities.List(), "more:", !cities.NoMore())

	cities, err = listkit.Settle(ctx, cities.LoadMore(), load)
	if err != nil {
		panic(err)
	}
	fmt.Println(cities.List(), "more:", !cities.NoMore())
	// Output:
	// [Bergen Lima] more: true
	// [Bergen Lima Osaka Oslo] more: false
}

// An event loop starts a load only when the pending ID is new, so events that
// come meanwhile do not load a page twice.
func ExampleAsyncList_Pending() {
	var load listkit.Loader[string] = func(context.Context, listkit.Request[string]) (listkit.Page[string], error) {
		return listkit.Page[string]{Items: []string{"Bergen", "Lima"}}, nil
	}

	type state = listkit.AsyncList[string]
	events := make(chan func(state) state, 8)
	events <- state.LoadMore // an impatient user
	events <- state.LoadMore

	cities := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	var started listkit.RequestID
	for !cities.NoMore() {
		req, pending := cities.Pending()
		if pending && req.ID != started {
			started = req.ID
			fmt.Println("loading")
			go func() {
				page, err := load(context.Background(), req)
				events <- func(s state) state { return s.Resolve(req, page, err) }
			}()
		}
		event := <-events
		cities = event(cities)
	}
	fmt.Println(cities.List())
	// Output:
	// loading
	// [Bergen Lima]
}

// The answer to an old search is ignored, even if it arrives last.
func ExampleAsyncList_Resolve() {
	results := listkit.NewAsyncList(listkit.AsyncOptions[string]{Search: "g"})
	slow, _ := results.Pending()

	results = results.Search("go")
	quick, _ := results.Pending()

	results = results.Resolve(quick, listkit.Page[string]{Items: []string{"go", "gopher"}}, nil)
	results = results.Resolve(slow, listkit.Page[string]{Items: []string{"git", "go", "gopher"}}, nil)
	fmt.Println(results.List())
	// Output: [go gopher]
}

// After a failure the rows stay, and LoadMore requests the same page again.
func ExampleAsyncList_LoadMore() {
	cities := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	req, _ := cities.Pending()
	cities = cities.Resolve(req, listkit.Page[string]{Items: []string{"Bergen", "Lima"}, Next: "c1"}, nil)

	cities = cities.LoadMore()
	req, _ = cities.Pending()
	cities = cities.Resolve(req, listkit.Page[string]{}, errors.New("offline"))
	fmt.Println(cities.List(), cities.Status(), cities.Err())

	cities = cities.LoadMore()
	req, _ = cities.Pending()
	fmt.Println(cities.List(), cities.Status(), req.Cursor)
	// Output:
	// [Bergen Lima] Failed offline
	// [Bergen Lima] LoadingMore c1
}

// A list that was opened in the middle loads the page before.
func ExampleAsyncList_LoadPrev() {
	months := listkit.NewAsyncList(listkit.AsyncOptions[string]{BothWays: true})
	months = months.JumpTo("from March")
	req, _ := months.Pending()
	months = months.Resolve(req, listkit.Page[string]{Items: []string{"March", "April"}, Prev: "before March"}, nil)

	months = months.LoadPrev()
	req, _ = months.Pending()
	fmt.Printf("cursor %q, backward: %t\n", req.Cursor, req.Backward)

	months = months.Resolve(req, listkit.Page[string]{Items: []string{"January", "February"}}, nil)
	fmt.Println(months.List(), months.NoPrev())
	// Output:
	// cursor "before March", backward: true
	// [January February March April] true
}

// With Columns, sorting happens on the client, and later pages are sorted in.
func ExampleAsyncList_SortBy() {
	cities := listkit.NewAsyncList(listkit.AsyncOptions[string]{
		Columns: listkit.Columns[string]{"name": strings.Compare},
	})
	req, _ := cities.Pending()
	cities = cities.Resolve(req, listkit.Page[string]{Items: []string{"Oslo", "Lima"}, Next: "c1"}, nil)

	cities = cities.SortBy(listkit.Sort{Column: "name"})
	fmt.Println(cities.List(), cities.Status())

	cities = cities.LoadMore()
	req, _ = cities.Pending()
	cities = cities.Resolve(req, listkit.Page[string]{Items: []string{"Osaka", "Bergen"}}, nil)
	fmt.Println(cities.List())
	// Output:
	// [Lima Oslo] Idle
	// [Bergen Lima Osaka Oslo]
}

// The mail depends on which folder is open.
func ExampleAsyncList_WithDeps() {
	server := map[string][]string{"inbox": {"Invoice", "Lunch?"}, "archive": {"Minutes"}}
	load := func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		folder := req.Deps[0].(string)
		return listkit.Page[string]{Items: server[folder]}, nil
	}
	ctx := context.Background()

	mail := listkit.NewAsyncList(listkit.AsyncOptions[string]{Deps: []any{"inbox"}})
	mail, err := listkit.Settle(ctx, mail, load)
	fmt.Println(mail.List(), err)

	mail, err = listkit.Settle(ctx, mail.WithDeps("archive"), load)
	fmt.Println(mail.List(), err)
	// Output:
	// [Invoice Lunch?] <nil>
	// [Minutes] <nil>
}

// A row that is removed while a page loads stays removed, even if that page repeats it.
func ExampleAsyncList_WithList() {
	mail := listkit.NewAsyncList(listkit.AsyncOptions[string]{
		Key: func(subject string) string { return subject },
	})
	req, _ := mail.Pending()
	mail = mail.Resolve(req, listkit.Page[string]{Items: []string{"Invoice", "Lunch?"}, Next: "c1"}, nil)

	mail = mail.LoadMore()
	req, _ = mail.Pending()
	mail = mail.WithList(mail.List().RemoveKeys("Lunch?"))
	mail = mail.Resolve(req, listkit.Page[string]{Items: []string{"Lunch?", "Minutes"}}, nil)
	fmt.Println(mail.List())
	// Output: [Invoice Minutes]
}

// A message that is pushed while the first page is loading is not lost.
func ExampleAsyncList_Receive() {
	type Message struct {
		ID   int
		Text string
	}
	byID := func(a, b Message) int { return cmp.Compare(a.ID, b.ID) }
	chat := listkit.NewAsyncList(listkit.AsyncOptions[Message]{
		Key:       func(m Message) string { return strconv.Itoa(m.ID) },
		Direction: listkit.LoadAtTop,
	})
	req, _ := chat.Pending()

	chat = chat.Receive(byID, Message{ID: 9, Text: "Noon?"})
	page := listkit.Page[Message]{
		Items: []Message{{ID: 7, Text: "Lunch?"}, {ID: 8, Text: "Sure"}},
		Next:  "before 7",
	}
	chat = chat.Resolve(req, page, nil)
	fmt.Println(chat.List())

	// Message 2 is left out, because it belongs to a page that is not loaded.
	chat = chat.Receive(byID, Message{ID: 2, Text: "Hello (edited)"})
	chat = chat.ReceiveDeleted("8")
	fmt.Println(chat.List())
	// Output:
	// [{7 Lunch?} {8 Sure} {9 Noon?}]
	// [{7 Lunch?} {9 Noon?}]
}

// To poll, call Refresh at each tick of a timer.
func ExampleAsyncList_Refresh() {
	server := []string{"build: running", "test: queued"}
	load := func(context.Context, listkit.Request[string]) (listkit.Page[string], error) {
		return listkit.Page[string]{Items: server}, nil
	}
	ctx := context.Background()

	jobs := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	jobs, err := listkit.Settle(ctx, jobs, load)
	if err != nil {
		panic(err)
	}

	server = []string{"build: done", "test: running"}
	jobs = jobs.Refresh()
	fmt.Printf("%v %q\n", jobs.Status(), jobs.List().Items())

	jobs, err = listkit.Settle(ctx, jobs, load)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v %q\n", jobs.Status(), jobs.List().Items())
	// Output:
	// Loading ["build: running" "test: queued"]
	// Idle ["build: done" "test: running"]
}

// A link turns out to be dead, and the user goes on with the rows that they had.
func ExampleAsyncList_Dismiss() {
	inbox := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	req, _ := inbox.Pending()
	inbox = inbox.Resolve(req, listkit.Page[string]{Items: []string{"Invoice", "Lunch?"}, Next: "page 2"}, nil)

	inbox = inbox.JumpTo("deleted thread")
	req, _ = inbox.Pending()
	inbox = inbox.Resolve(req, listkit.Page[string]{}, errors.New("404 Not Found"))
	fmt.Println(inbox.Err())

	inbox = inbox.Dismiss().LoadMore()
	req, _ = inbox.Pending()
	fmt.Println(inbox.List(), req.Cursor)
	// Output:
	// 404 Not Found
	// [Invoice Lunch?] page 2
}

// A server that pages by offset sends no cursor. The loader reads the request's
// Offset, and IsNoMore finds the last page from the server's total.
func ExampleAsyncOptions() {
	server := []string{"Bergen", "Lima", "Osaka", "Oslo", "Tokyo"}
	load := func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		end := min(req.Offset+3, len(server))
		return listkit.Page[string]{Items: server[req.Offset:end], Meta: len(server)}, nil
	}

	cities := listkit.NewAsyncList(listkit.AsyncOptions[string]{
		IsNoMore: func(loaded listkit.List[string], last listkit.Page[string]) bool {
			total := last.Meta.(int)
			return loaded.Len() >= total
		},
	})
	for !cities.NoMore() {
		var err error
		cities, err = listkit.Settle(context.Background(), cities.LoadMore(), load)
		if err != nil {
			panic(err)
		}
		fmt.Println(cities.List())
	}
	// Output:
	// [Bergen Lima Osaka]
	// [Bergen Lima Osaka Oslo Tokyo]
}

// A loader for a JSON API, which turns the API's response into a Page.
func ExampleLoader() {
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		bodies := map[string]string{
			"":   `{"books": [{"title": "Emma"}, {"title": "Kim"}], "next_token": "t1"}`,
			"t1": `{"books": [{"title": "Ulysses"}]}`,
		}
		_, _ = fmt.Fprint(w, bodies[r.FormValue("token")])
	}))
	defer api.Close()

	type Book struct {
		Title string `json:"title"`
	}
	var load listkit.Loader[Book] = func(ctx context.Context, req listkit.Request[Book]) (listkit.Page[Book], error) {
		var none listkit.Page[Book]
		address := api.URL + "/books?token=" + url.QueryEscape(req.Cursor)
		get, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
		if err != nil {
			return none, err
		}
		res, err := http.DefaultClient.Do(get)
		if err != nil {
			return none, err
		}
		defer func() { _ = res.Body.Close() }()
		if res.StatusCode != http.StatusOK {
			return none, errors.New(res.Status)
		}

		var body struct {
			Books     []Book `json:"books"`
			NextToken string `json:"next_token"` // absent on the last page
		}
		err = json.NewDecoder(res.Body).Decode(&body)
		if err != nil {
			return none, err
		}
		return listkit.Page[Book]{Items: body.Books, Next: body.NextToken}, nil
	}

	// All reads every page. Settle and Run take the same loader, to fill a list.
	for book, err := range load.All(context.Background(), listkit.Request[Book]{}) {
		if err != nil {
			panic(err)
		}
		fmt.Println(book.Title)
	}
	// Output:
	// Emma
	// Kim
	// Ulysses
}

// The loader marks its errors, to say which are worth retrying and when.
func ExampleLoader_WithRetry() {
	statuses := []int{503, 429, 404} // what the server answers, in turn
	var load listkit.Loader[string] = func(context.Context, listkit.Request[string]) (listkit.Page[string], error) {
		status := statuses[0]
		statuses = statuses[1:]
		fmt.Println("got", status)

		err := errors.New(http.StatusText(status))
		switch status {
		case http.StatusTooManyRequests:
			err = listkit.RetryAfter(err, 50*time.Millisecond)
		case http.StatusNotFound:
			err = listkit.Permanent(err)
		}
		return listkit.Page[string]{}, err
	}

	load = load.WithRetry(5, 10*time.Millisecond)
	_, err := load(context.Background(), listkit.Request[string]{})
	fmt.Println("gave up:", err)
	// Output:
	// got 503
	// got 429
	// got 404
	// gave up: Not Found
}

// Hooks that are added before WithRetry see every try. Added after it, they would
// see only the outcome.
func ExampleHooks() {
	tries := 0
	var load listkit.Loader[string] = func(context.Context, listkit.Request[string]) (listkit.Page[string], error) {
		tries++
		if tries == 1 {
			return listkit.Page[string]{}, errors.New("503 Service Unavailable")
		}
		return listkit.Page[string]{Items: []string{"Bergen", "Lima"}}, nil
	}

	load = load.WithHooks(listkit.Hooks[string]{
		OnError: func(_ listkit.Request[string], err error) {
			fmt.Println("failed:", err)
		},
		OnSuccess: func(_ listkit.Request[string], page listkit.Page[string]) {
			fmt.Println("loaded", len(page.Items), "rows")
		},
	})
	load = load.WithRetry(3, 10*time.Millisecond)

	page, err := load(context.Background(), listkit.Request[string]{})
	fmt.Println(page.Items, err)
	// Output:
	// failed: 503 Service Unavailable
	// loaded 2 rows
	// [Bergen Lima] <nil>
}

// Search as you type: of five keystrokes, only the last reaches the server.
func ExampleRun() {
	var load listkit.Loader[string] = func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		fmt.Println("searching for", req.Search)
		var page listkit.Page[string]
		for _, city := range []string{"Lima", "Osaka", "Oslo"} {
			if strings.HasPrefix(city, req.Search) {
				page.Items = append(page.Items, city)
			}
		}
		return page, nil
	}
	load = load.WithDebounce(300 * time.Millisecond)

	type state = listkit.AsyncList[string]
	store := listkit.NewStore(listkit.NewAsyncList(listkit.AsyncOptions[string]{}))
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	go func() { _ = listkit.Run(ctx, store, load) }() // it returns when ctx ends

	for _, text := range []string{"O", "Os", "Osa", "Osak", "Osaka"} {
		store.Update(func(s state) state { return s.Search(text) })
	}
	for results := range store.Watch(ctx) {
		if results.Status() != listkit.Loading {
			fmt.Println(results.List())
			break
		}
	}
	// Output:
	// searching for Osaka
	// [Osaka]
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

// Two parts of a program share a list of open files, and know only its name.
func ExampleRegistry() {
	type Files = listkit.List[string]
	var registry listkit.Registry[Files]

	inEditor := registry.Get("open files", Files{})
	inEditor.Update(func(files Files) Files { return files.Append("go.mod", "main.go") })

	inMenu := registry.Get("open files", Files{})
	fmt.Println(inMenu.Load())
	// Output: [go.mod main.go]
}

// A feed that loads more posts as it is scrolled. Sizes are in pixels.
func ExampleInfinite() {
	// This stands in for a server with endless posts, 20 to a page.
	load := func(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		var page listkit.Page[string]
		for i := range 20 {
			page.Items = append(page.Items, fmt.Sprint("post ", req.Offset+i))
		}
		page.Next = fmt.Sprint("after ", req.Offset+19)
		return page, nil
	}
	ctx := context.Background()

	feed := listkit.NewInfinite(listkit.InfiniteOptions[string]{
		Window: listkit.VirtualOptions{ItemSize: 200, Viewport: 600},
	})
	feed, err := listkit.Settle(ctx, feed, load)
	if err != nil {
		panic(err)
	}
	fmt.Println(feed.Async().List().Len(), "posts loaded")

	// Scrolling to the last of them requests the next page.
	feed, err = listkit.Settle(ctx, feed.ScrollBy(3400), load)
	if err != nil {
		panic(err)
	}
	fmt.Println(feed.Async().List().Len(), "posts loaded")

	// The rows to draw are the three in the viewport, and three more on each side.
	for item, post := range feed.Rows() {
		fmt.Println(post, "at y =", item.Start-feed.Window().Offset())
	}
	// Output:
	// 20 posts loaded
	// 40 posts loaded
	// post 14 at y = -600
	// post 15 at y = -400
	// post 16 at y = -200
	// post 17 at y = 0
	// post 18 at y = 200
	// post 19 at y = 400
	// post 20 at y = 600
	// post 21 at y = 800
	// post 22 at y = 1000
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
		visible := messages.Slice(chat.Window().Visible())
		fmt.Printf("%q of %d\n", visible.Items(), messages.Len())
	}
	// Output:
	// ["Sure" "Noon, then"] of 3
	// ["Sure" "Noon, then"] of 5
}

// A busy chat in bounded memory. It follows new messages only while the user is at
// the end, and holds three pages' worth however many arrive.
func ExampleInfinite_Receive() {
	// A message is just its number here, and a cursor is the number of a message.
	chat := listkit.NewInfinite(listkit.InfiniteOptions[int]{
		Async: listkit.AsyncOptions[int]{
			Key:       strconv.Itoa,
			Direction: listkit.LoadAtTop,
			MaxPages:  3,
			CursorAt:  func(edge int, _ bool) string { return strconv.Itoa(edge) },
		},
		Window: listkit.VirtualOptions{Viewport: 3, FollowEnd: true},
	})
	numbers := func(first, last int) []int {
		var messages []int
		for n := first; n <= last; n++ {
			messages = append(messages, n)
		}
		return messages
	}
	show := func(what string) {
		held := chat.Async().List()
		fmt.Println(what, held.Slice(chat.Window().Visible()), "of", held.Len())
	}

	req, _ := chat.Pending()
	chat = chat.Resolve(req, listkit.Page[int]{Items: numbers(801, 1000), Next: "801"}, nil)
	show("opened:")

	chat = chat.Receive(cmp.Compare[int], numbers(1001, 2000)...)
	show("following:")

	chat = chat.ScrollBy(-10)
	chat = chat.Receive(cmp.Compare[int], numbers(2001, 3000)...)
	show("reading back:")
	// Output:
	// opened: [998 999 1000] of 200
	// following: [1998 1999 2000] of 600
	// reading back: [1988 1989 1990] of 600
}

func ExampleInfiniteKeymap() {
	inbox := listkit.NewInfinite(listkit.InfiniteOptions[string]{
		Async:  listkit.AsyncOptions[string]{Key: func(subject string) string { return subject }},
		Window: listkit.VirtualOptions{Viewport: 2},
	})
	req, _ := inbox.Pending()
	inbox = inbox.Resolve(req, listkit.Page[string]{Items: []string{"Invoice", "Lunch?", "Minutes", "Tickets"}}, nil)

	keys := listkit.InfiniteKeymap[string]()
	for _, key := range []string{"down", "shift+down"} {
		inbox, _ = keys.Handle(inbox, listkit.KeyEvent{Key: key})
	}
	mail := inbox.Async().List()
	fmt.Println("focus:", mail.At(inbox.Focus()))
	fmt.Println("selected:", inbox.Async().Selection())
	fmt.Println("visible:", mail.Slice(inbox.Window().Visible()))
	// Output:
	// focus: Minutes
	// selected: [Lunch? Minutes]
	// visible: [Lunch? Minutes]
}
