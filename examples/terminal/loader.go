package main

import (
	"context"
	"errors"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

const (
	rowsPerLoad = 30
	failEvery   = 4
)

// slowLoader plays a remote server. Every fourth request for a later page fails.
func slowLoader(all listkit.List[chars.Char], delay time.Duration) listkit.Loader[chars.Char] {
	var laterPages atomic.Int64
	view := listkit.NewView(all, listkit.ViewOptions[chars.Char]{
		PageSize: rowsPerLoad,
		Columns:  chars.Columns,
		Match:    chars.Match,
	})
	return func(ctx context.Context, req listkit.Request[chars.Char]) (page listkit.Page[chars.Char], err error) {
		select {
		case <-time.After(delay):
		case <-ctx.Done():
			return page, ctx.Err()
		}
		if req.More {
			count := laterPages.Add(1)
			if count%failEvery == 0 {
				return page, errors.New("the pretend server is down")
			}
		}
		found := view.WithQuery(req.Query()).GoToPage(req.Offset/rowsPerLoad + 1)
		page.Items = found.Rows()
		if found.Pagination().CanNext() {
			page.Next = strconv.Itoa(found.Pagination().Page() + 1)
		}
		return page, nil
	}
}
