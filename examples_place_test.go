package listkit_test

import (
	"fmt"
	"strings"

	"github.com/listkit/listkit"
)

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

// A sticky header: the first line always names the group of the row under it.
func ExampleView_StartsGroup() {
	view := listkit.NewView(cities, listkit.ViewOptions[City]{Group: listkit.By(cityCountry)})
	s := listkit.NewScrollView(view, listkit.ScrollViewOptions[City]{
		Window:     listkit.VirtualOptions{Viewport: 4, Overscan: -1, ScrollPaddingStart: 1},
		HeaderSize: 1,
	}).ScrollBy(3)

	lines, top := make([]string, s.Window().Viewport()), s.Window().Offset()
	for item, city := range s.Rows() {
		if at := item.End - 1 - top; at < len(lines) {
			lines[at] = "  " + city.Name
		}
		if item.Start <= top || s.View().StartsGroup(item.Index) {
			lines[max(0, item.Start-top)] = city.Country
		}
	}
	fmt.Println(strings.Join(lines, "\n"))
	// Output:
	// Norway
	//   Oslo
	//   Bergen
	// Peru
}

// Type-ahead: each press of a letter goes to the next row that starts with it.
func ExampleView_FocusNext() {
	s := listkit.NewScrollView(listkit.NewView(cities, listkit.ViewOptions[City]{}), listkit.ScrollViewOptions[City]{})
	for _, letter := range []string{"l", "o", "o"} {
		s = s.WithView(s.View().FocusNext(func(c City) bool {
			return strings.HasPrefix(strings.ToLower(c.Name), letter)
		}))
		fmt.Println(s.View().Focused())
	}
	// Output:
	// Lima true
	// Osaka true
	// Oslo true
}

// Clearing the search, or sorting, leaves the focus on the same city.
func ExampleFocusPolicy() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{PageSize: 2, Searcher: listkit.SearchWords(cityName), Focus: listkit.FocusOnItem})
	v = v.Search("osaka").Search("").SortFunc(listkit.By(cityName))
	city, _ := v.Focused()
	fmt.Println(city, v.Pagination())
	// Output: Osaka page 2 of 3
}

func ExampleView_SelectedCount() {
	v := listkit.NewView(cities, listkit.ViewOptions[City]{}).ToggleAll().Toggle("OSL")
	fmt.Println(v.SelectedCount(), "of", v.Len())
	// Output: 4 of 5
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
