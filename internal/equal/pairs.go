package equal

import "reflect"

// Func returns the test of [To] for two items. It examines the type once, where
// To examines each value. It also reports whether the test is always ==.
func Func[T any]() (test func(a, b T) bool, shallow bool) {
	typ := reflect.TypeFor[T]()
	switch {
	case !typ.Comparable():
		return func(a, b T) bool { return reflect.DeepEqual(a, b) }, false
	case holdsInterface(typ):
		// Whether == panics depends on what the interface holds.
		return func(a, b T) bool { return To(a)(b) }, false
	}
	return func(a, b T) bool { return any(a) == any(b) }, true
}

// holdsInterface reports whether == on the type compares an interface value.
func holdsInterface(typ reflect.Type) bool {
	switch typ.Kind() {
	case reflect.Interface:
		return true
	case reflect.Array:
		return holdsInterface(typ.Elem())
	case reflect.Struct:
		for field := range typ.Fields() {
			if holdsInterface(field.Type) {
				return true
			}
		}
	}
	return false
}
