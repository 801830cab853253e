package main

import (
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
	db     database
	keyset listkit.Keyset[chars.Char]
}

func newHandler(db database, codec listkit.CursorCodec) http.Handler {
	s := server{db, listkit.Keyset[chars.Char]{
		Dialect: db.dialect,
		Columns: map[string]listkit.KeysetColumn[chars.Char]{
			"code": {SQL: "code", Value: func(c chars.Char) any { return c.Code }},
			"name": {SQL: "name", Value: func(c chars.Char) any { return c.Name }},
		},
		Unique: "code",
		Codec:  codec.WithScope("/api/chars"),
	}}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.servePage)
	mux.HandleFunc("GET /api/chars", s.serveAPI)
	return mux
}

func (s server) serveAPI(w http.ResponseWriter, r *http.Request) {
	page, err := s.pageByCursor(r)
	if err != nil {
		p := problemOf(err)
		writeJSON(w, p.status, p)
		return
	}
	w.Header().Set("Link", listkit.CursorLinks(r.URL, page.Prev, page.Next, chars.QueryOptions).String())
	writeJSON(w, http.StatusOK, page)
}

func (s server) pageByCursor(r *http.Request) (page listkit.Page[chars.Char], err error) {
	q, err := parseQuery(r)
	if err != nil {
		return page, err
	}
	where, args, err := s.db.matching(q.Search)
	if err != nil {
		return page, err
	}
	plan, err := s.keyset.Plan(q, args...)
	if err != nil {
		return page, err
	}
	rows, err := selectAll(r.Context(), s.db, charFields, fmt.Sprintf(
		"SELECT code, name FROM listkit_chars WHERE %s AND %s ORDER BY %s LIMIT %d",
		where, plan.Where, plan.OrderBy, plan.Limit), plan.Args...)
	if err != nil {
		return page, err
	}
	return plan.Page(rows)
}

// parseQuery does not use r.URL.Query, which drops what it cannot decode.
func parseQuery(r *http.Request) (listkit.Query, error) {
	values, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return listkit.Query{}, &listkit.QueryError{Param: "query", Value: r.URL.RawQuery, Err: err}
	}
	return listkit.ParseQuery(values, chars.QueryOptions)
}

// A problem is what a client is told about an error.
type problem struct {
	status  int
	Message string `json:"error"`
	Param   string `json:"param,omitempty"`
}

func problemOf(err error) problem {
	if fault, ok := errors.AsType[*listkit.QueryError](err); ok {
		return problem{http.StatusBadRequest, fault.Error(), fault.Param}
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
