package figure

import (
	"reflect"
	"unsafe"
)

// Ref refers to an immutable value in a figure. Equal compares it by identity,
// without looking inside: the value may be large, or hold NaN or an open file.
type Ref[T any] struct {
	// An unsafe.Pointer is the one kind of pointer that reflect.DeepEqual does
	// not follow.
	pointer unsafe.Pointer
}

// RefTo returns the reference to a value.
func RefTo[T any](value *T) Ref[T] { return Ref[T]{unsafe.Pointer(value)} }

// Get returns the value, which may be nil.
func (s Ref[T]) Get() *T { return (*T)(s.pointer) }

// Equal reports whether two figures draw the same picture.
func Equal(a, b Figure) bool { return reflect.DeepEqual(a, b) }
