package rows

import (
	"math/bits"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/nodesize"
)

// chunkRows is how many items one goroutine takes at a time. It is a multiple of
// 64, so that no two write to one word.
const chunkRows = 64 * nodesize.ChunkCap * 2

func chunksFor(items int) int { return ints.CeilDiv(items, chunkRows) }

// hits are the indexes of the items that pass a test; nil is all of them.
type hits struct {
	words  []uint64 // a bit for each item, and a word to spare
	scores [][]int  // by chunk, of its hits in order; nil if there are no scores
	before []int    // by chunk, how many hits come before it; and then all
}

func newHits(items int) *hits {
	chunks := chunksFor(items)
	return &hits{words: make([]uint64, items/64+2), scores: make([][]int, chunks), before: make([]int, chunks+1)}
}

// add records a hit after those that its chunk has.
func (h *hits) add(at, score int, scored bool) {
	if h.words[at/64] |= 1 << (at % 64); scored {
		h.scores[at/chunkRows] = append(h.scores[at/chunkRows], score)
	}
}

// set records hits among the items from at on, which must lie in one chunk.
func (h *hits) set(at int, mask uint64) {
	h.words[at/64] |= mask << (at % 64)
	if spill := mask >> (64 - at%64); spill != 0 {
		h.words[at/64+1] |= spill
	}
}

// counted finishes h, once it has all its hits.
func (h *hits) counted() *hits {
	for chunk := range h.scores {
		h.before[chunk+1] = h.before[chunk] + h.inChunk(chunk, min(len(h.words), (chunk+1)*chunkRows/64))
	}
	return h
}

// inChunk counts a chunk's hits, up to a word.
func (h *hits) inChunk(chunk, end int) (n int) {
	for _, word := range h.words[chunk*chunkRows/64 : end] {
		n += bits.OnesCount64(word)
	}
	return n
}

func (h *hits) len() int { return h.before[len(h.before)-1] }

// lookup returns an item's score, how many hits come before it, and whether it is one.
func (h *hits) lookup(at int) (score, before int, ok bool) {
	if h == nil {
		return 0, at, true
	}
	chunk, word, bit := at/chunkRows, h.words[at/64], uint64(1)<<(at%64)
	k := h.inChunk(chunk, at/64) + bits.OnesCount64(word&(bit-1))
	if ok = word&bit != 0; ok && h.scores[chunk] != nil {
		score = h.scores[chunk][k]
	}
	return score, h.before[chunk] + k, ok
}

// next returns the first hit in [at, end), or at least end.
func (h *hits) next(at, end int) int {
	for ; h != nil && at < end; at = at&^63 + 64 {
		if word := h.words[at/64] >> (at % 64); word != 0 {
			return at + bits.TrailingZeros64(word)
		}
	}
	return at
}

// mask returns which of n items from at on are hits, for n below 64.
func (h *hits) mask(at, n int) uint64 {
	if h == nil {
		return 1<<n - 1
	}
	return (h.words[at/64]>>(at%64) | h.words[at/64+1]<<(64-at%64)) & (1<<n - 1)
}
