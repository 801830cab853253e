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

// Plain reduces a value to one of the types that a position holds: nil, bool,
// int64, uint64, float64, string, []byte, time.Time, netip.Addr, netip.Prefix,
// and a few that [Basic] reduces further. It leaves those as they are.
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
		default:
			return plainKind(v)
		}
	}
	return nil, errors.New("listkit: a cursor cannot hold a value that leads back to itself")
}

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
	switch kind := v.Kind(); {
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
	case (kind == reflect.Slice || kind == reflect.Array) && v.Type().Elem().Kind() == reflect.Uint8:
		return plainBytes(v), nil
	case v.CanConvert(reflect.TypeFor[time.Time]()):
		return v.Convert(reflect.TypeFor[time.Time]()).Interface(), nil
	}
	return nil, fmt.Errorf("listkit: a cursor cannot hold a %v; want a bool, number, string, bytes, time, IP address or driver.Valuer", v.Type())
}

func plainBytes(v reflect.Value) any {
	isArray := v.Kind() == reflect.Array
	if isArray { // only one with an address gives its bytes
		addressed := reflect.New(v.Type()).Elem()
		addressed.Set(v)
		v = addressed
	}
	switch data, name := v.Bytes(), v.Type().PkgPath()+"."+v.Type().Name(); {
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
		sign, micros := "", v.Microseconds()
		if micros < 0 {
			sign, micros = "-", -micros
		}
		seconds := micros / 1e6
		return fmt.Sprintf("%s%02d:%02d:%02d.%06d", sign, seconds/3600, seconds/60%60, seconds%60, micros%1e6)
	case ip:
		addr, _ := netip.AddrFromSlice(v)
		return addr.Unmap().String()
	case mac:
		return string(bytes.ReplaceAll(fmt.Appendf(nil, "% x", []byte(v)), []byte(" "), []byte(":")))
	case uuid:
		return fmt.Sprintf("%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
	}
	return Arg(value)
}

// Same reports whether two plain values are exactly one and the same to users.
// Unlike ==, it takes NaN for itself and tells one time zone from another.
func Same(a, b any) bool {
	switch a.(type) {
	case int64, string:
		return a == Basic(b)
	}
	return bytes.Equal(appendPlain(nil, Basic(a)), appendPlain(nil, Basic(b)))
}
