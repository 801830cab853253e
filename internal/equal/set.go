package equal

import "hash/maphash"

// A Rule says when two items are the same: if Key gives them one key; without
// Key, if Equal says so; without either, by [To].
type Rule[T any] struct {
	Key   func(T) string
	Equal func(a, b T) bool
}

// As returns a test for being the same as item.
func (r Rule[T]) As(item T) func(T) bool {
	switch {
	case r.Key != nil:
		key := r.Key(item)
		return func(other T) bool { return r.Key(other) == key }
	case r.Equal != nil:
		return func(other T) bool { return r.Equal(other, item) }
	}
	return To(item)
}

// A Set numbers items from 0, giving one number to those that are the same. It
// is scratch space for one call, and takes O(1) an item unless only Equal can
// tell.
type Set[T any] struct {
	rule   Rule[T]
	items  []T
	latest map[uint64]int // by hash, 1 + the number of the last item added
	chain  []int          // by number, likewise the item before it with its hash
}

// NewSet returns a set of the items.
func NewSet[T any](rule Rule[T], items ...T) *Set[T] {
	s := &Set[T]{rule: rule, latest: map[uint64]int{}}
	for _, item := range items {
		s.Add(item)
	}
	return s
}

// Add returns the item's number, and whether it is the first of its kind.
func (s *Set[T]) Add(item T) (number int, added bool) {
	number, hash := s.lookup(item)
	if number >= 0 {
		return number, false
	}
	s.items = append(s.items, item)
	s.chain = append(s.chain, s.latest[hash])
	s.latest[hash] = len(s.items)
	return len(s.items) - 1, true
}

// Find returns the item's number, or -1.
func (s *Set[T]) Find(item T) int {
	number, _ := s.lookup(item)
	return number
}

// lookup returns the item's number, or -1, and its hash.
func (s *Set[T]) lookup(item T) (number int, hash uint64) {
	// If only Equal can tell, every item has the hash 0 and they form one chain.
	var key string
	switch {
	case s.rule.Key != nil:
		key = s.rule.Key(item)
		hash = maphash.String(hashSeed, key)
	case s.rule.Equal == nil:
		hash = fingerprint(item)
	}
	number = s.latest[hash] - 1
	if number < 0 {
		return -1, hash
	}
	// Rule.As would call Key on the item a second time.
	same := func(other T) bool { return s.rule.Key(other) == key }
	if s.rule.Key == nil {
		same = s.rule.As(item)
	}
	for number >= 0 && !same(s.items[number]) {
		number = s.chain[number] - 1
	}
	return number, hash
}

// Latest returns a copy of items with one of each kind: the last, at the place
// of the first.
func Latest[T any](rule Rule[T], items []T) []T {
	seen := NewSet(rule)
	for _, item := range items {
		number, _ := seen.Add(item)
		seen.items[number] = item
	}
	return seen.items
}
