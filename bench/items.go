package main

import (
	"fmt"
	"math/rand/v2"
	"runtime"

	"github.com/listkit/listkit"
)

type item struct {
	ID    string
	Score int
}

type list = listkit.List[item]

var (
	keyed   = listkit.ListOptions[item]{Key: func(it item) string { return it.ID }}
	byScore = listkit.By(func(it item) int { return it.Score })
	extra   = item{"extra", 2}

	allSizes = []int{100, 10_000, million}

	// Results go here, so that the compiler cannot drop the work.
	sinkInt     int
	sinkList    list
	sinkItems   []item
	sinkVirtual []listkit.VirtualItem
)

// emptySinks lets go of the results, which would slow later collections.
func emptySinks() {
	runtime.KeepAlive(sinkInt + sinkList.Len() + len(sinkItems) + len(sinkVirtual))
	sinkList, sinkItems, sinkVirtual = list{}, nil, nil
}

const million = 1_000_000

func newItems(n int) []item {
	rng, items := rand.New(rand.NewPCG(1, 1)), make([]item, n)
	for i := range items {
		items[i] = item{fmt.Sprintf("id-%07d", i), rng.IntN(n)}
	}
	return items
}

// spot returns the ith of a fixed, scattered series of indexes below n.
func spot(i, n int) int {
	x := uint64(i+1) * 0x9E3779B97F4A7C15
	x = (x ^ x>>29) * 0xBF58476D1CE4E5B9
	return int(x >> 32 * uint64(n) >> 32)
}
