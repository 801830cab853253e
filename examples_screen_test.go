package listkit_test

import (
	"fmt"
	"strings"

	"github.com/listkit/listkit"
)

// Of a million rows, only nine are drawn: the three that are visible, and an overscan
// of three on each side.
func ExampleVirtualWindow() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 1_000_000, ItemSize: 20, Viewport: 60})
	w = w.ScrollTo(10_000)

	for _, item := range w.Items() {
		fmt.Printf("draw row %d at y=%d\n", item.Index, item.Start-w.Offset())
	}
	// Output:
	// draw row 497 at y=-60
	// draw row 498 at y=-40
	// draw row 499 at y=-20
	// draw row 500 at y=0
	// draw row 501 at y=20
	// draw row 502 at y=40
	// draw row 503 at y=60
	// draw row 504 at y=80
	// draw row 505 at y=100
}

func ExampleVirtualWindow_ScrollToIndex() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 5})

	aligns := []listkit.Align{listkit.AlignAuto, listkit.AlignStart, listkit.AlignCenter, listkit.AlignEnd}
	for _, align := range aligns {
		start, end := w.ScrollToIndex(50, align).Visible()
		fmt.Printf("%v shows rows %d to %d\n", align, start, end-1)
	}
	// Output:
	// AlignAuto shows rows 46 to 50
	// AlignStart shows rows 50 to 54
	// AlignCenter shows rows 48 to 52
	// AlignEnd shows rows 46 to 50
}

// A row above the viewport turns out taller than estimated. The offset moves,
// so that what the reader sees does not.
func ExampleVirtualWindow_Measure() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, ItemSize: 20, Viewport: 100})
	w = w.ScrollTo(200)
	fmt.Println("offset", w.Offset(), "shows row", w.Anchor().Index)

	w = w.Measure(8, 50)
	fmt.Println("offset", w.Offset(), "shows row", w.Anchor().Index)
	// Output:
	// offset 200 shows row 10
	// offset 230 shows row 10
}

// A grid of photos takes as many columns as fit the width.
func ExampleVirtualWindow_WithLanes() {
	const side, gap = 100, 8
	photos := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 10, ItemSize: side, Gap: gap, Viewport: 300})

	for _, width := range []int{250, 450} {
		grid := photos.WithLanes((width + gap) / (side + gap))
		item := grid.Item(6)
		fmt.Printf("width %d: photo 6 is at x=%d, y=%d\n", width, item.Lane*(side+gap), item.Start)
	}
	// Output:
	// width 250: photo 6 is at x=0, y=324
	// width 450: photo 6 is at x=216, y=108
}

// A log follows its end, until the reader scrolls up.
func ExampleVirtualOptions() {
	log := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, Viewport: 10, FollowEnd: true})

	log = log.WithCount(150)
	fmt.Println(log.Visible())

	log = log.ScrollBy(-5)
	log = log.WithCount(200)
	fmt.Println(log.Visible())
	// Output:
	// 140 150
	// 135 145
}

// An anchor restores the reader's place, even though the rows have another size.
func ExampleScrollAnchor() {
	w := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, ItemSize: 20, Viewport: 100})
	saved := w.ScrollTo(600).Anchor()
	fmt.Printf("%+v\n", saved)

	zoomed := listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 100, ItemSize: 50, Viewport: 100})
	zoomed = zoomed.ScrollToAnchor(saved)
	fmt.Println(zoomed.Visible())
	// Output:
	// {Index:30 Offset:0}
	// 30 32
}

// A list in a terminal that has three lines for it.
func ExampleScrollView() {
	files := listkit.ListOf("LICENSE", "README.md", "go.mod", "go.sum", "main.go", "main_test.go")
	view := listkit.NewView(files, listkit.ViewOptions[string]{})
	s := listkit.NewScrollView(view, listkit.ScrollViewOptions[string]{
		Window: listkit.VirtualOptions{Viewport: 3},
	})

	keys := listkit.ScrollViewKeymap[string]()
	for _, key := range []string{"pgdown", "down"} {
		s, _ = keys.Handle(s, listkit.KeyEvent{Key: key})
	}

	// A terminal has no use for the overscan that Rows includes.
	start, end := s.Window().Visible()
	for i := start; i < end; i++ {
		mark := "-"
		if i == s.View().Focus() {
			mark = ">"
		}
		fmt.Println(mark, s.View().At(i))
	}
	// Output:
	// - go.mod
	// - go.sum
	// > main.go
}

// A message arrives above the ones on screen, and they stay where they are.
func ExampleScrollView_Rows() {
	inbox := listkit.ListOf("Lunch?", "Build failed\non main", "Invoice 1042")
	view := listkit.NewView(inbox, listkit.ViewOptions[string]{})
	s := listkit.NewScrollView(view, listkit.ScrollViewOptions[string]{
		Window: listkit.VirtualOptions{Viewport: 3},
		SizeOf: func(message string) int { return strings.Count(message, "\n") + 1 },
	})

	inbox = inbox.Prepend("Build fixed")
	s = s.WithView(s.View().WithList(inbox))

	for item, message := range s.Rows() {
		fmt.Printf("y=%d %q\n", item.Start-s.Window().Offset(), message)
	}
	// Output:
	// y=-1 "Build fixed"
	// y=0 "Lunch?"
	// y=1 "Build failed\non main"
	// y=3 "Invoice 1042"
}

// ItemAt finds the row under the mouse, and View.Click selects as a file manager does.
func ExampleScrollView_click() {
	names := []string{"LICENSE", "README.md", "go.mod", "go.sum", "main.go", "main_test.go"}
	files := listkit.NewList(names, listkit.ListOptions[string]{
		Key: func(name string) string { return name },
	})
	view := listkit.NewView(files, listkit.ViewOptions[string]{})
	s := listkit.NewScrollView(view, listkit.ScrollViewOptions[string]{
		Window: listkit.VirtualOptions{Viewport: 4},
	})

	// The y is counted from the top of the list's viewport, not of the screen.
	click := func(y int, mods listkit.Mods) {
		item, ok := s.Window().ItemAt(y)
		if ok {
			s = s.WithView(s.View().Click(item.Index, mods))
		}
		fmt.Println(s.View().Selected())
	}

	s = s.ScrollBy(2) // the wheel
	click(0, 0)
	click(2, listkit.ModShift)
	click(1, listkit.ModCtrl)
	// Output:
	// [go.mod]
	// [go.mod go.sum main.go]
	// [go.mod main.go]
}

func ExampleParseKey() {
	for _, name := range []string{"ArrowUp", "Ctrl-S", "shift+cmd+PageDown", "G", "Backtab"} {
		event, err := listkit.ParseKey(name)
		if err != nil {
			panic(err)
		}
		fmt.Println(name, "is", event)
	}
	// Output:
	// ArrowUp is up
	// Ctrl-S is ctrl+s
	// shift+cmd+PageDown is shift+meta+pgdown
	// G is shift+g
	// Backtab is shift+tab
}

// A terminal names the modifiers with the key, and a browser gives them separately.
func ExampleKeyEvent() {
	fromTerminal := listkit.KeyEvent{Key: "ctrl+shift+down"}
	fromBrowser := listkit.KeyEvent{Key: "ArrowDown", Mods: listkit.ModCtrl | listkit.ModShift}
	fmt.Println(fromTerminal)
	fmt.Println(fromBrowser)
	// Output:
	// ctrl+shift+down
	// ctrl+shift+down
}

// On a Russian layout the J key types "о". When the character has no binding, try the
// physical key.
func ExampleKeyEvent_nonLatinLayout() {
	keys, err := listkit.ViewKeymap[string]().Alias("j", "down")
	if err != nil {
		panic(err)
	}
	v := listkit.NewView(listkit.ListOf("Москва", "Казань", "Омск"), listkit.ViewOptions[string]{})

	key, code := "о", "KeyJ" // a browser's event.key and event.code

	v, handled := keys.Handle(v, listkit.KeyEvent{Key: key})
	letter, isLetter := strings.CutPrefix(code, "Key")
	if !handled && isLetter {
		// In lower case, since a capital would mean shift.
		v, handled = keys.Handle(v, listkit.KeyEvent{Key: strings.ToLower(letter)})
	}
	fmt.Println(v.At(v.Focus()), handled)
	// Output: Казань true
}

func ExampleHeldKeys() {
	var held listkit.HeldKeys
	held = held.Apply(listkit.KeyEvent{Key: "ArrowUp"})
	held = held.Apply(listkit.KeyEvent{Key: "ArrowLeft"})
	fmt.Println(held.Has("up", "left"))

	held = held.Apply(listkit.KeyEvent{Key: "ArrowUp", Type: listkit.KeyUp})
	fmt.Println(held.Keys())
	// Output:
	// true
	// [left]
}

func ExampleKeymap() {
	type queue = listkit.List[string]
	keys, err := listkit.NewKeymap(listkit.Binding[queue]{
		Keys: []string{"n", "right"},
		Help: "skip this song",
		Do:   func(q queue, _ listkit.KeyEvent) queue { return q.RemoveAt(0) },
		When: func(q queue) bool { return q.Len() > 0 },
	})
	if err != nil {
		panic(err) // such as a misspelt key
	}

	songs := listkit.ListOf("So What", "Blue in Green")
	for _, help := range keys.Help(songs) {
		fmt.Printf("%s: %s\n", strings.Join(help.Keys, ", "), help.Help)
	}

	songs, handled := keys.Handle(songs, listkit.KeyEvent{Key: "n"})
	fmt.Println(songs, handled)

	songs, handled = keys.Handle(songs, listkit.KeyEvent{Key: "x"})
	fmt.Println(songs, handled)
	// Output:
	// n, right: skip this song
	// [Blue in Green] true
	// [Blue in Green] false
}

// Esc clears the search while the search box has the focus, and otherwise quits.
func ExampleBinding() {
	type app struct {
		search string
		quit   bool
	}
	clearSearch := listkit.Binding[app]{
		Keys:   []string{"esc"},
		Target: "search box",
		Do: func(a app, _ listkit.KeyEvent) app {
			a.search = ""
			return a
		},
	}
	quit := listkit.Binding[app]{
		Keys: []string{"esc", "ctrl+c"},
		Do: func(a app, _ listkit.KeyEvent) app {
			a.quit = true
			return a
		},
	}
	keys, err := listkit.NewKeymap(clearSearch, quit)
	if err != nil {
		panic(err)
	}

	for _, target := range []string{"search box", "list"} {
		a, _ := keys.Handle(app{search: "oslo"}, listkit.KeyEvent{Key: "esc", Target: target})
		fmt.Printf("in the %s: %+v\n", target, a)
	}
	// Output:
	// in the search box: {search: quit:false}
	// in the list: {search:oslo quit:true}
}

// Esc is bound to clearing the search, so it can no longer clear the selection.
func ExampleKeymap_Conflicts() {
	type view = listkit.View[string]
	keys, err := listkit.ViewKeymap[string]().Bind(listkit.Binding[view]{
		Keys: []string{"Escape"},
		Do:   func(v view, _ listkit.KeyEvent) view { return v.Search("") },
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(keys.Conflicts())
	// Output: [esc]
}

// The keys of vi, added to the default ones. "g g" is a sequence, so the events go to
// Press and not to Handle.
func ExampleKeymap_Press() {
	keys := listkit.ViewKeymap[string]()
	for key, existing := range map[string]string{"j": "down", "k": "up", "g g": "home", "G": "end"} {
		var err error
		keys, err = keys.Alias(key, existing)
		if err != nil {
			panic(err)
		}
	}

	v := listkit.NewView(listkit.ListOf("Oslo", "Lima", "Osaka", "Lagos"), listkit.ViewOptions[string]{})
	for _, key := range []string{"G", "k", "g", "g"} {
		v, keys, _ = keys.Press(v, listkit.KeyEvent{Key: key})
		fmt.Println(key, v.At(v.Focus()))
	}
	// Output:
	// G Lagos
	// k Osaka
	// g Osaka
	// g Oslo
}

func ExampleViewKeymap() {
	cities := listkit.NewList([]string{"Oslo", "Lima", "Osaka", "Lagos", "Tokyo"}, listkit.ListOptions[string]{
		Key: func(city string) string { return city },
	})
	v := listkit.NewView(cities, listkit.ViewOptions[string]{})

	keys := listkit.ViewKeymap[string]()
	for _, key := range []string{"down", "shift+down", "end", "space"} {
		v, _ = keys.Handle(v, listkit.KeyEvent{Key: key})
		fmt.Println(key, v.At(v.Focus()), v.Selected())
	}
	// Output:
	// down Lima []
	// shift+down Osaka [Lima Osaka]
	// end Tokyo [Lima Osaka]
	// space Tokyo [Lima Osaka Tokyo]
}

// One keymap for a whole program. Esc clears the selection if there is one, and
// otherwise quits.
func ExampleLift() {
	type app struct {
		table listkit.View[string]
		quit  bool
	}
	keys, err := listkit.NewKeymap(listkit.Binding[app]{
		Keys: []string{"esc"},
		Do: func(a app, _ listkit.KeyEvent) app {
			a.quit = true
			return a
		},
	})
	if err != nil {
		panic(err)
	}

	getTable := func(a app) listkit.View[string] { return a.table }
	setTable := func(a app, table listkit.View[string]) app {
		a.table = table
		return a
	}
	// The table's keys are added last, so its esc wins whenever it applies.
	keys = keys.Merge(listkit.Lift(listkit.ViewKeymap[string](), getTable, setTable))

	cities := listkit.NewList([]string{"Oslo", "Lima"}, listkit.ListOptions[string]{
		Key: func(city string) string { return city },
	})
	a := app{table: listkit.NewView(cities, listkit.ViewOptions[string]{})}
	for _, key := range []string{"space", "esc", "esc"} {
		a, _ = keys.Handle(a, listkit.KeyEvent{Key: key})
		fmt.Println(key, a.table.Selected(), a.quit)
	}
	// Output:
	// space [Oslo] false
	// esc [] false
	// esc [] true
}
