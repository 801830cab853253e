// Package cycle notices a sequence of cursors going round, by Nivasch's stack
// ("Cycle detection using a stack", 2004).
//
// The stack holds the cursors that hash lower than every later one, which are
// O(log n) of n. The lowest cursor of a cycle is never popped once the cycle has
// begun, so it is met again within two turns, however late that is.
package cycle

import (
	"crypto/sha256"
	"encoding/binary"
)

// A Trail is what is remembered of the cursors so far; nil is none. It never
// changes.
type Trail struct {
	cursor string
	hash   uint64
	below  *Trail
}

// Step returns the trail after going from one cursor to another, and whether
// that closes a cycle. Staying at a cursor does not, as some servers page so.
func (t *Trail) Step(from, to string) (next *Trail, closes bool) {
	if from == to {
		return t, false
	}
	// Cursors often ascend, and unhashed they would then all stay.
	sum := sha256.Sum256([]byte(to))
	hash := binary.BigEndian.Uint64(sum[:])
	for t != nil && t.hash > hash {
		t = t.below
	}
	if t != nil && t.cursor == to {
		return t, true
	}
	return &Trail{to, hash, t}, false
}
