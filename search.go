package listkit

import (
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/fold"
	"github.com/listkit/listkit/internal/rows"
	"github.com/listkit/listkit/internal/search"
)

// A Searcher decides which rows match the text given to [View.Search], and may
// also rank them. Set one in [ViewOptions.Searcher]. Use [SearchWords] for a
// table, [SearchFuzzy] for a picker, or [SearchFunc] for a rule of your own.
// The zero value means that there is no searcher.
//
// The rest of this comment is about SearchWords and SearchFuzzy. Both split the
// text into words at white space. A row matches if each word is found in one of
// its fields; different words may be in different fields. No character has a
// special meaning. A text without words hides no row and ranks none.
//
// So that people find a row however they type its name, both ignore:
//
//   - Case and Unicode compatibility forms (NFKD). So ß matches ss, and İ, I, ı
//     and i all match each other.
//   - Accents and other marks on Latin, Greek, Cyrillic, Arabic and Hebrew
//     letters, except that й differs from и. The letters ø, ł, đ, æ and œ match
//     o, l, d, ae and oe. In other scripts marks do count: か does not find が,
//     and का does not find कि.
//   - Invisible characters, such as soft hyphens, joiners and variation
//     selectors, and the Arabic tatweel. A word made only of these is ignored.
//   - The difference between curly and straight quotes, between dashes and "-",
//     between hiragana and katakana, between Persian and Arabic yeh and kaf,
//     and between the digits of different scripts.
//
// Korean is compared by its keystrokes, so 서울 is found at each step of typing
// it: ㅅ, 서, 성 and 서우. A country's flag finds only the same flag. An emoji
// without a skin tone finds those with one, so 👍 finds 👍🏽.
//
// When a new text can only match fewer rows, as after typing a letter, they
// test only the rows that matched before. Deleting a letter reuses an earlier
// result; see [View.Search].
//
// On a long list they may call the field functions and the view's filter from
// several goroutines at once. Those goroutines end before the method that
// needed the rows returns. If one of them panics, that method panics.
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

// SearchWords returns a [Searcher] that matches a row if every word of the
// search text occurs in one of its fields, even inside a longer word. Each
// function returns the text of one field. It does not rank, so the rows keep
// their order, which suits a table.
func SearchWords[T any](fields ...func(T) string) Searcher[T] {
	return Searcher[T]{kind: wordSearcher, fields: slices.Clone(fields)}
}

// SearchFuzzy returns a [Searcher] that matches a row if, for every word of the
// search text, one of its fields has that word's letters in order. Other
// letters may lie between them, so "hsrv" finds "http/server.go". Each function
// returns the text of one field.
//
// It ranks the best matches first, which suits a picker. A match scores higher
// if its letters are next to each other; if they start a word, a part of a path
// or a part of a camelCase name; if they are in the last part of a path; and if
// the field is short.
//
// For each word, time and memory are linear in the field's length. In a very
// long field, the match that is scored may not be the best one.
func SearchFuzzy[T any](fields ...func(T) string) Searcher[T] {
	return Searcher[T]{kind: fuzzySearcher, fields: slices.Clone(fields)}
}

// SearchFunc returns a [Searcher] that matches and ranks rows by a rule of your
// own. The view calls score with each new search text, except the empty one.
// Score returns a function that reports whether a row matches, and how well.
// Rows with higher scores come first.
//
// That function must be pure. It is called for every row that passes the
// filter, on the goroutine that first needs the rows.
func SearchFunc[T any](score func(text string) func(T) (score int, ok bool)) Searcher[T] {
	if score == nil {
		return Searcher[T]{}
	}
	return Searcher[T]{kind: funcSearcher, score: score}
}

// MatchText returns a simple text search for [ViewOptions.Match]. It accepts an
// item if every word of the text occurs somewhere in one of its fields; the
// words may be in different fields. No character has a special meaning.
//
// It ignores case in any script, letter for letter, as [strings.EqualFold]
// does. It does not ignore accents, so "cafe" does not find "café", but it does
// not matter whether they are composed (NFC). To ignore accents too, or to
// highlight the matches, use [SearchWords].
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

// A TextRange is a part of a string s, as byte offsets: s[Start:End]. See
// [View.Highlights].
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
