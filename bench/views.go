package main

import (
	"slices"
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

func editUnderView(size int) work {
	items := newItems(size)
	v := sortedView(listkit.NewList(items, keyed))
	v = v.GoToPage(v.Pagination().TotalPages() / 2)
	v.Rows()
	return chain(v, size, func(v listkit.View[item], i int) listkit.View[item] {
		v = v.WithList(v.List().Update(items[spot(i, size)].ID, func(it item) item { return item{it.ID, spot(i+1, size)} }))
		sinkItems = v.Rows()
		return v
	})
}

func (s *suite) views() {
	const peer = "filter + SortStableFunc"
	for _, data := range []struct {
		name string
		goal float64
		sign int
	}{{"random", 10, 0}, {"sorted", 0.7, 1}, {"reversed", 0.7, -1}} {
		s.versus("Filter, sort, first 50: "+data.name, peer, data.goal, []int{million}, func(size int) (work, work) {
			items := newItems(size)
			slices.SortStableFunc(items, func(a, b item) int { return data.sign * byScore(a, b) })
			l := listkit.ListOf(items...)
			return each(func(int) { sinkItems = sortedView(l).Rows() }), each(func(int) { sinkItems = filterAndSort(items)[:pageSize] })
		})
	}
	s.versus("Edit under a view, deep page", peer, 5000, []int{million}, func(size int) (work, work) {
		items := newItems(size)
		return editUnderView(size), each(func(i int) {
			edited := slices.Clone(items)
			edited[spot(i, size)].Score = spot(i+1, size)
			sinkItems = filterAndSort(edited)[size/4:][:pageSize]
		})
	})
	s.versus("Search to first page", "bubbles list", 3, []int{100_000}, search)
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
