package equal

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

type ring struct {
	next []*ring
	n    int
}

func newRing(n int) ring {
	r := &ring{n: n}
	r.next = []*ring{r, r}
	return *r
}

func TestSamenessOfAnyItems(t *testing.T) {
	type boxed struct{ v any }
	one, other := new(1), new(1)
	negZero := math.Copysign(0, -1)
	slice := []int{1}
	table := map[string]int{"a": 1}
	for i, c := range []struct {
		a, b             any
		equal, identical bool
	}{
		{nil, nil, true, true},
		{nil, 0, false, false},
		{1, int8(1), false, false},
		{one, one, true, true},
		{one, other, false, false},
		{[]*int{one}, []*int{other}, true, false},
		{0.0, negZero, true, false},
		{[]float64{0}, []float64{negZero}, true, false},
		{math.NaN(), math.NaN(), false, true},
		{1i, 1i, true, true},
		{[]complex64{1i}, []complex64{2i}, false, false},
		{slice, slice, true, true},
		{slice, []int{1}, true, false},
		{[]byte("a"), []byte("b"), false, false},
		{[]uint{1}, []uint{2}, false, false},
		{[]bool{true}, []bool{false}, false, false},
		{table, table, true, true},
		{map[int]int{}, map[int]int{}, true, false},
		{map[int]string{1: "a", 2: "b"}, map[int]string{2: "b", 1: "a"}, true, false},
		{map[int]string{1: "a", 2: "b"}, map[int]string{1: "b", 2: "a"}, false, false},
		{boxed{slice}, boxed{[]int{1}}, true, false},
		{boxed{slice}, boxed{1}, false, false},
		{[1]any{slice}, [1]any{slice}, true, true},
		{[2]int{1, 2}, [2]int{1, 3}, false, false},
		{[0][]int{}, [0][]int{}, true, true},
		{newRing, newRing, false, false},
		{newRing(1), newRing(1), true, false},
		{newRing(1), newRing(2), false, false},
	} {
		assert.Equal(t, c.equal, To(c.a)(c.b), "row %d", i)
		assert.Equal(t, c.equal, To(c.b)(c.a), "row %d", i)
		assert.Equal(t, c.equal, NewSet(Rule[any]{}, c.a).Find(c.b) == 0, "row %d", i)
		assert.Equal(t, c.identical, Identical(&c.a, &c.b), "row %d", i)
	}
}
