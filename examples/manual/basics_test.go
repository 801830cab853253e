package manual_test

import (
	"fmt"
	"sync"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/listkit/listkit"
)

func Example_list() {
	type Task struct{ ID, Title string }
	tasks := listkit.NewList([]Task{{"a", "Write"}, {"b", "Test"}}, listkit.ListOptions[Task]{
		Key: func(t Task) string { return t.ID },
	})

	edited := tasks.Append(Task{"c", "Ship"}).RemoveKeys("a")
	fmt.Println(edited) // [{b Test} {c Ship}]
	fmt.Println(tasks)  // [{a Write} {b Test}]
	// Output:
	// [{b Test} {c Ship}]
	// [{a Write} {b Test}]
}

func Example_selection() {
	days := listkit.NewList([]string{"mon", "tue", "wed", "thu", "fri"}, listkit.ListOptions[string]{
		Key: func(day string) string { return day },
	})

	var selected listkit.Selection
	selected = selected.Replace("tue")      // a click
	selected = selected.Extend("fri", days) // a shift-click
	selected = selected.Toggle("wed")       // a ctrl-click
	fmt.Println(selected.Keys(days))        // [tue thu fri]
	// Output: [tue thu fri]
}

func Example_pagination() {
	pages := listkit.NewPagination(195, 10).GoTo(10) // 195 items, 10 to a page
	fmt.Println(pages.Bounds())                      // 90 100
	for _, number := range pages.PageItems() {       // 1 … 9 10 11 … 20
		if number == listkit.Ellipsis {
			fmt.Print("… ")
		} else {
			fmt.Print(number, " ")
		}
	}
	// Output:
	// 90 100
	// 1 … 9 10 11 … 20
}

func Example_collate() {
	// A collator is for one goroutine at a time, and a view may compare on any.
	swedish := sync.Pool{New: func() any { return collate.New(language.Swedish) }}
	inSwedish := func(a, b string) int {
		collator := swedish.Get().(*collate.Collator)
		defer swedish.Put(collator)
		return collator.CompareString(a, b)
	}
	towns := listkit.ListOf("Örebro", "Ystad", "Åre")
	fmt.Println(towns.SortFunc(inSwedish)) // [Ystad Åre Örebro]
	// Output: [Ystad Åre Örebro]
}

func Example_virtualWindow() {
	window := listkit.NewVirtualWindow(listkit.VirtualOptions{
		Count:    1_000_000,
		ItemSize: 30,  // pixels
		Viewport: 100, // the height of the visible area
		Overscan: 1,   // draw one more row beyond each edge
	})
	window = window.ScrollTo(6000)

	for _, item := range window.Items() {
		y := item.Start - window.Offset()
		fmt.Println("row", item.Index, "at", y) // row 199 at -30, row 200 at 0, … row 204 at 120
	}

	window = window.Measure(199, 50) // row 199 turned out to be 50 high
	fmt.Println(window.Offset())     // 6020, so row 200 is still at the top
	// Output:
	// row 199 at -30
	// row 200 at 0
	// row 201 at 30
	// row 202 at 60
	// row 203 at 90
	// row 204 at 120
	// 6020
}
