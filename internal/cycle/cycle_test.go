package cycle

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCyclesAreFoundWithinTwoTurns(t *testing.T) {
	for _, start := range []int{0, 1, 7, 5000} {
		for length := 2; length < 40; length++ {
			cursor := func(i int) string { return strconv.Itoa(min(i, start+max(0, i-start)%length)) }
			var trail *Trail
			i := 0
			for closes := false; !closes; i++ {
				trail, closes = trail.Step(cursor(i-1), cursor(i))
				require.Less(t, i, start+2*length)
			}
			require.Greater(t, i, start+length, "no false alarm")
		}
	}
}

func TestTheTrailStaysShort(t *testing.T) {
	var trail *Trail
	for i := range 100_000 {
		trail, _ = trail.Step("", strconv.Itoa(1e6+i))
	}
	depth := 0
	for ; trail != nil; trail = trail.below {
		depth++
	}
	require.Less(t, depth, 30)
}
