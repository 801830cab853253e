package main

import (
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A work does its operation n times.
type work func(n int)

// each makes a work of an operation slow enough that a call does not count.
func each(op func(i int)) work {
	return func(n int) {
		for i := range n {
			op(i)
		}
	}
}

// A cost is that of one operation.
type cost struct{ nanos, bytes float64 }

// A clock returns the time since some fixed moment.
type clock func() time.Duration

var started = time.Now()

func wallTime() time.Duration { return time.Since(started) }

func timeOnce(now clock, w work, n int) cost {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := now()
	w(n)
	elapsed := now() - start
	runtime.ReadMemStats(&after)
	return cost{float64(elapsed) / float64(n), float64(after.TotalAlloc-before.TotalAlloc) / float64(n)}
}

// race runs the works in turns, and returns the median turn of each. They share
// one heap, which is collected before each turn so that nobody pays for another's
// garbage. A turn must be long enough to span collections of its own.
func (s *suite) race(works ...work) []cost { return s.raceBy(wallTime, works...) }

// raceBy is race by any clock.
func (s *suite) raceBy(now clock, works ...work) []cost {
	defer emptySinks()
	counts, turns := make([]int, len(works)), make([][]cost, len(works))
	for i, w := range works {
		counts[i] = 1
		for n := 1; s.turn > 0; n *= 4 {
			nanos := timeOnce(now, w, n).nanos
			if nanos*float64(n) > float64(s.turn/8) {
				counts[i] = max(1, int(float64(s.turn)/nanos))
				break
			}
		}
	}
	for range max(1, s.rounds) {
		for i, w := range works {
			runtime.GC()
			turns[i] = append(turns[i], timeOnce(now, w, counts[i]))
		}
	}
	medians := make([]cost, len(works))
	for i, costs := range turns {
		slices.SortFunc(costs, func(a, b cost) int { return int(1000 * (a.nanos - b.nanos)) })
		medians[i] = costs[len(costs)/2]
	}
	return medians
}

// versus prints a row for each size at which listkit races a peer.
func (s *suite) versus(name, peer string, sizes []int, setup func(size int) (ours, theirs work)) {
	s.versusAll(name, []string{peer}, sizes, func(size int) []work {
		ours, theirs := setup(size)
		return []work{ours, theirs}
	})
}

// versusAll races listkit against several peers at once, so that it gets one time.
// Setup returns listkit's work, and then each peer's.
func (s *suite) versusAll(name string, peers []string, sizes []int, setup func(size int) []work) {
	for _, size := range sizes {
		wantsPeer := func(peer string) bool { return s.wants(peer+": "+name, size) }
		if s.wants(name, size) || slices.ContainsFunc(peers, wantsPeer) {
			s.versusRows(name, peers, size, s.race(setup(s.scaled(size))...))
		}
	}
}

// versusRows prints a row for each peer. The costs are listkit's, and then theirs.
func (s *suite) versusRows(name string, peers []string, size int, costs []cost) {
	ours := costs[0]
	ourTime, ourBytes := duration(ours.nanos), commas(int(ours.bytes))
	for i, theirs := range costs[1:] {
		speed := figure(theirs.nanos/ours.nanos) + "×"
		s.row(name, commas(size), ourTime, peers[i], duration(theirs.nanos), speed, ourBytes, commas(int(theirs.bytes)))
		ourTime, ourBytes = asAbove, asAbove
	}
}

// asAbove stands for a figure that an earlier row has, so that each is printed once.
const asAbove = "as above"

func (s *suite) wants(name string, size int) bool {
	return s.only.MatchString(name + " " + commas(size))
}

func (s *suite) scaled(size int) int { return max(min(size, 1000), size/s.shrink) }

func (s *suite) table(title string, columns ...string) {
	s.heading = fmt.Sprintf("\n## %s\n\n| %s |\n%s|\n", title, strings.Join(columns, " | "), strings.Repeat("|---", len(columns)))
}

func (s *suite) row(cells ...string) {
	s.printf("%s| %s |\n", s.heading, strings.Join(cells, " | "))
	s.heading = ""
}

// figure formats a number to three significant digits.
func figure(x float64) string {
	text := strconv.FormatFloat(x, 'g', 3, 64)
	if x < 999.5 {
		return text
	}
	rounded := must(strconv.ParseFloat(text, 64)) // the text has an exponent
	return commas(int(rounded))
}

func duration(nanos float64) string {
	for _, unit := range []string{"ns", "µs", "ms"} {
		if nanos < 999.5 {
			return figure(nanos) + " " + unit
		}
		nanos /= 1000
	}
	return figure(nanos) + " s"
}

func commas(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", commas(n/1000), n%1000)
}
