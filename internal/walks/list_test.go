package walks

import (
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/nodesize"
	"github.com/listkit/listkit/internal/testkit"
)

// A listModel is a List done the slow and obvious way.
type listModel struct {
	opts  listkit.ListOptions[rec]
	items []rec
}

func (m listModel) same(a, b rec) bool {
	if m.opts.Key != nil || m.opts.Equal != nil {
		return a.ID == b.ID
	}
	return a == b
}

func (m listModel) unique() bool { return m.opts.Unique || m.opts.SkipIfExist || m.opts.Key != nil }

func (m listModel) indexOfKey(key string) int {
	return slices.IndexFunc(m.items, func(r rec) bool { return m.opts.Key != nil && r.ID == key })
}

func (m listModel) removeFunc(drop func(rec) bool) listModel {
	m.items = slices.DeleteFunc(slices.Clone(m.items), drop)
	return m
}

func (m listModel) insert(i int, items ...rec) listModel {
	i = ints.Clamp(i, 0, len(m.items))
	m.items = slices.Clone(m.items)
	for _, item := range items {
		if j := slices.IndexFunc(m.items, func(r rec) bool { return m.unique() && m.same(r, item) }); j >= 0 {
			if m.opts.SkipIfExist {
				continue
			}
			m.items = slices.Delete(m.items, j, j+1)
			if j < i {
				i--
			}
		}
		m.items = slices.Insert(m.items, i, item)
		i++
	}
	if over := len(m.items) - m.opts.SizeLimit; m.opts.SizeLimit > 0 && over > 0 {
		if m.opts.Prepend {
			m.items = m.items[:m.opts.SizeLimit]
		} else {
			m.items = m.items[over:]
		}
	}
	return m
}

func (m listModel) set(i int, item rec) listModel {
	if i < 0 || i >= len(m.items) {
		return m
	}
	var items []rec
	for j, r := range m.items {
		switch {
		case j == i:
			items = append(items, item)
		case !m.unique() || !m.same(r, item):
			items = append(items, r)
		case m.opts.SkipIfExist:
			return m
		}
	}
	return listModel{m.opts, items}
}

func (m listModel) gather(target string, shift int, keys []string) listModel {
	at := m.indexOfKey(target)
	if at < 0 {
		return m
	}
	var parts [3][]rec
	for i, r := range m.items {
		part := 2
		if slices.Contains(keys, r.ID) {
			part = 1
		} else if i < at+shift {
			part = 0
		}
		parts[part] = append(parts[part], r)
	}
	return listModel{m.opts, slices.Concat(parts[:]...)}
}

const idSpace = 400

func (d *dice) key() string { return strconv.Itoa(d.roll(idSpace)) }

func (d *dice) rec() rec { return rec{ID: d.key(), Score: d.roll(5)} }

// recs returns a few items, or now and then a great many.
func (d *dice) recs() []rec {
	if d.oneIn(12) {
		bulk, out := seededDice(uint64(d.roll(256)), 1000), make([]rec, d.roll(200))
		for i := range out {
			out[i] = bulk.rec()
		}
		return out
	}
	out := make([]rec, []int{1, 1, 1, 0, 2, 3}[d.roll(6)])
	for i := range out {
		out[i] = d.rec()
	}
	return out
}

// A listEvent is an edit that a walk makes to a list.
type listEvent int

const (
	listAdd listEvent = iota
	listAppend
	listPrepend
	listInsert
	listInsertBefore
	listInsertAfter
	listSet
	listUpdateScore
	listUpdateItem
	listRemove
	listRemoveAt
	listRemoveKeys
	listRemoveFunc
	listMove
	listMoveBefore
	listMoveAfter
	listSlice
	listZigzag
	listRebuild
)

// listEvents has each event as often as it should come up.
var listEvents = []listEvent{
	listAdd, listAdd,
	listAppend,
	listPrepend,
	listInsert, listInsert,
	listInsertBefore, listInsertAfter,
	listSet,
	listUpdateScore,
	listUpdateItem,
	listRemove,
	listRemoveAt, listRemoveAt,
	listRemoveKeys,
	listRemoveFunc,
	listMove,
	listMoveBefore,
	listMoveAfter,
	listSlice,
	listZigzag,
	listRebuild,
}

// editBoth makes one random edit to a list and to its model.
func editBoth(d *dice, l listkit.List[rec], m listModel) (listkit.List[rec], listModel) {
	n := len(m.items)
	i, j := d.index(n), d.index(n)
	items := d.recs()
	item := d.rec()
	valid := i >= 0 && i < n
	if len(items) > 0 && j >= 0 && j < n && d.oneIn(3) {
		items[0] = m.items[j]
	}
	key, keys := item.ID, testkit.IDs(items)
	if valid && !d.oneIn(8) {
		key = m.items[i].ID
	}
	at := m.indexOfKey(key)
	switch pick(d, listEvents) {
	case listAdd:
		for _, item := range items {
			if m.opts.Prepend {
				m = m.insert(0, item)
			} else {
				m = m.insert(len(m.items), item)
			}
		}
		return l.Add(items...), m
	case listAppend:
		return l.Append(items...), m.insert(n, items...)
	case listPrepend:
		return l.Prepend(items...), m.insert(0, items...)
	case listInsert:
		return l.Insert(i, items...), m.insert(i, items...)
	case listInsertBefore:
		if at >= 0 {
			m = m.insert(at, items...)
		}
		return l.InsertBefore(key, items...), m
	case listInsertAfter:
		if at >= 0 {
			m = m.insert(at+1, items...)
		}
		return l.InsertAfter(key, items...), m
	case listSet:
		return l.Set(i, item), m.set(i, item)
	case listUpdateScore:
		return l.Update(key, func(r rec) rec { return rec{ID: r.ID, Score: item.Score} }), m.set(at, rec{ID: key, Score: item.Score})
	case listUpdateItem:
		return l.Update(key, func(rec) rec { return item }), m.set(at, item)
	case listRemove:
		return l.Remove(items...), m.removeFunc(func(r rec) bool {
			return slices.ContainsFunc(items, func(gone rec) bool { return m.same(r, gone) })
		})
	case listRemoveAt:
		if valid {
			m.items = slices.Delete(slices.Clone(m.items), i, i+1)
		}
		return l.RemoveAt(i), m
	case listRemoveKeys:
		return l.RemoveKeys(keys...), m.removeFunc(func(r rec) bool { return m.opts.Key != nil && slices.Contains(keys, r.ID) })
	case listRemoveFunc:
		drop := func(r rec) bool { return r.Score <= item.Score && r.ID < key }
		return l.RemoveFunc(drop), m.removeFunc(drop)
	case listMove:
		if valid {
			m.items = slices.Insert(slices.Delete(slices.Clone(m.items), i, i+1), ints.Clamp(j, 0, n-1), m.items[i])
		}
		return l.Move(i, j), m
	case listMoveBefore:
		return l.MoveBefore(key, keys...), m.gather(key, 0, keys)
	case listMoveAfter:
		return l.MoveAfter(key, keys...), m.gather(key, 1, keys)
	case listSlice:
		lo, hi := ints.ClampRange(i/3, j+n/2, n)
		return l.Slice(i/3, j+n/2), listModel{m.opts, m.items[lo:hi]}
	case listZigzag: // uses up the labels at one spot
		for zigzag := seededDice(uint64(d.roll(256)), 200); zigzag.more(); i += zigzag.roll(2) {
			item = zigzag.rec()
			l, m = l.Insert(i, item), m.insert(i, item)
		}
		return l, m
	case listRebuild:
		if d.oneIn(2) {
			byScore := listkit.By(testkit.RecScore)
			m.items = slices.SortedStableFunc(slices.Values(m.items), byScore)
			return l.SortFunc(byScore), m
		}
		grow := func(old []rec) []rec { return append(old, items...) }
		return l.UpdateItems(grow), listModel{opts: m.opts}.insert(0, grow(slices.Clone(m.items))...)
	}
	panic("unknown event")
}

const optionMixes = 64

func optionMix(bits int) listkit.ListOptions[rec] {
	opts := listkit.ListOptions[rec]{Prepend: bits&1 != 0, Unique: bits&2 != 0, SkipIfExist: bits&4 != 0}
	if bits&8 != 0 {
		opts.SizeLimit = 3 + bits*2
	}
	if bits&16 != 0 {
		opts.Key = testkit.RecID
	}
	if bits&32 != 0 {
		opts.Equal = func(a, b rec) bool { return a.ID == b.ID }
	}
	return opts
}

func walkList(t *testing.T, d *dice, opts listkit.ListOptions[rec]) {
	items := d.recs()
	lists, models := []listkit.List[rec]{listkit.NewList(items, opts)}, []listModel{listModel{opts: opts}.insert(0, items...)}
	for d.more() {
		from := d.snapshot(len(lists))
		l, m := editBoth(d, lists[from], models[from])
		checkAgainstModel(t, l, m)
		probe := d.rec()
		testkit.Must(t, l.IndexOf(probe) == slices.IndexFunc(m.items, func(r rec) bool { return m.same(r, probe) }), "IndexOf agrees")
		lists, models = append(lists, l), append(models, m)
	}
	for i, l := range lists {
		checkAgainstModel(t, l, models[i])
	}
}

// checkAgainstModel checks a list's items and, if it has a Key, every key that
// the walk can make.
func checkAgainstModel(t *testing.T, l listkit.List[rec], m listModel) {
	t.Helper()
	testkit.CheckList(t, l, m.items)
	if m.opts.Key == nil {
		return
	}
	found := 0
	for id := range idSpace {
		if l.IndexOfKey(strconv.Itoa(id)) >= 0 {
			found++
		}
	}
	testkit.Must(t, found == len(m.items), "no other key leads anywhere")
}

func TestListAgreesWithModel(t *testing.T) {
	for mix := range optionMixes {
		t.Run(strconv.Itoa(mix), func(t *testing.T) { walkList(t, seededDice(uint64(mix), 2000), optionMix(mix)) })
	}
}

func FuzzList(f *testing.F) {
	fuzzWalk(f, func(t *testing.T, d *dice) { walkList(t, d, optionMix(d.roll(optionMixes))) })
}

func TestEverySpliceOfSmallTrees(t *testing.T) {
	for n := range 2*nodesize.LeafCap + 8 {
		items := testkit.Count(n)
		l := listkit.ListOf(items[n/3:]...).Prepend(items[:n/3]...)
		for lo := range n + 1 {
			testkit.CheckList(t, l.Insert(lo, -1, -2), slices.Insert(slices.Clone(items), lo, -1, -2))
			for hi := lo; hi <= n; hi += 1 + n/20 {
				testkit.CheckList(t, l.Slice(lo, hi), items[lo:hi])
			}
		}
	}
}

func TestForksRaceForTheEndBuffers(t *testing.T) {
	for n := 1; n < 2*nodesize.LeafCap; n++ {
		base := listkit.ListOf(0).Append(testkit.Count(n)...).Prepend(testkit.Count(n)...)
		before := base.Items()
		forks := make([]listkit.List[int], 8)
		var wg sync.WaitGroup
		for g := range forks {
			wg.Go(func() { forks[g] = base.Append(g).Prepend(-g).Set(0, -g).Append(g, g) })
		}
		wg.Wait()
		for g, fork := range forks {
			testkit.CheckList(t, fork, slices.Concat([]int{-g}, before, []int{g, g, g}))
		}
		testkit.CheckList(t, base, before)
	}
}

// A zigzag of inserts uses up the labels at one spot, so that neighbours get new ones.
func TestKeysFollowNewLabels(t *testing.T) {
	l, want := listkit.NewList(testkit.Count(100), listkit.ListOptions[int]{Key: listkit.IntKey(func(i int) int { return i })}), testkit.Count(100)
	d, at := seededDice(1, 500), 50
	for item := 100; d.more(); item++ {
		at += d.roll(2)
		l, want = l.Insert(at, item), slices.Insert(want, at, item)
	}
	testkit.CheckList(t, l, want)
}
