package main

import (
	"fmt"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/junegunn/fzf/src/algo"
	"github.com/junegunn/fzf/src/util"
	"github.com/sahilm/fuzzy"
)

func stem(file string) string   { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }
func folder(file string) string { return path.Base(path.Dir(file)) }

// typings are what someone who wants a file might type.
var typings = []struct {
	name string
	of   func(file string) string
}{
	{"Its name", stem},
	{"The start of its name", func(file string) string { return stem(file)[:min(len(stem(file)), max(3, len(stem(file))*2/3))] }},
	{"Folder, space, name", func(file string) string { return folder(file) + " " + stem(file) }},
	{"Folder and name", func(file string) string { return folder(file) + stem(file) }},
	{"Initials of its path", func(file string) (initials string) {
		for word := range strings.FieldsFuncSeq(strings.TrimSuffix(file, path.Ext(file)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			initials += string([]rune(word)[0])
		}
		return initials
	}},
	{"Its name without vowels", func(file string) string {
		name := stem(file)
		return name[:min(1, len(name))] + strings.NewReplacer("a", "", "e", "", "i", "", "o", "", "u", "").Replace(name[min(1, len(name)):])
	}},
}

// A ranker returns the best few paths for a text.
type ranker func(text string) []string

// peerRanker needs every word, and adds up their scores.
func peerRanker(paths []string, scores func(word string) map[int]int, tieBreak func(path string) int) ranker {
	return func(text string) (found []string) {
		var byWord []map[int]int
		for word := range strings.FieldsSeq(text) {
			byWord = append(byWord, scores(word))
		}
		var best []hit
		for row := range paths {
			total, matched := 0, 0
			for _, word := range byWord {
				if score, ok := word[row]; ok {
					total, matched = total+score, matched+1
				}
			}
			if matched == len(byWord) {
				best = keepBest(best, hit{row, total<<12 - tieBreak(paths[row])}, byHit)
			}
		}
		for _, h := range best {
			found = append(found, paths[h.row])
		}
		return found
	}
}

func fzfRanker(paths []string, scheme string) ranker {
	slab := util.MakeSlab(100*1024, 2048)
	return peerRanker(paths, func(word string) map[int]int {
		algo.Init(scheme)
		scores, pattern := map[int]int{}, []rune(word)
		for row, path := range paths {
			if result, _ := algo.FuzzyMatchV2(false, true, true, new(util.ToChars([]byte(path))), pattern, false, slab); result.Start >= 0 {
				scores[row] = result.Score
			}
		}
		return scores
	}, func(path string) int { return len(path) })
}

func sahilmRanker(paths []string) ranker {
	return peerRanker(paths, func(word string) map[int]int {
		scores := map[int]int{}
		for _, match := range fuzzy.FindNoSort(word, paths) {
			scores[match.Index] = match.Score
		}
		return scores
	}, func(string) int { return 0 })
}

// ranking prints how often a file picked at random comes first, and among the first five.
func (s *suite) ranking() {
	if !s.wants("Ranking", 0) {
		return
	}
	paths, files := goPaths(), 1000/s.shrink
	if s.turn == 0 {
		files = 2
	}
	view := fuzzyView(paths)
	rankers := []ranker{
		func(text string) []string { return view.Search(text).Rows() },
		fzfRanker(paths, "default"), fzfRanker(paths, "path"), sahilmRanker(paths),
	}
	type tally struct{ first, five int }
	report := func(name string, tallies []tally, n int) {
		cells := []string{name}
		for _, t := range tallies {
			cells = append(cells, fmt.Sprintf("%.1f%%, %.1f%%", 100*float64(t.first)/float64(n), 100*float64(t.five)/float64(n)))
		}
		s.row(cells...)
	}
	rng, totals := rand.New(rand.NewPCG(s.seed, 0)), make([]tally, len(rankers))
	for _, typing := range typings {
		tallies := make([]tally, len(rankers))
		for range files {
			file := paths[rng.IntN(len(paths))]
			for i, rank := range rankers {
				if place := slices.Index(rank(strings.ToLower(typing.of(file))), file); place >= 0 && place < 5 {
					first := 1 - min(place, 1)
					tallies[i] = tally{tallies[i].first + first, tallies[i].five + 1}
					totals[i] = tally{totals[i].first + first, totals[i].five + 1}
				}
			}
		}
		report(typing.name, tallies, files)
	}
	report("All of these", totals, files*len(typings))
}
