// Package trie is a persistent hash trie from keys to labels.
//
// A node is a bucket of at most bucketCap entries (more only where the hash has
// run out), or else divides more than bucketCap/2 among its kids. Nodes never
// change, so versions share all that an edit did not touch, and can be told
// apart in time that follows the edit.
package trie

import (
	"hash/maphash"
	"iter"
	"slices"

	"github.com/listkit/listkit/internal/nodesize"
)

const (
	bucketCap = nodesize.BucketCap
	stepBits  = 3
	width     = 1 << stepBits
	hashBits  = 30 // of a hash, that the trie can branch on
)

// The seed is random, so nobody can choose keys that collide.
var hashSeed = maphash.MakeSeed()

func hashKey(key string) uint32 { return uint32(maphash.String(hashSeed, key)) }

// kidFor returns the kid that a hash leads to, once shift bits of it are used.
func kidFor(hash uint32, shift int) uint32 { return (hash >> shift) % width }

// An Index maps keys to labels; nil is the empty one. A selection uses it as a
// set and ignores the labels, which lets it share a list's whole index.
type Index struct {
	entries []entry       // of a bucket
	count   int           // of the entries in and under this node
	kids    [width]*Index // of an inner node
}

type entry struct {
	key   string
	label uint64
	hash  uint32
}

func (x *Index) isBucket() bool { return x.entries != nil }

// Len returns the number of keys.
func (x *Index) Len() int {
	if x == nil {
		return 0
	}
	return x.count
}

// Get returns the key's label, and whether the key is there.
func (x *Index) Get(key string) (label uint64, ok bool) {
	if x == nil {
		return 0, false
	}
	return x.find(key, hashKey(key), 0)
}

// Has reports whether the key is there.
func (x *Index) Has(key string) bool {
	_, ok := x.Get(key)
	return ok
}

// find looks a key up in a node that shift bits of the hash have led to.
func (x *Index) find(key string, hash uint32, shift int) (label uint64, ok bool) {
	for x != nil && !x.isBucket() {
		x = x.kids[kidFor(hash, shift)]
		shift += stepBits
	}
	if x != nil {
		if i := findEntry(x.entries, key, hash); i >= 0 {
			return x.entries[i].label, true
		}
	}
	return 0, false
}

func findEntry(bucket []entry, key string, hash uint32) int {
	for i := range bucket {
		if bucket[i].hash == hash && bucket[i].key == key {
			return i
		}
	}
	return -1
}

// walk visits every entry, in no useful order, until visit returns false.
func (x *Index) walk(visit func(entry) bool) bool {
	if x == nil {
		return true
	}
	for _, e := range x.entries {
		if !visit(e) {
			return false
		}
	}
	for _, kid := range &x.kids {
		if !kid.walk(visit) {
			return false
		}
	}
	return true
}

// Keys returns the keys in no useful order.
func (x *Index) Keys() []string {
	keys := make([]string, 0, x.Len())
	return slices.AppendSeq(keys, x.NotIn(nil))
}

// NotIn yields the keys of x that other lacks, skipping the nodes they share.
func (x *Index) NotIn(other *Index) iter.Seq[string] {
	return func(yield func(string) bool) { x.walkNotIn(other, 0, yield) }
}

func (x *Index) walkNotIn(other *Index, shift int, yield func(string) bool) bool {
	if x == nil || x == other {
		return true
	}
	if other == nil || x.isBucket() || other.isBucket() {
		// There are no kids to compare in pairs, so look each key up.
		return x.walk(func(e entry) bool {
			if _, ok := other.find(e.key, e.hash, shift); ok {
				return true
			}
			return yield(e.key)
		})
	}
	for i, kid := range &x.kids {
		if !kid.walkNotIn(other.kids[i], shift+stepBits, yield) {
			return false
		}
	}
	return true
}

// Put returns x with each key mapped to its label.
func (x *Index) Put(keys []string, labels []uint64) *Index {
	e := edit{keys: keys, labels: labels}
	return e.applyTo(x)
}

// Of returns the set of the keys.
func Of(keys ...string) *Index {
	var empty *Index
	return empty.With(keys...)
}

// With returns x, as a set, with the keys added.
func (x *Index) With(keys ...string) *Index { return x.Put(keys, nil) }

// Without returns x less the keys.
func (x *Index) Without(keys ...string) *Index {
	e := edit{keys: keys, remove: true}
	return e.applyTo(x)
}

// Check tells must, for each invariant of x, whether it holds. It is for tests.
func (x *Index) Check(must func(holds bool, invariant string)) { x.check(must, 0) }

func (x *Index) check(must func(bool, string), shift int) {
	if x == nil {
		return
	}
	n := len(x.entries)
	for _, kid := range x.kids {
		kid.check(must, shift+stepBits)
		n += kid.Len()
	}
	must(n == x.count && n > 0, "a trie node counts its entries")
	if x.entries == nil {
		must(n > bucketCap/2, "a small node is a bucket")
	} else {
		must(n == len(x.entries) && (n <= bucketCap || shift >= hashBits), "a bucket is small, and has no kids")
	}
}
