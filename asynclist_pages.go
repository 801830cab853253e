package listkit

import (
	"cmp"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/pages"
)

// This file keeps an AsyncList's rows in step with its run of pages.

// pageRules are the options that say how pages become rows.
type pageRules[T any] struct {
	isNoMore func(List[T], Page[T]) bool
	cursorAt func(T, bool) string
	maxPages int
	atTop    bool // later pages go in front
	bothWays bool
}

// isFront reports whether an end of the run is the front of the list.
func (r *pageRules[T]) isFront(end pages.End) bool { return (end == pages.Late) == r.atTop }

// pagedRows are rows, and the pages that they came in.
type pagedRows[T any] struct {
	pageRules[T]
	list  List[T]
	run   pages.Run   // not started while a first page is due
	scope *Request[T] // for the sort, search and deps that the run's cursors belong to
	meta  any
	mixed bool // the rows no longer line up with the pages, as after a sort on the client
}

// restarted returns the rows with a first page due.
func (p pagedRows[T]) restarted() pagedRows[T] {
	p.run, p.scope = pages.Run{}, nil
	return p
}

// beyond returns the request for the page beyond an end.
func (p *pagedRows[T]) beyond(end pages.End) Request[T] {
	req := p.scope.asking(p.run.Beyond(end))
	req.More, req.Loaded = true, p.list
	return req
}

// take merges a page into the rows, and returns how many of its own are new. A
// first page replaces them. After an error they are as they were.
func (p *pagedRows[T]) take(req *Request[T], page Page[T], order func(a, b T) int) (added int, err error) {
	ask, list := req.ask(), p.list
	got := pages.Answer{Cursors: [2]string{page.Prev, page.Next}, Meta: page.Meta, Received: len(page.Items)}
	items := list.latestByKey(page.Items)
	if req.More {
		items = slices.DeleteFunc(items, func(item T) bool {
			known := list.keyed() && list.absorb(item, &req.Loaded, order)
			if known && p.maxPages > 0 {
				got.Repeats = append(got.Repeats, list.keyOf(item))
			}
			return known
		})
		list.addPage(items, p.isFront(ask.End()), order)
	} else {
		if order != nil {
			slices.SortStableFunc(items, order)
		}
		list = list.SetItems(items)
	}
	got.Added, got.Last = len(items), got.Cursors[ask.End()] == ""
	if p.isNoMore != nil && !req.Backward {
		got.Last = p.isNoMore(list, page)
	}
	expected := len(items)
	if !req.More {
		p.run, p.scope, p.mixed = pages.Start(ask, got), new(req.asking(pages.Ask{})), false
	} else if expected += p.list.Len(); !p.run.Add(ask, got) {
		return 0, ErrNoProgress
	}
	// A list that keeps out rows by its own options leaves the pages' shares unknown.
	p.list, p.meta, p.mixed = list, page.Meta, p.mixed || order != nil || list.Len() != expected
	return len(items), nil
}

// sort sorts the rows on the client.
func (p *pagedRows[T]) sort(order func(a, b T) int) { p.list, p.mixed = p.list.SortFunc(order), true }

// bounded reports whether rows may leave.
func (p *pagedRows[T]) bounded() bool { return p.maxPages > 0 && p.run.Started() && !p.mixed }

// edit replaces the rows. If they are bounded, it returns about where they differ.
func (p *pagedRows[T]) edit(list List[T]) (at int) {
	before := p.list
	if p.list = list; !p.bounded() {
		return 0
	}
	pairs := before.pairedWith(&list)
	track := func(i int) (lo, hi int) {
		lo, stays := pairs.Track(i)
		if stays {
			return lo, lo + 1
		}
		return lo, lo
	}
	if shown := track; p.atTop {
		track = func(i int) (int, int) {
			lo, hi := shown(before.Len() - 1 - i)
			return list.Len() - hi, list.Len() - lo
		}
	}
	p.run.Follow(list.Len(), track)
	if len(pairs.Added) == 0 {
		return 0
	}
	return pairs.Added[len(pairs.Added)/2].Index
}

// room returns how many rows lie outside a range, at each end of the run.
func (p *pagedRows[T]) room(kept ints.Range) [2]int {
	if p.atTop {
		return [2]int{p.list.Len() - kept.Hi, kept.Lo}
	}
	return [2]int{kept.Lo, p.list.Len() - kept.Hi}
}

// shed lets pages leave at an end while there are too many, as far as they have
// no more than room rows. It returns how many rows left.
func (p *pagedRows[T]) shed(end pages.End, room int) int {
	rows := p.run.Shed(end, p.maxPages, room)
	if rows == 0 {
		return 0
	}
	stayed := p.list.dropEnd(p.isFront(end), rows, p.run.Repeats)
	p.run.Adopt(end, stayed)
	return rows - stayed
}

// cut lets up to room rows leave at an end, while there are too many.
func (p *pagedRows[T]) cut(end pages.End, room int) {
	rows := min(room, p.list.Len()-ints.Mul(p.maxPages, cmp.Or(p.run.Largest(), defaultPageSize)))
	if rows <= 0 {
		return
	}
	edge, gone := rows, rows-1
	if !p.isFront(end) {
		edge, gone = p.list.Len()-1-edge, p.list.Len()-1-gone
	}
	outward, inward := p.cursorAt(p.list.At(edge), end == pages.Early), ""
	if end == pages.Early {
		inward = p.cursorAt(p.list.At(gone), false)
	}
	if outward != "" {
		p.run.Cut(end, rows, outward, inward)
		p.list.dropEnd(p.isFront(end), rows, nil)
	}
}

// trim applies the limits, after a page has arrived at an end or, if that is nil,
// after an edit. Room is how many rows may leave at each end.
func (p *pagedRows[T]) trim(arrivedAt *pages.End, room [2]int) {
	if arrivedAt != nil {
		far := arrivedAt.Other()
		room[far] -= p.shed(far, room[far])
	}
	if p.cursorAt != nil {
		far := pages.Early
		if room[pages.Late] > room[far] {
			far = pages.Late
		}
		p.cut(far, room[far])
		p.cut(far.Other(), room[far.Other()])
	}
}
