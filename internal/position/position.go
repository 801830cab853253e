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

// appendPlain appends the tag and payload of a value that came from [Plain].
func appendPlain(out []byte, value any) []byte {
	switch v := value.(type) {
	case bool:
		out = append(out, tagBool)
		return AppendBool(out, v)
	case int64:
		out = append(out, tagInt)
		return binary.AppendVarint(out, v)
	case uint64:
		out = append(out, tagUint)
		return binary.AppendUvarint(out, v)
	case float64:
		out = append(out, tagFloat)
		return binary.AppendUvarint(out, math.Float64bits(v))
	case string:
		out = append(out, tagString)
		return AppendText(out, v)
	case []byte:
		if v == nil {
			return append(out, tagNilBytes)
		}
		out = append(out, tagBytes)
		return AppendText(out, string(v))
	case time.Time:
		zone, offset := v.Zone()
		out = append(out, tagTime)
		out = binary.AppendVarint(out, v.Unix())
		out = binary.AppendUvarint(out, uint64(v.Nanosecond()))
		out = AppendText(out, zone)
		return binary.AppendVarint(out, int64(offset))
	case time.Duration:
		out = append(out, tagDuration)
		return binary.AppendVarint(out, int64(v))
	case ip:
		out = append(out, tagIP)
		return AppendText(out, string(v))
	case mac:
		out = append(out, tagMAC)
		return AppendText(out, string(v))
	case uuid:
		out = append(out, tagUUID)
		return AppendText(out, string(v))
	case netip.Addr:
		out = append(out, tagAddr)
		return AppendText(out, v.String())
	case netip.Prefix:
		out = append(out, tagPrefix)
		return AppendText(out, v.String())
	}
	return append(out, tagNil)
}

// AppendText appends text after its length, which keeps it apart from what follows.
func AppendText(out []byte, text string) []byte {
	out = binary.AppendUvarint(out, uint64(len(text)))
	return append(out, text...)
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

// fail marks the data as malformed, and drops the rest of it.
func (r *reader) fail() {
	r.data = nil
	r.failed = true
}

// value reads one tag and its payload.
func (r *reader) value() any {
	tag := r.uint()
	switch tag {
	case tagNil:
		return nil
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
		return r.time()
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
	}
	r.fail()
	return nil
}

// time reads a time, with its zone's name and offset.
func (r *reader) time() time.Time {
	seconds := r.int()
	nanos := r.uint()
	zone := r.text()
	offset := r.int()
	t := time.Unix(seconds, int64(nanos))
	if zone == "UTC" && offset == 0 {
		return t.UTC()
	}
	return t.In(time.FixedZone(zone, int(offset)))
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

// text reads what [AppendText] wrote.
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

// readParsed reads a text that parse must accept.
func readParsed[V netip.Addr | netip.Prefix](r *reader, parse func(string) (V, error)) V {
	value, err := parse(r.text())
	if err != nil {
		r.fail()
	}
	return value
}
