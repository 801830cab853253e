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
	MySQL                     // and MariaDB; placeholders are ?
)

// String returns the constant's name.
func (d Dialect) String() string { return ints.EnumName(d, "Dialect", "SQLite", "PostgreSQL", "MySQL") }

// A KeysetColumn is something that a [Keyset] can sort by.
type KeysetColumn[T any] struct {
	// SQL is the column or expression. The programmer writes it; it must never
	// come from a request. Qualify a name that the SELECT list also gives to
	// something else, as in t.price, or ORDER BY will mean the other.
	SQL string

	// Value returns what the database has in the column for a row, as a type
	// that [CursorCodec.Seal] takes.
	//
	// On PostgreSQL, [KeysetPlan.Fetch] takes a Duration for an interval, a
	// [16]byte for a uuid, a net.HardwareAddr for a macaddr, and a net.IP,
	// netip.Addr or netip.Prefix for an inet or cidr. If the column has another
	// type, return an int64 or a []byte.
	Value func(T) any

	// Nullable must be set if the column can be NULL. NULLs come last, in both
	// directions.
	Nullable bool

	// NullsFirst, with Nullable, puts NULLs first, in both directions.
	NullsFirst bool
}

// A Keyset pages through a database table by the values of the last row seen,
// rather than by counting rows. With a matching index a deep page costs what
// the first does, and rows that come and go meanwhile cause no repeats or gaps.
// [Keyset.Plan] reads a request, and [KeysetPlan.Fetch] gets its page.
//
// The index has the sort's columns and then Unique, each in its direction. On
// PostgreSQL it must also place NULLs as the sort does. Elsewhere a Nullable
// column is sure to seek only when it leads the sort.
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

	// UniqueFollowsSort runs the tie-breaker the way the last sort column runs,
	// so that one index serves a column in both directions.
	//
	// A cursor is an [ErrInvalidCursor] once this, or a column's NullsFirst, has
	// changed its order.
	UniqueFollowsSort bool

	// QuestionMarks makes every placeholder a bare ?, with an argument for each
	// use, as GORM, squirrel and the like want. With a builder, give Plan no args.
	QuestionMarks bool
}

// A sortKey is one column of a plan's order.
type sortKey[T any] struct {
	KeysetColumn[T]
	Sort
}

// Plan returns the plan for the page that q asks for. Args are the arguments
// of the caller's own conditions, which use the first placeholders; the plan's
// are numbered after them. Conditions with a bare ? must come before the plan's.
// The search text is the caller's to apply.
//
// A fault in q is a [*QueryError], under the default parameter names: a bad
// cursor, an unknown or repeated column, a negative size or a page above 1. A
// fault in k is an ordinary error.
func (k Keyset[T]) Plan(q Query, args ...any) (KeysetPlan[T], error) { return k.plan(q, false, args) }

// PlanBefore is like [Keyset.Plan], for the page that ends just before the
// position in q.Cursor, whichever method sealed it; without a cursor, for the
// last page. Its rows come in the order asked for.
func (k Keyset[T]) PlanBefore(q Query, args ...any) (KeysetPlan[T], error) {
	return k.plan(q, true, args)
}

func (k Keyset[T]) plan(q Query, before bool, args []any) (KeysetPlan[T], error) {
	if err := k.validate(); err != nil {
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
		return KeysetPlan[T]{}, err
	}
	from, err := k.open(q, keys)
	if err != nil {
		return KeysetPlan[T]{}, err
	}
	if before && from.flags&flagBackward == 0 {
		from.flags = flagBackward
	}
	q.Sort = slices.Clone(q.Sort)
	p := KeysetPlan[T]{
		codec: k.Codec, query: q, keys: keys, from: from, reading: k.sqlOrder(keys),
		ownArgs: slices.Clone(args), size: cmp.Or(q.PageSize, defaultPageSize),
	}
	if from.flags&flagBackward != 0 {
		p.reading = p.reading.Reversed()
	}
	p.Limit, p.OrderBy = ints.Add(p.size, 1), p.reading.OrderBy()
	p.Where, p.Args = p.readingAs(k.planArg).Where(from.flags&flagInclusive != 0, args)
	return p, nil
}

// planArg returns a value as KeysetPlan.Args holds it.
func (k Keyset[T]) planArg(value any) any {
	if k.Dialect == PostgreSQL && position.IsUUID(value) {
		return position.PostgresArg(value)
	}
	return position.Arg(value)
}

// OrderBy returns the whole order for these sorts, with the tie-breaker and
// without the keywords, for numbered pages. Its errors are those of
// [Keyset.Plan]. It needs no Codec.
func (k Keyset[T]) OrderBy(sorts ...Sort) (string, error) {
	if err := k.validate(); err != nil {
		return "", err
	}
	keys, err := k.sortKeys(sorts)
	return k.sqlOrder(keys).OrderBy(), err
}

func (k Keyset[T]) sqlOrder(keys []sortKey[T]) keysetsql.Order {
	order := keysetsql.Order{Dialect: keysetsql.Dialect(k.Dialect), QuestionMarks: k.QuestionMarks}
	for _, key := range keys {
		order.Columns = append(order.Columns, keysetsql.Column{SQL: key.SQL, Desc: key.Desc, Nullable: key.Nullable, NullsFirst: key.NullsFirst})
	}
	return order
}

// open returns where q's page starts.
func (k Keyset[T]) open(q Query, keys []sortKey[T]) (bookmark, error) {
	from, err := k.Codec.open(q)
	order := k.variant(q.Sort, keys)
	switch atEnd := len(from.position) == 0 && from.flags == flagBackward; {
	case err != nil:
		return bookmark{}, err
	case q.Cursor != "" && (from.order != order || !atEnd && !fits(from.position, keys)):
		return bookmark{}, cursorError(q, ErrInvalidCursor)
	case q.Cursor == "" || atEnd:
		return bookmark{flags: from.flags, order: order}, nil
	}
	return from, nil
}

// variant spells what the keyset decides about the order, and the query does
// not: which columns have NULLs first, and a descending tie-breaker. It is
// stored in cursors, and is "" for the defaults.
func (k Keyset[T]) variant(sorts []Sort, keys []sortKey[T]) string {
	var text []byte
	for i, key := range keys {
		if key.Nullable && key.NullsFirst {
			text = strconv.AppendInt(append(text, 'n'), int64(i), 10)
		}
	}
	if keys[len(keys)-1].Desc && !sortsBy(sorts, k.Unique) {
		text = append(text, 'd')
	}
	return string(text)
}

func (k Keyset[T]) validate() error {
	if k.Dialect < SQLite || k.Dialect > MySQL {
		return fmt.Errorf("listkit: unknown %v; want SQLite, PostgreSQL or MySQL", k.Dialect)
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
			return nil, &QueryError{defaultParams.Sort, formatSorts(sorts), unknownColumn(sort.Column, slices.Sorted(maps.Keys(k.Columns)))}
		case sortsBy(sorts[:i], sort.Column):
			return nil, &QueryError{defaultParams.Sort, formatSorts(sorts), repeatedColumn(sort.Column)}
		case !sortsBy(sorts[:i], k.Unique): // after that, nothing is left to decide
			keys = append(keys, sortKey[T]{column, sort})
		}
	}
	if !sortsBy(sorts, k.Unique) {
		desc := k.UniqueFollowsSort && len(sorts) > 0 && sorts[len(sorts)-1].Desc
		keys = append(keys, sortKey[T]{k.Columns[k.Unique], Sort{k.Unique, desc}})
	}
	return keys, nil
}

// fits reports whether a position could be that of a row.
func fits[T any](position []any, keys []sortKey[T]) bool {
	return slices.EqualFunc(position, keys, func(value any, key sortKey[T]) bool { return value != nil || key.Nullable })
}
