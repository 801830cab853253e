package listkit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/position"
)

// A Dialect is a kind of SQL database.
type Dialect int

// The dialects.
const (
	SQLite     Dialect = iota // 3.30 or later; placeholders are ?1, ?2
	PostgreSQL                // placeholders are $1, $2
)

// String returns the constant's name.
func (d Dialect) String() string { return ints.EnumName(d, "Dialect", "SQLite", "PostgreSQL") }

// A KeysetColumn is something that a [Keyset] can sort by.
type KeysetColumn[T any] struct {
	// SQL is the column or expression. The programmer writes it; it must never
	// come from a request.
	SQL string

	// Value returns what the database has in the column for a row, as a type
	// that [CursorCodec.Seal] takes.
	Value func(T) any

	// Nullable must be set if the column can be NULL. NULLs come last, in both
	// directions. A database cannot seek to a position across both NULLs and
	// values, so deep pages by such a column can cost as much as OFFSET.
	Nullable bool
}

// A Keyset pages through a database table by the values of the last row seen,
// rather than by counting rows. With a matching index a deep page costs what
// the first does, and rows that come and go meanwhile cause no repeats or gaps.
//
// The index has the sort's columns, in the sort's directions, and then Unique.
// A database seeks only as far as the directions agree, and scans the ties from
// there; so after a descending column with few values, sort by Unique
// descending too.
//
// A Keyset writes parts of a query, and runs nothing. A request's text reaches
// SQL only as an argument.
type Keyset[T any] struct {
	Dialect Dialect
	Columns map[string]KeysetColumn[T] // by the name that a Sort uses

	// Unique is the key of Columns that breaks ties, such as the primary key. It
	// is sorted last, and ascending, unless the query sorts by it.
	Unique string

	Codec CursorCodec
}

// A KeysetPlan is the query for one page:
//
//	"SELECT ... WHERE your conditions AND " + plan.Where +
//		" ORDER BY " + plan.OrderBy + " LIMIT " + strconv.Itoa(plan.Limit)
type KeysetPlan[T any] struct {
	Where, OrderBy string // without the keywords; Where is parenthesised and never empty
	Limit          int    // the page size (20 if 0), plus one to see whether there is more
	Args           []any  // the caller's, then the plan's own

	codec CursorCodec
	query Query
	keys  []sortKey[T]
	from  bookmark // its position is nil on the first page
	size  int
}

// A sortKey is one column of a plan's order.
type sortKey[T any] struct {
	KeysetColumn[T]
	Sort
}

// Plan returns the query for the page that q asks for. Args are the arguments
// of the caller's own conditions, which use the first placeholders; the plan's
// are numbered after them. In SQLite, conditions with a bare ? must come before
// Where. The search text is the caller's to apply.
//
// A fault in q is a [*QueryError], under the default parameter names: a bad
// cursor, an unknown or repeated column, a negative size or a page above 1. A
// fault in k is an ordinary error.
func (k Keyset[T]) Plan(q Query, args ...any) (KeysetPlan[T], error) {
	if err := k.check(); err != nil {
		return KeysetPlan[T]{}, err
	}
	if q.Page > 1 {
		return KeysetPlan[T]{}, &QueryError{defaultParams.Page, strconv.Itoa(q.Page), errors.New("pages are not numbered here; want a cursor")}
	}
	if q.PageSize < 0 {
		return KeysetPlan[T]{}, &QueryError{defaultParams.PageSize, strconv.Itoa(q.PageSize), errBadPageSize}
	}
	keys, err := k.sortKeys(q.Sort)
	if err != nil {
		return KeysetPlan[T]{}, &QueryError{defaultParams.Sort, formatSorts(q.Sort), err}
	}
	from, err := k.Codec.open(q)
	if err != nil {
		return KeysetPlan[T]{}, err
	}
	if from.position != nil && !fits(from.position, keys) {
		return KeysetPlan[T]{}, cursorError(q, ErrInvalidCursor)
	}
	q.Sort = slices.Clone(q.Sort)
	p := KeysetPlan[T]{codec: k.Codec, query: q, keys: keys, from: from, size: cmp.Or(q.PageSize, defaultPageSize)}
	backward, columns := from.flags&flagBackward != 0, make([]keysetsql.Column, len(keys))
	for i, key := range keys {
		columns[i] = keysetsql.Column{SQL: key.SQL, Desc: key.Desc != backward, Nullable: key.Nullable, NullsFirst: backward}
	}
	p.Limit = ints.Add(p.size, 1)
	p.Where, p.OrderBy, p.Args = keysetsql.Beyond(k.Dialect == SQLite, columns, from.position, from.flags&flagInclusive != 0, slices.Clone(args))
	return p, nil
}

func (k Keyset[T]) check() error {
	if k.Dialect != SQLite && k.Dialect != PostgreSQL {
		return fmt.Errorf("listkit: unknown %v; want SQLite or PostgreSQL", k.Dialect)
	}
	for name, column := range k.Columns {
		if column.SQL == "" || column.Value == nil {
			return fmt.Errorf("listkit: the keyset column %s needs SQL and Value", limits.Quote(name))
		}
	}
	if unique, ok := k.Columns[k.Unique]; !ok || unique.Nullable {
		return fmt.Errorf("listkit: Keyset.Unique is %s; want the key of a column that is not Nullable", limits.Quote(k.Unique))
	}
	return nil
}

// sortKeys returns the whole order, which ends with the unique column.
func (k Keyset[T]) sortKeys(sorts []Sort) ([]sortKey[T], error) {
	var keys []sortKey[T]
	for i, sort := range sorts {
		column, ok := k.Columns[sort.Column]
		switch {
		case !ok:
			return nil, unknownColumn(sort.Column, slices.Sorted(maps.Keys(k.Columns)))
		case sortsBy(sorts[:i], sort.Column):
			return nil, repeatedColumn(sort.Column)
		case !sortsBy(sorts[:i], k.Unique): // after that, nothing is left to decide
			keys = append(keys, sortKey[T]{column, sort})
		}
	}
	if !sortsBy(sorts, k.Unique) {
		keys = append(keys, sortKey[T]{k.Columns[k.Unique], Sort{Column: k.Unique}})
	}
	return keys, nil
}

// fits reports whether a position could be that of a row.
func fits[T any](position []any, keys []sortKey[T]) bool {
	return slices.EqualFunc(position, keys, func(value any, key sortKey[T]) bool { return value != nil || key.Nullable })
}

// Page turns the rows that the plan's query returned into a page: it trims the
// extra row, puts the rest in the order asked for, and seals Next and Prev.
//
// In the direction of travel the cursor is "" exactly when no row is left. The
// opposite cursor is set whenever the request had one.
func (p KeysetPlan[T]) Page(rows []T) (Page[T], error) {
	if p.keys == nil {
		return Page[T]{}, errNoPlan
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
		back, errBack = p.codec.seal(p.query, bookmark{p.from.position, p.from.flags ^ (flagBackward | flagInclusive)})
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

var errNoPlan = errors.New("listkit: the KeysetPlan did not come from Keyset.Plan")

// CursorAfter returns a cursor for the rows that follow this one in the plan's
// order, for an API that gives each row a cursor of its own.
func (p KeysetPlan[T]) CursorAfter(row T) (string, error) {
	if p.keys == nil {
		return "", errNoPlan
	}
	return p.cursorAt(row, 0)
}

func (p KeysetPlan[T]) cursorAt(row T, flags byte) (string, error) {
	values := make([]any, len(p.keys))
	for i, key := range p.keys {
		value, err := position.Plain(key.Value(row))
		// Drivers give and take a nil []byte for NULL, and some for an empty blob.
		if blob, ok := value.([]byte); ok && blob == nil {
			if value = nil; !key.Nullable {
				value = []byte{}
			}
		}
		if err == nil && value == nil && !key.Nullable {
			err = errors.New("listkit: a row has NULL; want Nullable set")
		}
		if err != nil {
			return "", fmt.Errorf("%w (keyset column %s)", err, limits.Quote(key.Column))
		}
		values[i] = value
	}
	return p.codec.seal(p.query, bookmark{values, flags})
}
