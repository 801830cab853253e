package listkit_test

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

type windowPeerCase struct {
	Sizes                                                                  []int
	Count, Size, Viewport, Overscan, Gap, PaddingStart, PaddingEnd, Offset int

	Total    *int
	Items    *[][3]int
	ScrollTo []struct {
		Index  int
		Align  string
		Offset *int
	}
	Steps []struct {
		Index, Size   int
		Total, Offset *int
		Range         *[2]int
	}
}

func (c windowPeerCase) window() listkit.VirtualWindow {
	opts := listkit.VirtualOptions{
		Count: c.Count, ItemSize: c.Size, Viewport: c.Viewport, Overscan: c.Overscan,
		Gap: c.Gap, PaddingStart: c.PaddingStart, PaddingEnd: c.PaddingEnd,
	}
	if c.Overscan == 0 {
		opts.Overscan = -1
	}
	if c.Sizes != nil {
		opts.Count, opts.SizeOf = len(c.Sizes), func(i int) int { return c.Sizes[i] }
	}
	return listkit.NewVirtualWindow(opts).ScrollTo(c.Offset)
}

func TestVirtualPeer(t *testing.T) {
	aligns := map[string]listkit.Align{"auto": listkit.AlignAuto, "start": listkit.AlignStart, "center": listkit.AlignCenter, "end": listkit.AlignEnd}
	replayPeer(t, "virtual", 523, func(at string, c windowPeerCase) {
		w, items := c.window(), [][3]int{}
		for _, item := range w.Items() {
			items = append(items, [3]int{item.Index, item.Start, item.End})
		}
		equalIfSet(t, c.Total, w.TotalSize(), at)
		equalIfSet(t, c.Items, items, at)
		for _, s := range c.ScrollTo {
			equalIfSet(t, s.Offset, w.ScrollToIndex(s.Index, aligns[s.Align]).Offset(), at)
		}
	})
}

func TestMeasurePeer(t *testing.T) {
	replayPeer(t, "measure", 352, func(at string, c windowPeerCase) {
		w := c.window()
		for _, s := range c.Steps {
			w = w.Measure(s.Index, s.Size)
			equalIfSet(t, s.Total, w.TotalSize(), at)
			equalIfSet(t, s.Offset, w.Offset(), at)
			if items := w.Items(); s.Range != nil {
				require.Equal(t, *s.Range, [2]int{items[0].Index, items[len(items)-1].Index}, at)
			}
		}
	})
}

func TestWindow(t *testing.T) {
	tens := func(count int) listkit.VirtualWindow {
		return listkit.NewVirtualWindow(listkit.VirtualOptions{Count: count, ItemSize: 10, Viewport: 100})
	}
	tall := tens(50).Measure(20, 300)
	chat := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 50, ItemSize: 10, Viewport: 100, FollowEnd: true})
	for name, c := range map[string]struct {
		got                listkit.VirtualWindow
		offset, start, end int
	}{
		"short content":       {tens(3).ScrollToIndex(2, listkit.AlignEnd), 0, 0, 3},
		"end padding":         {listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 50, ItemSize: 10, Viewport: 100, PaddingEnd: 200}).ScrollToIndex(49, listkit.AlignEnd), 400, 40, 50},
		"auto":                {listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 20, Viewport: 5}).ScrollToIndex(9, listkit.AlignAuto), 5, 5, 10},
		"centre rounds down":  {tens(50).Measure(20, 11).ScrollToIndex(20, listkit.AlignCenter), 155, 15, 26},
		"tall from above":     {tall.ScrollToIndex(20, listkit.AlignAuto), 200, 20, 21},
		"tall from below":     {tall.ScrollTo(450).ScrollToIndex(20, listkit.AlignAuto), 200, 20, 21},
		"tall and filling":    {tall.ScrollTo(350).ScrollToIndex(20, listkit.AlignAuto), 350, 20, 21},
		"insert at the top":   {tens(50).Insert(0, 5), 50, 5, 15},
		"aim is held":         {tens(50).ScrollToIndex(30, listkit.AlignEnd).Measure(25, 40).Measure(30, 20), 250, 25, 31},
		"auto keeps its side": {tens(50).ScrollToIndex(30, listkit.AlignAuto).Measure(25, 0), 200, 20, 31},
		"aim follows a shift": {tens(50).ScrollToIndex(30, listkit.AlignEnd).Insert(0, 2).Measure(32, 20), 240, 24, 33},
		"aim ends on scroll":  {tens(50).ScrollToIndex(30, listkit.AlignEnd).ScrollBy(0).Measure(30, 20), 210, 21, 31},
		"aim ends with item":  {tens(50).ScrollToIndex(30, listkit.AlignEnd).Remove(30, 1).Measure(30, 20), 210, 21, 31},
		"aim beats following": {chat.ScrollToIndex(45, listkit.AlignStart).Measure(49, 200), 450, 45, 50},
		"growth ends the aim": {chat.ScrollToIndex(49, listkit.AlignEnd).WithCount(60).Measure(59, 20), 510, 51, 60},
		"not at the end":      {chat.ScrollBy(-1).WithCount(60), 399, 39, 50},
		"no items":            {tens(0).ScrollToIndex(3, listkit.AlignEnd), 0, 0, 0},
	} {
		start, end := c.got.Visible()
		assert.Equal(t, []int{c.offset, c.start, c.end}, []int{c.got.Offset(), start, end}, name)
	}
}

func TestSizeOfIsAskedOncePerItem(t *testing.T) {
	var asked []int
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Viewport: 9, SizeOf: func(i int) int { asked = append(asked, i); return 1 }})
	assert.Empty(t, w.Items())
	assert.Equal(t, -1, w.IndexAt(0))
	assert.Empty(t, asked)
	assert.Len(t, w.WithCount(100).Insert(7, 2).Remove(0, 1).WithLanes(2).Items(), 24)
	assert.Equal(t, append(testkit.Count(100), 7, 8), asked)
}

func TestUnmeasuredItemsTakeNoMemory(t *testing.T) {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 1e9, Viewport: 10})
	grown := testkit.HeapGrowth(func() listkit.VirtualWindow {
		for i := range 1000 {
			w = w.Insert(i*999_983, 3).Remove(i*7919, 1)
		}
		w = w.Measure(5e8, 3)
		for range 1000 {
			w = w.Insert(5e8, 1)
		}
		return w
	})
	assert.Less(t, grown, 16<<10)
	assert.Equal(t, listkit.VirtualItem{5e8 + 1000, 5e8 + 1000, 5e8 + 1003, 0}, w.Item(5e8+1000))
}

func TestSumsSaturate(t *testing.T) {
	const top = math.MaxInt
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: top, ItemSize: top / 2, Viewport: 10, Gap: 5, PaddingEnd: 3}).Insert(0, top)
	assert.Equal(t, []int{top, top}, []int{w.Len(), w.TotalSize()})
	assert.Equal(t, listkit.VirtualItem{top - 1, top, top, 0}, w.Item(top-1))
	start, end := w.ScrollBy(top).ScrollBy(top).Visible()
	assert.Equal(t, []int{1, 2}, []int{start, end})
	assert.Equal(t, top/2+3, w.WithCount(1).TotalSize(), "nothing stays saturated")
	assert.Equal(t, 1, listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 1, Gap: top}).TotalSize())
}

func TestIsScrolling(t *testing.T) {
	var w listkit.VirtualWindow
	var now time.Time
	assert.False(t, w.IsScrolling(now))
	assert.True(t, w.MarkScrolled(now).IsScrolling(now.Add(149*time.Millisecond)))
	assert.False(t, w.MarkScrolled(now).IsScrolling(now.Add(150*time.Millisecond)))
	assert.True(t, listkit.NewVirtualWindow(listkit.VirtualOptions{ScrollingDelay: time.Hour}).MarkScrolled(now).IsScrolling(now.Add(time.Minute)))
}

func TestAGridDoesNotDrift(t *testing.T) {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 10_000, Lanes: 4, Viewport: 30, SizeOf: func(i int) int { return 1 + i%7 }})
	w = w.ScrollToIndex(4000, listkit.AlignStart).ScrollBy(3)
	isInFirstRow := func(w listkit.VirtualWindow, i int) bool { return w.Item(i).Start == w.Item(w.Anchor().Index).Start }
	for n, shorter := 1, w; n <= 20; n++ {
		shorter, w = shorter.Remove(0, 1), w.WithLanes(1+n*3%7)
		assert.True(t, isInFirstRow(shorter, 4000-n))
		assert.True(t, isInFirstRow(w, 4000))
	}
	assert.True(t, isInFirstRow(w.WithLanes(4).ScrollToIndex(803, listkit.AlignStart).WithLanes(1), 803))
}

func TestScrollPadding(t *testing.T) {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 10, ScrollPaddingStart: 3, ScrollPaddingEnd: 2}).ScrollTo(40)
	for want, got := range map[int]listkit.VirtualWindow{
		39: w.ScrollToIndex(42, listkit.AlignAuto),
		40: w.ScrollToIndex(47, listkit.AlignAuto),
		41: w.ScrollToIndex(48, listkit.AlignAuto),
		57: w.ScrollToIndex(60, listkit.AlignStart),
		55: w.ScrollToIndex(60, listkit.AlignCenter),
		53: w.ScrollToIndex(60, listkit.AlignEnd),
		67: w.Measure(70, 7).ScrollToIndex(70, listkit.AlignEnd),
		69: w.Measure(70, 9).ScrollToIndex(70, listkit.AlignAuto),
		0:  w.ScrollToIndex(1, listkit.AlignAuto),
	} {
		assert.Equal(t, want, got.Offset())
	}
}

func TestScrollingDelayDoesNotWrap(t *testing.T) {
	now := time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	assert.True(t, listkit.NewVirtualWindow(listkit.VirtualOptions{ScrollingDelay: math.MaxInt64}).MarkScrolled(now).IsScrolling(now.AddDate(200, 0, 0)))
	assert.False(t, listkit.NewVirtualWindow(listkit.VirtualOptions{ScrollingDelay: math.MinInt64}).MarkScrolled(now).IsScrolling(now))
}

func TestItemAt(t *testing.T) {
	// itemsDown spells the item at each y from -1 to the viewport's size, with - for none.
	itemsDown := func(w listkit.VirtualWindow) string {
		text := ""
		for y := -1; y <= w.Viewport(); y++ {
			if item, ok := w.ItemAt(y); ok {
				assert.Equal(t, w.Item(item.Index), item)
				text += string(rune('0' + item.Index))
			} else {
				text += "-"
			}
		}
		return text
	}
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 3, ItemSize: 2, Gap: 1, PaddingStart: 1, PaddingEnd: 1, Viewport: 12})
	assert.Equal(t, "--00-11-22----", itemsDown(w))
	assert.Equal(t, "-0-11-", itemsDown(w.WithViewport(4).ScrollTo(2)))
	assert.Equal(t, "--0000-22-----", itemsDown(w.WithLanes(2).Measure(1, 4)), "a row is as tall as its tallest item")
	assert.Equal(t, "--00--22------", itemsDown(w.Measure(1, 0)))
	assert.Equal(t, "--------------", itemsDown(w.WithCount(0)))
}
