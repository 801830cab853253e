package keysetsql

// A Range is a stretch of the order's index: the rows that tie with the position
// in the first Tied columns, and whose value in Column is in a Part.
type Range struct {
	Tied, Column int
	Part         Part

	// Only and Except narrow it to, and rid it of, the rows with these values in
	// the unique column.
	Only, Except []any
}

// A Part is some of a column's values.
type Part int

// The parts.
const (
	All    Part = iota
	Values      // all but NULL
	Nulls       // NULL
	Beyond      // those past the position's, NULL aside
	After       // the same, and later columns decide among the position's ties
	From        // the same, and the position itself
	Unlike      // any but the position's, NULL too

	// Strays is NULL in a column that should have none, where the other ranges
	// would pass them by. It must be empty.
	Strays
)

// Ranges returns the ranges that hold the rows after the position, in order.
// For (a DESC, id) at (5, 70), with a Nullable, they are
//
//	a = 5 AND id > 70    the rest of the position's tie
//	a < 5                what lies beyond it
//	a IS NULL            the NULLs
//
// The first range starts at the position, and holds it if inclusive.
func (o Order) Ranges(inclusive bool) []Range {
	if o.Position == nil {
		return o.fromStart()
	}
	unique := len(o.Columns) - 1
	first := Range{Tied: unique, Column: unique, Part: After}
	if inclusive {
		first.Part = From
	}
	// One more column at most: a NULL in one further in would drop its row unseen.
	if unique > 0 && o.seeksWithUnique(unique-1) {
		first.Tied, first.Column = unique-1, unique-1
	}
	ranges := []Range{first}
	for i := unique - 1; i >= 0; i-- {
		add := func(part Part, wanted bool) {
			if wanted {
				ranges = append(ranges, Range{Tied: i, Column: i, Part: part})
			}
		}
		c, atNull := o.Columns[i], o.Position[i] == nil
		add(Values, atNull && c.NullsFirst)
		add(Beyond, !atNull && i < first.Column)
		add(Nulls, !atNull && c.Nullable && !c.NullsFirst)
		add(Strays, !c.Nullable && !o.nullsComeFirst(c))
	}
	if !o.nullsComeFirst(o.Columns[unique]) {
		ranges = append(ranges, Range{Column: unique, Part: Strays})
	}
	return ranges
}

// fromStart returns the ranges of the whole index. Only PostgreSQL can index
// NULLs at either end, so elsewhere they may have to be read apart.
func (o Order) fromStart() []Range {
	switch lead := o.Columns[0]; {
	case !lead.Nullable || o.Dialect == PostgreSQL || lead.NullsFirst == o.nullsComeFirst(lead):
		return []Range{{Part: All}}
	case lead.NullsFirst:
		return []Range{{Part: Nulls}, {Part: Values}}
	}
	return []Range{{Part: Values}, {Part: Nulls}}
}

// seeksWithUnique reports whether column i and the unique one, which follows it,
// make one range.
func (o Order) seeksWithUnique(i int) bool {
	c := o.Columns[i]
	return !c.Nullable && c.Desc == o.Columns[i+1].Desc && !o.hiddenInRowValue(i) && !o.hiddenInRowValue(i+1)
}
