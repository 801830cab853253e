package keysetfetch

import (
	"slices"

	"github.com/listkit/listkit/internal/keysetsql"
	"github.com/listkit/listkit/internal/position"
)

// The queries in this file's comments are for a sort by (score, id) and a cursor
// at (5, 70). They leave out the caller's conditions, and each dialect's spelling.
// Where the unique key has several columns, all of them together stand for id.

// auditLimit is the most rows that one audit query reads.
const auditLimit = 32

// longTextBytes is the length from which MySQL may sort a text by its start only.
// With the default max_sort_length, MariaDB looks at as few as 256 characters.
const longTextBytes = 200

// audit finds out why the cursor's row was not the first of head, the answer to
// the query for the first range:
//
//	WHERE (score, id) >= (5, 70) ORDER BY score, id
//
// It returns nil if the row was merely changed or deleted, and an error if one of
// four audits proves that a column is misconfigured:
//
//	auditCursorRow      is the row still there, unchanged?
//	no:  auditUnique    does the Value for id identify rows at all?
//	yes: auditValues    does the Value for score compare as the stored one does?
//	     auditOrder     does ORDER BY sort as WHERE compares?
func (f *fetcher[T]) audit(first keysetsql.Range, head []T) error {
	unchanged, err := f.auditCursorRow()
	if err != nil {
		return err
	}
	if !unchanged {
		return f.auditUnique(first, head)
	}
	if err := f.auditValues(); err != nil {
		return err
	}
	return f.auditOrder(f.Order, first, head)
}

// cursorRow returns the range that has only the cursor's unique key.
func (f *fetcher[T]) cursorRow() keysetsql.Range {
	return keysetsql.Range{Only: [][]any{f.Order.KeyOf(f.Order.Position)}}
}

// auditCursorRow looks the cursor's row up by its unique key:
//
//	WHERE id IN (70)
//
// A row whose Values are (5, 70) proves that the cursor's row is there and
// unchanged. Any other answer proves nothing: the row may have been changed or
// deleted, or 70 may not be what the database has for its id.
func (f *fetcher[T]) auditCursorRow() (unchanged bool, err error) {
	rows, err := f.read(f.Order, f.cursorRow(), auditLimit)
	if err != nil {
		return false, err
	}
	return f.Columns.AnyAt(rows, f.Cursor), nil
}

// auditValues asks for the cursor's row on condition that it differs from the
// cursor, once for each column outside the unique key:
//
//	WHERE (score <> 5 OR score IS NULL) AND id IN (70)
//
// A row whose Values are (5, 70) proves that the Value for score is wrong: Go
// reads 5 from the row, and the database says that it has something else. A row
// with other Values was changed meanwhile. No row means that the column is right.
func (f *fetcher[T]) auditValues() error {
	for i, column := range f.Columns {
		if f.Order.InKey(i) {
			continue
		}
		differs := f.cursorRow()
		differs.Column = i
		differs.Part = keysetsql.Unlike
		rows, err := f.read(f.Order, differs, auditLimit)
		if err != nil {
			return err
		}
		if f.Columns.AnyAt(rows, f.Cursor) {
			return ColumnError(errWrongValue, column)
		}
	}
	return nil
}

// auditUnique tells a cursor whose row has gone from one whose Value for the
// unique key finds no row, or the wrong one. Without the cursor's row, it tests
// that Value on the neighbours. If head has the ids 71 and 72, it reads their
// range again without them:
//
//	WHERE (score, id) >= (5, 70) AND id NOT IN (71, 72)
//
// A row whose Value for id is 71 or 72 proves that this Value is wrong, since the
// database has just said that its id is neither. Other rows prove nothing.
//
// The cursor may be past the last row, or a wrong Value may show on one side only.
// So it then does the same with the nearest rows before the cursor:
//
//	WHERE (score, id) < (5, 70) ORDER BY score DESC, id DESC
//	WHERE (score, id) < (5, 70) AND id NOT IN (69, 68)
//
// If a comparison with the cursor gives NULL, neither side has rows. It then does
// the same with the first rows of the table.
func (f *fetcher[T]) auditUnique(first keysetsql.Range, head []T) error {
	if err := f.readWithout(f.Order, first, head); err != nil {
		return err
	}
	foundBefore, err := f.auditNearest(f.Order.Reversed())
	if err != nil {
		return err
	}
	if foundBefore || len(head) > 0 {
		return nil
	}
	fromStart := f.Order
	fromStart.Position = nil
	_, err = f.auditNearest(fromStart)
	return err
}

// auditNearest calls readWithout for the first rows after the order's position,
// and reports whether there are any.
func (f *fetcher[T]) auditNearest(order keysetsql.Order) (found bool, err error) {
	for _, r := range order.Ranges(false) {
		rows, err := f.read(order, r, auditLimit)
		if err != nil {
			return false, err
		}
		if len(rows) > 0 {
			return true, f.readWithout(order, r, rows)
		}
	}
	return false, nil
}

// readWithout runs the NOT IN query of auditUnique: it reads r again without the
// first of its rows, and returns an error if one of those comes back.
func (f *fetcher[T]) readWithout(order keysetsql.Order, r keysetsql.Range, rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	var excluded [][]any
	for _, row := range rows[:min(len(rows), auditLimit)] {
		key, err := f.keyOf(row)
		if err != nil {
			return err
		}
		excluded = append(excluded, key)
		r.Except = append(r.Except, f.keyArgs(key))
	}

	others, err := f.read(order, r, len(excluded))
	if err != nil {
		return err
	}
	for _, row := range others {
		for _, key := range excluded {
			if f.hasKey(row, key) {
				return f.keyError(errWrongValue)
			}
		}
	}
	return nil
}

// keyOf returns the row's value in each column of the unique key.
func (f *fetcher[T]) keyOf(row T) ([]any, error) {
	key := make([]any, len(f.Order.Key))
	for i, column := range f.Order.Key {
		value, err := f.Columns[column].valueOf(row)
		if err != nil {
			return nil, err
		}
		key[i] = value
	}
	return key, nil
}

// hasKey reports whether the row has exactly this unique key.
func (f *fetcher[T]) hasKey(row T, key []any) bool {
	for i, column := range f.Order.Key {
		if !f.Columns[column].has(row, key[i]) {
			return false
		}
	}
	return true
}

// keyArgs returns a unique key as the arguments of a query.
func (f *fetcher[T]) keyArgs(key []any) []any {
	args := make([]any, len(key))
	for i, value := range key {
		args[i] = f.arg(value)
	}
	return args
}

// auditOrder is for a cursor whose row is unchanged and compares as it should. It
// reads that row together with the one that came first in head, say id 71:
//
//	WHERE (score, id) >= (5, 70) AND id IN (70, 71) ORDER BY score, id
//
// The cursor's row in second place proves that ORDER BY and WHERE disagree: WHERE
// says that row 71 is not before the cursor, and ORDER BY says that it is. Any
// other answer proves nothing, since a write may have come between the queries.
func (f *fetcher[T]) auditOrder(order keysetsql.Order, first keysetsql.Range, head []T) error {
	if len(head) == 0 {
		return nil
	}
	other, err := f.keyOf(head[0])
	if err != nil {
		return err
	}
	first.Only = [][]any{order.KeyOf(order.Position), f.keyArgs(other)}
	pair, err := f.read(order, first, 2)
	if err != nil {
		return err
	}
	cursorIsSecond := len(pair) >= 2 && f.Columns.IsAt(pair[1], f.Cursor)
	if !cursorIsSecond {
		return nil
	}

	// The first column in which the two rows differ is the one that sorted them.
	for i, column := range f.Columns {
		if column.has(pair[0], f.Cursor[i]) {
			continue
		}
		if f.isLongText(f.Cursor[i]) {
			return ColumnError(errLongText, column)
		}
		return ColumnError(ErrWrongOrder, column)
	}
	return nil
}

// isLongText reports whether the database may sort the value by its start only.
func (f *fetcher[T]) isLongText(value any) bool {
	return f.Order.Dialect == keysetsql.MySQL && position.TextBytes(value) >= longTextBytes
}

// auditLongText is for a cursor that holds a long text. MySQL sorts texts with
// the same long start as ties, by id, while WHERE tells them apart. A row can so
// be sorted after the cursor and compare before it, and no page would have it.
// This reads one row each way:
//
//	WHERE (score, id) >= (5, 70) ORDER BY score, id LIMIT 1
//	WHERE (score, id) <= (5, 70) ORDER BY score DESC, id DESC LIMIT 1
//
// If the cursor's row leads both, ORDER BY and WHERE put the same rows on each
// side of it. If another row leads, auditOrder looks for the proof. The page's own
// query cannot stand in for the first: with a larger LIMIT, MariaDB may sort by
// more of the text.
func (f *fetcher[T]) auditLongText() error {
	column := slices.IndexFunc(f.Cursor, f.isLongText)
	if column < 0 {
		return nil
	}
	for _, direction := range []keysetsql.Order{f.Order, f.Order.Reversed()} {
		order, onward := direction.Onward(column)
		head, err := f.read(order, onward, 1)
		if err != nil {
			return err
		}
		if f.Columns.AnyAt(head, f.Cursor) {
			continue
		}
		if err := f.auditOrder(order, onward, head); err != nil {
			return err
		}
	}
	return nil
}
