package search

import "slices"

// Highlights returns the parts of a text that the pattern's words match, in bytes
// of the text: ascending, not touching, and on whole characters. It fills the
// caller's own type.
func Highlights[R ~struct{ Start, End int }](p *Pattern, text string) []R {
	f := field{text: text}
	f.Set(text)
	matched := make([]bool, len(f.Bytes))
	p.markMatches(&f, matched)

	ranges := []R{}
	for lo := 0; lo < len(matched); {
		hi := f.matchedEnd(matched, lo)
		if hi > lo {
			ranges = append(ranges, R{Start: f.Origin(lo), End: f.Origin(hi)})
		}
		lo = f.characterEnd(hi) // skip the character that did not match
	}
	return ranges
}

// markMatches sets matched[i] for each folded byte i of the field that a word
// matches: in every occurrence or, for a fuzzy pattern, in the best match.
func (p *Pattern) markMatches(f *field, matched []bool) {
	mark := func(lo, hi int) {
		for i := lo; i < hi; i++ {
			matched[i] = true
		}
	}
	var s scorer
	for i := range p.words {
		w := &p.words[i]
		if !p.fuzzy {
			f.Occurrences(w.text, mark)
			continue
		}
		if _, ok := s.score(w, f); !ok {
			continue
		}
		// Follow the best match back from its last letter.
		c := s.best
		for _, letter := range slices.Backward(w.letters) {
			mark(c.place, c.place+len(letter))
			if c.previous != noCell {
				c = s.cells[c.previous]
			}
		}
	}
}

// matchedEnd returns where the matched characters end that start at a place. One
// that folds to several bytes, as ß does, counts if any of them is matched.
func (f *field) matchedEnd(matched []bool, place int) int {
	for {
		next := f.characterEnd(place)
		if !slices.Contains(matched[place:next], true) {
			return place
		}
		place = next
	}
}

// characterEnd returns the end of the folded bytes of the character at a place.
func (f *field) characterEnd(place int) int {
	end := place
	for end < len(f.Bytes) && f.Origin(end) == f.Origin(place) {
		end++
	}
	return end
}
