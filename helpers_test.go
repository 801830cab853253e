package listkit_test

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/testkit"
)

// rec is the item of most tests.
type rec = testkit.Rec

func recsOf(keys []string) []rec { return testkit.Recs(strings.Join(keys, " ")) }

func idText(items []rec) string { return strings.Join(testkit.IDs(items), " ") }

// replayPeer calls check with each case of a file in testdata/peers.
func replayPeer[C any](t *testing.T, name string, want int, check func(at string, c C)) {
	t.Helper()
	file, err := os.Open("testdata/peers/" + name + ".jsonl.gz")
	require.NoError(t, err)
	defer func() { require.NoError(t, file.Close()) }()
	text, err := gzip.NewReader(file)
	require.NoError(t, err)
	lines := 0
	for decoder := json.NewDecoder(text); decoder.More(); {
		var c C
		require.NoError(t, decoder.Decode(&c))
		lines++
		check(fmt.Sprintf("%s line %d", name, lines), c)
	}
	require.Equal(t, want, lines)
}

// equalIfSet compares got with a peer's answer, if one was recorded.
func equalIfSet[V any](t *testing.T, want *V, got V, at string) {
	t.Helper()
	if want != nil {
		require.Equal(t, *want, got, at)
	}
}
