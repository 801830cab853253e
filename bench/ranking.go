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

// fzfRanker ranks as fzf does under a scheme. Under "path", a tie goes to a match in
// the file's name.
func fzfRanker(paths []string, scheme string) ranker {
	algo.Init(scheme)
	slab := util.MakeSlab(100*1024, 2048)
	return peerRanker(paths, func(word string) map[int]int {
		scores, pattern := map[int]int{}, []rune(word)
		for row, path := range paths {
			result, _ := algo.FuzzyMatchV2(false, true, true, new(util.ToChars([]byte(path))), pattern, true, slab)
			if result.Start >= 0 {
				scores[row] = 4 * result.Score
				if scheme == "path" && result.Start > strings.LastIndexByte(path, '/') {
					scores[row]++
				}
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
	view, table := fuzzyView(paths), make([][]string, len(typings)+1)
	for _, newRanker := range []func() ranker{
		func() ranker { return func(text string) []string { return view.Search(text).Rows() } },
		func() ranker { return fzfRanker(paths, "default") },
		func() ranker { return fzfRanker(paths, "path") }, // which fzf cannot go back from
		func() ranker { return sahilmRanker(paths) },
	} {
		rank, rng := newRanker(), rand.New(rand.NewPCG(s.seed, 0))
		var all tally
		for i, typing := range typings {
			var these tally
			for range files {
				file := paths[rng.IntN(len(paths))]
				place := slices.Index(rank(strings.ToLower(typing.of(file))), file)
				these.add(place)
				all.add(place)
			}
			table[i] = append(table[i], these.String())
		}
		table[len(typings)] = append(table[len(typings)], all.String())
	}
	for i, typing := range typings {
		s.row(append([]string{typing.name}, table[i]...)...)
	}
	s.row(append([]string{"All of these"}, table[len(typings)]...)...)
}

// A tally counts the places that wanted files came in.
type tally struct{ files, first, five float64 }

func (t *tally) add(place int) {
	t.files++
	if place == 0 {
		t.first++
	}
	if place >= 0 && place < 5 {
		t.five++
	}
}

func (t tally) String() string {
	return fmt.Sprintf("%.1f%%, %.1f%%", 100*t.first/t.files, 100*t.five/t.files)
}
