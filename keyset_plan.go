package listkit

import (
	"errors"
	"slices"

	"github.com/listkit/listkit/internal/keysetfetch"
)

// A KeysetPlan is one page to get, which [KeysetPlan.Fetch] does.
//
// Its fields are that page as a single query, for [KeysetPlan.Page]:
//
//	"SELECT ... WHERE (your conditions) AND " + plan.Where +
//		" ORDER BY " + plan.OrderBy + " LIMIT " + strconv.Itoa(plan.Limit)
//
// That query cannot seek across NULLs, or within the ties of a column after
// which the direction changes. It ignores [Keyset.Partitioned], and it notices few
// faults in a column: on MySQL, a sort by a FLOAT or by long text needs Fetch.
type KeysetPlan[T any] struct {
	Where, OrderBy string // without the keywords; Where is parenthesised and never empty
	Limit          int    // the page size (20 if 0), plus one to see whether there is more
	Args           []any  // the caller's, then the plan's own

	codec   CursorCodec
	query   Query                  // what the page's cursors are bound to
	from    bookmark               // where the page starts; its position is nil at either end
	request keysetfetch.Request[T] // what Fetch reads
}

var errNoPlan = errors.New("listkit: the KeysetPlan did not come from Keyset.Plan")

// isZero reports whether p did not come from Keyset.Plan.
func (p *KeysetPlan[T]) isZero() bool { return p.request.Columns == nil }

// A KeysetQuery is one query for the function that [KeysetPlan.Fetch] is given:
//
//	"SELECT ... WHERE (your conditions) AND " + q.Where +
//		" ORDER BY " + q.OrderBy + " LIMIT " + strconv.Itoa(q.Limit)
type KeysetQuery struct {
	Where, OrderBy string // without the keywords; Where is parenthesised and never empty
	Limit          int
	Args           []any // those given to Plan, then the query's own
}

// keysetDatabase adapts the caller's function to package keysetfetch.
func keysetDatabase[T any](run func(KeysetQuery) ([]T, error)) keysetfetch.Database[T] {
	return func(q keysetfetch.Query) ([]T, error) {
		return run(KeysetQuery(q))
	}
}

// Fetch gets the plan's page. It calls run with one range of the sort's index
// after another until the page is full, so it seeks whatever the directions and
// NULLs. The result is what [KeysetPlan.Page] gives for the plan's own query.
// An error from run comes back wrapped.
//
// A few queries are checks whose rows are dropped, so run must return every row
// and have no side effects. A middle page takes one query if the sort is by one
// column, which is not Nullable, runs the tie-breaker's way and, on SQLite, is no
// expression; if the cursor's row is unchanged; and if the keyset is not
// Partitioned. On MySQL, a cursor that holds a text of 200 bytes or more takes two
// more queries, of one row each, since ORDER BY may look only at a text's start.
//
// A column that would lose or repeat rows gives an error, never a [*QueryError],
// that names its key and the cure: a Value that does not compare as the stored
// value does, a wrong Value for Unique, NULL without Nullable, or a join that
// repeats a row. Fetch proves each within one statement, so writes during a walk
// cause no error, though a row whose sort value changes may be missed or come
// twice. [Keyset.Check] finds more, in a test.
//
// On MySQL there are two losses that Fetch cannot see. A TIMESTAMP is shown in the
// session's time zone, so where clocks go back, two instants read the same: to
// sort by one, set time_zone to '+00:00' on every connection. And a DECIMAL or
// BIGINT is compared with a float as a float: if it can have more than 15 digits,
// its Value must be a string or an integer.
func (p KeysetPlan[T]) Fetch(run func(KeysetQuery) ([]T, error)) (Page[T], error) {
	if p.isZero() {
		return Page[T]{}, errNoPlan
	}
	rows, err := keysetfetch.Fetch(keysetDatabase(run), p.request)
	if err != nil {
		return Page[T]{}, err
	}
	return p.Page(rows)
}

// Page turns the rows that the plan's query returned into a page: it trims the
// extra row, puts the rest in the order asked for, and seals Next and Prev.
//
// In the direction of travel the cursor is "" exactly when no row is left. The
// opposite cursor is set whenever the request had a position.
//
// It is an error if the cursor's own row is among the rows, unchanged, when the
// cursor excludes it: a column's Value is wrong, and a walk would never end. So is
// a first or last row whose values, about 3,000 bytes, do not fit its cursor.
func (p KeysetPlan[T]) Page(rows []T) (Page[T], error) {
	if p.isZero() {
		return Page[T]{}, errNoPlan
	}
	columns := p.request.Columns
	if !p.from.inclusive() && columns.AnyAt(rows, p.from.position) {
		return Page[T]{}, keysetfetch.ColumnError(keysetfetch.ErrCameBack, columns...)
	}

	// The items are a copy, never nil, and so far in the direction of travel.
	size := p.request.PageSize
	items := append([]T{}, rows[:min(len(rows), size)]...)
	onward, err := p.onwardCursor(rows)
	if err != nil {
		return Page[T]{}, err
	}
	back, err := p.backCursor(rows)
	if err != nil {
		return Page[T]{}, err
	}
	if p.from.backward() {
		slices.Reverse(items)
		return Page[T]{Items: items, Next: back, Prev: onward}, nil
	}
	return Page[T]{Items: items, Next: onward, Prev: back}, nil
}

// onwardCursor returns the cursor that goes on in the direction of travel, or ""
// if the rows end with this page.
func (p *KeysetPlan[T]) onwardCursor(rows []T) (string, error) {
	size := p.request.PageSize
	if len(rows) <= size {
		return "", nil
	}
	return p.cursorAt(rows[size-1], p.from.direction())
}

// backCursor returns the cursor that goes against the direction of travel, or ""
// if the page starts at an end of the table.
func (p *KeysetPlan[T]) backCursor(rows []T) (string, error) {
	if p.from.position == nil {
		return "", nil
	}
	if len(rows) == 0 {
		// There is no row to start from, so the way back is everything that this
		// page left out: the other direction, with the cursor's row if it was excluded.
		return p.seal(p.from.position, p.from.flags^(flagBackward|flagInclusive))
	}
	opposite := p.from.direction() ^ flagBackward
	return p.cursorAt(rows[0], opposite)
}

// CursorAfter returns a cursor for the rows that follow this one in the plan's
// order, for an API that gives each row a cursor of its own.
// [Keyset.PlanBefore] opens it as the rows before this one.
func (p KeysetPlan[T]) CursorAfter(row T) (string, error) {
	return p.cursorAt(row, 0)
}

// LastCursor returns a cursor that [Keyset.Plan] opens as the last page, however
// many rows there are by then. That page is full if it can be, and its Next is "".
func (p KeysetPlan[T]) LastCursor() (string, error) {
	return p.seal(nil, flagBackward)
}

// cursorAt returns a cursor at the row's position.
func (p *KeysetPlan[T]) cursorAt(row T, flags byte) (string, error) {
	position, err := p.request.Columns.PositionOf(row)
	if err != nil {
		return "", err
	}
	return p.seal(position, flags)
}

// seal returns a cursor at the position, for the plan's query and order.
func (p *KeysetPlan[T]) seal(position []any, flags byte) (string, error) {
	if p.isZero() {
		return "", errNoPlan
	}
	cursor, err := p.codec.seal(p.query, bookmark{position: position, flags: flags, variant: p.from.variant})
	if errors.Is(err, errLongPosition) && position != nil {
		return "", keysetfetch.ColumnError(err, p.request.Columns.Longest(position))
	}
	return cursor, err
}

// firstRows returns the table's first rows in the plan's order, by a single query.
func (p *KeysetPlan[T]) firstRows(run func(KeysetQuery) ([]T, error), limit int) ([]T, error) {
	return keysetfetch.ReadFirst(keysetDatabase(run), p.request, limit)
}

// checkKey returns an error if a row has NULL in a column of UniqueWith.
func (p *KeysetPlan[T]) checkKey(run func(KeysetQuery) ([]T, error)) error {
	return keysetfetch.CheckKey(keysetDatabase(run), p.request)
}

// expectRow is one step of Keyset.Check. It fetches the page, which must have
// only the wanted row, and a Next unless that row is the last. It returns that Next.
func (p *KeysetPlan[T]) expectRow(run func(KeysetQuery) ([]T, error), want T, isLast bool) (string, error) {
	columns := p.request.Columns
	position, err := columns.PositionOf(want)
	if err != nil {
		return "", err
	}
	page, err := p.Fetch(run)
	if err != nil {
		return "", err
	}
	rightRow := len(page.Items) == 1 && columns.IsAt(page.Items[0], position)
	endsHere := page.Next == ""
	if !rightRow || endsHere != isLast {
		return "", keysetfetch.ColumnError(keysetfetch.ErrWrongOrder, columns[0])
	}
	return page.Next, nil
}
