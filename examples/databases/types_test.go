package databases

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

// A driver is a way to run queries: database/sql, or else native pgx.
type driver struct {
	t      *testing.T
	db     testdb.DB
	native *pgx.Conn
}

// sortsBy walks a column that has these values, which ascend, twice each and two
// NULLs. It reads them as V.
func sortsBy[V any](d driver, columnType string, ascending ...string) {
	d.t.Run(fmt.Sprintf("%s as %T", columnType, *new(V)), func(t *testing.T) {
		values := slices.Concat(ascending, []string{"NULL"}, ascending, []string{"NULL"})
		fillCells(d.db, columnType, values...)
		run := selectCells[*V](d.db, "v")
		if d.native != nil {
			run = func(q listkit.KeysetQuery) ([]cell[*V], error) {
				rows, _ := d.native.Query(t.Context(), cellQuery("v", q), q.Args...)
				return pgx.CollectRows(rows, pgx.RowToStructByPos[cell[*V]])
			}
			require.NoError(t, d.native.DeallocateAll(t.Context())) // the table is another
		}
		k := cellKeyset(d.db.Dialect, listkit.KeysetColumn[cell[*V]]{SQL: "v", Nullable: true})
		for _, desc := range []bool{false, true} {
			var want []int64
			for i := range len(ascending) + 1 {
				if desc && i < len(ascending) {
					i = len(ascending) - 1 - i
				}
				want = append(want, int64(i+1), int64(i+len(ascending)+2))
			}
			got, err := walkCells(k, run, 1, desc)
			require.NoError(t, err)
			assert.Equal(t, want, got)
		}
		assert.NoError(t, k.Check(run))
	})
}

func commonTypes(d driver) {
	sortsBy[int64](d, "bigint", "-9223372036854775807", "9007199254740992", "9007199254740993")
	sortsBy[float64](d, "double precision", "-1e300", "0.3", "0.30000000000000004")
	sortsBy[bool](d, "boolean", "false", "true")
	sortsBy[string](d, "decimal(12, 2)", "9", "10.01", "10.1")
}

func TestSQLiteTypes(t *testing.T) {
	d := driver{t: t, db: testdb.New(t, listkit.SQLite)}
	commonTypes(d)
	sortsBy[string](d, "text COLLATE NOCASE", "'a'", "'B'", "'c'")
	sortsBy[string](d, "text", "'2026-01-02'", "'2026-01-02 03:04:05'", "'2026-01-02 03:04:05.5'")
	sortsBy[[]byte](d, "blob", "x'00'", "x'0001'", "x'ff'")
}

func TestMySQLTypes(t *testing.T) {
	d := driver{t: t, db: testdb.New(t, listkit.MySQL)}
	commonTypes(d)
	sortsBy[uint64](d, "bigint unsigned", "1", "18446744073709551614", "18446744073709551615")
	sortsBy[string](d, "decimal(30, 2)", "9007199254740992.01", "9007199254740992.02")
	sortsBy[float32](d, "float", "0.1", "0.3")
	sortsBy[string](d, "varchar(9) COLLATE utf8mb4_general_ci", "'a'", "'B'", "'é'")
	sortsBy[time.Time](d, "date", "'1999-12-31'", "'2026-01-02'")
	sortsBy[time.Time](d, "datetime(6)", "'2026-01-02 03:04:05'", "'2026-01-02 03:04:05.000001'")
	sortsBy[time.Time](d, "timestamp(3) NULL", "'2026-01-02 03:04:05'", "'2026-01-02 03:04:05.001'")
	sortsBy[string](d, "time", "'-01:00:00'", "'09:00:00'", "'100:00:00'")
	sortsBy[[]byte](d, "varbinary(9)", "x'00'", "x'0001'", "x'ff'")
	sortsBy[string](d, "enum('a', 'b')", "'a'", "'b'")
	if d.db.IsMariaDB() {
		sortsBy[string](d, "uuid", "'00000000-0000-4000-8000-000000000001'", "'ffffffff-0000-4000-8000-000000000002'")
		sortsBy[string](d, "inet6", "'::9'", "'::10'")
	}
}

func TestPostgreSQLTypes(t *testing.T) {
	for _, mode := range []string{"database/sql", "cache_statement", "exec", "simple_protocol"} {
		t.Run(mode, func(t *testing.T) {
			d := driver{t: t, db: testdb.New(t, listkit.PostgreSQL)}
			d.db.SetMaxIdleConns(0) // so that no statement is kept from another table
			d.db.Must("CREATE TYPE level AS ENUM ('low', 'mid', 'high')")
			uuids := []string{"'00000000-0000-4000-8000-000000000002'", "'ffffffff-0000-4000-8000-000000000001'"}
			intervals := []string{"'-1.5 s'", "'0.000001 s'", "'25 hours'", "'3 days'"}
			if mode == "database/sql" {
				sortsBy[string](d, "uuid", uuids...)
				sortsBy[string](d, "interval", intervals...)
				sortsBy[string](d, "inet", "'9.0.0.1'", "'10.0.0.1'")
			} else {
				d.native = connectNatively(t, d.db.Address+"&default_query_exec_mode="+mode)
				sortsBy[[16]byte](d, "uuid", uuids...)
				sortsBy[time.Duration](d, "interval", intervals...)
				sortsBy[netip.Addr](d, "inet", "'9.0.0.1'", "'10.0.0.1'", "'::1'")
				sortsBy[net.IP](d, "inet", "'9.0.0.1'", "'10.0.0.1'", "'::1'")
				sortsBy[netip.Prefix](d, "cidr", "'9.0.0.0/8'", "'10.0.0.0/8'", "'10.0.0.0/16'")
				sortsBy[net.HardwareAddr](d, "macaddr", "'08:00:2b:01:02:03'", "'f8:00:2b:01:02:03'")
			}
			commonTypes(d)
			sortsBy[float32](d, "real", "0.1", "0.3", "'NaN'")
			sortsBy[string](d, "level", "'low'", "'mid'", "'high'")
			sortsBy[string](d, `text COLLATE "und-x-icu"`, "'a'", "'B'", "'é'")
			sortsBy[time.Time](d, "date", "'1999-12-31'", "'2026-01-02'")
			sortsBy[time.Time](d, "timestamp", "'2026-01-02 03:04:05'", "'2026-01-02 03:04:05.000001'")
			sortsBy[time.Time](d, "timestamptz", "'2026-01-02 09:00:00+05:45'", "'2026-01-02 04:00:00Z'")
			sortsBy[[]byte](d, "bytea", `'\x00'`, `'\x0001'`, `'\xff'`)
		})
	}
}

func connectNatively(t *testing.T, address string) *pgx.Conn {
	conn, err := pgx.Connect(t.Context(), address)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, conn.Close(context.Background())) })
	return conn
}
