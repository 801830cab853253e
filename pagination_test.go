package listkit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

func TestPagination(t *testing.T) {
	const top = math.MaxInt
	type state struct {
		page, pages, start, end int
		prev, next              bool
	}
	empty, unknown := listkit.NewPagination(0, 10), listkit.NewPagination(-5, 10).GoTo(7)
	for name, c := range map[string]struct {
		got  listkit.Pagination
		want state
	}{
		"zero value":           {listkit.Pagination{}.Next(), state{1, 1, 0, 0, false, false}},
		"no items":             {empty.Last().Prev().GoTo(0), state{1, 1, 0, 0, false, false}},
		"last page":            {listkit.NewPagination(45, 10).GoTo(5), state{5, 5, 40, 45, true, false}},
		"next on the last":     {listkit.NewPagination(50, 10).Last().Next(), state{5, 5, 40, 50, true, false}},
		"first":                {listkit.NewPagination(50, 10).Last().First(), state{1, 5, 0, 10, false, true}},
		"new size keeps place": {listkit.NewPagination(100, 10).GoTo(4).WithPageSize(25), state{2, 4, 25, 50, true, true}},
		"no size":              {listkit.NewPagination(100, 10).GoTo(4).WithPageSize(-1), state{1, 1, 0, 100, false, false}},
		"unknown total":        {unknown.Last(), state{7, listkit.UnknownTotal, 60, 70, true, true}},
		"total arrives":        {unknown.WithTotal(100), state{7, 10, 60, 70, true, true}},
		"total is short":       {unknown.WithTotal(25), state{3, 3, 20, 25, true, false}},
		"unknown, no size":     {listkit.NewPagination(-1, 0).Next(), state{1, 1, 0, top, false, false}},
		"highest page":         {unknown.GoTo(top).Next().WithPageSize(10), state{top, listkit.UnknownTotal, top, top, true, true}},
		"highest total":        {listkit.NewPagination(top, top-1).Last(), state{2, 2, top - 1, top, true, false}},
	} {
		p := c.got
		start, end := p.Bounds()
		assert.Equal(t, c.want, state{p.Page(), p.TotalPages(), start, end, p.CanPrev(), p.CanNext()}, name)
	}
	assert.Equal(t, listkit.UnknownTotal, unknown.TotalItems())
	assert.True(t, listkit.NewPagination(0, -3).WithSiblings(1).WithBoundaries(1) == listkit.Pagination{})
}

func TestPageOf(t *testing.T) {
	items := testkit.Count(5)
	page := listkit.PageOf(items, listkit.NewPagination(5, 2).Next())
	assert.Equal(t, []int{2, 3, 9}, append(page, 9))
	assert.Equal(t, testkit.Count(5), items)
	assert.Empty(t, listkit.PageOf(items, listkit.NewPagination(100, 10).Last()))
}

func TestPageItems(t *testing.T) {
	const e = listkit.Ellipsis
	pages := func(n int) listkit.Pagination { return listkit.NewPagination(n, 1) }
	assert.Equal(t, []int{1, e, 9, 10, 11, e, 20}, pages(20).GoTo(10).PageItems())
	assert.Equal(t, []int{e, 4, 5, 6, e}, pages(10).GoTo(5).WithBoundaries(0).PageItems())
	assert.Equal(t, testkit.Count(8)[1:], pages(7).PageItems())
	assert.Equal(t, testkit.Count(11)[1:], pages(10).WithSiblings(20).PageItems())
	assert.Equal(t, []int{1}, pages(0).PageItems())
	assert.Equal(t, []int{1, 2, e}, pages(listkit.UnknownTotal).Next().PageItems())
	assert.Equal(t, []int{1, e, 16, 17, 18, 19, 20, e}, pages(listkit.UnknownTotal).GoTo(20).PageItems())
	widest := pages(math.MaxInt).Last().WithSiblings(math.MaxInt).WithBoundaries(math.MaxInt).PageItems()
	assert.Len(t, widest, 4003)
	assert.Equal(t, math.MaxInt, slices.Max(widest))
}

func TestPageItemsPeer(t *testing.T) {
	type peerCase struct {
		Pages, Page, Siblings, Boundaries int
		Items                             []int
	}
	replayPeer(t, "pageitems", 2912, func(at string, c peerCase) {
		p := listkit.NewPagination(c.Pages, 1).WithSiblings(c.Siblings).WithBoundaries(c.Boundaries).GoTo(c.Page)
		require.Equal(t, c.Items, p.PageItems(), at)
	})
}
