// Package listkit holds the state behind a list: its items, selection, pages,
// loading, scrolling and keys. It draws nothing and fetches nothing, so the
// same types serve a web service, a terminal program or a js/wasm page.
//
// # The types
//
// Four stand alone:
//
//   - [List] is a sequence of items, optionally keyed, unique or capped.
//   - [Selection] is a set of keys, with click, ctrl-click and shift-click.
//   - [Pagination] is a current page, and the strip of page numbers around it.
//   - [VirtualWindow] says which few of a million rows to draw, and where.
//
// Four combine them:
//
//   - [View] filters, searches, sorts, pages, selects and focuses a List in
//     memory: a table. A [Searcher] finds its rows by words, or fuzzily.
//   - [ScrollView] is a View under a VirtualWindow: a list or picker that scrolls.
//   - [AsyncList] is a List that arrives page by page. [Settle] and [Run] drive
//     it with a [Loader].
//   - [Infinite] is an AsyncList under a VirtualWindow: a feed, log or chat that
//     loads as it scrolls, both ways and in bounded memory if you wish.
//
// [Keymap] binds keys to changes of any state, and [Store] shares the current
// state between goroutines. For a service, [ParseQuery] reads a page request
// from a URL, [Keyset] gets that page from a database with sealed cursors, and
// [Links] makes its Link header.
//
// # Rules for every type
//
// A value is a snapshot. A method returns a new value and leaves its receiver
// as it was, so use the result, as with append:
//
//	list = list.Append(item)
//
// Snapshots share memory, which makes a change cheap and undo a matter of
// keeping the old value. They are safe to share between goroutines without
// locks. Slices and maps passed in are not kept, and slices handed out are the
// caller's. Items are copied as Go copies them: what an item points to is
// shared, and must not be changed.
//
// Methods are pure: they use no clock, goroutine or I/O. The exceptions are
// Store, [Registry], Run, Settle, the methods of Loader, sealing or opening
// a cursor, and the built-in searchers, which may share a pass among goroutines.
// Work may be put off and remembered, so the keys, filters and comparisons that
// you pass in must be pure too.
//
// The zero value works. It is empty, and has the default options.
//
// Indexes count from 0 and pages from 1. Ranges are half-open. Reading an index
// that is out of range panics, as with a slice. A destination, such as a page,
// an offset or a place to insert, is clamped. A change that names an index or
// key that is not there returns the snapshot unchanged. No int is too large or
// too negative. Keys are strings, and "" is one.
//
// Wrong text from outside, in a query, cursor, header, key name or JSON, gives
// an error that quotes it and says what would be accepted.
package listkit
