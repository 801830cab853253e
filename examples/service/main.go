// Service serves the named Unicode characters from a database, as a web page at
// / and as JSON with cursors at /api/chars.
//
//	go run -C examples ./service
//
// It uses a temporary SQLite database unless -postgres or -mysql is given. Replicas
// that are to open each other's cursors need the same LISTKIT_CURSOR_SECRETS: one or
// more secrets with commas between, the first of which seals.
package main

import (
	"context"
	"crypto/rand"
	"errors"
	"flag"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/service/catalog"
)

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "the address to listen on")
	postgres := flag.String("postgres", "", "a PostgreSQL URL to use instead of SQLite; the table listkit_chars is created there")
	mysql := flag.String("mysql", "", "likewise a MariaDB or MySQL address, such as user:password@tcp(host)/database")
	flag.Parse()
	dialect := listkit.SQLite
	database := ""
	switch {
	case *postgres != "" && *mysql != "":
		log.Fatal("both -postgres and -mysql are given; want one database")
	case *postgres != "":
		dialect = listkit.PostgreSQL
		database = *postgres
	case *mysql != "":
		dialect = listkit.MySQL
		database = *mysql
	}
	if err := run(*addr, dialect, database); err != nil {
		log.Fatal(err)
	}
}

func run(addr string, dialect listkit.Dialect, database string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	codec, err := newCodec(os.Getenv("LISTKIT_CURSOR_SECRETS"))
	if err != nil {
		return err
	}
	db, err := catalog.Open(dialect, database)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	if err := db.Seed(ctx); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return err
	}
	log.Printf("serving from %v on http://%s", dialect, listener.Addr())
	return serve(ctx, listener, catalog.NewHandler(db, codec))
}

// newCodec takes secrets with commas between. With none it makes one up, so
// cursors last only as long as the process.
func newCodec(secrets string) (listkit.CursorCodec, error) {
	if secrets == "" {
		secrets = rand.Text()
	}
	var keys [][]byte
	for secret := range strings.SplitSeq(secrets, ",") {
		keys = append(keys, []byte(strings.TrimSpace(secret)))
	}
	return listkit.NewCursorCodec(24*time.Hour, keys...)
}

// serve runs until ctx ends, and then lets the requests under way finish.
func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	const timeout = 10 * time.Second
	server := &http.Server{
		Handler:        http.TimeoutHandler(handler, timeout, "the request took too long"),
		ReadTimeout:    timeout,
		WriteTimeout:   2 * timeout, // leaves time to write the timeout's message
		IdleTimeout:    time.Minute,
		MaxHeaderBytes: 64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// ctx has ended, so the shutdown needs a deadline of its own.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*timeout)
	defer cancel()
	return server.Shutdown(ctx)
}
