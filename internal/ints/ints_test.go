package ints

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
)

// nearest returns the int nearest to an exact result.
func nearest(exact *big.Int) int {
	switch {
	case exact.Cmp(big.NewInt(math.MaxInt)) > 0:
		return math.MaxInt
	case exact.Cmp(big.NewInt(math.MinInt)) < 0:
		return math.MinInt
	}
	return int(exact.Int64())
}

func TestArithmeticSaturates(t *testing.T) {
	edges := []int{math.MinInt, math.MinInt + 1, -2, -1, 0, 1, 2, math.MaxInt / 2, math.MaxInt - 1, math.MaxInt}
	for _, a := range edges {
		for _, b := range edges {
			x, y := big.NewInt(int64(a)), big.NewInt(int64(b))
			assert.Equal(t, nearest(new(big.Int).Add(x, y)), Add(a, b))
			if a >= 0 && b >= 0 {
				assert.Equal(t, nearest(new(big.Int).Mul(x, y)), Mul(a, b))
			}
		}
	}
	assert.Equal(t, uint64(math.MaxUint64), WideAdd(math.MaxUint64, 2))
	assert.Equal(t, []int{0, 1, 2, math.MaxInt/2 + 1}, []int{CeilDiv(0, 3), CeilDiv(3, 3), CeilDiv(4, 3), CeilDiv(math.MaxInt, 2)})
}

func TestClamps(t *testing.T) {
	assert.Equal(t, []int{1, 2, 3, 1}, []int{Clamp(0, 1, 3), Clamp(2, 1, 3), Clamp(9, 1, 3), Clamp(5, 1, 0)})
	lo, hi := ClampRange(4, -1, 9)
	assert.Equal(t, []int{4, 4}, []int{lo, hi})
	assert.Equal(t, []int{7, 0, 2}, []int{OrDefault(0, 7), OrDefault(-1, 7), OrDefault(2, 7)})
	assert.PanicsWithError(t, "listkit: index out of range [-1] with length 2", func() { CheckIndex(-1, 2) })
}
