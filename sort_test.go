package listkit

import (
	"cmp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCompareNatural(t *testing.T) {
	ascending := strings.Fields(`- 0 00 2 010 10 99999999999999999999 100000000000000000000 _ a a-1 a1 a1b A2 a10
		Éclair éclair2 eclair10 File1.9 file1.10 file02 file2 File10 straße2 STRASSE10 z я2 Я10`)
	for i, a := range ascending {
		for j, b := range ascending {
			assert.Equal(t, cmp.Compare(i, j), CompareNatural(a, b), "%s, %s", a, b)
		}
	}
	assert.Negative(t, ByFunc(recID, CompareNatural)(rec{ID: "v9"}, rec{ID: "v10"}))
}

func FuzzCompareNatural(f *testing.F) {
	f.Add("a01", "A1", "á1")
	f.Add("1:", "1/", "1²\xff")
	f.Fuzz(func(t *testing.T, a, b, c string) {
		ab := CompareNatural(a, b)
		must(t, ab == -CompareNatural(b, a) && (ab == 0) == (a == b), "only equal strings tie")
		must(t, ab > 0 || CompareNatural(b, c) > 0 || CompareNatural(a, c) <= 0, "it is transitive")
	})
}
