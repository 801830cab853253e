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

// hits are the indexes of the items that pass a test, as a bit set: item i is bit
// i%64 of word i/64. A nil *hits is all the items.
type hits struct {
	words  []uint64 // with a spare word at the end, so that mask can always read two
	scores [][]int  // for each chunk, the scores of its hits in order, or nil
	before []int    // for each chunk, how many hits come before it; then the total
}

func newHits(items int) *hits {
	chunks := chunksFor(items)
	return &hits{
		words:  make([]uint64, items/64+2),
		scores: make([][]int, chunks),
		before: make([]int, chunks+1),
	}
}

// add records a hit after those that its chunk has.
func (h *hits) add(at, score int, scored bool) {
	h.words[at/64] |= 1 << (at % 64)
	if scored {
		chunk := at / chunkRows
		h.scores[chunk] = append(h.scores[chunk], score)
	}
}

// set records hits among the items from at on, which must lie in one chunk.
func (h *hits) set(at int, mask uint64) {
	h.words[at/64] |= mask << (at % 64)
	// Write the next word only if bits spill into it. Otherwise it may belong to
	// another goroutine's chunk.
	if spill := mask >> (64 - at%64); spill != 0 {
		h.words[at/64+1] |= spill
	}
}

// counted finishes h, once it has all its hits.
func (h *hits) counted() *hits {
	for chunk := range h.scores {
		end := min(len(h.words), (chunk+1)*chunkRows/64)
		h.before[chunk+1] = h.before[chunk] + h.inChunk(chunk, end)
	}
	return h
}

// inChunk counts a chunk's hits in the words before index end.
func (h *hits) inChunk(chunk, end int) (n int) {
	for _, word := range h.words[chunk*chunkRows/64 : end] {
		n += bits.OnesCount64(word)
	}
	return n
}

func (h *hits) len() int { return h.before[len(h.before)-1] }

// size returns about how many bytes h holds.
func (h *hits) size() int {
	const sliceHeader = 3 // ints
	n := len(h.before) + sliceHeader*len(h.scores)
	for _, scores := range h.scores {
		n += cap(scores)
	}
	return 8*len(h.words) + n*bits.UintSize/8
}

// lookup returns an item's score, how many hits come before it, and whether it is one.
func (h *hits) lookup(at int) (score, before int, ok bool) {
	if h == nil {
		return 0, at, true
	}
	chunk := at / chunkRows
	word := h.words[at/64]
	bit := uint64(1) << (at % 64)
	// The chunk has k hits before the item: those of earlier words, and of lower bits.
	k := h.inChunk(chunk, at/64) + bits.OnesCount64(word&(bit-1))
	ok = word&bit != 0
	if ok && h.scores[chunk] != nil {
		score = h.scores[chunk][k]
	}
	return score, h.before[chunk] + k, ok
}

// next returns the first hit in [at, end), or at least end.
func (h *hits) next(at, end int) int {
	if h == nil {
		return at
	}
	for at < end {
		if word := h.words[at/64] >> (at % 64); word != 0 {
			return at + bits.TrailingZeros64(word)
		}
		at = at&^63 + 64 // the start of the next word
	}
	return at
}

// mask returns which of n items from at on are hits, for n below 64.
func (h *hits) mask(at, n int) uint64 {
	all := uint64(1)<<n - 1
	if h == nil {
		return all
	}
	// The items may lie across two words.
	low := h.words[at/64] >> (at % 64)
	high := h.words[at/64+1] << (64 - at%64)
	return (low | high) & all
}
