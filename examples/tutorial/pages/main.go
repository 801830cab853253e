// Pages shows a slice one page at a time, with a strip of page numbers.
package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/listkit/listkit"
)

var words = strings.Fields(`Alfa Bravo Charlie Delta Echo Foxtrot Golf Hotel India
	Juliett Kilo Lima Mike November Oscar Papa Quebec Romeo Sierra Tango Uniform
	Victor Whiskey Xray Yankee Zulu`)

func main() {
	first := listkit.NewPagination(len(words), 3)
	show(first)
	show(first.Next())
	show(first.GoTo(5))
	show(first.Last())
}

// show prints the page numbers, and then the words on the current page.
func show(p listkit.Pagination) {
	var strip []string
	for _, page := range p.PageItems() {
		switch page {
		case listkit.Ellipsis:
			strip = append(strip, "…")
		case p.Page():
			strip = append(strip, fmt.Sprintf("[%d]", page))
		default:
			strip = append(strip, strconv.Itoa(page))
		}
	}
	fmt.Println(strings.Join(strip, " "), "|", listkit.PageOf(words, p))
}
