// Package keysetfetch reads one page of a keyset, and detects the columns that
// would make a walk lose or repeat rows.
//
// Package keysetsql writes the queries. This package chooses which to run, and
// compares their answers with what Go reads from the rows: fetch.go gets the
// page, and audit.go has the extra queries for a cursor whose row is missing or
// whose text is long.
//
// Rows may change between any two queries. So an error about a column always
// rests on a single statement, whose answer contradicts the values of the rows in
// it. A concurrent write cannot cause such an error.
package keysetfetch

import (
	"fmt"
	"slices"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/position"
)

// A Query is the parts of one SELECT, without their keywords.
type Query struct {
	Where, OrderBy string
	Limit          int
	Args           []any
}

// A Database runs a query and returns all of its rows.
type Database[T any] func(Query) ([]T, error)

// A Request says which page to read.
type Request[T any] struct {
	Columns   Columns[T]
	Order     keysetsql.Order // in the direction of travel, without a Position
	Cursor    []any           // the values of the cursor's row; nil at either end of the table
	Inclusive bool            // the page includes the cursor's row
	PageSize  int
	Args      []any // the arguments of the caller's own conditions
}

// Limit returns how many rows to read: one more than the page, to see whether
// another page follows.
func (req Request[T]) Limit() int { return ints.Add(req.PageSize, 1) }

// Fetch returns up to req.Limit rows, in the direction of travel.
func Fetch[T any](db Database[T], req Request[T]) ([]T, error) {
	f := fetcher[T]{Request: req, db: db}
	f.Order = req.Order.At(req.Cursor, f.arg)
	rows, err := f.readPage()
	if err != nil {
		return nil, err
	}
	if err := f.auditLongText(); err != nil {
		return nil, err
	}
	if err := f.checkRows(rows); err != nil {
		return nil, err
	}
	return rows, nil
}

// ReadFirst returns the table's first rows in req's order, by a single query.
func ReadFirst[T any](db Database[T], req Request[T], limit int) ([]T, error) {
	f := fetcher[T]{Request: req, db: db}
	return f.read(f.Order, keysetsql.Range{Part: keysetsql.All}, limit)
}

// CheckKey looks for NULL in the unique key's columns after the first. Fetch does
// not, since that may read the whole table.
func CheckKey[T any](db Database[T], req Request[T]) error {
	f := fetcher[T]{Request: req, db: db}
	var strays []keysetsql.Range
	for _, column := range f.Order.Key[1:] {
		strays = append(strays, keysetsql.Range{Column: column, Part: keysetsql.Strays})
	}
	_, err := f.fill(nil, strays)
	return err
}

// A fetcher is one call of Fetch. Its Order has the cursor as its Position.
type fetcher[T any] struct {
	Request[T]
	db Database[T]
}

// arg returns a row's value as the argument of a query.
func (f *fetcher[T]) arg(value any) any {
	if f.Order.Dialect == keysetsql.PostgreSQL {
		return position.PostgresArg(value)
	}
	return position.Arg(value)
}

// readPage returns the rows after the cursor.
func (f *fetcher[T]) readPage() ([]T, error) {
	ranges := f.Order.Ranges(true)
	if f.Cursor == nil {
		return f.fill(nil, ranges)
	}

	// Read the cursor's own row too, even if the page excludes it. If that row
	// comes first, the database agrees with every Value, at no extra query.
	head, err := f.read(f.Order, ranges[0], ints.Add(f.Limit(), 1))
	if err != nil {
		return nil, err
	}
	if len(head) > 0 && f.Columns.IsAt(head[0], f.Cursor) {
		if !f.Inclusive {
			head = head[1:]
		}
		// Clip, so that fill does not append into the caller's array.
		return f.fill(slices.Clip(head), ranges[1:])
	}

	// Either the row was changed or deleted, or a column is misconfigured.
	if err := f.audit(ranges[0], head); err != nil {
		return nil, err
	}
	return f.fill(nil, f.Order.Ranges(f.Inclusive))
}

// fill appends the rows of one range after another, until there are enough.
func (f *fetcher[T]) fill(rows []T, ranges []keysetsql.Range) ([]T, error) {
	for _, r := range ranges {
		missing := f.Limit() - len(rows)
		if missing <= 0 {
			break
		}
		more, err := f.read(f.Order, r, missing)
		if err != nil {
			return nil, err
		}
		if r.Part == keysetsql.Strays && len(more) > 0 {
			return nil, ColumnError(errStrayNull, f.Columns[r.Column])
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

// read returns up to limit rows of one range of the order.
func (f *fetcher[T]) read(order keysetsql.Order, r keysetsql.Range, limit int) ([]T, error) {
	where, orderBy, args := order.Query(r, f.Args)
	rows, err := f.db(Query{Where: where, OrderBy: orderBy, Limit: limit, Args: args})
	if err != nil {
		return nil, fmt.Errorf("listkit: the keyset query failed: %w", err)
	}
	return rows, nil
}

// checkRows returns the errors that show in the rows themselves: a value that no
// cursor can hold, a stray NULL, or two rows at one position.
func (f *fetcher[T]) checkRows(rows []T) error {
	for i, row := range rows {
		values, err := f.Columns.PositionOf(row)
		if err != nil {
			return err
		}
		// A page that ended between such rows would lose the second. The whole
		// position is compared, because a row that is changed between two queries
		// may rightly come twice with one key.
		if i > 0 && f.Columns.IsAt(rows[i-1], values) {
			return f.keyError(errNotUnique)
		}
	}
	return nil
}

// keyError wraps err with the names of the unique key's columns.
func (f *fetcher[T]) keyError(err error) error {
	var key []Column[T]
	for _, column := range f.Order.Key {
		key = append(key, f.Columns[column])
	}
	return ColumnError(err, key...)
}
