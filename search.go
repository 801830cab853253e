package listkit

import (
	"slices"

	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/search"
)

// A Searcher turns the text given to [View.Search] into a test for rows, and
// perhaps a ranking. The zero value is none.
//
// [SearchWords] and [SearchFuzzy] split the text at white space, and need every
// word, each in any one of the fields. No character is special. A text without
// words hides and ranks nothing.
//
// Both ignore case (ß is ss; İ, I, ı and i are alike) and compatibility forms
// (NFKD). They ignore marks on Latin, Greek, Cyrillic, Arabic and Hebrew letters,
// except that й is not и; and ø, ł, đ, æ and œ are o, l, d, ae and oe. Other marks
// stay: か does not find が, nor का कि.
//
// When a new text can only match fewer rows, as after typing a letter, both look
// only at the rows that matched before. Over many rows they may call the fields
// and the view's filter from several goroutines. Those end before the read
// returns, and a panic in one reaches the reader.
type Searcher[T any] struct {
	kind   searcherKind
	fields []func(T) string
	score  func(text string) func(T) (int, bool)
}

type searcherKind int

const (
	noSearcher searcherKind = iota
	byWords
	byLetters
	byFunc
)

// SearchWords returns a [Searcher] that wants each word as it stands, anywhere in
// a field. It does not rank, so it suits a table.
func SearchWords[T any](fields ...func(T) string) Searcher[T] {
	return Searcher[T]{kind: byWords, fields: slices.Clone(fields)}
}

// SearchFuzzy returns a [Searcher] that wants each word's letters in order, as a
// picker does. It ranks higher: runs of letters; the starts of words, of path parts
// and of camel humps; a path's last part; and short fields.
//
// For each word, time and memory are linear in the field's length. In a very long
// field the match that is scored may not be the best one.
func SearchFuzzy[T any](fields ...func(T) string) Searcher[T] {
	return Searcher[T]{kind: byLetters, fields: slices.Clone(fields)}
}

// SearchFunc returns a [Searcher] of your own, in which higher scores come first.
// Score is not called for the empty text. The function that it returns must be
// pure; a read calls it for every row, on the reader's goroutine.
func SearchFunc[T any](score func(text string) func(T) (score int, ok bool)) Searcher[T] {
	if score == nil {
		return Searcher[T]{}
	}
	return Searcher[T]{kind: byFunc, score: score}
}

// A TextRange is the bytes [Start, End) of a string.
type TextRange struct{ Start, End int }

// A textSearch is a search text, prepared. The zero value hides nothing.
type textSearch[T any] struct {
	test    rows.Test[T]    // without a Keep
	pattern *search.Pattern // of a built-in searcher
}

// prepare returns the search for a text. Match serves if s is none.
func (s Searcher[T]) prepare(text string, match func(string) func(T) bool) (prepared textSearch[T]) {
	switch {
	case text == "":
	case s.kind == byFunc:
		if score := s.score(text); score != nil {
			prepared.test = rows.Test[T]{Scored: true, Scorer: func() func(T) (int, bool) { return score }}
		}
	case s.kind != noSearcher:
		if pattern := search.Compile(text, s.kind == byLetters); pattern != nil {
			prepared.pattern = pattern
			prepared.test = rows.Test[T]{Scored: s.kind == byLetters, Concurrent: true, Scorer: func() func(T) (int, bool) { return s.scorer(pattern) }}
		}
	case match != nil:
		if keep := match(text); keep != nil {
			prepared.test.Scorer = func() func(T) (int, bool) { return func(item T) (int, bool) { return 0, keep(item) } }
		}
	}
	return prepared
}

// scorer returns a built-in searcher's test, for use on one goroutine.
func (s Searcher[T]) scorer(pattern *search.Pattern) func(T) (int, bool) {
	matcher := pattern.Matcher(len(s.fields))
	return func(item T) (int, bool) {
		for i, field := range s.fields {
			matcher.SetField(i, field(item))
		}
		return matcher.Match()
	}
}

// with returns the test for rows that match and pass a filter, which may be nil.
func (s textSearch[T]) with(filter func(T) bool) rows.Test[T] {
	s.test.Keep = filter
	return s.test
}

func (s textSearch[T]) ranks() bool { return s.test.Scored }

// narrows reports whether s is sure to match no row that an earlier search does not.
func (s textSearch[T]) narrows(earlier textSearch[T]) bool {
	return s.pattern != nil && (earlier.pattern == nil || s.pattern.Narrows(earlier.pattern))
}

func (s textSearch[T]) highlights(field string) []TextRange {
	if s.pattern == nil {
		return []TextRange{}
	}
	return search.Highlights[TextRange](s.pattern, field)
}
