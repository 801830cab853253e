package listkit

import (
	"cmp"
	"errors"
	"slices"

	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/position"
)

// A KeysetPlan is one page to get, which [KeysetPlan.Fetch] does.
//
// Its fields are that page as a single query, for [KeysetPlan.Page]:
//
//	"SELECT ... WHERE (your conditions) AND " + plan.Where +
//		" ORDER BY " + plan.OrderBy + " LIMIT " + strconv.Itoa(plan.Limit)
//
// That query cannot seek across NULLs, or within the ties of a column after
// which the direction changes, and it notices few faults in a column.
type KeysetPlan[T any] struct {
	Where, OrderBy string // without the keywords; Where is parenthesised and never empty
	Limit          int    // the page size (20 if 0), plus one to see whether there is more
	Args           []any  // the caller's, then the plan's own

	codec   CursorCodec
	query   Query
	keys    []sortKey[T]
	from    bookmark        // its position is nil at either end
	reading keysetsql.Order // in the direction of travel, without the position
	ownArgs []any           // the caller's
	size    int
}

var errNoPlan = errors.New("listkit: the KeysetPlan did not come from Keyset.Plan")

// readingAs returns the order of travel from the plan's position, whose values
// arg makes into arguments.
func (p *KeysetPlan[T]) readingAs(arg func(any) any) keysetsql.Order {
	order := p.reading
	for _, value := range p.from.position {
		order.Position = append(order.Position, arg(value))
	}
	return order
}

// Page turns the rows that the plan's query returned into a page: it trims the
// extra row, puts the rest in the order asked for, and seals Next and Prev.
//
// In the direction of travel the cursor is "" exactly when no row is left. The
// opposite cursor is set whenever the request had a position.
//
// It is an error if the cursor's own row is among the rows, unchanged, when the
// cursor excludes it: a column's Value is wrong, and a walk would never end.
func (p KeysetPlan[T]) Page(rows []T) (Page[T], error) {
	if p.keys == nil {
		return Page[T]{}, errNoPlan
	}
	if p.from.flags&flagInclusive == 0 && slices.ContainsFunc(rows, p.isAtCursor) {
		return Page[T]{}, columnError(errCameBack, p.keys...)
	}
	items := append([]T{}, rows[:min(len(rows), p.size)]...)
	direction := p.from.flags & flagBackward
	var onward, back string
	var errOnward, errBack error
	if len(rows) > p.size {
		onward, errOnward = p.cursorAt(items[p.size-1], direction)
	}
	switch {
	case p.from.position == nil:
	case len(items) > 0:
		back, errBack = p.cursorAt(items[0], direction^flagBackward)
	default: // the rows have gone, so the way back is everything on the other side
		back, errBack = p.seal(p.from.position, p.from.flags^(flagBackward|flagInclusive))
	}
	if err := cmp.Or(errOnward, errBack); err != nil {
		return Page[T]{}, err
	}
	if direction == flagBackward {
		slices.Reverse(items)
		onward, back = back, onward
	}
	return Page[T]{Items: items, Next: onward, Prev: back}, nil
}

// CursorAfter returns a cursor for the rows that follow this one in the plan's
// order, for an API that gives each row a cursor of its own.
// [Keyset.PlanBefore] opens it as the rows before this one.
func (p KeysetPlan[T]) CursorAfter(row T) (string, error) { return p.cursorAt(row, 0) }

// LastCursor returns a cursor that [Keyset.Plan] opens as the last page, however
// many rows there are by then. That page is full if it can be, and its Next is "".
func (p KeysetPlan[T]) LastCursor() (string, error) { return p.seal(nil, flagBackward) }

func (p *KeysetPlan[T]) cursorAt(row T, flags byte) (string, error) {
	values, err := p.positionOf(row)
	if err != nil {
		return "", err
	}
	return p.seal(values, flags)
}

func (p *KeysetPlan[T]) seal(position []any, flags byte) (string, error) {
	if p.keys == nil {
		return "", errNoPlan
	}
	return p.codec.seal(p.query, bookmark{position, flags, p.from.order})
}

func (p *KeysetPlan[T]) positionOf(row T) ([]any, error) {
	values := make([]any, len(p.keys))
	for i := range p.keys {
		var err error
		if values[i], err = p.keys[i].valueOf(row); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// isAtCursor reports whether the row is the cursor's own, and unchanged.
func (p *KeysetPlan[T]) isAtCursor(row T) bool { return p.isAt(row, p.from.position) }

// isAt reports whether the row has exactly these values.
func (p *KeysetPlan[T]) isAt(row T, values []any) bool {
	for i, value := range slices.Backward(values) { // the unique one tells soonest
		if !p.keys[i].has(row, value) {
			return false
		}
	}
	return values != nil
}

// valueOf returns the row's value in the column, as a cursor holds it.
func (key *sortKey[T]) valueOf(row T) (any, error) {
	value, err := position.Plain(key.Value(row))
	// Drivers give and take a nil []byte for NULL, and some for an empty blob.
	if blob, ok := value.([]byte); ok && blob == nil {
		if value = nil; !key.Nullable {
			value = []byte{}
		}
	}
	if err == nil && value == nil && !key.Nullable {
		err = errStrayNull
	}
	if err != nil {
		return nil, columnError(err, *key)
	}
	return value, nil
}

// has reports whether the row has exactly this value in the column.
func (key *sortKey[T]) has(row T, value any) bool {
	own, err := key.valueOf(row)
	return err == nil && position.Same(own, value)
}
