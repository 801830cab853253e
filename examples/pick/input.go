package main

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/listkit/listkit"
)

// A line's number tells it from an equal one.
type line struct {
	number int
	text   string
}

// minBatch is how many lines the first batch may hold, and how far reading runs ahead.
const minBatch = 4096

// An input delivers lines as they are read. Read err only after lines is closed.
type input struct {
	lines chan line
	err   error
}

// startInput reads stdin in the background, or lists files if stdin is a terminal.
func startInput(stdin *os.File) *input {
	in := &input{lines: make(chan line, minBatch)}
	count := 0
	add := func(text string) {
		count++
		in.lines <- line{number: count, text: text}
	}
	go func() {
		defer close(in.lines)
		info, err := stdin.Stat()
		piped := err == nil && info.Mode()&fs.ModeCharDevice == 0
		if piped {
			in.err = readLines(stdin, add)
		} else {
			in.err = listFiles(add)
		}
	}()
	return in
}

// extend waits for more lines, and returns the list with them at its end. It reports
// false when the input has ended. Lists are safe to share, so it can run on one
// goroutine while another draws the old list.
func (in *input) extend(lines listkit.List[line]) (listkit.List[line], bool) {
	// A large batch makes the view search every line again. So batches grow with the
	// list, both in size and in how long they wait for a slow input.
	limit := max(minBatch, 7*lines.Len())
	wait := min(10*time.Millisecond+time.Duration(lines.Len())*2*time.Microsecond, time.Second)
	batch := in.nextBatch(limit, wait)

	switch {
	case len(batch) == 0:
		return lines, false
	case len(batch) < lines.Len()/4:
		return lines.Append(batch...), true
	default:
		// Indexing all the keys at once is several times faster, for each line, than
		// adding to an index.
		return lines.SetItems(slices.Concat(lines.Items(), batch)), true
	}
}

// nextBatch blocks until there is a line, and returns it with those that follow within
// the wait, up to the limit. At the end of the input it returns none.
func (in *input) nextBatch(limit int, wait time.Duration) []line {
	first, ok := <-in.lines
	if !ok {
		return nil
	}
	batch := []line{first}
	timeout := time.After(wait)
	for len(batch) < limit {
		select {
		case l, ok := <-in.lines:
			if !ok {
				return batch
			}
			batch = append(batch, l)
		case <-timeout:
			return batch
		}
	}
	return batch
}

// readLines calls add with each line, without its line ending. It reads UTF-8, or
// UTF-16 that starts with a byte-order mark.
func readLines(from io.Reader, add func(string)) error {
	r := bufio.NewReader(from)
	// UTF-16's mark starts with 0xFE or 0xFF, neither of which occurs in UTF-8.
	start, _ := r.Peek(1)
	if len(start) == 1 && start[0] >= 0xFE {
		r = bufio.NewReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	}
	for first := true; ; first = false {
		text, err := r.ReadString('\n')
		if first {
			text = strings.TrimPrefix(text, "\uFEFF") // UTF-8's mark
		}
		if err != nil {
			if text != "" {
				add(text) // the last line has no line ending
			}
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		text = strings.TrimSuffix(text, "\n")
		add(strings.TrimSuffix(text, "\r"))
	}
}

// listFiles goes on past a folder that it cannot read, and reports the first.
func listFiles(add func(string)) error {
	var firstErr error
	_ = filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			firstErr = cmp.Or(firstErr, err)
		case !entry.IsDir():
			add(path)
		case entry.Name() == ".git":
			return fs.SkipDir
		}
		return nil
	})
	return firstErr
}
