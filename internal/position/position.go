// Package position is the payload of a cursor: a row's sort values as bytes.
//
// Cursors are stored by users, so whatever Append has ever written, Read must
// read for ever. Read returns exactly the plain values that went in, and accepts
// any bytes without a panic or an allocation beyond their size.
package position

import (
	"database/sql/driver"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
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
)

// Plain reduces a value to one of the types that a position holds: nil, bool,
// int64, uint64, float64, string, []byte or time.Time.
func Plain(value any) (any, error) {
	for range 16 { // a Valuer or a pointer may lead back to itself
		v := reflect.ValueOf(value)
		valuer, isValuer := value.(driver.Valuer)
		switch kind := v.Kind(); {
		case value == nil, kind == reflect.Pointer && v.IsNil():
			return nil, nil
		case isValuer:
			var err error
			if value, err = valuer.Value(); err != nil {
				return nil, fmt.Errorf("listkit: cannot get the value of a %T: %w", valuer, err)
			}
		case kind == reflect.Pointer:
			value = v.Elem().Interface()
		case kind == reflect.Bool:
			return v.Bool(), nil
		case v.CanInt():
			return v.Int(), nil
		case v.CanUint():
			return v.Uint(), nil
		case v.CanFloat():
			return v.Float(), nil
		case kind == reflect.String:
			return v.String(), nil
		case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
			return v.Bytes(), nil
		case v.Type() == reflect.TypeFor[time.Time]():
			return value, nil
		default:
			return nil, fmt.Errorf("listkit: a cursor cannot hold a %T; want a bool, number, string, []byte, time.Time or driver.Valuer", value)
		}
	}
	return nil, errors.New("listkit: a cursor cannot hold a value that leads back to itself")
}

// Append appends the values to out. One that Plain refuses is an error.
func Append(out []byte, position []any) ([]byte, error) {
	for _, value := range position {
		value, err := Plain(value)
		if err != nil {
			return nil, err
		}
		switch v := value.(type) {
		case nil:
			out = append(out, tagNil)
		case bool:
			out = AppendBool(append(out, tagBool), v)
		case int64:
			out = binary.AppendVarint(append(out, tagInt), v)
		case uint64:
			out = binary.AppendUvarint(append(out, tagUint), v)
		case float64:
			out = binary.AppendUvarint(append(out, tagFloat), math.Float64bits(v))
		case string:
			out = AppendText(append(out, tagString), v)
		case []byte:
			if v == nil {
				out = append(out, tagNilBytes)
			} else {
				out = AppendText(append(out, tagBytes), string(v))
			}
		case time.Time:
			zone, offset := v.Zone()
			out = binary.AppendVarint(append(out, tagTime), v.Unix())
			out = binary.AppendUvarint(out, uint64(v.Nanosecond()))
			out = binary.AppendVarint(AppendText(out, zone), int64(offset))
		}
	}
	return out, nil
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
