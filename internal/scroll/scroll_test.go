package scroll

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit/internal/layout"
)

func rowsOfTen(count int) *layout.Rope { return layout.Repeat(layout.Estimated(10), count) }

// TestWhatEachCallSetsAndClears checks the table in the package's comment. Each case
// starts in a grid of 3 lanes and a viewport of 30, with item 31 aimed at the start.
func TestWhatEachCallSetsAndClears(t *testing.T) {
	const noAim = -1
	type state struct {
		offset, aim, pinned int
		stamped             bool
	}
	var l layout.Layout
	var p Position
	for _, c := range []struct {
		name string
		call func()
		want state
	}{
		{
			name: "ScrollTo the same offset",
			call: func() { p.ScrollTo(&l, 100) },
			want: state{offset: 100, aim: noAim},
		},
		{
			name: "ScrollToAnchor",
			call: func() { p.ScrollToAnchor(&l, Anchor{Index: 7, Offset: 2}) },
			want: state{offset: 22, aim: noAim, pinned: 7},
		},
		{
			name: "ScrollToIndex of an item off screen",
			call: func() { p.ScrollToIndex(&l, 61, AlignAuto, Padding{}) },
			want: state{offset: 180, aim: 61, pinned: 61},
		},
		{
			name: "ScrollToIndex of an item on screen",
			call: func() { p.ScrollToIndex(&l, 34, AlignAuto, Padding{}) },
			want: state{offset: 100, aim: 34, pinned: 31},
		},
		{
			name: "Remeasure",
			call: func() { p.Remeasure(&l, l.Sizes.Set(0, layout.Measured(15)), Padding{}) },
			want: state{offset: 105, aim: 31, pinned: 31, stamped: true},
		},
		{
			name: "Edit that adds items above",
			call: func() {
				p.Edit(&l, rowsOfTen(93), p.Place(&l), func(i int) (int, bool) { return i + 3, true })
			},
			want: state{offset: 110, aim: 34, pinned: 34, stamped: true},
		},
		{
			name: "Edit that removes the aim's item",
			call: func() {
				p.Edit(&l, rowsOfTen(89), p.Place(&l), func(i int) (int, bool) { return i, i != 31 })
			},
			want: state{offset: 100, aim: noAim, pinned: 31, stamped: true},
		},
		{
			name: "SetViewport",
			call: func() { p.SetViewport(&l, 50) },
			want: state{offset: 100, aim: 31, pinned: 31, stamped: true},
		},
		{
			name: "SetLanes",
			call: func() { p.SetLanes(&l, 2) },
			want: state{offset: 150, aim: 31, pinned: 31, stamped: true},
		},
		{
			name: "SetFollowEnd",
			call: func() { p.SetFollowEnd(true) },
			want: state{offset: 100, aim: 31, pinned: 31, stamped: true},
		},
	} {
		l = layout.Layout{Sizes: rowsOfTen(90)}
		l.SetLanes(3)
		p = New(&l, 30, Follow{})
		p.ScrollToIndex(&l, 31, AlignStart, Padding{})
		stamp := p.NewStamp()

		c.call()
		got := state{offset: p.Offset(), aim: noAim, pinned: p.pinned, stamped: p.HasStamp(stamp)}
		if index, ok := p.Aim(); ok {
			got.aim = index
		}
		assert.Equal(t, c.want, got, c.name)
	}
}

func TestStampsTellCopiesApart(t *testing.T) {
	var a, b Position
	assert.False(t, a.HasStamp(NoStamp))

	stampOfA, stampOfB := a.NewStamp(), b.NewStamp()
	assert.True(t, a.HasStamp(stampOfA))
	assert.False(t, a.HasStamp(stampOfB))

	a.ScrollToIndex(&layout.Layout{}, 0, AlignAuto, Padding{})
	assert.False(t, a.HasStamp(stampOfA), "a scroll over no items is still a scroll")
}
