package catalog

import (
	_ "embed"
	"fmt"
	"html/template"
	"log"
	"net/http"
	"net/url"
	"slices"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

//go:embed page.html
var pageHTML string

var pageTemplate = template.Must(template.New("page").Parse(pageHTML))

var pageOptions = listkit.QueryOptions{
	Columns:     chars.QueryOptions.Columns,
	DefaultSort: []listkit.Sort{{Column: "code"}},
}

// A table is what the template shows.
type table struct {
	url        *url.URL
	Query      listkit.Query
	Pagination listkit.Pagination
	Rows       []chars.Char
	Problem    string
}

func (s server) servePage(w http.ResponseWriter, r *http.Request) {
	status := http.StatusOK
	t, err := s.pageByNumber(r)
	if err != nil {
		p := problemOf(err)
		status = p.status
		// Keep the search text in the form, so that it can be corrected.
		t = table{Query: listkit.Query{Search: r.FormValue("q"), PageSize: 20}, Problem: p.Message}
	} else {
		w.Header().Set("Link", listkit.PageLinks(r.URL, t.Pagination, pageOptions).String())
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'")
	w.WriteHeader(status)
	if err := pageTemplate.Execute(w, t); err != nil {
		log.Print(err)
	}
}

// pageByNumber uses OFFSET: a strip jumps to any page, which cursors cannot.
func (s server) pageByNumber(r *http.Request) (t table, err error) {
	t.Query, err = parseQuery(r, pageOptions)
	if err != nil {
		return t, err
	}
	t.url = r.URL
	where, args, err := s.db.matching(t.Query.Search)
	if err != nil {
		return t, err
	}
	orderBy, err := s.keyset.OrderBy(t.Query.Sort...)
	if err != nil {
		return t, err
	}
	// Count first: the total decides which page a number past the end stands for.
	var total int
	count := s.db.QueryRowContext(r.Context(), "SELECT count(*) FROM listkit_chars WHERE "+where, args...)
	if err := count.Scan(&total); err != nil {
		return t, err
	}
	t.Pagination = t.Query.Pagination(total)
	start, end := t.Pagination.Bounds()
	query := fmt.Sprintf(
		"SELECT code, name FROM listkit_chars WHERE %s ORDER BY %s LIMIT %d OFFSET %d",
		where, orderBy, end-start, start)
	t.Rows, err = s.db.query(r.Context(), query, args...)
	return t, err
}

// PageURL returns the link to another page of the same rows.
func (t table) PageURL(page int) string { return t.Query.GoTo(page).URL(t.url, pageOptions) }

// A header is a column's heading. Its URL sorts ascending, then descending.
type header struct{ Label, AriaSort, URL string }

// Headers returns the headings of the columns that sort.
func (t table) Headers() []header {
	heading := func(label, column string) header {
		h := header{Label: label, URL: t.Query.ToggleSort(column).URL(t.url, pageOptions)}
		current := t.Query.Sort[0] // never empty, because of DefaultSort
		if current.Column == column {
			h.AriaSort = "ascending"
			if current.Desc {
				h.AriaSort = "descending"
			}
		}
		return h
	}
	return []header{heading("Code point", "code"), heading("Name", "name")}
}

// SortParam returns the sort, for the search form to keep.
func (t table) SortParam() string { return t.Query.Values(pageOptions).Get("sort") }

// PageSizes returns the sizes to offer, the current one among them.
func (t table) PageSizes() []int {
	sizes := []int{10, 20, 50, 100, t.Query.PageSize}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// Range says which rows are shown.
func (t table) Range() string { return chars.Range(t.Pagination) }
