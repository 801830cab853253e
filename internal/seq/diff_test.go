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
		{Label: after.Label(3), Now: new(-2), From: 3, To: 3},
		{Label: before.Label(5000), Was: new(5000), From: 5000, To: 5001},
		{Label: before.Label(9000), Was: new(9000), Now: new(-1), From: 9000, To: 9000},
	}, changes)

	_, few = FewChanges(&before.Seq, new(New(count(10_000))))
	assert.False(t, few, "lists that were built apart have nothing in common")
}
