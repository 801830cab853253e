package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/listkit/listkit"
)

// polls are a source's answers, each made from the one before.
type polls [][]item

// newPolls returns a few answers of size rows. Each has its own copy of the IDs,
// as it would after decoding.
func newPolls(size int, change func(rows []item, rng *rand.Rand) []item) polls {
	rng := rand.New(rand.NewPCG(2, 2))
	answers := polls{newItems(size)}
	for len(answers) < 4 {
		rows := change(slices.Clone(answers[len(answers)-1]), rng)
		for i := range rows {
			rows[i].ID = strings.Clone(rows[i].ID)
		}
		answers = append(answers, rows)
	}
	return answers
}

// cycle returns a function that gives the next answer. It goes to the last and
// back again, so that each is one change from the one before.
func (p polls) cycle() func() []item {
	at, step := 0, 1
	return func() []item {
		if at+step < 0 || at+step == len(p) {
			step = -step
		}
		at += step
		return p[at]
	}
}

// nineChanges updates three rows, removes three and adds three.
func nineChanges(rows []item, rng *rand.Rand) []item {
	n := len(rows)
	for range 3 {
		rows[rng.IntN(n)].Score = rng.IntN(n)
		removed := rng.IntN(n)
		rows = slices.Delete(rows, removed, removed+1)
		added := item{ID: fmt.Sprint("new-", rng.Uint64()), Score: rng.IntN(n)}
		rows = slices.Insert(rows, rng.IntN(n), added)
	}
	return rows
}

func changeEveryRow(rows []item, rng *rand.Rand) []item {
	for i := range rows {
		rows[i].Score = rng.IntN(len(rows))
	}
	return rows
}

func shuffleRows(rows []item, rng *rand.Rand) []item {
	rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return rows
}

// A poller takes each answer and draws a screen of sorted rows, with the focus
// starting at the given row.
type poller func(answers polls, focus int) work

// pollBy returns a poller that keeps a ScrollView, and gives its list each answer.
func pollBy(update func(list, []item) list) poller {
	return func(answers polls, focus int) work {
		view := listkit.NewView(listkit.NewList(answers[0], keyed), listkit.ViewOptions[item]{})
		table := listkit.NewScrollView(view.SortFunc(byScore).WithFocus(focus), listkit.ScrollViewOptions[item]{
			Window: listkit.VirtualOptions{ItemSize: 1, Viewport: pageSize},
		})
		next := answers.cycle()
		return each(func(int) {
			v := table.View()
			table = table.WithView(v.WithList(update(v.List(), next())))
			for _, row := range table.Rows() {
				sinkInt += row.Score
			}
		})
	}
}

// pollByHand is the poller that needs no library.
func pollByHand(answers polls, focus int) work {
	focusedID := slices.SortedFunc(slices.Values(answers[0]), byScore)[focus].ID
	next := answers.cycle()
	return each(func(int) {
		rows := slices.Clone(next())
		slices.SortFunc(rows, byScore)
		if i := slices.IndexFunc(rows, func(row item) bool { return row.ID == focusedID }); i >= 0 {
			focus = i
		}
		focusedID = rows[focus].ID
		for _, row := range rows[focus:min(focus+pageSize, len(rows))] {
			sinkInt += row.Score
		}
	})
}

func (s *suite) polling() {
	const (
		byHand  = "clone + SortFunc"
		deepRow = 3000
	)
	bySync := pollBy(func(l list, rows []item) list { return l.Sync(rows, nil) })
	bySetItems := pollBy(list.SetItems)
	for _, c := range []struct {
		name, peer   string
		ours, theirs poller
		change       func([]item, *rand.Rand) []item
		focus        int
	}{
		{name: "Sync, at the top", peer: byHand, ours: bySync, theirs: pollByHand, change: nineChanges},
		{name: "Sync, at row 3,000", peer: byHand, ours: bySync, theirs: pollByHand, change: nineChanges, focus: deepRow},
		{name: "SetItems, at the top", peer: byHand, ours: bySetItems, theirs: pollByHand, change: nineChanges},
		{name: "SetItems, at row 3,000", peer: byHand, ours: bySetItems, theirs: pollByHand, change: nineChanges, focus: deepRow},
		{name: "Sync, every row changed", peer: "SetItems", ours: bySync, theirs: bySetItems, change: changeEveryRow},
		{name: "Sync, rows shuffled", peer: "SetItems", ours: bySync, theirs: bySetItems, change: shuffleRows},
	} {
		for _, size := range []int{20_000, 200_000} {
			if !s.wants("Polling: "+c.name, size) {
				continue
			}
			answers := newPolls(s.scaled(size), c.change)
			focus := min(c.focus, s.scaled(size)-1)
			ours, theirs := c.ours(answers, focus), c.theirs(answers, focus)
			ours(1) // the first poll pays for what a new view has left undone
			theirs(1)
			s.versusRows(c.name, []string{c.peer}, size, s.raceBy(cpuTime, ours, theirs))
		}
	}
}
