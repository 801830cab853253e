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
	text      []byte   // folded
	letters   []string // text, split by fold.Letters
	signature byteSet
}

// Compile returns the pattern of a text, or nil if that has no words.
func Compile(text string, fuzzy bool) *Pattern {
	var texts []string
	for typed := range strings.FieldsSeq(text) {
		folded := fold.String(typed)
		if folded != "" { // invisible characters alone make no word
			texts = append(texts, folded)
		}
	}
	if len(texts) == 0 {
		return nil
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)

	p := &Pattern{fuzzy: fuzzy}
	for _, folded := range texts {
		p.words = append(p.words, word{
			text:      []byte(folded),
			letters:   fold.Letters(folded),
			signature: signatureOf(folded),
		})
	}
	// The longest word is the likeliest to rule a row out.
	slices.SortStableFunc(p.words, func(a, b word) int { return len(b.text) - len(a.text) })
	return p
}

// Narrows reports whether p is sure to match only rows that an earlier pattern of
// its kind matches.
func (p *Pattern) Narrows(earlier *Pattern) bool {
	for _, old := range earlier.words {
		impliesOld := func(w word) bool { return w.implies(&old, p.fuzzy) }
		if !slices.ContainsFunc(p.words, impliesOld) {
			return false
		}
	}
	return true
}

// implies reports whether other is found wherever w is.
func (w *word) implies(other *word, fuzzy bool) bool {
	if !fuzzy {
		return bytes.Contains(w.text, other.text)
	}
	wanted := other.letters
	for _, letter := range w.letters {
		// A prefix will do: a letter with marks is found wherever it has more of them.
		if len(wanted) > 0 && strings.HasPrefix(letter, wanted[0]) {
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
		w := &m.words[i]
		best := math.MinInt
		found := false
		for k := range m.fields {
			f := &m.fields[k]
			if !f.folded {
				// Most rows have any one letter, so the quick test would be wasted on that.
				if len(w.letters) > 1 && w.signature&^f.cachedSignature() != 0 {
					continue // the field lacks one of the word's bytes
				}
				f.Set(f.text)
				f.folded = true
			}

			if !m.fuzzy {
				best = 0
				found = found || f.Contains(w.text)
			} else if score, ok := m.scorer.score(w, f); ok {
				best = max(best, score)
				found = true
			}
		}
		if !found {
			return 0, false
		}
		total = ints.Add(total, best)
	}
	return total, true
}
