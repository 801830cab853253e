package listkit

import (
	"fmt"
	"math"
	"math/bits"
)

// clamp returns the value nearest to v in [lo, hi], or lo if that is empty.
func clamp(v, lo, hi int) int { return max(lo, min(v, hi)) }

// clampRange returns the part of [start, end) that lies in [0, n).
func clampRange(start, end, n int) (lo, hi int) {
	lo = clamp(start, 0, n)
	return lo, clamp(end, lo, n)
}

// satAdd returns a+b, or the int nearest to it.
func satAdd(a, b int) int {
	if b > 0 {
		return min(a, math.MaxInt-b) + b
	}
	return max(a, math.MinInt-b) + b
}

// satMul returns a*b, or the int nearest to it. Neither may be negative.
func satMul(a, b int) int { return narrow(wideMul(uint64(a), uint64(b))) }

// wideAdd returns a+b, saturating. A saturated sum less any int is still no
// smaller than math.MaxInt, so narrow gives the right answer for it.
func wideAdd(a, b uint64) uint64 {
	sum, carry := bits.Add64(a, b, 0)
	return sum | -carry
}

// wideMul returns a*b, saturating.
func wideMul(a, b uint64) uint64 {
	over, product := bits.Mul64(a, b)
	if over != 0 {
		return math.MaxUint64
	}
	return product
}

// narrow returns the int nearest to v.
func narrow(v uint64) int { return int(min(v, math.MaxInt)) }

// ceilDiv returns a/b rounded up, for a >= 0 and b > 0.
func ceilDiv(a, b int) int {
	if a == 0 {
		return 0
	}
	return (a-1)/b + 1
}

// orDefault reads an option for which 0 means the default and a negative
// number means none.
func orDefault[N ~int | ~int64](option, fallback N) N {
	if option == 0 {
		return fallback
	}
	return max(option, 0)
}

// checkIndex panics unless i is in [0, n).
func checkIndex(i, n int) {
	if uint(i) >= uint(n) {
		panic(indexError{i, n})
	}
}

// An indexError is formatted only when read, which lets checkIndex inline.
type indexError struct{ index, length int }

func (e indexError) Error() string {
	return fmt.Sprintf("listkit: index out of range [%d] with length %d", e.index, e.length)
}

// enumName returns the name of an enum's value, or Type(7) if it has none.
func enumName[E ~int](value E, typeName string, names ...string) string {
	if value < 0 || int(value) >= len(names) {
		return fmt.Sprintf("%s(%d)", typeName, int(value))
	}
	return names[value]
}
