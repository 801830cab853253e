// Terminal is a character picker: search the Unicode names, select some
// characters, and they are printed on exit.
//
//	go run -C examples ./terminal
//
// Tab switches between numbered pages and an endless scroll, which is fed by a
// slow loader that now and then fails. Press ? for the keys.
package main

import (
	"flag"
	"fmt"
	"os"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit/examples/internal/chars"
)

func main() {
	delay := flag.Duration("delay", 400*time.Millisecond, "how long a page takes to load when scrolling")
	flag.Parse()
	if err := run(*delay); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(delay time.Duration) error {
	m, err := newModel(chars.All(), slowLoader(chars.All(), delay))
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
