package listkit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/keysetfetch"
	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/position"
	"github.com/listkit/listkit/internal/queryparam"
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
func (d Dialect) String() string {
	return ints.EnumName(d, "Dialect", "SQLite", "PostgreSQL", "MySQL")
}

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
// The index has the sort's columns and then Unique and UniqueWith, each in its
// direction. On PostgreSQL it must also place NULLs as the sort does. Elsewhere a
// Nullable column is sure to seek only when it leads the sort.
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

	// UniqueWith has more keys of Columns, for a table whose key has several
	// columns: Unique and then these, in the order of their index, tell rows
	// apart. Those that the query does not sort by come after its sort, ascending
	// or as UniqueFollowsSort says. None may be Nullable, and only [Keyset.Check]
	// is sure to find a NULL in one.
	//
	// A cursor is an [ErrInvalidCursor] once a change here has changed its order.
	UniqueWith []string

	// Partitioned is for a table that is partitioned, sharded or foreign. It makes
	// [KeysetPlan.Fetch] compare one column at a time, since PostgreSQL prunes no
	// partition by a row comparison, and sends none to a shard. A page then takes
	// a query or two more. Cursors are the same with it and without.
	//
	// If the cursor's row has changed or gone, Fetch looks for it in every
	// partition, by Unique and UniqueWith alone. So give those an index too.
	Partitioned bool
}

// Plan returns the plan for the page that q asks for. Args are the arguments
// of the caller's own conditions, which use the first placeholders; the plan's
// are numbered after them. Conditions with a bare ? must come before the plan's.
// The search text is the caller's to apply.
//
// A fault in q is a [*QueryError], under the default parameter names: a bad
// cursor, an unknown or repeated column, a negative size, a page above 1 or an
// offset above 0. A fault in k is an ordinary error.
func (k Keyset[T]) Plan(q Query, args ...any) (KeysetPlan[T], error) {
	return k.plan(q, false, args)
}

// PlanBefore is like [Keyset.Plan], for the page that ends just before the
// position in q.Cursor, whichever method sealed it; without a cursor, for the
// last page. Its rows come in the order asked for.
func (k Keyset[T]) PlanBefore(q Query, args ...any) (KeysetPlan[T], error) {
	return k.plan(q, true, args)
}

// plan is Plan, or PlanBefore if before is set.
func (k Keyset[T]) plan(q Query, before bool, args []any) (KeysetPlan[T], error) {
	if err := k.validate(); err != nil {
		return KeysetPlan[T]{}, err
	}
	if err := checkKeysetPage(q); err != nil {
		return KeysetPlan[T]{}, err
	}
	columns, err := k.sortColumns(q.Sort)
	if err != nil {
		return KeysetPlan[T]{}, err
	}
	from, err := k.open(q, columns)
	if err != nil {
		return KeysetPlan[T]{}, err
	}
	if before && !from.backward() {
		// The page ends just before the position, so an inclusive flag goes too.
		from.flags = flagBackward
	}

	order := k.sqlOrder(columns)
	if from.backward() {
		order = order.Reversed()
	}
	request := keysetfetch.Request[T]{
		Columns:   columns,
		Order:     order,
		Cursor:    from.position,
		Inclusive: from.inclusive(),
		PageSize:  cmp.Or(q.PageSize, defaultPageSize),
		Args:      slices.Clone(args),
	}
	where, allArgs := order.At(from.position, k.planArg).Where(from.inclusive(), args)
	q.Sort = slices.Clone(q.Sort) // the plan keeps q
	return KeysetPlan[T]{
		Where:   where,
		OrderBy: order.OrderBy(),
		Limit:   request.Limit(),
		Args:    allArgs,
		codec:   k.Codec,
		query:   q,
		from:    from,
		request: request,
	}, nil
}

// checkKeysetPage returns a QueryError if q asks for a page that no keyset has.
func checkKeysetPage(q Query) error {
	// An offset sets Page too, so it is looked at first.
	if q.Offset > 0 {
		err := errors.New("rows are not numbered here; want a cursor")
		return queryError("offset", strconv.Itoa(q.Offset), err)
	}
	if q.Page > 1 {
		err := errors.New("pages are not numbered here; want a cursor")
		return queryError(defaultParams.Page, strconv.Itoa(q.Page), err)
	}
	if q.PageSize < 0 {
		return queryError(defaultParams.PageSize, strconv.Itoa(q.PageSize), queryparam.ErrBadPageSize)
	}
	return nil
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
	columns, err := k.sortColumns(sorts)
	if err != nil {
		return "", err
	}
	return k.sqlOrder(columns).OrderBy(), nil
}

// sqlOrder returns the order of the columns in k's dialect.
func (k Keyset[T]) sqlOrder(columns keysetfetch.Columns[T]) keysetsql.Order {
	order := keysetsql.Order{
		Dialect:       keysetsql.Dialect(k.Dialect),
		QuestionMarks: k.QuestionMarks,
		Partitioned:   k.Partitioned,
	}
	for _, column := range columns {
		order.Columns = append(order.Columns, column.Column)
	}
	for _, name := range k.uniqueKey() {
		isNamed := func(column keysetfetch.Column[T]) bool { return column.Name == name }
		order.Key = append(order.Key, slices.IndexFunc(columns, isNamed))
	}
	return order
}

// uniqueKey returns the names of the columns that together tell rows apart.
func (k Keyset[T]) uniqueKey() []string {
	return append([]string{k.Unique}, k.UniqueWith...)
}

// open returns where q's page starts. The position is nil at either end of the table.
func (k Keyset[T]) open(q Query, columns keysetfetch.Columns[T]) (bookmark, error) {
	from, err := k.Codec.open(q)
	if err != nil {
		return bookmark{}, err
	}
	variant := k.variant(q.Sort, columns)
	if q.Cursor == "" {
		return bookmark{variant: variant}, nil
	}
	// The codec has checked the query's sort, but not what the keyset adds to it.
	if from.variant != variant {
		return bookmark{}, cursorError(q, ErrInvalidCursor)
	}
	isLastCursor := len(from.position) == 0 && from.flags == flagBackward
	if isLastCursor {
		return bookmark{flags: flagBackward, variant: variant}, nil
	}
	if !columns.Accepts(from.position) {
		return bookmark{}, cursorError(q, ErrInvalidCursor)
	}
	return from, nil
}

// variant spells what the keyset decides about the order, and the query does
// not. For example, "n0d" means that column 0 has its NULLs first and that the
// tie-breaker is descending. With UniqueWith, the quoted names of the tie-breakers
// follow. It is stored in cursors, and is "" for the defaults.
func (k Keyset[T]) variant(sorts []Sort, columns keysetfetch.Columns[T]) string {
	var text []byte
	for i, column := range columns {
		if column.Nullable && column.NullsFirst {
			text = append(text, 'n')
			text = strconv.AppendInt(text, int64(i), 10)
		}
	}
	tieBreakers := columns[min(len(sorts), len(columns)):]
	if len(tieBreakers) > 0 && tieBreakers[0].Desc {
		text = append(text, 'd')
	}
	if len(k.UniqueWith) > 0 {
		for _, column := range tieBreakers {
			// Unlike Quote, this does not depend on Go's version of Unicode.
			text = strconv.AppendQuoteToASCII(text, column.Name)
		}
	}
	return string(text)
}

// validate returns an error if k's own fields are wrong, whatever the query.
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
	for i, name := range k.UniqueWith {
		if column, ok := k.Columns[name]; !ok || column.Nullable {
			return fmt.Errorf("listkit: Keyset.UniqueWith has %s; want the key of a column that is not Nullable", limits.Quote(name))
		}
		if name == k.Unique || slices.Contains(k.UniqueWith[:i], name) {
			return fmt.Errorf("listkit: Keyset.UniqueWith repeats %s; want each column once, and not Unique", limits.Quote(name))
		}
	}
	return nil
}

// sortColumns returns the whole order, which ends once it has every column of the
// unique key.
func (k Keyset[T]) sortColumns(sorts []Sort) (keysetfetch.Columns[T], error) {
	var columns keysetfetch.Columns[T]
	unsorted := k.uniqueKey() // the key's columns that the order lacks so far
	for i, sort := range sorts {
		earlier := sorts[:i]
		if _, ok := k.Columns[sort.Column]; !ok {
			known := slices.Sorted(maps.Keys(k.Columns))
			return nil, queryError(defaultParams.Sort, formatSorts(sorts), queryparam.UnknownColumn(sort.Column, known))
		}
		if sortsBy(earlier, sort.Column) {
			return nil, queryError(defaultParams.Sort, formatSorts(sorts), queryparam.RepeatedColumn(sort.Column))
		}
		// The whole key leaves no ties, so the sorts after it are only checked.
		if len(unsorted) > 0 {
			columns = append(columns, k.sortColumn(sort))
		}
		unsorted = slices.DeleteFunc(unsorted, func(name string) bool { return name == sort.Column })
	}
	desc := k.UniqueFollowsSort && len(sorts) > 0 && sorts[len(sorts)-1].Desc
	for _, name := range unsorted {
		columns = append(columns, k.sortColumn(Sort{Column: name, Desc: desc}))
	}
	return columns, nil
}

// sortColumn returns the column that the sort names, in the sort's direction.
func (k Keyset[T]) sortColumn(sort Sort) keysetfetch.Column[T] {
	column := k.Columns[sort.Column]
	return keysetfetch.Column[T]{
		Name:  sort.Column,
		Value: column.Value,
		Column: keysetsql.Column{
			SQL:        column.SQL,
			Desc:       sort.Desc,
			Nullable:   column.Nullable,
			NullsFirst: column.NullsFirst,
		},
	}
}

// checkedRows is how many rows Check reads for each column and direction.
const checkedRows = 100

// Check tries the keyset on a real table, and is meant for a test, as
// [testing/fstest.TestFS] is. Run and args are as for [KeysetPlan.Fetch] and
// [Keyset.Plan].
//
// For each column and direction it pages through the first 100 rows one at a
// time, and compares them with a single query. The error names every column
// that differs. Beside what Fetch reports, it finds a column that ORDER BY sorts
// otherwise than WHERE compares, such as an alias or an ENUM, and a NULL in a
// column of UniqueWith.
//
// It can find only what the rows show. So give it a small table that does not
// change meanwhile, with ties, NULLs and several values in each column.
func (k Keyset[T]) Check(run func(KeysetQuery) ([]T, error), args ...any) error {
	// An error in the keyset itself is reported once, and without a sort.
	plan, err := k.Plan(Query{}, args...)
	if err != nil {
		return err
	}
	if err := plan.checkKey(run); err != nil {
		return err
	}
	// Every order has the unique key, so an error there would show in all of them.
	if err := k.checkColumn(k.Unique, run, args); err != nil {
		return err
	}
	var errs []error
	for _, column := range slices.Sorted(maps.Keys(k.Columns)) {
		if column != k.Unique {
			errs = append(errs, k.checkColumn(column, run, args))
		}
	}
	return errors.Join(errs...)
}

// checkColumn walks the table by one column, in each direction.
func (k Keyset[T]) checkColumn(column string, run func(KeysetQuery) ([]T, error), args []any) error {
	for _, desc := range []bool{false, true} {
		sorts := []Sort{{Column: column, Desc: desc}}
		if err := k.checkWalk(Query{PageSize: 1, Sort: sorts}, run, args); err != nil {
			return fmt.Errorf("%w, with the sort %s", err, limits.Quote(formatSorts(sorts)))
		}
	}
	return nil
}

// checkWalk follows q's cursors, one row to a page, and compares the pages with
// the rows of a single query.
func (k Keyset[T]) checkWalk(q Query, run func(KeysetQuery) ([]T, error), args []any) error {
	plan, err := k.Plan(q, args...)
	if err != nil {
		return err
	}
	// The extra row tells whether the last page that is checked should have a Next.
	want, err := plan.firstRows(run, checkedRows+1)
	if err != nil {
		return err
	}
	for i, row := range want[:min(len(want), checkedRows)] {
		isLast := i == len(want)-1
		q.Cursor, err = plan.expectRow(run, row, isLast)
		if err != nil {
			return err
		}
		plan, err = k.Plan(q, args...)
		if err != nil {
			return err
		}
	}
	return nil
}
