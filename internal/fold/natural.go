package fold

import (
	"cmp"
	"sync"
)

// textPairs holds scratch space, so that a comparison need not allocate.
var textPairs = sync.Pool{New: func() any {
	return &[2]Text{{forSorting: true}, {forSorting: true}}
}}

// CompareNatural compares two strings folded, with runs of digits as numbers.
func CompareNatural(a, b string) int {
	if isASCII(a) && isASCII(b) {
		return compareNatural(a, b)
	}
	texts := textPairs.Get().(*[2]Text)
	defer textPairs.Put(texts)
	texts[0].Set(a)
	texts[1].Set(b)
	return compareNatural(texts[0].Bytes, texts[1].Bytes)
}

// compareNatural takes texts that are folded, but for the case of ASCII. Digits
// are neighbours in ASCII, so against anything else each compares as "0" does.
func compareNatural[S string | []byte](a, b S) int {
	for len(a) > 0 && len(b) > 0 {
		if !isDigit(a[0]) || !isDigit(b[0]) {
			x, y := lowerASCII(a[0]), lowerASCII(b[0])
			if x != y {
				return cmp.Compare(x, y)
			}
			a, b = a[1:], b[1:]
			continue
		}
		var x, y S
		x, a = cutNumber(a)
		y, b = cutNumber(b)
		// Without leading zeros, the longer number is the greater.
		if len(x) != len(y) {
			return cmp.Compare(len(x), len(y))
		}
		for i := range len(x) {
			if x[i] != y[i] {
				return cmp.Compare(x[i], y[i])
			}
		}
	}
	return cmp.Compare(len(a), len(b))
}

// cutNumber returns the digits that s starts with, less leading zeros, and the rest.
func cutNumber[S string | []byte](s S) (number, rest S) {
	for len(s) > 0 && s[0] == '0' {
		s = s[1:]
	}
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return s[:n], s[n:]
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
