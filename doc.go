// Package listkit holds the state behind a list: its items, sort order, search,
// selection, pages, loading and scrolling. It is for Go programs that show a
// table, a picker or a feed, in a terminal or a browser, and for services that
// send a list one page at a time.
//
// The package draws nothing, and opens no connection. You tell it what
// happened, such as a click or the arrival of a page, and it tells you which
// rows to show.
//
// # A first table
//
// A [List] holds items, and a [View] shows them as a table. This one has two
// rows on a page:
//
//	cities := listkit.ListOf("Oslo", "Lima", "Lagos", "Osaka", "Lisbon")
//	table := listkit.NewView(cities, listkit.ViewOptions[string]{PageSize: 2})
//	fmt.Println(table.Rows()) // [Oslo Lima]
//
// Both are snapshots: they never change. A method such as NextPage returns a
// new snapshot, so assign the result, as you do with append:
//
//	table = table.NextPage()
//	fmt.Println(table.Rows())       // [Lagos Osaka]
//	fmt.Println(table.Pagination()) // page 2 of 3
//
// To sort, pass a comparison. A new sort goes back to page 1:
//
//	table = table.SortFunc(strings.Compare)
//	fmt.Println(table.Rows()) // [Lagos Lima]
//
// To search, give the view a [Searcher], which says what text to look in:
//
//	name := func(city string) string { return city }
//	table = listkit.NewView(cities, listkit.ViewOptions[string]{
//		Searcher: listkit.SearchWords(name),
//	})
//	fmt.Println(table.Search("os").Rows()) // [Oslo Lagos Osaka]
//
// To select rows, give the list a Key: a function that returns a unique string
// for each item, usually its ID. A selection holds keys, so it stays on the
// same items when the rows are sorted:
//
//	cities = listkit.NewList(cities.Items(), listkit.ListOptions[string]{Key: name})
//	table = listkit.NewView(cities, listkit.ViewOptions[string]{})
//	table = table.Toggle("Lima")
//	fmt.Println(table.Selected()) // [Lima]
//
// To change the data, edit the list and hand the result to the view. The view
// keeps its sort, search and selection. To undo the change, keep the old
// snapshot:
//
//	before := table
//	table = table.WithList(table.List().RemoveKeys("Oslo"))
//	fmt.Println(table.Rows())  // [Lima Lagos Osaka Lisbon]
//	fmt.Println(before.Rows()) // [Oslo Lima Lagos Osaka Lisbon]
//
// # Where to go next
//
// For items that are all in memory:
//
//   - [List] can also drop duplicates or limit its size, as a history does.
//     [List.Sync] updates it from a source that you poll.
//   - [Pagination] does the arithmetic of page numbers, and [PageOf] takes a
//     page from a plain slice.
//   - [Selection] handles click, ctrl-click, shift-click and "select all".
//   - [View] combines those three with a filter, a search, a sort and a focused
//     row.
//
// For a screen that scrolls:
//
//   - [VirtualWindow] says which rows of a long list are in sight, and where to
//     draw them.
//   - [ScrollView] is a View that scrolls instead of turning pages, as a picker
//     does.
//   - [Keymap] binds key presses to changes of state. [ViewKeymap],
//     [ScrollViewKeymap] and [InfiniteKeymap] have the usual bindings.
//
// For items that come from a server:
//
//   - A [Loader] is a function of yours that fetches one page.
//   - [AsyncList] holds the pages that have arrived, and says which one to
//     request next. [Settle] or [Run] calls the Loader for it.
//   - [Infinite] is an AsyncList that requests pages as the user scrolls, as a
//     feed, a log or a chat does.
//   - [Store] shares the current snapshot between goroutines.
//
// For a service that sends pages:
//
//   - [ParseQuery] reads the page, sort and search text from a URL.
//   - [Keyset] writes the SQL conditions for that page, and makes the cursor
//     for the next one.
//   - [Page] is the JSON body of the response, and [Links] is its Link header.
//
// # Snapshots
//
// List, Selection, Pagination, View, VirtualWindow, ScrollView, AsyncList,
// Infinite and Keymap are all snapshots. A method leaves its receiver as it
// was, except for UnmarshalJSON. Snapshots are safe to share between goroutines
// without locks. The zero value of each is empty, has the default options, and
// is ready to use.
//
// A zero Store or [Registry] is ready too. A zero [CursorCodec], Keyset or
// [KeysetPlan] is not: call [NewCursorCodec], fill in the Keyset's fields, and
// get a plan from [Keyset.Plan].
//
// A new snapshot shares most of its memory with the old one, so old ones are
// cheap to keep. Changing one item of a List by index or by key usually costs
// O(log n). Finding an item by value, as [List.Remove] does, costs O(n) unless
// the list has a Key.
//
// A snapshot copies the slices and maps that you pass in, so you may reuse
// them. You may also modify the slices that its methods return. PageOf is
// different: it returns part of your own slice. Items are copied as by
// assignment, so what an item points to is shared, and must not be changed.
//
// # Side effects
//
// The methods of a snapshot read no clock and do no I/O. The parts of the
// package that have side effects are these:
//
//   - Store and Registry change in place.
//   - Run, Settle and the methods of Loader call your Loader, and may wait or
//     start goroutines.
//   - [KeysetPlan.Fetch] calls your function to query the database.
//   - Making or opening a cursor may read the clock, and making one uses random
//     numbers.
//   - [SearchWords] and [SearchFuzzy] may use several goroutines to search a
//     long list.
//
// A snapshot may call your key, filter and comparison functions later than you
// pass them in, on any goroutine that reads it, and may cache their results. So
// they must be pure: they must give the same result for the same arguments, and
// change nothing.
//
// # Indexes, keys and errors
//
// Indexes count from 0, and pages from 1. A range includes its start but not
// its end. An item's key is any string, including "".
//
// What happens to a number that is out of range depends on its use. This holds
// for every int, however large or negative:
//
//   - Reading an item at such an index panics, as with a slice.
//   - A destination, such as a page, a scroll offset or a place to insert, is
//     clamped: the nearest valid one is used.
//   - Changing or removing an item that is not there, by index or by key,
//     returns the snapshot unchanged.
//
// Bad text from outside the program, in a query, a cursor, a Link header, a key
// name or JSON, gives an error. The error quotes the text, or the start of a
// long one, and says what would be accepted.
package listkit
