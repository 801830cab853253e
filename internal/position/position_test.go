package position

import (
	"fmt"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFormat(t *testing.T) {
	for want, value := range map[string]any{
		"\x00":                     nil,
		"\x01\x01":                 true,
		"\x01\x00":                 false,
		"\x02\x05":                 int64(-3),
		"\x03\x80\x01":             uint64(128),
		"\x04\x01":                 5e-324,
		"\x05\x02é":                "é",
		"\x06\x01\xff":             []byte{255},
		"\x07":                     []byte(nil),
		"\x08\x02\x03\x03UTC\x00":  time.Unix(1, 3).UTC(),
		"\x09\x02":                 time.Nanosecond,
		"\x0a\x04\x01\x02\x03\x04": ip{1, 2, 3, 4},
		"\x0b\x02\x01\x02":         mac{1, 2},
		"\x0c\x100123456789abcdef": uuid("0123456789abcdef"),
		"\x0d\x03::1":              netip.IPv6Loopback(),
		"\x0e\x05::1/8":            netip.MustParsePrefix("::1/8"),
	} {
		data, err := Append(nil, []any{value})
		require.NoError(t, err)
		assert.Equal(t, want, string(data))
		values, ok := Read(data)
		assert.True(t, ok)
		assert.Equal(t, []any{value}, values)
		if len(data) > 1 {
			_, ok = Read(data[:len(data)-1])
			assert.False(t, ok, "%q cut short", data)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte{tagTime, 2, 3, 1, 'Z', 0, tagString, 1, 'x', tagBool, 1})
	f.Add([]byte{tagBytes, 9, tagInt, 0x80})
	f.Add([]byte("\x0d\x03::1\x0e\x05::1/8\x0a\x041234\x0c\x01x"))
	f.Add([]byte{99})
	f.Fuzz(func(t *testing.T, payload []byte) {
		if values, ok := Read(payload); ok {
			for _, value := range values {
				require.True(t, Same(value, value))
				require.Equal(t, value == nil, PostgresArg(value) == nil)
			}
			encoded, err := Append(nil, values)
			require.NoError(t, err)
			again, ok := Read(encoded)
			require.True(t, ok)
			require.Equal(t, fmt.Sprint(values), fmt.Sprint(again))
		}
	})
}
