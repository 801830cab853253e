package databases

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

func ticketQuery(q listkit.KeysetQuery) string {
	return fmt.Sprintf("%s WHERE %s ORDER BY %s LIMIT %d", selectTickets, q.Where, q.OrderBy, q.Limit)
}

// scanned returns how many tables the plan read. One that was planned but never
// reached does not count.
func (n planNode) scanned() (tables int) {
	if n.Table != "" && n.Loops > 0 {
		tables++
	}
	for _, child := range n.Plans {
		tables += child.scanned()
	}
	return tables
}

// rowsInTables is like rows, but allows each table its own way down an index.
func (n planNode) rowsInTables() (total int) {
	if n.Table != "" {
		return n.rows()
	}
	for _, child := range n.Plans {
		total += child.rowsInTables()
	}
	return total
}

// onEachDaySort runs a test with Partitioned, for each key and each direction of
// the day. In every database that stores tickets, it indexes the sort and the key.
func onEachDaySort(t *testing.T, stores []testdb.DB, test func(t *testing.T, k listkit.Keyset[ticket], sort string)) {
	for _, c := range []struct {
		key     []string
		sort    string
		index   string
		follows bool
	}{
		{key: idKey, sort: "day", index: "day, id"},
		{key: idKey, sort: "-day", index: "day DESC, id"},
		{key: pairKey, sort: "-day", index: "day, shop, serial", follows: true},
		{key: tripleKey, sort: "day", index: "day, shop, aisle, item"},
	} {
		for _, db := range stores {
			db.Must("DROP INDEX IF EXISTS sorted", "CREATE INDEX sorted ON tickets ("+c.index+")")
			db.Must("DROP INDEX IF EXISTS keyed", "CREATE INDEX keyed ON tickets ("+strings.Join(c.key, ", ")+")")
		}
		k := ticketKeyset(listkit.PostgreSQL, c.key)
		k.UniqueFollowsSort = c.follows
		k.Partitioned = true
		t.Run(c.sort+","+strings.Join(c.key, ","), func(t *testing.T) { test(t, k, c.sort) })
	}
}

// assertSameWithoutPartitioned checks that a cursor opens the same page with
// Partitioned and without, whichever of the two made it. Cursors are encrypted, so
// their text always differs.
func assertSameWithoutPartitioned(t *testing.T, db testdb.DB, k listkit.Keyset[ticket], sort string) {
	plain := k
	plain.Partitioned = false
	q := sortedBy(t, k, sort)
	q.PageSize = 730 // so that pages end inside a day, and the third crosses into another partition
	fetch := func(k listkit.Keyset[ticket], cursor string) listkit.Page[ticket] {
		q.Cursor = cursor
		plan, err := k.Plan(q)
		require.NoError(t, err)
		page, err := plan.Fetch(func(q listkit.KeysetQuery) ([]ticket, error) {
			return selectAll(db, (*ticket).fields, ticketQuery(q), q.Args...)
		})
		require.NoError(t, err)
		require.Len(t, page.Items, q.PageSize)
		return page
	}
	with, without := fetch(k, ""), fetch(plain, "")
	require.Equal(t, without.Items, with.Items)
	for range 2 {
		previous := with.Items
		with, without = fetch(k, without.Next), fetch(plain, with.Next)
		require.Equal(t, without.Items, with.Items)
		require.NotEqual(t, previous, with.Items)
		require.Equal(t, previous, fetch(k, without.Prev).Items)
		require.Equal(t, previous, fetch(plain, with.Prev).Items)
	}
}

func TestPartitionsArePruned(t *testing.T) {
	const partitions, daysInEach = 50, 20
	db := testdb.New(t, listkit.PostgreSQL)
	db.Must("CREATE TABLE tickets (" + ticketColumns + ") PARTITION BY RANGE (day)")
	for i := range partitions {
		db.Must(fmt.Sprintf("CREATE TABLE tickets%d PARTITION OF tickets FOR VALUES FROM (%d) TO (%d)", i, i*daysInEach, (i+1)*daysInEach))
	}
	fillTickets(db, "1 = 1")
	db.Must("ANALYZE tickets")

	onEachDaySort(t, []testdb.DB{db}, func(t *testing.T, k listkit.Keyset[ticket], sort string) {
		plans := plansAllOver(t, db, k, sort)
		for i, plan := range plans {
			var unpruned []string
			total, log := countRows(t, plan, func(q listkit.KeysetQuery) ([]ticket, int) {
				rows, n := looksAt(t, db, q)
				steps := explain(t, db, ticketQuery(q), q.Args)
				if steps.scanned() > 2 {
					unpruned = append(unpruned, q.Where)
					n = steps.rowsInTables()
				}
				return rows, n
			})
			assert.Less(t, total, tickets/100, log)
			if rowChanged := i >= len(plans)-2; !rowChanged {
				assert.Empty(t, unpruned, "queries that scan more than two partitions")
				continue
			}
			// To tell a changed row from a wrong Value for the day, Fetch must look for
			// the row by its key alone, in every partition.
			require.Len(t, unpruned, 1, log)
			assert.NotContains(t, unpruned[0], "day")
		}
		assertSameWithoutPartitioned(t, db, k, sort)
	})
}

// Each shard has the tickets of five shops, so a page by day needs both.
func TestShardsSeek(t *testing.T) {
	db, shards := testdb.NewSharded(t)
	db.Must("CREATE TABLE tickets (" + ticketColumns + ") PARTITION BY RANGE (shop)")
	for i, shard := range shards {
		from, to := i*5, (i+1)*5
		shard.Must("CREATE TABLE tickets (" + ticketColumns + ")")
		fillTickets(shard, fmt.Sprintf("shop >= %d AND shop < %d", from, to))
		// The view counts each row that the shard reads, whether or not it is sent.
		// The low cost puts the count before any other filter.
		shard.Must("ANALYZE tickets", "CREATE UNLOGGED SEQUENCE rows_seen",
			"CREATE FUNCTION seen() RETURNS boolean LANGUAGE plpgsql COST 0.001 AS $$ BEGIN RETURN nextval('"+shard.Schema+".rows_seen') > 0; END $$",
			"CREATE VIEW counted AS SELECT * FROM tickets WHERE seen()")
		db.Must(fmt.Sprintf(`CREATE FOREIGN TABLE tickets%[1]d PARTITION OF tickets FOR VALUES FROM (%d) TO (%d)
			SERVER shard%[1]d OPTIONS (schema_name '%[4]s', table_name 'counted')`, i, from, to, shard.Schema))
	}
	db.Must("ANALYZE tickets")

	onEachDaySort(t, shards, func(t *testing.T, k listkit.Keyset[ticket], sort string) {
		seen := func() (total int) {
			for _, shard := range shards {
				var n int
				require.NoError(t, shard.QueryRow("SELECT last_value FROM rows_seen").Scan(&n))
				total += n
			}
			return total
		}
		run := func(q listkit.KeysetQuery) ([]ticket, int) {
			before := seen()
			rows, err := selectAll(db, (*ticket).fields, ticketQuery(q), q.Args...)
			require.NoError(t, err)
			n := seen() - before
			require.GreaterOrEqual(t, n, len(rows), "the count of rows works")
			return rows, n
		}
		for _, plan := range plansAllOver(t, db, k, sort) {
			total, log := countRows(t, plan, run)
			assert.Less(t, total, tickets/100, log)
		}
		assertSameWithoutPartitioned(t, db, k, sort)
	})
}
