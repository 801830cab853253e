package catalog

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	_ "github.com/go-sql-driver/mysql" // the driver "mysql"
	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	_ "modernc.org/sqlite"             // the driver "sqlite"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/chars"
)

// A Database is a connection pool, and what differs between the kinds.
type Database struct {
	*sql.DB
	Dialect listkit.Dialect
	tempDir string // holds a SQLite database, and is otherwise empty
}

// Open connects to PostgreSQL or MySQL at an address, or makes a temporary
// SQLite database.
func Open(dialect listkit.Dialect, address string) (db Database, err error) {
	db.Dialect = dialect
	if dialect == listkit.SQLite {
		db.tempDir, err = os.MkdirTemp("", "listkit")
		if err != nil {
			return db, err
		}
		const pragmas = "?_pragma=journal_mode(wal)&_pragma=busy_timeout(9000)&_pragma=synchronous(off)"
		address = filepath.Join(db.tempDir, "chars.db") + pragmas
	}
	db.DB, err = sql.Open(db.Pick("sqlite", "pgx", "mysql"), address)
	if err != nil {
		return db, err
	}
	db.SetMaxOpenConns(16)
	return db, nil
}

// Close closes the pool, and removes a temporary database.
func (db Database) Close() error {
	return errors.Join(db.DB.Close(), os.RemoveAll(db.tempDir))
}

// Pick returns the text for this kind of database.
func (db Database) Pick(sqlite, postgres, mysql string) string {
	switch db.Dialect {
	case listkit.SQLite:
		return sqlite
	case listkit.PostgreSQL:
		return postgres
	case listkit.MySQL:
		return mysql
	}
	return ""
}

// Placeholder returns the placeholder of argument n, counting from 1.
func (db Database) Placeholder(n int) string {
	return db.Pick(fmt.Sprint("?", n), fmt.Sprint("$", n), "?")
}

// Seed creates and fills the table, unless that has been done.
func (db Database) Seed(ctx context.Context) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if err := db.createAndFill(ctx, tx); err != nil {
		return errors.Join(err, tx.Rollback())
	}
	return tx.Commit()
}

func (db Database) createAndFill(ctx context.Context, tx *sql.Tx) error {
	for _, statement := range db.schema() {
		if _, err := tx.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	for batch := range slices.Chunk(chars.All().Items(), 50) {
		statement, args := db.insertStatement(batch)
		if _, err := tx.ExecContext(ctx, statement, args...); err != nil {
			return err
		}
	}
	return nil
}

// schema returns the statements that create the table and its indexes. An index
// serves its own order and the exact reverse, so two serve all four orders by name
// and code.
func (db Database) schema() []string {
	const (
		create    = "CREATE TABLE IF NOT EXISTS listkit_chars (code integer PRIMARY KEY, name "
		index     = "CREATE INDEX IF NOT EXISTS listkit_chars_name ON listkit_chars (name, code)"
		indexDesc = "CREATE INDEX IF NOT EXISTS listkit_chars_name_desc ON listkit_chars (name DESC, code)"
	)
	switch db.Dialect {
	case listkit.PostgreSQL:
		return []string{
			"SELECT pg_advisory_xact_lock(hashtext('listkit_chars'))", // replicas may start together
			create + `text COLLATE "C" NOT NULL)`,
			index,
			indexDesc,
		}
	case listkit.MySQL:
		return []string{
			create + "varchar(128) COLLATE utf8mb4_bin NOT NULL, INDEX (name, code), INDEX (name DESC, code))",
		}
	default:
		return []string{create + "text NOT NULL)", index, indexDesc}
	}
}

// insertStatement returns an INSERT of the characters that skips those already there.
func (db Database) insertStatement(batch []chars.Char) (statement string, args []any) {
	var rows []string
	for _, c := range batch {
		args = append(args, c.Code, c.Name)
		rows = append(rows, fmt.Sprintf("(%s, %s)", db.Placeholder(len(args)-1), db.Placeholder(len(args))))
	}
	onConflict := " ON CONFLICT DO NOTHING"
	if db.Dialect == listkit.MySQL {
		onConflict = " ON DUPLICATE KEY UPDATE code = code"
	}
	return "INSERT INTO listkit_chars VALUES " + strings.Join(rows, ", ") + onConflict, args
}

const maxSearchWords = 16

// matching returns the condition for names that have every word of the text.
// It looks for substrings rather than use LIKE, so % and _ are plain text.
func (db Database) matching(text string) (where string, args []any, err error) {
	words := strings.Fields(strings.ToUpper(text))
	if len(words) > maxSearchWords {
		return "", nil, &listkit.QueryError{Param: "q", Value: text, Err: fmt.Errorf("want at most %d words", maxSearchWords)}
	}
	where = "1 = 1"
	for _, word := range words {
		args = append(args, word)
		where += fmt.Sprintf(" AND %s(name, %s) > 0", db.Pick("instr", "strpos", "instr"), db.Placeholder(len(args)))
	}
	return where, args, nil
}

// query runs a SELECT of code and name.
func (db Database) query(ctx context.Context, query string, args ...any) ([]chars.Char, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	var all []chars.Char
	for err == nil && rows.Next() {
		var c chars.Char
		err = rows.Scan(&c.Code, &c.Name)
		all = append(all, c)
	}
	return all, errors.Join(err, rows.Err(), rows.Close())
}
