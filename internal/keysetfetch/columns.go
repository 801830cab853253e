package keysetfetch

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/position"
)

// The ways in which a column can lose or repeat rows. Each message says how to
// fix it, and [ColumnError] adds the column's name.
var (
	errStrayNull = errors.New("listkit: a row has NULL; want Nullable set")

	errWrongValue = errors.New("listkit: Value does not compare as the stored value does; " +
		"want it to return exactly what the database holds, in that type, and Nullable set if that can be NULL")

	errNotUnique = errors.New("listkit: two rows have the same Value for Unique; " +
		"want no joins that repeat rows, Unique and UniqueWith to tell all rows apart, and for each its own Value")

	ErrCameBack = errors.New("listkit: the cursor's own row came back; " +
		"want each Value to return exactly what the database holds, no two rows with one Value for Unique, and no joins that repeat rows")

	ErrWrongOrder = errors.New("listkit: ORDER BY sorts otherwise than WHERE compares; " +
		"want SQL qualified with its table if the SELECT list reuses the name, and an ENUM as its number or its text")

	errLongText = errors.New("listkit: ORDER BY sorts long values by their start only, and WHERE compares all of them; " +
		"want a sort by a prefix, such as LEFT(title, 100), or a larger max_sort_length")
)

// ColumnError wraps err with the names of the columns that may have caused it.
func ColumnError[T any](err error, columns ...Column[T]) error {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = limits.Quote(column.Name)
	}
	return fmt.Errorf("%w (keyset column %s)", err, strings.Join(names, " or "))
}

// A Column is one column of a sort order: how SQL sorts it, and how Go reads it
// from a row.
type Column[T any] struct {
	keysetsql.Column
	Name  string // as a request's sort spells it
	Value func(T) any
}

// valueOf returns the row's value in the column, as a cursor holds it.
func (c *Column[T]) valueOf(row T) (any, error) {
	value, err := position.Plain(c.Value(row))
	if err != nil {
		return nil, ColumnError(err, *c)
	}
	// Drivers give and take a nil []byte for NULL, and some for an empty blob.
	if blob, ok := value.([]byte); ok && blob == nil {
		if c.Nullable {
			return nil, nil
		}
		return []byte{}, nil
	}
	if value == nil && !c.Nullable {
		return nil, ColumnError(errStrayNull, *c)
	}
	return value, nil
}

// has reports whether the row has exactly this value in the column.
func (c *Column[T]) has(row T, value any) bool {
	own, err := c.valueOf(row)
	return err == nil && position.Same(own, value)
}

// Columns are a whole sort order.
type Columns[T any] []Column[T]

// Longest returns the column that has the longest text in this position.
func (cs Columns[T]) Longest(values []any) Column[T] {
	longest := 0
	for i, value := range values {
		if position.TextBytes(value) > position.TextBytes(values[longest]) {
			longest = i
		}
	}
	return cs[longest]
}

// PositionOf returns the row's value in each column.
func (cs Columns[T]) PositionOf(row T) ([]any, error) {
	values := make([]any, len(cs))
	for i := range cs {
		value, err := cs[i].valueOf(row)
		if err != nil {
			return nil, err
		}
		values[i] = value
	}
	return values, nil
}

// IsAt reports whether the row has exactly these values. No row is at nil.
func (cs Columns[T]) IsAt(row T, values []any) bool {
	if values == nil {
		return false
	}
	// Start with the last column, which is the likeliest to differ.
	for i, value := range slices.Backward(values) {
		if !cs[i].has(row, value) {
			return false
		}
	}
	return true
}

// AnyAt reports whether one of the rows has exactly these values.
func (cs Columns[T]) AnyAt(rows []T, values []any) bool {
	for _, row := range rows {
		if cs.IsAt(row, values) {
			return true
		}
	}
	return false
}

// Accepts reports whether a row could have these values: there is one for each
// column, and nil only where the column is Nullable.
func (cs Columns[T]) Accepts(values []any) bool {
	if len(values) != len(cs) {
		return false
	}
	for i, value := range values {
		if value == nil && !cs[i].Nullable {
			return false
		}
	}
	return true
}
