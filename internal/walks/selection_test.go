package walks

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/testkit"
)

// A selectionModel is a Selection in multiple mode, and the order that it is
// extended in. It makes each range afresh.
type selectionModel struct {
	order     []string
	selected  map[string]bool
	disabled  []string
	anchor    string   // empty if there is none
	lastRange []string // what the last Extend from this anchor covered
}

// set selects or deselects those of the keys that are not disabled.
func (m selectionModel) set(keys []string, selected bool) selectionModel {
	m.selected = maps.Clone(m.selected)
	for _, key := range keys {
		if selected && !slices.Contains(m.disabled, key) {
			m.selected[key] = true
		} else {
			delete(m.selected, key)
		}
	}
	return m
}

func (m selectionModel) anchoredOn(key string) selectionModel {
	m.anchor = key
	m.lastRange = nil
	return m
}

func (m selectionModel) deselect(keys ...string) selectionModel {
	if slices.Contains(keys, m.anchor) {
		m = m.anchoredOn("")
	}
	return m.set(keys, false)
}

func (m selectionModel) toggle(key string) selectionModel {
	if slices.Contains(m.disabled, key) {
		return m
	}
	if m.selected[key] {
		return m.deselect(key)
	}
	return m.set([]string{key}, true).anchoredOn(key)
}

// extend drops the last range, and selects everything from the anchor to the key.
func (m selectionModel) extend(key string) selectionModel {
	to := slices.Index(m.order, key)
	if to < 0 {
		return m
	}
	from := slices.Index(m.order, m.anchor)
	if from < 0 {
		return m.set([]string{key}, true).anchoredOn(key)
	}
	m = m.set(m.lastRange, false)
	m.lastRange = m.order[min(from, to) : max(from, to)+1]
	return m.set(m.lastRange, true)
}

// A plainOrder hides the List in it, so that Extend can take no shortcut.
type plainOrder struct{ list listkit.List[string] }

func (o plainOrder) Len() int                  { return o.list.Len() }
func (o plainOrder) KeyAt(i int) string        { return o.list.KeyAt(i) }
func (o plainOrder) IndexOfKey(key string) int { return o.list.IndexOfKey(key) }

// A selectionEvent is something that happens to a selection or its order in a walk.
type selectionEvent int

const (
	selectionExtend selectionEvent = iota
	selectionExtendInPlainOrder
	selectionToggle
	selectionDeselect
	selectionDisable
	selectionMoveKey
	selectionRemoveKey
)

// selectionEvents has each event as often as it should come up.
var selectionEvents = []selectionEvent{
	selectionExtend, selectionExtend, selectionExtend, selectionExtend, selectionExtend,
	selectionExtendInPlainOrder,
	selectionToggle,
	selectionDeselect,
	selectionDisable,
	selectionMoveKey, selectionMoveKey,
	selectionRemoveKey,
}

// A selectionState is one snapshot of a walk.
type selectionState struct {
	selection listkit.Selection
	list      listkit.List[string]
	model     selectionModel
}

// selectionKeys is small, so that ranges often overlap.
const selectionKeys = 24

func (s selectionState) step(d *dice) selectionState {
	key := strconv.Itoa(d.roll(selectionKeys))
	switch pick(d, selectionEvents) {
	case selectionExtend:
		s.selection = s.selection.Extend(key, s.list)
		s.model = s.model.extend(key)
	case selectionExtendInPlainOrder:
		s.selection = s.selection.Extend(key, plainOrder{list: s.list})
		s.model = s.model.extend(key)
	case selectionToggle:
		s.selection = s.selection.Toggle(key)
		s.model = s.model.toggle(key)
	case selectionDeselect:
		s.selection = s.selection.Deselect(key)
		s.model = s.model.deselect(key)
	case selectionDisable:
		keys := []string{key, strconv.Itoa(d.roll(selectionKeys))}[:d.roll(3)]
		s.selection = s.selection.WithDisabled(keys...)
		s.model = s.model.deselect(keys...)
		s.model.disabled = keys
	case selectionMoveKey: // or put it back, if it was removed
		s.list = s.list.Insert(d.index(s.list.Len()), key)
	case selectionRemoveKey:
		s.list = s.list.RemoveKeys(key)
	}
	s.model.order = s.list.Items()
	return s
}

func (s selectionState) check(t *testing.T) {
	t.Helper()
	require.Equal(t, append([]string{}, slices.Sorted(maps.Keys(s.model.selected))...), s.selection.Included())
	anchor, _ := s.selection.Anchor()
	require.Equal(t, s.model.anchor, anchor)
}

func walkSelection(t *testing.T, d *dice) {
	var keys []string
	for i := range selectionKeys {
		keys = append(keys, strconv.Itoa(i))
	}
	states := []selectionState{{list: testkit.KeyedList(keys...), model: selectionModel{order: keys, selected: map[string]bool{}}}}
	for d.more() {
		s := states[d.snapshot(len(states))].step(d)
		s.check(t)
		states = append(states, s)
	}
	for _, s := range states {
		s.check(t)
	}
}

func TestExtendAgreesWithModel(t *testing.T) { walkSeeds(t, 30, 900, walkSelection) }

func FuzzExtend(f *testing.F) { fuzzWalk(f, walkSelection) }
