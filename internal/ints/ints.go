// Package ints is arithmetic for which no int is too large or too negative:
// results saturate or are clamped, and never wrap round.
package ints

import (
	"fmt"
	"math"
	"math/bits"
)

// Clamp returns the value nearest to v in [lo, hi], or lo if that is empty.
func Clamp(v, lo, hi int) int { return max(lo, min(v, hi)) }

// ClampRange returns the part of [start, end) that lies in [0, n).
func ClampRange(start, end, n int) (lo, hi int) {
	lo = Clamp(start, 0, n)
	return lo, Clamp(end, lo, n)
}

// Add returns a+b, or the int nearest to it.
func Add(a, b int) int {
	if b > 0 {
		return min(a, math.MaxInt-b) + b
	}
	return max(a, math.MinInt-b) + b
}

// Mul returns a*b, or the int nearest to it. Neither may be negative.
func Mul(a, b int) int { return Narrow(WideMul(uint64(a), uint64(b))) }

// WideAdd returns a+b, saturating. A saturated sum less any int is still no
// smaller than math.MaxInt, so Narrow gives the right answer for it.
func WideAdd(a, b uint64) uint64 {
	sum, carry := bits.Add64(a, b, 0)
	return sum | -carry // a carry of 1 sets every bit
}

// WideMul returns a*b, saturating.
func WideMul(a, b uint64) uint64 {
	over, product := bits.Mul64(a, b)
	if over != 0 {
		return math.MaxUint64
	}
	return product
}

// Narrow returns the int nearest to v.
func Narrow(v uint64) int { return int(min(v, math.MaxInt)) }

// CeilDiv returns a/b rounded up, for a >= 0 and b > 0.
func CeilDiv(a, b int) int {
	if a == 0 {
		return 0
	}
	return (a-1)/b + 1
}

// OrDefault reads an option for which 0 means the default and a negative
// number means none.
func OrDefault[N ~int | ~int64](option, fallback N) N {
	if option == 0 {
		return fallback
	}
	return max(option, 0)
}

// CheckIndex panics unless i is in [0, n).
func CheckIndex(i, n int) {
	if uint(i) >= uint(n) { // a negative i becomes very large
		panic(IndexError{index: i, length: n})
	}
}

// An IndexError is formatted only when read, which lets CheckIndex inline.
type IndexError struct{ index, length int }

func (e IndexError) Error() string {
	return fmt.Sprintf("listkit: index out of range [%d] with length %d", e.index, e.length)
}

// EnumName returns the name of an enum's value, or Type(7) if it has none.
func EnumName[E ~int](value E, typeName string, names ...string) string {
	if value < 0 || int(value) >= len(names) {
		return fmt.Sprintf("%s(%d)", typeName, int(value))
	}
	return names[value]
}
