// Chat follows a busy room. Its server, in the same program, pushes new, edited and
// deleted messages, is slow, and now and then drops the connection.
//
//	go run -C examples ./chat
//
// It opens at a linked message. Press end for the latest, and d to drop the connection.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"time"

	tea "charm.land/bubbletea/v2"
)

func main() {
	link := flag.Int("at", 420, "the message to open at; 0 means the latest")
	delay := flag.Duration("delay", 500*time.Millisecond, "how long a page takes to load")
	pace := flag.Duration("pace", 700*time.Millisecond, "the time between events in the room")
	flag.Parse()
	if err := run(*link, *delay, *pace); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(link int, delay, pace time.Duration) error {
	if link < 0 || link > history {
		return fmt.Errorf("bad -at %d; want a message from 1 to %d, or 0 for the latest", link, history)
	}
	if pace <= 0 {
		return fmt.Errorf("bad -pace %v; want more than 0", pace)
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	room := newServer(delay)
	go room.run(ctx, pace)

	_, err := tea.NewProgram(newModel(room, link)).Run()
	return err
}
