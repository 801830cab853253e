package listkit_test

import (
	"fmt"
	"log"
	"net/url"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/listkit/listkit"
)

// A table that the user sorts, pages through, searches and selects in.
func ExampleView() {
	type city struct{ Name, Country string }
	name := func(c city) string { return c.Name }
	country := func(c city) string { return c.Country }

	cities := listkit.NewList([]city{
		{"Oslo", "Norway"},
		{"Lima", "Peru"},
		{"Osaka", "Japan"},
		{"Bergen", "Norway"},
		{"Tokyo", "Japan"},
	}, listkit.ListOptions[city]{Key: name})

	table := listkit.NewView(cities, listkit.ViewOptions[city]{
		PageSize: 3,
		Columns:  listkit.Columns[city]{"name": listkit.By(name), "country": listkit.By(country)},
		Searcher: listkit.SearchWords(name, country),
	})

	table = table.SortBy(listkit.Sort{Column: "name"})
	fmt.Println(table.Pagination(), table.Rows())

	table = table.NextPage()
	fmt.Println(table.Pagination(), table.Rows())

	table = table.Search("norway")
	fmt.Println(table.Pagination(), table.Rows())

	table = table.Toggle("Oslo")
	fmt.Println("selected:", table.Selected())
	// Output:
	// page 1 of 2 [{Bergen Norway} {Lima Peru} {Osaka Japan}]
	// page 2 of 2 [{Oslo Norway} {Tokyo Japan}]
	// page 1 of 1 [{Bergen Norway} {Oslo Norway}]
	// selected: [{Oslo Norway}]
}

// With KeepSelection, the user can collect rows from several searches.
func ExampleViewOptions() {
	name := func(person string) string { return person }
	people := listkit.NewList(
		[]string{"Amara", "Bjørn", "Chen", "Dolores"},
		listkit.ListOptions[string]{Key: name},
	)
	invite := listkit.NewView(people, listkit.ViewOptions[string]{
		Searcher:      listkit.SearchWords(name),
		KeepSelection: true,
	})

	invite = invite.Search("dol").Toggle("Dolores")
	invite = invite.Search("ama").Toggle("Amara")
	fmt.Println("shown:", invite.Rows())
	fmt.Println("selected:", invite.Selected())
	// Output:
	// shown: [Amara]
	// selected: [Amara Dolores]
}

// Rows without a value come last, whichever way the column is sorted.
func ExampleViewOptions_missing() {
	type task struct{ Title, Due string }
	tasks := listkit.ListOf(
		task{Title: "Tidy up"},
		task{Title: "Pay rent", Due: "2026-03-01"},
		task{Title: "File taxes", Due: "2026-04-15"},
	)
	table := listkit.NewView(tasks, listkit.ViewOptions[task]{
		Columns: listkit.Columns[task]{"due": listkit.By(func(t task) string { return t.Due })},
		Missing: map[string]func(task) bool{"due": func(t task) bool { return t.Due == "" }},
	})

	fmt.Println(table.SortBy(listkit.Sort{Column: "due"}).Rows())
	fmt.Println(table.SortBy(listkit.Sort{Column: "due", Desc: true}).Rows())
	// Output:
	// [{Pay rent 2026-03-01} {File taxes 2026-04-15} {Tidy up }]
	// [{File taxes 2026-04-15} {Pay rent 2026-03-01} {Tidy up }]
}

// The most points first, and teams with equal points by name.
func ExampleColumns() {
	type team struct {
		Name   string
		Points int
	}
	teams := listkit.ListOf(team{"Molde", 52}, team{"Brann", 59}, team{"Viking", 57}, team{"Bodø", 59})
	table := listkit.NewView(teams, listkit.ViewOptions[team]{
		Columns: listkit.Columns[team]{
			"name":   listkit.By(func(t team) string { return t.Name }),
			"points": listkit.By(func(t team) int { return t.Points }),
		},
	})

	table = table.SortBy(listkit.Sort{Column: "points", Desc: true}, listkit.Sort{Column: "name"})
	fmt.Println(table.Rows())
	// Output: [{Bodø 59} {Brann 59} {Viking 57} {Molde 52}]
}

// Three clicks on a column's header.
func ExampleView_ToggleSort() {
	cities := listkit.ListOf("Oslo", "Bergen", "Tokyo", "Lima")
	table := listkit.NewView(cities, listkit.ViewOptions[string]{
		Columns: listkit.Columns[string]{"name": strings.Compare},
	})

	for range 3 {
		table = table.ToggleSort("name")
		fmt.Println(table.Rows())
	}
	// Output:
	// [Bergen Lima Oslo Tokyo]
	// [Tokyo Oslo Lima Bergen]
	// [Oslo Bergen Tokyo Lima]
}

// A new filter replaces the last one, and nil removes it.
func ExampleView_Filter() {
	files := listkit.ListOf("main.go", "main_test.go", "go.mod", "README.md")
	table := listkit.NewView(files, listkit.ViewOptions[string]{})

	table = table.Filter(func(file string) bool { return strings.HasSuffix(file, ".go") })
	fmt.Println(table.Len(), "of", table.List().Len(), table.Rows())

	table = table.Filter(nil)
	fmt.Println(table.Len(), "of", table.List().Len(), table.Rows())
	// Output:
	// 2 of 4 [main.go main_test.go]
	// 4 of 4 [main.go main_test.go go.mod README.md]
}

// A new item goes to its place in the sort, and the focus stays on its row.
func ExampleView_WithList() {
	cities := listkit.ListOf("Oslo", "Lima", "Bergen")
	table := listkit.NewView(cities, listkit.ViewOptions[string]{})
	table = table.SortFunc(strings.Compare).WithFocus(1)
	focused, _ := table.Focused()
	fmt.Println(table.Rows(), "focus:", focused)

	table = table.WithList(table.List().Append("Cusco"))
	focused, _ = table.Focused()
	fmt.Println(table.Rows(), "focus:", focused)
	// Output:
	// [Bergen Lima Oslo] focus: Lima
	// [Bergen Cusco Lima Oslo] focus: Lima
}

// A table that keeps its state in the URL.
func ExampleView_WithQuery() {
	cities := listkit.ListOf("Oslo", "Lima", "Osaka", "Bergen", "Tokyo")
	table := listkit.NewView(cities, listkit.ViewOptions[string]{
		Columns: listkit.Columns[string]{"name": strings.Compare},
	})
	opts := listkit.QueryOptions{Columns: []string{"name"}}

	values, err := url.ParseQuery("sort=name&page=2&page_size=2")
	if err != nil {
		log.Fatal(err)
	}
	query, err := listkit.ParseQuery(values, opts)
	if err != nil {
		log.Fatal(err)
	}

	table = table.WithQuery(query)
	fmt.Println(table.Rows())
	fmt.Println("next:", table.NextPage().Query().Values(opts).Encode())
	// Output:
	// [Osaka Oslo]
	// next: page=3&page_size=2&sort=name
}

// Click takes an index among all the matching rows. For a click on a page, add the
// index at which that page starts.
func ExampleView_Click() {
	months := listkit.NewList(
		[]string{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug"},
		listkit.ListOptions[string]{Key: func(month string) string { return month }},
	)
	table := listkit.NewView(months, listkit.ViewOptions[string]{PageSize: 4}).GoToPage(2)
	start, _ := table.Pagination().Bounds()

	table = table.Click(start, 0) // the page's first row, with no modifier
	fmt.Println(table.Selected())

	table = table.Click(start+2, listkit.ModShift)
	fmt.Println(table.Selected())

	table = table.Click(start+1, listkit.ModCtrl)
	fmt.Println(table.Selected())
	// Output:
	// [May]
	// [May Jun Jul]
	// [May Jul]
}

// The user searches, ticks "select all", unticks one row, and deletes the rest.
func ExampleView_ToggleAll() {
	name := func(file string) string { return file }
	files := listkit.NewList(
		[]string{"build.log", "main.go", "error.log", "test.log"},
		listkit.ListOptions[string]{Key: name},
	)
	table := listkit.NewView(files, listkit.ViewOptions[string]{Searcher: listkit.SearchWords(name)})

	table = table.Search(".log").ToggleAll()
	fmt.Println(table.CheckState(), table.SelectedCount(), "of", table.Len())

	table = table.Toggle("error.log")
	fmt.Println(table.CheckState(), table.SelectedCount(), "of", table.Len())

	table = table.RemoveSelected()
	fmt.Println(table.List())
	// Output:
	// Checked 3 of 3
	// Mixed 2 of 3
	// [main.go error.log]
}

// A header above each group.
func ExampleView_StartsGroup() {
	type city struct{ Name, Country string }
	cities := listkit.ListOf(
		city{"Oslo", "Norway"},
		city{"Osaka", "Japan"},
		city{"Bergen", "Norway"},
		city{"Tokyo", "Japan"},
	)
	table := listkit.NewView(cities, listkit.ViewOptions[city]{
		Group: listkit.By(func(c city) string { return c.Country }),
	})

	for i, c := range table.All() {
		if table.StartsGroup(i) {
			fmt.Println(c.Country)
		}
		fmt.Println("-", c.Name)
	}
	// Output:
	// Japan
	// - Osaka
	// - Tokyo
	// Norway
	// - Oslo
	// - Bergen
}

// A sticky header in a list that scrolls: the first line always names the group of
// the row under it.
func ExampleView_StartsGroup_sticky() {
	type city struct{ Name, Country string }
	cities := listkit.ListOf(
		city{"Osaka", "Japan"},
		city{"Tokyo", "Japan"},
		city{"Kyoto", "Japan"},
		city{"Oslo", "Norway"},
		city{"Bergen", "Norway"},
	)
	view := listkit.NewView(cities, listkit.ViewOptions[city]{
		Group: listkit.By(func(c city) string { return c.Country }),
	})
	list := listkit.NewScrollView(view, listkit.ScrollViewOptions[city]{
		// The padding keeps the focused row from going under the sticky header.
		Window:     listkit.VirtualOptions{Viewport: 4, ScrollPaddingStart: 1},
		HeaderSize: 1,
	})
	list = list.ScrollBy(2)

	lines := make([]string, list.Window().Viewport())
	top := list.Window().Offset()
	draw := func(line int, text string) {
		if line >= 0 && line < len(lines) {
			lines[line] = text
		}
	}
	for item, c := range list.Rows() {
		// A row that starts a group has two lines: the header, and then its own.
		if list.View().StartsGroup(item.Index) {
			draw(item.Start-top, c.Country)
		}
		draw(item.End-1-top, "- "+c.Name)

		isOnFirstLine := item.Start <= top && top < item.End
		if isOnFirstLine {
			draw(0, c.Country)
		}
	}
	fmt.Println(strings.Join(lines, "\n"))
	// Output:
	// Japan
	// - Kyoto
	// Norway
	// - Oslo
}

// Type-ahead: each press of a letter goes to the next row that starts with it.
func ExampleView_FocusNext() {
	cities := listkit.ListOf("Oslo", "Lima", "Osaka", "Bergen")
	menu := listkit.NewView(cities, listkit.ViewOptions[string]{})

	for _, letter := range []string{"l", "o", "o"} {
		menu = menu.FocusNext(func(city string) bool {
			return strings.HasPrefix(strings.ToLower(city), letter)
		})
		focused, _ := menu.Focused()
		fmt.Println(letter, focused)
	}
	// Output:
	// l Lima
	// o Osaka
	// o Oslo
}

// With FocusOnItem, the user finds a row, clears the search, and is still on it.
func ExampleFocusPolicy() {
	cities := listkit.ListOf("Oslo", "Lima", "Osaka", "Bergen", "Tokyo")
	table := listkit.NewView(cities, listkit.ViewOptions[string]{
		PageSize: 2,
		Searcher: listkit.SearchWords(func(city string) string { return city }),
		Focus:    listkit.FocusOnItem,
	})

	table = table.Search("bergen")
	table = table.Search("")

	focused, _ := table.Focused()
	fmt.Println(focused, "on", table.Pagination())
	// Output: Bergen on page 2 of 3
}

// Every word must be in one of the fields. Case and accents do not matter.
func ExampleSearcher() {
	type station struct{ Name, City string }
	stations := listkit.ListOf(
		station{"Hauptbahnhof", "Köln"},
		station{"Hauptbahnhof", "München"},
		station{"Fabryczna", "Łódź"},
	)
	table := listkit.NewView(stations, listkit.ViewOptions[station]{
		Searcher: listkit.SearchWords(
			func(s station) string { return s.Name },
			func(s station) string { return s.City },
		),
	})

	fmt.Println(table.Search("koln HAUPT").Rows())
	fmt.Println(table.Search("lodz").Rows())
	// Output:
	// [{Hauptbahnhof Köln}]
	// [{Fabryczna Łódź}]
}

// A file picker. The best match comes first.
func ExampleSearchFuzzy() {
	files := listkit.ListOf(
		"net/http/httptest/server.go",
		"net/rpc/server.go",
		"net/http/server.go",
		"net/http/client.go",
	)
	picker := listkit.NewView(files, listkit.ViewOptions[string]{
		Searcher: listkit.SearchFuzzy(func(path string) string { return path }),
	})

	fmt.Println(picker.Search("httpserv").Rows())
	// Output: [net/http/server.go net/http/httptest/server.go]
}

// A ranking of your own: an airport's code counts for more than its city.
func ExampleSearchFunc() {
	type airport struct{ Code, City string }
	airports := listkit.ListOf(
		airport{"LAX", "Los Angeles"},
		airport{"LOS", "Lagos"},
		airport{"LIM", "Lima"},
	)
	searcher := listkit.SearchFunc(func(text string) func(airport) (int, bool) {
		text = strings.ToUpper(text) // once for the search, not for each row
		return func(a airport) (score int, ok bool) {
			if a.Code == text {
				return 1, true
			}
			return 0, strings.Contains(strings.ToUpper(a.City), text)
		}
	})
	picker := listkit.NewView(airports, listkit.ViewOptions[airport]{Searcher: searcher})

	fmt.Println(picker.Search("los").Rows())
	// Output: [{LOS Lagos} {LAX Los Angeles}]
}

// MatchText ignores case, but not accents.
func ExampleMatchText() {
	places := listkit.ListOf("Café Central", "Cafe Luna", "Central Park")
	table := listkit.NewView(places, listkit.ViewOptions[string]{
		Match: listkit.MatchText(func(place string) string { return place }),
	})

	fmt.Printf("%q\n", table.Search("central").Rows())
	fmt.Printf("%q\n", table.Search("café").Rows())
	// Output:
	// ["Café Central" "Central Park"]
	// ["Café Central"]
}

// Brackets stand here for bold or colour.
func ExampleView_Highlights() {
	cities := listkit.ListOf("São Paulo", "Lima", "Saint Paul")
	table := listkit.NewView(cities, listkit.ViewOptions[string]{
		Searcher: listkit.SearchWords(func(city string) string { return city }),
	})
	table = table.Search("sa paul")

	for _, city := range table.Rows() {
		printed := 0
		for _, r := range table.Highlights(city) {
			fmt.Printf("%s[%s]", city[printed:r.Start], city[r.Start:r.End])
			printed = r.End
		}
		fmt.Println(city[printed:])
	}
	// Output:
	// [Sã]o [Paul]o
	// [Sa]int [Paul]
}

func ExampleCompareNatural() {
	files := []string{"scan10.pdf", "Scan2.pdf", "école.pdf", "scan1.pdf"}
	slices.SortFunc(files, listkit.CompareNatural)
	fmt.Println(files)

	// A minus is read as a hyphen, so negative numbers are not in numeric order.
	temperatures := []string{"3", "-10", "-2"}
	slices.SortFunc(temperatures, listkit.CompareNatural)
	fmt.Println(temperatures)
	// Output:
	// [école.pdf scan1.pdf Scan2.pdf scan10.pdf]
	// [-2 -10 3]
}

// Sorting by the alphabet of a language, with golang.org/x/text/collate.
func ExampleByFunc() {
	type town struct{ Name, County string }
	towns := listkit.ListOf(
		town{"Örebro", "Örebro"},
		town{"Ystad", "Skåne"},
		town{"Åre", "Jämtland"},
	)

	// A view may compare on any goroutine that reads it, and a Collator is not safe
	// for concurrent use. So each comparison borrows one from a pool.
	collators := sync.Pool{New: func() any { return collate.New(language.Swedish) }}
	inSwedish := func(a, b string) int {
		collator := collators.Get().(*collate.Collator)
		defer collators.Put(collator)
		return collator.CompareString(a, b)
	}
	byName := listkit.ByFunc(func(t town) string { return t.Name }, inSwedish)

	table := listkit.NewView(towns, listkit.ViewOptions[town]{}).SortFunc(byName)
	fmt.Println(table.Rows())
	// Output: [{Ystad Skåne} {Åre Jämtland} {Örebro Örebro}]
}
