// Package position is the payload of a cursor: a row's sort values as bytes.
//
// Cursors are stored by users, so whatever Append has ever written, Read must
// read for ever. Read returns exactly the plain values that went in, and accepts
// any bytes without a panic or an allocation beyond their size.
package position

import (
	"encoding/binary"
	"math"
	"net/netip"
	"slices"
	"time"
)

// A position is stored as one tag and payload for each value. Stored cursors
// depend on these numbers.
const (
	tagNil = iota
	tagBool
	tagInt
	tagUint
	tagFloat
	tagString
	tagBytes
	tagNilBytes
	tagTime
	tagDuration
	tagIP
	tagMAC
	tagUUID
	tagAddr
	tagPrefix
)

// Append appends the values to out. One that [Plain] refuses is an error.
func Append(out []byte, position []any) ([]byte, error) {
	for _, value := range position {
		value, err := Plain(value)
		if err != nil {
			return nil, err
		}
		out = appendPlain(out, value)
	}
	return out, nil
}

func appendPlain(out []byte, value any) []byte {
	switch v := value.(type) {
	case bool:
		return AppendBool(append(out, tagBool), v)
	case int64:
		return binary.AppendVarint(append(out, tagInt), v)
	case uint64:
		return binary.AppendUvarint(append(out, tagUint), v)
	case float64:
		return binary.AppendUvarint(append(out, tagFloat), math.Float64bits(v))
	case string:
		return AppendText(append(out, tagString), v)
	case []byte:
		if v == nil {
			return append(out, tagNilBytes)
		}
		return AppendText(append(out, tagBytes), string(v))
	case time.Time:
		zone, offset := v.Zone()
		out = binary.AppendVarint(append(out, tagTime), v.Unix())
		out = binary.AppendUvarint(out, uint64(v.Nanosecond()))
		return binary.AppendVarint(AppendText(out, zone), int64(offset))
	case time.Duration:
		return binary.AppendVarint(append(out, tagDuration), int64(v))
	case ip:
		return AppendText(append(out, tagIP), string(v))
	case mac:
		return AppendText(append(out, tagMAC), string(v))
	case uuid:
		return AppendText(append(out, tagUUID), string(v))
	case netip.Addr:
		return AppendText(append(out, tagAddr), v.String())
	case netip.Prefix:
		return AppendText(append(out, tagPrefix), v.String())
	}
	return append(out, tagNil)
}

// AppendText appends text after its length, which keeps it apart from what follows.
func AppendText(out []byte, text string) []byte {
	return append(binary.AppendUvarint(out, uint64(len(text))), text...)
}

// AppendBool appends 1 or 0.
func AppendBool(out []byte, b bool) []byte {
	if b {
		return append(out, 1)
	}
	return append(out, 0)
}

// Read returns the values in data, never as nil, and whether data is well formed.
func Read(data []byte) (position []any, ok bool) {
	position = []any{}
	r := reader{data: data}
	for len(r.data) > 0 {
		position = append(position, r.value())
	}
	return position, !r.failed
}

// A reader gives zeros once it has failed, so it is checked only once.
type reader struct {
	data   []byte
	failed bool
}

func (r *reader) fail() { r.data, r.failed = nil, true }

func (r *reader) value() any {
	switch r.uint() {
	case tagNil:
	case tagBool:
		return r.uint() != 0
	case tagInt:
		return r.int()
	case tagUint:
		return r.uint()
	case tagFloat:
		return math.Float64frombits(r.uint())
	case tagString:
		return r.text()
	case tagBytes:
		return []byte(r.text())
	case tagNilBytes:
		return []byte(nil)
	case tagTime:
		t := time.Unix(r.int(), int64(r.uint()))
		if zone, offset := r.text(), r.int(); zone != "UTC" || offset != 0 {
			return t.In(time.FixedZone(zone, int(offset)))
		}
		return t.UTC()
	case tagDuration:
		return time.Duration(r.int())
	case tagIP:
		return ip(r.sized(4, 16))
	case tagMAC:
		return mac(r.text())
	case tagUUID:
		return uuid(r.sized(16))
	case tagAddr:
		return readParsed(r, netip.ParseAddr)
	case tagPrefix:
		return readParsed(r, netip.ParsePrefix)
	default:
		r.fail()
	}
	return nil
}

func (r *reader) uint() uint64 { return readVarint(r, binary.Uvarint) }
func (r *reader) int() int64   { return readVarint(r, binary.Varint) }

func readVarint[N int64 | uint64](r *reader, decode func([]byte) (N, int)) N {
	n, size := decode(r.data)
	if size <= 0 {
		r.fail()
		return 0
	}
	r.data = r.data[size:]
	return n
}

func (r *reader) text() string {
	size := r.uint()
	if size > uint64(len(r.data)) {
		r.fail()
		return ""
	}
	text := string(r.data[:size])
	r.data = r.data[size:]
	return text
}

// sized reads a text that must have one of these lengths.
func (r *reader) sized(lengths ...int) string {
	text := r.text()
	if !slices.Contains(lengths, len(text)) {
		r.fail()
	}
	return text
}

func readParsed[V netip.Addr | netip.Prefix](r *reader, parse func(string) (V, error)) V {
	value, err := parse(r.text())
	if err != nil {
		r.fail()
	}
	return value
}
