// Bench measures listkit beside its peers, and prints Markdown tables.
//
//	go run -C bench .
//
// docs/performance.md describes the method and has the current results.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"runtime"
	"runtime/pprof"
	"time"
)

// A suite is one run's settings and output.
type suite struct {
	out      io.Writer
	only     *regexp.Regexp
	turn     time.Duration // how long a contestant runs at a time
	rounds   int
	seed     uint64
	shrink   int // divides the large sizes, for tests
	postgres string
	mysql    string
	heading  string // printed before the next row
}

func main() {
	s := &suite{out: os.Stdout, shrink: 1}
	only := flag.String("run", "", "measure only the rows that match this regular expression")
	once := flag.Bool("once", false, "run everything once, to see that it works")
	profile := flag.String("cpuprofile", "", "write a CPU profile to this file")
	flag.DurationVar(&s.turn, "turn", 500*time.Millisecond, "how long a contestant runs at a time")
	flag.IntVar(&s.rounds, "rounds", 5, "how many turns each contestant gets")
	flag.StringVar(&s.postgres, "postgres", os.Getenv("LISTKIT_TEST_POSTGRES"), "a PostgreSQL URL, to measure that too in a temporary table")
	flag.StringVar(&s.mysql, "mysql", os.Getenv("LISTKIT_TEST_MYSQL"), "likewise a MariaDB address")
	flag.Uint64Var(&s.seed, "seed", 2, "picks the files for the ranking table; keep 1 for tuning")
	flag.Parse()
	if *once {
		s.turn, s.rounds = 0, 1
	}
	s.only = must(regexp.Compile("(?i)" + *only))
	if *profile != "" {
		check(pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	s.printf("%s %s/%s, %d CPUs\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	s.all()
}

func (s *suite) all() {
	s.table("Against the peers", "Work", "Items", "listkit", "Peer", "Peer's time", "Speed", "B/op", "Peer's B/op")
	s.lists()
	s.smallWrites()
	s.views()
	s.windows()
	s.table("Polling", "Work", "Rows", "listkit", "Peer", "Peer's time", "Speed", "B/op", "Peer's B/op")
	s.polling()
	s.table("Fuzzy search", "Work", "Rows", "listkit", "Peer", "Peer's time", "Speed", "B/op", "Peer's B/op")
	s.searches()
	s.table("Ranking", "What is typed", "listkit", "fzf", "fzf, path scheme", "sahilm/fuzzy")
	s.ranking()
	s.table("Memory", "What", "Items", "Measured")
	s.memory()
	s.table("Hard cases", "Work", "Items", "Time", "B/op")
	s.hardCases()
	s.table("Growth", "Work", "Order", "At 1,000,000", "Against 100,000")
	s.growth()
	s.table("Databases", "Database", "Sort", "Page 1", "Keyset at depth", "Against page 1", "OFFSET at depth")
	s.databases()
}

func (s *suite) printf(format string, args ...any) { must(fmt.Fprintf(s.out, format, args...)) }

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[V any](value V, err error) V {
	check(err)
	return value
}
