package listkit

import (
	"fmt"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/position"
)

// A KeysetQuery is one query for the function that [KeysetPlan.Fetch] is given:
//
//	"SELECT ... WHERE (your conditions) AND " + q.Where +
//		" ORDER BY " + q.OrderBy + " LIMIT " + strconv.Itoa(q.Limit)
type KeysetQuery struct {
	Where, OrderBy string // without the keywords; Where is parenthesised and never empty
	Limit          int
	Args           []any // those given to Plan, then the query's own
}

// Fetch gets the plan's page. It calls run with one range of the sort's index
// after another until the page is full, so it seeks whatever the directions and
// NULLs. The result is what [KeysetPlan.Page] gives for the plan's own query.
// An error from run comes back wrapped.
//
// A few queries are checks whose rows are dropped, so run must return every row
// and have no side effects. A middle page takes one query if the sort is by one
// column, which is not Nullable, runs the tie-breaker's way and, on SQLite, is no
// expression; and if the cursor's row is unchanged.
//
// A column that would lose or repeat rows gives an error, never a [*QueryError],
// that names its key and the cure: a Value that does not compare as the stored
// value does, a wrong Value for Unique, or NULL without Nullable. Fetch proves
// each within one statement, so writes during a walk cause no error, though a row
// whose sort value changes may be missed or come twice. [Keyset.Check] finds
// more, in a test.
func (p KeysetPlan[T]) Fetch(run func(KeysetQuery) ([]T, error)) (Page[T], error) {
	if p.keys == nil {
		return Page[T]{}, errNoPlan
	}
	f := fetch[T]{plan: &p, run: run, arg: position.Arg, limit: ints.Add(p.size, 1)}
	if p.reading.Dialect == keysetsql.PostgreSQL {
		f.arg = position.PostgresArg
	}
	f.order = p.readingAs(f.arg)
	rows, err := f.rows()
	if err == nil {
		err = f.checkRows(rows)
	}
	if err != nil {
		return Page[T]{}, err
	}
	return p.Page(rows)
}

// A fetch is one call of Fetch.
type fetch[T any] struct {
	plan  *KeysetPlan[T]
	run   func(KeysetQuery) ([]T, error)
	arg   func(any) any // makes an argument of a row's value
	order keysetsql.Order
	limit int
}

// rows returns what the plan's own query would.
func (f fetch[T]) rows() ([]T, error) {
	ranges := f.order.Ranges(true)
	if f.order.Position == nil {
		return f.fill(nil, ranges)
	}
	// Reading from the cursor's row is a check for free: if that row comes first,
	// the database agrees with every Value.
	head, err := f.query(ranges[0], ints.Add(f.limit, 1))
	inclusive := f.plan.from.flags&flagInclusive != 0
	switch {
	case err != nil:
		return nil, err
	case len(head) == 0 || !f.plan.isAtCursor(head[0]):
		if err := f.audit(ranges[0], head); err != nil {
			return nil, err
		}
		return f.fill(nil, f.order.Ranges(inclusive))
	case !inclusive:
		head = head[1:]
	}
	return f.fill(slices.Clip(head), ranges[1:])
}

// fill adds the rows of one range after another, until there are enough.
func (f fetch[T]) fill(rows []T, ranges []keysetsql.Range) ([]T, error) {
	for _, r := range ranges {
		if len(rows) >= f.limit {
			break
		}
		more, err := f.query(r, f.limit-len(rows))
		if err != nil {
			return nil, err
		}
		if r.Part == keysetsql.Strays && len(more) > 0 {
			return nil, columnError(errStrayNull, f.plan.keys[r.Column])
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

func (f fetch[T]) query(r keysetsql.Range, limit int) ([]T, error) {
	q := KeysetQuery{Limit: limit}
	q.Where, q.OrderBy, q.Args = f.order.Query(r, f.plan.ownArgs)
	return runKeysetQuery(f.run, q)
}

func runKeysetQuery[T any](run func(KeysetQuery) ([]T, error), q KeysetQuery) ([]T, error) {
	rows, err := run(q)
	if err != nil {
		return nil, fmt.Errorf("listkit: the keyset query failed: %w", err)
	}
	return rows, nil
}
