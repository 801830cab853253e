package keysetsql

import (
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
