package listkit_test

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/position"
	"github.com/listkit/listkit/internal/testkit"
)

func toJSON[V any](t *testing.T, value V) string {
	t.Helper()
	data, err := json.Marshal(value)
	require.NoError(t, err)
	return string(data)
}

// checkJSON reads each input over start. A good one must then encode as given;
// a bad one must say the given words and leave the value alone.
func checkJSON[V any](t *testing.T, start V, good, bad map[string]string) {
	t.Helper()
	for input, want := range good {
		value := start
		require.NoError(t, json.Unmarshal([]byte(input), &value), input)
		assert.Equal(t, want, toJSON(t, value), input)
	}
	for input, want := range bad {
		value := start
		err := json.Unmarshal([]byte(input), &value)
		require.ErrorContains(t, err, want, input)
		assert.Less(t, len(err.Error()), 500)
		assert.Equal(t, start, value, input)
	}
}

func TestListJSON(t *testing.T) {
	checkJSON(t, listkit.NewList([]byte{9}, listkit.ListOptions[byte]{Unique: true, SizeLimit: 2}), map[string]string{
		`null`:      `[]`,
		"\t[ ]\n":   `[]`,
		`[1,2,3,2]`: `[3,2]`,
	}, map[string]string{
		`"AQI="`:                              `cannot read "\"AQI=\"" as a List`,
		`[1,"x"]`:                             "want an array",
		`[` + strings.Repeat("9", 5000) + `]`: "cannot unmarshal number",
	})
	var typeErr *json.UnmarshalTypeError
	assert.ErrorAs(t, json.Unmarshal([]byte(`["x"]`), new(listkit.List[int])), &typeErr)
}

func TestSelectionJSON(t *testing.T) {
	checkJSON(t, listkit.NewSelection("old").WithDisabled("z"), map[string]string{
		`null`: `{"keys":[]}`,
		`{"keys":["b","a","b",null,"z"],"extra":1}`:  `{"keys":["a","b"]}`,
		`{"all":false,"keys":[""],"except":[]}`:      `{"keys":[""]}`,
		`{"all":true,"except":["b"],"keys":null}`:    `{"all":true,"except":["b","z"]}`,
		`{"keys":["a","b"],"keys":["c"],"all":null}`: `{"keys":["c"]}`,
	}, map[string]string{
		`{"all":true,"keys":["a"]}`: `"all" contradicts "keys"`,
		`{"except":["a"]}`:          `"except" needs "all"`,
		`{"keys":[1]}`:              "cannot unmarshal number",
		`["a"]`:                     `want {"keys"`,
	})
	checkJSON(t, listkit.Selection{}.WithMode(listkit.SelectSingle), map[string]string{
		`{"keys":["b","a"]}`: `{"keys":["a"]}`,
		`{"all":true}`:       `{"keys":[]}`,
	}, nil)
	_, err := json.Marshal(listkit.NewSelection("\xff"))
	assert.ErrorContains(t, err, "want UTF-8")
}

func TestAllButOneSurvivesJSON(t *testing.T) {
	var s listkit.Selection
	require.NoError(t, json.Unmarshal([]byte(toJSON(t, s.SelectAll().Deselect("b"))), &s))
	assert.Equal(t, []string{"a", "c", "later"}, s.Keys(testkit.KeyedList("a", "b", "c", "later")))
}

func TestPaginationJSON(t *testing.T) {
	checkJSON(t, listkit.NewPagination(99, 3).Next(), map[string]string{
		`null`: `{"page":1,"page_size":0,"total_items":0,"total_pages":1}`,
		`{"page":9,"page_size":10,"total_items":45,"x":[]}`:            `{"page":5,"page_size":10,"total_items":45,"total_pages":5}`,
		`{"page":7,"page_size":10}`:                                    `{"page":7,"page_size":10,"total_items":-1,"total_pages":-1}`,
		`{"page":null,"page_size":10,"total_items":0,"total_pages":0}`: `{"page":1,"page_size":10,"total_items":0,"total_pages":1}`,
	}, map[string]string{
		`{"page":0}`:       "page 0 is below 1",
		`{"page_size":-1}`: "page_size -1 is negative",
		`{"page":"2"}`:     "cannot unmarshal string",
		`{"page_size":10,"total_items":45,"total_pages":4}`: "total_pages is 4, but total_items and page_size make it 5",
	})
	p := listkit.Pagination{}.WithSiblings(3)
	require.NoError(t, json.Unmarshal([]byte(`{"page_size":1,"total_items":50}`), &p))
	assert.Equal(t, listkit.NewPagination(50, 1).WithSiblings(3), p)
}

// fuzzJSON checks that whatever is accepted encodes to a fixed point, and that
// whatever is refused changes nothing.
func fuzzJSON[V any, P interface {
	*V
	json.Unmarshaler
}](f *testing.F, start V, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		value, again := start, start
		if P(&value).UnmarshalJSON(data) != nil {
			require.Equal(t, toJSON(t, start), toJSON(t, value))
			return
		}
		require.NoError(t, P(&again).UnmarshalJSON([]byte(toJSON(t, value))))
		require.Equal(t, toJSON(t, value), toJSON(t, again))
	})
}

func FuzzListJSON(f *testing.F) {
	fuzzJSON(f, listkit.NewList(testkit.Recs("a"), testkit.RecOptions), `[{"ID":"a","Score":1},{"ID":"a"},null]`)
}

func FuzzSelectionJSON(f *testing.F) {
	fuzzJSON(f, listkit.NewSelection("a").WithDisabled("b"), `{"keys":["a","b"]}`, `{"all":true,"except":["c"]}`)
}

func FuzzPaginationJSON(f *testing.F) {
	fuzzJSON(f, listkit.NewPagination(9, 2), `{"page":2,"page_size":10,"total_items":45,"total_pages":5}`)
}

// The files in testdata/golden are what users have stored, by format version.
// Never change one: a new format gets a new folder, and the old must still open.

func golden(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/golden/1/" + name)
	require.NoError(t, err)
	return strings.TrimSpace(string(data))
}

// readGolden decodes a sample, and checks that it is written back the same.
func readGolden[V any](t *testing.T, name string) (value V) {
	t.Helper()
	text := golden(t, name)
	require.NoError(t, json.Unmarshal([]byte(text), &value))
	again, err := json.Marshal(value)
	require.NoError(t, err)
	assert.Equal(t, text, string(again))
	return value
}

func TestGoldenJSON(t *testing.T) {
	assert.Equal(t, []rec{{ID: "b", Score: 2}, {ID: "", Score: 0}, {ID: "é", Score: -1}}, readGolden[listkit.List[rec]](t, "list.json").Items())
	assert.Equal(t, []string{"", "a", "é"}, readGolden[listkit.Selection](t, "selection.json").Included())
	all := readGolden[listkit.Selection](t, "selection-all.json")
	assert.Equal(t, []bool{true, true, false}, []bool{all.IsAll(), all.Has("a"), all.Has("b")})
	assert.Equal(t, listkit.NewPagination(45, 10).GoTo(2), readGolden[listkit.Pagination](t, "pagination.json"))
	assert.Equal(t, listkit.NewPagination(listkit.UnknownTotal, 10).GoTo(7), readGolden[listkit.Pagination](t, "pagination-unknown.json"))
}

var goldenPosition = []any{
	nil, true, int64(math.MinInt64), uint64(math.MaxUint64), 0.1, "é", []byte{0, 255}, []byte(nil),
	time.Date(2026, 12, 21, 9, 30, 0, 1, time.FixedZone("CET", 3600)), time.Date(1900, 1, 1, 0, 0, 0, 0, time.UTC),
}

func TestGoldenCursors(t *testing.T) {
	const secret = "the secret of the golden cursors"
	codec := testkit.NewCodec(t, 0, secret).WithScope("/things")
	q := listkit.Query{Sort: []listkit.Sort{{"score", true}}, Search: "red", Cursor: golden(t, "cursor.txt")}
	position, err := codec.Open(q)
	require.NoError(t, err)
	assert.Equal(t, goldenPosition, position)

	// It was sealed on 1 January 2000.
	age := time.Since(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC))
	_, err = testkit.NewCodec(t, age+time.Hour, secret).WithScope("/things").Open(q)
	require.NoError(t, err)
	_, err = testkit.NewCodec(t, age-time.Hour, secret).WithScope("/things").Open(q)
	require.ErrorIs(t, err, listkit.ErrExpiredCursor)

	keyset := listkit.Keyset[rec]{Unique: "id", Codec: codec, Columns: map[string]listkit.KeysetColumn[rec]{
		"id":    {SQL: "id", Value: func(r rec) any { return r.ID }},
		"score": {SQL: "score", Value: func(r rec) any { return r.Score }},
	}}
	for name, where := range map[string]string{
		"cursor-next.txt":      "(score <= ?1 AND (score < ?1 OR (id > ?2)))",
		"cursor-prev.txt":      "(score >= ?1 AND (score > ?1 OR (id < ?2)))",
		"cursor-inclusive.txt": "(score >= ?1 AND (score > ?1 OR (id <= ?2)))",
	} {
		q.Cursor = golden(t, name)
		plan, err := keyset.Plan(q)
		require.NoError(t, err, name)
		assert.Equal(t, where, plan.Where, name)
		assert.Equal(t, []any{int64(7), "g"}, plan.Args, name)
	}
}

// These use what the first cursors had no need of.
func TestGoldenCursorsOfOtherOrdersAndTypes(t *testing.T) {
	keyset := listkit.Keyset[rec]{
		Dialect: listkit.PostgreSQL, Unique: "id", UniqueFollowsSort: true, Codec: testkit.NewCodec(t, 0, "the secret of the golden cursors"),
		Columns: map[string]listkit.KeysetColumn[rec]{
			"id":    {SQL: "id", Value: func(r rec) any { return r.ID }},
			"score": {SQL: "score", Value: func(r rec) any { return r.Score }, Nullable: true, NullsFirst: true},
		},
	}
	for name, want := range map[string]string{
		"cursor-order.txt": "(score <= $1 AND (score < $1 OR (id < $2))) score DESC NULLS FIRST, id DESC [7 g]",
		"cursor-last.txt":  "(1 = 1) score ASC NULLS LAST, id ASC []",
	} {
		plan, err := keyset.Plan(listkit.Query{Sort: []listkit.Sort{{"score", true}}, Cursor: golden(t, name)})
		require.NoError(t, err, name)
		assert.Equal(t, want, fmt.Sprint(plan.Where, " ", plan.OrderBy, " ", plan.Args))
	}
	types := golden(t, "cursor-types.txt")
	opened, err := keyset.Codec.Open(listkit.Query{Cursor: types})
	require.NoError(t, err)
	var args []any
	for i, value := range storedValues(t, "the secret of the golden cursors", types) {
		assert.Equal(t, position.Basic(value), opened[i])
		args = append(args, position.PostgresArg(value))
	}
	assert.Equal(t, []any{"01:00:00.000000", "10.0.0.1", "08:00:2b:01:02:03", "ab000000-0000-0000-0000-000000000001", "::1", "10.0.0.0/8"}, args)
}

// storedValues decrypts a cursor as docs/formats.md describes, and returns its
// values with the types that CursorCodec.Open drops. The cursor has no scope,
// search text or sort.
func storedValues(t *testing.T, secret, cursor string) []any {
	t.Helper()
	const versionAndSalt, timeAndFlags = 1 + 24, 8 + 1
	mac := func(key, message []byte) []byte {
		hash := hmac.New(sha256.New, key)
		hash.Write(message)
		return hash.Sum(nil)
	}
	raw, err := base64.RawURLEncoding.DecodeString(cursor)
	require.NoError(t, err)
	block, err := aes.NewCipher(mac(mac([]byte(secret), []byte("listkit cursor")), raw[:versionAndSalt]))
	require.NoError(t, err)
	gcm, err := cipher.NewGCMWithRandomNonce(block)
	require.NoError(t, err)
	twoEmptyTexts := []byte{0, 0}
	plain, err := gcm.Open(nil, nil, raw[versionAndSalt:], twoEmptyTexts)
	require.NoError(t, err)
	values, ok := position.Read(plain[timeAndFlags:])
	require.True(t, ok)
	return values
}
