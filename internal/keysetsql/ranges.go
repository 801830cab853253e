package keysetsql

import "slices"

// A Range is a stretch of the order's index: the rows that tie with the position
// in the first Tied columns, and whose value in Column is in a Part.
type Range struct {
	Tied, Column int
	Part         Part

	Only   [][]any // if set, just the rows with these unique keys
	Except [][]any // leaves out the rows with these unique keys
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
	start := o.firstRangeStart()
	first := Range{Tied: start, Column: start, Part: After}
	if inclusive {
		first.Part = From
	}
	ranges := []Range{first}

	// Work outwards: once a column's tie is used up, read its remaining values.
	for i := len(o.Columns) - 2; i >= 0; i-- {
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
		if !c.Nullable && !o.InKey(i) && !o.nullsComeFirst(c) {
			add(Strays)
		}
	}

	// Of the key's columns, only the first leads an index. Looking for NULL in a
	// later one would read the whole table.
	if lead := o.Key[0]; !o.nullsComeFirst(o.Columns[lead]) {
		ranges = append(ranges, Range{Column: lead, Part: Strays})
	}
	return ranges
}

// firstRangeStart returns the first of the trailing columns that are compared
// with the position together, as one range.
func (o Order) firstRangeStart() int {
	start := len(o.Columns) - 1
	if o.Partitioned {
		// PostgreSQL prunes no partition by a row comparison, and sends none to a
		// shard. A plain bound beside the comparison would do both, but it spoils
		// the planner's estimate, and pages near the table's ends stop seeking.
		return start
	}
	// The range may take in one column before the key's, but no more: a stray NULL
	// in a column further in would drop its row unseen.
	for start > 0 && o.InKey(start) && o.seeksWithNext(start-1) {
		start--
	}
	return start
}

// Onward returns one range for the position and the rows after it that tie with
// it before column i and are not NULL there, and the order to read it by. Unlike
// those of [Order.Ranges], it holds different values of column i whatever the
// directions, so it shows how the database sorts them.
func (o Order) Onward(i int) (Order, Range) {
	o.Columns = slices.Clone(o.Columns)
	o.Columns[i].Nullable = false
	return o, Range{Tied: i, Column: i, Part: From}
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

// seeksWithNext reports whether column i and the next, which is not Nullable,
// make one range.
func (o Order) seeksWithNext(i int) bool {
	c := o.Columns[i]
	sameDirection := c.Desc == o.Columns[i+1].Desc
	hidden := o.hiddenInRowValue(i) || o.hiddenInRowValue(i+1)
	return !c.Nullable && sameDirection && !hidden
}
