package keysetsql

import "strings"

// Query returns the condition and the order that read a range, and args with
// the condition's values appended.
func (o Order) Query(r Range, args []any) (where, orderBy string, all []any) {
	w := o.newWriter(args)
	var conditions []string
	for i := range r.Tied {
		conditions = append(conditions, w.tied(i))
	}
	conditions = append(conditions, w.part(r.Column, r.Part))
	if len(r.Only) > 0 {
		conditions = append(conditions, w.among(r.Only))
	}
	if len(r.Except) > 0 {
		conditions = append(conditions, w.notAmong(r.Except))
	}
	if o.Dialect == MySQL && len(w.args) == 0 {
		// Drivers send a query without arguments by the text protocol, which rounds
		// a FLOAT. A row must have the same values in the answer to every query.
		conditions = append(conditions, "1 = "+w.bind(int64(1)))
	}
	where = "(" + strings.Join(conditions, " AND ") + ")"
	return where, o.orderOf(r), w.args
}

// tied returns the condition for column i being as in the position.
//
// Told that the leading column is constant, a planner may read the table by the
// unique column and filter, or read the tie from its start and sort. So the
// tie is written as a list or a range, which holds no other value.
func (w *writer) tied(i int) string {
	if w.Position[i] == nil {
		return w.nulls(i)
	}
	column := w.operand(i)
	switch {
	case w.Dialect == MySQL:
		// A range, since MySQL's IN compares a decimal with text as a float.
		return column + " >= " + w.value(i) + " AND " + column + " <= " + w.value(i)
	case w.Dialect == PostgreSQL && i == 0:
		// Only here: with IN on a later column, PostgreSQL loses the index's order.
		return column + " IN " + w.list(w.Position[i], w.value(i), "NULL")
	}
	return column + " = " + w.value(i)
}

// nulls returns the condition for the NULLs of column i. MySQL must not take
// that for a constant either, so it gets a second, empty range.
func (w *writer) nulls(i int) string {
	if w.Dialect == MySQL {
		return "(" + w.isNull(i) + " OR " + w.operand(i) + " < NULL)"
	}
	return w.isNull(i)
}

// isNull returns the condition for column i being NULL.
func (w *writer) isNull(i int) string {
	// To MySQL, a zero date IS NULL.
	return w.operand(i) + choose(w.Dialect == MySQL, " <=> NULL", " IS NULL")
}

// part returns the condition for column i being in the part.
func (w *writer) part(i int, part Part) string {
	switch part {
	case All:
		return "1 = 1"
	case Values:
		return w.operand(i) + " IS NOT NULL"
	case Nulls, Strays:
		return w.nulls(i)
	case Unlike:
		if w.Position[i] == nil {
			return w.operand(i) + " IS NOT NULL"
		}
		if w.Dialect == MySQL {
			// There <> gives NULL for a value that cannot be read as the column's type.
			return "NOT (" + w.operand(i) + " <=> " + w.value(i) + ")"
		}
		return "(" + w.operand(i) + " <> " + w.value(i) + " OR " + w.isNull(i) + ")"
	case Beyond:
		return w.past(i, i+1, false)
	}
	// The part is After or From.
	condition := w.after(i, part == From)
	if w.Dialect == MySQL {
		return "(" + condition + ")" // it may have an OR at the top
	}
	return condition
}

// among returns the condition for a row having one of these unique keys.
func (w *writer) among(keys [][]any) string {
	if len(w.Key) == 1 {
		return w.operand(w.Key[0]) + " IN " + w.keyList(keys)
	}
	// Not every database seeks to a list of row values, and all do to this form.
	alternatives := make([]string, len(keys))
	for i, key := range keys {
		equalities := make([]string, len(key))
		for j, value := range key {
			equalities[j] = w.operand(w.Key[j]) + " = " + w.bind(value)
		}
		alternatives[i] = strings.Join(equalities, " AND ")
	}
	return "(" + strings.Join(alternatives, " OR ") + ")"
}

// notAmong returns the condition for a row having none of these unique keys.
func (w *writer) notAmong(keys [][]any) string {
	switch {
	case w.Dialect == MySQL:
		// A comparison that gives NULL must count as no match. The others need no
		// such care, and PostgreSQL would not send IS NOT TRUE to a shard.
		return "(" + w.among(keys) + ") IS NOT TRUE"
	case len(w.Key) == 1:
		return w.operand(w.Key[0]) + " NOT IN " + w.keyList(keys)
	}
	return "NOT " + w.among(keys)
}

// keyList returns a list of placeholders for keys of one column.
func (w *writer) keyList(keys [][]any) string {
	placeholders := make([]string, len(keys))
	for i, key := range keys {
		placeholders[i] = w.bind(key[0])
	}
	return w.list(keys[0][0], placeholders...)
}

// after returns the condition for the rows after the position, by the columns
// from i on.
//
// MySQL finds the exact ranges of the textbook form, a > ? OR (a = ? AND b > ?),
// and does not seek to a row value. The others find no place to start in that
// form. So there, columns that run the same way are compared as one row value, which
// an index can seek to; and where the direction changes, what came before is
// stated as a bound of its own: a >= ? AND (a > ? OR b < ?).
func (w *writer) after(i int, inclusive bool) string {
	end := w.rowValueEnd(i)
	if end == len(w.Columns) {
		return w.past(i, end, inclusive)
	}
	// A function, because its arguments must be bound after those on its left.
	rest := func() string {
		return "(" + w.after(end, inclusive) + ")"
	}

	c := w.Columns[i]
	if w.Position[i] == nil {
		if c.NullsFirst {
			return w.operand(i) + " IS NOT NULL OR " + rest()
		}
		return w.isNull(i) + " AND " + rest()
	}

	var condition string
	if w.Dialect == MySQL {
		condition = w.past(i, end, false) + " OR (" + w.operand(i) + " = " + w.value(i) + " AND " + rest() + ")"
	} else {
		condition = w.past(i, end, true) + " AND (" + w.past(i, end, false) + " OR " + rest() + ")"
	}
	if c.Nullable && !c.NullsFirst {
		// The NULLs are still to come, and no comparison is true of them.
		return "(" + condition + ") OR " + w.isNull(i)
	}
	return condition
}

// rowValueEnd returns the end of the columns, from i on, that can be compared as
// one row value. It is i+1 if column i must be compared alone.
func (o Order) rowValueEnd(i int) int {
	end := i + 1
	for end < len(o.Columns) {
		sameDirection := o.Columns[end].Desc == o.Columns[i].Desc
		if !sameDirection || !o.fitsRowValue(i) || !o.fitsRowValue(end) {
			break
		}
		end++
	}
	return end
}

// fitsRowValue reports whether column i may be compared inside a row value.
func (o Order) fitsRowValue(i int) bool {
	return !o.Columns[i].Nullable && o.Dialect != MySQL && !o.hiddenInRowValue(i)
}

// hiddenInRowValue reports whether column i is an expression on SQLite, which
// seeks to one only when it is compared alone.
func (o Order) hiddenInRowValue(i int) bool {
	return o.Dialect == SQLite && !isName(o.Columns[i].SQL)
}

// past returns the condition for columns [lo, hi), which run one way, being past
// the position.
func (w *writer) past(lo, hi int, orEqual bool) string {
	operator := choose(w.Columns[lo].Desc, " <", " >") + choose(orEqual, "= ", " ")
	if hi == lo+1 {
		return w.operand(lo) + operator + w.value(lo)
	}
	var columns, placeholders []string
	for i := lo; i < hi; i++ {
		// Inside a row value SQLite seeks to a rowid only if the comparison names
		// a collation. Between integers that changes nothing else.
		_, integer := w.Position[i].(int64)
		maybeRowid := integer && w.Dialect == SQLite && i == len(w.Columns)-1
		placeholder := w.value(i)
		if maybeRowid {
			placeholder += " COLLATE BINARY"
		}
		columns = append(columns, w.operand(i))
		placeholders = append(placeholders, placeholder)
	}
	return "(" + strings.Join(columns, ", ") + ")" + operator + w.list(w.Position[lo], placeholders...)
}

// orderOf returns the order of a range's rows, as its index has them.
func (o Order) orderOf(r Range) string {
	if o.Dialect == PostgreSQL || r.Part == All || r.Part == Unlike {
		return o.OrderBy()
	}
	// Up to its own column, a range has NULLs or values but not both.
	return o.orderBy(r.Tied + 1)
}

// orderBy returns the order. It says where NULLs go only for the columns from
// placeFrom on.
func (o Order) orderBy(placeFrom int) string {
	var terms []string
	for i, c := range o.Columns {
		term := o.operand(i) + choose(c.Desc, " DESC", " ASC")
		if c.Nullable && i >= placeFrom {
			term = o.placeNulls(i, term)
		}
		terms = append(terms, term)
	}
	return strings.Join(terms, ", ")
}

// placeNulls returns column i's term of an ORDER BY, with its NULLs at the right end.
func (o Order) placeNulls(i int, term string) string {
	c := o.Columns[i]
	if o.Dialect != MySQL {
		return term + choose(c.NullsFirst, " NULLS FIRST", " NULLS LAST")
	}
	if c.NullsFirst == o.nullsComeFirst(c) {
		return term
	}
	// MySQL has no NULLS FIRST, so sort by a test for NULL: false comes before true.
	return o.operand(i) + choose(c.NullsFirst, " IS NOT NULL, ", " IS NULL, ") + term
}
