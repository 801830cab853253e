package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

// remoteLoader loads pages from the service example, at its address or its API's.
func remoteLoader(address string) (listkit.Loader[chars.Char], error) {
	base, err := url.Parse(address)
	if err != nil || base.Host == "" || base.Scheme != "http" && base.Scheme != "https" {
		return nil, fmt.Errorf("bad -url %q; want one like http://127.0.0.1:8080", address)
	}
	if strings.Trim(base.Path, "/") == "" {
		base.Path = "/api/chars"
	}
	var load listkit.Loader[chars.Char] = func(ctx context.Context, req listkit.Request[chars.Char]) (listkit.Page[chars.Char], error) {
		q := req.Query()
		q.PageSize = rowsPerLoad
		return fetch(ctx, q.URL(base, chars.QueryOptions))
	}
	return load.WithRetry(3, 200*time.Millisecond), nil
}

const patience, maxBodyBytes = 15 * time.Second, 8 << 20

func fetch(ctx context.Context, address string) (page listkit.Page[chars.Char], err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return page, listkit.Permanent(err)
	}
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		return page, cmp.Or(errors.Unwrap(err), err) // without the URL, which is mostly cursor
	}
	defer func() { err = errors.Join(err, res.Body.Close()) }()
	body := json.NewDecoder(io.LimitReader(res.Body, maxBodyBytes))
	if res.StatusCode != http.StatusOK {
		return page, refusal(res, body)
	}
	if err := body.Decode(&page); err != nil {
		return page, fmt.Errorf("the answer is no page: %w", err)
	}
	return page, nil
}

// refusal returns a response's error, marked with whether and when to try again.
func refusal(res *http.Response, body *json.Decoder) error {
	err := errors.New(res.Status)
	var problem struct{ Error string }
	if body.Decode(&problem) == nil && problem.Error != "" {
		err = fmt.Errorf("%w: %s", err, problem.Error)
	}
	if code := res.StatusCode; code/100 == 4 && code != http.StatusRequestTimeout && code != http.StatusTooManyRequests {
		return listkit.Permanent(err)
	}
	after := res.Header.Get("Retry-After")
	if seconds, bad := strconv.ParseUint(after, 10, 32); bad == nil {
		return listkit.RetryAfter(err, time.Duration(seconds)*time.Second)
	}
	if date, bad := http.ParseTime(after); bad == nil {
		return listkit.RetryAfter(err, time.Until(date))
	}
	return err
}
