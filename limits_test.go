package listkit

import (
	"net/url"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestLimits gives each reader well-formed text: at its limit, a byte past it,
// and far past it, where it must not even copy the text.
func TestLimits(t *testing.T) {
	codec := newCodec(t, 0, oldSecret)
	for _, c := range []struct {
		name  string
		limit int
		text  func(size int) string
		read  func(text string) error
	}{
		{"parameter", 4096, func(size int) string { return strings.Repeat("a", size) }, func(text string) error {
			_, err := ParseQuery(url.Values{"q": {text}}, QueryOptions{})
			return err
		}},
		{"cursor", 4096, func(size int) string {
			longest := sealed(t, codec, Query{}, strings.Repeat("a", 3007)).Cursor
			require.Len(t, longest, 4096)
			return longest + strings.Repeat("A", size-len(longest))
		}, func(text string) error {
			_, err := codec.Open(Query{Cursor: text})
			return err
		}},
		{"Link headers", 65536, func(size int) string { return "<" + strings.Repeat("a", size-2) + ">" }, func(text string) error {
			_, err := ParseLinks(text)
			return err
		}},
		{"key name", 128, func(size int) string {
			return strings.Repeat("os+", size%4*3%4) + strings.Repeat("alt+", (size-4-size%4*3%4*3)/4) + "home"
		}, func(text string) error {
			_, err := ParseKey(text)
			return err
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.Len(t, c.text(c.limit+1), c.limit+1)
			require.NoError(t, c.read(c.text(c.limit)))
			require.ErrorContains(t, c.read(c.text(c.limit+1)), "too long; want at most")

			huge := c.text(8 << 20)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			message := c.read(huge).Error()
			runtime.ReadMemStats(&after)
			assert.Less(t, len(message), 300)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(64<<10))
		})
	}
}
