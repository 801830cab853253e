package main

import (
	"math"
	"strconv"

	"github.com/listkit/listkit"
)

// feedMemory shows that an Infinite under MaxPages does not grow with how far it goes.
func (s *suite) feedMemory() {
	numbered := func(i int) item { return item{strconv.Itoa(i), i} }
	start := func() listkit.Infinite[item] {
		return listkit.NewInfinite(listkit.InfiniteOptions[item]{
			Async:  listkit.AsyncOptions[item]{Key: keyed.Key, MaxPages: 5, CursorAt: func(edge item, _ bool) string { return edge.ID }},
			Window: listkit.VirtualOptions{Viewport: viewport, ItemSize: 30, FollowEnd: true},
		})
	}
	// withPage answers the pending request with the page at a row, and measures its rows.
	withPage := func(f listkit.Infinite[item], at int, next string) listkit.Infinite[item] {
		page := listkit.Page[item]{Prev: strconv.Itoa(at), Next: next}
		for i := range pageSize {
			page.Items = append(page.Items, numbered(at+i))
		}
		req, _ := f.Pending()
		f = f.Resolve(req, page, nil)
		for i := range pageSize {
			f = f.Measure(f.Window().Len()-1-i, rowSize(i))
		}
		return f.ScrollTo(math.MaxInt)
	}
	for _, feed := range []struct {
		name string
		run  func(rows int) listkit.Infinite[item]
	}{
		{"A feed of 5 pages, scrolled through and measured", func(rows int) listkit.Infinite[item] {
			f := start()
			for at := 0; at < rows; at += pageSize {
				f = withPage(f, at, strconv.Itoa(at+pageSize))
			}
			return f
		}},
		{"The same, receiving rows one by one", func(rows int) listkit.Infinite[item] {
			f := withPage(start(), 0, "")
			for i := range rows {
				f = f.Receive(byScore, numbered(pageSize+i))
				f = f.Measure(f.Window().Len()-1, rowSize(i))
			}
			return f
		}},
		{"The same, appending them with WithList", func(rows int) listkit.Infinite[item] {
			f := withPage(start(), 0, "")
			for i := range rows {
				f = f.WithAsync(f.Async().WithList(f.Async().List().Append(numbered(pageSize + i))))
				f = f.Measure(f.Window().Len()-1, rowSize(i))
			}
			return f
		}},
	} {
		for _, size := range []int{100_000, million} {
			if s.wants("Memory "+feed.name, size) {
				s.row(feed.name, commas(size), figure(held(func() listkit.Infinite[item] { return feed.run(s.scaled(size)) })/1000)+" kB")
			}
		}
	}
}

// receiveRows pushes rows into an Infinite that holds size of them. Score gives the
// place of push i among the held rows, whose scores are the even numbers from 0.
func receiveRows(size int, score func(i int) int) work {
	items := make([]item, size)
	for i := range items {
		items[i] = item{strconv.Itoa(i), 2 * i}
	}
	f := listkit.NewInfinite(listkit.InfiniteOptions[item]{
		Async:  listkit.AsyncOptions[item]{Key: keyed.Key},
		Window: listkit.VirtualOptions{Viewport: viewport, FollowEnd: true},
	})
	req, _ := f.Pending()
	f = f.Resolve(req, listkit.Page[item]{Items: items}, nil)

	// Pushes with one score have one key too, so that no two rows tie.
	return chain(f, size, func(f listkit.Infinite[item], i int) listkit.Infinite[item] {
		return f.Receive(byScore, item{"pushed " + strconv.Itoa(score(i)), score(i)})
	})
}
