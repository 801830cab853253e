package keysetsql

// A Range is a stretch of the order's index: the rows that tie with the position
// in the first Tied columns, and whose value in Column is in a Part.
type Range struct {
	Tied, Column int
	Part         Part

	Only   []any // if set, just the rows with these values in the unique column
	Except []any // leaves out the rows with these values in the unique column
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
	// The first range may take in the column before the unique one, but no more: a
	// stray NULL in a column further in would drop its row unseen.
	if unique > 0 && o.seeksWithUnique(unique-1) {
		first.Tied = unique - 1
		first.Column = unique - 1
	}
	ranges := []Range{first}

	// Work outwards: once a column's tie is used up, read its remaining values.
	for i := unique - 1; i >= 0; i-- {
		add := func(part Part) {
			ranges = append(ranges, Range{Tied: i, Column: i, Part: part})
		}
		c := o.Columns[i]
		atNull := o.Position[i] == nil
		inFirstRange := i >= first.Column
		if atNull && c.NullsFirst {
			add(Values)
		}
		if !atNull && !inFirstRange {
			add(Beyond)
		}
		if !atNull && c.Nullable && !c.NullsFirst {
			add(Nulls)
		}
		// Stray NULLs that the database sorts first show up in a page by themselves.
		if !c.Nullable && !o.nullsComeFirst(c) {
			add(Strays)
		}
	}
	if !o.nullsComeFirst(o.Columns[unique]) {
		ranges = append(ranges, Range{Column: unique, Part: Strays})
	}
	return ranges
}

// fromStart returns the ranges of the whole index. Only PostgreSQL can index
// NULLs at either end, so elsewhere they may have to be read apart.
func (o Order) fromStart() []Range {
	lead := o.Columns[0]
	indexHasOrder := !lead.Nullable || o.Dialect == PostgreSQL || lead.NullsFirst == o.nullsComeFirst(lead)
	if indexHasOrder {
		return []Range{{Part: All}}
	}
	if lead.NullsFirst {
		return []Range{{Part: Nulls}, {Part: Values}}
	}
	return []Range{{Part: Values}, {Part: Nulls}}
}

// seeksWithUnique reports whether column i and the unique one, which follows it,
// make one range.
func (o Order) seeksWithUnique(i int) bool {
	c := o.Columns[i]
	sameDirection := c.Desc == o.Columns[i+1].Desc
	hidden := o.hiddenInRowValue(i) || o.hiddenInRowValue(i+1)
	return !c.Nullable && sameDirection && !hidden
}
