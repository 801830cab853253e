package position

import (
	"bytes"
	"database/sql/driver"
	"errors"
	"fmt"
	"net/netip"
	"reflect"
	"time"
)

// Bytes that PostgreSQL has a type of its own for. Package net is known by name
// only, since importing it would bring in a resolver.
type (
	ip   []byte // a net.IP
	mac  []byte // a net.HardwareAddr
	uuid []byte // a [16]byte
)

// maxIndirections is how many pointers and Valuers Plain follows. There is a limit
// because one may lead back to itself.
const maxIndirections = 16

// Plain reduces a value to one of the types that a position holds: nil, bool,
// int64, uint64, float64, string, []byte, time.Time, netip.Addr, netip.Prefix,
// and a few that [Basic] reduces further. It leaves those as they are.
func Plain(value any) (any, error) {
	for range maxIndirections {
		v := reflect.ValueOf(value)
		isPointer := v.Kind() == reflect.Pointer
		if value == nil || (isPointer && v.IsNil()) {
			return nil, nil
		}
		// Ask a Valuer first, since a pointer may have the method and its target not.
		if valuer, ok := value.(driver.Valuer); ok {
			inner, err := valuer.Value()
			if err != nil {
				return nil, fmt.Errorf("listkit: cannot get the value of a %T: %w", valuer, err)
			}
			value = inner
			continue
		}
		if !isPointer {
			return plainKind(v)
		}
		value = v.Elem().Interface()
	}
	return nil, errors.New("listkit: a cursor cannot hold a value that leads back to itself")
}

// plainKind is Plain for a value that is neither a pointer nor a Valuer.
func plainKind(v reflect.Value) (any, error) {
	switch value := v.Interface().(type) {
	case time.Duration, time.Time, ip, mac, uuid:
		return value, nil
	case netip.Addr, netip.Prefix:
		if !value.(interface{ IsValid() bool }).IsValid() { // what drivers give for NULL
			return nil, nil
		}
		return value, nil
	}
	kind := v.Kind()
	isSequence := kind == reflect.Slice || kind == reflect.Array
	switch {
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
	case isSequence && v.Type().Elem().Kind() == reflect.Uint8:
		return plainBytes(v), nil
	case v.CanConvert(reflect.TypeFor[time.Time]()):
		return v.Convert(reflect.TypeFor[time.Time]()).Interface(), nil
	}
	return nil, fmt.Errorf("listkit: a cursor cannot hold a %v; want a bool, number, string, bytes, time, IP address or driver.Valuer", v.Type())
}

// plainBytes is Plain for a slice or array of bytes.
func plainBytes(v reflect.Value) any {
	isArray := v.Kind() == reflect.Array
	if isArray {
		// Bytes needs an addressable array, so make a copy that is one.
		addressed := reflect.New(v.Type()).Elem()
		addressed.Set(v)
		v = addressed
	}
	data := v.Bytes()
	name := v.Type().PkgPath() + "." + v.Type().Name()
	switch {
	case isArray && len(data) == 16:
		return uuid(data)
	case name == "net.IP" && (len(data) == 4 || len(data) == 16):
		return ip(data)
	case name == "net.HardwareAddr" && len(data) > 0:
		return mac(data)
	default:
		return data
	}
}

// Basic returns a plain value as users see it: a Duration as an int64, and all
// bytes as a []byte.
func Basic(value any) any {
	switch v := value.(type) {
	case time.Duration:
		return int64(v)
	case ip:
		return []byte(v)
	case mac:
		return []byte(v)
	case uuid:
		return []byte(v)
	}
	return value
}

// Arg returns a plain value as an argument that any driver takes.
func Arg(value any) any {
	switch v := value.(type) {
	case netip.Addr:
		return v.String()
	case netip.Prefix:
		return v.String()
	}
	return Basic(value)
}

// TextBytes returns the length of a plain string or []byte, and 0 for any other value.
func TextBytes(value any) int {
	switch v := value.(type) {
	case string:
		return len(v)
	case []byte:
		return len(v)
	}
	return 0
}

// IsUUID reports whether a plain value came from a [16]byte.
func IsUUID(value any) bool {
	_, ok := value.(uuid)
	return ok
}

// PostgresArg is [Arg], but writes an interval, inet, macaddr or uuid as text,
// which PostgreSQL reads as the column's type under every driver and protocol.
func PostgresArg(value any) any {
	switch v := value.(type) {
	case time.Duration:
		return intervalText(v)
	case ip:
		addr, _ := netip.AddrFromSlice(v)
		return addr.Unmap().String()
	case mac:
		spaced := fmt.Appendf(nil, "% x", []byte(v))
		return string(bytes.ReplaceAll(spaced, []byte(" "), []byte(":")))
	case uuid:
		return fmt.Sprintf("%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
	}
	return Arg(value)
}

// intervalText writes d as hours, minutes and seconds, such as -01:30:00.000001.
func intervalText(d time.Duration) string {
	sign := ""
	micros := d.Microseconds()
	if micros < 0 {
		sign = "-"
		micros = -micros
	}
	seconds := micros / 1e6
	return fmt.Sprintf("%s%02d:%02d:%02d.%06d", sign, seconds/3600, seconds/60%60, seconds%60, micros%1e6)
}

// Same reports whether two plain values are exactly one and the same to users.
// Unlike ==, it takes NaN for itself and tells one time zone from another.
func Same(a, b any) bool {
	switch a.(type) {
	case int64, string: // the commonest types need no encoding
		return a == Basic(b)
	}
	return bytes.Equal(appendPlain(nil, Basic(a)), appendPlain(nil, Basic(b)))
}
