package walks

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/listkit/listkit"
)

// A pushClient is a plain AsyncList or an Infinite, behind one set of methods.
type pushClient struct {
	plain bool
	// indirect sends pushes and answers to an Infinite through WithAsync.
	indirect bool
	list     listkit.AsyncList[post]
	feed     listkit.Infinite[post]
}

type postList = listkit.AsyncList[post]

func (c pushClient) async() postList {
	if c.plain {
		return c.list
	}
	return c.feed.Async()
}

func (c pushClient) with(a postList) pushClient {
	if c.plain {
		c.list = a
	} else {
		c.feed = c.feed.WithAsync(a)
	}
	return c
}

func (c pushClient) rows() []post { return c.async().List().Items() }

func (c pushClient) resolve(req listkit.Request[post], page listkit.Page[post], err error) pushClient {
	if c.plain || c.indirect {
		return c.with(c.async().Resolve(req, page, err))
	}
	c.feed = c.feed.Resolve(req, page, err)
	return c
}

func (c pushClient) receive(order func(a, b post) int, p push) pushClient {
	direct := !c.plain && !c.indirect
	switch {
	case direct && p.deleted:
		c.feed = c.feed.ReceiveDeleted(p.post.key())
	case direct:
		c.feed = c.feed.Receive(order, p.post)
	case p.deleted:
		c = c.with(c.async().ReceiveDeleted(p.post.key()))
	default:
		c = c.with(c.async().Receive(order, p.post))
	}
	return c
}

func (c pushClient) refresh() pushClient {
	if c.plain {
		return c.with(c.list.Refresh())
	}
	c.feed = c.feed.Refresh()
	return c
}

// String gives all that a program can see of the client.
func (c pushClient) String() string {
	a := c.async()
	req, pending := a.Pending()
	start, end := c.feed.Window().Visible()
	return fmt.Sprintf("%v %v noPrev=%t noMore=%t pending=%t%q visible=%d:%d focus=%d",
		c.rows(), a.Status(), a.NoPrev(), a.NoMore(), pending, req.Cursor, start, end, c.feed.Focus())
}

// A reply is an answer that the server has worked out, on its way to the client.
type reply struct {
	req  listkit.Request[post]
	page listkit.Page[post]
	err  error
}

// A pushWalk is a server, a client, and the network between them.
type pushWalk struct {
	t      *testing.T
	d      *dice
	server *pushServer
	opts   listkit.InfiniteOptions[post]
	client pushClient

	pushes  []push  // on their way
	replies []reply // on their way
	search  string

	missed      bool // pushes were lost, and the rows have not been loaded again since
	catchingUp  bool // a load of all rows has begun since pushes were last lost
	interrupted bool // a request failed or was cancelled
	firstDue    bool // a Reload, JumpTo or Search has had no answer
	unusable    bool // no page has come for this search, so Dismiss has nothing to go back to
	jumped      bool // the rows began at a cursor
	jumping     bool // the first page that is due has a cursor
	blind       bool // an empty page has left an open end with no row to judge pushes by
	pages       int  // how many have come since the rows were last replaced
	loaded      int  // how many have come for the pending Refresh
	largest     int  // the most rows in one of the pages held
	focus       string

	trail []pushStep
}

// A pushStep is an event and the snapshot after it.
type pushStep struct {
	event  string
	client pushClient
	seen   string // how the snapshot looked then; kept for only some
}

func newPushWalk(t *testing.T, d *dice) *pushWalk {
	s := &pushServer{
		layout:   pick(d, []layout{chatLayout, feedLayout, logLayout}),
		pageSize: 2 + d.roll(5),
		eager:    d.oneIn(3),
		bare:     d.oneIn(2),
		stalls:   d.oneIn(5),
	}
	s.addNewest(d.roll(pick(d, []int{4, 20, 60})))
	opts := listkit.InfiniteOptions[post]{
		Async:     listkit.AsyncOptions[post]{Key: post.key, BothWays: d.oneIn(2)},
		Window:    listkit.VirtualOptions{Viewport: 2 + d.roll(5)},
		Threshold: 1 + d.roll(3),
	}
	if s.layout == chatLayout {
		opts.Async.Direction = listkit.LoadAtTop
	}
	if d.oneIn(2) {
		opts.Async.MaxPages = 2 + d.roll(3)
	}
	if d.oneIn(2) {
		opts.Async.CursorAt = postCursor
	}
	if d.oneIn(6) {
		opts.Async.Columns = listkit.Columns[post]{"score": byScore}
		opts.Async.Sort = []listkit.Sort{{Column: "score"}}
	}
	if d.oneIn(2) {
		opts.Window.FollowStart = s.layout == feedLayout
		opts.Window.FollowEnd = s.layout != feedLayout
	}
	w := &pushWalk{t: t, d: d, server: s, opts: opts, firstDue: true, unusable: true}
	w.client = pushClient{plain: d.oneIn(3), indirect: d.oneIn(3)}
	if w.client.plain {
		w.client.list = listkit.NewAsyncList(opts.Async)
	} else {
		w.client.feed = listkit.NewInfinite(opts)
	}
	return w
}

func byScore(a, b post) int { return cmp.Compare(a.score(), b.score()) }

func (w *pushWalk) bothWays() bool { return w.opts.Async.BothWays || w.opts.Async.MaxPages > 0 }
func (w *pushWalk) sorted() bool   { return w.opts.Async.Columns != nil }

// must ends the walk, and prints its last steps, unless a promise holds.
func (w *pushWalk) must(holds bool, promise string, args ...any) {
	if holds {
		return
	}
	w.t.Helper()
	var steps strings.Builder
	for _, step := range w.trail[max(len(w.trail)-40, 0):] {
		fmt.Fprintf(&steps, "%s\n\t%v\n", step.event, step.client)
	}
	s, a := w.server, w.opts.Async
	w.t.Fatalf("after %d steps: %s\n%s size=%d eager=%t bare=%t stalls=%t plain=%t indirect=%t "+
		"BothWays=%t MaxPages=%d CursorAt=%t sorted=%t follows=%t Threshold=%d\n%sserver %v",
		len(w.trail), fmt.Sprintf(promise, args...),
		s.layout, s.pageSize, s.eager, s.bare, s.stalls, w.client.plain, w.client.indirect,
		w.bothWays(), a.MaxPages, a.CursorAt != nil, w.sorted(),
		w.opts.Window.FollowStart || w.opts.Window.FollowEnd, w.opts.Threshold,
		&steps, s.matching(w.search))
}

// become moves on to the next snapshot, and checks what must hold of every one.
func (w *pushWalk) become(next pushClient, event string) {
	before := w.client
	w.client = next
	step := pushStep{event: event, client: next}
	if len(w.trail)%16 == 0 {
		step.seen = next.String()
	}
	w.trail = append(w.trail, step)
	w.checkOrder()
	w.checkBound(before)
	w.checkFocus(before)
}

// somePost picks a post to change, most often one that the client holds.
func (w *pushWalk) somePost() post {
	if rows := w.client.rows(); len(rows) > 0 && !w.d.oneIn(3) {
		id := rows[min(max(w.d.index(len(rows)), 0), len(rows)-1)].id
		if i := slices.IndexFunc(w.server.posts, func(p post) bool { return p.id == id }); i >= 0 {
			return w.server.posts[i]
		}
	}
	return pick(w.d, w.server.posts)
}

// changeServer makes one change, or a burst of one kind, and sends the pushes off.
func (w *pushWalk) changeServer() {
	s, d := w.server, w.d
	sent := len(s.history)
	change := pick(d, []string{"add", "add", "insert", "edit", "bump", "sink", "move", "delete", "delete"})
	for range pick(d, []int{1, 1, 1, 1, 2, s.pageSize + 1}) {
		if change == "add" || len(s.posts) == 0 {
			s.add(s.newestRank())
			continue
		}
		p := w.somePost()
		p.version++
		switch change {
		case "insert":
			s.add(s.rankAfter(p.rank))
			continue
		case "delete":
			s.remove(p)
			continue
		case "bump":
			p.rank = s.newestRank()
		case "sink":
			p.rank = s.outerRank(s.layout == logLayout)
		case "move":
			p.rank = s.rankAfter(w.somePost().rank)
		}
		s.put(p)
	}
	w.pushes = append(w.pushes, s.history[sent:]...)
}

// repeatPushes sends the latest pushes again, in their order.
func (w *pushWalk) repeatPushes() {
	history := w.server.history
	w.pushes = append(w.pushes, history[max(len(history)-1-w.d.roll(6), 0):]...)
}

func (w *pushWalk) losePushes() {
	w.pushes = nil
	w.missed = true
	w.catchingUp = false
}

func (w *pushWalk) deliverPushes(n int) {
	for ; n > 0 && len(w.pushes) > 0; n-- {
		p := w.pushes[0]
		w.pushes = w.pushes[1:]
		if p.deleted && p.post.key() == w.focus {
			w.focus = ""
		}
		before := w.client
		if p.deleted || p.post.matches(w.search) {
			w.become(w.client.receive(w.server.onScreen, p), fmt.Sprint("push ", p.post, " deleted=", p.deleted))
		}
		if p.deleted {
			w.checkFocusAfterDelete(before, p.post)
		}
	}
}

// answer works out the answer to the pending request, unless it is on its way already.
func (w *pushWalk) answer(reliable bool) {
	req, pending := w.client.async().Pending()
	if !pending || slices.ContainsFunc(w.replies, func(r reply) bool { return r.req.ID == req.ID }) {
		return
	}
	stall := !reliable && w.server.stalls && w.d.oneIn(3)
	r := reply{req: req, page: w.server.page(req, stall)}
	// A blank page for a link would claim that the server has no posts at all.
	blank := len(r.page.Items) == 0 && r.page.Prev == "" && r.page.Next == ""
	if w.firstDue && w.jumping && blank {
		r.err = errDeadLink
	} else if !reliable && w.d.oneIn(10) {
		r.err = errors.New("the connection broke")
	}
	w.replies = append(w.replies, r)
}

func (w *pushWalk) deliverReply() {
	if len(w.replies) == 0 {
		return
	}
	r := w.replies[0]
	w.replies = w.replies[1:]
	req, pending := w.client.async().Pending()
	next := w.client.resolve(r.req, r.page, r.err)
	if pending && req.ID == r.req.ID {
		w.record(r, next.async())
	}
	w.become(next, fmt.Sprintf("answer %q: %q %v %q %v", r.req.Cursor, r.page.Prev, r.page.Items, r.page.Next, r.err))
}

// record notes what the answer to the pending request has brought about.
func (w *pushWalk) record(r reply, next postList) {
	w.must(errors.Is(next.Err(), r.err), "Err is that of the answer, not %v", next.Err())
	if r.err != nil {
		w.interrupted = true
		return
	}
	w.largest = max(w.largest, len(r.page.Items))
	leadsOn := r.page.Next != "" && !r.req.Backward || r.page.Prev != "" && r.req.Backward
	blind := len(r.page.Items) == 0 && (leadsOn || !r.req.More && r.req.Cursor != "")
	w.blind = w.blind || blind
	if w.client.async().Status() != listkit.Loading && !w.firstDue {
		w.pages++
		return
	}
	if !r.req.More {
		w.loaded = 0
	}
	w.loaded++
	if next.Status() == listkit.Loading {
		return
	}
	// All rows have been replaced.
	if w.firstDue {
		w.jumped = w.jumping
		w.blind = blind
		w.largest = len(r.page.Items)
		w.focus = ""
	}
	w.pages = w.loaded
	w.missed = w.missed && !w.catchingUp
	w.firstDue = false
	w.unusable = false
}

// restart goes on from a snapshot that has requested a new first page.
func (w *pushWalk) restart(a postList, event string) {
	req, _ := a.Pending()
	w.jumping = req.Cursor != ""
	w.firstDue = true
	w.catchingUp = true
	w.interrupted = false
	w.become(w.client.with(a), event)
}

func (w *pushWalk) refresh() {
	w.catchingUp = true
	w.interrupted = false
	w.become(w.client.refresh(), "Refresh")
}

func (w *pushWalk) loadMore() {
	w.interrupted = false
	w.become(w.client.with(w.client.async().LoadMore()), "LoadMore")
}

func (w *pushWalk) dismiss() {
	if w.interrupted {
		w.interrupted = w.unusable
		w.firstDue = w.unusable
		w.jumping = false
		w.catchingUp = false
	}
	w.become(w.client.with(w.client.async().Dismiss()), "Dismiss")
	w.must(w.client.async().Err() == nil, "Dismiss clears Err")
}

func (w *pushWalk) loadPrev() {
	// What LoadPrev does to a request that was cut short is not this walk's subject.
	if !w.interrupted {
		w.become(w.client.with(w.client.async().LoadPrev()), "LoadPrev")
	}
}

// browse scrolls an Infinite or moves its focus. A plain list loads a page instead.
func (w *pushWalk) browse() {
	c, d := w.client, w.d
	switch {
	case c.plain && d.oneIn(2):
		w.loadMore()
	case c.plain:
		w.loadPrev()
	case d.oneIn(4):
		c.feed = c.feed.WithFocus(d.index(c.feed.Window().Len()))
		w.focus = ""
		w.become(c, "WithFocus")
	default:
		delta := pick(d, []int{-1000, -4, -1, 1, 4, 1000})
		c.feed = c.feed.ScrollBy(delta)
		w.become(c, fmt.Sprint("ScrollBy ", delta))
	}
}

// command does one of the rarer things that a reader or a program does.
func (w *pushWalk) command() {
	a := w.client.async()
	switch pick(w.d, []string{"refresh", "refresh", "jump", "reload", "search", "cancel", "more", "prev", "lose"}) {
	case "refresh":
		w.refresh()
	case "jump":
		if len(w.server.posts) > 0 {
			cursor := rankCursor(pick(w.d, w.server.posts).rank-1, false)
			w.restart(a.JumpTo(cursor), "JumpTo "+cursor)
		}
	case "reload":
		w.restart(a.Reload(), "Reload")
	case "search":
		w.search = map[string]string{"": "some"}[w.search]
		w.unusable = true
		w.restart(a.Search(w.search), "Search "+w.search)
	case "cancel":
		_, pending := a.Pending()
		w.interrupted = w.interrupted || pending
		w.become(w.client.with(a.Cancel()), "Cancel")
	case "more":
		w.loadMore()
	case "prev":
		w.loadPrev()
	case "lose":
		w.losePushes()
	}
}

func (w *pushWalk) step() {
	switch n := w.d.roll(40); {
	case n < 7:
		w.changeServer()
	case n < 13:
		w.deliverPushes(1 + w.d.roll(8))
	case n < 14:
		w.repeatPushes()
	case n < 19:
		w.answer(false)
	case n < 26:
		w.deliverReply()
		w.answer(false)
	case n < 32:
		w.browse()
	case n < 36:
		w.command()
	case n < 37:
		w.dismiss()
	case n < 38 && w.interrupted:
		w.loadMore()
	case n == 38:
		w.quieten()
		w.checkQuiet()
	case n == 39:
		w.quieten()
		w.checkRefresh()
	}
}

// settle answers requests until there are none.
func (w *pushWalk) settle() {
	for range 500 {
		w.answer(true)
		if len(w.replies) == 0 {
			return
		}
		w.deliverReply()
	}
	w.must(false, "the requests come to an end")
}

// quieten delivers all that is on its way, and recovers from failures and lost pushes
// as a program would.
func (w *pushWalk) quieten() {
	w.deliverPushes(len(w.pushes))
	w.settle()
	for w.interrupted || w.missed {
		if errors.Is(w.client.async().Err(), errDeadLink) || w.d.oneIn(2) {
			w.dismiss()
		}
		if w.interrupted {
			w.loadMore()
		} else if w.missed {
			w.refresh()
		}
		w.settle()
	}
}

func walkPushes(t *testing.T, d *dice) {
	w := newPushWalk(t, d)
	for d.more() {
		w.step()
	}
	w.quieten()
	w.checkQuiet()
	for _, step := range w.trail {
		w.must(step.seen == "" || step.seen == step.client.String(), "the snapshot after %s never changes", step.event)
	}
}

func TestPushesPagesAndRefreshAgree(t *testing.T) { walkSeeds(t, 1500, 300, walkPushes) }

func FuzzPushes(f *testing.F) { fuzzWalk(f, walkPushes) }

// Here a plain list is refreshed after an eviction, and rows that it had left out lie
// between the cursor that it repeats and its first row.
func TestRefreshMakesRoomForRowsThatWereLeftOut(t *testing.T) { walkPushes(t, seededDice(105430, 300)) }
