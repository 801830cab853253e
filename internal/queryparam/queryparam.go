// Package queryparam reads the text of a page request's URL parameters.
//
// It sees one value at a time, and knows no parameter by name. Its errors say
// what would be accepted and are fit to send to a client; the caller adds the
// parameter's name and value.
package queryparam

import (
	"errors"
	"fmt"
	"slices"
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

var errBadPage = errors.New("want a whole number, 1 or more")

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

// Page reads a page number. Blank text gives 0.
func Page(text string) (int, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, nil
	}
	page, err := strconv.Atoi(text)
	if page < 1 || !isInteger(text) {
		return 0, errBadPage
	}
	if err != nil {
		return 0, errors.New("too high; want a page whose offset fits an int")
	}
	return page, nil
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

// SortTerm reads one column with at most one mark of direction, such as "score",
// "-score", "score desc" or "score:asc". The term must not be empty. The column
// comes back spelled as in columns.
func SortTerm(term string, columns []string) (column string, desc, ok bool) {
	// Try the whole term first, so that a column may be called "short desc".
	if column, ok := findColumn(term, columns); ok {
		return column, false, true
	}
	name, desc, ok := cutDirection(term)
	if !ok {
		return "", false, false
	}
	column, ok = findColumn(strings.TrimSpace(name), columns)
	return column, desc, ok
}

// cutDirection removes a leading sign or a trailing "asc" or "desc" from the term,
// and reports whether it had one.
func cutDirection(term string) (name string, desc, ok bool) {
	if term[0] == '-' || term[0] == '+' {
		return term[1:], term[0] == '-', true
	}
	separator := strings.LastIndexAny(term, ": \t")
	if separator < 0 {
		return "", false, false
	}
	word := term[separator+1:]
	desc = strings.EqualFold(word, "desc")
	if !desc && !strings.EqualFold(word, "asc") {
		return "", false, false
	}
	// In "score: desc" the separator is the space, and the colon is left over.
	name = strings.TrimSpace(term[:separator])
	return strings.TrimSuffix(name, ":"), desc, true
}

// findColumn returns the column with exactly this name, or else the first that
// has it in another letter case.
func findColumn(name string, columns []string) (string, bool) {
	if slices.Contains(columns, name) {
		return name, true
	}
	for _, column := range columns {
		if strings.EqualFold(column, name) {
			return column, true
		}
	}
	return "", false
}

// UnknownColumn returns the error for a sort term that names none of the columns.
func UnknownColumn(term string, columns []string) error {
	if len(columns) == 0 {
		return errors.New("there are no columns to sort by; want no sort")
	}
	return fmt.Errorf("cannot sort by %s; want one of %s, with - in front for descending",
		limits.Quote(term), strings.Join(columns, ", "))
}

// RepeatedColumn returns the error for a sort that names a column twice.
func RepeatedColumn(column string) error {
	return fmt.Errorf("%s is repeated; want each column once", limits.Quote(column))
}
