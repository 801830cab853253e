package search

import (
	"math"
	"math/bits"
)

// A fuzzy match puts each letter of a word at a place in a field, in order. Its
// points are each letter's, less the cost of each gap. For "hts":
//
//	net/http/server.go
//	    ht   s
//
//	h  starts a part of the path             partStart
//	t  follows h                             inRun
//	   then three bytes are skipped          - gapStart - 3*gapByte
//	s  starts a part, and that is the last   partStart + inLastPart
//
// The t of "net" cannot serve, since it comes before every h. The second t of
// "http" could, but starts no run and makes a second gap.
const (
	// What a letter gets for where it stands. A path's part must outweigh a word
	// within one, and each the gap that leads to it from the word before.
	partStart = 40
	wordStart = 34
	hump      = 30

	// What a letter gets at least for following the one before. With the gap that it
	// saves it must outweigh a word's start, or "app" would prefer a_p_p to apple.
	inRun = 28

	// For each letter in a path's last part. It must tell a file's name from a
	// folder's, and not outweigh a run.
	inLastPart = 6

	// For a last letter that ends a word. It must put "map" ahead of "mapping",
	// whatever their folders' length.
	wordEnd = 12

	// A gap costs more to start than to go on, so that few long ones beat many short.
	gapStart = 12
	gapByte  = 1

	// A score is the points times this, less the field's length. So length decides
	// among equal matches, and among those a few bytes of gap apart.
	bytesPerPoint = 8
)

// starts has a letter's points by the class before it, and its own.
var starts = func() (table [classes][classes]int) {
	for own := range classes {
		table[slash][own], table[separator][own] = partStart, wordStart
	}
	table[lower][upper], table[digit][upper] = hump, hump
	table[lower][digit], table[upper][digit] = hump/2, hump/2
	return table
}()

// ends has a last letter's points by its class, and the class after it.
var ends = func() (table [classes][classes]int) {
	for own := range classes {
		table[own][separator], table[own][slash] = wordEnd, wordEnd
	}
	table[lower][upper], table[digit][upper] = wordEnd, wordEnd
	return table
}()

// maxCells bounds the letters times the bytes for which the best match is sought.
const maxCells = 1 << 18

// A cell is the best match of a word's first letters with the last at a place.
type cell struct {
	place, points int
	before        int // the cell of the letter before
}

// A scorer is scratch space.
type scorer struct {
	earliest []int  // for each letter, the first place that it can have
	cells    []cell // a row for each letter but the last, by place
	best     cell   // the cell of the last letter in the best match
}

// score returns the score of the best match, if there is any.
func (s *scorer) score(w *word, f *field) (int, bool) {
	s.earliest = s.earliest[:0]
	from := 0
	for _, letter := range w.letters {
		place := f.find(letter, from)
		if place < 0 {
			return 0, false
		}
		s.earliest, from = append(s.earliest, place), place+len(letter)
	}
	return s.align(w, f)*bytesPerPoint - len(f.Bytes), true
}

// align returns the points of the best match. It visits only the places that each
// letter has, and each of them once.
func (s *scorer) align(w *word, f *field) int {
	// In a very long field, a letter's places are tried only this far past its first.
	reach := maxCells / len(w.letters)
	cells, lastPart, best := s.cells[:0], f.lastPart(), math.MinInt
	above, width := 0, 0 // where the row of the letter before starts, and that letter's bytes
	for i, letter := range w.letters {
		row, isLast := len(cells), i == len(w.letters)-1
		// Of the cells above that end before the place, leap is the best to leave a gap after.
		leap, leapPoints := -1, math.MinInt/2
		for from, end := s.earliest[i], min(s.earliest[i]+reach, len(f.Bytes)-len(letter)); from <= end; from += block {
			for mask := f.places(letter, from); mask != 0; mask &= mask - 1 {
				place := from + bits.TrailingZeros64(mask)
				before, at := f.around(place)
				own := starts[before][at]
				c := cell{place, own, -1}
				if i > 0 {
					for ; above < row && cells[above].place+width < place; above++ {
						if points := cells[above].points + gapByte*(cells[above].place+width); points > leapPoints {
							leap, leapPoints = above, points
						}
					}
					c.points, c.before = own+leapPoints-gapByte*place-gapStart, leap
					if above < row && cells[above].place+width == place && cells[above].points+max(own, inRun) >= c.points {
						c.points, c.before = cells[above].points+max(own, inRun), above
					}
				}
				if place >= lastPart {
					c.points += inLastPart
				}
				if !isLast {
					cells = append(cells, c)
				} else if c.points+wordEnd > best {
					at, after := f.around(place + len(letter))
					if c.points += ends[at][after]; c.points > best {
						s.best, best = c, c.points
					}
				}
			}
		}
		above, width = row, len(letter)
	}
	s.cells = cells
	return best
}
