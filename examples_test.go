package listkit_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"log"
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

func ExampleList() {
	before := listkit.ListOf("wake", "work", "sleep")
	after := before.Insert(1, "coffee").Set(2, "hike")

	for i, step := range after.All() {
		fmt.Println(i, step)
	}

	// The old list has not changed. To undo, go back to it.
	fmt.Println(before)
	// Output:
	// 0 wake
	// 1 coffee
	// 2 hike
	// 3 sleep
	// [wake work sleep]
}

// A history of commands: newest first, without repeats, and three at most.
func ExampleListOptions() {
	history := listkit.NewList(nil, listkit.ListOptions[string]{
		Prepend:   true,
		Unique:    true,
		SizeLimit: 3,
	})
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
	tickets := listkit.NewList(
		[]ticket{{101, "Fix login"}, {102, "Add export"}},
		listkit.ListOptions[ticket]{Key: listkit.IntKey(func(t ticket) int64 { return t.ID })},
	)

	fmt.Println(tickets.Get("102"))
	// Output: {102 Add export} true
}

// In a list with a Key, you can edit an item without knowing its index.
func ExampleList_Update() {
	type task struct {
		ID   string
		Done bool
	}
	tasks := listkit.NewList(
		[]task{{ID: "build"}, {ID: "test"}, {ID: "deploy"}},
		listkit.ListOptions[task]{Key: func(t task) string { return t.ID }},
	)

	tasks = tasks.Update("build", func(t task) task {
		t.Done = true
		return t
	})
	fmt.Println(tasks)
	// Output: [{build true} {test false} {deploy false}]
}

// The user drags two columns, and drops them before another.
func ExampleList_MoveBefore() {
	columns := listkit.NewList(
		[]string{"name", "size", "owner", "kind", "date"},
		listkit.ListOptions[string]{Key: func(column string) string { return column }},
	)

	fmt.Println(columns.MoveBefore("size", "date", "owner"))
	// Output: [name owner date size kind]
}

// Polling: each poll returns all the rows, and the table keeps its sort and its
// selection.
func ExampleList_Sync() {
	type process struct {
		Name string
		CPU  int
	}
	processes := listkit.NewList(
		[]process{{"nginx", 4}, {"postgres", 31}, {"cron", 0}},
		listkit.ListOptions[process]{Key: func(p process) string { return p.Name }},
	)
	busiestFirst := func(a, b process) int { return cmp.Compare(b.CPU, a.CPU) }
	table := listkit.NewView(processes, listkit.ViewOptions[process]{})
	table = table.SortFunc(busiestFirst).Toggle("nginx")
	fmt.Println(table.Rows())

	polled := []process{{"nginx", 57}, {"postgres", 31}, {"backup", 12}}
	table = table.WithList(table.List().Sync(polled, nil))

	fmt.Println(table.Rows())
	fmt.Println("selected:", table.Selected())
	// Output:
	// [{postgres 31} {nginx 4} {cron 0}]
	// [{nginx 57} {postgres 31} {backup 12}]
	// selected: [{nginx 57}]
}

// Items that are decoded into pointers are new at each poll, so Sync must be told
// how to compare them.
func ExampleList_Sync_equal() {
	type pod struct {
		Name    string
		Version int
	}
	web := &pod{Name: "web", Version: 7}
	pods := listkit.NewList(
		[]*pod{web, {Name: "db", Version: 2}},
		listkit.ListOptions[*pod]{Key: func(p *pod) string { return p.Name }},
	)

	polled := []*pod{{Name: "web", Version: 7}, {Name: "db", Version: 3}}
	pods = pods.Sync(polled, func(a, b *pod) bool { return a.Version == b.Version })

	fmt.Println("web is the old item:", pods.At(0) == web)
	fmt.Println("db has version", pods.At(1).Version)
	// Output:
	// web is the old item: true
	// db has version 3
}

func ExampleList_ChangesSince() {
	old := listkit.NewList(
		[]string{"fetch", "build", "test", "lint", "deploy"},
		listkit.ListOptions[string]{Key: func(step string) string { return step }},
	)
	steps := old.MoveBefore("build", "lint").Append("notify")

	shown := old.Items() // the copy that a browser or a widget has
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

// JSON holds only the items, so decode into a list that has the options.
func ExampleList_UnmarshalJSON() {
	tags := listkit.NewList(nil, listkit.ListOptions[string]{SkipIfExist: true})
	err := json.Unmarshal([]byte(`["go", "sql", "go"]`), &tags)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tags)
	// Output: [go sql]
}

func ExampleSelection() {
	folders := listkit.NewList(
		[]string{"Desktop", "Documents", "Music", "Pictures", "Videos"},
		listkit.ListOptions[string]{Key: func(name string) string { return name }},
	)

	var selection listkit.Selection
	selection = selection.Replace("Documents")        // click
	selection = selection.Extend("Pictures", folders) // shift-click
	fmt.Println(selection.Keys(folders))

	// Another shift-click replaces the range.
	selection = selection.Extend("Desktop", folders)
	fmt.Println(selection.Keys(folders))

	selection = selection.Toggle("Videos") // ctrl-click
	fmt.Println(selection.Keys(folders))
	// Output:
	// [Documents Music Pictures]
	// [Desktop Documents]
	// [Desktop Documents Videos]
}

// A range follows the order on screen, which need not be the list's.
func ExampleOrder() {
	cities := listkit.NewList(
		[]string{"Oslo", "Lima", "Osaka", "Bergen"},
		listkit.ListOptions[string]{Key: func(name string) string { return name }},
	)
	sorted := listkit.NewView(cities, listkit.ViewOptions[string]{}).SortFunc(strings.Compare)

	clicked := listkit.NewSelection("Lima")
	fmt.Println(clicked.Extend("Bergen", cities).Keys(cities))
	fmt.Println(clicked.Extend("Bergen", sorted).Keys(sorted))
	// Output:
	// [Lima Osaka Bergen]
	// [Bergen Lima]
}

// An "all" selection covers rows that were never loaded, and is small enough to
// send to a server.
func ExampleSelection_SelectAll() {
	var selection listkit.Selection
	selection = selection.SelectAll().Deselect("invoice-17")
	fmt.Println(selection.Has("invoice-17"))
	fmt.Println(selection.Has("invoice-90210"))

	body, err := json.Marshal(selection)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(body))
	// Output:
	// false
	// true
	// {"all":true,"except":["invoice-17"]}
}

// Radio buttons for shipping, of which one is not available.
func ExampleSelection_WithMode() {
	shipping := listkit.NewSelection("standard").
		WithMode(listkit.SelectSingle).
		WithDisabled("express")

	shipping = shipping.Select("pickup")  // replaces "standard"
	shipping = shipping.Select("express") // changes nothing
	fmt.Println(shipping.Included())
	// Output: [pickup]
}

func ExamplePagination() {
	planets := []string{"Mercury", "Venus", "Earth", "Mars", "Jupiter", "Saturn", "Uranus", "Neptune"}

	p := listkit.NewPagination(len(planets), 3)
	fmt.Println(p, listkit.PageOf(planets, p))

	for p.CanNext() {
		p = p.Next()
		fmt.Println(p, listkit.PageOf(planets, p))
	}
	// Output:
	// page 1 of 3 [Mercury Venus Earth]
	// page 2 of 3 [Mars Jupiter Saturn]
	// page 3 of 3 [Uranus Neptune]
}

// The caption under a table. Bounds counts from 0, and people count from 1.
func ExamplePagination_Bounds() {
	p := listkit.NewPagination(45, 10).Last()
	start, end := p.Bounds()
	fmt.Printf("Showing %d–%d of %d\n", start+1, end, p.TotalItems())
	// Output: Showing 41–45 of 45
}

func ExamplePagination_PageItems() {
	p := listkit.NewPagination(200, 10).GoTo(10)
	var buttons []string
	for _, page := range p.PageItems() {
		switch page {
		case listkit.Ellipsis:
			buttons = append(buttons, "…")
		case p.Page():
			buttons = append(buttons, fmt.Sprintf("[%d]", page))
		default:
			buttons = append(buttons, fmt.Sprint(page))
		}
	}
	fmt.Println(strings.Join(buttons, " "))
	// Output: 1 … 9 [10] 11 … 20
}

// A URL names page 7 before the server has said how many items there are.
func ExamplePagination_WithTotal() {
	p := listkit.NewPagination(listkit.UnknownTotal, 10).GoTo(7)
	fmt.Println(p)

	fmt.Println(p.WithTotal(500))
	fmt.Println(p.WithTotal(25)) // there is no page 7
	// Output:
	// page 7
	// page 7 of 50
	// page 3 of 3
}
