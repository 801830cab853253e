package listkit

import (
	"errors"
	"slices"

	"github.com/listkit/listkit/internal/keysetfetch"
)

// A KeysetPlan says how to get one page from the database. [Keyset.Plan] makes it, and
// [KeysetPlan.Fetch] gets the page. The zero value does not work: its methods return
// an error.
//
// You need its fields only if a page must take exactly one query. Build that query
// like this, run it with plan.Args, and pass its rows to [KeysetPlan.Page]:
//
//	"SELECT ... WHERE (your conditions) AND " + plan.Where +
//		" ORDER BY " + plan.OrderBy + " LIMIT " + strconv.Itoa(plan.Limit)
//
// That query can be as slow as OFFSET. The database cannot seek across NULLs with it,
// nor among the ties of a column if the next column has the opposite direction. It
// also ignores [Keyset.Partitioned], and Page detects few misconfigured columns. On
// MySQL, a sort by a FLOAT or by long text needs Fetch.
type KeysetPlan[T any] struct {
	Where, OrderBy string // without the keywords; Where is parenthesised and never empty
	Limit          int    // the page size (20 if 0), plus one to see whether there is more
	Args           []any  // those given to Plan, then the plan's own

	codec   CursorCodec
	query   Query                  // what the page's cursors are bound to
	from    bookmark               // where the page starts; its position is nil at either end
	request keysetfetch.Request[T] // what Fetch reads
}

var errNoPlan = errors.New("listkit: the KeysetPlan did not come from Keyset.Plan")

// isZero reports whether p did not come from Keyset.Plan.
func (p *KeysetPlan[T]) isZero() bool { return p.request.Columns == nil }

// A KeysetQuery holds the parts of one query that [KeysetPlan.Fetch] needs you to run.
// Build the query like this, and run it with q.Args:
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

// Fetch gets the plan's page, with its Next and Prev cursors as [KeysetPlan.Page]
// describes them. It calls run for each query that it needs. The function must return every row
// that the query finds, in order, and have no side effects. If run fails, Fetch
// returns an error that wraps run's.
//
// # How many queries
//
// Each query reads one range of the sort's index, until the page is full. That lets
// the database seek even with mixed directions or NULLs; [Keyset] describes the index.
// A page in the middle of the table takes one query if all of these hold:
//
//   - The sort is by one column, in the same direction as Unique.
//   - That column is not Nullable and, on SQLite, is not an expression.
//   - The cursor's row has not changed.
//   - The keyset is not Partitioned.
//
// On the last page, or if the cursor's row was changed or deleted, Fetch runs a few
// more queries to detect a misconfigured column. On MySQL, ORDER BY may look only at
// the start of a text, so a cursor that holds a text of 200 bytes or more takes two
// more queries, of one row each.
//
// # Misconfigured columns
//
// If Fetch finds that a column would make paging skip or repeat rows, it returns an
// error that names the column and the fix. That is never a [*QueryError]. It detects
// these mistakes, and [Keyset.Check] finds more:
//
//   - a Value that does not compare as the stored value does
//   - a wrong Value for Unique
//   - a NULL in a column that is not Nullable
//   - a join that repeats a row
//
// Each such error rests on the result of a single statement, so concurrent writes
// cannot cause one. But if a row's sort value changes while a client is paging, the
// client may miss that row or get it twice.
//
// On MySQL, Fetch cannot detect two ways to lose rows:
//
//   - A TIMESTAMP is shown in the session's time zone, so when clocks go back, two
//     instants read the same. To sort by one, set time_zone to '+00:00' on every
//     connection.
//   - A DECIMAL or BIGINT is rounded when it is compared with a float. If it can have
//     more than 15 digits, its Value must return a string or an integer.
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

// Page makes a page from the rows that the plan's single query returned. It drops the
// extra row, puts the rest in the order of the sort, and seals Next and Prev.
// [KeysetPlan.Fetch] calls it for you.
//
// When paging forward, Next is "" exactly when no row follows, and Prev is set
// whenever the request had a cursor, even if no row is left before it. When paging
// backward the two swap roles. A page that was requested as the last, by
// [KeysetPlan.LastCursor] or [Keyset.PlanBefore], has no Next.
//
// It returns an error if the rows include the cursor's own row, unchanged, although
// the cursor excludes it. That means that a column's Value is wrong, and paging would
// never end. It also returns an error if the sort values of the first or last row do
// not fit in a cursor, which holds about 3,000 bytes.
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

// CursorAfter returns a cursor for the rows after row, for an API that gives each row
// its own cursor, as a GraphQL connection does. Pass the cursor to [Keyset.Plan] for
// the rows after that row, or to [Keyset.PlanBefore] for those before it.
func (p KeysetPlan[T]) CursorAfter(row T) (string, error) {
	return p.cursorAt(row, 0)
}

// LastCursor returns a cursor for a "last page" link. [Keyset.Plan] reads it as the
// end of the table, however many rows there are by then. That page is full if the
// table has enough rows, and its Next is "".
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
