package equal

import "reflect"

// Copy returns a value that is deeply equal to this one and stays so when the
// original's maps and slices change. What lies behind a pointer or an unexported
// field is shared.
func Copy[T any](value T) T {
	copier{}.detach(reflect.ValueOf(&value).Elem())
	return value
}

// A copier remembers the maps and slices that it has copied, since one may hold
// itself.
type copier map[original]reflect.Value

// An original identifies a map or slice that has been copied.
type original struct {
	typ     reflect.Type
	address uintptr
	length  int
}

// detach replaces the maps and slices in v with copies, if v can be set.
func (c copier) detach(v reflect.Value) {
	// A struct is entered even if it cannot be set, since an embedded one of an
	// unexported type may have exported fields.
	if v.Kind() == reflect.Struct {
		for _, field := range v.Fields() {
			c.detach(field)
		}
		return
	}
	if !v.CanSet() {
		return
	}
	switch v.Kind() {
	case reflect.Array:
		c.detachElements(v)
	case reflect.Interface:
		if !v.IsNil() {
			v.Set(c.copyOf(v.Elem()))
		}
	case reflect.Slice, reflect.Map:
		if !v.IsNil() {
			v.Set(c.copyOfContainer(v))
		}
	}
}

func (c copier) copyOf(v reflect.Value) reflect.Value {
	out := reflect.New(v.Type()).Elem()
	out.Set(v)
	c.detach(out)
	return out
}

func (c copier) detachElements(v reflect.Value) {
	for i := range v.Len() {
		c.detach(v.Index(i))
	}
}

// copyOfContainer returns the one copy of a map or slice. The copy is recorded
// before its elements are visited, so that a cycle leads back to it.
func (c copier) copyOfContainer(v reflect.Value) reflect.Value {
	from := original{typ: v.Type(), address: v.Pointer(), length: v.Len()}
	if out, ok := c[from]; ok {
		return out
	}
	if v.Kind() == reflect.Slice {
		out := reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v)
		c[from] = out
		c.detachElements(out)
		return out
	}
	out := reflect.MakeMapWithSize(v.Type(), v.Len())
	c[from] = out
	for key, value := range v.Seq2() {
		out.SetMapIndex(key, c.copyOf(value))
	}
	return out
}
