package seq

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDiff(t *testing.T) {
	before := Ordered[int]{Seq: New(count(10_000))}
	after := before
	after.Set(9000, -1)
	after.Set(8000, 8000)
	after.Remove(5000, 5001)
	after.Insert(3, []int{-2})
	changes, few := FewChanges(&before.Seq, &after.Seq)
	require.True(t, few)
	assert.Equal(t, []Change[int]{
		{after.Label(3), nil, new(-2), 3, 3},
		{before.Label(5000), new(5000), nil, 5000, 5001},
		{before.Label(9000), new(9000), new(-1), 9000, 9000},
	}, changes)

	_, few = FewChanges(&before.Seq, new(New(count(10_000))))
	assert.False(t, few, "lists that were built apart have nothing in common")
}
