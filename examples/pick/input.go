package main

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A line's number tells it from an equal one.
type line struct {
	number int
	text   string
}

// batchSize is small enough that a key never waits long for a batch.
const batchSize = 4096

// An input delivers lines as they are read. Read err only after lines is closed.
type input struct {
	lines chan line
	err   error
}

// startInput reads stdin in the background, or lists files if stdin is a terminal.
func startInput(stdin *os.File) *input {
	in := &input{lines: make(chan line, batchSize)}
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

// nextBatch waits for a line, and returns it with any that are ready. At the end it
// returns none.
func (in *input) nextBatch() (batch []line) {
	for l := range in.lines {
		batch = append(batch, l)
		if len(in.lines) == 0 || len(batch) == batchSize {
			break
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
