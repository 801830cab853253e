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

type original struct {
	typ     reflect.Type
	address uintptr
	length  int
}

// detach replaces the maps and slices in v with copies, if v can be set.
func (c copier) detach(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Struct: // an unexported one may be embedded, with fields that are not
		for _, field := range v.Fields() {
			c.detach(field)
		}
	case !v.CanSet():
	case kind == reflect.Array:
		c.detachElements(v)
	case kind == reflect.Interface && !v.IsNil():
		v.Set(c.copyOf(v.Elem()))
	case (kind == reflect.Slice || kind == reflect.Map) && !v.IsNil():
		c.detachContainer(v)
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

func (c copier) detachContainer(v reflect.Value) {
	from := original{v.Type(), v.Pointer(), v.Len()}
	switch _, copied := c[from]; {
	case copied:
	case v.Kind() == reflect.Slice:
		c[from] = reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v)
		c.detachElements(c[from])
	default:
		c[from] = reflect.MakeMapWithSize(v.Type(), v.Len())
		for key, value := range v.Seq2() {
			c[from].SetMapIndex(key, c.copyOf(value))
		}
	}
	v.Set(c[from])
}
