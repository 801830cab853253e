package listkit

import "hash/maphash"

// An itemSet numbers items, giving one number to those that a list's options
// call the same. It is scratch space for one call, and takes O(1) an item
// unless only Equal can tell.
type itemSet[T any] struct {
	opts   *ListOptions[T]
	items  []T
	latest map[uint64]int // by hash, 1 + the number of the last item added
	chain  []int          // by number, likewise the item before it with its hash
}

func newItemSet[T any](opts *ListOptions[T], items ...T) *itemSet[T] {
	s := &itemSet[T]{opts: opts, latest: map[uint64]int{}}
	for _, item := range items {
		s.add(item)
	}
	return s
}

// add returns the item's number, and whether it is the first of its kind.
func (s *itemSet[T]) add(item T) (number int, added bool) {
	number, hash := s.lookup(item)
	if number >= 0 {
		return number, false
	}
	s.items, s.chain = append(s.items, item), append(s.chain, s.latest[hash])
	s.latest[hash] = len(s.items)
	return len(s.items) - 1, true
}

// find returns the item's number, or -1.
func (s *itemSet[T]) find(item T) int {
	number, _ := s.lookup(item)
	return number
}

func (s *itemSet[T]) lookup(item T) (number int, hash uint64) {
	var key string
	switch {
	case s.opts.keyed():
		key = s.opts.Key(item)
		hash = maphash.String(hashSeed, key)
	case s.opts == nil || s.opts.Equal == nil:
		hash = fingerprint(item)
	}
	number = s.latest[hash] - 1
	if number < 0 {
		return -1, hash
	}
	var same func(T) bool
	if s.opts.keyed() {
		same = func(other T) bool { return s.opts.Key(other) == key }
	} else {
		same = s.opts.sameAs(item)
	}
	for number >= 0 && !same(s.items[number]) {
		number = s.chain[number] - 1
	}
	return number, hash
}
