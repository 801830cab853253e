package testdb

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// NewSharded returns an empty PostgreSQL database, and an empty schema on each of
// two other servers. The database reaches those through postgres_fdw, as the
// foreign servers shard0 and shard1.
func NewSharded(t *testing.T) (db DB, shards []DB) {
	t.Helper()
	addresses := strings.Fields(os.Getenv("LISTKIT_TEST_SHARDS"))
	if len(addresses) == 0 {
		SkipUnlessRequired(t, "needs two more PostgreSQL servers: set LISTKIT_TEST_SHARDS to their addresses")
	}
	require.Len(t, addresses, 2, "LISTKIT_TEST_SHARDS must hold two URLs, with a space between")
	admin := New(t, listkit.PostgreSQL)
	for _, address := range addresses {
		shards = append(shards, newSchema(t, listkit.PostgreSQL, address))
	}

	// Extensions and foreign servers belong to a whole database, so a schema
	// would not keep two tests apart.
	name := randomName()
	admin.Must("CREATE DATABASE " + name)
	t.Cleanup(func() { admin.Must("DROP DATABASE " + name + " WITH (FORCE)") })
	address := withParam(t, admin.Address, "dbname", name)
	db = connect(t, listkit.PostgreSQL, withParam(t, address, "search_path", "public"))
	db.Must("CREATE EXTENSION postgres_fdw")

	for i, address := range addresses {
		config, err := pgx.ParseConfig(address)
		require.NoError(t, err)
		db.Must(fmt.Sprintf("CREATE SERVER shard%d FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host %s, port '%d', dbname %s)",
			i, quote(config.Host), config.Port, quote(config.Database)))
		db.Must(fmt.Sprintf("CREATE USER MAPPING FOR CURRENT_USER SERVER shard%d OPTIONS (user %s, password %s)",
			i, quote(config.User), quote(config.Password)))
	}
	return db, shards
}

// quote returns the text as an SQL string.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }
