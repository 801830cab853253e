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
	tempDir string // SQLite's
}

// Open connects to PostgreSQL or MySQL at an address, or makes a temporary
// SQLite database.
func Open(dialect listkit.Dialect, address string) (db Database, err error) {
	if db.Dialect = dialect; dialect == listkit.SQLite {
		if db.tempDir, err = os.MkdirTemp("", "listkit"); err != nil {
			return db, err
		}
		address = filepath.Join(db.tempDir, "chars.db") + "?_pragma=journal_mode(wal)&_pragma=busy_timeout(9000)&_pragma=synchronous(off)"
	}
	if db.DB, err = sql.Open(db.Pick("sqlite", "pgx", "mysql"), address); err == nil {
		db.SetMaxOpenConns(16)
	}
	return db, err
}

// Close closes the pool, and removes a temporary database.
func (db Database) Close() error { return errors.Join(db.DB.Close(), os.RemoveAll(db.tempDir)) }

// Pick returns the text for this kind of database.
func (db Database) Pick(sqlite, postgres, mysql string) string {
	return map[listkit.Dialect]string{listkit.SQLite: sqlite, listkit.PostgreSQL: postgres, listkit.MySQL: mysql}[db.Dialect]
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
	exec := func(query string, args ...any) {
		if err == nil {
			_, err = tx.ExecContext(ctx, query, args...)
		}
	}
	if db.Dialect == listkit.PostgreSQL {
		exec("SELECT pg_advisory_xact_lock(hashtext('listkit_chars'))") // replicas may start together
	}
	// An index serves its own order and the exact reverse, so two serve all four.
	const create = "CREATE TABLE IF NOT EXISTS listkit_chars (code integer PRIMARY KEY, name "
	if db.Dialect == listkit.MySQL {
		exec(create + "varchar(128) COLLATE utf8mb4_bin NOT NULL, INDEX (name, code), INDEX (name DESC, code))")
	} else {
		exec(create + "text " + db.Pick("", `COLLATE "C"`, "") + " NOT NULL)")
		exec("CREATE INDEX IF NOT EXISTS listkit_chars_name ON listkit_chars (name, code)")
		exec("CREATE INDEX IF NOT EXISTS listkit_chars_name_desc ON listkit_chars (name DESC, code)")
	}
	const doNothing = " ON CONFLICT DO NOTHING"
	for batch := range slices.Chunk(chars.All().Items(), 50) {
		var rows []string
		var args []any
		for _, c := range batch {
			args = append(args, c.Code, c.Name)
			rows = append(rows, "("+db.Placeholder(len(args)-1)+", "+db.Placeholder(len(args))+")")
		}
		exec("INSERT INTO listkit_chars VALUES "+strings.Join(rows, ", ")+db.Pick(doNothing, doNothing, " ON DUPLICATE KEY UPDATE code = code"), args...)
	}
	if err != nil {
		return errors.Join(err, tx.Rollback())
	}
	return tx.Commit()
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
