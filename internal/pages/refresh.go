package pages

import (
	"reflect"
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/ints"
)

// A Refresh loads a second set of rows beside the held ones, to replace them once it
// is whole. With p for the number of pages held, it goes through these steps:
//
//  1. Repeat a request that is likely to land among the held rows: the start.
//  2. Go back for the pages before that, then forward, until there are p.
//  3. For a [Reader], read on until the visible rows are passed and a followed end is
//     reached, to at most 2p+4 requests.
//
// If the visible rows have not been passed after p+1 requests and there is a CursorAt,
// it starts again from the reader's own row.
//
// Like [Rows], it is changed in place and copied to keep a version.
type Refresh[T any] struct {
	// before is the held rows when the refresh began, with the pushes since. So whatever
	// else the held rows differ by was edited by hand.
	before       Rows[T]
	heldRequests int // that the held pages took

	starts    []start // the one in use, and then those to fall back on
	requests  int     // answered so far, from all starts
	restarted bool    // from the reader's row
	attempt[T]
}

// A start is a first request for a refresh.
type start struct {
	request  Request
	backward int // at least so many pages lie before its cursor
}

// An attempt is what has come from one start.
type attempt[T any] struct {
	fresh   Rows[T]
	fetched [2]int // how many answers have come for each end
	split   *T     // the fresh row next to the start's cursor

	// leftOut is how many fresh rows lie between the start's cursor and the held rows. They
	// were pushed beyond the open end, and take room in the pages all the same.
	leftOut int

	// unmoved has, for each end, the outermost fresh row that is held too and has not
	// changed. Only such a row shows how far the refresh has got among the held ones.
	unmoved [2]*T
}

// A Reader is someone looking at the held rows.
type Reader struct {
	Visible ints.Range
	Follows [2]bool // by End: they are at that end, and stay with it as it grows
}

// NewRefresh begins a refresh of started rows. It returns the first request.
func NewRefresh[T any](held *Rows[T]) (Refresh[T], Request) {
	f := Refresh[T]{before: *held, starts: held.starts()}
	for _, p := range held.pages.Range(0, held.pages.Len()) {
		f.heldRequests += p.requests
	}
	return f, f.starts[0].request
}

// starts returns the requests that a refresh can start with, the best first. The last
// is always that for the server's first page.
func (r *Rows[T]) starts() []start {
	if r.Closed(Early) {
		return []start{{}}
	}
	var forward, backward []start
	for i, p := range r.pages.Range(0, r.pages.Len()) {
		if !p.request.Backward {
			forward = []start{{request: p.request, backward: i}}
			break
		}
		backward = []start{{request: p.request, backward: i + 1}}
	}
	return append(append(forward, backward...), start{})
}

// Receive takes note of rows that were pushed into the held ones.
func (f *Refresh[T]) Receive(order func(a, b T) int, items []T) { f.before.Receive(order, items) }

// Delete takes note of deletions that were pushed.
func (f *Refresh[T]) Delete(keys []string) { f.before.Delete(keys) }

// Fresh returns the rows that have come from the start in use. If they are not
// started, the next request is for a first page.
func (f *Refresh[T]) Fresh() *Rows[T] { return &f.fresh }

// Take adds the answer to the last request. Like [Rows.Add], it reports false if
// requesting on would never end.
func (f *Refresh[T]) Take(request Request, answer Answer[T], held *Rows[T]) bool {
	f.requests++
	end := request.End()
	if f.fresh.Started() {
		loaded := f.fresh.list
		if _, ok := f.fresh.Add(request, answer, &loaded); !ok {
			return false
		}
	} else {
		// A server may give no cursors with an empty page. That does not mean that it
		// has no rows, only that it has none beyond this cursor.
		deadEnd := len(answer.Items) == 0 && answer.Cursors == [2]string{}
		if deadEnd && request.Cursor != "" && len(f.starts) > 1 {
			f.starts = f.starts[1:]
			return true
		}
		f.fresh = Rows[T]{rules: held.rules, list: held.list, size: held.size}
		f.fresh.Start(request, answer)
		f.split = f.fresh.edges[end.Other()].row
		for _, item := range answer.Items {
			if request.Cursor != "" && held.order != nil && held.isPastEdge(Early, item) {
				f.leftOut++
			}
		}
	}
	f.fetched[end]++

	if row := held.outermostUnmoved(end, answer.Items); row != nil {
		f.unmoved[end] = row
		if f.unmoved[end.Other()] == nil {
			f.unmoved[end.Other()] = held.outermostUnmoved(end.Other(), answer.Items)
		}
	}
	return true
}

// outermostUnmoved returns, of a page's items that are held in the same place, the one
// nearest to an end; or nil.
func (r *Rows[T]) outermostUnmoved(end End, items []T) *T {
	for k := range items {
		item := items[k]
		if !r.IsFront(end) {
			item = items[len(items)-1-k]
		}
		if r.indexOfUnmoved(&item) >= 0 {
			return &item
		}
	}
	return nil
}

// indexOfUnmoved returns the index of the item's row if that is sure to have the same
// place on the server as the item, and otherwise -1.
func (r *Rows[T]) indexOfUnmoved(item *T) int {
	i := r.list.IndexOfKey(r.list.KeyOf(*item))
	if i < 0 || r.isUnsure(*item) {
		return -1
	}
	row := r.list.Items.At(i)
	var same bool
	if r.order != nil {
		same = r.order(*row, *item) == 0
	} else {
		same = equal.Unedited(row, item) || reflect.DeepEqual(row, item)
	}
	if !same {
		return -1
	}
	return i
}

// Next returns the next request, or false if the refresh is whole. The reader may be nil.
func (f *Refresh[T]) Next(held *Rows[T], reader *Reader) (Request, bool) {
	if !f.fresh.Started() {
		return f.starts[0].request, true
	}
	p := f.heldPages()
	if reader != nil && f.requests >= 2*p+4 {
		return Request{}, false
	}
	if end, ok := f.missingPage(); ok {
		return f.fresh.Beyond(end), true
	}
	if reader == nil {
		return Request{}, false
	}

	if end, ok := f.towardVisible(held, reader.Visible); ok {
		if cursor := f.readerCursor(held, reader); cursor != "" && f.requests > p {
			return f.restartAt(cursor), true
		}
		return f.fresh.Beyond(end), true
	}
	for _, end := range bothEnds {
		if reader.Follows[end] && held.Closed(end) && f.fresh.CanLoad(end) {
			return f.fresh.Beyond(end), true
		}
	}
	return Request{}, false
}

// heldPages returns p: the number of pages held, or that the rows would fill.
func (f *Refresh[T]) heldPages() int { return max(f.heldRequests, f.pagesFor(f.before.len())) }

// pagesFor returns how many pages so many rows fill.
func (f *Refresh[T]) pagesFor(rows int) int { return ints.CeilDiv(rows, f.fresh.size.rows()) }

// missingPage returns an end at which the fresh rows have fewer pages than the held ones
// need, if there is one.
func (f *Refresh[T]) missingPage() (End, bool) {
	// Rows that were pushed or added by hand may be many pages' worth, on either side
	// of the start.
	early := f.rowsBeforeStart()
	backward := max(f.starts[0].backward, f.pagesFor(early))
	if f.fetched[Early] < backward && f.fresh.CanLoad(Early) {
		return Early, true
	}
	total := max(f.heldPages(), f.pagesFor(f.before.len()+f.leftOut))
	if early > 0 {
		total = max(total, f.fetched[Early]+f.pagesFor(f.before.len()-early))
	}
	return Late, f.fetched[Early]+f.fetched[Late] < total && f.fresh.CanLoad(Late)
}

// rowsBeforeStart returns how many held rows lie before the start's cursor, or 0 if
// that cannot be told.
func (f *Refresh[T]) rowsBeforeStart() int {
	held, from := &f.before, f.starts[0]
	if from.backward == 0 || f.split == nil {
		return 0
	}
	// The split row itself lies before the cursor of a backward request.
	if held.order != nil && from.request.Backward {
		return held.len() - held.countBeyond(Late, *f.split)
	}
	if held.order != nil {
		return held.countBeyond(Early, *f.split)
	}
	i := held.indexOfUnmoved(f.split)
	if i < 0 || held.shuffled {
		return 0
	}
	if from.request.Backward {
		return held.rowIndex(Early, i) + 1
	}
	return held.rowIndex(Early, i)
}

// towardVisible returns an end beyond which a visible row may still lie, if there is one.
func (f *Refresh[T]) towardVisible(held *Rows[T], visible ints.Range) (End, bool) {
	if !held.keyed() {
		return Late, false
	}
	allSeen := true
	for _, row := range held.list.Items.Range(visible.Lo, visible.Hi) {
		allSeen = allSeen && f.fresh.list.IndexOf(row) >= 0
	}
	if allSeen {
		return Late, false
	}

	if f.restarted {
		// The new start lies before all the visible rows.
		return Late, f.fresh.CanLoad(Late) && !f.hasPassed(Late, held, visible)
	}

	// With nothing to go by, new rows have most likely pushed the visible ones away from
	// the start's cursor.
	room := held.outside(visible, held.EndAt(true))
	ends := [2]End{Late, Early}
	if room[Early] < f.rowsBeforeStart() || f.starts[0].request.Backward {
		ends = bothEnds
	}
	for _, end := range ends {
		if f.fresh.CanLoad(end) && !f.hasPassed(end, held, visible) {
			return end, true
		}
	}
	return Late, false
}

// hasPassed reports whether the fresh rows are sure to reach as far toward an end as
// the visible ones did.
func (f *Refresh[T]) hasPassed(end End, held *Rows[T], visible ints.Range) bool {
	if edge := f.fresh.edges[end].row; edge != nil && held.order != nil {
		for _, row := range held.list.Items.Range(visible.Lo, visible.Hi) {
			if held.isBeyond(end, row, *edge) {
				return false
			}
		}
		return true
	}

	// Without the order, only a held row that has come back shows how far they reach.
	if f.unmoved[end] == nil || held.shuffled {
		return false
	}
	i := held.indexOfUnmoved(f.unmoved[end])
	room := held.outside(visible, held.EndAt(true))
	return i >= 0 && held.rowIndex(end, i) <= room[end]
}

// readerCursor returns the cursor for the rows before the visible ones, or "" if
// starting again from there is impossible or would not help.
func (f *Refresh[T]) readerCursor(held *Rows[T], reader *Reader) string {
	// Without BothWays, the rows before the reader's could never be loaded again. And
	// one who follows the server's start would be taken away from it.
	followsStart := reader.Follows[Early] && held.Closed(Early)
	if f.restarted || held.rules.CursorAt == nil || !held.rules.BothWays || followsStart {
		return ""
	}
	for _, row := range held.list.Items.Range(reader.Visible.Lo, reader.Visible.Hi) {
		again := f.fresh.list.Find(held.list.KeyOf(row))
		if again != nil && held.indexOfUnmoved(again) >= 0 {
			return "" // the reader's place has been found already
		}
	}
	for _, row := range held.earliestFirst(reader.Visible) {
		if cursor := held.rules.CursorAt(row, true); cursor != "" && !held.isUnsure(row) {
			return cursor
		}
	}
	return ""
}

// earliestFirst returns a range of the rows from Early to Late. If a sort on the client
// has hidden that order, it returns the earliest row of all instead.
func (r *Rows[T]) earliestFirst(within ints.Range) []T {
	if r.shuffled && r.order == nil {
		if row := r.outermost(Early).sides[Early].row; row != nil {
			return []T{*row}
		}
		return nil
	}
	var rows []T
	for _, row := range r.list.Items.Range(within.Lo, within.Hi) {
		rows = append(rows, row)
	}
	if r.shuffled {
		slices.SortFunc(rows, r.order)
	}
	if !r.IsFront(Early) {
		slices.Reverse(rows)
	}
	return rows
}

// restartAt drops the fresh rows, and returns the first request for others. It goes
// backward: the page before the reader's row has the Next that leads to that row.
func (f *Refresh[T]) restartAt(cursor string) Request {
	request := Request{Cursor: cursor, Backward: true, Meta: f.before.meta}
	f.starts = []start{{request: request, backward: 1}, {}}
	f.attempt = attempt[T]{}
	f.restarted = true
	return request
}

// Finish returns the rows that replace the held ones, with the edits that were made by
// hand meanwhile. The reader may be nil.
func (f *Refresh[T]) Finish(held *Rows[T], reader *Reader) Rows[T] {
	fresh := f.fresh
	if held.order != nil {
		fresh.learnOrder(held.order)
	}
	// The sort comes only now, since it may have changed meanwhile.
	fresh.SortOnClient(held.clientOrder)

	if held.keyed() && f.before.list.Items.Seq != held.list.Items.Seq {
		// Rows added to an empty list show no end of their own. Live rows come at the
		// server's start, unless the reader is waiting for them at its end.
		liveEnd := Early
		if reader != nil && reader.Follows[Late] && !reader.Follows[Early] {
			liveEnd = Late
		}
		fresh.carryEdits(&f.before, held, liveEnd)
	}
	return fresh
}

// Shared returns the range from the first to the last row whose key other has too. It
// is empty, at 0, if there is none.
func (r *Rows[T]) Shared(other *Rows[T]) ints.Range {
	isShared := func(i int) bool { return other.list.Keys().Has(r.list.KeyOf(*r.list.Items.At(i))) }
	shared := ints.Range{Hi: r.len()}
	for shared.Hi > 0 && !isShared(shared.Hi-1) {
		shared.Hi--
	}
	for shared.Lo < shared.Hi && !isShared(shared.Lo) {
		shared.Lo++
	}
	return shared
}
