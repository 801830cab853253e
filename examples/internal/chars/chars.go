// Package chars is the data of the examples: the named Unicode characters.
package chars

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/runenames"

	"github.com/listkit/listkit"
)

// A Char is a Unicode character.
type Char struct {
	Code rune   `json:"code"`
	Name string `json:"name"`
}

// All returns every character that has a name of its own, keyed by its code
// point and in that order.
var All = sync.OnceValue(func() listkit.List[Char] {
	var all []Char
	for code := range unicode.MaxRune + 1 {
		// A name such as "<control>" stands for a whole range.
		name := runenames.Name(code)
		if name != "" && name[0] != '<' {
			all = append(all, Char{Code: code, Name: name})
		}
	}
	return listkit.NewList(all, listkit.ListOptions[Char]{Key: Char.CodePoint})
})

// Columns are the ways to sort characters.
var Columns = listkit.Columns[Char]{
	"code": listkit.By(func(c Char) rune { return c.Code }),
	"name": listkit.By(func(c Char) string { return c.Name }),
}

// Match searches the names.
var Match = listkit.MatchText(func(c Char) string { return c.Name })

// Searcher finds the same names, and has highlights.
var Searcher = listkit.SearchWords(func(c Char) string { return c.Name })

// QueryOptions say what a URL may ask for.
var QueryOptions = listkit.QueryOptions{Columns: []string{"code", "name"}}

// CodePoint returns the code as in "U+2192".
func (c Char) CodePoint() string { return fmt.Sprintf("%U", c.Code) }

// Glyph returns the character in a form that can stand alone: a combining mark
// gets a dotted circle to sit on, and an invisible character is left out.
func (c Char) Glyph() string {
	switch {
	case unicode.IsMark(c.Code):
		return "◌" + string(c.Code)
	case unicode.In(c.Code, unicode.Cc, unicode.Cf, unicode.Z):
		return ""
	}
	return string(c.Code)
}

// Cell returns the glyph padded to two terminal columns. Terminals measure text
// either by rune or by grapheme. Where the two disagree, or the glyph would
// fuse with the text beside it, the cell shows a dot.
func (c Char) Cell() string {
	cell := c.Glyph()
	cell += strings.Repeat(" ", max(0, 2-ansi.StringWidth(cell)))
	framed := "|" + cell + "|" // narrower than 4 if the glyph fuses with a bar
	if ansi.StringWidth(framed) != 4 || ansi.StringWidthWc(framed) != 4 {
		return "· "
	}
	return cell
}

// Strip returns the page strip as text: "1 … 4 [5] 6 … 20".
func Strip(p listkit.Pagination) string {
	var items []string
	for _, page := range p.PageItems() {
		switch page {
		case listkit.Ellipsis:
			items = append(items, "…")
		case p.Page():
			items = append(items, fmt.Sprintf("[%d]", page))
		default:
			items = append(items, strconv.Itoa(page))
		}
	}
	return strings.Join(items, " ")
}

// Range says which rows a page shows: "21–40 of 626".
func Range(p listkit.Pagination) string {
	start, end := p.Bounds()
	if start == end {
		return "No characters match."
	}
	return fmt.Sprintf("%d–%d of %d", start+1, end, p.TotalItems())
}
