// Package search finds the words of a search text in fields, as they stand or
// fuzzily, scores the matches and says where they are.
//
// Words and fields are compared folded. For each word, time and memory are linear
// in the field's length. Whether a word is found never depends on its score.
package search

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/fold"
	"github.com/listkit/listkit/internal/ints"
)

// A Pattern is a search text, prepared. It never changes.
type Pattern struct {
	words []word
	fuzzy bool
}

type word struct {
	text    []byte // folded
	letters []string
	signs   signs
}

// Compile returns the pattern of a text, or nil if that has no words.
func Compile(text string, fuzzy bool) *Pattern {
	texts := strings.Fields(text)
	if len(texts) == 0 {
		return nil
	}
	for i := range texts {
		texts[i] = fold.String(texts[i])
	}
	slices.Sort(texts)
	p := &Pattern{fuzzy: fuzzy}
	for _, text := range slices.Compact(texts) {
		p.words = append(p.words, word{[]byte(text), fold.Letters(text), signsOf(text)})
	}
	// The longest word is the likeliest to rule a row out.
	slices.SortStableFunc(p.words, func(a, b word) int { return len(b.text) - len(a.text) })
	return p
}

// Narrows reports whether all that p finds, an earlier pattern of its kind does.
func (p *Pattern) Narrows(earlier *Pattern) bool {
	return !slices.ContainsFunc(earlier.words, func(old word) bool {
		return !slices.ContainsFunc(p.words, func(w word) bool { return w.implies(&old, p.fuzzy) })
	})
}

// implies reports whether other is found wherever w is.
func (w *word) implies(other *word, fuzzy bool) bool {
	if !fuzzy {
		return bytes.Contains(w.text, other.text)
	}
	wanted := other.letters
	for _, l := range w.letters {
		if len(wanted) > 0 && strings.HasPrefix(l, wanted[0]) {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}

// A Matcher tries a pattern on fields. It has scratch space, so it is for one
// goroutine.
type Matcher struct {
	*Pattern
	fields []field
	scorer scorer
}

// Matcher returns a new matcher for rows with this many fields.
func (p *Pattern) Matcher(fields int) *Matcher {
	return &Matcher{Pattern: p, fields: make([]field, fields)}
}

// SetField gives the matcher field i of a row.
func (m *Matcher) SetField(i int, text string) { m.fields[i].set(text) }

// Match reports whether each word is in one of the fields. The score is the sum
// of each word's best, and 0 unless the pattern is fuzzy.
func (m *Matcher) Match() (total int, ok bool) {
	for i := range m.words {
		w, best, found := &m.words[i], math.MinInt, false
		for k := range m.fields {
			f := &m.fields[k]
			if !f.admits(w) {
				continue
			}
			if !m.fuzzy {
				best, found = 0, found || bytes.Contains(f.Bytes, w.text)
			} else if score, ok := m.scorer.score(w, f); ok {
				best, found = max(best, score), true
			}
		}
		if !found {
			return 0, false
		}
		total = ints.Add(total, best)
	}
	return total, true
}
