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
		conditions = append(conditions, w.among(" IN ", r.Only))
	}
	if len(r.Except) > 0 {
		conditions = append(conditions, w.among(" NOT IN ", r.Except))
	}
	return "(" + strings.Join(conditions, " AND ") + ")", o.orderOf(r), w.args
}

// tied returns the condition for column i being as in the position.
//
// Told that the leading column is constant, a planner may read the table by the
// unique column and filter, or read the tie from its start and sort. So the
// tie is written as a list or a range, which holds no other value.
func (w *writer) tied(i int) string {
	switch {
	case w.Position[i] == nil:
		return w.nulls(i)
	case w.Dialect == SQLite, w.Dialect == PostgreSQL && i > 0: // which loses the order of a later IN
		return w.operand(i) + " = " + w.value(i)
	case w.Dialect == MySQL: // whose IN compares a decimal with text as a float
		return w.operand(i) + " >= " + w.value(i) + " AND " + w.operand(i) + " <= " + w.value(i)
	}
	return w.operand(i) + " IN " + w.list(w.Position[i], w.value(i), "NULL")
}

// nulls returns the condition for the NULLs of column i. MySQL must not take
// that for a constant either, so it gets a second, empty range.
func (w *writer) nulls(i int) string {
	if w.Dialect == MySQL {
		return "(" + w.isNull(i) + " OR " + w.operand(i) + " < NULL)"
	}
	return w.isNull(i)
}

func (w *writer) isNull(i int) string {
	// To MySQL, a zero date IS NULL.
	return w.operand(i) + choose(w.Dialect == MySQL, " <=> NULL", " IS NULL")
}

func (w *writer) part(i int, part Part) string {
	switch {
	case part == All:
		return "1 = 1"
	case part == Values, part == Unlike && w.Position[i] == nil:
		return w.operand(i) + " IS NOT NULL"
	case part == Nulls, part == Strays:
		return w.nulls(i)
	case part == Unlike:
		return "(" + w.operand(i) + " <> " + w.value(i) + " OR " + w.isNull(i) + ")"
	case part == Beyond:
		return w.past(i, i+1, false)
	}
	if w.Dialect == MySQL {
		return "(" + w.after(i, part == From) + ")"
	}
	return w.after(i, part == From)
}

func (w *writer) among(operator string, values []any) string {
	placeholders := make([]string, len(values))
	for i, value := range values {
		placeholders[i] = w.bind(value)
	}
	return w.operand(len(w.Columns)-1) + operator + w.list(values[0], placeholders...)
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
	c, end := w.Columns[i], i+1
	for end < len(w.Columns) && w.fitsRowValue(i) && w.fitsRowValue(end) && w.Columns[end].Desc == c.Desc {
		end++
	}
	rest := func() string { return "(" + w.after(end, inclusive) + ")" }
	switch atNull := w.Position[i] == nil; {
	case end == len(w.Columns):
		return w.past(i, end, inclusive)
	case atNull && c.NullsFirst:
		return w.operand(i) + " IS NOT NULL OR " + rest()
	case atNull:
		return w.isNull(i) + " AND " + rest()
	}
	var bounded string
	if w.Dialect == MySQL {
		bounded = w.past(i, end, false) + " OR (" + w.operand(i) + " = " + w.value(i) + " AND " + rest() + ")"
	} else {
		bounded = w.past(i, end, true) + " AND (" + w.past(i, end, false) + " OR " + rest() + ")"
	}
	if c.Nullable && !c.NullsFirst {
		return "(" + bounded + ") OR " + w.isNull(i)
	}
	return bounded
}

// fitsRowValue reports whether column i may be compared inside a row value.
func (o Order) fitsRowValue(i int) bool {
	return !o.Columns[i].Nullable && o.Dialect != MySQL && !o.hiddenInRowValue(i)
}

// hiddenInRowValue reports whether column i is an expression on SQLite, which
// seeks to one only when it is compared alone.
func (o Order) hiddenInRowValue(i int) bool { return o.Dialect == SQLite && !isName(o.Columns[i].SQL) }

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
		columns, placeholders = append(columns, w.operand(i)), append(placeholders, w.value(i)+choose(maybeRowid, " COLLATE BINARY", ""))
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

// orderBy returns the order, placing the NULLs of the columns from placed on.
func (o Order) orderBy(placed int) string {
	var terms []string
	for i, c := range o.Columns {
		term := o.operand(i) + choose(c.Desc, " DESC", " ASC")
		switch {
		case !c.Nullable || i < placed:
		case o.Dialect != MySQL:
			term += choose(c.NullsFirst, " NULLS FIRST", " NULLS LAST")
		case c.NullsFirst != o.nullsComeFirst(c):
			term = o.operand(i) + choose(c.NullsFirst, " IS NOT NULL, ", " IS NULL, ") + term
		}
		terms = append(terms, term)
	}
	return strings.Join(terms, ", ")
}
