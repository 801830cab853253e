// Loading fetches a list page by page, until there is no more.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/listkit/listkit"
)

var cities = []string{"Accra", "Bern", "Cairo", "Doha", "Lagos", "Lima", "Oslo"} // sorted

// loadCities stands in for a server. Its cursor is the last city that it sent.
func loadCities(_ context.Context, req listkit.Request[string]) (listkit.Page[string], error) {
	var page listkit.Page[string]
	for _, city := range cities {
		if city <= req.Cursor || !strings.Contains(city, req.Search) {
			continue
		}
		if len(page.Items) == 3 {
			page.Next = page.Items[2] // the page is full, and there is more
			break
		}
		page.Items = append(page.Items, city)
	}
	return page, nil
}

func main() {
	ctx := context.Background()
	list := listkit.NewAsyncList(listkit.AsyncOptions[string]{})
	for !list.NoMore() {
		var err error
		list, err = listkit.Settle(ctx, list.LoadMore(), loadCities)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(list.List())
	}
}
