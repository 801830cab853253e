package listkit_test

import (
	"fmt"

	"github.com/listkit/listkit"
)

func ExampleVirtualWindow() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 1_000_000, ItemSize: 20, Viewport: 50, Overscan: 1})
	for _, item := range w.ScrollTo(10_000).Items() {
		fmt.Printf("draw row %d at %d\n", item.Index, item.Start)
	}
	// Output:
	// draw row 499 at 9980
	// draw row 500 at 10000
	// draw row 501 at 10020
	// draw row 502 at 10040
	// draw row 503 at 10060
}

func ExampleVirtualWindow_ScrollToIndex() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 5})
	for _, align := range []listkit.Align{listkit.AlignAuto, listkit.AlignStart, listkit.AlignCenter, listkit.AlignEnd} {
		start, end := w.ScrollToIndex(50, align).Visible()
		fmt.Printf("%v shows %d to %d\n", align, start, end-1)
	}
	// Output:
	// AlignAuto shows 46 to 50
	// AlignStart shows 50 to 54
	// AlignCenter shows 48 to 52
	// AlignEnd shows 46 to 50
}

// A row above the viewport turns out taller than estimated. The offset moves,
// so that what the reader sees does not.
func ExampleVirtualWindow_Measure() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, ItemSize: 20, Viewport: 100}).ScrollTo(205)
	fmt.Printf("%d %+v\n", w.Offset(), w.Anchor())

	w = w.Measure(8, 50)
	fmt.Printf("%d %+v\n", w.Offset(), w.Anchor())
	// Output:
	// 205 {Index:10 Offset:5}
	// 235 {Index:10 Offset:5}
}

// An anchor restores the position even though the sizes have changed.
func ExampleScrollAnchor() {
	saved := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, ItemSize: 20, Viewport: 100}).ScrollTo(600).Anchor()

	zoomed := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, ItemSize: 50, Viewport: 100})
	fmt.Println(zoomed.ScrollToAnchor(saved).Visible())
	// Output: 30 32
}

func ExampleVirtualWindow_WithLanes() {
	photos := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 10, ItemSize: 100, Gap: 8, Viewport: 300})
	for _, lanes := range []int{2, 4} {
		grid := photos.WithLanes(lanes)
		fmt.Printf("%d high, %+v\n", grid.TotalSize(), grid.Item(5))
	}
	// Output:
	// 532 high, {Index:5 Start:216 End:316 Lane:1}
	// 316 high, {Index:5 Start:108 End:208 Lane:1}
}

// A log follows its end, until the reader scrolls up.
func ExampleVirtualOptions() {
	log := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 10, FollowEnd: true})
	fmt.Println(log.WithCount(150).Visible())
	fmt.Println(log.ScrollBy(-1).WithCount(150).Visible())
	// Output:
	// 140 150
	// 89 99
}

func ExampleParseKey() {
	for _, name := range []string{"ArrowUp", "Ctrl-S", "shift+cmd+PageDown", "G", "Backtab"} {
		e, _ := listkit.ParseKey(name)
		fmt.Println(e)
	}
	// Output:
	// up
	// ctrl+s
	// shift+meta+pgdown
	// shift+g
	// shift+tab
}

func ExampleKeymap() {
	type queue = listkit.List[string]
	keys, err := listkit.NewKeymap(listkit.Binding[queue]{
		Keys: []string{"d", "delete"},
		Help: "drop the first song",
		Do:   func(q queue, _ listkit.KeyEvent) queue { return q.RemoveAt(0) },
		When: func(q queue) bool { return q.Len() > 0 },
	})
	if err != nil {
		panic(err) // such as a misspelt key
	}

	songs := listkit.ListOf("Blue in Green")
	fmt.Println(keys.Help(songs))
	for range 2 {
		var handled bool
		songs, handled = keys.Handle(songs, listkit.KeyEvent{Key: "Delete"})
		fmt.Println(songs, handled)
	}
	// Output:
	// [{[d delete] drop the first song}]
	// [] true
	// [] false
}

// A binding for the event's target wins over a general one.
func ExampleBinding() {
	say := func(text string) func(string, listkit.KeyEvent) string {
		return func(string, listkit.KeyEvent) string { return text }
	}
	keys, _ := listkit.NewKeymap(
		listkit.Binding[string]{Keys: []string{"esc"}, Target: "search", Do: say("leave the search box")},
		listkit.Binding[string]{Keys: []string{"esc"}, Do: say("quit")},
	)
	fmt.Println(keys.Handle("", listkit.KeyEvent{Key: "Escape", Target: "search"}))
	fmt.Println(keys.Handle("", listkit.KeyEvent{Key: "Escape", Target: "list"}))
	// Output:
	// leave the search box true
	// quit true
}

func ExampleKeymap_Conflicts() {
	type view = listkit.View[City]
	keys, err := listkit.ViewKeymap[City]().Bind(listkit.Binding[view]{
		Keys: []string{"Escape"},
		Do:   func(v view, _ listkit.KeyEvent) view { return v.Search("") },
	})
	fmt.Println(keys.Conflicts(), err)
	// Output: [esc] <nil>
}

func ExampleViewKeymap() {
	keys := listkit.ViewKeymap[City]()
	v := listkit.NewView(cities, listkit.ViewOptions[City]{})
	for _, key := range []string{"down", "shift+down", "end", "space"} {
		v, _ = keys.Handle(v, listkit.KeyEvent{Key: key})
	}
	fmt.Println(v.Selected())
	// Output: [Lima Osaka Tokyo]
}

func ExampleHeldKeys() {
	var held listkit.HeldKeys
	held = held.Apply(listkit.KeyEvent{Key: "ArrowUp"}).Apply(listkit.KeyEvent{Key: "ArrowLeft"})
	fmt.Println(held.Has("up", "left"))

	held = held.Apply(listkit.KeyEvent{Key: "ArrowUp", Type: listkit.KeyUp})
	fmt.Println(held.Keys())
	// Output:
	// true
	// [left]
}

// A browser gives the key and its modifiers apart.
func ExampleKeyEvent() {
	fmt.Println(listkit.KeyEvent{Key: "ArrowDown", Mods: listkit.ModShift | listkit.ModCtrl})
	fmt.Println(listkit.KeyEvent{Key: "?", Mods: listkit.ModShift})
	// Output:
	// ctrl+shift+down
	// ?
}

func ExampleKeymap_Help() {
	keys := listkit.ViewKeymap[City]().Unbind("meta+a")
	help := keys.Help(listkit.NewView(cities, listkit.ViewOptions[City]{}).ToggleAll())
	for _, entry := range help[len(help)-3:] {
		fmt.Println(entry.Keys, entry.Help)
	}
	// Output:
	// [space] toggle
	// [ctrl+a] select all
	// [esc] clear selection
}

// A log viewer's "follow" key.
func ExampleVirtualWindow_WithFollowEnd() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 10})
	w = w.WithFollowEnd(true).ScrollTo(w.TotalSize())
	fmt.Println(w.WithCount(120).Visible())
	// Output: 110 120
}

func ExampleScrollView() {
	view := listkit.NewView(cities, listkit.ViewOptions[City]{Searcher: listkit.SearchFuzzy(cityName)})
	s := listkit.NewScrollView(view, listkit.ScrollViewOptions[City]{
		Window: listkit.VirtualOptions{Viewport: 2, Overscan: -1},
	})
	s, _ = listkit.ScrollViewKeymap[City]().Handle(s, listkit.KeyEvent{Key: "pgdown"})
	s = s.WithView(s.View().WithList(cities.Prepend(City{"CUZ", "Cusco", "Peru"}))) // nothing moves

	for item, city := range s.Rows() {
		fmt.Println(item.Start-s.Window().Offset(), city, item.Index == s.View().Focus())
	}
	// Output:
	// 0 Lima false
	// 1 Osaka true
}

// The keys of vi, over the default ones.
func ExampleKeymap_Alias() {
	keys := listkit.ScrollViewKeymap[City]()
	for key, existing := range map[string]string{"j": "down", "k": "up", "g g": "home", "G": "end"} {
		var err error
		if keys, err = keys.Alias(key, existing); err != nil {
			panic(err)
		}
	}

	s := listkit.NewScrollView(listkit.NewView(cities, listkit.ViewOptions[City]{}), listkit.ScrollViewOptions[City]{})
	for _, key := range []string{"G", "k", "g", "g"} {
		s, keys, _ = keys.Press(s, listkit.KeyEvent{Key: key})
		fmt.Println(key, s.View().Focus())
	}
	// Output:
	// G 4
	// k 3
	// g 3
	// g 0
}

func ExampleKeymap_Press() {
	keys, _ := listkit.NewKeymap(listkit.Binding[string]{
		Keys: []string{"ctrl+x ctrl+s"}, Help: "save", Do: func(string, listkit.KeyEvent) string { return "saved" },
	})
	state, keys, _ := keys.Press("edited", listkit.KeyEvent{Key: "ctrl+x"})
	fmt.Println(state, keys.Help(state))
	state, _, _ = keys.Press(state, listkit.KeyEvent{Key: "ctrl+s"})
	fmt.Println(state)
	// Output:
	// edited [{[ctrl+s] save}]
	// saved
}

// One keymap for a whole program. Esc clears the selection if there is one, and
// otherwise quits.
func ExampleLift() {
	type app struct {
		table listkit.View[City]
		quit  bool
	}
	keys, _ := listkit.NewKeymap(listkit.Binding[app]{
		Keys: []string{"esc"}, Do: func(a app, _ listkit.KeyEvent) app { a.quit = true; return a },
	})
	keys = keys.Merge(listkit.Lift(listkit.ViewKeymap[City](),
		func(a app) listkit.View[City] { return a.table },
		func(a app, v listkit.View[City]) app { a.table = v; return a }))

	a := app{table: listkit.NewView(cities, listkit.ViewOptions[City]{})}
	for _, key := range []string{"space", "esc", "esc"} {
		a, _ = keys.Handle(a, listkit.KeyEvent{Key: key})
		fmt.Println(a.table.Selection(), a.quit)
	}
	// Output:
	// [OSL] false
	// [] false
	// [] true
}
