package listkit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/listkit/listkit/internal/limits"
)

// The JSON forms in this file are stored by users, so every later release must
// read them. testdata/golden has a sample of each.

// MarshalJSON encodes the items as an array, which is [] for an empty list.
// The options are not encoded.
func (l List[T]) MarshalJSON() ([]byte, error) { return json.Marshal(jsonArray(l.Items())) }

// jsonArray returns items in a form that always encodes as an array, which a
// nil slice and a slice of bytes do not.
func jsonArray[T any](items []T) []*T {
	array := make([]*T, len(items))
	for i := range items {
		array[i] = &items[i]
	}
	return array
}

// UnmarshalJSON replaces l's items with those of a JSON array. It keeps l's
// options, as [List.SetItems] does, so to get a list with a Key, decode into
// one that has it. A null is read as an empty array. On an error, l stays as it
// was.
func (l *List[T]) UnmarshalJSON(data []byte) error {
	var items []T
	if err := decodeJSON(data, '[', &items); err != nil {
		return jsonError("List", data, "an array of items", err)
	}
	*l = l.SetItems(items)
	return nil
}

// MarshalJSON encodes s as {"keys":["a"]} or, for an "all" selection, as
// {"all":true,"except":["b"]}. The arrays are [Selection.Included] and
// [Selection.Excluded], so they are sorted. The mode and the anchor are not
// encoded. A key that is not valid UTF-8 is an error, because JSON would alter
// it.
func (s Selection) MarshalJSON() ([]byte, error) {
	keys := s.Included()
	format := `{"keys":%s}`
	if s.IsAll() {
		keys = s.Excluded()
		format = `{"all":true,"except":%s}`
	}
	for _, key := range keys {
		if !utf8.ValidString(key) {
			return nil, fmt.Errorf("listkit: cannot encode the key %s as JSON: want UTF-8", limits.Quote(key))
		}
	}
	array, err := json.Marshal(keys)
	return fmt.Appendf(nil, format, array), err
}

// UnmarshalJSON replaces the selected keys with those in either of the forms
// that [Selection.MarshalJSON] writes. It keeps s's mode and disabled keys, and
// selects only what they allow. The result has no anchor.
//
// A null is read as an empty selection. Unknown fields, repeated keys and null
// keys are ignored. It is an error to list "keys" when "all" is true, or to
// list keys in "except" when it is not. On an error, s stays as it was.
func (s *Selection) UnmarshalJSON(data []byte) error {
	decoded, err := s.decode(data)
	if err != nil {
		return jsonError("Selection", data, `{"keys":[...]} or {"all":true,"except":[...]}`, err)
	}
	*s = decoded
	return nil
}

// decode returns the selection in data, under s's mode and disabled keys.
func (s Selection) decode(data []byte) (Selection, error) {
	// The keys are pointers because a null would decode as "", which is a key.
	var form struct {
		All    bool      `json:"all"`
		Keys   []*string `json:"keys"`
		Except []*string `json:"except"`
	}
	if err := decodeJSON(data, '{', &form); err != nil {
		return Selection{}, err
	}
	keys := nonNull(form.Keys)
	except := nonNull(form.Except)
	if form.All && len(keys) > 0 {
		return Selection{}, errors.New(`"all" contradicts "keys"`)
	}
	if !form.All && len(except) > 0 {
		return Selection{}, errors.New(`"except" needs "all"`)
	}
	if form.All {
		return s.Clear().SelectAll().Deselect(except...), nil
	}
	return s.Clear().Select(keys...).withoutAnchor(), nil
}

func nonNull(keys []*string) []string {
	var out []string
	for _, key := range keys {
		if key != nil {
			out = append(out, *key)
		}
	}
	return out
}

// MarshalJSON encodes p as
// {"page":2,"page_size":10,"total_items":45,"total_pages":5}. Unknown totals
// are -1. Siblings and boundaries are not encoded.
func (p Pagination) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, `{"page":%d,"page_size":%d,"total_items":%d,"total_pages":%d}`,
		p.Page(), p.PageSize(), p.TotalItems(), p.TotalPages()), nil
}

// UnmarshalJSON replaces p's page, page size and total with those in the form
// that [Pagination.MarshalJSON] writes. It keeps p's siblings and boundaries.
//
// A page past the end is read as the last page. If there is a page size but no
// "total_items", the total is unknown. A null is read as page 1 of no items,
// with no page size. Unknown fields are ignored.
//
// It is an error if the page is below 1, if the page size is negative, or if
// "total_pages" disagrees with "total_items" and the page size. For no items,
// "total_pages" may be 0 or 1. On an error, p stays as it was.
func (p *Pagination) UnmarshalJSON(data []byte) error {
	decoded, err := p.decode(data)
	if err != nil {
		return jsonError("Pagination", data, `an object like {"page":2,"page_size":10,"total_items":45}`, err)
	}
	*p = decoded
	return nil
}

// decode returns the pagination in data, with p's siblings and boundaries.
func (p Pagination) decode(data []byte) (Pagination, error) {
	form := struct {
		Page       int  `json:"page"`
		PageSize   int  `json:"page_size"`
		TotalItems *int `json:"total_items"`
		TotalPages *int `json:"total_pages"`
	}{Page: 1}
	if err := decodeJSON(data, '{', &form); err != nil {
		return Pagination{}, err
	}
	if form.Page < 1 {
		return Pagination{}, fmt.Errorf("page %d is below 1", form.Page)
	}
	if form.PageSize < 0 {
		return Pagination{}, fmt.Errorf("page_size %d is negative", form.PageSize)
	}

	total := 0 // with no page size either, as in the zero value
	if form.TotalItems != nil {
		total = *form.TotalItems
	} else if form.PageSize > 0 {
		total = UnknownTotal
	}
	p = p.WithPageSize(form.PageSize).WithTotal(total)

	hasBothTotals := form.TotalItems != nil && form.TotalPages != nil
	if hasBothTotals && !p.hasPages(*form.TotalPages) {
		return Pagination{}, fmt.Errorf("total_pages is %d, but total_items and page_size make it %d",
			*form.TotalPages, p.TotalPages())
	}
	return p.GoTo(form.Page), nil
}

// hasPages reports whether n is a fair count of p's pages. Many servers count
// no items as no pages.
func (p Pagination) hasPages(n int) bool {
	bothEmpty := n == 0 && p.TotalItems() == 0
	return bothEmpty || n == p.TotalPages()
}

// decodeJSON decodes null, or a value that opens with the given bracket.
func decodeJSON[V any](data []byte, bracket byte, into *V) error {
	text := bytes.TrimSpace(data)
	wrongKind := len(text) > 0 && text[0] != bracket && string(text) != "null"
	if wrongKind {
		return fmt.Errorf("it does not start with %c", bracket)
	}
	return json.Unmarshal(data, into)
}

// jsonError says what could not be decoded, why, and what is wanted instead.
func jsonError(typeName string, data []byte, want string, cause error) error {
	// One byte over the limit is enough for Quote to show that there is more.
	start := string(data[:min(len(data), limits.QuotedBytes+1)])
	return fmt.Errorf("listkit: cannot read %s as a %s: %w; want %s",
		limits.Quote(start), typeName, shortError{error: cause}, want)
}

// A shortError cuts short the message of an error that may repeat its input.
type shortError struct{ error }

func (e shortError) Unwrap() error { return e.error }

func (e shortError) Error() string { return fmt.Sprintf("%.*s", 3*limits.QuotedBytes, e.error) }
