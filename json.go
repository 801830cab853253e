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

// UnmarshalJSON replaces l with the items of an array, keeping l's options as
// [List.SetItems] does. It takes null for an empty array. On an error l stays
// as it was.
func (l *List[T]) UnmarshalJSON(data []byte) error {
	var items []T
	if err := decodeJSON(data, '[', &items); err != nil {
		return jsonError("List", data, "an array of items", err)
	}
	*l = l.SetItems(items)
	return nil
}

// MarshalJSON encodes s as {"keys":["a"]} or {"all":true,"except":["b"]}, with
// the keys sorted. The mode and the anchor are not encoded. A key that is not
// UTF-8 is an error, since JSON would not keep it.
func (s Selection) MarshalJSON() ([]byte, error) {
	keys, format := s.Included(), `{"keys":%s}`
	if s.all {
		keys, format = s.Excluded(), `{"all":true,"except":%s}`
	}
	for _, key := range keys {
		if !utf8.ValidString(key) {
			return nil, fmt.Errorf("listkit: cannot encode the key %s as JSON: want UTF-8", limits.Quote(key))
		}
	}
	array, err := json.Marshal(keys)
	return fmt.Appendf(nil, format, array), err
}

// UnmarshalJSON replaces what is selected, under s's own mode and disabled
// keys, and leaves no anchor. It takes null for an empty selection, and ignores
// unknown fields and repeated or null keys. "keys" beside "all", or "except"
// without it, is an error; s then stays as it was.
func (s *Selection) UnmarshalJSON(data []byte) error {
	var form struct {
		All    bool      `json:"all"`
		Keys   []*string `json:"keys"`
		Except []*string `json:"except"`
	}
	err := decodeJSON(data, '{', &form)
	keys, except := nonNull(form.Keys), nonNull(form.Except)
	switch {
	case err != nil:
	case form.All && len(keys) > 0:
		err = errors.New(`"all" contradicts "keys"`)
	case !form.All && len(except) > 0:
		err = errors.New(`"except" needs "all"`)
	case form.All:
		*s = s.Clear().SelectAll().Deselect(except...)
		return nil
	default:
		*s = s.Clear().Select(keys...)
		s.anchor = nil
		return nil
	}
	return jsonError("Selection", data, `{"keys":[...]} or {"all":true,"except":[...]}`, err)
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
		p.Page(), p.size, p.total, p.TotalPages()), nil
}

// UnmarshalJSON replaces p's page, size and total, keeping its siblings and
// boundaries. A page past the end is clamped, unknown fields are ignored, and
// null is the zero value. A page size without "total_items" has an unknown
// total. A page below 1, a negative size, or "total_pages" at odds with the
// rest is an error; p then stays as it was.
func (p *Pagination) UnmarshalJSON(data []byte) error {
	form := struct {
		Page       int  `json:"page"`
		PageSize   int  `json:"page_size"`
		TotalItems *int `json:"total_items"`
		TotalPages *int `json:"total_pages"`
	}{Page: 1}
	err := decodeJSON(data, '{', &form)
	next := Pagination{size: max(form.PageSize, 0), siblings: p.siblings, boundaries: p.boundaries}
	if form.TotalItems != nil {
		next = next.WithTotal(*form.TotalItems)
	} else if next.size > 0 {
		next = next.WithTotal(UnknownTotal)
	}
	switch {
	case err != nil:
	case form.Page < 1:
		err = fmt.Errorf("page %d is below 1", form.Page)
	case form.PageSize < 0:
		err = fmt.Errorf("page_size %d is negative", form.PageSize)
	case form.TotalItems != nil && form.TotalPages != nil && !next.hasPages(*form.TotalPages):
		err = fmt.Errorf("total_pages is %d, but total_items and page_size make it %d", *form.TotalPages, next.TotalPages())
	default:
		*p = next.GoTo(form.Page)
		return nil
	}
	return jsonError("Pagination", data, `an object like {"page":2,"page_size":10,"total_items":45}`, err)
}

// hasPages reports whether n is a fair count of p's pages. Many servers count
// no items as no pages.
func (p Pagination) hasPages(n int) bool { return n == p.TotalPages() || n == 0 && p.total == 0 }

// decodeJSON decodes null, or a value that opens with the given bracket.
func decodeJSON[V any](data []byte, bracket byte, into *V) error {
	if text := bytes.TrimSpace(data); len(text) > 0 && text[0] != bracket && string(text) != "null" {
		return fmt.Errorf("it does not start with %c", bracket)
	}
	return json.Unmarshal(data, into)
}

func jsonError(typeName string, data []byte, want string, cause error) error {
	start := string(data[:min(len(data), limits.QuotedBytes+1)])
	return fmt.Errorf("listkit: cannot read %s as a %s: %w; want %s", limits.Quote(start), typeName, shortError{cause}, want)
}

// A shortError cuts short the message of an error that may repeat its input.
type shortError struct{ error }

func (e shortError) Unwrap() error { return e.error }

func (e shortError) Error() string { return fmt.Sprintf("%.*s", 3*limits.QuotedBytes, e.error) }
