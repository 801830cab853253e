package walks

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// An asyncWorld is an AsyncList beside what its rules say it must hold. Each page
// has one row, and cursors spell out the sort and text that they were issued for.
type asyncWorld struct {
	a       listkit.AsyncList[rec]
	offered []listkit.Request[rec]

	rows         []string
	desc         bool
	text         string
	serial       int
	status       listkit.LoadStatus
	held, fresh  []worldPage // earliest first; fresh is the refresh so far
	refreshRows  []string    // rows added since a refresh began
	want         worldAsk    // what is pending, or else what LoadMore would repeat
	isRefreshing bool
}

type worldAsk struct {
	cursor         string
	offset         int
	more, backward bool
}

type worldPage struct {
	worldAsk
	row, prev, next string
}

// asyncEvents is how many events there are, beside answers to requests.
const asyncEvents, answersEach = 9, 3

func (w asyncWorld) restart(cursor string) asyncWorld {
	w.status, w.held, w.want, w.isRefreshing = listkit.Loading, nil, worldAsk{cursor: cursor}, false
	return w
}

func (w asyncWorld) refresh() asyncWorld {
	if w.status = listkit.Loading; len(w.held) > 0 {
		w.want, w.fresh, w.refreshRows, w.isRefreshing = w.held[0].worldAsk, nil, nil, true
		w.want.more = false
	}
	return w
}

// after returns the request for the page that follows these.
func after(held []worldPage) worldAsk {
	last := held[len(held)-1]
	return worldAsk{cursor: last.next, offset: last.offset + 1, more: true}
}

func (w asyncWorld) scope() string { return strconv.FormatBool(w.desc) + w.text + "/" }

func (w asyncWorld) waiting() bool {
	return w.status == listkit.Loading || w.status == listkit.LoadingMore
}

func (w asyncWorld) noMore() bool { return len(w.held) > 0 && w.held[len(w.held)-1].next == "" }

func (w asyncWorld) noPrev() bool { return len(w.held) > 0 && w.held[0].prev == "" }

// step applies an event, and reports whether it must have made a new request.
func (w asyncWorld) step(event int) (next asyncWorld, asks bool) {
	w.serial++
	row := strconv.Itoa(w.serial)
	switch event {
	case 0:
		switch w.a = w.a.LoadMore(); {
		case w.waiting():
			return w, false
		case w.isRefreshing || len(w.held) == 0:
			return w.refresh(), true
		case w.noMore() && !w.want.backward:
			return w, false
		}
		w.status = listkit.LoadingMore
		return w, true
	case 1:
		w.a = w.a.Reload()
		return w.restart(""), true
	case 2:
		w.desc = !w.desc
		w.a = w.a.SortBy(listkit.Sort{Column: "id", Desc: w.desc})
		return w.restart(""), true
	case 3:
		w.text += "x"
		w.a = w.a.Search(w.text)
		return w.restart(""), true
	case 4:
		if w.a = w.a.Cancel(); w.waiting() {
			w.status = listkit.Idle
		}
		return w, false
	case 5:
		w.a = w.a.WithList(w.a.List().Prepend(rec{ID: row}))
		w.rows, w.refreshRows = append([]string{row}, w.rows...), append([]string{row}, w.refreshRows...)
		return w, false
	case 6:
		if w.a = w.a.LoadPrev(); w.waiting() || len(w.held) == 0 || w.noPrev() {
			return w, false
		}
		w.status, w.want, w.isRefreshing = listkit.LoadingMore, worldAsk{cursor: w.held[0].prev, more: true, backward: true}, false
		return w, true
	case 7:
		w.a = w.a.JumpTo(w.scope() + row)
		return w.restart(w.scope() + row), true
	case 8:
		w.a = w.a.Refresh()
		return w.refresh(), true
	}
	which, outcome := (event-asyncEvents)/answersEach, (event-asyncEvents)%answersEach
	got := worldPage{worldAsk: w.want, row: row}
	if outcome == 2 {
		got.prev, got.next = w.scope()+"<"+row, w.scope()+">"+row
	}
	w.a = w.a.Resolve(w.offered[which], listkit.Page[rec]{Items: testkit.Recs(row), Prev: got.prev, Next: got.next}, []error{testkit.ErrServer, nil, nil}[outcome])
	switch {
	case !w.waiting() || which != len(w.offered)-1:
		return w, false
	case outcome == 0:
		w.status = listkit.Failed
		return w, false
	}
	return w.received(got)
}

func (w asyncWorld) received(got worldPage) (next asyncWorld, asks bool) {
	switch {
	case w.isRefreshing:
		if w.fresh = append(slices.Clip(w.fresh), got); len(w.fresh) < max(len(w.held), len(w.rows)-len(w.refreshRows)) && got.next != "" {
			w.want = after(w.fresh)
			return w, true
		}
		w.held, w.rows, w.isRefreshing = w.fresh, slices.Clone(w.refreshRows), false
		for _, page := range w.held {
			w.rows = append(w.rows, page.row)
		}
	case !got.more:
		w.held, w.rows = []worldPage{got}, []string{got.row}
	case got.backward:
		got.offset = max(0, w.held[0].offset-1)
		w.held, w.rows = append([]worldPage{got}, w.held...), append([]string{got.row}, w.rows...)
	default:
		w.held, w.rows = append(slices.Clip(w.held), got), append(slices.Clip(w.rows), got.row)
	}
	w.status, w.want = listkit.Idle, after(w.held)
	return w, false
}

func (w asyncWorld) checked(t *testing.T, event int) asyncWorld {
	w, asks := w.step(event)
	req, ok := w.a.Pending()
	testkit.Must(t, w.a.Status() == w.status && ok == w.waiting(), "the status is right")
	testkit.Must(t, (w.a.Err() != nil) == (w.status == listkit.Failed), "Err is right")
	testkit.Must(t, w.a.NoMore() == w.noMore() && w.a.NoPrev() == w.noPrev(), "NoMore and NoPrev are right")
	testkit.Must(t, slices.Equal(testkit.IDs(w.a.List().Items()), w.rows), "the rows are right")
	if asks {
		testkit.Must(t, !slices.ContainsFunc(w.offered, func(r listkit.Request[rec]) bool { return r.ID == req.ID }), "a new request has a new ID")
		loaded := map[bool]int{false: len(w.rows), true: len(w.fresh)}[w.isRefreshing]
		testkit.Must(t, req.Loaded.Len() == map[bool]int{true: loaded}[req.More], "Loaded is right")
		w.offered = append(slices.Clip(w.offered), req)
	}
	if ok {
		testkit.Must(t, req.ID == w.offered[len(w.offered)-1].ID, "the request stays the same")
		testkit.Must(t, req.More == w.want.more && req.Backward == w.want.backward && req.Cursor == w.want.cursor, "it asks for the right page")
		testkit.Must(t, req.Backward || req.Offset == w.want.offset, "at the right offset")
		testkit.Must(t, req.Search == w.text && req.Sort[0].Desc == w.desc, "it has the current sort and text")
		testkit.Must(t, !req.More && req.Cursor == "" || strings.HasPrefix(req.Cursor, w.scope()), "its cursor is of that sort and text")
	}
	return w
}

func newAsyncWorld(t *testing.T) asyncWorld {
	a := listkit.NewAsyncList(listkit.AsyncOptions[rec]{Key: testkit.RecID, Sort: []listkit.Sort{{Column: "id"}}, BothWays: true})
	return asyncWorld{a: a, offered: []listkit.Request[rec]{testkit.Pending(t, a)}, status: listkit.Loading}
}

func TestEveryShortAsyncSequence(t *testing.T) {
	var explore func(w asyncWorld, depth int) int
	explore = func(w asyncWorld, depth int) (sequences int) {
		if depth == 0 {
			return 1
		}
		for event := range asyncEvents + answersEach*len(w.offered) {
			sequences += explore(w.checked(t, event), depth-1)
		}
		return sequences
	}
	start := newAsyncWorld(t)
	twoPages := start.checked(t, asyncEvents+2).checked(t, 0).checked(t, asyncEvents+answersEach+2)
	t.Log(explore(start, 5)+explore(twoPages, 4), "sequences")
}

func walkAsync(t *testing.T, d *dice) {
	for w := newAsyncWorld(t); d.more(); {
		newest := asyncEvents + answersEach*(len(w.offered)-1)
		events := []int{0, 0, 6, newest + 2, newest + 2, newest + 2, newest + d.roll(answersEach), d.roll(asyncEvents), d.roll(newest)}
		w = w.checked(t, events[d.roll(len(events))])
	}
}

func TestLongAsyncSequences(t *testing.T) { walkSeeds(t, 20, 2000, walkAsync) }

func FuzzAsync(f *testing.F) { fuzzWalk(f, walkAsync) }
