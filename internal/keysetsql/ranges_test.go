package keysetsql

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRanges(t *testing.T) {
	for _, c := range []struct {
		dialect Dialect
		lead    Column
		at      []any
		want    []string
	}{
		{PostgreSQL, Column{SQL: "a"}, []any{5, 70}, []string{"((a, id) >= ($1, $2))", "(a IS NULL)", "(id IS NULL)"}},
		{SQLite, Column{SQL: "a", Desc: true, Nullable: true}, []any{5, 70}, []string{"(a = ?1 AND id >= ?2)", "(a < ?1)", "(a IS NULL)"}},
		{SQLite, Column{SQL: "a", Nullable: true, NullsFirst: true}, []any{nil, 70}, []string{"(a IS NULL AND id >= ?1)", "(a IS NOT NULL)"}},
		{SQLite, Column{SQL: "lower(a)"}, []any{"x", 70}, []string{"((lower(a)) = ?1 AND id >= ?2)", "((lower(a)) > ?1)"}},
		{MySQL, Column{SQL: "a", Nullable: true}, nil, []string{"(a IS NOT NULL AND 1 = ?)", "((a <=> NULL OR a < NULL) AND 1 = ?)"}},
		{MySQL, Column{SQL: "a", Nullable: true, Desc: true, NullsFirst: true}, nil, []string{"((a <=> NULL OR a < NULL) AND 1 = ?)", "(a IS NOT NULL AND 1 = ?)"}},
		{PostgreSQL, Column{SQL: "a", Nullable: true}, nil, []string{"(1 = 1)"}},
	} {
		o := Order{Dialect: c.dialect, Columns: []Column{c.lead, {SQL: "id"}}, Key: []int{1}, Position: c.at}
		var got []string
		for _, r := range o.Ranges(true) {
			where, _, _ := o.Query(r, nil)
			got = append(got, where)
		}
		assert.Equal(t, c.want, got)
	}
}

// The order is (a, shop, item), and the key (shop, item).
func TestRangesOfACompositeKey(t *testing.T) {
	for _, c := range []struct {
		name        string
		a           Column
		partitioned bool
		want        []string
	}{
		{
			name: "one direction",
			a:    Column{SQL: "a"},
			want: []string{"((a, shop, item) >= ($1, $2, $3))", "(a IS NULL)", "(shop IS NULL)"},
		},
		{
			name: "two directions",
			a:    Column{SQL: "a", Desc: true},
			want: []string{"(a IN ($1, NULL) AND (shop, item) >= ($2, $3))", "(a < $1)", "(shop IS NULL)"},
		},
		{
			name:        "partitioned",
			a:           Column{SQL: "a"},
			partitioned: true,
			want: []string{
				"(a IN ($1, NULL) AND shop = $2 AND item >= $3)", "(a IN ($1, NULL) AND shop > $2)", "(a > $1)",
				"(a IS NULL)", "(shop IS NULL)",
			},
		},
	} {
		o := Order{
			Dialect:     PostgreSQL,
			Partitioned: c.partitioned,
			Columns:     []Column{c.a, {SQL: "shop"}, {SQL: "item"}},
			Key:         []int{1, 2},
			Position:    []any{5, 6, 7},
		}
		var got []string
		for _, r := range o.Ranges(true) {
			where, _, _ := o.Query(r, nil)
			got = append(got, where)
		}
		assert.Equal(t, c.want, got, c.name)
	}
}

func TestRangesThatLeaveOutKeys(t *testing.T) {
	for _, c := range []struct {
		dialect Dialect
		key     []int
		except  [][]any
		want    string
	}{
		{PostgreSQL, []int{1}, [][]any{{1}, {2}}, "(1 = 1 AND b NOT IN ($1, $2))"},
		{MySQL, []int{1}, [][]any{{1}, {2}}, "(1 = 1 AND (b IN (?, ?)) IS NOT TRUE)"},
		{SQLite, []int{1, 0}, [][]any{{1, 2}, {3, 4}}, "(1 = 1 AND NOT (b = ?1 AND a = ?2 OR b = ?3 AND a = ?4))"},
		{MySQL, []int{0, 1}, [][]any{{1, 2}}, "(1 = 1 AND ((a = ? AND b = ?)) IS NOT TRUE)"},
	} {
		o := Order{Dialect: c.dialect, Columns: []Column{{SQL: "a"}, {SQL: "b"}}, Key: c.key}
		where, _, args := o.Query(Range{Except: c.except}, nil)
		assert.Equal(t, c.want, where)
		assert.Equal(t, slices.Concat(c.except...), args)
	}
}
