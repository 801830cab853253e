// Package keysetsql writes the SQL of keyset paging.
//
// It knows only the order in which a query reads the rows, whose last column is
// unique and never NULL. A position's values reach SQL only as arguments, and
// every condition is parenthesised.
package keysetsql

import (
	"strconv"
	"strings"
)

// A Column is one part of the order in which a query reads the rows.
type Column struct {
	SQL                        string
	Desc, Nullable, NullsFirst bool
}

// A term is a column with the position's value in it.
type term struct {
	sql, placeholder string // the placeholder is "" where the position is NULL
	desc             bool
	nulls            string // "FIRST", "LAST", or "" if there are none
	alone            bool   // it is not to be part of a row value
	maybeRowid       bool   // it could be SQLite's INTEGER PRIMARY KEY
}

// Beyond returns the ORDER BY of the columns, and the condition for the rows
// after the position, which is every row if that is nil. The position's values
// are appended to args.
func Beyond(sqlite bool, columns []Column, position []any, inclusive bool, args []any) (where, orderBy string, all []any) {
	terms, order := make([]term, len(columns)), make([]string, len(columns))
	for i, column := range columns {
		t := term{sql: operand(column.SQL), desc: column.Desc}
		// SQLite seeks to an expression, but not to one inside a row value.
		t.alone = column.Nullable || sqlite && t.sql != column.SQL
		order[i] = t.sql + choose(t.desc, " DESC", " ASC")
		if column.Nullable {
			t.nulls = choose(column.NullsFirst, "FIRST", "LAST")
			order[i] += " NULLS " + t.nulls
		}
		if position != nil && position[i] != nil {
			args = append(args, position[i])
			t.placeholder = choose(sqlite, "?", "$") + strconv.Itoa(len(args))
			_, integer := position[i].(int64)
			t.maybeRowid = integer && sqlite && i == len(terms)-1
		}
		terms[i] = t
	}
	if where = "(1 = 1)"; position != nil {
		where = "(" + beyond(terms, inclusive) + ")"
	}
	return where, strings.Join(order, ", "), args
}

// beyond returns the condition for the rows after the position. The last term
// is the unique column, which is never NULL.
//
// The textbook form, a > ? OR (a = ? AND b > ?), gives a planner no place to
// start. So columns that run the same way are compared as one row value, which
// an index can seek to; and where the direction changes, what came before is
// stated as a bound of its own: a >= ? AND (a > ? OR b < ?).
func beyond(terms []term, inclusive bool) string {
	t, n := terms[0], 1
	for n < len(terms) && !t.alone && !terms[n].alone && terms[n].desc == t.desc {
		n++
	}
	if n == len(terms) {
		return compare(terms, inclusive)
	}
	rest := "(" + beyond(terms[n:], inclusive) + ")"
	switch isNull := t.placeholder == ""; {
	case isNull && t.nulls == "LAST":
		return t.sql + " IS NULL AND " + rest
	case isNull:
		return t.sql + " IS NOT NULL OR " + rest
	}
	bounded := compare(terms[:n], true) + " AND (" + compare(terms[:n], false) + " OR " + rest + ")"
	if t.nulls == "LAST" {
		return "(" + bounded + ") OR " + t.sql + " IS NULL"
	}
	return bounded
}

// compare returns the condition for terms of one direction being past their
// placeholders.
func compare(terms []term, orEqual bool) string {
	operator := choose(terms[0].desc, " <", " >") + choose(orEqual, "= ", " ")
	if len(terms) == 1 {
		return terms[0].sql + operator + terms[0].placeholder
	}
	var columns, placeholders []string
	for _, t := range terms {
		// Inside a row value SQLite seeks to a rowid only if the comparison names
		// a collation. Between integers that changes nothing else.
		collation := choose(t.maybeRowid, " COLLATE BINARY", "")
		columns, placeholders = append(columns, t.sql), append(placeholders, t.placeholder+collation)
	}
	return "(" + strings.Join(columns, ", ") + ")" + operator + "(" + strings.Join(placeholders, ", ") + ")"
}

// operand parenthesises anything but a column's name, so that an expression
// keeps its meaning beside an operator.
func operand(sql string) string {
	if strings.Trim(strings.ToLower(sql), `abcdefghijklmnopqrstuvwxyz0123456789_."`) == "" {
		return sql
	}
	return "(" + sql + ")"
}

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
