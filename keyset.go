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

// A Dialect is the kind of database that a [Keyset] writes SQL for. The zero value is
// SQLite.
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

// A KeysetColumn is a column or an expression that a [Keyset] can sort by. The zero
// value does not work: SQL and Value must be set.
type KeysetColumn[T any] struct {
	// SQL is the column or expression. It goes into the query as it is, so it must
	// never come from a request. If the SELECT list gives the same name to something
	// else, qualify it, as in t.price. Otherwise ORDER BY sorts by that other thing.
	SQL string

	// Value returns a row's value in this column, exactly as the database has it. Its
	// type must be one that [CursorCodec.Seal] accepts.
	//
	// On PostgreSQL, [KeysetPlan.Fetch] sends a Duration as an interval, a [16]byte as
	// a uuid, a net.HardwareAddr as a macaddr, and a net.IP, netip.Addr or
	// netip.Prefix as an inet or cidr. If the column has another type, return an int64
	// or a []byte instead.
	Value func(T) any

	// Nullable must be set if the column can be NULL. NULLs come last, in both
	// directions.
	Nullable bool

	// NullsFirst, with Nullable, puts NULLs first, in both directions.
	NullsFirst bool
}

// A Keyset pages through a database table by cursor. Instead of skipping rows with
// OFFSET, it selects the rows that sort after the last one that the client got. So
// inserts and deletes between pages do not make other rows repeat or go missing.
//
// For each request, call [Keyset.Plan] and then [KeysetPlan.Fetch]. The keyset writes
// the WHERE, ORDER BY and LIMIT, and you write the SELECT and run it. Text from a
// request reaches SQL only as an argument.
//
// With a matching index, the cost of a page does not grow with its depth. In this
// package's benchmarks, a page at row 1,000,000 costs 1 to 3 times as much as the
// first. The index must have the sort's columns and then Unique and UniqueWith, each
// in its direction. On PostgreSQL it must also place NULLs as the sort does. Other
// databases are sure to seek on a Nullable column only when it is the first of the
// sort.
//
// The zero value does not work: Columns, Unique and Codec must be set, or Plan returns
// an error.
type Keyset[T any] struct {
	Dialect Dialect
	Columns map[string]KeysetColumn[T] // by the name that a Sort uses

	// Unique names the entry of Columns that tells rows apart, such as the primary
	// key. It must not be Nullable. To break ties, it is added to the end of every
	// sort that lacks it, ascending unless UniqueFollowsSort is set.
	Unique string

	// Codec seals and opens the cursors. Put your own filters in its scope; see
	// [CursorCodec.WithScope].
	Codec CursorCodec

	// UniqueFollowsSort sorts Unique in the direction of the sort's last column. One
	// index, such as (score, id), then serves both score and -score.
	//
	// If you change this, or a column's NullsFirst, cursors whose order it changes
	// fail with [ErrInvalidCursor].
	UniqueFollowsSort bool

	// QuestionMarks makes every placeholder a bare ?, with one argument for each, as
	// query builders such as GORM and squirrel expect. With a builder, pass your own
	// arguments to the builder, and none to Plan.
	QuestionMarks bool

	// UniqueWith is for a table whose key has several columns. Name the first in
	// Unique and the others here, as entries of Columns, in the order of their index.
	// Those that a sort lacks are added to its end, as Unique is. None may be
	// Nullable. Fetch may miss a NULL in one of them, but [Keyset.Check] finds it.
	//
	// If you change this, cursors whose order it changes fail with [ErrInvalidCursor].
	UniqueWith []string

	// Partitioned is for a table that is partitioned, sharded or foreign. PostgreSQL
	// does not use a row comparison such as (a, b) > ($1, $2) to skip partitions, nor
	// send it to a shard. So with this option [KeysetPlan.Fetch] compares one column
	// at a time, which takes one or two more queries for a page. It does not change
	// the cursors.
	//
	// If the cursor's row was changed or deleted, Fetch looks for it in every
	// partition, by Unique and UniqueWith alone. So give those columns an index too.
	Partitioned bool
}

// Plan checks q, opens its cursor, and returns the plan for that page. It runs no
// query: call [KeysetPlan.Fetch] next.
//
// Args are the arguments of your own WHERE conditions. They take the first
// placeholders, such as $1, and the plan's are numbered after them. If placeholders
// are a bare ?, write your conditions before the plan's. Plan does not search, so
// apply q.Search in a condition of your own.
//
// A mistake in q gives a [*QueryError]: a bad cursor, an unknown or repeated column, a
// negative page size, a page above 1 or an offset above 0. It uses the parameter's
// default name, even if you renamed it. A mistake in k gives an ordinary error.
func (k Keyset[T]) Plan(q Query, args ...any) (KeysetPlan[T], error) {
	return k.plan(q, false, args)
}

// PlanBefore is like [Keyset.Plan], but for the page that ends just before the
// position in q.Cursor, as the "before" argument of a GraphQL connection needs. The
// cursor may be a Next, a Prev or from [KeysetPlan.CursorAfter]. Without a cursor it
// plans the last page. The page's rows are in the order of q.Sort, not reversed.
//
// You do not need it for a page's Prev, since Plan reads that cursor backward.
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

// checkKeysetPage returns a QueryError if q requests a page that no keyset has.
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

// OrderBy returns what follows ORDER BY for these sorts, with Unique added to break
// ties. Use it to page the same table by number, with LIMIT and OFFSET. It needs no
// Codec, and reports a bad sort or keyset as [Keyset.Plan] does.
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

// Check tests the keyset against a real table, to find columns that would make paging
// skip or repeat rows. Call it from a test, as you would [testing/fstest.TestFS]. Its run
// is the function that you pass to [KeysetPlan.Fetch], and args are those that you
// pass to [Keyset.Plan].
//
// For each column and direction, it pages through the first 100 rows one at a time,
// and compares them with the result of a single query. The error names every column
// that differs, or only the unique key if that is wrong, since every sort has it.
//
// Check reports all that Fetch does. It also finds a NULL in a column of UniqueWith,
// and a column that ORDER BY and WHERE compare differently, such as an alias or an
// ENUM.
//
// It can find only what the rows reveal. So give it a small table that does not change
// meanwhile, with ties, NULLs and several values in each column.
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
