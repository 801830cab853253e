package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/listkit/listkit"
)

//go:embed page.html
var pageHTML string

// An event turns the page that a browser has into the current one.
type event struct {
	Splices []splice `json:"splices,omitempty"`
	position
}

// A splice replaces Remove rows at Index with Add. A browser applies them in order.
type splice struct {
	Index  int   `json:"index"`
	Remove int   `json:"remove"`
	Add    []job `json:"add,omitempty"`
}

// A position says where a page lies among the matching jobs.
type position struct {
	Page    int `json:"page"`
	Pages   int `json:"pages"`
	Matches int `json:"matches"`
}

func newHandler(store *listkit.Store[table]) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = io.WriteString(w, pageHTML) // fails only if the browser has gone
	})
	mux.HandleFunc("GET /events", func(w http.ResponseWriter, r *http.Request) {
		stream(w, r, store)
	})
	return mux
}

// stream sends the page that the URL asks for, and then its changes, until the browser goes.
func stream(w http.ResponseWriter, r *http.Request, store *listkit.Store[table]) {
	query, err := listkit.ParseQuery(r.URL.Query(), queryOptions)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("Cache-Control", "no-store")

	view := store.Load()
	sentRows := listkit.NewList(nil, listOptions)
	var sentPosition position // no page is numbered 0, so the first event is always sent
	for latest := range store.Watch(r.Context()) {
		// The stream keeps its own view, so its search and sort are patched, not done again.
		view = view.WithList(latest.List()).WithQuery(query)
		rows := listkit.NewList(view.Rows(), listOptions)

		next := event{position: positionOf(view)}
		for change := range rows.ChangesSince(sentRows) {
			next.Splices = append(next.Splices, splice{Index: change.Index, Remove: len(change.Removed), Add: change.Added})
		}
		if len(next.Splices) == 0 && next.position == sentPosition {
			continue
		}
		if err := send(w, next); err != nil {
			return // a browser that is still there connects again
		}
		sentRows = rows
		sentPosition = next.position
	}
}

func positionOf(view table) position {
	pagination := view.Pagination()
	return position{Page: pagination.Page(), Pages: pagination.TotalPages(), Matches: view.Len()}
}

// send writes one server-sent event. JSON escapes line breaks, so no name can end it early.
func send(w http.ResponseWriter, e event) error {
	data, err := json.Marshal(e)
	if err != nil {
		return err
	}
	// Without a deadline, a browser that stops reading would hold its stream for ever.
	controller := http.NewResponseController(w)
	if err := controller.SetWriteDeadline(time.Now().Add(10 * time.Second)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "data: %s\n\n", data); err != nil {
		return err
	}
	return controller.Flush()
}
