// Package testkit has the items and helpers that the tests of the root package
// share with those of package walks. Only tests import it.
package testkit

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// Rec is the item of most tests.
type Rec struct {
	ID    string
	Score int
}

// RecID returns an item's ID, which is its key.
func RecID(r Rec) string { return r.ID }

// RecScore returns an item's score.
func RecScore(r Rec) int { return r.Score }

// Self returns s, for lists of strings that are their own keys.
func Self(s string) string { return s }

// RecOptions key a list by ID, and RecColumns sort by either field.
var (
	RecOptions = listkit.ListOptions[Rec]{Key: RecID}
	RecColumns = listkit.Columns[Rec]{"id": listkit.By(RecID), "score": listkit.By(RecScore)}
)

// Recs reads "a:1 b" as {a 1} {b 0}.
func Recs(text string) []Rec {
	out := []Rec{}
	for field := range strings.FieldsSeq(text) {
		id, score, _ := strings.Cut(field, ":")
		n, _ := strconv.Atoi(score)
		out = append(out, Rec{ID: id, Score: n})
	}
	return out
}

// ManyRecs returns n items with distinct IDs and seeded random scores.
func ManyRecs(n int) []Rec {
	rng := rand.New(rand.NewPCG(1, 1))
	out := make([]Rec, n)
	for i := range out {
		out[i] = Rec{ID: strconv.Itoa(i), Score: rng.IntN(n)}
	}
	return out
}

// IDs returns the items' IDs, in order.
func IDs(items []Rec) []string {
	out := []string{}
	for _, r := range items {
		out = append(out, r.ID)
	}
	return out
}

// KeyedList returns a list of strings that are their own keys.
func KeyedList(keys ...string) listkit.List[string] {
	return listkit.NewList(keys, listkit.ListOptions[string]{Key: Self})
}

// Must is require.True for inner loops, where testify's overhead would show.
func Must(t *testing.T, ok bool, what string) {
	if !ok {
		t.Helper()
		t.Fatal("does not hold: " + what)
	}
}

// Count returns the numbers from 0 up to n, without n.
func Count(n int) []int {
	out := make([]int, n)
	for i := range out {
		out[i] = i
	}
	return out
}

// HeapGrowth returns how many more bytes stay allocated while build's result is kept.
func HeapGrowth[V any](build func() V) int {
	live := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := live()
	value := build()
	defer runtime.KeepAlive(&value)
	return live() - before
}

// ReplyBetween answers the pending request with rows and both cursors.
func ReplyBetween[S listkit.Async[S, Rec]](t *testing.T, state S, prev, text, next string) S {
	t.Helper()
	return state.Resolve(Pending(t, state), listkit.Page[Rec]{Items: Recs(text), Prev: prev, Next: next}, nil)
}

// ErrServer is what a failing server returns.
var ErrServer = errors.New("server failed")

// Pending returns the pending request, and fails the test if there is none.
func Pending[S listkit.Async[S, Rec]](t *testing.T, state S) listkit.Request[Rec] {
	t.Helper()
	req, ok := state.Pending()
	require.True(t, ok, "a request is pending")
	return req
}

// OldSecret and NewSecret are secrets for NewCodec.
const (
	OldSecret = "a secret for tests only"
	NewSecret = "another one, for tests only"
)

// NewCodec returns a codec, and then wipes the secrets that it was made from.
func NewCodec(t testing.TB, lifetime time.Duration, secrets ...string) listkit.CursorCodec {
	t.Helper()
	var keys [][]byte
	for _, secret := range secrets {
		keys = append(keys, []byte(secret))
	}
	c, err := listkit.NewCursorCodec(lifetime, keys...)
	require.NoError(t, err)
	for _, key := range keys {
		clear(key) // the codec must not depend on them
	}
	return c
}

// Number returns an item's ID as a number.
func Number(r Rec) int {
	n, _ := strconv.Atoi(r.ID)
	return n
}

// FeedCursor returns "<id" for the page before a row, or ">id" for the page after it.
func FeedCursor(edge Rec, backward bool) string {
	if backward {
		return "<" + edge.ID
	}
	return ">" + edge.ID
}

// TopRow returns the ID of the first visible row.
func TopRow(f listkit.Infinite[Rec]) string {
	return f.Async().List().At(f.Window().Anchor().Index).ID
}

// SizesOf returns the size of each item in a window.
func SizesOf(w listkit.VirtualWindow) []int {
	sizes := make([]int, w.Len())
	for i := range sizes {
		sizes[i] = w.Item(i).End - w.Item(i).Start
	}
	return sizes
}

// RecKeyset returns a keyset with a plain column, an expression, a blob and a
// nullable column.
func RecKeyset(t *testing.T, dialect listkit.Dialect) listkit.Keyset[Rec] {
	return listkit.Keyset[Rec]{Dialect: dialect, Unique: "id", Codec: NewCodec(t, 0, OldSecret), Columns: map[string]listkit.KeysetColumn[Rec]{
		"id":    {SQL: "t.id", Value: func(r Rec) any { return r.ID }},
		"score": {SQL: "a + b", Value: func(r Rec) any { return r.Score }},
		"blob":  {SQL: "blob", Value: func(Rec) any { return []byte(nil) }},
		"rank": {SQL: "rank", Nullable: true, Value: func(r Rec) any {
			if r.Score == 0 {
				return []byte(nil)
			}
			return r.Score
		}},
	}}
}

// CheckList checks that each way of reading a list gives want.
func CheckList[T comparable](t *testing.T, l listkit.List[T], want []T) {
	t.Helper()
	if got := l.Items(); !slices.Equal(want, got) {
		require.Equal(t, want, got)
	}
	for i, item := range want {
		Must(t, l.At(i) == item, "At agrees with Items")
		key := l.KeyAt(i) // empty in a list without a Key
		Must(t, key == "" || l.IndexOfKey(key) == i, "a key leads to its item")
	}
}

// Rank scores an item for a ranked search, with many ties.
func Rank(r Rec) int { return (r.Score + len(r.ID)) % 3 }
