package position

import (
	"math"
	"net"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestArguments(t *testing.T) {
	type id [16]byte
	type day time.Time
	noon := time.Date(2026, 1, 2, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct{ value, arg, postgres any }{
		{90*time.Minute + time.Microsecond, int64(5400000001000), "01:30:00.000001"},
		{time.Duration(math.MinInt64), int64(math.MinInt64), "-2562047:47:16.854775"},
		{net.IPv4(10, 0, 0, 1), []byte(net.IPv4(10, 0, 0, 1)), "10.0.0.1"},
		{net.IP(nil), []byte(nil), []byte(nil)},
		{net.HardwareAddr{8, 0, 0x2b, 1, 2, 3}, []byte{8, 0, 0x2b, 1, 2, 3}, "08:00:2b:01:02:03"},
		{id{0: 0xab, 15: 1}, []byte{0: 0xab, 15: 1}, "ab000000-0000-0000-0000-000000000001"},
		{[2]byte{1, 2}, []byte{1, 2}, []byte{1, 2}},
		{netip.IPv6Loopback(), "::1", "::1"},
		{new(netip.MustParsePrefix("10.0.0.5/24")), "10.0.0.5/24", "10.0.0.5/24"},
		{netip.Addr{}, nil, nil},
		{day(noon), noon, noon},
	} {
		plain, err := Plain(c.value)
		require.NoError(t, err)
		assert.Equal(t, []any{c.arg, c.postgres}, []any{Arg(plain), PostgresArg(plain)})
	}
}

func TestSame(t *testing.T) {
	noon := time.Date(2026, 1, 2, 12, 0, 0, 0, time.UTC)
	assert.True(t, Same(math.NaN(), math.NaN()))
	assert.True(t, Same(int64(5), time.Duration(5)), "a cursor may have either")
	assert.False(t, Same(noon, noon.In(time.FixedZone("CET", 3600))))
	assert.False(t, Same("a", []byte("a")))
}
