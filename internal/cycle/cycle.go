// Package cycle detects a cycle in a sequence of cursors, by Nivasch's stack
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

// A Trail is the stack for the cursors so far, as a linked list from the top down.
// Nil is the empty stack. A Trail never changes, so snapshots can share one.
type Trail struct {
	cursor string
	hash   uint64
	below  *Trail
}

// Step returns the trail after going from one cursor to another, and whether
// that closes a cycle. Staying at a cursor does not, because some servers return
// the same cursor with every page.
func (t *Trail) Step(from, to string) (next *Trail, closes bool) {
	if from == to {
		return t, false
	}
	// Cursors often ascend, and without hashing none would ever be popped.
	sum := sha256.Sum256([]byte(to))
	hash := binary.BigEndian.Uint64(sum[:])
	// Pop the cursors that hash higher. If to is on the stack, it is then on top.
	for t != nil && t.hash > hash {
		t = t.below
	}
	if t != nil && t.cursor == to {
		return t, true
	}
	return &Trail{cursor: to, hash: hash, below: t}, false
}
