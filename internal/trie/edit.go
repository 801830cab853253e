package trie

import "slices"

// An edit puts or removes many keys in one descent, so that it copies each
// node that it touches once.
type edit struct {
	keys   []string
	labels []uint64 // may be nil
	remove bool
}

// A hashed stands for one key of an edit.
type hashed struct {
	hash  uint32
	index uint32 // in the edit's keys
}

func (e *edit) applyTo(x *Index) *Index {
	n := len(e.keys)
	work := make([]hashed, 2*n) // the batch and its spare, in one allocation
	for i, key := range e.keys {
		work[i] = hashed{hash: hashKey(key), index: uint32(i)}
	}
	return e.apply(x, work[:n], work[n:], 0)
}

// apply edits the node that shift bits of every hash in batch lead to. It
// sorts batch into spare, which is as long, and hands each kid its share.
func (e *edit) apply(x *Index, batch, spare []hashed, shift int) *Index {
	if len(batch) == 0 {
		return x
	}
	if x == nil || x.isBucket() {
		fits := e.remove || x.Len()+len(batch) <= bucketCap
		canDivide := shift < hashBits
		if fits || !canDivide || e.onlyRelabels(x, batch) {
			return e.applyToBucket(x, batch)
		}
		x = x.divided(shift)
	}

	// This is a counting sort. It keeps repeats of a key in order, so the last wins.
	var counts, ends [width]int
	for _, h := range batch {
		counts[kidFor(h.hash, shift)]++
	}
	for i := 1; i < width; i++ {
		ends[i] = ends[i-1] + counts[i-1] // each share starts empty
	}
	for _, h := range batch {
		i := kidFor(h.hash, shift)
		spare[ends[i]] = h
		ends[i]++
	}

	out := &Index{count: x.count, kids: x.kids}
	start := 0
	for i, end := range ends {
		if end > start {
			// The sorted keys are in spare, so one level down the two swap roles.
			out.kids[i] = e.apply(x.kids[i], spare[start:end], batch[start:end], shift+stepBits)
			out.count += out.kids[i].Len() - x.kids[i].Len()
		}
		start = end
	}
	if out.count <= bucketCap/2 {
		return out.gathered()
	}
	return out
}

// onlyRelabels reports whether the batch is one key that a bucket has already.
func (e *edit) onlyRelabels(x *Index, batch []hashed) bool {
	if x == nil || len(batch) != 1 {
		return false
	}
	only := batch[0]
	return findEntry(x.entries, e.keys[only.index], only.hash) >= 0
}

// applyToBucket returns an edited copy of x, which is a bucket or nil.
func (e *edit) applyToBucket(x *Index, batch []hashed) *Index {
	room := x.Len()
	if !e.remove {
		room += len(batch)
	}
	bucket := make([]entry, 0, room)
	if x != nil {
		bucket = append(bucket, x.entries...)
	}
	for _, h := range batch {
		next := entry{key: e.keys[h.index], hash: h.hash}
		if e.labels != nil {
			next.label = e.labels[h.index]
		}
		i := findEntry(bucket, next.key, h.hash)
		switch {
		case e.remove:
			if i >= 0 {
				bucket = slices.Delete(bucket, i, i+1)
			}
		case i >= 0:
			bucket[i] = next
		default:
			bucket = append(bucket, next)
		}
	}
	return newBucket(bucket)
}

func newBucket(entries []entry) *Index {
	if len(entries) == 0 {
		return nil
	}
	return &Index{entries: entries, count: len(entries)}
}

// divided returns the entries of a bucket as an inner node.
func (x *Index) divided(shift int) *Index {
	out := &Index{count: x.Len()}
	if x != nil {
		var shares [width][]entry
		for _, e := range x.entries {
			i := kidFor(e.hash, shift)
			shares[i] = append(shares[i], e)
		}
		for i, share := range shares {
			out.kids[i] = newBucket(share)
		}
	}
	return out
}

// gathered returns the entries under an inner node as a bucket.
func (x *Index) gathered() *Index {
	bucket := make([]entry, 0, x.count)
	x.walk(func(e entry) bool {
		bucket = append(bucket, e)
		return true
	})
	return newBucket(bucket)
}
