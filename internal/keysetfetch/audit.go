package keysetfetch

import "github.com/listkit/listkit/internal/keysetsql"

// The queries in this file's comments are for a sort by (score, id) and a cursor
// at (5, 70). They leave out the caller's conditions, and each dialect's spelling.

// auditLimit is the most rows that one audit query reads.
const auditLimit = 32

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
	return f.auditOrder(first, head)
}

// cursorRow returns the range that has only the cursor's value in the unique column.
func (f *fetcher[T]) cursorRow() keysetsql.Range {
	return keysetsql.Range{Only: f.Order.Position[f.Columns.unique():]}
}

// auditCursorRow looks the cursor's row up by its unique column:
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
// cursor, once for each column before the unique one:
//
//	WHERE (score <> 5 OR score IS NULL) AND id IN (70)
//
// A row whose Values are (5, 70) proves that the Value for score is wrong: Go
// reads 5 from the row, and the database says that it has something else. A row
// with other Values was changed meanwhile. No row means that the column is right.
func (f *fetcher[T]) auditValues() error {
	for i, column := range f.Columns[:f.Columns.unique()] {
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
// unique column finds no row, or the wrong one. Without the cursor's row, it tests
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
func (f *fetcher[T]) auditUnique(first keysetsql.Range, head []T) error {
	if err := f.readWithout(f.Order, first, head); err != nil {
		return err
	}
	reversed := f.Order.Reversed()
	for _, r := range reversed.Ranges(false) {
		before, err := f.read(reversed, r, auditLimit)
		if err != nil {
			return err
		}
		if len(before) > 0 {
			return f.readWithout(reversed, r, before)
		}
	}
	return nil
}

// readWithout runs the NOT IN query of auditUnique: it reads r again without the
// first of its rows, and returns an error if one of those comes back.
func (f *fetcher[T]) readWithout(order keysetsql.Order, r keysetsql.Range, rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	unique := f.Columns[f.Columns.unique()]
	excluded := make([]any, 0, auditLimit)
	r.Except = make([]any, 0, auditLimit)
	for _, row := range rows[:min(len(rows), auditLimit)] {
		value, err := unique.valueOf(row)
		if err != nil {
			return err
		}
		excluded = append(excluded, value)
		r.Except = append(r.Except, f.arg(value))
	}

	others, err := f.read(order, r, len(excluded))
	if err != nil {
		return err
	}
	for _, row := range others {
		for _, value := range excluded {
			if unique.has(row, value) {
				return ColumnError(errWrongValue, unique)
			}
		}
	}
	return nil
}

// auditOrder is for a cursor whose row is unchanged and compares as it should. It
// reads that row together with the one that came first in head, say id 71:
//
//	WHERE (score, id) >= (5, 70) AND id IN (70, 71) ORDER BY score, id
//
// The cursor's row in second place proves that ORDER BY and WHERE disagree: WHERE
// says that row 71 is not before the cursor, and ORDER BY says that it is. Any
// other answer proves nothing, since a write may have come between the queries.
func (f *fetcher[T]) auditOrder(first keysetsql.Range, head []T) error {
	if len(head) == 0 {
		return nil
	}
	unique := f.Columns.unique()
	other, err := f.Columns[unique].valueOf(head[0])
	if err != nil {
		return err
	}
	first.Only = []any{f.Order.Position[unique], f.arg(other)}
	pair, err := f.read(f.Order, first, 2)
	if err != nil {
		return err
	}
	cursorIsSecond := len(pair) >= 2 && f.Columns.IsAt(pair[1], f.Cursor)
	if !cursorIsSecond {
		return nil
	}

	// The first column in which the two rows differ is the one that sorted them.
	for i, column := range f.Columns {
		if !column.has(pair[0], f.Cursor[i]) {
			return ColumnError(ErrWrongOrder, column)
		}
	}
	return nil
}
