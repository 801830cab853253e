package listkit_test

import (
	"fmt"
	"strings"
	"sync"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/listkit/listkit"
)

func ExampleView() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{PageSize: 3, Columns: cityColumns}).
		Filter(func(c City) bool { return c.Country != "Peru" }).
		SortBy(listkit.Sort{Column: "country"}, listkit.Sort{Column: "name", Desc: true})

	fmt.Println(v.Rows(), v.NextPage().Rows(), v.Len())
	// Output: [Tokyo Osaka Oslo] [Bergen] 4
}

func ExampleMatchText() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{Match: listkit.MatchText(cityName, cityCountry)})
	fmt.Println(v.Search("os").Rows())
	fmt.Println(v.Search("JAPAN os").Rows())
	// Output:
	// [Oslo Osaka]
	// [Osaka]
}

func ExampleColumns() {
	columns := listkit.Columns[string]{
		"length": listkit.By(func(s string) int { return len(s) }),
		"text":   listkit.By(strings.ToLower),
	}
	v := listkit.NewView(listkit.ListOf("pear", "Plum", "fig", "apple"), listkit.ViewOptions[string]{Columns: columns})
	fmt.Println(v.SortBy(listkit.Sort{Column: "length", Desc: true}, listkit.Sort{Column: "text"}).Rows())
	// Output: [apple pear Plum fig]
}

// Three clicks on a column's header. Ties keep the list's order both ways.
func ExampleView_ToggleSort() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{Columns: cityColumns})
	for range 3 {
		v = v.ToggleSort("country")
		fmt.Println(v.Rows())
	}
	// Output:
	// [Osaka Tokyo Oslo Bergen Lima]
	// [Lima Oslo Bergen Osaka Tokyo]
	// [Oslo Lima Osaka Bergen Tokyo]
}

// The focus and the selection stay on their rows when the data changes.
func ExampleView_WithList() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{}).SortFunc(listkit.By(cityName)).WithFocus(1).Toggle("OSL")
	fmt.Println(v.Rows(), v.Focus(), v.Selected())

	v = v.WithList(v.List().Append(City{"CUZ", "Cusco", "Peru"}))
	fmt.Println(v.Rows(), v.Focus(), v.Selected())
	// Output:
	// [Bergen Lima Osaka Oslo Tokyo] 1 [Oslo]
	// [Bergen Cusco Lima Osaka Oslo Tokyo] 2 [Oslo]
}

func ExampleView_WithQuery() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{Columns: cityColumns}).
		WithQuery(listkit.Query{Page: 9, PageSize: 2, Sort: []listkit.Sort{{Column: "name"}}})

	fmt.Println(v.Rows(), v.Query().Values(listkit.QueryOptions{}).Encode())
	// Output: [Tokyo] page=3&page_size=2&sort=name
}

func ExampleView_ToggleAll() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{Match: listkit.MatchText(cityCountry)}).Search("norway")
	fmt.Println(v.CheckState(), v.Toggle("OSL").CheckState(), v.ToggleAll().CheckState())
	fmt.Println(v.ToggleAll().RemoveSelected().List())
	// Output:
	// Unchecked Mixed Checked
	// [Lima Osaka Tokyo]
}

// A sticky header: the first line always names the group of the row under it.
func ExampleView_StartsGroup() {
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

// Type-ahead: each press of a letter goes to the next row that starts with it.
func ExampleView_FocusNext() {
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

// Clearing the search, or sorting, leaves the focus on the same city.
func ExampleFocusPolicy() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{PageSize: 2, Searcher: listkit.SearchWords(cityName), Focus: listkit.FocusOnItem})
	v = v.Search("osaka").Search("").SortFunc(listkit.By(cityName))
	city, _ := v.Focused()
	fmt.Println(city, v.Pagination())
	// Output: Osaka page 2 of 3
}

func ExampleView_SelectedCount() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{}).ToggleAll().Toggle("OSL")
	fmt.Println(v.SelectedCount(), "of", v.Len())
	// Output: 4 of 5
}

// Moving the focus turns the page.
func ExampleView_WithFocus() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{PageSize: 2}).WithFocus(3)
	fmt.Println(v.Pagination(), v.Rows())
	// Output: page 2 of 3 [Osaka Bergen]
}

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
