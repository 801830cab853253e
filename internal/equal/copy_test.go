package equal

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCopy(t *testing.T) {
	type inner struct{ Tags []string }
	type filter struct {
		inner
		Lists  [1]map[string][]int
		Shared *int
		hidden []int
	}
	tags := []string{"a"}
	list := []int{1}
	loop := []any{nil, filter{inner{tags}, [1]map[string][]int{{"x": list}}, &list[0], list}, []int(nil)}
	loop[0] = loop
	copied := Copy(loop)
	assert.True(t, reflect.DeepEqual(loop, copied))

	tags[0] = "b"
	list[0] = 2
	assert.Equal(t, filter{inner{[]string{"a"}}, [1]map[string][]int{{"x": {1}}}, &list[0], []int{2}}, copied[1])
}
