package queryparam

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/limits"
)

// A Sort is one column of a requested sort.
type Sort struct {
	Column   string
	Desc     bool
	Explicit bool // the request gave the direction, so nothing else in it may change that
}

// AppendSorts reads one value of a sort parameter, and appends its columns to
// those of the earlier values. Commas separate its terms, and blank terms are
// skipped. A term is a column, or else a bare "asc" or "desc" for all the columns
// before it in this value, as in "a,b,desc".
func AppendSorts(sorts []Sort, text string, columns []string) ([]Sort, error) {
	earlier := len(sorts)
	for term := range strings.SplitSeq(text, ",") {
		term = strings.TrimSpace(term)
		if term == "" {
			continue
		}
		// Look for a column first, so that one may be called "desc".
		if sort, ok := sortTerm(term, columns); ok {
			repeated := slices.ContainsFunc(sorts, func(s Sort) bool { return s.Column == sort.Column })
			if repeated {
				return nil, RepeatedColumn(sort.Column)
			}
			sorts = append(sorts, sort)
			continue
		}

		desc, isDirection := direction(term)
		before := sorts[earlier:]
		if !isDirection || len(before) == 0 {
			return nil, UnknownColumn(term, columns)
		}
		for i, sort := range before {
			if sort.Explicit {
				return nil, fmt.Errorf("%s has two directions; want one", limits.Quote(sort.Column))
			}
			before[i] = Sort{Column: sort.Column, Desc: desc, Explicit: true}
		}
	}
	return sorts, nil
}

// sortTerm reads one column with at most one mark of direction, such as "score",
// "-score", "score desc", "score:asc" or "score.desc". The term must not be empty.
// The column comes back spelled as in columns.
func sortTerm(term string, columns []string) (Sort, bool) {
	// Try the whole term first, so that a column may be called "short desc".
	if column, ok := findColumn(term, columns); ok {
		return Sort{Column: column}, true
	}
	name, desc, ok := cutDirection(term)
	if !ok {
		return Sort{}, false
	}
	column, ok := findColumn(strings.TrimSpace(name), columns)
	return Sort{Column: column, Desc: desc, Explicit: true}, ok
}

// cutDirection removes a leading sign or a trailing "asc" or "desc" from the term,
// and reports whether it had one.
func cutDirection(term string) (name string, desc, ok bool) {
	if term[0] == '-' || term[0] == '+' {
		return term[1:], term[0] == '-', true
	}
	separator := strings.LastIndexAny(term, ".: \t")
	if separator < 0 {
		return "", false, false
	}
	desc, ok = direction(term[separator+1:])
	if !ok {
		return "", false, false
	}
	// In "score: desc" the separator is the space, and the colon is left over.
	name = strings.TrimSpace(term[:separator])
	return strings.TrimSuffix(name, ":"), desc, true
}

// direction reads "asc" or "desc" in any letter case.
func direction(word string) (desc, ok bool) {
	desc = strings.EqualFold(word, "desc")
	return desc, desc || strings.EqualFold(word, "asc")
}

// FormatDirection returns "asc" or "desc".
func FormatDirection(desc bool) string {
	if desc {
		return "desc"
	}
	return "asc"
}

// Order reads the value of an order parameter, such as "DESC, asc". It returns
// it in lower case and without spaces, so that values which mean the same are
// equal. Blank text gives "".
func Order(text string) (string, error) {
	if strings.TrimSpace(text) == "" {
		return "", nil
	}
	words := strings.Split(text, ",")
	for i, word := range words {
		desc, ok := direction(strings.TrimSpace(word))
		if !ok {
			return "", errors.New("want asc or desc, with commas between several")
		}
		words[i] = FormatDirection(desc)
	}
	return strings.Join(words, ","), nil
}

// ApplyOrder sets the directions of the sorts from a result of [Order], which has
// one for each sort or one for all. An empty order changes nothing.
func ApplyOrder(sorts []Sort, order string) error {
	if order == "" {
		return nil
	}
	words := strings.Split(order, ",")
	if len(words) == 1 {
		words = slices.Repeat(words, len(sorts))
	}
	if len(words) != len(sorts) {
		return fmt.Errorf("has %d directions; want one for all the sort's columns, or one for each (it has %d)",
			len(words), len(sorts))
	}
	for i, sort := range sorts {
		desc := words[i] == "desc"
		if sort.Explicit && sort.Desc != desc {
			return fmt.Errorf("the sort has %s as %s; want the same direction in both",
				limits.Quote(sort.Column), FormatDirection(sort.Desc))
		}
		sorts[i].Desc = desc
	}
	return nil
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
