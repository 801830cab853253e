package main

import (
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/junegunn/fzf/src/algo"
	"github.com/junegunn/fzf/src/util"
	"github.com/sahilm/fuzzy"

	"github.com/listkit/listkit"
)

// goPaths returns the paths of the files under GOROOT.
var goPaths = sync.OnceValue(func() (paths []string) {
	root := strings.TrimSpace(string(must(exec.Command("go", "env", "GOROOT").Output())))
	check(fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
})

// repeated returns size rows, each with text of its own, as real rows have.
func repeated(size int, spell func(i int, path string) string) []string {
	rows, paths := make([]string, size), goPaths()
	for i := range rows {
		rows[i] = strings.Clone(spell(i, paths[i%len(paths)]))
	}
	return rows
}

func asIs(_ int, path string) string { return path }

var accented = strings.NewReplacer("a", "á", "e", "é", "o", "ö")

func cyrillic(text string) string {
	letters := []rune("абцдефгхижклмнопчрстувшщыз")
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' {
			return letters[r-'a']
		}
		return r
	}, text)
}

func foreign(i int, path string) string {
	if i%2 == 0 {
		return accented.Replace(path)
	}
	return cyrillic(path)
}

func fuzzyView(rows []string) listkit.View[string] {
	return listkit.NewView(listkit.ListOf(rows...), listkit.ViewOptions[string]{
		PageSize: pageSize, Searcher: listkit.SearchFuzzy(func(row string) string { return row }),
	})
}

// A hit is a row that a peer has matched.
type hit struct{ row, score int }

func byHit(a, b hit) int { return b.score - a.score }

// A peerSearch returns the best rows among some, or among all if those are nil, and
// if asked all the rows that matched.
type peerSearch func(word string, among []int, wantAll bool) (best []hit, all []int)

// fzfSearch has the rows converted beforehand. It shares them among threads, and
// ranks as fzf does: by score, and then the shorter.
func fzfSearch(rows []string, threads int) peerSearch {
	algo.Init("default")
	chars, slabs := make([]util.Chars, len(rows)), make([]*util.Slab, threads)
	for i, row := range rows {
		chars[i] = util.ToChars([]byte(row))
	}
	for i := range slabs {
		slabs[i] = util.MakeSlab(100*1024, 2048) // fzf's own sizes
	}
	return func(word string, among []int, wantAll bool) ([]hit, []int) {
		pattern, n := []rune(word), len(among)
		if among == nil {
			n = len(rows)
		}
		bests, alls := make([][]hit, threads), make([][]int, threads)
		var shares sync.WaitGroup
		for t := range threads {
			shares.Go(func() {
				var best []hit
				var all []int
				for k := n * t / threads; k < n*(t+1)/threads; k++ {
					row := k
					if among != nil {
						row = among[k]
					}
					result, _ := algo.FuzzyMatchV2(false, true, true, &chars[row], pattern, false, slabs[t])
					if result.Start >= 0 {
						best = keepBest(best, hit{row, result.Score<<12 - chars[row].Length()}, byHit)
						if wantAll {
							all = append(all, row)
						}
					}
				}
				bests[t], alls[t] = best, all
			})
		}
		shares.Wait()
		best := slices.SortedStableFunc(slices.Values(slices.Concat(bests...)), byHit)
		return best[:min(len(best), pageSize)], slices.Concat(alls...)
	}
}

type someRows struct {
	rows  []string
	among []int
}

func (s someRows) String(k int) string { return s.rows[s.among[k]] }
func (s someRows) Len() int            { return len(s.among) }

func sahilmSearch(rows []string) peerSearch {
	every := make([]int, len(rows))
	for i := range every {
		every[i] = i
	}
	return func(word string, among []int, wantAll bool) (best []hit, all []int) {
		if among == nil {
			among = every
		}
		for _, match := range fuzzy.FindFromNoSort(word, someRows{rows, among}) {
			best = keepBest(best, hit{among[match.Index], match.Score}, byHit)
			if wantAll {
				all = append(all, among[match.Index])
			}
		}
		return best, all
	}
}

// A searchRace is a series of search texts, and who searches for them.
type searchRace struct {
	name       string
	texts      []string
	isTyping   bool // each text follows the last, so earlier hits may be reused
	threads    int
	spell      func(i int, path string) string
	withSahilm bool // it has no threads, and does not ignore accents
}

func (s *suite) searches() {
	cold := []string{"s", "map", "server", "httpserver", "cryptotls", "zzq"}
	coldForeign := []string{"map", "server", "cryptotls", cyrillic("s"), cyrillic("httpserver"), cyrillic("zzq")}
	s.raceSearches(searchRace{name: "Six cold searches, one thread", texts: cold, threads: 1, spell: asIs, withSahilm: true})
	s.raceSearches(searchRace{name: "Typing 12 letters, one thread", texts: typedTexts(), isTyping: true, threads: 1, spell: asIs, withSahilm: true})
	s.deleting()
	s.raceSearches(searchRace{name: "Six cold searches, accented and Cyrillic rows", texts: coldForeign, threads: 1, spell: foreign})
	s.raceSearches(searchRace{name: "Six cold searches, two threads", texts: cold, threads: 2, spell: asIs})
}

func (s *suite) raceSearches(race searchRace) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(race.threads))
	peers := []string{"fzf"}
	if race.withSahilm {
		peers = append(peers, "sahilm/fuzzy")
	}
	s.versusAll(race.name, peers, []int{100_000, million}, func(size int) []work {
		rows := repeated(size, race.spell)
		works := []work{
			searching(fuzzyView(rows), race.isTyping, race.texts),
			peerSearching(fzfSearch(rows, race.threads), race.isTyping, race.texts),
		}
		if race.withSahilm {
			works = append(works, peerSearching(sahilmSearch(rows), race.isTyping, race.texts))
		}
		return works
	})
}

// typedTexts returns the search text after each of 12 letters.
func typedTexts() (texts []string) {
	const word = "nethttpserve"
	for n := range len(word) {
		texts = append(texts, word[:n+1])
	}
	return texts
}

// afterTyping returns a view in which each of typedTexts was searched for and read.
func afterTyping(v listkit.View[string]) listkit.View[string] {
	for _, text := range typedTexts() {
		v = v.Search(text)
		sinkInt = len(v.Rows())
	}
	return v
}

// deleting races the deletion of typedTexts, letter by letter.
//
// Typing is not timed. Every run starts from the snapshot that typing left, and what
// that has cached never changes, so no run gains from the one before.
//
// The peer is fzf's matcher, which searches all the rows for each text but the empty
// one. The fzf program has caches above that, which the peer lacks: for texts with
// under 100,000 matches, and for chunks of rows of which at most a fifth match.
func (s *suite) deleting() {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	shorter := typedTexts()
	slices.Reverse(shorter)
	shorter = shorter[1:]
	toEmpty := append(slices.Clone(shorter), "")
	s.versus("Deleting 12 letters, one thread", "fzf", []int{100_000, million}, func(size int) (work, work) {
		rows := repeated(size, asIs)
		return searching(afterTyping(fuzzyView(rows)), true, toEmpty), peerSearching(fzfSearch(rows, 1), false, shorter)
	})
}

func searching(start listkit.View[string], isTyping bool, texts []string) work {
	return each(func(int) {
		v := start
		for _, text := range texts {
			if !isTyping {
				v = start
			}
			v = v.Search(text)
			sinkInt = len(v.Rows())
		}
	})
}

func peerSearching(search peerSearch, isTyping bool, texts []string) work {
	return each(func(int) {
		var best []hit
		var among []int
		for _, text := range texts {
			best, among = search(text, among, isTyping)
			sinkInt = len(best)
		}
	})
}
