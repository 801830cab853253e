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

// onEachDaySort runs a test with Partitioned, for each key and each direction of
// the day. It makes the matching index in every database that stores tickets.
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
		most := 0
		run := func(q listkit.KeysetQuery) ([]ticket, int) {
			scanned := explain(t, db, ticketQuery(q), q.Args).scanned()
			assert.LessOrEqual(t, scanned, 2, "partitions for %s %v", q.Where, q.Args)
			most = max(most, scanned)
			return looksAt(t, db, q)
		}
		for _, plan := range plansAllOver(t, db, k, sort) {
			total, log := countRows(t, plan, run)
			assert.Less(t, total, tickets/100, log)
		}
		assert.Positive(t, most, "the count of partitions works")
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
