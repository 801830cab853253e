// Table sorts, searches and selects the rows of a table of files.
package main

import (
	"fmt"

	"github.com/listkit/listkit"
)

type file struct {
	name string
	size int
}

func fileName(f file) string { return f.name }
func fileSize(f file) int    { return f.size }

var files = listkit.NewList([]file{
	{"notes.txt", 12}, {"beach.jpg", 840}, {"todo.txt", 3}, {"cat.jpg", 310}, {"tax.pdf", 95},
}, listkit.ListOptions[file]{Key: fileName})

var options = listkit.ViewOptions[file]{
	PageSize: 3,
	Columns:  listkit.Columns[file]{"name": listkit.By(fileName), "size": listkit.By(fileSize)},
	Searcher: listkit.SearchWords(fileName),
}

func main() {
	table := listkit.NewView(files, options)
	table = table.ToggleSort("size")
	show(table)

	table = table.Search("JPG")
	table = table.Toggle("cat.jpg")
	show(table)
}

// show prints the rows of the current page, and a footer.
func show(table listkit.View[file]) {
	for _, f := range table.Rows() {
		box := "[ ]"
		if table.Selection().Has(f.name) {
			box = "[x]"
		}
		fmt.Printf("%s %-10s %4d kB\n", box, f.name, f.size)
	}
	fmt.Printf("%v, %d selected\n\n", table.Pagination(), table.SelectedCount())
}
