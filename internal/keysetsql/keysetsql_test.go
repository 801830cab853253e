package keysetsql

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWhere(t *testing.T) {
	o := Order{Columns: []Column{{SQL: "a"}, {SQL: "id"}}, Position: []any{"x", int64(7)}}
	where, args := o.Where(true, []any{"mine"})
	assert.Equal(t, "((a, id) >= (?2, ?3 COLLATE BINARY))", where)
	assert.Equal(t, "a ASC, id ASC", o.OrderBy())
	assert.Equal(t, []any{"mine", "x", int64(7)}, args)

	o.Dialect = MySQL
	where, args = o.Reversed().Where(false, []any{"mine"})
	assert.Equal(t, "(a < ? OR (a = ? AND (id < ?)))", where)
	assert.Equal(t, []any{"mine", "x", "x", int64(7)}, args)
}

func TestMySQLPlacesNullsByAnExpression(t *testing.T) {
	o := Order{Dialect: MySQL, Columns: []Column{{SQL: "a", Nullable: true}, {SQL: "b", Nullable: true, NullsFirst: true}, {SQL: "id"}}}
	assert.Equal(t, "a IS NULL, a ASC, b ASC, id ASC", o.OrderBy())
	assert.Equal(t, "a IS NOT NULL, a DESC, b DESC, id DESC", o.Reversed().OrderBy())
}
