package listkit

import (
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/fold"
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
// Both take text as people type it. They ignore:
//
//   - Case and compatibility forms (NFKD). ß is ss, and İ, I, ı and i are alike.
//   - Marks on Latin, Greek, Cyrillic, Arabic and Hebrew letters, except that й is not
//     и. The letters ø, ł, đ, æ and œ are o, l, d, ae and oe. In other scripts marks
//     count: か does not find が, nor का कि.
//   - Invisible characters, such as soft hyphens, joiners and variation selectors, and
//     the Arabic tatweel. A word of nothing else is no word.
//   - The difference between curly and straight quotes, dashes and "-", hiragana and
//     katakana, Persian and Arabic yeh and kaf, and the digits of different scripts.
//
// Korean is compared by its keystrokes, so 서울 is found by ㅅ, 서, 성 and 서우 as it is
// typed. A country's flag finds only itself, and 👍 finds 👍🏽.
//
// When a new text can only match fewer rows, as after typing a letter, both look
// only at the rows that matched before. Deleting a letter reuses an earlier result;
// see [View.Search].
//
// Over many rows they may call the fields and the view's filter from several
// goroutines. Those end before the read returns, and a panic in one reaches the reader.
type Searcher[T any] struct {
	kind   searcherKind
	fields []func(T) string                      // of SearchWords and SearchFuzzy
	score  func(text string) func(T) (int, bool) // of SearchFunc
}

type searcherKind int

const (
	noSearcher searcherKind = iota
	wordSearcher
	fuzzySearcher
	funcSearcher
)

// SearchWords returns a [Searcher] that wants each word as it stands, anywhere in
// a field. It does not rank, so it suits a table.
func SearchWords[T any](fields ...func(T) string) Searcher[T] {
	return Searcher[T]{kind: wordSearcher, fields: slices.Clone(fields)}
}

// SearchFuzzy returns a [Searcher] that wants each word's letters in order, as a
// picker does. It ranks higher: runs of letters; the starts of words, of path parts
// and of camel humps; a path's last part; and short fields.
//
// For each word, time and memory are linear in the field's length. In a very long
// field the match that is scored may not be the best one.
func SearchFuzzy[T any](fields ...func(T) string) Searcher[T] {
	return Searcher[T]{kind: fuzzySearcher, fields: slices.Clone(fields)}
}

// SearchFunc returns a [Searcher] of your own, in which higher scores come first.
// Score is not called for the empty text. The function that it returns must be
// pure; a read calls it for every row, on the reader's goroutine.
func SearchFunc[T any](score func(text string) func(T) (score int, ok bool)) Searcher[T] {
	if score == nil {
		return Searcher[T]{}
	}
	return Searcher[T]{kind: funcSearcher, score: score}
}

// MatchText returns a [ViewOptions.Match] that accepts an item if every word of
// the text occurs somewhere in one of its fields; the words may be in different
// fields. Letter case is ignored in any script, letter for letter, as by
// [strings.EqualFold]; accents are not, though it does not matter whether they
// are composed (NFC). No character has a special meaning. [SearchWords] ignores
// accents too, and has highlights.
func MatchText[T any](fields ...func(T) string) func(text string) func(T) bool {
	fields = slices.Clone(fields)
	return func(text string) func(T) bool {
		words := strings.Fields(fold.Simple(text))
		slices.Sort(words)
		words = slices.Compact(words)
		return func(item T) bool { return hasEveryWord(item, fields, words) }
	}
}

// hasEveryWord reports whether each word, which is from [fold.Simple], is in one of
// an item's fields.
func hasEveryWord[T any](item T, fields []func(T) string, words []string) bool {
	for _, word := range words {
		hasWord := func(field func(T) string) bool {
			return fold.ContainsSimple(field(item), word)
		}
		if !slices.ContainsFunc(fields, hasWord) {
			return false
		}
	}
	return true
}

// A TextRange is the bytes [Start, End) of a string.
type TextRange struct{ Start, End int }

// A textSearch is a search text, prepared. The zero value hides nothing.
type textSearch[T any] struct {
	test rows.Test[T] // its Keep is unset: that is the view's filter
}

// builtIn reports whether s is from SearchWords or SearchFuzzy.
func (s Searcher[T]) builtIn() bool { return s.kind == wordSearcher || s.kind == fuzzySearcher }

// prepare returns the search for a text. It uses match, which may be nil, if s is
// the zero Searcher.
func (s Searcher[T]) prepare(text string, match func(string) func(T) bool) textSearch[T] {
	if text == "" {
		return textSearch[T]{}
	}
	switch s.kind {
	case wordSearcher, fuzzySearcher:
		return s.prepareBuiltIn(text)
	case funcSearcher:
		return s.prepareFunc(text)
	default:
		return prepareMatch(text, match)
	}
}

func (s Searcher[T]) prepareBuiltIn(text string) textSearch[T] {
	fuzzy := s.kind == fuzzySearcher
	pattern := search.Compile(text, fuzzy)
	if pattern == nil { // the text has no words
		return textSearch[T]{}
	}
	test := rows.Test[T]{
		Scorer:     func() func(T) (int, bool) { return s.scorer(pattern) },
		Scored:     fuzzy,
		Query:      rows.Query{Text: text, Pattern: pattern},
		Concurrent: true,
	}
	return textSearch[T]{test: test}
}

func (s Searcher[T]) prepareFunc(text string) textSearch[T] {
	score := s.score(text)
	if score == nil {
		return textSearch[T]{}
	}
	test := rows.Test[T]{
		Scorer: func() func(T) (int, bool) { return score },
		Scored: true,
	}
	return textSearch[T]{test: test}
}

func prepareMatch[T any](text string, match func(string) func(T) bool) textSearch[T] {
	if match == nil {
		return textSearch[T]{}
	}
	matches := match(text)
	if matches == nil {
		return textSearch[T]{}
	}
	scorer := func() func(T) (int, bool) {
		return func(item T) (int, bool) { return 0, matches(item) }
	}
	return textSearch[T]{test: rows.Test[T]{Scorer: scorer}}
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

// ranks reports whether the search orders rows by score.
func (s textSearch[T]) ranks() bool { return s.test.Scored }

// highlights returns the parts of a field that a built-in searcher matches.
func (s textSearch[T]) highlights(field string) []TextRange {
	pattern := s.test.Query.Pattern
	if pattern == nil {
		return []TextRange{}
	}
	return search.Highlights[TextRange](pattern, field)
}
