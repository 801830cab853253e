// Page prints one page of the named Unicode characters.
//
//	go run -C examples ./page 'q=arrow&sort=-name&page=2'
//
// The argument is a URL query with any of q, sort (name or code), page and
// page_size.
package main

import (
	"fmt"
	"net/url"
	"os"
	"strings"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

func main() {
	table, err := render(strings.Join(os.Args[1:], "&"))
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	fmt.Print(table)
}

func render(rawQuery string) (string, error) {
	values, err := url.ParseQuery(strings.TrimPrefix(rawQuery, "?"))
	if err != nil {
		return "", err
	}
	query, err := listkit.ParseQuery(values, chars.QueryOptions)
	if err != nil {
		return "", err
	}
	view := listkit.NewView(chars.All(), listkit.ViewOptions[chars.Char]{
		Columns: chars.Columns,
		Match:   chars.Match,
	}).WithQuery(query)

	var out strings.Builder
	for _, c := range view.Rows() {
		fmt.Fprintf(&out, "%s  %-7s  %s\n", c.Cell(), c.CodePoint(), c.Name)
	}
	fmt.Fprintf(&out, "\n%s\n%s\n", chars.Strip(view.Pagination()), chars.Range(view.Pagination()))
	return out.String(), nil
}
