package main

import (
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// skipUnlessRequired skips a test that needs something this machine lacks.
func skipUnlessRequired(t *testing.T, reason string) {
	t.Helper()
	if os.Getenv("LISTKIT_TEST_REQUIRE_ALL") != "" {
		t.Fatal(reason)
	}
	t.Skipf("skipped %s: %s", t.Name(), reason)
}

func open(t *testing.T, postgresURL string) database {
	t.Helper()
	db, err := openDatabase(postgresURL)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.close()) })
	return db
}

func exec(t *testing.T, db database, query string) {
	t.Helper()
	_, err := db.Exec(query)
	require.NoError(t, err, query)
}

// onBoth runs a test on an empty database of each kind. In PostgreSQL that is a
// schema of its own, which is dropped afterwards.
func onBoth(t *testing.T, test func(*testing.T, database)) {
	t.Run("SQLite", func(t *testing.T) { test(t, open(t, "")) })
	t.Run("PostgreSQL", func(t *testing.T) {
		address := os.Getenv("LISTKIT_TEST_POSTGRES")
		if address == "" {
			skipUnlessRequired(t, "needs PostgreSQL: set LISTKIT_TEST_POSTGRES to its URL")
		}
		admin, schema := open(t, address), "listkit_"+strings.ToLower(rand.Text())
		exec(t, admin, "CREATE SCHEMA "+schema)
		t.Cleanup(func() { exec(t, admin, "DROP SCHEMA "+schema+" CASCADE") })
		u, err := url.Parse(address)
		require.NoError(t, err)
		params := u.Query()
		params.Set("search_path", schema)
		u.RawQuery = params.Encode()
		test(t, open(t, u.String()))
	})
}

const oldSecret, newSecret = "an old secret for tests", "a new secret for tests"

func codecOf(t *testing.T, secrets ...string) listkit.CursorCodec {
	t.Helper()
	codec, err := newCodec(strings.Join(secrets, ","))
	require.NoError(t, err)
	return codec
}
