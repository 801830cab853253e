package databases

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
	"github.com/listkit/listkit/examples/service/catalog"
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

// A mysqlMode has the driver's settings that change how values travel.
type mysqlMode struct{ parseTime, interpolateParams bool }

// reconnect returns another pool for the same database, in this mode and in UTC.
func reconnect(t *testing.T, db testdb.DB, mode mysqlMode) testdb.DB {
	config, err := mysql.ParseDSN(db.Address)
	require.NoError(t, err)
	config.ParseTime = mode.parseTime
	config.InterpolateParams = mode.interpolateParams
	config.Params = map[string]string{"time_zone": "'+00:00'"}
	db.Address = config.FormatDSN()
	db.Database, err = catalog.Open(listkit.MySQL, db.Address)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	return db
}

// A reading walks the table of cells with v scanned as one Go type. It reports
// whether every walk was whole.
type reading func(t *testing.T, db testdb.DB, rows int) (whole bool)

// readAs is the reading for V. Each walk must give every row once, or an error
// that names the column.
func readAs[V any](t *testing.T, db testdb.DB, rows int) (whole bool) {
	run := selectCells[*V](db, "v")
	if _, err := run(listkit.KeysetQuery{Where: "1 = ?", OrderBy: "id", Limit: rows, Args: []any{1}}); err != nil {
		require.ErrorContains(t, err, "Scan error")
		return false // the driver does not give this column as a V
	}
	k := cellKeyset(db.Dialect, listkit.KeysetColumn[cell[*V]]{SQL: "v", Nullable: true})
	whole = true
	for _, size := range []int{1, 3} {
		for _, desc := range []bool{false, true} {
			k.UniqueFollowsSort = size == 3
			context := fmt.Sprintf("as %T, size %d, desc %t", *new(V), size, desc)
			ids, err := walkCells(k, run, size, desc)
			if err != nil {
				require.ErrorContains(t, err, `keyset column "value"`, context)
				whole = false
				continue
			}
			requireEachOnce(t, rows, ids, context)
		}
	}
	return whole
}

// Whatever a column is scanned as, no row is lost or repeated in silence. And for
// nearly every column, some Go type gives whole walks.
func TestMySQLTypesInEveryMode(t *testing.T) {
	db := testdb.New(t, listkit.MySQL)
	columns := map[string][]string{
		"tinyint":                               {"-128", "0", "127"},
		"bigint":                                {"-9223372036854775807", "9007199254740992", "9007199254740993"},
		"bigint unsigned":                       {"1", "18446744073709551614", "18446744073709551615"},
		"int(6) zerofill":                       {"9", "10", "1000000"},
		"decimal(30, 2)":                        {"9", "9007199254740992.01", "9007199254740992.02"},
		"float":                                 {"0.1", "2e0 / 3", "16777215"},
		"double":                                {"-1e300", "0.3", "0.30000000000000004"},
		"bit(9)":                                {"1", "49", "256"},
		"decimal(12, 2)":                        {"9", "10.01", "10.1"},
		"year":                                  {"1901", "2026", "2155"},
		"date":                                  {"'1000-01-01'", "'1999-12-31'", "'2026-01-02'"},
		"time(3)":                               {"'-01:00:00'", "'09:00:00.001'", "'100:00:00'"},
		"datetime(6)":                           {"'2026-01-02'", "'2026-01-02 03:04:05'", "'2026-01-02 03:04:05.000001'"},
		"timestamp(3) NULL":                     {"'2026-10-25 00:30:00'", "'2026-10-25 01:30:00'", "'2026-10-25 01:30:00.001'"},
		"char(4)":                               {"''", "'a '", "'B'"},
		"varchar(9) COLLATE utf8mb4_general_ci": {"'a'", "'A'", "'B'", "'é'"},
		"varchar(9) COLLATE utf8mb4_bin":        {"'B'", "'a'", "'a '", "'😀'"},
		"varchar(9) CHARACTER SET latin1":       {"'a'", "'B'", "'é'"},
		"text":                                  {"'a'", "'B'", "REPEAT('é', 150)"},
		"binary(3)":                             {"x'00'", "x'0001'", "x'ff'"},
		"varbinary(9)":                          {"x'00'", "x'0001'", "x'ff'"},
		"blob":                                  {"x'00'", "x'27'", "REPEAT(x'ff', 300)"},
		"enum('a', 'b', 'c')":                   {"'a'", "'b'", "'c'"},
	}
	if db.IsMariaDB() {
		columns["json"] = []string{"'1'", "'[2]'", `'{"a": 3}'`}
		columns["uuid"] = []string{"'00000000-0000-4000-8000-000000000002'", "'ffffffff-0000-4000-8000-000000000001'"}
		columns["inet4"] = []string{"'9.0.0.1'", "'10.0.0.1'", "'192.0.2.1'"}
		columns["inet6"] = []string{"'::9'", "'::10'", "'2001:db8::1'"}
	}
	pools := map[mysqlMode]testdb.DB{}
	for _, parseTime := range []bool{false, true} {
		for _, interpolateParams := range []bool{false, true} {
			mode := mysqlMode{parseTime: parseTime, interpolateParams: interpolateParams}
			pools[mode] = reconnect(t, db, mode)
		}
	}
	for columnType, distinct := range columns {
		// The IDs run against the values at first, and then with them.
		reversed := slices.Clone(distinct)
		slices.Reverse(reversed)
		values := slices.Concat(reversed, []string{"NULL"}, distinct, []string{"NULL"})
		fillCells(db, columnType, values...)
		readings := []reading{readAs[string], readAs[[]byte], readAs[int64], readAs[uint64], readAs[time.Time]}
		// Only Check finds a float that drops digits: see TestCheckFindsAFloatThatDropsDigits.
		tooWideForFloat := strings.HasPrefix(columnType, "bigint") || columnType == "decimal(30, 2)"
		if !tooWideForFloat {
			readings = append(readings, readAs[float32], readAs[float64])
		}
		for mode, pool := range pools {
			t.Run(fmt.Sprintf("%s %+v", columnType, mode), func(t *testing.T) {
				whole := 0
				for _, read := range readings {
					if read(t, pool, len(values)) {
						whole++
					}
				}
				serverRounds := columnType == "float" && mode.interpolateParams
				needsExpression := columnType == "bit(9)" // it reads as bytes, and compares as a number
				assert.Equal(t, !serverRounds && !needsExpression, whole > 0, "some Go type gives whole walks")
			})
		}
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
