// API serves a table of books page by page, from an SQLite database in memory.
package main

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/url"
	"time"

	_ "modernc.org/sqlite"

	"github.com/listkit/listkit"
)

const address = "127.0.0.1:8080"

const schema = `
	CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT NOT NULL);
	CREATE INDEX books_by_title ON books (title, id);
	INSERT INTO books (title) VALUES ('Ulysses'), ('Emma'), ('Dune'), ('Beloved'), ('Kim');`

type book struct {
	ID    int64  `json:"id"`
	Title string `json:"title"`
}

// options say what a client may request.
var options = listkit.QueryOptions{DefaultPageSize: 2, Columns: []string{"id", "title"}}

// keyset says where each of those columns is, in SQL and in a book.
var keyset = listkit.Keyset[book]{
	Dialect: listkit.SQLite,
	Columns: map[string]listkit.KeysetColumn[book]{
		"id":    {SQL: "id", Value: func(b book) any { return b.ID }},
		"title": {SQL: "title", Value: func(b book) any { return b.Title }},
	},
	Unique:            "id",
	UniqueFollowsSort: true, // so that one index serves both title and -title
}

var db *sql.DB

func main() {
	err := setUp()
	if err != nil {
		log.Fatal(err)
	}
	http.HandleFunc("GET /books", listBooks)
	log.Fatal(http.ListenAndServe(address, nil))
}

func setUp() error {
	var err error
	keyset.Codec, err = listkit.NewCursorCodec(time.Hour, []byte(rand.Text()))
	if err != nil {
		return err
	}
	db, err = sql.Open("sqlite", ":memory:")
	if err != nil {
		return err
	}
	db.SetMaxOpenConns(1) // each connection to :memory: would be a database of its own
	_, err = db.Exec(schema)
	return err
}

func listBooks(w http.ResponseWriter, r *http.Request) {
	params := r.URL.Query()
	page, err := findBooks(r.Context(), params)
	if bad, ok := errors.AsType[*listkit.QueryError](err); ok {
		http.Error(w, bad.Error(), http.StatusBadRequest)
		return
	}
	if err != nil {
		log.Print(err)
		http.Error(w, "internal error", http.StatusInternalServerError)
		return
	}
	base := &url.URL{Scheme: "http", Host: address, Path: "/books", RawQuery: params.Encode()}
	w.Header().Set("Link", listkit.CursorLinks(base, page.Prev, page.Next, options).String())
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(page) // fails only if the client has gone
}

func findBooks(ctx context.Context, params url.Values) (listkit.Page[book], error) {
	query, err := listkit.ParseQuery(params, options)
	if err != nil {
		return listkit.Page[book]{}, err
	}
	plan, err := keyset.Plan(query)
	if err != nil {
		return listkit.Page[book]{}, err
	}
	return plan.Fetch(func(q listkit.KeysetQuery) ([]book, error) {
		text := fmt.Sprintf("SELECT id, title FROM books WHERE %s ORDER BY %s LIMIT %d",
			q.Where, q.OrderBy, q.Limit)
		return queryBooks(ctx, text, q.Args)
	})
}

func queryBooks(ctx context.Context, text string, args []any) ([]book, error) {
	rows, err := db.QueryContext(ctx, text, args...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	var books []book
	for rows.Next() {
		var b book
		err := rows.Scan(&b.ID, &b.Title)
		if err != nil {
			return nil, err
		}
		books = append(books, b)
	}
	return books, rows.Err()
}
