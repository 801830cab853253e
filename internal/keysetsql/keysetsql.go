// Package keysetsql writes the SQL of keyset paging.
//
// It knows only the order in which a query reads the rows, and a position in it.
// Some of the order's columns, always including the last, are the unique key:
// together they tell rows apart, and none is ever NULL. The rows after a position
// are a few ranges of the order's index: ranges.go says which, and spell.go how
// each database must be asked so that it seeks.
//
// A position's values reach SQL only as arguments, and every condition is
// parenthesised.
package keysetsql

import (
	"slices"
	"strconv"
	"strings"
)

// A Dialect is a kind of database.
type Dialect int

// The dialects.
const (
	SQLite Dialect = iota
	PostgreSQL
	MySQL
)

// A Column is one part of an [Order].
type Column struct {
	SQL                        string
	Desc, Nullable, NullsFirst bool
}

// An Order is the order in which a query reads the rows, and where it starts.
type Order struct {
	Dialect       Dialect
	QuestionMarks bool // placeholders are bare, as MySQL's always are
	Partitioned   bool // a range compares only one column with the position
	Columns       []Column
	Key           []int // the unique key, as indexes of Columns, in the order of its own index
	Position      []any // a value or nil for each column; nil to read from the start
}

// At returns the order, which must have no position, starting at these values.
// Arg turns each into a query's argument.
func (o Order) At(values []any, arg func(any) any) Order {
	for _, value := range values {
		o.Position = append(o.Position, arg(value))
	}
	return o
}

// Reversed returns the order that reads the other way from the same position.
func (o Order) Reversed() Order {
	o.Columns = slices.Clone(o.Columns)
	for i, c := range o.Columns {
		o.Columns[i].Desc = !c.Desc
		o.Columns[i].NullsFirst = !c.NullsFirst
	}
	return o
}

// InKey reports whether column i is part of the unique key.
func (o Order) InKey(i int) bool { return slices.Contains(o.Key, i) }

// KeyOf returns the unique key's part of a position.
func (o Order) KeyOf(position []any) []any {
	key := make([]any, len(o.Key))
	for i, column := range o.Key {
		key[i] = position[column]
	}
	return key
}

// Where returns one condition for all the rows after the position, and args
// with its values appended.
func (o Order) Where(inclusive bool, args []any) (string, []any) {
	w := o.newWriter(args)
	if o.Position == nil {
		return "(1 = 1)", w.args
	}
	where := "(" + w.after(0, inclusive) + ")"
	return where, w.args
}

// OrderBy returns the whole order, without the keywords.
func (o Order) OrderBy() string { return o.orderBy(0) }

// nullsComeFirst reports where the database puts a column's NULLs by itself.
func (o Order) nullsComeFirst(c Column) bool {
	// NULL is the highest value to PostgreSQL, and the lowest to the others.
	if o.Dialect == PostgreSQL {
		return c.Desc
	}
	return !c.Desc
}

// A writer writes one statement's conditions. Bare placeholders are matched to
// arguments by their order, so text must be asked for from left to right.
type writer struct {
	Order
	args     []any
	numbered []string // by column, the placeholder that has the position's value
}

func (o Order) newWriter(args []any) *writer {
	return &writer{
		Order:    o,
		args:     slices.Clone(args),
		numbered: make([]string, len(o.Columns)),
	}
}

// bare reports whether placeholders have no number, so that each use needs an argument.
func (w *writer) bare() bool { return w.QuestionMarks || w.Dialect == MySQL }

// bind adds the value to the arguments, and returns its placeholder.
func (w *writer) bind(value any) string {
	w.args = append(w.args, value)
	if w.bare() {
		return "?"
	}
	return choose(w.Dialect == SQLite, "?", "$") + strconv.Itoa(len(w.args))
}

// value returns a placeholder for the position's value in column i.
func (w *writer) value(i int) string {
	if w.bare() || w.numbered[i] == "" {
		w.numbered[i] = w.bind(w.Position[i])
	}
	return w.numbered[i]
}

// list parenthesises placeholders, of which the first holds this value.
func (w *writer) list(first any, placeholders ...string) string {
	open := "("
	if _, isBytes := first.([]byte); isBytes && w.bare() {
		// GORM takes a slice straight after "(" for a list, even one of bytes.
		open = "( "
	}
	return open + strings.Join(placeholders, ", ") + ")"
}

// operand returns column i. It parenthesises anything but a name, so that an
// expression keeps its meaning beside an operator.
func (o Order) operand(i int) string {
	if sql := o.Columns[i].SQL; !isName(sql) {
		return "(" + sql + ")"
	}
	return o.Columns[i].SQL
}

// isName reports whether sql is a column's name, perhaps qualified or quoted.
func isName(sql string) bool {
	return strings.Trim(strings.ToLower(sql), "abcdefghijklmnopqrstuvwxyz0123456789_.\"`") == ""
}

// choose returns one of two pieces of SQL. Both are evaluated, so neither may bind
// an argument.
func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
