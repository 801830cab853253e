package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

var ctx = context.Background()

func Example() {
	main()
	// Output:
	// [Accra Bern Cairo]
	// [Accra Bern Cairo Doha Lagos Lima]
	// [Accra Bern Cairo Doha Lagos Lima Oslo]
}

func Example_failure() {
	offline := func(context.Context, listkit.Request[string]) (listkit.Page[string], error) {
		return listkit.Page[string]{}, errors.New("no network")
	}
	list := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	for _, load := range []listkit.Loader[string]{loadCities, offline, loadCities} {
		list, _ = listkit.Settle(ctx, list.LoadMore(), load) // the list keeps the error too
		fmt.Println(list.Status(), list.List(), list.Err())
	}
	// Output:
	// Idle [Accra Bern Cairo] <nil>
	// Failed [Accra Bern Cairo] no network
	// Idle [Accra Bern Cairo Doha Lagos Lima] <nil>
}

func Example_retry() {
	calls := 0
	var flaky listkit.Loader[string] = func(ctx context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		calls++
		if calls < 3 {
			return listkit.Page[string]{}, errors.New("server busy")
		}
		return loadCities(ctx, req)
	}
	list := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	list, err := listkit.Settle(ctx, list, flaky.WithRetry(3, 10*time.Millisecond))
	fmt.Println(list.List(), err, "after", calls, "calls")
	// Output:
	// [Accra Bern Cairo] <nil> after 3 calls
}

func Example_lateReply() {
	list := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	list = list.Search("L")
	older, _ := list.Pending()
	list = list.Search("Li")
	newer, _ := list.Pending()

	// The replies arrive in the wrong order.
	for _, req := range []listkit.Request[string]{newer, older} {
		page, err := loadCities(ctx, req)
		list = list.Resolve(req, page, err)
		fmt.Println("reply", page.Items, "list", list.List())
	}
	// Output:
	// reply [Lima] list [Lima]
	// reply [Lagos Lima] list [Lima]
}

func Example_all() {
	load := listkit.Loader[string](loadCities)
	for city, err := range load.All(ctx, listkit.Request[string]{Search: "o"}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(city)
	}
	// Output:
	// Cairo
	// Doha
	// Lagos
	// Oslo
}

// httpLoader loads pages such as {"items":["Accra","Bern"],"next":"Bern"} from an address.
func httpLoader(address string) listkit.Loader[string] {
	return func(ctx context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
		var page listkit.Page[string]
		params := url.Values{"cursor": {req.Cursor}, "q": {req.Search}}
		get, err := http.NewRequestWithContext(ctx, http.MethodGet, address+"?"+params.Encode(), nil)
		if err != nil {
			return page, err
		}
		res, err := http.DefaultClient.Do(get)
		if err != nil {
			return page, err
		}
		defer func() { _ = res.Body.Close() }()
		if res.StatusCode != http.StatusOK {
			return page, fmt.Errorf("loading cities: %s", res.Status)
		}
		err = json.NewDecoder(res.Body).Decode(&page)
		return page, err
	}
}

func TestHTTPLoader(t *testing.T) {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /cities", func(w http.ResponseWriter, r *http.Request) {
		req := listkit.Request[string]{Cursor: r.FormValue("cursor"), Search: r.FormValue("q")}
		page, err := loadCities(r.Context(), req)
		assert.NoError(t, err)
		assert.NoError(t, json.NewEncoder(w).Encode(page))
	})
	server := httptest.NewServer(mux)
	defer server.Close()

	load := httpLoader(server.URL + "/cities")
	list := listkit.NewAsyncList(listkit.AsyncOptions[string]{Search: "o"})
	list, err := listkit.Settle(t.Context(), list, load)
	require.NoError(t, err)
	list, err = listkit.Settle(t.Context(), list.LoadMore(), load)
	require.NoError(t, err)
	assert.Equal(t, []string{"Cairo", "Doha", "Lagos", "Oslo"}, list.List().Items())
	assert.True(t, list.NoMore())

	_, err = listkit.Settle(t.Context(), list.Reload(), httpLoader(server.URL+"/towns"))
	assert.EqualError(t, err, "loading cities: 404 Not Found")
}
