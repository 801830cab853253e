package listkit

import (
	"strconv"
	"strings"
)

// A term is one column of the order in which a plan's query reads the rows.
// For a backward page that is the reverse of the order asked for.
type term struct {
	sql, placeholder string // the placeholder is "" where the position is NULL
	desc             bool
	nulls            string // "FIRST", "LAST", or "" if there are none
	alone            bool   // it is not to be part of a row value
	maybeRowid       bool   // it could be SQLite's INTEGER PRIMARY KEY
}

// writeSQL sets Where and OrderBy, and adds the position to Args.
func (p *KeysetPlan[T]) writeSQL(dialect Dialect) {
	backward := p.from.flags&flagBackward != 0
	terms, order := make([]term, len(p.keys)), make([]string, len(p.keys))
	for i, key := range p.keys {
		t := term{sql: operand(key.SQL), desc: key.Desc != backward}
		// SQLite seeks to an expression, but not to one inside a row value.
		t.alone = key.Nullable || dialect == SQLite && t.sql != key.SQL
		order[i] = t.sql + choose(t.desc, " DESC", " ASC")
		if key.Nullable {
			t.nulls = choose(backward, "FIRST", "LAST")
			order[i] += " NULLS " + t.nulls
		}
		if p.from.position != nil && p.from.position[i] != nil {
			p.Args = append(p.Args, p.from.position[i])
			t.placeholder = choose(dialect == SQLite, "?", "$") + strconv.Itoa(len(p.Args))
			_, integer := p.from.position[i].(int64)
			t.maybeRowid = integer && dialect == SQLite && i == len(terms)-1
		}
		terms[i] = t
	}
	p.Where, p.OrderBy = "(1 = 1)", strings.Join(order, ", ")
	if p.from.position != nil {
		p.Where = "(" + beyond(terms, p.from.flags&flagInclusive != 0) + ")"
	}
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
