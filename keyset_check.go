package listkit

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/listkit/listkit/internal/limits"
)

// checkedRows is how many rows Check reads for each column and direction.
const checkedRows = 100

// Check tries the keyset on a real table, and is meant for a test, as
// [testing/fstest.TestFS] is. Run and args are as for [KeysetPlan.Fetch] and
// [Keyset.Plan].
//
// For each column and direction it pages through the first 100 rows one at a
// time, and compares them with a single query. The error names every column
// that differs. Beside what Fetch reports, it finds a column that ORDER BY sorts
// otherwise than WHERE compares, such as an alias or an ENUM.
//
// It can find only what the rows show. So give it a small table that does not
// change meanwhile, with ties, NULLs and several values in each column.
func (k Keyset[T]) Check(run func(KeysetQuery) ([]T, error), args ...any) error {
	if _, err := k.Plan(Query{}); err != nil {
		return err
	}
	// Every order ends with Unique, so a fault there would show in all of them.
	if err := k.checkColumn(k.Unique, run, args); err != nil {
		return err
	}
	var faults []error
	for _, column := range slices.Sorted(maps.Keys(k.Columns)) {
		if column != k.Unique {
			faults = append(faults, k.checkColumn(column, run, args))
		}
	}
	return errors.Join(faults...)
}

func (k Keyset[T]) checkColumn(column string, run func(KeysetQuery) ([]T, error), args []any) error {
	for _, desc := range []bool{false, true} {
		sorts := []Sort{{column, desc}}
		if err := k.checkWalk(Query{PageSize: 1, Sort: sorts}, run, args); err != nil {
			return fmt.Errorf("%w, with the sort %s", err, limits.Quote(formatSorts(sorts)))
		}
	}
	return nil
}

func (k Keyset[T]) checkWalk(q Query, run func(KeysetQuery) ([]T, error), args []any) error {
	plan, err := k.Plan(q, args...)
	if err != nil {
		return err
	}
	want, err := runKeysetQuery(run, KeysetQuery{plan.Where, plan.OrderBy, checkedRows + 1, plan.Args})
	if err != nil {
		return err
	}
	for i, row := range want[:min(len(want), checkedRows)] {
		values, err := plan.positionOf(row)
		if err != nil {
			return err
		}
		page, err := plan.Fetch(run)
		if err != nil {
			return err
		}
		if len(page.Items) != 1 || !plan.isAt(page.Items[0], values) || (page.Next == "") != (i == len(want)-1) {
			return columnError(errWrongOrder, plan.keys[0])
		}
		q.Cursor = page.Next
		if plan, err = k.Plan(q, args...); err != nil {
			return err
		}
	}
	return nil
}
