package listkit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/limits"
)

// This file finds the columns that would lose or repeat rows. Rows may change
// between any two queries, so each fault is proved by a single one: it returns a
// row whose own Values say that it cannot have met the query's condition.

var (
	errStrayNull  = errors.New("listkit: a row has NULL; want Nullable set")
	errWrongValue = errors.New("listkit: Value does not compare as the stored value does; " +
		"want it to return exactly what the database holds, in that type, and Nullable set if that can be NULL")
	errCameBack = errors.New("listkit: the cursor's own row came back; " +
		"want each Value to return exactly what the database holds, and no two rows with one Value for Unique")
	errNotUnique  = errors.New("listkit: two rows have the same Value for Unique; want a column that tells all rows apart, and its own Value")
	errWrongOrder = errors.New("listkit: ORDER BY sorts otherwise than WHERE compares; " +
		"want SQL qualified with its table if the SELECT list reuses the name, and an ENUM as its number or its text")
)

// columnError names the columns that a fault is, or may be, in.
func columnError[T any](fault error, keys ...sortKey[T]) error {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = limits.Quote(key.Column)
	}
	return fmt.Errorf("%w (keyset column %s)", fault, strings.Join(names, " or "))
}

// checkRows looks for the faults that show in the rows of a page.
func (f fetch[T]) checkRows(rows []T) error {
	p := f.plan
	for i, row := range rows {
		values, err := p.positionOf(row)
		if err != nil {
			return err
		}
		if i == p.size && p.isAt(rows[i-1], values) { // the next page would skip it
			return columnError(errNotUnique, p.keys[len(p.keys)-1])
		}
	}
	return nil
}

// audit finds out why the cursor's row did not lead head, the rows of the first
// range. It returns nil if the row has merely changed or gone.
func (f fetch[T]) audit(first keysetsql.Range, head []T) error {
	unique := len(f.plan.keys) - 1
	byUnique := keysetsql.Range{Only: f.order.Position[unique:]}
	found, err := f.query(byUnique, auditedRows)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(found, f.plan.isAtCursor) {
		return f.auditUnique(first, head)
	}
	for i, key := range f.plan.keys[:unique] {
		byUnique.Column, byUnique.Part = i, keysetsql.Unlike
		if found, err = f.query(byUnique, auditedRows); err != nil {
			return err
		}
		if slices.ContainsFunc(found, f.plan.isAtCursor) {
			return columnError(errWrongValue, key)
		}
	}
	return f.auditOrder(first, head)
}

// auditedRows is the most rows that one check reads.
const auditedRows = 32

// auditUnique tells a cursor whose row has gone from one whose Value for Unique
// finds no row or the wrong one. It tries that Value on the rows around.
func (f fetch[T]) auditUnique(first keysetsql.Range, head []T) error {
	if err := f.tryUnique(first, head); err != nil {
		return err
	}
	f.order = f.order.Reversed()
	for _, r := range f.order.Ranges(false) {
		rows, err := f.query(r, auditedRows)
		if err != nil {
			return err
		}
		if len(rows) > 0 {
			return f.tryUnique(r, rows)
		}
	}
	return nil
}

// tryUnique reads a range again without the first of its rows, as named by their
// Values. They must not come back.
func (f fetch[T]) tryUnique(r keysetsql.Range, rows []T) error {
	unique := f.plan.keys[len(f.plan.keys)-1]
	var values []any
	for _, row := range rows[:min(len(rows), auditedRows)] {
		value, err := unique.valueOf(row)
		if err != nil {
			return err
		}
		values, r.Except = append(values, value), append(r.Except, f.arg(value))
	}
	if len(values) == 0 {
		return nil
	}
	rows, err := f.query(r, len(values))
	for _, row := range rows {
		if slices.ContainsFunc(values, func(value any) bool { return unique.has(row, value) }) {
			return columnError(errWrongValue, unique)
		}
	}
	return err
}

// auditOrder is for a cursor whose row is unchanged and compares as it should.
// No other row of the first range may then be sorted before it.
func (f fetch[T]) auditOrder(first keysetsql.Range, head []T) error {
	if len(head) == 0 {
		return nil
	}
	p, unique := f.plan, len(f.plan.keys)-1
	other, err := p.keys[unique].valueOf(head[0])
	if err != nil {
		return err
	}
	first.Only = []any{f.order.Position[unique], f.arg(other)}
	both, err := f.query(first, 2)
	if err != nil || len(both) < 2 || !p.isAtCursor(both[1]) {
		return err
	}
	for i, key := range p.keys {
		if !key.has(both[0], p.from.position[i]) {
			return columnError(errWrongOrder, key)
		}
	}
	return nil
}
