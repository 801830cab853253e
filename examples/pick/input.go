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

// An input is lines on their way. Its err is set once they are closed.
type input struct {
	lines chan line
	err   error
}

func startInput(stdin *os.File) *input {
	in, count := &input{lines: make(chan line, batchSize)}, 0
	add := func(text string) { count++; in.lines <- line{count, text} }
	go func() {
		defer close(in.lines)
		if info, err := stdin.Stat(); err == nil && info.Mode()&fs.ModeCharDevice == 0 {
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
		if batch = append(batch, l); len(in.lines) == 0 || len(batch) == batchSize {
			break
		}
	}
	return batch
}

func readLines(from io.Reader, add func(string)) error {
	r := bufio.NewReader(from)
	if first, _ := r.Peek(1); len(first) == 1 && first[0] >= 0xFE { // perhaps UTF-16's byte-order mark
		r = bufio.NewReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	}
	for mark := "\uFEFF"; ; mark = "" {
		text, err := r.ReadString('\n')
		if text = strings.TrimPrefix(text, mark); err == nil {
			add(strings.TrimSuffix(text[:len(text)-1], "\r"))
		} else if text != "" {
			add(text)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// listFiles goes on past a folder that it cannot read, and reports the first.
func listFiles(add func(string)) (first error) {
	_ = filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if first = cmp.Or(first, err); err == nil && !entry.IsDir() {
			add(path)
		} else if err == nil && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return nil
	})
	return first
}
