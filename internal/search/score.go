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
		table[slash][own] = partStart
		table[separator][own] = wordStart
	}
	table[lower][upper] = hump
	table[digit][upper] = hump
	table[lower][digit] = hump / 2
	table[upper][digit] = hump / 2
	return table
}()

// ends has a last letter's points by its class, and the class after it.
var ends = func() (table [classes][classes]int) {
	for own := range classes {
		table[own][separator] = wordEnd
		table[own][slash] = wordEnd
	}
	table[lower][upper] = wordEnd
	table[digit][upper] = wordEnd
	return table
}()

// maxCells bounds the letters times the bytes for which the best match is sought.
const maxCells = 1 << 18

// A cell is the best match of a word's first letters with the last at a place.
type cell struct {
	place, points int
	previous      int // the index of the cell of the letter before, or noCell
}

const noCell = -1

// A scorer is scratch space.
type scorer struct {
	earliest []int  // for each letter, the first place that it can have
	cells    []cell // a row for each letter but the last, by place
	best     cell   // the cell of the last letter in the best match
}

// score returns the score of the best match, if there is any.
func (s *scorer) score(w *word, f *field) (int, bool) {
	// Taking each letter as early as possible shows whether there is a match at all.
	s.earliest = s.earliest[:0]
	from := 0
	for _, letter := range w.letters {
		place := f.find(letter, from)
		if place < 0 {
			return 0, false
		}
		s.earliest = append(s.earliest, place)
		from = place + len(letter)
	}
	points := s.align(w, f)
	return points*bytesPerPoint - len(f.Bytes), true
}

// align returns the points of the best match, and leaves that in s.best and s.cells.
//
// It fills a row of cells for each letter, one for each place that the letter has. A
// cell extends a cell of the row above: the one that ends right at its place, making
// a run, or the best of those that end earlier, leaving a gap. Both rows are in order
// of place, so one pass over each is enough.
//
// It is one function because it is the inner loop of every fuzzy search.
func (s *scorer) align(w *word, f *field) int {
	// In a very long field, a letter's places are tried only this far past its first.
	reach := maxCells / len(w.letters)
	lastPart := f.lastPart()
	cells := s.cells[:0]
	best := math.MinInt
	above := 0      // the next cell to look at in the row above
	aboveWidth := 0 // the bytes in that row's letter

	for i, letter := range w.letters {
		rowStart := len(cells)
		isLast := i == len(w.letters)-1
		lastPlace := min(s.earliest[i]+reach, len(f.Bytes)-len(letter))

		// The best cell above to leave a gap after. Its points have gapByte added for
		// each byte up to its end, so that cells compare alike for any later place.
		gapCell := noCell
		gapPoints := math.MinInt / 2 // halved, so that subtracting cannot overflow

		for from := s.earliest[i]; from <= lastPlace; from += block {
			for mask := f.places(letter, from); mask != 0; mask &= mask - 1 {
				place := from + bits.TrailingZeros64(mask)
				before, at := f.around(place)
				own := starts[before][at]
				c := cell{place: place, points: own, previous: noCell}

				if i > 0 {
					for above < rowStart && cells[above].place+aboveWidth < place {
						end := cells[above].place + aboveWidth
						points := cells[above].points + gapByte*end
						if points > gapPoints {
							gapCell = above
							gapPoints = points
						}
						above++
					}
					c.points = own + gapPoints - gapByte*place - gapStart
					c.previous = gapCell

					makesRun := above < rowStart && cells[above].place+aboveWidth == place
					if makesRun {
						runPoints := cells[above].points + max(own, inRun)
						if runPoints >= c.points {
							c.points = runPoints
							c.previous = above
						}
					}
				}
				if place >= lastPart {
					c.points += inLastPart
				}
				if !isLast {
					cells = append(cells, c)
					continue
				}

				// The word is complete. Look at what follows only if that could make it the best.
				if c.points+wordEnd <= best {
					continue
				}
				last, after := f.around(place + len(letter))
				c.points += ends[last][after]
				if c.points > best {
					s.best = c
					best = c.points
				}
			}
		}
		above = rowStart
		aboveWidth = len(letter)
	}
	s.cells = cells
	return best
}
