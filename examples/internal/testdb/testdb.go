// Package testdb gives tests an empty database of each kind.
package testdb

import (
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/go-sql-driver/mysql"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/service/catalog"
)

// SkipUnlessRequired skips a test that needs something this machine lacks.
func SkipUnlessRequired(t *testing.T, reason string) {
	t.Helper()
	if os.Getenv("LISTKIT_TEST_REQUIRE_ALL") != "" {
		t.Fatal(reason)
	}
	t.Skipf("skipped %s: %s", t.Name(), reason)
}

// A DB is a database that lasts as long as its test.
type DB struct {
	catalog.Database
	Address string
	Schema  string // on a server, the schema that holds the test's tables
	t       *testing.T
}

// Must runs statements, or fails the test.
func (db DB) Must(statements ...string) {
	db.t.Helper()
	for _, statement := range statements {
		_, err := db.Exec(statement)
		require.NoError(db.t, err, statement)
	}
}

// IsMariaDB tells the two servers of the MySQL dialect apart.
func (db DB) IsMariaDB() bool {
	db.t.Helper()
	var version string
	require.NoError(db.t, db.QueryRow("SELECT version()").Scan(&version))
	return strings.Contains(version, "MariaDB")
}

func connect(t *testing.T, dialect listkit.Dialect, address string) DB {
	t.Helper()
	db, err := catalog.Open(dialect, address)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	return DB{Database: db, Address: address, t: t}
}

// New returns an empty database. On a server that is a schema of its own, which
// is dropped afterwards.
func New(t *testing.T, dialect listkit.Dialect) DB {
	t.Helper()
	if dialect == listkit.SQLite {
		return connect(t, dialect, "")
	}
	server, variable := "PostgreSQL", "LISTKIT_TEST_POSTGRES"
	if dialect == listkit.MySQL {
		server, variable = "MariaDB or MySQL", "LISTKIT_TEST_MYSQL"
	}
	address := os.Getenv(variable)
	if address == "" {
		SkipUnlessRequired(t, "needs "+server+": set "+variable+" to its address")
	}
	return newSchema(t, dialect, address)
}

// newSchema connects to a new schema on the server at the address.
func newSchema(t *testing.T, dialect listkit.Dialect, address string) DB {
	t.Helper()
	admin := connect(t, dialect, address)
	schema := randomName()
	admin.Must("CREATE SCHEMA " + schema)
	t.Cleanup(func() { admin.Must("DROP SCHEMA " + schema + admin.Pick("", " CASCADE", "")) })
	if dialect == listkit.MySQL {
		config, err := mysql.ParseDSN(address)
		require.NoError(t, err)
		config.DBName = schema
		config.ParseTime = true
		address = config.FormatDSN()
	} else {
		address = withParam(t, address, "search_path", schema)
	}
	db := connect(t, dialect, address)
	db.Schema = schema
	return db
}

func randomName() string { return "listkit_" + strings.ToLower(rand.Text()) }

// withParam returns a PostgreSQL URL with one parameter set.
func withParam(t *testing.T, address, name, value string) string {
	t.Helper()
	u, err := url.Parse(address)
	require.NoError(t, err)
	params := u.Query()
	params.Set(name, value)
	u.RawQuery = params.Encode()
	return u.String()
}

// OnEach runs a test on an empty database of each kind.
func OnEach(t *testing.T, test func(*testing.T, DB)) {
	for _, dialect := range []listkit.Dialect{listkit.SQLite, listkit.PostgreSQL, listkit.MySQL} {
		t.Run(dialect.String(), func(t *testing.T) { test(t, New(t, dialect)) })
	}
}
