package listkit

import (
	"hash/maphash"
	"iter"
	"slices"
)

const (
	trieBits  = 3
	trieWidth = 1 << trieBits
	hashBits  = 30 // of a hash, that the trie can branch on
)

// The seed is random, so nobody can choose keys that collide.
var hashSeed = maphash.MakeSeed()

func hashKey(key string) uint32 { return uint32(maphash.String(hashSeed, key)) }

// A keyIndex is a persistent hash trie from keys to labels; nil is the empty
// one. A Selection uses it as a set and ignores the labels, which lets it
// share a list's whole index.
//
// A node is a bucket of at most bucketCap entries (more only where the hash
// has run out), or else divides more than bucketCap/2 among its kids.
type keyIndex struct {
	entries []keyEntry
	count   int
	kids    [trieWidth]*keyIndex
}

type keyEntry struct {
	key   string
	label uint64
	hash  uint32
}

func (x *keyIndex) len() int {
	if x == nil {
		return 0
	}
	return x.count
}

func (x *keyIndex) get(key string) (label uint64, ok bool) {
	if x == nil {
		return 0, false
	}
	return x.find(key, hashKey(key), 0)
}

func (x *keyIndex) has(key string) bool {
	_, ok := x.get(key)
	return ok
}

// find looks a key up in a node that shift bits of the hash have led to.
func (x *keyIndex) find(key string, hash uint32, shift int) (label uint64, ok bool) {
	for ; x != nil && x.entries == nil; shift += trieBits {
		x = x.kids[hash>>shift%trieWidth]
	}
	if x != nil {
		if i := findEntry(x.entries, key, hash); i >= 0 {
			return x.entries[i].label, true
		}
	}
	return 0, false
}

func findEntry(bucket []keyEntry, key string, hash uint32) int {
	for i := range bucket {
		if bucket[i].hash == hash && bucket[i].key == key {
			return i
		}
	}
	return -1
}

// walk visits every entry, in no useful order, until visit returns false.
func (x *keyIndex) walk(visit func(keyEntry) bool) bool {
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

// keys returns the keys in no useful order.
func (x *keyIndex) keys() []string { return slices.AppendSeq(make([]string, 0, x.len()), x.notIn(nil)) }

// notIn yields the keys of x that other lacks, skipping the nodes they share.
func (x *keyIndex) notIn(other *keyIndex) iter.Seq[string] {
	return func(yield func(string) bool) { x.walkNotIn(other, 0, yield) }
}

func (x *keyIndex) walkNotIn(other *keyIndex, shift int, yield func(string) bool) bool {
	if x == nil || x == other {
		return true
	}
	if other == nil || x.entries != nil || other.entries != nil {
		return x.walk(func(e keyEntry) bool {
			_, ok := other.find(e.key, e.hash, shift)
			return ok || yield(e.key)
		})
	}
	for i, kid := range &x.kids {
		if !kid.walkNotIn(other.kids[i], shift+trieBits, yield) {
			return false
		}
	}
	return true
}

// put returns x with each key mapped to its label.
func (x *keyIndex) put(keys []string, labels []uint64) *keyIndex {
	return (&keyEdit{keys: keys, labels: labels}).applyTo(x)
}

// with returns x, as a set, with the keys added.
func (x *keyIndex) with(keys ...string) *keyIndex { return x.put(keys, nil) }

// without returns x less the keys.
func (x *keyIndex) without(keys ...string) *keyIndex {
	return (&keyEdit{keys: keys, remove: true}).applyTo(x)
}

// A keyEdit puts or removes many keys in one descent, so that it copies each
// node that it touches once.
type keyEdit struct {
	keys   []string
	labels []uint64 // may be nil
	remove bool
}

// A hashed stands for one key of a keyEdit.
type hashed struct{ hash, index uint32 }

func (e *keyEdit) applyTo(x *keyIndex) *keyIndex {
	n := len(e.keys)
	work := make([]hashed, 2*n)
	for i, key := range e.keys {
		work[i] = hashed{hashKey(key), uint32(i)}
	}
	return e.apply(x, work[:n], work[n:], 0)
}

// apply edits the node that shift bits of every hash in batch lead to. It
// sorts batch into spare, which is as long, and hands each kid its share.
func (e *keyEdit) apply(x *keyIndex, batch, spare []hashed, shift int) *keyIndex {
	if x == nil || x.entries != nil {
		if e.remove || x.len()+len(batch) <= bucketCap || shift >= hashBits {
			return e.applyToBucket(x, batch)
		}
		x = x.divided(shift)
	} else if len(batch) == 0 {
		return x
	}
	var ends [trieWidth]int
	for _, h := range batch {
		ends[h.hash>>shift%trieWidth]++
	}
	for i, start := 0, 0; i < trieWidth; i++ {
		ends[i], start = start, start+ends[i]
	}
	for _, h := range batch {
		i := h.hash >> shift % trieWidth
		spare[ends[i]] = h
		ends[i]++
	}
	out, start := &keyIndex{count: x.count, kids: x.kids}, 0
	for i, end := range ends {
		if end > start {
			out.kids[i] = e.apply(x.kids[i], spare[start:end], batch[start:end], shift+trieBits)
			out.count += out.kids[i].len() - x.kids[i].len()
		}
		start = end
	}
	if out.count <= bucketCap/2 {
		return out.gathered()
	}
	return out
}

func (e *keyEdit) applyToBucket(x *keyIndex, batch []hashed) *keyIndex {
	if len(batch) == 0 {
		return x
	}
	room := x.len()
	if !e.remove {
		room += len(batch)
	}
	bucket := make([]keyEntry, 0, room)
	if x != nil {
		bucket = append(bucket, x.entries...)
	}
	for _, h := range batch {
		entry := keyEntry{key: e.keys[h.index], hash: h.hash}
		if e.labels != nil {
			entry.label = e.labels[h.index]
		}
		switch i := findEntry(bucket, entry.key, h.hash); {
		case e.remove && i >= 0:
			bucket = slices.Delete(bucket, i, i+1)
		case e.remove:
		case i >= 0:
			bucket[i] = entry
		default:
			bucket = append(bucket, entry)
		}
	}
	return newBucket(bucket)
}

func newBucket(entries []keyEntry) *keyIndex {
	if len(entries) == 0 {
		return nil
	}
	return &keyIndex{entries: entries, count: len(entries)}
}

// divided returns the entries of a bucket as an inner node.
func (x *keyIndex) divided(shift int) *keyIndex {
	out := &keyIndex{count: x.len()}
	if x != nil {
		var shares [trieWidth][]keyEntry
		for _, e := range x.entries {
			i := e.hash >> shift % trieWidth
			shares[i] = append(shares[i], e)
		}
		for i, share := range shares {
			out.kids[i] = newBucket(share)
		}
	}
	return out
}

// gathered returns the entries under an inner node as a bucket.
func (x *keyIndex) gathered() *keyIndex {
	bucket := make([]keyEntry, 0, x.count)
	x.walk(func(e keyEntry) bool {
		bucket = append(bucket, e)
		return true
	})
	return newBucket(bucket)
}
