package listkit

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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
	checkJSON(t, NewList([]byte{9}, ListOptions[byte]{Unique: true, SizeLimit: 2}), map[string]string{
		`null`:      `[]`,
		"\t[ ]\n":   `[]`,
		`[1,2,3,2]`: `[3,2]`,
	}, map[string]string{
		`"AQI="`:                              `cannot read "\"AQI=\"" as a List`,
		`[1,"x"]`:                             "want an array",
		`[` + strings.Repeat("9", 5000) + `]`: "cannot unmarshal number",
	})
	var typeErr *json.UnmarshalTypeError
	assert.ErrorAs(t, json.Unmarshal([]byte(`["x"]`), new(List[int])), &typeErr)
}

func TestSelectionJSON(t *testing.T) {
	checkJSON(t, NewSelection("old").WithDisabled("z"), map[string]string{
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
	checkJSON(t, Selection{}.WithMode(SelectSingle), map[string]string{
		`{"keys":["b","a"]}`: `{"keys":["a"]}`,
		`{"all":true}`:       `{"keys":[]}`,
	}, nil)
	_, err := json.Marshal(NewSelection("\xff"))
	assert.ErrorContains(t, err, "want UTF-8")
}

func TestAllButOneSurvivesJSON(t *testing.T) {
	var s Selection
	require.NoError(t, json.Unmarshal([]byte(toJSON(t, s.SelectAll().Deselect("b"))), &s))
	assert.Equal(t, []string{"a", "c", "later"}, s.Keys(keyedList("a", "b", "c", "later")))
}

func TestPaginationJSON(t *testing.T) {
	checkJSON(t, NewPagination(99, 3).Next(), map[string]string{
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
	p := Pagination{}.WithSiblings(3)
	require.NoError(t, json.Unmarshal([]byte(`{"page_size":1,"total_items":50}`), &p))
	assert.Equal(t, NewPagination(50, 1).WithSiblings(3), p)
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
	fuzzJSON(f, NewList(recs("a"), recOptions), `[{"ID":"a","Score":1},{"ID":"a"},null]`)
}

func FuzzSelectionJSON(f *testing.F) {
	fuzzJSON(f, NewSelection("a").WithDisabled("b"), `{"keys":["a","b"]}`, `{"all":true,"except":["c"]}`)
}

func FuzzPaginationJSON(f *testing.F) {
	fuzzJSON(f, NewPagination(9, 2), `{"page":2,"page_size":10,"total_items":45,"total_pages":5}`)
}
