package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	_ "modernc.org/sqlite"             // the driver "sqlite"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

// A database is a connection pool, and what differs between the two kinds.
type database struct {
	*sql.DB
	dialect listkit.Dialect
	tempDir string // SQLite's
}

func openDatabase(postgresURL string) (database, error) {
	if postgresURL != "" {
		db, err := sql.Open("pgx", postgresURL)
		if err == nil {
			db.SetMaxOpenConns(16)
		}
		return database{DB: db, dialect: listkit.PostgreSQL}, err
	}
	dir, err := os.MkdirTemp("", "listkit")
	if err != nil {
		return database{}, err
	}
	db, err := sql.Open("sqlite", filepath.Join(dir, "chars.db")+"?_pragma=journal_mode(wal)&_pragma=busy_timeout(9000)&_pragma=synchronous(off)")
	return database{db, listkit.SQLite, dir}, err
}

func (db database) close() error { return errors.Join(db.Close(), os.RemoveAll(db.tempDir)) }

// either returns the text for this kind of database.
func (db database) either(sqlite, postgres string) string {
	if db.dialect == listkit.SQLite {
		return sqlite
	}
	return postgres
}

// placeholder returns the placeholder of argument n, counting from 1.
func (db database) placeholder(n int) string { return fmt.Sprint(db.either("?", "$"), n) }

// seed creates and fills the table, unless that has been done.
func (db database) seed(ctx context.Context) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	exec := func(query string, args ...any) {
		if err == nil {
			_, err = tx.ExecContext(ctx, query, args...)
		}
	}
	if db.dialect == listkit.PostgreSQL {
		exec("SELECT pg_advisory_xact_lock(hashtext('listkit_chars'))") // replicas may start together
	}
	exec("CREATE TABLE IF NOT EXISTS listkit_chars (code integer PRIMARY KEY, name text " + db.either("", `COLLATE "C"`) + " NOT NULL)")
	// An index serves its own order and the exact reverse, so these two serve all four.
	exec("CREATE INDEX IF NOT EXISTS listkit_chars_name ON listkit_chars (name, code)")
	exec("CREATE INDEX IF NOT EXISTS listkit_chars_name_desc ON listkit_chars (name DESC, code)")
	for batch := range slices.Chunk(chars.All().Items(), 50) {
		var rows []string
		var args []any
		for _, c := range batch {
			args = append(args, c.Code, c.Name)
			rows = append(rows, "("+db.placeholder(len(args)-1)+", "+db.placeholder(len(args))+")")
		}
		exec("INSERT INTO listkit_chars VALUES "+strings.Join(rows, ", ")+" ON CONFLICT DO NOTHING", args...)
	}
	if err != nil {
		return errors.Join(err, tx.Rollback())
	}
	return tx.Commit()
}

const maxSearchWords = 16

// matching returns the condition for names that have every word of the text.
// It looks for substrings rather than use LIKE, so % and _ are plain text.
func (db database) matching(text string) (where string, args []any, err error) {
	// PostgreSQL rejects NUL in text; no name has it or its stand-in.
	words := strings.Fields(strings.ToUpper(strings.ReplaceAll(text, "\x00", "\ufffd")))
	if len(words) > maxSearchWords {
		return "", nil, &listkit.QueryError{Param: "q", Value: text, Err: fmt.Errorf("want at most %d words", maxSearchWords)}
	}
	where = "1 = 1"
	for _, word := range words {
		args = append(args, word)
		where += fmt.Sprintf(" AND %s(name, %s) > 0", db.either("instr", "strpos"), db.placeholder(len(args)))
	}
	return where, args, nil
}

// selectAll runs a query and scans each row into the fields of a new T.
func selectAll[T any](ctx context.Context, db database, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	var all []T
	for err == nil && rows.Next() {
		var row T
		err = rows.Scan(fields(&row)...)
		all = append(all, row)
	}
	return all, errors.Join(err, rows.Err(), rows.Close())
}

func charFields(c *chars.Char) []any { return []any{&c.Code, &c.Name} }
