package keysetsql

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBeyond(t *testing.T) {
	where, orderBy, args := Beyond(true, []Column{{SQL: "a"}, {SQL: "id"}}, []any{"x", int64(7)}, true, []any{"mine"})
	assert.Equal(t, "((a, id) >= (?2, ?3 COLLATE BINARY))", where)
	assert.Equal(t, "a ASC, id ASC", orderBy)
	assert.Equal(t, []any{"mine", "x", int64(7)}, args)
}
