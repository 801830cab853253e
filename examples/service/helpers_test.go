package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

const oldSecret, newSecret = "an old secret for tests", "a new secret for tests"

func codecOf(t *testing.T, secrets ...string) listkit.CursorCodec {
	t.Helper()
	codec, err := newCodec(strings.Join(secrets, ","))
	require.NoError(t, err)
	return codec
}
