// Live serves a sorted, searchable table of jobs that keeps changing.
//
//	go run -C examples ./live
//
// Then open http://127.0.0.1:8081. The data takes three steps to the screen:
//
//   - jobs.go: a goroutine polls a made-up queue, and gets a whole new slice each
//     time. List.Sync turns that into a few edits of the one View in a Store.
//   - server.go: each browser's stream watches the Store, and applies its own search,
//     sort and page. List.ChangesSince compares that page with the one last sent, and
//     the splices go out as a server-sent event.
//   - page.html: a few lines of JavaScript apply the splices to the table.
//
// Snapshots never change, so the streams read them without locks. A slow browser
// skips snapshots, and holds up neither the poller nor another browser.
package main

import (
	"context"
	"flag"
	"log"
	"net"
	"net/http"
	"time"
)

func main() {
	addr := flag.String("addr", "127.0.0.1:8081", "the address to listen on")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q; want only -addr", flag.Arg(0))
	}
	listener, err := net.Listen("tcp", *addr)
	if err != nil {
		log.Fatal(err)
	}

	source := newQueue(400)
	store := newStore(source.fetch())
	go poll(context.Background(), store, source.fetch, 250*time.Millisecond)

	log.Printf("serving on http://%s", listener.Addr())
	// There is no WriteTimeout, which would end every stream. Each event has its own deadline.
	server := &http.Server{Handler: newHandler(store), ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.Serve(listener))
}
