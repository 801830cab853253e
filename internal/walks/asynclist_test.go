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
	toGoBack     int         // pages that the refresh has yet to load backward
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

// An asyncEvent is a call on an AsyncList, or an answer to one of its requests.
type asyncEvent int

const (
	asyncLoadMore asyncEvent = iota
	asyncReload
	asyncSort
	asyncSearch
	asyncCancel
	asyncPrepend
	asyncLoadPrev
	asyncJump
	asyncRefresh
	firstAnswer // the answers follow: each outcome for each request in turn
)

// An outcome is how the server answers a request.
type outcome int

const (
	serverError outcome = iota
	lastPage            // with no cursors
	middlePage          // with both
	outcomeCount
)

// answer returns the event that answers a request, given by its index in offered.
func answer(request int, how outcome) asyncEvent {
	return firstAnswer + asyncEvent(request*int(outcomeCount)+int(how))
}

// answered is the inverse of answer.
func (e asyncEvent) answered() (request int, how outcome) {
	n := int(e - firstAnswer)
	return n / int(outcomeCount), outcome(n) % outcomeCount
}

func (w asyncWorld) restart(cursor string) asyncWorld {
	w.status = listkit.Loading
	w.held = nil
	w.want = worldAsk{cursor: cursor}
	w.isRefreshing = false
	return w
}

func (w asyncWorld) refresh() asyncWorld {
	w.status = listkit.Loading
	if len(w.held) > 0 {
		w.fresh = nil
		w.refreshRows = nil
		w.isRefreshing = true

		// It starts at the server's start if that is held, and otherwise at the earliest
		// page that was requested forward.
		w.want = worldAsk{}
		w.toGoBack = 0
		if !w.noPrev() {
			w.toGoBack = slices.IndexFunc(w.held, func(p worldPage) bool { return !p.backward })
			w.want = w.held[w.toGoBack].worldAsk
			w.want.more = false
		}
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
func (w asyncWorld) step(event asyncEvent) (next asyncWorld, asks bool) {
	w.serial++
	row := strconv.Itoa(w.serial)
	switch event {
	case asyncLoadMore:
		w.a = w.a.LoadMore()
		switch {
		case w.waiting():
			return w, false
		case w.isRefreshing || len(w.held) == 0:
			return w.refresh(), true
		case w.noMore() && !w.want.backward:
			return w, false
		}
		w.status = listkit.LoadingMore
		return w, true
	case asyncReload:
		w.a = w.a.Reload()
		return w.restart(""), true
	case asyncSort:
		w.desc = !w.desc
		w.a = w.a.SortBy(listkit.Sort{Column: "id", Desc: w.desc})
		return w.restart(""), true
	case asyncSearch:
		w.text += "x"
		w.a = w.a.Search(w.text)
		return w.restart(""), true
	case asyncCancel:
		w.a = w.a.Cancel()
		if w.waiting() {
			w.status = listkit.Idle
		}
		return w, false
	case asyncPrepend:
		w.a = w.a.WithList(w.a.List().Prepend(rec{ID: row}))
		w.rows, w.refreshRows = append([]string{row}, w.rows...), append([]string{row}, w.refreshRows...)
		return w, false
	case asyncLoadPrev:
		w.a = w.a.LoadPrev()
		if w.waiting() || len(w.held) == 0 || w.noPrev() {
			return w, false
		}
		w.status = listkit.LoadingMore
		w.want = worldAsk{cursor: w.held[0].prev, more: true, backward: true}
		w.isRefreshing = false
		return w, true
	case asyncJump:
		w.a = w.a.JumpTo(w.scope() + row)
		return w.restart(w.scope() + row), true
	case asyncRefresh:
		w.a = w.a.Refresh()
		return w.refresh(), true
	}
	which, how := event.answered()
	got := worldPage{worldAsk: w.want, row: row}
	var err error
	if how == serverError {
		err = testkit.ErrServer
	}
	if how == middlePage {
		got.prev, got.next = w.scope()+"<"+row, w.scope()+">"+row
	}
	w.a = w.a.Resolve(w.offered[which], listkit.Page[rec]{Items: testkit.Recs(row), Prev: got.prev, Next: got.next}, err)
	switch {
	case !w.waiting() || which != len(w.offered)-1:
		return w, false
	case how == serverError:
		w.status = listkit.Failed
		return w, false
	}
	return w.received(got)
}

func (w asyncWorld) received(got worldPage) (next asyncWorld, asks bool) {
	switch {
	case w.isRefreshing:
		if got.backward {
			got.offset = max(0, w.fresh[0].offset-1)
			w.fresh = append([]worldPage{got}, w.fresh...)
			w.toGoBack--
		} else {
			w.fresh = append(slices.Clip(w.fresh), got)
		}
		startIsOpen := w.fresh[0].prev != ""
		if w.toGoBack > 0 && startIsOpen {
			w.want = worldAsk{cursor: w.fresh[0].prev, more: true, backward: true}
			return w, true
		}
		pages := max(len(w.held), len(w.rows)-len(w.refreshRows))
		if len(w.fresh) < pages && after(w.fresh).cursor != "" {
			w.want = after(w.fresh)
			return w, true
		}

		// Rows that were put at the server's start must not end up beyond a gap.
		w.rows = slices.Clone(w.refreshRows)
		if w.noPrev() && startIsOpen {
			w.rows = nil
		}
		w.isRefreshing = false
		w.held = w.fresh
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

func (w asyncWorld) checked(t *testing.T, event asyncEvent) asyncWorld {
	w, asks := w.step(event)
	req, ok := w.a.Pending()
	testkit.Must(t, w.a.Status() == w.status && ok == w.waiting(), "the status is right")
	testkit.Must(t, (w.a.Err() != nil) == (w.status == listkit.Failed), "Err is right")
	testkit.Must(t, w.a.NoMore() == w.noMore() && w.a.NoPrev() == w.noPrev(), "NoMore and NoPrev are right")
	testkit.Must(t, slices.Equal(testkit.IDs(w.a.List().Items()), w.rows), "the rows are right")
	if asks {
		testkit.Must(t, !slices.ContainsFunc(w.offered, func(r listkit.Request[rec]) bool { return r.ID == req.ID }), "a new request has a new ID")
		loaded := 0
		if req.More && w.isRefreshing {
			loaded = len(w.fresh)
		} else if req.More {
			loaded = len(w.rows)
		}
		testkit.Must(t, req.Loaded.Len() == loaded, "Loaded is right")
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
		end := answer(len(w.offered), serverError) // the first event that cannot happen yet
		for event := range end {
			sequences += explore(w.checked(t, event), depth-1)
		}
		return sequences
	}
	start := newAsyncWorld(t)
	twoPages := start.checked(t, answer(0, middlePage)).checked(t, asyncLoadMore).checked(t, answer(1, middlePage))
	t.Log(explore(start, 5)+explore(twoPages, 4), "sequences")
}

func walkAsync(t *testing.T, d *dice) {
	for w := newAsyncWorld(t); d.more(); {
		newest := len(w.offered) - 1
		nextPage := answer(newest, middlePage)
		anyAnswer := answer(newest, outcome(d.roll(int(outcomeCount))))
		anyCall := asyncEvent(d.roll(int(firstAnswer)))
		callOrStaleAnswer := asyncEvent(d.roll(int(answer(newest, serverError))))
		w = w.checked(t, pick(d, []asyncEvent{
			asyncLoadMore, asyncLoadMore, asyncLoadPrev, nextPage, nextPage, nextPage, anyAnswer, anyCall, callOrStaleAnswer,
		}))
	}
}

func TestLongAsyncSequences(t *testing.T) { walkSeeds(t, 20, 2000, walkAsync) }

func FuzzAsync(f *testing.F) { fuzzWalk(f, walkAsync) }
