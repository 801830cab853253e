// Package queryparam reads the text of a page request's URL parameters.
//
// It sees one value at a time, and knows no parameter by name. Its errors say
// what would be accepted and are fit to send to a client; the caller adds the
// parameter's name and value.
package queryparam

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/listkit/listkit/internal/limits"
)

// The errors that callers also return for a request that came from no URL.
var (
	ErrBadPageSize = errors.New("want a whole number, 0 or more")
	ErrTooLong     = fmt.Errorf("too long; want at most %d bytes", limits.ParamBytes)
)

// Check returns an error for text that no parameter may have.
func Check(text string) error {
	if len(text) > limits.ParamBytes {
		return ErrTooLong
	}
	// Databases refuse such text, which would turn a bad request into a server error.
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		return errors.New("want UTF-8 text without NUL")
	}
	return nil
}

// Text reads a parameter that may have any text.
func Text(text string) (string, error) { return text, nil }

// Page reads the number of a page, where the first page's number is first, which
// is 0 or 1. The result always counts from 1. Blank text gives 0.
func Page(text string, first int) (int, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, nil
	}
	number, err := strconv.Atoi(text) // saturates on overflow
	if number < first || !isInteger(text) {
		return 0, fmt.Errorf("want a whole number, %d or more", first)
	}
	pagesBefore := number - first
	if err != nil || pagesBefore == math.MaxInt {
		return 0, errors.New("too high; want a page whose offset fits an int")
	}
	return pagesBefore + 1, nil
}

// An Offset is a number of rows to skip. The zero value stands for an absent
// parameter, which differs from an offset of 0.
type Offset struct {
	Rows  int
	Given bool
}

// ParseOffset reads an offset. Blank text gives the zero Offset.
func ParseOffset(text string) (Offset, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return Offset{}, nil
	}
	rows, err := strconv.Atoi(text) // saturates on overflow
	if rows < 0 || !isInteger(text) {
		return Offset{}, errors.New("want a whole number, 0 or more")
	}
	if err != nil {
		return Offset{}, TooHigh(math.MaxInt)
	}
	return Offset{Rows: rows, Given: true}, nil
}

// TooHigh returns the error for a number above highest.
func TooHigh(highest int) error {
	return fmt.Errorf("too high; want at most %d", highest)
}

// PageSize reads a page size. Blank text gives 0, and a number too high for an
// int gives the highest int.
func PageSize(text string) (int, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, nil
	}
	size, _ := strconv.Atoi(text) // saturates on overflow
	if size < 0 || !isInteger(text) {
		return 0, ErrBadPageSize
	}
	return size, nil
}

// isInteger reports whether text, which is not empty, is an integer of any size.
// Atoi cannot tell, since it stops at an overflow without reading the rest.
func isInteger(text string) bool {
	if text[0] == '+' || text[0] == '-' {
		text = text[1:]
	}
	return text != "" && strings.Trim(text, "0123456789") == ""
}
