package listkit_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/listkit/listkit"
)

func Example() {
	cities := listkit.ListOf("Oslo", "Lima", "Lagos", "Osaka", "Lisbon")
	table := listkit.NewView(cities, listkit.ViewOptions[string]{
		PageSize: 2,
		Searcher: listkit.SearchWords(func(city string) string { return city }),
	})

	// Each method returns a new snapshot, and leaves the old one as it was.
	found := table.Search("os").SortFunc(strings.Compare)
	fmt.Println(found.Rows())            // [Lagos Osaka]
	fmt.Println(found.NextPage().Rows()) // [Oslo]
	fmt.Println(table.Rows())            // [Oslo Lima]
	// Output:
	// [Lagos Osaka]
	// [Oslo]
	// [Oslo Lima]
}

// A City is the item of most examples.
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

var cityColumns = listkit.Columns[City]{"name": listkit.By(cityName), "country": listkit.By(cityCountry)}

func ExampleList() {
	before := listkit.ListOf("wake", "work", "sleep")
	after := before.Insert(1, "coffee").Set(2, "hike")

	fmt.Println(after)
	fmt.Println(before) // keeping this is all that undo takes
	// Output:
	// [wake coffee hike sleep]
	// [wake work sleep]
}

func ExampleListOptions() {
	history := listkit.NewList(nil, listkit.ListOptions[string]{Prepend: true, Unique: true, SizeLimit: 3})
	for _, command := range []string{"ls", "make", "git diff", "make", "git push"} {
		history = history.Add(command)
	}
	fmt.Printf("%q\n", history.Items())
	// Output: ["git push" "make" "git diff"]
}

func ExampleIntKey() {
	type ticket struct {
		ID    int64
		Title string
	}
	tickets := listkit.NewList([]ticket{{101, "Fix login"}, {102, "Add export"}},
		listkit.ListOptions[ticket]{Key: listkit.IntKey(func(t ticket) int64 { return t.ID })})

	fmt.Println(tickets.Get("102"))
	// Output: {102 Add export} true
}

func ExampleList_Update() {
	renamed := cities.Update("OSL", func(c City) City {
		c.Name = "Christiania"
		return c
	})
	fmt.Println(renamed)
	// Output: [Christiania Lima Osaka Bergen Tokyo]
}

func ExampleList_InsertAfter() {
	fmt.Println(cities.InsertAfter("LIM", City{"CUZ", "Cusco", "Peru"}))
	fmt.Println(cities.InsertAfter("no such key", City{"CUZ", "Cusco", "Peru"}))
	// Output:
	// [Oslo Lima Cusco Osaka Bergen Tokyo]
	// [Oslo Lima Osaka Bergen Tokyo]
}

func ExampleList_RemoveFunc() {
	fmt.Println(cities.RemoveFunc(func(c City) bool { return c.Country == "Norway" }))
	fmt.Println(cities.RemoveKeys("LIM", "TYO"))
	// Output:
	// [Lima Osaka Tokyo]
	// [Oslo Osaka Bergen]
}

// Dragging several rows and dropping them on another.
func ExampleList_MoveBefore() {
	fmt.Println(cities.MoveBefore("OSL", "TYO", "OSA"))
	// Output: [Osaka Tokyo Oslo Lima Bergen]
}

func ExampleList_Range() {
	for i, city := range cities.Range(3, 100) {
		fmt.Println(i, city)
	}
	// Output:
	// 3 Bergen
	// 4 Tokyo
}

// JSON holds only the items, so decode into a list that has the options.
func ExampleList_Sync() {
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

// Items that are decoded into pointers are new at each poll, so Sync must be told
// how to compare them.
func ExampleList_Sync_equal() {
	type pod struct {
		Name    string
		Version int
	}
	web := &pod{Name: "web", Version: 7}
	pods := listkit.NewList([]*pod{web, {Name: "db", Version: 2}},
		listkit.ListOptions[*pod]{Key: func(p *pod) string { return p.Name }})

	polled := []*pod{{Name: "web", Version: 7}, {Name: "db", Version: 3}}
	pods = pods.Sync(polled, func(a, b *pod) bool { return a.Version == b.Version })

	fmt.Println(pods.At(0) == web, *pods.At(1))
	// Output: true {db 3}
}

func ExampleList_ChangesSince() {
	old := listkit.NewList([]string{"fetch", "build", "test", "lint", "deploy"},
		listkit.ListOptions[string]{Key: func(step string) string { return step }})
	steps := old.MoveBefore("build", "lint").Append("notify")

	shown := old.Items() // what a browser or a widget has
	for c := range steps.ChangesSince(old) {
		fmt.Printf("at %d remove %v add %v\n", c.Index, c.Removed, c.Added)
		shown = slices.Replace(shown, c.Index, c.Index+len(c.Removed), c.Added...)
	}
	fmt.Println(shown)
	// Output:
	// at 1 remove [] add [lint]
	// at 4 remove [lint] add []
	// at 5 remove [] add [notify]
	// [fetch lint build test deploy notify]
}

func ExampleList_UnmarshalJSON() {
	tags := listkit.NewList(nil, listkit.ListOptions[string]{SkipIfExist: true})
	err := json.Unmarshal([]byte(`["go", "sql", "go"]`), &tags)
	fmt.Println(tags, err)
	// Output: [go sql] <nil>
}

func ExampleSelection() {
	var s listkit.Selection

	s = s.Replace("LIM")        // click
	s = s.Extend("BGO", cities) // shift-click
	fmt.Println(s.Keys(cities))

	s = s.Extend("OSL", cities) // another shift-click redraws the range
	s = s.Toggle("TYO")         // ctrl-click
	fmt.Println(s.Keys(cities))
	// Output:
	// [LIM OSA BGO]
	// [OSL LIM TYO]
}

// A range follows the order on screen, which need not be the list's.
func ExampleOrder() {
	byName := listkit.NewView(cities, listkit.ViewOptions[City]{}).SortFunc(listkit.By(cityName))
	for _, order := range []listkit.Order{cities, byName} {
		fmt.Println(listkit.NewSelection("LIM").Extend("BGO", order).Keys(order))
	}
	// Output:
	// [LIM OSA BGO]
	// [BGO LIM]
}

// "All" covers rows that were never loaded, and is small enough to send to a
// server.
func ExampleSelection_SelectAll() {
	s := listkit.Selection{}.SelectAll().Deselect("LIM")
	fmt.Println(s.Count(cities), s.Has("not loaded yet"))

	body, err := json.Marshal(s)
	fmt.Println(string(body), err)
	// Output:
	// 4 true
	// {"all":true,"except":["LIM"]} <nil>
}

func ExampleSelection_WithMode() {
	radio := listkit.Selection{}.WithMode(listkit.SelectSingle).WithDisabled("express")
	fmt.Println(radio.Select("standard").Select("pickup").Select("express").Included())
	// Output: [pickup]
}

func ExamplePagination() {
	p := listkit.NewPagination(45, 10).GoTo(99)
	start, end := p.Bounds()
	fmt.Printf("page %d of %d: %d–%d of %d\n", p.Page(), p.TotalPages(), start+1, end, p.TotalItems())
	fmt.Println(p.CanPrev(), p.CanNext())
	// Output:
	// page 5 of 5: 41–45 of 45
	// true false
}

func ExamplePagination_PageItems() {
	p := listkit.NewPagination(200, 10).GoTo(10)
	var strip []string
	for _, page := range p.PageItems() {
		switch page {
		case listkit.Ellipsis:
			strip = append(strip, "…")
		case p.Page():
			strip = append(strip, fmt.Sprintf("[%d]", page))
		default:
			strip = append(strip, fmt.Sprint(page))
		}
	}
	fmt.Println(strings.Join(strip, " "))
	// Output: 1 … 9 [10] 11 … 20
}

// A page from a URL survives until the total is known.
func ExamplePagination_WithTotal() {
	p := listkit.NewPagination(listkit.UnknownTotal, 10).GoTo(7)
	fmt.Println(p.Page(), p.WithTotal(500).Page(), p.WithTotal(25).Page())
	// Output: 7 7 3
}

func ExamplePageOf() {
	days := []string{"Mon", "Tue", "Wed", "Thu", "Fri"}
	fmt.Println(listkit.PageOf(days, listkit.NewPagination(len(days), 2).Next()))
	// Output: [Wed Thu]
}
