package catalog_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/examples/internal/testdb"
	"github.com/listkit/listkit/examples/service/catalog"
)

func TestKeysetFitsTheTable(t *testing.T) {
	codec, err := listkit.NewCursorCodec(0, []byte("a secret for tests only"))
	require.NoError(t, err)
	testdb.OnEach(t, func(t *testing.T, db testdb.DB) {
		require.NoError(t, db.Seed(t.Context()))
		require.NoError(t, catalog.CheckKeyset(t.Context(), db.Database, codec))
	})
}
