package search

import "slices"

// Highlights returns the parts of a text that the pattern's words match, in bytes
// of the text: ascending, not touching, and on whole characters. It fills the
// caller's own type.
func Highlights[R ~struct{ Start, End int }](p *Pattern, text string) []R {
	f := field{text: text}
	var s scorer
	f.Set(text)
	lit := make([]bool, len(f.Bytes))
	light := func(lo, hi int) {
		for i := lo; i < hi; i++ {
			lit[i] = true
		}
	}
	for i := range p.words {
		if w := &p.words[i]; !p.fuzzy {
			occurrences(f.Bytes, w.text, light)
		} else if _, ok := s.score(w, &f); ok {
			c := s.best
			for _, letter := range slices.Backward(w.letters) {
				if light(c.place, c.place+len(letter)); c.before >= 0 {
					c = s.cells[c.before]
				}
			}
		}
	}
	ranges := []R{}
	for lo := 0; lo < len(lit); {
		// A stretch of characters, each with something lit.
		hi := lo
		for next := f.characterEnd(hi); next > hi && slices.Contains(lit[hi:next], true); next = f.characterEnd(hi) {
			hi = next
		}
		if hi > lo {
			ranges = append(ranges, R{Start: f.Origin(lo), End: f.Origin(hi)})
		}
		lo = f.characterEnd(hi)
	}
	return ranges
}

// characterEnd returns the end of the folded bytes of the character at a place.
func (f *field) characterEnd(place int) int {
	end := place
	for end < len(f.Bytes) && f.Origin(end) == f.Origin(place) {
		end++
	}
	return end
}

// occurrences visits what all occurrences of a word cover, overlapping ones too,
// and each byte once. It is Knuth, Morris and Pratt's method.
func occurrences(text, word []byte, visit func(lo, hi int)) {
	if len(word) > len(text) {
		return
	}
	// border[n] is the longest start of word[:n] that is also its end, short of all.
	border := make([]int, len(word)+1)
	extend := func(n int, c byte) int {
		for n > 0 && (n == len(word) || word[n] != c) {
			n = border[n]
		}
		if word[n] == c {
			n++
		}
		return n
	}
	for n := 1; n < len(word); n++ {
		border[n+1] = extend(border[n], word[n])
	}
	matched, covered := 0, 0
	for i, c := range text {
		if matched = extend(matched, c); matched == len(word) {
			visit(max(covered, i+1-len(word)), i+1)
			covered = i + 1
		}
	}
}
