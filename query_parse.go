package listkit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/listkit/listkit/internal/limits"
)

var (
	errBadPage      = errors.New("want a whole number, 1 or more")
	errBadPageSize  = errors.New("want a whole number, 0 or more")
	errParamTooLong = fmt.Errorf("too long; want at most %d bytes", limits.ParamBytes)
)

// ParseQuery reads a page request from a URL's parameters, ignoring any that
// are not its own. An absent or empty parameter, and a page size of 0, mean the
// default; the result always has a page and a page size.
//
// These all give one and the same sort, in any letter case and with any spaces
// around the columns, which come back spelled as in opts.Columns:
//
//	sort=-score,name
//	sort=score desc, name
//	sort=score:desc,name:asc
//	sort=-score&sort=+name
//
// The error is a [*QueryError], for: a page below 1, or so high that its offset
// overflows; a negative size; a number that is no integer; an unknown or
// repeated column; two different values for one parameter; a cursor with a page
// above 1; a value that is over 4 KiB, is not UTF-8 or has a NUL.
func ParseQuery(values url.Values, opts QueryOptions) (Query, error) {
	opts = opts.withDefaults()
	names := opts.Params
	for _, name := range []string{names.Page, names.PageSize, names.Sort, names.Search, names.Cursor} {
		for _, value := range values[name] {
			if len(value) > limits.ParamBytes {
				return Query{}, &QueryError{name, value, errParamTooLong}
			}
			if !utf8.ValidString(value) || strings.Contains(value, "\x00") { // which databases refuse
				return Query{}, &QueryError{name, value, errors.New("want UTF-8 text without NUL")}
			}
		}
	}
	var q Query
	var errs [5]error
	q.Page, errs[0] = readParam(values, names.Page, parsePage)
	q.PageSize, errs[1] = readParam(values, names.PageSize, parsePageSize)
	q.Sort, errs[2] = parseSorts(values, names.Sort, opts.Columns)
	q.Search, errs[3] = readParam(values, names.Search, parseText)
	q.Cursor, errs[4] = readParam(values, names.Cursor, parseText)
	if err := cmp.Or(errs[:]...); err != nil {
		return Query{}, err
	}
	if len(q.Sort) == 0 {
		q.Sort = slices.Clone(opts.DefaultSort)
	}
	q.Page = max(q.Page, 1)
	q.PageSize = min(cmp.Or(q.PageSize, opts.DefaultPageSize), opts.MaxPageSize)
	if q.Page-1 > math.MaxInt/q.PageSize {
		return Query{}, &QueryError{names.Page, strconv.Itoa(q.Page), fmt.Errorf("too high; want at most %d", math.MaxInt/q.PageSize+1)}
	}
	if q.Cursor != "" && q.Page > 1 {
		return Query{}, &QueryError{names.Page, strconv.Itoa(q.Page), fmt.Errorf("want either a page or a %s, not both", names.Cursor)}
	}
	return q, nil
}

// readParam returns a parameter's one value. To parse, the zero V is "absent".
func readParam[V comparable](values url.Values, name string, parse func(string) (V, error)) (V, error) {
	var absent, found V
	var foundText string
	for _, text := range values[name] {
		value, err := parse(text)
		switch {
		case err != nil:
			return absent, &QueryError{name, text, err}
		case found == absent:
			found, foundText = value, text
		case value != absent && value != found:
			return absent, &QueryError{name, text, fmt.Errorf("also given as %s; want one value", limits.Quote(foundText))}
		}
	}
	return found, nil
}

func parseText(text string) (string, error) { return text, nil }

func parsePage(text string) (int, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	page, err := strconv.Atoi(text)
	switch {
	case page < 1 || !isInteger(text):
		return 0, errBadPage
	case err != nil:
		return 0, errors.New("too high; want a page whose offset fits an int")
	}
	return page, nil
}

func parsePageSize(text string) (int, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	size, _ := strconv.Atoi(text) // saturates, and the caller lowers it anyway
	if size < 0 || !isInteger(text) {
		return 0, errBadPageSize
	}
	return size, nil
}

// isInteger reports whether text, which is not empty, is an integer of any size.
func isInteger(text string) bool {
	if text[0] == '+' || text[0] == '-' {
		text = text[1:]
	}
	return text != "" && strings.Trim(text, "0123456789") == ""
}

func parseSorts(values url.Values, name string, columns []string) ([]Sort, error) {
	var sorts []Sort
	for _, value := range values[name] {
		for term := range strings.SplitSeq(value, ",") {
			if term = strings.TrimSpace(term); term == "" {
				continue
			}
			sort, ok := parseSort(term, columns)
			if !ok {
				return nil, &QueryError{name, value, unknownColumn(term, columns)}
			}
			if sortsBy(sorts, sort.Column) {
				return nil, &QueryError{name, value, repeatedColumn(sort.Column)}
			}
			sorts = append(sorts, sort)
		}
	}
	return sorts, nil
}

// parseSort reads one column with at most one mark of direction. The bare name
// is tried first, so a column may be called "short desc".
func parseSort(term string, columns []string) (Sort, bool) {
	if column, ok := findColumn(term, columns); ok {
		return Sort{Column: column}, true
	}
	name, desc := term[1:], term[0] == '-'
	if !desc && term[0] != '+' {
		cut := strings.LastIndexAny(term, ": \t")
		word := term[cut+1:]
		if desc = strings.EqualFold(word, "desc"); cut < 0 || !desc && !strings.EqualFold(word, "asc") {
			return Sort{}, false
		}
		name = strings.TrimSuffix(strings.TrimSpace(term[:cut]), ":")
	}
	column, ok := findColumn(strings.TrimSpace(name), columns)
	return Sort{column, desc}, ok
}

func findColumn(name string, columns []string) (string, bool) {
	if slices.Contains(columns, name) {
		return name, true
	}
	if i := slices.IndexFunc(columns, func(c string) bool { return strings.EqualFold(c, name) }); i >= 0 {
		return columns[i], true
	}
	return "", false
}

func unknownColumn(term string, columns []string) error {
	if len(columns) == 0 {
		return errors.New("there are no columns to sort by; want no sort")
	}
	return fmt.Errorf("cannot sort by %s; want one of %s, with - in front for descending", limits.Quote(term), strings.Join(columns, ", "))
}

func repeatedColumn(column string) error {
	return fmt.Errorf("%s is repeated; want each column once", limits.Quote(column))
}
