package walks

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/listkit/listkit/internal/testkit"
)

// rec is the item of most tests.
type rec = testkit.Rec

// dice drive a random walk from bytes, so that one walk serves both a seeded
// test and the fuzzer.
type dice struct{ data []byte }

func seededDice(seed uint64, size int) *dice {
	rng := rand.New(rand.NewPCG(seed, 0))
	d := &dice{make([]byte, size)}
	for i := range d.data {
		d.data[i] = byte(rng.Uint32())
	}
	return d
}

func (d *dice) more() bool { return len(d.data) > 0 }

// roll returns a number in [0, n), or 0 once the bytes have run out.
func (d *dice) roll(n int) int {
	v := 0
	for span := 1; span < n && d.more(); span *= 256 {
		v = v*256 + int(d.data[0])
		d.data = d.data[1:]
	}
	return v % max(n, 1)
}

// pick returns one of the choices.
func pick[T any](d *dice, choices []T) T { return choices[d.roll(len(choices))] }

func (d *dice) oneIn(n int) bool { return d.roll(n) == n-1 }

// index returns an index for n items: often at an end, sometimes beyond one.
func (d *dice) index(n int) int {
	switch d.roll(6) {
	case 0:
		return d.roll(4) - 1
	case 1:
		return n + 1 - d.roll(4)
	}
	return d.roll(n)
}

// snapshot picks one of n snapshots to go on from: mostly the newest, sometimes
// an old one, which forks it.
func (d *dice) snapshot(n int) int {
	if d.oneIn(8) {
		return d.roll(n)
	}
	return n - 1
}

// walkSeeds runs a walk once for each of some seeds.
func walkSeeds(t *testing.T, seeds, size int, walk func(*testing.T, *dice)) {
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { walk(t, seededDice(seed, size)) })
	}
}

// fuzzWalk lets the fuzzer throw the dice of a walk.
func fuzzWalk(f *testing.F, walk func(*testing.T, *dice)) {
	for seed := range uint64(8) {
		f.Add(seededDice(1000+seed, 200).data)
	}
	f.Fuzz(func(t *testing.T, data []byte) { walk(t, &dice{data[:min(len(data), 600)]}) })
}
