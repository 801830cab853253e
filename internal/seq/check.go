package seq

// Check tells must, for each invariant of s, whether it holds. It is for tests,
// and costs O(n).
func (s *Seq[T]) Check(must func(holds bool, invariant string)) {
	n := s.head.len() + s.tail.len()
	must((s.head.leaf == nil) == (s.head.len() == 0), "only an empty head has no leaf")
	must((s.tail.leaf == nil) == (s.tail.len() == 0), "only an empty tail has no leaf")
	if s.root != nil {
		must(len(s.root.kids) != 1, "the root has no only branch")
		s.root.check(must, true, true)
		n += s.root.count()
	}
	must(n == s.n, "the counts add up")
}

// Check is [Seq.Check], and looks at the labels too.
func (s *Ordered[T]) Check(must func(holds bool, invariant string)) {
	s.Seq.Check(must)
	for i := range s.n {
		must(s.Label(i) < labelLimit, "labels are below the limit")
		must(i == 0 || s.Label(i-1) < s.Label(i), "labels ascend")
	}
}

// check takes whether b is on the tree's left edge, and on its right.
func (b *branch[T]) check(must func(bool, string), left, right bool) {
	width := b.width()
	must(width == len(b.lows) && width == len(b.kids)+len(b.leaves), "a branch's slices match")
	must(width > 0 && width <= branchMax, "a branch is not too wide")
	must(left || right || width >= branchMin, "an inner branch is not thin")
	packed := width <= branchCap
	for k := range width {
		child := b.child(k)
		last := k == width-1
		must(child.height() == b.height-1, "leaves are at one depth")
		if child.branch == nil {
			must(child.count > 0 && child.count <= leafCap, "a leaf's count is in range")
			onlyLeaf := left && right && width == 1
			must(!child.thin() || onlyLeaf, "only an only leaf is thin")
			must(child.low == child.leaf.label(0), "a leaf's low is its first label")
		} else {
			must(child == child.branch.node(), "a parent knows its child's count and low")
			child.branch.check(must, left && k == 0, right && last)
			packed = packed && child.branch.packed
		}
		full := child.count == leafCap<<(branchBits*child.height())
		packed = packed && (last || full)
	}
	must(packed == b.packed, "packed is right")
}
