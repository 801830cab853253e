// Package catalog is the example service: its table, its JSON API and its page.
package catalog

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/url"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

type server struct {
	db     Database
	keyset listkit.Keyset[chars.Char]
}

// NewHandler serves the page at / and the API at /api/chars.
func NewHandler(db Database, codec listkit.CursorCodec) http.Handler {
	s := newServer(db, codec)
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.servePage)
	mux.HandleFunc("GET /api/chars", s.serveAPI)
	return mux
}

func newServer(db Database, codec listkit.CursorCodec) server {
	keyset := listkit.Keyset[chars.Char]{
		Dialect: db.Dialect,
		Columns: map[string]listkit.KeysetColumn[chars.Char]{
			"code": {SQL: "code", Value: func(c chars.Char) any { return c.Code }},
			"name": {SQL: "name", Value: func(c chars.Char) any { return c.Name }},
		},
		Unique: "code",
		Codec:  codec.WithScope("/api/chars"),
	}
	return server{db: db, keyset: keyset}
}

func (s server) serveAPI(w http.ResponseWriter, r *http.Request) {
	page, links, err := s.pageByCursor(r)
	if err != nil {
		p := problemOf(err)
		writeJSON(w, p.status, p)
		return
	}
	w.Header().Set("Link", links.String())
	writeJSON(w, http.StatusOK, page)
}

// pageByCursor returns the page that a request asks for, and the links to others.
func (s server) pageByCursor(r *http.Request) (page listkit.Page[chars.Char], links listkit.Links, err error) {
	q, err := parseQuery(r, chars.QueryOptions)
	if err != nil {
		return page, links, err
	}
	where, args, err := s.db.matching(q.Search)
	if err != nil {
		return page, links, err
	}
	plan, err := s.keyset.Plan(q, args...)
	if err != nil {
		return page, links, err
	}
	page, err = plan.Fetch(s.selectChars(r.Context(), where))
	if err != nil {
		return page, links, err
	}
	links = listkit.CursorLinks(r.URL, page.Prev, page.Next, chars.QueryOptions)
	q.Cursor, err = plan.LastCursor()
	links.Last = q.URL(r.URL, chars.QueryOptions)
	return page, links, err
}

// selectChars returns a function that runs the keyset's queries on the rows that
// match where.
func (s server) selectChars(ctx context.Context, where string) func(listkit.KeysetQuery) ([]chars.Char, error) {
	return func(q listkit.KeysetQuery) ([]chars.Char, error) {
		query := fmt.Sprintf(
			"SELECT code, name FROM listkit_chars WHERE (%s) AND %s ORDER BY %s LIMIT %d",
			where, q.Where, q.OrderBy, q.Limit)
		return s.db.query(ctx, query, q.Args...)
	}
}

// parseQuery does not use r.URL.Query, which drops what it cannot decode.
func parseQuery(r *http.Request, opts listkit.QueryOptions) (listkit.Query, error) {
	values, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return listkit.Query{}, &listkit.QueryError{Param: "query", Value: r.URL.RawQuery, Err: err}
	}
	return listkit.ParseQuery(values, opts)
}

// A problem is what a client is told about an error.
type problem struct {
	status  int
	Message string `json:"error"`
	Param   string `json:"param,omitempty"`
}

// problemOf explains a mistake in the request. Any other error is only logged,
// because it may reveal details of the database.
func problemOf(err error) problem {
	if queryErr, ok := errors.AsType[*listkit.QueryError](err); ok {
		return problem{status: http.StatusBadRequest, Message: queryErr.Error(), Param: queryErr.Param}
	}
	log.Print(err)
	return problem{status: http.StatusInternalServerError, Message: "internal error"}
}

func writeJSON[V any](w http.ResponseWriter, status int, body V) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	if err := json.NewEncoder(w).Encode(body); err != nil {
		log.Print(err)
	}
}
