package placement

import (
	"runtime"
	"sync"
	"weak"
)

// derived keeps what is computed from an unchanging value for as long as that
// value lives. The value itself stays plain data, which can be copied and compared.
type derived[K, V any] struct{ entries sync.Map }

// of returns compute's result for key, which must not refer to key.
func (d *derived[K, V]) of(key *K, compute func() V) V {
	type entry struct {
		once  sync.Once
		value V
	}
	handle := weak.Make(key)
	stored, known := d.entries.LoadOrStore(handle, &entry{})
	if !known {
		runtime.AddCleanup(key, func(h weak.Pointer[K]) { d.entries.Delete(h) }, handle)
	}
	e := stored.(*entry)
	e.once.Do(func() { e.value = compute() })
	return e.value
}
