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
	valid := err == nil && base.Host != "" && (base.Scheme == "http" || base.Scheme == "https")
	if !valid {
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

const (
	fetchTimeout = 15 * time.Second
	maxBodyBytes = 8 << 20
)

// fetch gets one page of JSON.
func fetch(ctx context.Context, address string) (page listkit.Page[chars.Char], err error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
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
		return page, responseError(res, body)
	}
	if err := body.Decode(&page); err != nil {
		return page, fmt.Errorf("the answer is no page: %w", err)
	}
	return page, nil
}

// responseError returns a response's error, marked with whether and when to try again.
func responseError(res *http.Response, body *json.Decoder) error {
	err := errors.New(res.Status)
	var problem struct{ Error string }
	decodeErr := body.Decode(&problem)
	if decodeErr == nil && problem.Error != "" {
		err = fmt.Errorf("%w: %s", err, problem.Error)
	}
	clientError := res.StatusCode/100 == 4
	temporary := res.StatusCode == http.StatusRequestTimeout || res.StatusCode == http.StatusTooManyRequests
	if clientError && !temporary {
		return listkit.Permanent(err)
	}
	// Retry-After is either a number of seconds or a date.
	after := res.Header.Get("Retry-After")
	if seconds, parseErr := strconv.ParseUint(after, 10, 32); parseErr == nil {
		return listkit.RetryAfter(err, time.Duration(seconds)*time.Second)
	}
	if date, parseErr := http.ParseTime(after); parseErr == nil {
		return listkit.RetryAfter(err, time.Until(date))
	}
	return err
}
