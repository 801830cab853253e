package listkit_test

import (
	"fmt"
	"strings"
	"sync"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/listkit/listkit"
)

func itself(s string) string { return s }

func ExampleSearchFuzzy() {
	files := listkit.ListOf("net/http/httptest/server.go", "net/rpc/server.go", "net/http/server.go", "net/http/client.go")
	v := listkit.NewView(files, listkit.ViewOptions[string]{Searcher: listkit.SearchFuzzy(itself)})
	fmt.Println(v.Search("httpserv").Rows())
	// Output: [net/http/server.go net/http/httptest/server.go]
}

func ExampleSearchWords() {
	places := listkit.ListOf("Großmarkt, Köln", "Łódź Fabryczna", "Grosvenor Square")
	v := listkit.NewView(places, listkit.ViewOptions[string]{Searcher: listkit.SearchWords(itself)})
	fmt.Println(v.Search("koln GROSS").Rows(), v.Search("lodz").Rows())
	// Output: [Großmarkt, Köln] [Łódź Fabryczna]
}

// A ranking of your own: a city's code counts for more than its name.
func ExampleSearchFunc() {
	searcher := listkit.SearchFunc(func(text string) func(City) (int, bool) {
		text = strings.ToUpper(text)
		return func(c City) (score int, ok bool) {
			if c.Code == text {
				return 1, true
			}
			return 0, strings.Contains(strings.ToUpper(c.Name), text)
		}
	})
	list := listkit.ListOf(City{Code: "LAX", Name: "Los Angeles"}, City{Code: "LOS", Name: "Lagos"})
	fmt.Println(listkit.NewView(list, listkit.ViewOptions[City]{Searcher: searcher}).Search("los").Rows())
	// Output: [Lagos Los Angeles]
}

func ExampleView_Highlights() {
	v := listkit.NewView(listkit.ListOf("São Paulo"), listkit.ViewOptions[string]{Searcher: listkit.SearchFuzzy(itself)}).Search("saop")
	name, done := v.At(0), 0
	for _, r := range v.Highlights(name) {
		fmt.Print(name[done:r.Start], "[", name[r.Start:r.End], "]")
		done = r.End
	}
	fmt.Println(name[done:])
	// Output: [São] [P]aulo
}

func ExampleCompareNatural() {
	fmt.Println(listkit.ListOf("file10", "File2", "éclair", "file1").SortFunc(listkit.CompareNatural))
	// Output: [éclair file1 File2 file10]
}

// Sorting for a language. A view may compare on any goroutine, and a Collator is
// for one at a time.
func ExampleByFunc() {
	swedish := sync.Pool{New: func() any { return collate.New(language.Swedish) }}
	byName := listkit.ByFunc(cityName, func(a, b string) int {
		collator := swedish.Get().(*collate.Collator)
		defer swedish.Put(collator)
		return collator.CompareString(a, b)
	})
	fmt.Println(listkit.ListOf(City{Name: "Örebro"}, City{Name: "Ystad"}, City{Name: "Åre"}).SortFunc(byName))
	// Output: [Ystad Åre Örebro]
}

// Rows without a value come last, whichever way the column is sorted.
func ExampleViewOptions() {
	v := listkit.NewView(cities.Prepend(City{Code: "ATL", Name: "Atlantis"}), listkit.ViewOptions[City]{
		Columns: cityColumns,
		Missing: map[string]func(City) bool{"country": func(c City) bool { return c.Country == "" }},
	})
	fmt.Println(v.SortBy(listkit.Sort{Column: "country"}).Rows())
	fmt.Println(v.SortBy(listkit.Sort{Column: "country", Desc: true}).Rows())
	// Output:
	// [Osaka Tokyo Oslo Bergen Lima Atlantis]
	// [Lima Oslo Bergen Osaka Tokyo Atlantis]
}
