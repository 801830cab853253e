package listkit_test

import (
	"cmp"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

func TestCompareNatural(t *testing.T) {
	ascending := strings.Fields(`- 0 00 2 010 10 99999999999999999999 100000000000000000000 _ a a-1 a1 a1b A2 a10
		Éclair éclair2 eclair10 f٢ f9 f١٠ f११ File1.9 file1.10 file02 file2 File10 o’a o'b straße2 STRASSE10 z
		я2 Я10 ア か キ 가 가나 각 나`)
	for i, a := range ascending {
		for j, b := range ascending {
			assert.Equal(t, cmp.Compare(i, j), listkit.CompareNatural(a, b), "%s, %s", a, b)
		}
	}
	assert.Negative(t, listkit.ByFunc(testkit.RecID, listkit.CompareNatural)(rec{ID: "v9"}, rec{ID: "v10"}))
}

// checkTotalOrder checks the laws of a strict total order on three strings.
func checkTotalOrder(t *testing.T, a, b, c string) {
	ab := listkit.CompareNatural(a, b)
	testkit.Must(t, ab == -listkit.CompareNatural(b, a) && (ab == 0) == (a == b), "only equal strings tie")
	testkit.Must(t, ab > 0 || listkit.CompareNatural(b, c) > 0 || listkit.CompareNatural(a, c) <= 0, "it is transitive")
}

func TestCompareNaturalIsATotalOrder(t *testing.T) {
	pieces := []string{"0", "1", "9", "٠", "٢", "²", "a", "A", "á", ":", "-", "–", "\u00ad", "\u0301", "か", "カ", "가", "ㄱ", "\u11a8", "🇺", "\xff"}
	rng := rand.New(rand.NewPCG(1, 2))
	text := func() (s string) {
		for range rng.IntN(4) {
			s += pieces[rng.IntN(len(pieces))]
		}
		return s
	}
	for range 50_000 {
		start := text() // so that the strings often differ only late
		checkTotalOrder(t, start+text(), start+text(), start+text())
	}
}

func FuzzCompareNatural(f *testing.F) {
	f.Add("a01", "A1", "á1")
	f.Add("1:", "1/", "1²\xff")
	f.Add("١٠", "1\u00ad0", "각")
	f.Fuzz(checkTotalOrder)
}
