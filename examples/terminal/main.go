// Terminal is a character picker: search the Unicode names, select some
// characters, and they are printed on exit.
//
//	go run -C examples ./terminal
//
// Tab switches between numbered pages and an endless scroll, which is fed by a
// slow loader that now and then fails. With -url it scrolls the service example
// instead. Press ? for the keys.
package main

import (
	"flag"
	"fmt"
	"os"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

func main() {
	delay := flag.Duration("delay", 400*time.Millisecond, "how long a page takes to load when scrolling")
	address := flag.String("url", "", "scroll the characters of the service example at this address, such as http://127.0.0.1:8080")
	flag.Parse()
	if err := run(*delay, *address); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// startModel returns a model over the local characters or, given an address, over
// those of the service there.
func startModel(delay time.Duration, address string) (model, error) {
	if address == "" {
		return newModel(chars.All(), slowLoader(chars.All(), delay))
	}
	load, err := remoteLoader(address)
	if err != nil {
		return model{}, err
	}
	m, err := newModel(listkit.List[chars.Char]{}, load)
	m.scrolling = true
	m.remote = true
	m.feed = m.feed.Reload()
	return m, err
}

func run(delay time.Duration, address string) error {
	m, err := startModel(delay, address)
	if err != nil {
		return err
	}
	// The screen goes to stderr, so that the result can be piped.
	final, err := tea.NewProgram(m, tea.WithOutput(os.Stderr)).Run()
	if m, ok := final.(model); ok && m.result != "" {
		fmt.Println(m.result)
	}
	return err
}
