package main

import (
	"fmt"

	"github.com/listkit/listkit"
)

func Example() {
	main()
	// Output:
	// [ ] todo.txt      3 kB
	// [ ] notes.txt    12 kB
	// [ ] tax.pdf      95 kB
	// page 1 of 2, 0 selected
	//
	// [x] cat.jpg     310 kB
	// [ ] beach.jpg   840 kB
	// page 1 of 1, 1 selected
}

func Example_edit() {
	list := files.RemoveKeys("beach.jpg", "tax.pdf")
	list = list.Update("todo.txt", func(f file) file {
		f.size++
		return f
	})
	fmt.Println(list)

	list = list.Append(file{"notes.txt", 20}) // this key is in the list already
	fmt.Println(list)
	fmt.Println(list.Get("cat.jpg"))
	// Output:
	// [{notes.txt 12} {todo.txt 4} {cat.jpg 310}]
	// [{todo.txt 4} {cat.jpg 310} {notes.txt 20}]
	// {cat.jpg 310} true
}

func Example_undo() {
	list := files
	var history []listkit.List[file]
	for _, name := range []string{"beach.jpg", "tax.pdf"} {
		history = append(history, list)
		list = list.RemoveKeys(name)
	}
	fmt.Println(list)

	last := len(history) - 1
	list = history[last]
	history = history[:last]
	fmt.Println(list, "can undo:", len(history) > 0)
	// Output:
	// [{notes.txt 12} {todo.txt 3} {cat.jpg 310}]
	// [{notes.txt 12} {todo.txt 3} {cat.jpg 310} {tax.pdf 95}] can undo: true
}

func Example_withList() {
	table := listkit.NewView(files, options).ToggleSort("size").Toggle("todo.txt")
	table = table.WithList(table.List().Append(file{"go.mod", 1}))
	show(table)
	// Output:
	// [ ] go.mod        1 kB
	// [x] todo.txt      3 kB
	// [ ] notes.txt    12 kB
	// page 1 of 2, 1 selected
}

func Example_selection() {
	var s listkit.Selection
	s = s.Replace("notes.txt") // click
	fmt.Println(s.Keys(files))
	s = s.Toggle("todo.txt") // ctrl-click
	fmt.Println(s.Keys(files))
	s = s.Extend("tax.pdf", files) // shift-click
	fmt.Println(s.Keys(files))
	s = s.Extend("cat.jpg", files) // shift-click again, one row higher
	fmt.Println(s.Keys(files))
	// Output:
	// [notes.txt]
	// [notes.txt todo.txt]
	// [notes.txt todo.txt cat.jpg tax.pdf]
	// [notes.txt todo.txt cat.jpg]
}

func Example_click() {
	table := listkit.NewView(files, options).ToggleSort("name")
	table = table.Click(1, 0) // no modifier key

	table = table.NextPage()
	start, _ := table.Pagination().Bounds()
	table = table.Click(start, listkit.ModShift) // the top row of page 2
	fmt.Println(table.Selected())
	// Output:
	// [{cat.jpg 310} {notes.txt 12} {tax.pdf 95}]
}

func Example_removeMatches() {
	table := listkit.NewView(files, options).Search("txt").ToggleAll()
	table = table.RemoveSelected()
	fmt.Println(table.List())
	// Output:
	// [{beach.jpg 840} {cat.jpg 310} {tax.pdf 95}]
}

func Example_keepSelection() {
	keeping := options
	keeping.KeepSelection = true
	table := listkit.NewView(files, keeping)
	table = table.Search("cat").Toggle("cat.jpg")
	table = table.Search("tax").Toggle("tax.pdf")
	fmt.Println(table.Selected())
	// Output:
	// [{tax.pdf 95} {cat.jpg 310}]
}
