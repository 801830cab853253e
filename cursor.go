package listkit

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/listkit/listkit/internal/limits"
	"github.com/listkit/listkit/internal/position"
)

// A cursor that cannot be opened gives a [*QueryError] that wraps one of these.
var (
	// ErrInvalidCursor means that a cursor was changed or cut, or belongs to
	// another secret, scope, sort or search text.
	ErrInvalidCursor = errors.New("not a cursor for this request; want one from an earlier page with the same sort, search and filters")

	// ErrExpiredCursor means that a cursor is genuine but has outlived its lifetime.
	ErrExpiredCursor = errors.New("the cursor has expired; want a newer one, or none for the first page")
)

var errNoSecret = errors.New("listkit: the CursorCodec has no secret; make it with NewCursorCodec")

// Cursors are stored by users, so every later release must open this format.
// docs/services.md describes it, and testdata/golden has a sample.
const (
	cursorVersion  = 1
	saltBytes      = 24
	headerBytes    = 1 + saltBytes
	minSecretBytes = 16
)

var cursorEncoding = base64.RawURLEncoding.Strict()

// A CursorCodec seals a position in a result into a cursor, and opens it again.
//
// A cursor is URL-safe, encrypted and authenticated, and needs no state on the
// server: any replica with the secret can open it. It is bound to its scope,
// sort and search text, but not to the page size, which a client may change
// between pages (AIP-158). It grants no access; authorise each request as usual.
//
// The zero value refuses to seal or open. Codecs are immutable, and safe to
// share between goroutines.
type CursorCodec struct {
	// The secrets are in a closure, where printing a codec cannot show them.
	cipherFor func(secret int, header []byte) (cipher.AEAD, error)
	secrets   int
	lifetime  time.Duration
	scope     string
}

// NewCursorCodec returns a codec whose cursors open for lifetime, or for ever
// if that is 0. The first secret seals and any of them opens, which is how
// secrets are rotated. Each must be at least 16 bytes, and should be random.
func NewCursorCodec(lifetime time.Duration, secrets ...[]byte) (CursorCodec, error) {
	if lifetime < 0 {
		return CursorCodec{}, fmt.Errorf("listkit: the cursor lifetime %v is negative; want 0 for no limit, or more", lifetime)
	}
	if len(secrets) == 0 {
		return CursorCodec{}, errors.New("listkit: a CursorCodec needs at least one secret")
	}
	keys := make([][]byte, len(secrets))
	for i, secret := range secrets {
		if len(secret) < minSecretBytes {
			return CursorCodec{}, fmt.Errorf("listkit: cursor secret %d has %d bytes; want at least %d", i, len(secret), minSecretBytes)
		}
		keys[i] = hmacSum(secret, []byte("listkit cursor"))
	}
	// GCM's own random nonces are safe for 2^32 messages to a key. Deriving a
	// key for each cursor from its salt removes that limit.
	cipherFor := func(secret int, header []byte) (cipher.AEAD, error) {
		block, err := aes.NewCipher(hmacSum(keys[secret], header))
		if err != nil {
			return nil, err
		}
		return cipher.NewGCMWithRandomNonce(block)
	}
	return CursorCodec{cipherFor: cipherFor, secrets: len(keys), lifetime: lifetime}, nil
}

func hmacSum(key, message []byte) []byte {
	mac := hmac.New(sha256.New, key)
	mac.Write(message)
	return mac.Sum(nil)
}

// WithScope returns a codec whose cursors open only under the same scope, such
// as a route and a tenant. Put in it every filter that is not in the [Query].
func (c CursorCodec) WithScope(scope string) CursorCodec {
	c.scope = scope
	return c
}

// Seal returns a cursor that holds the position, bound to q's sort and search
// text.
//
// Each value comes back from Open exactly, as one of: nil, bool, int64 (any
// signed integer, a Duration too), uint64 (any unsigned one), float64, string,
// []byte (any slice or array of bytes, a net.IP too), [time.Time] (any type
// defined as one) to the nanosecond with its zone's name and offset,
// [net/netip.Addr] or [net/netip.Prefix], whose zero values are nil. A pointer
// to one of these, or a [database/sql/driver.Valuer], gives its value or nil.
//
// Any other type is an error, as is a position that would make the cursor
// longer than [ParseQuery] accepts. These are not QueryErrors.
func (c CursorCodec) Seal(q Query, position ...any) (string, error) {
	return c.seal(q, bookmark{position: position})
}

// Open returns the position in q.Cursor, or nil and no error if that is "". A
// bad cursor is a [*QueryError] that wraps [ErrInvalidCursor] or
// [ErrExpiredCursor].
func (c CursorCodec) Open(q Query) ([]any, error) {
	mark, err := c.open(q)
	for i, value := range mark.position {
		mark.position[i] = position.Basic(value)
	}
	return mark.position, err
}

// A bookmark is what a cursor holds.
type bookmark struct {
	position []any // empty, with flagBackward, at the end
	flags    byte
	order    string // what the keyset adds to the query's sort; see Keyset.variant
}

const (
	flagBackward  = 1 << iota // the page lies before the position
	flagInclusive             // the page includes the row at the position
	flagOrder                 // only when sealed: the order is stored in front of the position
)

func (c CursorCodec) seal(q Query, mark bookmark) (string, error) {
	if c.secrets == 0 {
		return "", errNoSecret
	}
	plain := binary.BigEndian.AppendUint64(make([]byte, 0, 128), uint64(time.Now().UnixNano()))
	if mark.order != "" {
		mark.flags, mark.position = mark.flags|flagOrder, append([]any{mark.order}, mark.position...)
	}
	plain, err := position.Append(append(plain, mark.flags), mark.position)
	if err != nil {
		return "", err
	}
	header := make([]byte, headerBytes, headerBytes+len(plain)+32)
	header[0] = cursorVersion
	rand.Read(header[1:])
	aead, err := c.cipherFor(0, header)
	if err != nil {
		return "", err
	}
	cursor := cursorEncoding.EncodeToString(aead.Seal(header, nil, plain, c.binding(q)))
	if len(cursor) > limits.ParamBytes {
		return "", fmt.Errorf("listkit: the position makes a cursor of %d bytes; want at most %d, so sort by shorter values", len(cursor), limits.ParamBytes)
	}
	return cursor, nil
}

func (c CursorCodec) open(q Query) (bookmark, error) {
	switch {
	case c.secrets == 0:
		return bookmark{}, errNoSecret
	case q.Cursor == "":
		return bookmark{}, nil
	case len(q.Cursor) > limits.ParamBytes:
		return bookmark{}, cursorError(q, fmt.Errorf("%w: %w", errParamTooLong, ErrInvalidCursor))
	}
	const timeBytes = 8
	plain := c.decrypt(q)
	if len(plain) <= timeBytes {
		return bookmark{}, cursorError(q, ErrInvalidCursor)
	}
	if sealed := time.Unix(0, int64(binary.BigEndian.Uint64(plain))); c.lifetime > 0 && time.Since(sealed) > c.lifetime {
		return bookmark{}, cursorError(q, ErrExpiredCursor)
	}
	values, ok := position.Read(plain[timeBytes+1:])
	mark := bookmark{position: values, flags: plain[timeBytes] &^ flagOrder}
	if plain[timeBytes]&flagOrder != 0 && len(values) > 0 {
		mark.order, _ = values[0].(string)
		mark.position = values[1:]
	}
	if !ok {
		return bookmark{}, cursorError(q, ErrInvalidCursor)
	}
	return mark, nil
}

// decrypt returns the content of q's cursor, or nil if no secret opens it.
func (c CursorCodec) decrypt(q Query) []byte {
	raw, err := cursorEncoding.DecodeString(q.Cursor)
	// The decoder skips line breaks, but a cursor has one spelling.
	if err != nil || len(raw) < headerBytes || raw[0] != cursorVersion || strings.ContainsAny(q.Cursor, "\r\n") {
		return nil
	}
	binding := c.binding(q)
	for secret := range c.secrets {
		if aead, err := c.cipherFor(secret, raw[:headerBytes]); err == nil {
			if plain, err := aead.Open(nil, nil, raw[headerBytes:], binding); err == nil {
				return plain
			}
		}
	}
	return nil
}

// binding returns what a cursor is bound to. Lengths keep the parts apart.
func (c CursorCodec) binding(q Query) []byte {
	out := position.AppendText(position.AppendText(make([]byte, 0, 64), c.scope), q.Search)
	for _, sort := range q.Sort {
		out = position.AppendBool(position.AppendText(out, sort.Column), sort.Desc)
	}
	return out
}

func cursorError(q Query, err error) error { return &QueryError{defaultParams.Cursor, q.Cursor, err} }
