// Pick is a fuzzy finder. It reads lines from standard input while you type, and
// prints the ones that you choose.
//
//	git ls-files | go run -C examples ./pick
//
// With nothing piped in, it lists the files under the current folder. Tab marks
// several lines. It exits with 0 for a choice, 1 for no match, 2 for an error, and
// 130 for esc or ctrl+c.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"os"

	tea "charm.land/bubbletea/v2"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/screen"
)

const (
	exitChosen    = 0
	exitNoMatch   = 1
	exitError     = 2
	exitCancelled = 130
)

var errCancelled = errors.New("cancelled")

func main() {
	choose := interact
	flag.Func("filter", "print the lines that match this `text`, best first, and open no screen", func(text string) error {
		choose = func(in *input) ([]line, error) { return filter(in, text) }
		return nil
	})
	flag.Parse()
	if flag.NArg() > 0 {
		err := fmt.Errorf("unexpected argument %q; want lines on standard input", flag.Arg(0))
		os.Exit(report(nil, err))
	}
	chosen, err := choose(startInput(os.Stdin))
	os.Exit(report(chosen, err))
}

// report prints the outcome, and returns the exit status.
func report(chosen []line, err error) int {
	out := bufio.NewWriter(os.Stdout)
	for _, l := range chosen {
		_, _ = out.WriteString(l.text + "\n") // Flush has the error
	}
	err = errors.Join(err, out.Flush())
	switch {
	case errors.Is(err, errCancelled):
		return exitCancelled
	case err != nil:
		fmt.Fprintln(os.Stderr, "pick:", screen.Plain(err.Error()))
		return exitError
	case len(chosen) == 0:
		return exitNoMatch
	}
	return exitChosen
}

// filter waits for the whole input, and returns the lines that match, best first.
func filter(in *input, text string) ([]line, error) {
	var all []line
	for l := range in.lines {
		all = append(all, l)
	}
	view := listkit.NewView(listkit.ListOf(all...), viewOptions)
	return view.Search(text).Rows(), in.err
}

// interact uses the terminal itself, which leaves both ends free for pipes.
func interact(in *input) ([]line, error) {
	keyboard, display, err := tea.OpenTTY()
	if err != nil {
		return nil, fmt.Errorf("%w; without a terminal, use -filter", err)
	}
	m, err := newModel(in)
	if err != nil {
		return nil, err
	}
	final, err := tea.NewProgram(m, tea.WithInput(keyboard), tea.WithOutput(display)).Run()
	if m, ok := final.(model); ok && err == nil {
		return m.chosen, m.outcome
	}
	if errors.Is(err, tea.ErrInterrupted) {
		err = errCancelled
	}
	return nil, err
}
