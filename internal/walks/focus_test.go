package walks

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// focusedNote returns the ID of the focused note, or -1.
func focusedNote(f noteFeed) int {
	if f.Focus() < 0 {
		return -1
	}
	return f.Async().List().At(f.Focus()).ID
}

// selectedNotes returns the selected IDs up to 200, held or not.
func selectedNotes(f noteFeed) []int {
	var ids []int
	for id := range 200 {
		if f.Async().Selection().Has(strconv.Itoa(id)) {
			ids = append(ids, id)
		}
	}
	return ids
}

// pressed presses each of some keys, such as "down shift+end", and serves what it requests.
func pressed(t *testing.T, s *noteServer, f noteFeed, keys string) noteFeed {
	t.Helper()
	keymap := listkit.InfiniteKeymap[note]()
	for key := range strings.FieldsSeq(keys) {
		event := listkit.KeyEvent{Key: key}
		if mod, rest, ok := strings.Cut(key, "+"); ok {
			event.Key = rest
			event.Mods = map[string]listkit.Mods{"shift": listkit.ModShift, "ctrl": listkit.ModCtrl}[mod]
		}
		next, handled := keymap.Handle(f, event)
		require.True(t, handled, key)
		f = served(t, s, next)
	}
	return f
}

// wholeLog returns a feed that holds all of a server's notes, and is at the first.
func wholeLog(t *testing.T, s *noteServer, window listkit.VirtualOptions) noteFeed {
	t.Helper()
	f := served(t, s, s.feed(noteOptions{}, window))
	for !f.Async().NoMore() {
		f = served(t, s, f.LoadMore())
	}
	return f.ScrollTo(0)
}

func TestTheFocusStaysOnItsRow(t *testing.T) {
	s := logServer(10)
	f := wholeLog(t, s, notFollowing).WithFocus(4)
	rows := f.Async().List()
	with := func(l listkit.List[note]) noteFeed { return f.WithAsync(f.Async().WithList(l)) }
	for name, c := range map[string]struct {
		feed noteFeed
		want int
	}{
		"a scroll":                {feed: f.ScrollTo(7), want: 5},
		"a push above":            {feed: f.Receive(oldestNoteFirst, notesOf(0)...), want: 5},
		"an edit":                 {feed: f.Receive(oldestNoteFirst, note{ID: 5, At: 5, Text: "x"}), want: 5},
		"a bump":                  {feed: f.Receive(oldestNoteFirst, note{ID: 5, At: 50}), want: 5},
		"a rebuilt list":          {feed: with(rows.SetItems(notesOf(fromTo(10, 1)...))), want: 5},
		"deleted":                 {feed: f.ReceiveDeleted("5"), want: 6},
		"deleted with neighbours": {feed: f.ReceiveDeleted("4", "5", "6"), want: 7},
		"removed by hand":         {feed: with(rows.RemoveKeys("5")), want: 6},
		"the last row deleted":    {feed: f.WithFocus(math.MaxInt).ReceiveDeleted("10"), want: 9},
		"the first row deleted":   {feed: f.WithFocus(math.MinInt).ReceiveDeleted("1"), want: 2},
		"all rows removed":        {feed: with(rows.SetItems(nil)), want: -1},
		"a first row again":       {feed: with(rows.SetItems(nil)).Receive(oldestNoteFirst, notesOf(11)...), want: 11},
		"a pending reload":        {feed: f.Reload(), want: 5},
		"a reload":                {feed: served(t, s, f.Reload()), want: 1},
		"a jump":                  {feed: served(t, s, f.JumpTo("6")), want: 7},
	} {
		assert.Equal(t, c.want, focusedNote(c.feed), name)
	}
	assert.Equal(t, -1, noteFeed{}.Focus())
	assert.Equal(t, fromTo(8, 10), shownNotes(f.ScrollTo(7).ReceiveDeleted("5")), "a focus that moves by itself does not scroll")
}

func TestTheFocusThroughPagesAndRefreshes(t *testing.T) {
	s := chatServer(100)
	f := served(t, s, s.feed(noteOptions{}, notFollowing))
	assert.Equal(t, 100, focusedNote(f), "LoadAtTop starts on the last row")
	f = served(t, s, f.WithFocus(0))
	assert.Equal(t, 96, focusedNote(f))
	assert.Equal(t, 5, f.Focus(), "a page has come above")

	s.add(101, 107)
	f = served(t, s, f.Refresh())
	assert.Equal(t, 96, focusedNote(f))
	s.remove(96)
	assert.Equal(t, 97, focusedNote(served(t, s, f.Refresh())))
}

func TestADeletedEdgeRowIsNotTakenForEvicted(t *testing.T) {
	s := logServer(100)
	f := served(t, s, s.feed(noteOptions{BothWays: true}, notFollowing).JumpTo("50"))
	f = f.WithAsync(f.Async().Cancel()) // so that the focus can rest on an edge row
	require.Equal(t, fromTo(46, 55), heldNotes(f.Async()))
	assert.Equal(t, 47, focusedNote(f.WithFocus(0).ReceiveDeleted("46")))
	assert.Equal(t, 54, focusedNote(f.WithFocus(9).ReceiveDeleted("55")))
}

func TestTheFocusWithoutAKey(t *testing.T) {
	s := chatServer(20)
	f := served(t, s, listkit.NewInfinite(listkit.InfiniteOptions[note]{
		Async:     noteOptions{Direction: listkit.LoadAtTop},
		Window:    listkit.VirtualOptions{Viewport: 3},
		Threshold: 1,
	}))
	f = served(t, s, f.Click(0, listkit.ModShift))
	assert.Equal(t, 16, focusedNote(f))
	f = pressed(t, s, f, "shift+up")
	assert.Equal(t, 15, focusedNote(f))
	assert.Equal(t, listkit.Selection{}, f.Async().Selection())
}

func TestAnEvictedFocusComesBack(t *testing.T) {
	for name, opts := range map[string]noteOptions{"pages": {MaxPages: 2}, "rows": threePages} {
		t.Run(name, func(t *testing.T) {
			s := logServer(100)
			f := served(t, s, s.feed(opts, notFollowing)).WithFocus(1)
			f = scrolledTo(t, s, f, 50, 1)
			assert.Equal(t, -1, f.Focus())
			assert.Equal(t, 2, focusedNote(scrolledTo(t, s, f, 1, -1)))

			f = pressed(t, s, f, "down")
			assert.Equal(t, 51, focusedNote(f), "from the first visible row")
			f = scrolledTo(t, s, f, 10, -1)
			assert.Equal(t, -1, f.Focus())
			assert.Equal(t, 11, focusedNote(pressed(t, s, f, "up")), "from the last visible row")
			assert.Equal(t, 51, focusedNote(scrolledTo(t, s, f, 49, 1)))

			_, handled := listkit.InfiniteKeymap[note]().Handle(f, listkit.KeyEvent{Key: "space"})
			assert.False(t, handled, "there is no row to toggle")
		})
	}
}

func TestPushesMayEvictTheFocus(t *testing.T) {
	s := chatServer(10)
	f := served(t, s, s.feed(threePages, followingEnd))
	for _, n := range s.add(11, 40) {
		f = f.Receive(oldestNoteFirst, n)
	}
	assert.Equal(t, -1, f.Focus())
	assert.Equal(t, 37, focusedNote(pressed(t, s, f, "up")))
	assert.Equal(t, 10, focusedNote(scrolledTo(t, s, f, 9, -1)))
}

// The focus belongs to one note until that is deleted. Whenever the note is held it has
// the focus, and otherwise no row has.
func walkFeedFocus(t *testing.T, d *dice) {
	s := pick(d, []*noteServer{logServer(60), chatServer(60), newsServer(60)})
	order := s.pageOrder
	if s.direction == listkit.LoadAtTop {
		order = oldestNoteFirst
	}
	opts := pick(d, []noteOptions{{}, {MaxPages: 2}, threePages})
	f := served(t, s, s.feed(opts, pick(d, []listkit.VirtualOptions{notFollowing, followingEnd, followingStart})))
	focused, newest := focusedNote(f), 60

	for d.more() {
		held := heldNotes(f.Async())
		i := d.roll(len(held))
		event := pick(d, []string{"scroll", "scroll", "scroll", "focus", "push", "push by Async", "delete", "refresh"})
		burst := pick(d, []int{1, 3, 30})
		switch event {
		case "scroll":
			f = f.ScrollBy(d.roll(21) - 10)
		case "focus":
			f = f.WithFocus(i)
			focused = held[i]
		case "push":
			f = f.Receive(order, s.add(newest+1, newest+burst)...)
			newest += burst
		case "push by Async":
			f = f.WithAsync(f.Async().Receive(order, s.add(newest+1, newest+burst)...))
			newest += burst
		case "delete":
			if len(held) < 5 {
				continue
			}
			s.remove(held[i])
			f = f.ReceiveDeleted(strconv.Itoa(held[i]))
			if held[i] == focused {
				rest := slices.Delete(held, i, i+1)
				focused = rest[min(i, len(rest)-1)]
			}
		case "refresh":
			s.add(newest+1, newest+4) // few enough that the reader's rows stay within reach
			newest += 4
			f = f.Refresh()
		}
		f = served(t, s, f)
		require.Equal(t, slices.Index(heldNotes(f.Async()), focused), f.Focus(), "note %d after a %s, from %v to %v", focused, event, held, heldNotes(f.Async()))
	}
}

func TestTheFocusOfAFeedKeepsToItsNote(t *testing.T) { walkSeeds(t, 100, 300, walkFeedFocus) }

func TestInfiniteKeys(t *testing.T) {
	for _, c := range []struct {
		keys     string
		lanes    int
		focus    int
		selected []int
	}{
		{keys: "up", focus: 1},
		{keys: "down down up", focus: 2},
		{keys: "end down", focus: 20},
		{keys: "end home", focus: 1},
		{keys: "pgdown pgdown pgup", focus: 4},
		{keys: "space down down space", focus: 3, selected: []int{1, 3}},
		{keys: "down shift+down shift+down shift+up", focus: 3, selected: []int{2, 3}},
		{keys: "down shift+end shift+home", focus: 1, selected: []int{1, 2}},
		{keys: "shift+pgdown", focus: 4, selected: fromTo(1, 4)},
		{keys: "ctrl+a esc", focus: 1},
		{keys: "right down", lanes: 3, focus: 5},
		{keys: "right up", lanes: 3, focus: 2},
		{keys: "down left", lanes: 3, focus: 3},
		{keys: "end left down", lanes: 3, focus: 19},
		{keys: "end up right down", lanes: 3, focus: 20},
	} {
		s := logServer(20)
		f := pressed(t, s, wholeLog(t, s, listkit.VirtualOptions{Lanes: c.lanes}), c.keys)
		assert.Equal(t, c.focus, focusedNote(f), c.keys)
		assert.Equal(t, c.selected, selectedNotes(f), c.keys)
		assert.Contains(t, shownNotes(f), c.focus, c.keys)
	}

	s := logServer(20)
	f := wholeLog(t, s, notFollowing)
	assert.True(t, pressed(t, s, f, "ctrl+a").Async().Selection().IsAll())
	assert.Equal(t, 12, focusedNote(pressed(t, s, f.ScrollTo(10), "down")), "from the nearest visible row")
	assert.Equal(t, 2, focusedNote(pressed(t, s, f.WithFocus(19).ScrollTo(0), "up")))

	view := listkit.NewView(f.Async().List(), listkit.ViewOptions[note]{})
	scrollView := listkit.NewScrollView(view, listkit.ScrollViewOptions[note]{})
	assert.Equal(t, listkit.ScrollViewKeymap[note]().Help(scrollView), listkit.InfiniteKeymap[note]().Help(f))
}

func TestHomeAndEndInAFeed(t *testing.T) {
	for name, c := range map[string]struct {
		server          *noteServer
		toFirst, toLast string
		first           int
	}{
		"a log":  {server: logServer(100), toFirst: "home", toLast: "end", first: 1},
		"a chat": {server: chatServer(100), toFirst: "end", toLast: "home", first: 100},
	} {
		for _, bothWays := range []bool{false, true} {
			t.Run(name+", BothWays "+strconv.FormatBool(bothWays), func(t *testing.T) {
				s := c.server
				padded := listkit.VirtualOptions{PaddingStart: 2, PaddingEnd: 2}
				f := served(t, s, s.feed(noteOptions{BothWays: bothWays}, padded).JumpTo("50"))
				held := heldNotes(f.Async())
				outermost := map[string]int{"home": held[0], "end": held[len(held)-1]}

				assert.Equal(t, outermost[c.toFirst], focusedNote(pressed(t, s, f, "shift+"+c.toFirst)), "shift never reloads")
				further := pressed(t, s, f, c.toLast)
				assert.Equal(t, outermost[c.toLast], focusedNote(further))
				assert.Greater(t, further.Window().Len(), len(held), "it loads more")

				f = pressed(t, s, f, c.toFirst)
				assert.Equal(t, c.first, focusedNote(f))
				f = pressed(t, s, f, c.toLast)
				s.requests = 0
				assert.Equal(t, c.first, focusedNote(pressed(t, s, f, c.toFirst)))
				assert.Zero(t, s.requests, "the first page is held")
			})
		}
	}
}

func TestHomeReloadsAnEvictedFirstPage(t *testing.T) {
	for _, opts := range []noteOptions{{MaxPages: 2}, threePages} {
		s := logServer(100)
		f := scrolledTo(t, s, s.feed(opts, notFollowing), 50, 1)
		assert.Equal(t, 1, focusedNote(pressed(t, s, f, "home")))
	}
}

func TestAShiftRangeKeepsAnEvictedAnchor(t *testing.T) {
	s := logServer(150)
	f := served(t, s, s.feed(noteOptions{MaxPages: 3}, notFollowing))
	f = pressed(t, s, f, strings.Repeat("shift+down ", 100))
	assert.Equal(t, fromTo(1, 101), selectedNotes(f))
	assert.Equal(t, fromTo(1, 100), selectedNotes(f.Click(f.Focus()-1, listkit.ModShift)))
	assert.Equal(t, fromTo(1, 6), selectedNotes(pressed(t, s, f, strings.Repeat("shift+up ", 95))))

	t.Run("but not a row that was deleted", func(t *testing.T) {
		after := pressed(t, s, f.ReceiveDeleted("7"), "shift+up")
		assert.Equal(t, append(fromTo(1, 6), fromTo(8, 100)...), selectedNotes(after))
		after = pressed(t, s, f.ReceiveDeleted("1"), "shift+up")
		assert.Equal(t, fromTo(2, 101), selectedNotes(after), "with no anchor, a new range starts at the focus")
	})
	t.Run("when an evicted row moves among the held ones", func(t *testing.T) {
		after := pressed(t, s, f.Receive(oldestNoteFirst, note{ID: 3, At: 98.5}), "shift+up")
		assert.Equal(t, fromTo(1, 100), selectedNotes(after))
	})
	t.Run("but not one that a search hides", func(t *testing.T) {
		matches := &noteServer{notes: notesOf(50, 60, 120, 130), pageOrder: oldestNoteFirst}
		after := served(t, matches, f.WithAsync(f.Async().Search("0"))).WithFocus(2)
		after = pressed(t, matches, after, "shift+down")
		assert.Equal(t, append(fromTo(1, 101), 120, 130), selectedNotes(after))
	})
	t.Run("but not once none of the range is held", func(t *testing.T) {
		after := pressed(t, s, scrolledTo(t, s, f, 140, 1), "shift+down")
		assert.Equal(t, append(fromTo(1, 101), 140, 141), selectedNotes(after))
	})
	t.Run("upward", func(t *testing.T) {
		s := chatServer(150)
		f := served(t, s, s.feed(threePages, notFollowing))
		f = pressed(t, s, f, strings.Repeat("shift+up ", 100)+strings.Repeat("shift+down ", 95))
		assert.Equal(t, fromTo(145, 150), selectedNotes(f))
	})
}

func TestClicksInAFeed(t *testing.T) {
	const shift, ctrl, meta = listkit.ModShift, listkit.ModCtrl, listkit.ModMeta
	f := wholeLog(t, logServer(10), notFollowing).WithFocus(1)
	disabled := f.WithAsync(f.Async().WithSelection(listkit.NewSelection("1").WithDisabled("5")))
	for name, c := range map[string]struct {
		feed     noteFeed
		focus    int
		selected []int
	}{
		"plain":                  {feed: f.Click(2, 0).Click(7, 0), focus: 8, selected: []int{8}},
		"ctrl adds":              {feed: f.Click(2, 0).Click(4, ctrl), focus: 5, selected: []int{3, 5}},
		"meta takes away":        {feed: f.Click(2, 0).Click(2, meta), focus: 3},
		"shift":                  {feed: f.Click(4, 0).Click(7, shift).Click(3, shift), focus: 4, selected: []int{4, 5}},
		"shift wins over ctrl":   {feed: f.Click(2, 0).Click(4, shift|ctrl), focus: 5, selected: fromTo(3, 5)},
		"shift with no anchor":   {feed: f.Click(3, shift), focus: 4, selected: fromTo(2, 4)},
		"a deleted anchor":       {feed: f.Click(4, 0).ReceiveDeleted("5").Click(6, shift), focus: 8, selected: fromTo(6, 8)},
		"a deleted range anchor": {feed: f.Click(2, 0).Click(4, shift).ReceiveDeleted("3").Click(5, shift), focus: 7, selected: fromTo(4, 7)},
		"a disabled row":         {feed: disabled.Click(4, 0), focus: 5, selected: []int{1}},
		"out of range":           {feed: f.Click(-1, 0).Click(10, 0), focus: 2},
	} {
		assert.Equal(t, c.focus, focusedNote(c.feed), name)
		assert.Equal(t, c.selected, selectedNotes(c.feed), name)
		assert.Contains(t, shownNotes(c.feed), c.focus, name)
	}
}

func TestAFeedWithOtherSizes(t *testing.T) {
	s := logServer(10)
	byID := func(_ int, n note) int { return n.ID }
	f := wholeLog(t, s, listkit.VirtualOptions{ItemSize: 2, FollowEnd: true}).Measure(0, 9).Measure(3, 9)

	reading := f.ScrollTo(f.Window().Item(3).Start + 7).WithSizeOf(byID)
	assert.Equal(t, fromTo(1, 10), testkit.SizesOf(reading.Window()), "the measured sizes are forgotten")
	assert.Equal(t, 4, shownNotes(reading)[0], "though it is now too short to reach the old offset")
	assert.Equal(t, 11, reading.Receive(oldestNoteFirst, notesOf(11)...).Window().Item(10).End-55, "later rows use it too")

	reading = reading.WithSizeOf(nil)
	assert.Equal(t, 20, reading.Window().TotalSize())
	assert.Equal(t, 4, shownNotes(reading)[0])
	assert.True(t, isAtEnd(f.ScrollTo(math.MaxInt).WithSizeOf(byID).Window()))
}

func TestAWindowFollowsItsStart(t *testing.T) {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 20, Viewport: 5, FollowStart: true})
	assert.Equal(t, 0, w.Insert(0, 3).Offset())
	assert.Equal(t, 4, w.ScrollTo(1).Insert(0, 3).Offset())
	assert.Equal(t, 0, w.ScrollToIndex(0, listkit.AlignStart).Insert(0, 3).Measure(0, 2).Offset())

	both := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 2, Viewport: 5, FollowStart: true, FollowEnd: true})
	assert.Equal(t, 7, both.Insert(0, 10).Offset(), "at both ends it follows the end")
	assert.Equal(t, 0, both.Insert(0, 10).ScrollTo(0).Insert(0, 10).Offset())
}

func TestAScrollViewFollowsItsStart(t *testing.T) {
	table := func(policy listkit.FocusPolicy) listkit.ScrollView[note] {
		rows := listkit.NewList(notesOf(fromTo(1, 20)...), listkit.ListOptions[note]{Key: noteKey})
		view := listkit.NewView(rows, listkit.ViewOptions[note]{Focus: policy}).WithFocus(1)
		window := listkit.VirtualOptions{Viewport: 5, PaddingStart: 1, FollowStart: true}
		return listkit.NewScrollView(view, listkit.ScrollViewOptions[note]{Window: window})
	}
	withTenAbove := func(s listkit.ScrollView[note]) listkit.ScrollView[note] {
		return s.WithView(s.View().WithList(s.View().List().Insert(0, notesOf(fromTo(21, 30)...)...)))
	}

	s := withTenAbove(table(listkit.FocusOnItem))
	assert.Equal(t, 0, s.Window().Offset(), "following comes before the focus's place")
	assert.Equal(t, 11, s.View().Focus())

	s = withTenAbove(table(listkit.FocusOnIndex))
	assert.Equal(t, 0, s.Window().Offset())
	assert.Equal(t, 1, s.View().Focus())

	s = table(listkit.FocusOnItem).ScrollBy(1)
	assert.Equal(t, 11, withTenAbove(s).Window().Offset())
	s = s.WithView(s.View().WithFocus(0))
	assert.Equal(t, 0, withTenAbove(s).Window().Offset(), "the first row resumes following, through the padding")
}

func TestAnyItemOfAGridsOutermostRowResumesFollowing(t *testing.T) {
	s := logServer(30)
	grid := listkit.VirtualOptions{Lanes: 3, PaddingStart: 1, PaddingEnd: 1, FollowStart: true, FollowEnd: true}
	f := wholeLog(t, s, grid).WithFocus(16)
	assert.Equal(t, 0, f.WithFocus(1).Window().Offset())
	assert.True(t, isAtEnd(f.WithFocus(28).Window()))
}

func TestAFeedFollowsItsStart(t *testing.T) {
	s := newsServer(50)
	f := served(t, s, s.feed(threePages, listkit.VirtualOptions{FollowStart: true, PaddingStart: 1}))
	pushed := s.add(51, 52)
	assert.Equal(t, []int{52, 51}, shownNotes(f.Receive(newestNoteFirst, pushed...)))
	assert.Equal(t, fromTo(50, 48), shownNotes(f.ScrollTo(1).Receive(newestNoteFirst, pushed...)))
	assert.Equal(t, []int{52, 51}, shownNotes(pressed(t, s, f.ScrollTo(1), "home").Receive(newestNoteFirst, pushed...)))

	// It never follows a page, whichever way that was requested.
	jumped := served(t, s, s.feed(threePages, followingStart).JumpTo("30"))
	assert.Equal(t, fromTo(29, 27), shownNotes(jumped))
	s = chatServer(50)
	history := served(t, s, s.feed(noteOptions{}, followingStart)).ScrollTo(0)
	assert.Equal(t, fromTo(46, 48), shownNotes(served(t, s, history)))
}
