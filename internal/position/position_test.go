package position

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFormat(t *testing.T) {
	for want, value := range map[string]any{
		"\x00":                    nil,
		"\x01\x01":                true,
		"\x01\x00":                false,
		"\x02\x05":                int64(-3),
		"\x03\x80\x01":            uint64(128),
		"\x04\x01":                5e-324,
		"\x05\x02é":               "é",
		"\x06\x01\xff":            []byte{255},
		"\x07":                    []byte(nil),
		"\x08\x02\x03\x03UTC\x00": time.Unix(1, 3).UTC(),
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
	f.Add([]byte{99})
	f.Fuzz(func(t *testing.T, payload []byte) {
		if values, ok := Read(payload); ok {
			encoded, err := Append(nil, values)
			require.NoError(t, err)
			again, ok := Read(encoded)
			require.True(t, ok)
			require.Equal(t, fmt.Sprint(values), fmt.Sprint(again))
		}
	})
}
