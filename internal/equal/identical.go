package equal

import (
	"math"
	"reflect"
)

// Identical reports whether one item is a plain copy of the other. It follows
// no pointers, and is stricter than ==: it tells 0.0 from -0.0, and one slice
// from an equal one. Functions cannot be compared, so an item that holds one
// is identical only to itself, at the same address.
func Identical[T any](a, b *T) bool {
	return a == b || sameBits(reflect.ValueOf(a).Elem(), reflect.ValueOf(b).Elem(), false)
}

// Unedited is like [Identical], but takes two functions with the same code for
// one. It is for where doubt must not count as a change.
func Unedited[T any](a, b *T) bool {
	return a == b || sameBits(reflect.ValueOf(a).Elem(), reflect.ValueOf(b).Elem(), true)
}

func sameFloat(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }

// sameBits compares two values of one type without following pointers. With
// byCode, two functions match if they have the same code.
func sameBits(a, b reflect.Value, byCode bool) bool {
	switch a.Kind() {
	case reflect.Float32, reflect.Float64:
		return sameFloat(a.Float(), b.Float())
	case reflect.Complex64, reflect.Complex128:
		x, y := a.Complex(), b.Complex()
		return sameFloat(real(x), real(y)) && sameFloat(imag(x), imag(y))
	case reflect.Struct:
		for i := range a.NumField() {
			if !sameBits(a.Field(i), b.Field(i), byCode) {
				return false
			}
		}
		return true
	case reflect.Array:
		for i := range a.Len() {
			if !sameBits(a.Index(i), b.Index(i), byCode) {
				return false
			}
		}
		return true
	case reflect.Slice:
		return a.Pointer() == b.Pointer() && a.Len() == b.Len()
	case reflect.Map:
		return a.Pointer() == b.Pointer()
	case reflect.Func:
		// Closures with the same code may have captured different variables.
		return (byCode || a.IsNil()) && a.Pointer() == b.Pointer()
	case reflect.Interface:
		if a.IsNil() || b.IsNil() {
			return a.IsNil() == b.IsNil()
		}
		return a.Elem().Type() == b.Elem().Type() && sameBits(a.Elem(), b.Elem(), byCode)
	default:
		return a.Equal(b)
	}
}
