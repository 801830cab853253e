package databases

import (
	"cmp"
	"database/sql"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
)

// A sample has a column of each awkward kind.
type sample struct {
	ID    int64
	Big   int64
	Ratio float64
	At    time.Time
	Rank  *int64
	Label sql.NullString
}

func (s *sample) fields() []any { return []any{&s.ID, &s.Big, &s.Ratio, &s.At, &s.Rank, &s.Label} }

// The columns of the composite keys follow from the ID. None is unique alone, but
// (shop, serial) and (shop, aisle, item) are.
func (s sample) shop() int64   { return s.ID % 3 }
func (s sample) serial() int64 { return s.ID / 3 }
func (s sample) aisle() string { return []string{"", "b", "a'", "é"}[s.serial()%4] }
func (s sample) item() int64   { return s.serial() / 4 }

const selectSamples = "SELECT id, big, ratio, at, place, label FROM samples"

func randomSample(rng *rand.Rand, id int64) sample {
	zones := []*time.Location{time.UTC, time.FixedZone("NPT", 20700)}
	return sample{
		ID:    id,
		Big:   []int64{math.MinInt64, 1 << 53, 1<<53 + 1, math.MaxInt64}[rng.IntN(4)],
		Ratio: []float64{-1e300, 0.3, math.Nextafter(0.3, 1), 5e-324}[rng.IntN(4)],
		At:    time.Date(2026, 1, 2, 3, 4, 5, []int{0, 1, 1000, 5e8}[rng.IntN(4)], time.UTC).In(zones[rng.IntN(2)]),
		Rank:  []*int64{nil, new(int64(0)), new(int64(7))}[rng.IntN(3)],
		Label: sql.NullString{String: []string{"", "a", "B", "é'; --"}[rng.IntN(4)], Valid: rng.IntN(4) > 0},
	}
}

type samples struct {
	t      *testing.T
	db     testdb.DB
	keyset listkit.Keyset[sample]
	write  func() // if set, it is called before each query
}

// A layout says where a table is kept, and what its key is.
type layout struct {
	db          testdb.DB
	key         []string
	partitioned bool        // sets Keyset.Partitioned and, on PostgreSQL, splits the table by shop
	shards      []testdb.DB // if set, they hold the partitions
}

var (
	idKey     = []string{"id"}
	pairKey   = []string{"shop", "serial"}
	tripleKey = []string{"shop", "aisle", "item"}
)

// onEachKey runs a test on each database, with keys of one, two and three columns.
func onEachKey(t *testing.T, test func(*testing.T, layout)) {
	for _, key := range [][]string{idKey, pairKey, tripleKey} {
		t.Run(strings.Join(key, ","), func(t *testing.T) {
			testdb.OnEach(t, func(t *testing.T, db testdb.DB) { test(t, layout{db: db, key: key}) })
		})
	}
}

// onEachLayout is onEachKey, and then runs the test with Partitioned.
func onEachLayout(t *testing.T, test func(*testing.T, layout)) {
	onEachKey(t, test)
	t.Run("partitioned", func(t *testing.T) {
		testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
			test(t, layout{db: db, key: tripleKey, partitioned: true})
		})
	})
	t.Run("sharded", func(t *testing.T) {
		db, shards := testdb.NewSharded(t)
		test(t, layout{db: db, key: pairKey, partitioned: true, shards: shards})
	})
}

// walks returns how many of n random walks to take. The many layouts with a
// composite key take fewer each, to keep the tests quick.
func (l layout) walks(n int) int {
	if len(l.key) > 1 {
		return n / 4
	}
	return n
}

// createSamples makes the empty table.
func (l layout) createSamples() {
	key := strings.Join(l.key, ", ")
	columns := "id integer NOT NULL, big bigint NOT NULL, ratio double precision NOT NULL, at " +
		l.db.Pick("timestamp", "timestamptz", "datetime(6)") + " NOT NULL, place bigint, label varchar(20), " +
		"shop integer NOT NULL, serial bigint NOT NULL, aisle varchar(20) NOT NULL, item bigint NOT NULL"
	create := func(db testdb.DB, options string) {
		db.Must("CREATE TABLE samples (" + columns + ", PRIMARY KEY (" + key + ")) " + options)
		for i, index := range []string{"big", "at DESC, " + key, "place, " + key} { // so that some walks seek, and some scan
			db.Must(fmt.Sprintf("CREATE INDEX samples_%d ON samples (%s)", i, index))
		}
	}
	switch {
	case l.shards != nil:
		l.db.Must("CREATE TABLE samples (" + columns + ") PARTITION BY LIST (shop)")
		for i, shops := range []string{"0, 2", "1"} {
			create(l.shards[i], "")
			l.db.Must(fmt.Sprintf(`CREATE FOREIGN TABLE shard%[1]d PARTITION OF samples FOR VALUES IN (%s)
				SERVER shard%[1]d OPTIONS (schema_name '%[3]s', table_name 'samples')`, i, shops, l.shards[i].Schema))
		}
	case l.partitioned && l.db.Dialect == listkit.PostgreSQL:
		create(l.db, "PARTITION BY RANGE (shop)")
		for shop := range 3 {
			l.db.Must(fmt.Sprintf("CREATE TABLE shop%d PARTITION OF samples FOR VALUES FROM (%d) TO (%d)", shop, shop, shop+1))
		}
	default:
		create(l.db, "")
	}
}

func newSamples(t *testing.T, l layout, rows ...sample) samples {
	l.createSamples()
	s := samples{t: t, db: l.db, keyset: listkit.Keyset[sample]{
		Dialect: l.db.Dialect, Unique: l.key[0], UniqueWith: l.key[1:], Partitioned: l.partitioned, Codec: codec,
		Columns: map[string]listkit.KeysetColumn[sample]{
			"id":    {SQL: "id", Value: func(s sample) any { return s.ID }},
			"big":   {SQL: "big", Value: func(s sample) any { return s.Big }},
			"ratio": {SQL: "ratio", Value: func(s sample) any { return s.Ratio }},
			"at":    {SQL: "at", Value: func(s sample) any { return s.At }},
			"rank":  {SQL: "place", Value: func(s sample) any { return s.Rank }, Nullable: true},
			"label": {SQL: "label", Value: func(s sample) any { return s.Label }, Nullable: true},
			"flag":  {SQL: "big > 0 OR ratio < 0", Value: func(s sample) any { return s.Big > 0 || s.Ratio < 0 }},
		},
	}}
	keyValues := map[string]func(sample) any{
		"id":     func(s sample) any { return s.ID },
		"shop":   func(s sample) any { return s.shop() },
		"serial": func(s sample) any { return s.serial() },
		"aisle":  func(s sample) any { return s.aisle() },
		"item":   func(s sample) any { return s.item() },
	}
	for _, name := range l.key {
		s.keyset.Columns[name] = listkit.KeysetColumn[sample]{SQL: name, Value: keyValues[name]}
	}
	for _, row := range rows {
		require.NoError(t, s.insert(row))
	}
	return s
}

func randomSamples(t *testing.T, l layout, n int) samples {
	rng, rows := rand.New(rand.NewPCG(1, 2)), make([]sample, n)
	for i := range rows {
		rows[i] = randomSample(rng, int64(i))
	}
	return newSamples(t, l, rows...)
}

func (s samples) insert(r sample) error {
	values := []any{
		r.ID, r.Big, r.Ratio, cmp.Or(r.At, time.Unix(0, 0).UTC()), r.Rank, r.Label,
		r.shop(), r.serial(), r.aisle(), r.item(),
	}
	var placeholders []string
	for i := range values {
		placeholders = append(placeholders, s.db.Placeholder(i+1))
	}
	_, err := s.db.Exec("INSERT INTO samples VALUES ("+strings.Join(placeholders, ", ")+")", values...)
	return err
}

// deleteSample returns a statement that deletes one row by its key. By any other
// column, MySQL would lock the whole table, and two writers could deadlock.
func deleteSample(key []string, id int64) string {
	row := sample{ID: id}
	values := map[string]any{
		"id": id, "shop": row.shop(), "serial": row.serial(), "item": row.item(),
		"aisle": "'" + strings.ReplaceAll(row.aisle(), "'", "''") + "'",
	}
	var conditions []string
	for _, column := range key {
		conditions = append(conditions, fmt.Sprint(column, " = ", values[column]))
	}
	return "DELETE FROM samples WHERE " + strings.Join(conditions, " AND ")
}

// page gets a page beside a condition of the caller's own. While nothing is
// being written, Fetch and the plan's single query must agree.
func (s samples) page(q listkit.Query) listkit.Page[sample] {
	plan, err := s.keyset.Plan(q, -1)
	require.NoError(s.t, err)
	run := func(q listkit.KeysetQuery) ([]sample, error) {
		if s.write != nil {
			s.write()
		}
		return selectAll(s.db, (*sample).fields, fmt.Sprintf(selectSamples+" WHERE (id <> %s OR id IS NULL) AND %s ORDER BY %s LIMIT %d",
			s.db.Pick("?", "$1", "?"), q.Where, q.OrderBy, q.Limit), q.Args...)
	}
	page, err := plan.Fetch(run)
	require.NoError(s.t, err)
	if s.write == nil {
		rows, err := run(listkit.KeysetQuery{Where: plan.Where, OrderBy: plan.OrderBy, Limit: plan.Limit, Args: plan.Args})
		require.NoError(s.t, err, plan.Where)
		single, err := plan.Page(rows)
		require.NoError(s.t, err)
		require.Equal(s.t, idsOf(single.Items), idsOf(page.Items), plan.Where)
		require.Equal(s.t, []bool{single.Prev == "", single.Next == ""}, []bool{page.Prev == "", page.Next == ""})
	}
	return page
}

func idsOf(rows []sample) (ids []int64) {
	for _, row := range rows {
		ids = append(ids, row.ID)
	}
	return ids
}

// walk returns the IDs of each page going forwards, and then going backwards
// from the last. It calls between after each page.
func (s samples) walk(size int, sorts []listkit.Sort, between func()) (forward, backward [][]int64) {
	q := listkit.Query{PageSize: size, Sort: sorts}
	page := s.page(q)
	for forward = append(forward, idsOf(page.Items)); page.Next != ""; forward = append(forward, idsOf(page.Items)) {
		between()
		q.Cursor = page.Next
		page = s.page(q)
		require.Less(s.t, len(forward), 1000, "the walk ends")
	}
	for backward = append(backward, idsOf(page.Items)); page.Prev != ""; backward = slices.Insert(backward, 0, idsOf(page.Items)) {
		between()
		q.Cursor = page.Prev
		page = s.page(q)
		require.Less(s.t, len(backward), 1000, "the walk ends")
	}
	return forward, backward
}

// ordered returns the IDs by one ORDER BY, written without the library.
func (s samples) ordered(sorts []listkit.Sort) []int64 {
	order, desc := "", map[bool]string{true: " DESC"}
	for _, sort := range sorts {
		column := "(" + s.keyset.Columns[sort.Column].SQL + ")"
		order += column + " IS NULL" + desc[s.keyset.Columns[sort.Column].NullsFirst] + ", " + column + desc[sort.Desc] + ", "
	}
	// A key column that the sort has already named changes nothing here.
	keyDesc := s.keyset.UniqueFollowsSort && len(sorts) > 0 && sorts[len(sorts)-1].Desc
	order += s.keyset.Unique + desc[keyDesc]
	for _, column := range s.keyset.UniqueWith {
		order += ", " + column + desc[keyDesc]
	}
	rows, err := selectAll(s.db, (*sample).fields, selectSamples+" ORDER BY "+order)
	require.NoError(s.t, err)
	return idsOf(rows)
}

// directions returns the columns with every mix of directions.
func directions(columns ...string) (all [][]listkit.Sort) {
	for bits := range 1 << len(columns) {
		var sorts []listkit.Sort
		for i, column := range columns {
			sorts = append(sorts, listkit.Sort{Column: column, Desc: bits>>i&1 == 1})
		}
		all = append(all, sorts)
	}
	return all
}

func TestKeysetCases(t *testing.T) {
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		check := func(want [][]int64, s samples, size int, sorts ...listkit.Sort) {
			forward, backward := s.walk(size, sorts, func() {})
			assert.Equal(t, want, forward)
			assert.Equal(t, want, backward)
		}
		s := newSamples(t, layout{db: db, key: idKey}, sample{ID: 1, Rank: new(int64(5))}, sample{ID: 2}, sample{ID: 3})
		check([][]int64{{1}, {2}, {3}}, s, 1, listkit.Sort{Column: "rank"})
		check([][]int64{{3, 2}, {1}}, s, 2, listkit.Sort{Column: "at", Desc: true}, listkit.Sort{Column: "id", Desc: true})
		require.NoError(t, s.insert(sample{ID: 4}))
		check([][]int64{{1, 2}, {3, 4}}, s, 2)

		q := listkit.Query{PageSize: 2}
		q.Cursor = s.page(q).Next
		db.Must("DELETE FROM samples WHERE id > 2")
		emptied := s.page(q)
		assert.Empty(t, emptied.Items)
		q.Cursor = emptied.Prev
		assert.Equal(t, []int64{1, 2}, idsOf(s.page(q).Items))
	})
}

func TestWalksEqualOneOrderBy(t *testing.T) {
	// By the key's length. Those for a composite key name its columns in part, in
	// full, out of order and apart.
	sortColumns := map[int][]string{
		1: {
			"", "id", "big", "ratio", "at", "rank", "label", "flag", "at id", "id big", "rank id", "flag ratio",
			"big ratio at", "rank label at", "big rank ratio", "label big id", "at big rank id",
		},
		2: {"", "shop", "serial", "big", "rank", "flag", "at shop", "shop label", "serial shop big"},
		3: {"", "shop", "aisle", "item", "at", "label", "item shop", "flag aisle", "shop rank item"},
	}
	onEachLayout(t, func(t *testing.T, l layout) {
		s := randomSamples(t, l, 60)
		for _, columns := range sortColumns[len(l.key)] {
			for _, sorts := range directions(strings.Fields(columns)...) {
				forward, backward := s.walk(7, sorts, func() {})
				require.Equal(t, s.ordered(sorts), slices.Concat(forward...), "%v", sorts)
				require.Equal(t, forward, backward, "%v", sorts)
			}
		}
	})
}

func TestRowsThatStayAreSeenOnce(t *testing.T) {
	const staying = 60
	onEachLayout(t, func(t *testing.T, l layout) {
		s := randomSamples(t, l, staying)
		ticks := make(chan struct{})
		var writers sync.WaitGroup
		defer writers.Wait()
		defer close(ticks)
		for w := range int64(2) {
			writers.Go(func() {
				rng, id := rand.New(rand.NewPCG(uint64(w), 0)), (w+1)*1e6
				for range ticks { // each write races with the next page
					id++
					assert.NoError(t, s.insert(randomSample(rng, id)))
					_, err := l.db.Exec(deleteSample(l.key, id-10))
					assert.NoError(t, err)
				}
			})
		}
		s.write = func() {}
		stayers := func(ids ...[]int64) []int64 {
			return slices.DeleteFunc(slices.Concat(ids...), func(id int64) bool { return id >= staying })
		}
		for _, sorts := range directions("rank", "at") {
			forward, backward := s.walk(4, sorts, func() { ticks <- struct{}{}; ticks <- struct{}{} })
			assert.Equal(t, stayers(s.ordered(sorts)), stayers(forward...))
			assert.Equal(t, stayers(forward...), stayers(backward...))
		}
	})
}

// varied returns s with random options, and a random sort.
func (s samples) varied(rng *rand.Rand) (samples, []listkit.Sort) {
	s.keyset.Columns = maps.Clone(s.keyset.Columns)
	s.keyset.UniqueFollowsSort = rng.IntN(2) == 0
	s.keyset.QuestionMarks = rng.IntN(2) == 0 && s.db.Dialect != listkit.PostgreSQL
	var sorts []listkit.Sort
	for _, name := range slices.Sorted(maps.Keys(s.keyset.Columns)) {
		column := s.keyset.Columns[name]
		column.NullsFirst = column.Nullable && rng.IntN(2) == 0
		s.keyset.Columns[name] = column
		sorts = append(sorts, listkit.Sort{Column: name, Desc: rng.IntN(2) == 0})
	}
	rng.Shuffle(len(sorts), func(i, j int) { sorts[i], sorts[j] = sorts[j], sorts[i] })
	return s, sorts[:rng.IntN(4)]
}

func TestRandomWalks(t *testing.T) {
	onEachLayout(t, func(t *testing.T, l layout) {
		rng, table := rand.New(rand.NewPCG(3, 4)), randomSamples(t, l, 40)
		for range l.walks(60) {
			s, sorts := table.varied(rng)
			forward, backward := s.walk(1+rng.IntN(12), sorts, func() {})
			want := s.ordered(sorts)
			require.Equal(t, want, slices.Concat(forward...), "%v", sorts)
			require.Equal(t, forward, backward, "%v", sorts)

			q := listkit.Query{PageSize: 9, Sort: sorts}
			plan, err := s.keyset.Plan(q)
			require.NoError(t, err)
			q.Cursor, err = plan.LastCursor()
			require.NoError(t, err)
			require.Equal(t, want[len(want)-9:], idsOf(s.page(q).Items), "%v", sorts)
		}
	})
}

// Odd rows come, go and change before any query, between a few values, so that
// they often change back. The even ones must each be seen once.
func TestWritesBetweenQueries(t *testing.T) {
	onEachLayout(t, func(t *testing.T, l layout) {
		const n = 24
		rng, table := rand.New(rand.NewPCG(5, 6)), randomSamples(t, l, n)
		even := func(ids ...[]int64) []int64 {
			return slices.DeleteFunc(slices.Concat(ids...), func(id int64) bool { return id%2 == 1 })
		}
		for range l.walks(15) {
			s, sorts := table.varied(rng)
			s.write = func() {
				for range 2 {
					id := int64(rng.IntN(n) | 1)
					l.db.Must(deleteSample(l.key, id))
					if rng.IntN(5) > 0 {
						require.NoError(t, s.insert(randomSample(rand.New(rand.NewPCG(uint64(id), rng.Uint64N(2))), id)))
					}
				}
			}
			forward, backward := s.walk(1+rng.IntN(3), sorts, func() {})
			require.Equal(t, even(s.ordered(sorts)), even(forward...), "%v", sorts)
			require.Equal(t, even(forward...), even(backward...), "%v", sorts)
		}
	})
}

func TestCheckAcceptsEachLayout(t *testing.T) {
	onEachLayout(t, func(t *testing.T, l layout) {
		s := randomSamples(t, l, 15)
		assert.NoError(t, s.keyset.Check(func(q listkit.KeysetQuery) ([]sample, error) {
			query := fmt.Sprintf("%s WHERE %s ORDER BY %s LIMIT %d", selectSamples, q.Where, q.OrderBy, q.Limit)
			return selectAll(l.db, (*sample).fields, query, q.Args...)
		}))
	})
}

// TestSQLiteSeeks asks SQLite how it would read a later page. It must start at
// the position, as far as is given here, and not sort.
func TestSQLiteSeeks(t *testing.T) {
	db := testdb.New(t, listkit.SQLite)
	for _, c := range []struct {
		id, column, index string
		desc              bool
		seek              string
	}{
		{"bigint", "big", "big, id", false, "((big,id)>(?,?))"},
		{"integer", "big", "big", false, "((big,rowid)>(?,?))"},
		{"bigint", "big", "big DESC, id", true, "(big<?)"},
		{"bigint", "coalesce(big, 0)", "coalesce(big, 0), id", false, "(<expr>>?)"},
		{"integer", "label COLLATE NOCASE", "label COLLATE NOCASE", false, "(label>?)"},
	} {
		db.Must("DROP TABLE IF EXISTS samples")
		db.Must("CREATE TABLE samples (id " + c.id + " PRIMARY KEY, big bigint, label text)")
		db.Must("CREATE INDEX sorted ON samples (" + c.index + ")")
		id := func(s sample) any { return s.ID }
		keyset := listkit.Keyset[sample]{
			Unique: "id", Codec: codec,
			Columns: map[string]listkit.KeysetColumn[sample]{"id": {SQL: "id", Value: id}, "first": {SQL: c.column, Value: id}},
		}
		q := listkit.Query{Sort: []listkit.Sort{{Column: "first", Desc: c.desc}}}
		cursor, err := keyset.Codec.Seal(q, 1, 2)
		require.NoError(t, err)
		q.Cursor = cursor
		plan, err := keyset.Plan(q)
		require.NoError(t, err)
		steps, err := selectAll(db, func(step *string) []any { return []any{new(int), new(int), new(int), step} },
			"EXPLAIN QUERY PLAN SELECT * FROM samples WHERE "+plan.Where+" ORDER BY "+plan.OrderBy, plan.Args...)
		require.NoError(t, err)
		assert.Equal(t, []string{"SEARCH samples USING INDEX sorted " + c.seek}, steps, plan.Where)
	}
}
