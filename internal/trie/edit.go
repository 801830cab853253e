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
type hashed struct{ hash, index uint32 }

func (e *edit) applyTo(x *Index) *Index {
	n := len(e.keys)
	work := make([]hashed, 2*n)
	for i, key := range e.keys {
		work[i] = hashed{hashKey(key), uint32(i)}
	}
	return e.apply(x, work[:n], work[n:], 0)
}

// apply edits the node that shift bits of every hash in batch lead to. It
// sorts batch into spare, which is as long, and hands each kid its share.
func (e *edit) apply(x *Index, batch, spare []hashed, shift int) *Index {
	if x == nil || x.entries != nil {
		if e.remove || x.Len()+len(batch) <= bucketCap || shift >= hashBits || e.onlyRelabels(x, batch) {
			return e.applyToBucket(x, batch)
		}
		x = x.divided(shift)
	} else if len(batch) == 0 {
		return x
	}
	var ends [width]int
	for _, h := range batch {
		ends[h.hash>>shift%width]++
	}
	for i, start := 0, 0; i < width; i++ {
		ends[i], start = start, start+ends[i]
	}
	for _, h := range batch {
		i := h.hash >> shift % width
		spare[ends[i]] = h
		ends[i]++
	}
	out, start := &Index{count: x.count, kids: x.kids}, 0
	for i, end := range ends {
		if end > start {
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
	return x != nil && len(batch) == 1 && findEntry(x.entries, e.keys[batch[0].index], batch[0].hash) >= 0
}

func (e *edit) applyToBucket(x *Index, batch []hashed) *Index {
	if len(batch) == 0 {
		return x
	}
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
		switch i := findEntry(bucket, next.key, h.hash); {
		case e.remove && i >= 0:
			bucket = slices.Delete(bucket, i, i+1)
		case e.remove:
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
			i := e.hash >> shift % width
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
