package pages

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

// tens returns a run of pages of ten rows. Page n has the cursors <n and >n.
func tens(count int) Run {
	answer := func(n int) Answer {
		return Answer{Cursors: [2]string{fmt.Sprint("<", n), fmt.Sprint(">", n)}, Received: 10, Added: 10}
	}
	r := Start(Ask{}, answer(1))
	for n := 2; n <= count; n++ {
		r.Add(r.Beyond(Late), answer(n))
	}
	return r
}

func shares(r Run) (rows []int) {
	for _, p := range r.pages.Range(0, r.pages.Len()) {
		rows = append(rows, p.rows)
	}
	return rows
}

func TestShed(t *testing.T) {
	r := tens(5)
	assert.Equal(t, 10, r.Shed(Early, 2, 19), "only as far as there is room")
	assert.Equal(t, 20, r.Shed(Late, 2, 99))
	assert.Equal(t, []Ask{{"<2", true, 10, nil}, {">3", false, 30, nil}}, []Ask{r.Beyond(Early), r.Beyond(Late)})
	first, fetches := r.Again(20)
	assert.Equal(t, Ask{Cursor: ">1", Offset: 10}, first)
	assert.Equal(t, 2, fetches)
}

func TestFollowAndCut(t *testing.T) {
	r := tens(3)
	r.Follow(34, func(i int) (int, int) { return i + 1, i + 2 }) // one in front, and three behind
	assert.Equal(t, []int{11, 10, 13}, shares(r))

	r.Cut(Late, 2, "past a gap", "")
	assert.Equal(t, ">3", r.Beyond(Late).Cursor)
	atTheGap := r
	atTheGap.Cut(Late, 1, "not needed", "")
	assert.Equal(t, Ask{Cursor: ">3", Offset: 30}, atTheGap.Beyond(Late))
	r.Cut(Late, 2, "after", "")
	assert.Equal(t, "after", r.Beyond(Late).Cursor)

	r.Cut(Early, 14, "before", "from")
	assert.Equal(t, []int{7, 9}, shares(r))
	first, _ := r.Again(16)
	assert.Equal(t, []string{"before", "from"}, []string{r.Beyond(Early).Cursor, first.Cursor})
}

func TestCutTakesRowsOffTheOffset(t *testing.T) {
	r := tens(3)
	r.Cut(Late, 4, "after", "")
	assert.Equal(t, Ask{Cursor: "after", Offset: 26}, r.Beyond(Late))
}

func TestAnEmptyPageJoinsItsNeighbour(t *testing.T) {
	r := tens(2)
	r.Add(r.Beyond(Late), Answer{Cursors: [2]string{"<3", ">3"}, Meta: "later"})
	assert.Equal(t, []int{10, 10}, shares(r))
	assert.Equal(t, Ask{">3", false, 20, "later"}, r.Beyond(Late))

	r.Add(r.Beyond(Early), Answer{Cursors: [2]string{"<0", ">0"}})
	assert.Equal(t, "<0", r.Beyond(Early).Cursor)
	_, fetches := r.Again(20)
	assert.Equal(t, 3, fetches, "a refresh goes through the later one, but starts after the earlier")
}
