package catalog

import (
	"context"

	"github.com/listkit/listkit"
)

// CheckKeyset tries the API's keyset on the table.
func CheckKeyset(ctx context.Context, db Database, codec listkit.CursorCodec) error {
	s := newServer(db, codec)
	return s.keyset.Check(s.selectChars(ctx, "1 = 1"))
}
