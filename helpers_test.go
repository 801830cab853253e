package listkit

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// rec is the item of most tests.
type rec struct {
	ID    string
	Score int
}

func recID(r rec) string   { return r.ID }
func recScore(r rec) int   { return r.Score }
func self(s string) string { return s }

var (
	recOptions = ListOptions[rec]{Key: recID}
	recColumns = Columns[rec]{"id": By(recID), "score": By(recScore)}
)

// recs reads "a:1 b" as {a 1} {b 0}.
func recs(text string) []rec {
	out := []rec{}
	for field := range strings.FieldsSeq(text) {
		id, score, _ := strings.Cut(field, ":")
		n, _ := strconv.Atoi(score)
		out = append(out, rec{id, n})
	}
	return out
}

func recsOf(keys []string) []rec { return recs(strings.Join(keys, " ")) }

// manyRecs returns n items with distinct IDs and seeded random scores.
func manyRecs(n int) []rec {
	rng := rand.New(rand.NewPCG(1, 1))
	out := make([]rec, n)
	for i := range out {
		out[i] = rec{strconv.Itoa(i), rng.IntN(n)}
	}
	return out
}

func ids(items []rec) []string {
	out := []string{}
	for _, r := range items {
		out = append(out, r.ID)
	}
	return out
}

func idText(items []rec) string { return strings.Join(ids(items), " ") }

func keyedList(keys ...string) List[string] { return NewList(keys, ListOptions[string]{Key: self}) }

// replayPeer calls check with each case of a file in testdata/peers.
func replayPeer[C any](t *testing.T, name string, want int, check func(at string, c C)) {
	t.Helper()
	file, err := os.Open("testdata/peers/" + name + ".jsonl.gz")
	require.NoError(t, err)
	defer func() { require.NoError(t, file.Close()) }()
	text, err := gzip.NewReader(file)
	require.NoError(t, err)
	lines := 0
	for decoder := json.NewDecoder(text); decoder.More(); {
		var c C
		require.NoError(t, decoder.Decode(&c))
		lines++
		check(fmt.Sprintf("%s line %d", name, lines), c)
	}
	require.Equal(t, want, lines)
}

// equalIfSet compares got with a peer's answer, if one was recorded.
func equalIfSet[V any](t *testing.T, want *V, got V, at string) {
	t.Helper()
	if want != nil {
		require.Equal(t, *want, got, at)
	}
}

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
		v, d.data = v*256+int(d.data[0]), d.data[1:]
	}
	return v % max(n, 1)
}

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

// must is require.True for inner loops, where testify's overhead would show.
func must(t *testing.T, ok bool, what string) {
	if !ok {
		t.Helper()
		t.Fatal("does not hold: " + what)
	}
}

// invariants is must in the form that the internal packages' Check methods take.
func invariants(t *testing.T) func(bool, string) {
	return func(ok bool, what string) { must(t, ok, what) }
}

func count(n int) []int {
	out := make([]int, n)
	for i := range out {
		out[i] = i
	}
	return out
}

// heapGrowth returns how many more bytes stay allocated while build's result is kept.
func heapGrowth[V any](build func() V) int {
	live := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before, value := live(), build()
	defer runtime.KeepAlive(&value)
	return live() - before
}
