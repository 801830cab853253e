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
	"github.com/listkit/listkit/internal/queryparam"
)

// A cursor that cannot be opened gives a [*QueryError] that wraps one of these.
var (
	// ErrInvalidCursor means that a cursor was altered or truncated, or was made with
	// another secret, scope, sort or search text.
	ErrInvalidCursor = errors.New("not a cursor for this request; want one from an earlier page with the same sort, search and filters")

	// ErrExpiredCursor means that a cursor is genuine, but older than the codec's
	// lifetime.
	ErrExpiredCursor = errors.New("the cursor has expired; want a newer one, or none for the first page")
)

var errNoSecret = errors.New("listkit: the CursorCodec has no secret; make it with NewCursorCodec")

// errLongPosition ends the message about a position that does not fit a cursor.
var errLongPosition = errors.New("sort by shorter values, such as a prefix of a text")

// Cursors are stored by users, so every later release must open this format.
// docs/formats.md describes it, and testdata/golden has a sample.
//
//	cursor    = base64url(header, encrypted plaintext)
//	header    = version, salt
//	plaintext = time of sealing, flags, values (see package position)
const (
	cursorVersion  = 1
	saltBytes      = 24
	headerBytes    = 1 + saltBytes
	timeBytes      = 8
	minSecretBytes = 16
)

var cursorEncoding = base64.RawURLEncoding.Strict()

// A CursorCodec makes the cursors of a paged API, and reads them when they come back.
// A cursor holds a position in a list: usually the sort values of the last row that
// the client got. Give the codec to a [Keyset], or call [CursorCodec.Seal] and
// [CursorCodec.Open] yourself.
//
// A cursor is URL-safe, encrypted and authenticated, so a client can neither read nor
// forge one. It needs no state on the server: any replica with the secret can open it.
// It opens only with the scope, sort and search text that it was made with. A client
// may change the page size between pages, as AIP-158 requires. A cursor grants no
// access, so authorise each request as usual.
//
// The zero value does not work: it has no secret, so Seal and Open return an error.
// Use [NewCursorCodec]. Codecs are immutable, and safe to share between goroutines.
type CursorCodec struct {
	// The secrets are in a closure, where printing a codec cannot show them.
	cipherFor func(secret int, header []byte) (cipher.AEAD, error)
	secrets   int // how many there are
	lifetime  time.Duration
	scope     string
}

// NewCursorCodec returns a codec whose cursors expire after lifetime, or never if that
// is 0. Use 32 random bytes as the secret, the same on every replica.
//
// To rotate secrets, pass several. The first seals new cursors, and any of them can
// open one.
//
// It returns an error if lifetime is negative, if there is no secret, or if a secret
// is shorter than 16 bytes.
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

// hmacSum returns the HMAC-SHA256 of the message.
func hmacSum(key, message []byte) []byte {
	mac := hmac.New(sha256.New, key)
	mac.Write(message)
	return mac.Sum(nil)
}

// WithScope returns a codec whose cursors open only under the same scope, so that a
// cursor from one list is refused by another. Put in the scope whatever chooses the
// rows and is not in the [Query], such as the route, the tenant and your filters.
//
// The scope replaces any earlier one, so pass all of it in one call.
func (c CursorCodec) WithScope(scope string) CursorCodec {
	c.scope = scope
	return c
}

// Seal returns a cursor that holds the values of position. It opens only for a query
// with q's sort and search text.
//
// [CursorCodec.Open] returns each value exactly, but as one of these types:
//   - nil, bool, float64 or string
//   - int64, for any signed integer or a [time.Duration]
//   - uint64, for any unsigned integer
//   - []byte, for any slice or array of bytes, such as a [net.IP]
//   - [time.Time], for any type defined as one, to the nanosecond and with its zone's
//     name and offset
//   - [net/netip.Addr] or [net/netip.Prefix]; their zero values come back as nil
//
// A pointer to one of these, or a [database/sql/driver.Valuer], is stored as its
// value, or as nil.
//
// Any other type is an error. So is a position that would make the cursor longer than
// the 4 KiB that [ParseQuery] accepts. Neither error is a [*QueryError], since the
// client is not to blame.
func (c CursorCodec) Seal(q Query, position ...any) (string, error) {
	return c.seal(q, bookmark{position: position})
}

// Open returns the values that were sealed in q.Cursor. If q has no cursor, as for a
// first page, it returns nil and no error. For a bad cursor it returns a [*QueryError]
// that wraps [ErrInvalidCursor] or [ErrExpiredCursor].
func (c CursorCodec) Open(q Query) ([]any, error) {
	mark, err := c.open(q)
	if err != nil {
		return nil, err
	}
	for i, value := range mark.position {
		mark.position[i] = position.Basic(value)
	}
	return mark.position, nil
}

// A bookmark is what a cursor holds.
type bookmark struct {
	position []any // empty, with flagBackward, at the end
	flags    byte
	variant  string // what the keyset adds to the query's sort; see Keyset.variant
}

// The flags of a bookmark. Stored cursors depend on these numbers.
const (
	flagBackward  = 1 << iota // the page lies before the position
	flagInclusive             // the page includes the row at the position
	flagVariant               // only when sealed: the variant is stored in front of the position
)

func (b bookmark) backward() bool  { return b.flags&flagBackward != 0 }
func (b bookmark) inclusive() bool { return b.flags&flagInclusive != 0 }

// direction returns flagBackward or 0.
func (b bookmark) direction() byte { return b.flags & flagBackward }

// appendTo appends the bookmark's flags and values to out.
func (b bookmark) appendTo(out []byte) ([]byte, error) {
	if b.variant == "" {
		out = append(out, b.flags)
		return position.Append(out, b.position)
	}
	out = append(out, b.flags|flagVariant)
	values := append([]any{b.variant}, b.position...)
	return position.Append(out, values)
}

// readBookmark reads what appendTo wrote. Data must not be empty.
func readBookmark(data []byte) (mark bookmark, ok bool) {
	flags := data[0]
	values, ok := position.Read(data[1:])
	if !ok {
		return bookmark{}, false
	}
	mark = bookmark{position: values, flags: flags &^ flagVariant}
	if flags&flagVariant != 0 && len(values) > 0 {
		mark.variant, _ = values[0].(string)
		mark.position = values[1:]
	}
	return mark, true
}

// seal returns a cursor that holds the bookmark.
func (c CursorCodec) seal(q Query, mark bookmark) (string, error) {
	if c.secrets == 0 {
		return "", errNoSecret
	}
	plain := make([]byte, 0, 128)
	plain = binary.BigEndian.AppendUint64(plain, uint64(time.Now().UnixNano()))
	plain, err := mark.appendTo(plain)
	if err != nil {
		return "", err
	}
	cursor, err := c.encrypt(q, plain)
	if err != nil {
		return "", err
	}
	if len(cursor) > limits.ParamBytes {
		return "", fmt.Errorf("listkit: the position makes a cursor of %d bytes; want at most %d, so %w",
			len(cursor), limits.ParamBytes, errLongPosition)
	}
	return cursor, nil
}

// open returns the bookmark in q's cursor, or the zero one if q has no cursor.
func (c CursorCodec) open(q Query) (bookmark, error) {
	if c.secrets == 0 {
		return bookmark{}, errNoSecret
	}
	if q.Cursor == "" {
		return bookmark{}, nil
	}
	if len(q.Cursor) > limits.ParamBytes {
		return bookmark{}, cursorError(q, fmt.Errorf("%w: %w", queryparam.ErrTooLong, ErrInvalidCursor))
	}
	plain := c.decrypt(q)
	if len(plain) <= timeBytes {
		return bookmark{}, cursorError(q, ErrInvalidCursor)
	}
	sealedAt := time.Unix(0, int64(binary.BigEndian.Uint64(plain)))
	if c.lifetime > 0 && time.Since(sealedAt) > c.lifetime {
		return bookmark{}, cursorError(q, ErrExpiredCursor)
	}
	mark, ok := readBookmark(plain[timeBytes:])
	if !ok {
		return bookmark{}, cursorError(q, ErrInvalidCursor)
	}
	return mark, nil
}

// encrypt returns the plaintext as a cursor for q, under the first secret.
func (c CursorCodec) encrypt(q Query, plain []byte) (string, error) {
	// The ciphertext is appended to the header, with GCM's nonce and tag.
	const gcmRoom = 32
	header := make([]byte, headerBytes, headerBytes+len(plain)+gcmRoom)
	header[0] = cursorVersion
	rand.Read(header[1:])
	aead, err := c.cipherFor(0, header)
	if err != nil {
		return "", err
	}
	raw := aead.Seal(header, nil, plain, c.binding(q))
	return cursorEncoding.EncodeToString(raw), nil
}

// decrypt returns the plaintext of q's cursor, or nil if no secret opens it.
func (c CursorCodec) decrypt(q Query) []byte {
	// The decoder skips line breaks, but a cursor has one spelling.
	if strings.ContainsAny(q.Cursor, "\r\n") {
		return nil
	}
	raw, err := cursorEncoding.DecodeString(q.Cursor)
	if err != nil || len(raw) < headerBytes || raw[0] != cursorVersion {
		return nil
	}
	header, ciphertext := raw[:headerBytes], raw[headerBytes:]
	binding := c.binding(q)
	// A cursor does not say which secret sealed it, so try each.
	for secret := range c.secrets {
		aead, err := c.cipherFor(secret, header)
		if err != nil {
			continue
		}
		plain, err := aead.Open(nil, nil, ciphertext, binding)
		if err == nil {
			return plain
		}
	}
	return nil
}

// binding returns what a cursor is bound to. Lengths keep the parts apart.
func (c CursorCodec) binding(q Query) []byte {
	out := make([]byte, 0, 64)
	out = position.AppendText(out, c.scope)
	out = position.AppendText(out, q.Search)
	for _, sort := range q.Sort {
		out = position.AppendText(out, sort.Column)
		out = position.AppendBool(out, sort.Desc)
	}
	return out
}

// cursorError returns a QueryError about q's cursor.
func cursorError(q Query, err error) error {
	return queryError(defaultParams.Cursor, q.Cursor, err)
}
