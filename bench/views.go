package main

import (
	"slices"
	"sort"
	"strings"

	bubbles "charm.land/bubbles/v2/list"
	"charm.land/bubbles/v2/paginator"

	"github.com/listkit/listkit"
)

const pageSize = 50

func even(it item) bool { return it.Score%2 == 0 }

func sortedView(l list) listkit.View[item] {
	return listkit.NewView(l, listkit.ViewOptions[item]{PageSize: pageSize}).Filter(even).SortFunc(byScore)
}

func filterAndSort(items []item) []item {
	rows := make([]item, 0, len(items))
	for _, it := range items {
		if even(it) {
			rows = append(rows, it)
		}
	}
	slices.SortStableFunc(rows, byScore)
	return rows
}

// keepBest returns the best of a page's worth of sorted rows and one more.
func keepBest[T any](best []T, row T, order func(a, b T) int) []T {
	if len(best) == pageSize && order(row, best[pageSize-1]) >= 0 {
		return best
	}
	at := sort.Search(len(best), func(i int) bool { return order(best[i], row) > 0 })
	return slices.Insert(best[:min(len(best), pageSize-1)], at, row)
}

// firstPage is given its functions as a view is, so it must not be inlined.
//
//go:noinline
func firstPage(items []item, keep func(item) bool, order func(a, b item) int) (best []item) {
	for _, it := range items {
		if keep(it) && (len(best) < pageSize || order(it, best[pageSize-1]) < 0) {
			best = keepBest(best, it, order)
		}
	}
	return best
}

// firstPages returns the work of getting a first page from a new view, and from a full sort.
func firstPages(items []item) (ours, sorting work) {
	l := listkit.ListOf(items...)
	ours = each(func(int) { sinkItems = sortedView(l).Rows() })
	sorting = each(func(int) { sinkItems = filterAndSort(items)[:pageSize] })
	return ours, sorting
}

func editUnderView(size int) work { return editUnder(size, sortedView) }

func editUnder(size int, view func(list) listkit.View[item]) work {
	items := newItems(size)
	v := view(listkit.NewList(items, keyed))
	v = v.GoToPage(v.Pagination().TotalPages() / 2)
	v.Rows()
	v = v.WithList(v.List().Append(extra)) // the first edit has a row of its own
	return chain(v, size, func(v listkit.View[item], i int) listkit.View[item] {
		v = v.WithList(v.List().Update(items[spot(i, size)].ID, func(it item) item { return item{it.ID, spot(i+1, size)} }))
		sinkItems = v.Rows()
		return v
	})
}

func (s *suite) views() {
	const peer = "filter + SortStableFunc"
	s.versusAll("Filter, sort, first 50: random", []string{peer, "a loop that keeps the best 50"}, []int{million}, func(size int) []work {
		items := newItems(size)
		ours, sorting := firstPages(items)
		return []work{ours, sorting, each(func(int) { sinkItems = firstPage(items, even, byScore) })}
	})
	for _, data := range []struct {
		name string
		sign int
	}{{"sorted", 1}, {"reversed", -1}} {
		s.versus("Filter, sort, first 50: "+data.name, peer, []int{million}, func(size int) (work, work) {
			items := newItems(size)
			slices.SortStableFunc(items, func(a, b item) int { return data.sign * byScore(a, b) })
			return firstPages(items)
		})
	}
	s.versus("Edit under a sort, deep page", "cloned sorted slice + binary insert", []int{million}, func(size int) (work, work) {
		sorted := func(l list) listkit.View[item] { return sortedView(l).Filter(nil) }
		return editUnder(size, sorted), chain(slices.SortedStableFunc(slices.Values(newItems(size)), byScore), size, func(rows []item, i int) []item {
			rows, edited := slices.Clone(rows), item{"edited", spot(i, size)}
			from := spot(i+1, len(rows))
			rows = slices.Delete(rows, from, from+1)
			at, _ := slices.BinarySearchFunc(rows, edited, byScore)
			rows = slices.Insert(rows, at, edited)
			sinkItems = rows[len(rows)/2:][:pageSize]
			return rows
		})
	})
	s.versus("Edit under a view, deep page", peer, []int{million}, func(size int) (work, work) {
		items := newItems(size)
		return editUnderView(size), each(func(i int) {
			edited := slices.Clone(items)
			edited[spot(i, size)].Score = spot(i+1, size)
			sinkItems = filterAndSort(edited)[size/4:][:pageSize]
		})
	})
	s.versus("Search to first page", "bubbles list", []int{100_000}, search)
}

// FilterValue makes an item a bubbles.Item.
func (it item) FilterValue() string { return it.ID }

func search(size int) (ours, theirs work) {
	items, texts := newItems(size), []string{"12", "ID-00", "777"}
	v := listkit.NewView(listkit.NewList(items, keyed), listkit.ViewOptions[item]{PageSize: pageSize, Match: listkit.MatchText(keyed.Key)})

	peer := bubbles.New(nil, bubbles.NewDefaultDelegate(), 80, 3*pageSize)
	peer.Paginator.Type = paginator.Arabic // the dots are quadratic
	peer.Filter = func(text string, targets []string) (ranks []bubbles.Rank) {
		text = strings.ToLower(text)
		for i, target := range targets {
			if strings.Contains(strings.ToLower(target), text) {
				ranks = append(ranks, bubbles.Rank{Index: i})
			}
		}
		return ranks
	}
	boxed := make([]bubbles.Item, size)
	for i, it := range items {
		boxed[i] = it
	}
	peer.SetItems(boxed)

	return each(func(i int) { sinkItems = v.Search(texts[i%len(texts)]).Rows() }), each(func(i int) {
		found := peer
		found.SetFilterText(texts[i%len(texts)])
		visible := found.VisibleItems()
		start, end := found.Paginator.GetSliceBounds(len(visible))
		sinkInt = len(visible[start:end])
	})
}
