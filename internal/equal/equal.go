// Package equal says when two items of any type are the same, and finds the
// same ones among many by hashing. Nothing here panics, whatever the items
// hold: functions, NaN or cycles.
package equal

import (
	"hash/maphash"
	"reflect"
)

var hashSeed = maphash.MakeSeed()

// To returns a test for being == to item or, if == cannot compare item,
// deeply equal to it. Comparing anything with a comparable value cannot panic.
func To[T any](item T) func(T) bool {
	boxed := any(item)
	if canCompare(reflect.ValueOf(boxed)) {
		return func(other T) bool { return any(other) == boxed }
	}
	return func(other T) bool { return reflect.DeepEqual(other, boxed) }
}

// canCompare reports whether == works on v without a panic. The type is checked
// too, since Value.Comparable passes an empty array of any element type.
func canCompare(v reflect.Value) bool {
	return v.Comparable() && (!v.IsValid() || v.Type().Comparable())
}

// fingerprint returns a hash on which items agree if To calls them equal.
func fingerprint[T any](item T) uint64 {
	boxed := any(item)
	v := reflect.ValueOf(boxed)
	if canCompare(v) {
		return maphash.Comparable(hashSeed, boxed)
	}
	budget := 1 << 12
	return deepHash(v, &budget)
}

// deepHash hashes what reflect.DeepEqual compares. It stops after budget
// values, at the same place in equal items, so cycles are harmless.
func deepHash(v reflect.Value, budget *int) uint64 {
	*budget--
	if *budget < 0 {
		return 0
	}
	var sum uint64
	mix := func(h uint64) { sum = maphash.Comparable(hashSeed, [2]uint64{sum, h}) }
	switch kind := v.Kind(); {
	case v.CanInt():
		mix(uint64(v.Int()))
	case v.CanUint():
		mix(v.Uint())
	case v.CanFloat():
		mix(maphash.Comparable(hashSeed, v.Float()))
	case v.CanComplex():
		mix(maphash.Comparable(hashSeed, v.Complex()))
	case kind == reflect.Bool:
		mix(maphash.Comparable(hashSeed, v.Bool()))
	case kind == reflect.String:
		mix(maphash.String(hashSeed, v.String()))
	case kind == reflect.Pointer, kind == reflect.Interface:
		mix(deepHash(v.Elem(), budget))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			mix(deepHash(v.Field(i), budget))
		}
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		mix(maphash.Bytes(hashSeed, v.Bytes()))
	case kind == reflect.Slice, kind == reflect.Array:
		for i := 0; i < v.Len() && *budget > 0; i++ {
			mix(deepHash(v.Index(i), budget))
		}
	case kind == reflect.Map:
		// Entries come in any order, so each gets an equal share of the budget
		// and their hashes are summed.
		share := *budget / (v.Len() + 1)
		for entry := v.MapRange(); entry.Next(); {
			left := share
			keyHash := deepHash(entry.Key(), &left)
			valueHash := deepHash(entry.Value(), &left)
			sum += maphash.Comparable(hashSeed, [2]uint64{keyHash, valueHash})
			*budget -= share
		}
	}
	return sum
}
