package seq

// Set replaces item i. Its label stays.
func (s *Seq[T]) Set(i int, item T) {
	tailStart := s.n - s.tail.len()
	switch {
	case i < s.head.len():
		s.head = s.head.clone()
		s.head.leaf.items[int(s.head.lo)+i] = item
	case i >= tailStart:
		s.tail = s.tail.clone()
		s.tail.leaf.items[int(s.tail.lo)+i-tailStart] = item
	default:
		s.root = s.root.set(i-s.head.len(), item)
	}
}

// splice replaces items [lo, hi) with add. A buffer that the range reaches
// into joins the tree first.
func (s *Seq[T]) splice(lo, hi int, add Block[T]) {
	if lo < s.head.len() {
		s.root = graftTree(s.root, s.head, true)
		s.head = span[T]{}
	}
	if hi > s.n-s.tail.len() {
		s.root = graftTree(s.root, s.tail, false)
		s.tail = span[T]{}
	}
	s.root = spliceTree(s.root, lo-s.head.len(), hi-s.head.len(), add)
	s.n += len(add.Items) - (hi - lo)
}

// Splice replaces items [lo, hi) with items that have these labels.
func (s *Seq[T]) Splice(lo, hi int, items []T, labels []uint64) {
	s.splice(lo, hi, Block[T]{Items: items, labels: labels})
}

// Remove takes out items [lo, hi).
func (s *Seq[T]) Remove(lo, hi int) {
	if lo == hi {
		return
	}
	switch {
	case lo == 0 && hi == s.n:
		*s = Seq[T]{}
	case lo == 0:
		s.dropFront(hi)
	case hi == s.n:
		s.dropBack(hi - lo)
	default:
		s.splice(lo, hi, Block[T]{})
	}
}

// dropFront takes out the first count items, which must not be all. What is
// left of the leaf in which the cut falls becomes the head, so that the next
// few cuts only narrow a span.
func (s *Seq[T]) dropFront(count int) {
	in, k := s.locate(count)
	rest := in.slice(k, in.len())
	switch {
	case count < s.head.len():
		s.head = rest
	case count >= s.n-s.tail.len():
		// All that is left lies in the tail.
		s.head = span[T]{}
		s.root = nil
		s.tail = rest
	default:
		leafEnd := count - s.head.len() + rest.len() // in the tree
		s.root = spliceTree(s.root, 0, leafEnd, Block[T]{})
		s.head = rest
	}
	s.n -= count
}

// dropBack is the mirror image of dropFront.
func (s *Seq[T]) dropBack(count int) {
	keep := s.n - count
	in, k := s.locate(keep - 1)
	rest := in.slice(0, k+1)
	switch {
	case count < s.tail.len():
		s.tail = rest
	case keep <= s.head.len():
		// All that is left lies in the head.
		s.head = rest
		s.root = nil
		s.tail = span[T]{}
	default:
		leafStart := keep - rest.len() - s.head.len() // in the tree
		s.root = spliceTree(s.root, leafStart, s.root.count(), Block[T]{})
		s.tail = rest
	}
	s.n = keep
}

// pushBack adds an item one stride after the last label. It reports false, and
// does nothing, if the labels have run out at that end.
func (s *Seq[T]) pushBack(item T) bool {
	t := &s.tail
	// A leaf's spelled-out labels are shared with its clones, so it cannot grow.
	needsLeaf := t.leaf == nil || t.hi == leafCap || t.leaf.labels != nil
	if needsLeaf {
		base := s.Label(s.n-1) + labelStride
		if base >= labelLimit-leafCap*labelStride {
			return false
		}
		s.root = graftTree(s.root, *t, false)
		*t = span[T]{leaf: &leaf[T]{base: base}}
		t.leaf.edge.Store(1)
	} else {
		// Write in place, unless another snapshot has claimed the next slot.
		claimed := t.leaf.edge.CompareAndSwap(t.hi, t.hi+1)
		if !claimed {
			*t = t.clone()
			t.leaf.edge.Store(t.hi + 1)
		}
	}
	t.leaf.items[t.hi] = item
	t.hi++
	s.n++
	return true
}

// pushFront is the mirror image of pushBack.
func (s *Seq[T]) pushFront(item T) bool {
	h := &s.head
	needsLeaf := h.lo == 0 || h.leaf.labels != nil // an empty head has lo == 0 too
	if needsLeaf {
		first := s.Label(0)
		if first < leafCap*labelStride {
			return false
		}
		s.root = graftTree(s.root, *h, true)
		f := &leaf[T]{base: first - leafCap*labelStride}
		*h = span[T]{leaf: f, lo: leafCap, hi: leafCap}
		h.leaf.edge.Store(leafCap - 1)
	} else {
		claimed := h.leaf.edge.CompareAndSwap(h.lo, h.lo-1)
		if !claimed {
			*h = h.clone()
			h.leaf.edge.Store(h.lo - 1)
		}
	}
	h.lo--
	h.leaf.items[h.lo] = item
	s.n++
	return true
}
