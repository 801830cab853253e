package keyed

import (
	"slices"

	"github.com/listkit/listkit/internal/equal"
	"github.com/listkit/listkit/internal/lis"
	"github.com/listkit/listkit/internal/trie"
)

// editLimit returns how many rows of n may differ before building a list anew is
// cheaper than editing it. An edit copies a leaf and a path, in the sequence and
// often in the index. A few edits are cheap at any size.
func editLimit(n int) int { return max(16, n/64) }

// Sync gives l the items that SetItems would, by as few edits as it can. An old
// item stays if unchanged says so of it and the new one. Nil means [equal.Func].
func (l *List[T]) Sync(items []T, unchanged func(was, now T) bool) {
	shallow := false
	if unchanged == nil {
		unchanged, shallow = equal.Func[T]()
	}
	if !l.opts.Keyed() {
		l.syncEnds(l.opts.admitted(items), unchanged)
		return
	}
	if lo, hi := l.opts.kept(len(items)); hi-lo < len(items) {
		items = l.opts.admitted(items)
	}

	// Duplicate keys are rare, so they are not looked for until they show.
	if l.syncByKey(items, unchanged, shallow) {
		return
	}
	// This time every key is compared, since == items such as 0 and -0 might have
	// two keys, and so be taken for duplicates again.
	l.syncByKey(l.opts.distinct(items), unchanged, false)
}

// syncByKey is Sync for items that fit within SizeLimit. It reports false, and
// does nothing, if two of them have one key.
func (l *List[T]) syncByKey(items []T, unchanged func(was, now T) bool, shallow bool) bool {
	p := poll[T]{
		old:       *l,
		items:     items,
		unchanged: unchanged,
		shallow:   shallow,
		limit:     editLimit(max(len(items), l.Items.Len())),
	}
	p.match()
	if !p.tooMany() {
		if p.hasDuplicates() {
			return false
		}
		if hunks, edits := p.plan(); edits <= p.limit {
			l.patch(&p, hunks)
			return true
		}
	}

	rebuilt := New(l.opts)
	rebuilt.Fill(p.merged())
	if rebuilt.keys.Len() < len(items) {
		return false
	}
	*l = rebuilt
	return true
}

// A poll compares a keyed list with the items that are to replace its own.
type poll[T any] struct {
	old       List[T]
	items     []T
	unchanged func(was, now T) bool
	shallow   bool // unchanged is ==
	limit     int  // the most edits that are worth making

	// These are what match finds, in the order of items.
	runs    []lis.Run // the items whose keys are in the list
	changed []match   // those of them that differ from the old item
	added   []string  // the keys of the others
}

// A match is the two indexes of one key.
type match struct{ old, new int }

// match looks for each item in the old list. It walks both in step, and uses the
// index only where they part. If it is shallow, it stops once there are too many
// differences, since merged then has no use for the matches.
func (p *poll[T]) match() {
	next := 0 // the old item that is expected next
	for i := 0; i < len(p.items); {
		if n := p.unchangedFrom(next, i); n > 0 {
			p.runs = lis.Append(p.runs, lis.Run{Old: next, New: i, Len: n})
			next += n
			i += n
			continue
		}
		if p.shallow && p.tooMany() {
			return
		}

		key := p.old.opts.Key(p.items[i])
		j := p.find(key, next)
		if j < 0 {
			p.added = append(p.added, key)
			i++
			continue
		}
		// If the expected item has the key, unchangedFrom has just compared it.
		if j == next || !p.unchanged(*p.old.Items.At(j), p.items[i]) {
			p.changed = append(p.changed, match{old: j, new: i})
		}
		p.runs = lis.Append(p.runs, lis.Run{Old: j, New: i, Len: 1})
		next = j + 1
		i++
	}
}

// unchangedFrom counts the items from index i on that are the old ones from index
// j on, unchanged. It reads no further than the end of one block.
func (p *poll[T]) unchangedFrom(j, i int) int {
	if j == p.old.Items.Len() {
		return 0
	}
	was := p.old.Items.BlockAt(j).Items
	now := p.items[i:min(i+len(was), len(p.items))]
	key := p.old.opts.Key
	for k := range now {
		// Items that are == have one key, so Key need not be called for them.
		if !p.shallow && key(was[k]) != key(now[k]) {
			return k
		}
		if !p.unchanged(was[k], now[k]) {
			return k
		}
	}
	return len(now)
}

// find returns the old index of the key, or -1. It tries a likely index first.
func (p *poll[T]) find(key string, likely int) int {
	if likely < p.old.Items.Len() && p.old.opts.Key(*p.old.Items.At(likely)) == key {
		return likely
	}
	return p.old.IndexOfKey(key)
}

// tooMany reports whether what has been found so far is sure to take more edits
// than the limit. One edit makes at most three more runs.
func (p *poll[T]) tooMany() bool {
	return len(p.changed)+len(p.added) > p.limit || len(p.runs) > 3*p.limit+1
}

// hasDuplicates reports whether two of the items have one key.
func (p *poll[T]) hasDuplicates() bool {
	return lis.Overlap(p.runs) || trie.Of(p.added...).Len() < len(p.added)
}

// plan returns the hunks around the most rows that can stay where they are, and
// how many edits the poll takes in all. There must be no duplicates.
func (p *poll[T]) plan() (hunks []Hunk, edits int) {
	whole := Hunk{OldEnd: p.old.Items.Len(), NewEnd: len(p.items)}
	hunks = whole.without(lis.Longest(p.runs))

	edits = len(p.changed) + len(p.added)
	for _, h := range hunks {
		edits += h.OldEnd - h.OldStart // removed or moved
	}
	return hunks, edits
}

// merged returns the items, with the old one in place of each that is unchanged.
// The result must not be written to.
func (p *poll[T]) merged() []T {
	if p.shallow {
		return p.items // an item that is == to the old one is as good
	}
	merged := slices.Clone(p.items)
	for _, run := range p.runs {
		rest := merged[run.New:]
		for block := range p.old.Items.Blocks(run.Old, run.Old+run.Len) {
			n := copy(rest, block.Items)
			rest = rest[n:]
		}
	}
	for _, m := range p.changed {
		merged[m.new] = p.items[m.new]
	}
	return merged
}

// patch makes the edits that p has planned.
func (l *List[T]) patch(p *poll[T], hunks []Hunk) {
	for _, m := range p.changed {
		l.Items.Set(m.old, p.items[m.new])
	}
	updated := *l // has each row that moves, as it is to be

	var removedKeys []string
	for _, h := range slices.Backward(hunks) {
		keys, _ := updated.entries(h.OldStart, h.OldEnd)
		removedKeys = append(removedKeys, keys...)

		added := slices.Clone(p.items[h.NewStart:h.NewEnd])
		for k := range added {
			if moved := updated.Find(l.opts.Key(added[k])); moved != nil {
				added[k] = *moved
			}
		}
		l.replace(h.OldStart, h.OldEnd, added)
	}

	// A row that moved may have been in the list twice for a while, so only now
	// can the index be put right.
	l.keys = l.keys.Without(removedKeys...)
	for _, h := range hunks {
		l.index(h.NewStart, h.NewEnd)
	}
}

// replace puts items in place of items [lo, hi), whose keys stay in the index.
// It inserts first, so that no new item takes the label of an old one: a view
// would read that as one item that was given another key.
func (l *List[T]) replace(lo, hi int, items []T) {
	l.InsertDistinct(hi, items)
	l.Items.Remove(lo, hi)
}

// syncEnds is Sync for a list without a Key. It replaces all that lies between a
// common start and a common end. The items must already obey the options.
func (l *List[T]) syncEnds(items []T, unchanged func(was, now T) bool) {
	whole := Hunk{OldEnd: l.Items.Len(), NewEnd: len(items)}
	same := func(was, now *T) bool { return unchanged(*was, *now) }
	h := trim(whole, &l.Items.Seq, sliceOf[T](items), same)
	if h.empty() {
		return
	}

	added := items[h.NewStart:h.NewEnd]
	stays := func(i int) bool { return i < h.OldStart || i >= h.OldEnd }
	// By the list's own rule, an old item that stays may be the same as an added one.
	duplicates := l.opts.unique() && slices.ContainsFunc(l.IndexesOf(added), stays)
	if h == whole || duplicates {
		l.Fill(items)
		return
	}
	l.replace(h.OldStart, h.OldEnd, added)
}

// sliceOf makes a slice an [indexed].
type sliceOf[T any] []T

func (s sliceOf[T]) At(i int) *T { return &s[i] }
