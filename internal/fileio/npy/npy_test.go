package npy_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ictus/internal/fileio/npy"
)

func TestHeader(t *testing.T) {
	for tuple, shape := range map[string][]int{"()": nil, "(5,)": {5}, "(2, 0, 30000)": {2, 0, 30000}} {
		var b bytes.Buffer
		want := "\x93NUMPY\x01\x00\x76\x00{'descr': '<f4', 'fortran_order': False, 'shape': " + tuple + ", }"
		want += strings.Repeat(" ", 127-len(want)) + "\n"
		if err := npy.WriteHeader(&b, shape...); err != nil || b.String() != want {
			t.Errorf("%q, %v", b.String(), err)
		}
	}
	if npy.WriteHeader(&bytes.Buffer{}, -1) == nil {
		t.Error("a negative size was accepted")
	}
}

func TestValues(t *testing.T) {
	values := make([]float32, 40000)
	for i := range values {
		values[i] = float32(i) / -3
	}
	want, _ := binary.Append(nil, binary.LittleEndian, values)
	var b bytes.Buffer
	if err := npy.WriteFloat32(&b, values); err != nil || !slices.Equal(b.Bytes(), want) {
		t.Error("the bytes differ", err)
	}
}

func Example() {
	var file bytes.Buffer
	err := npy.WriteHeader(&file, 2, 3)
	for _, row := range [][]float32{{1, 2, 3}, {4, 5, 6}} {
		if err == nil {
			err = npy.WriteFloat32(&file, row)
		}
	}
	fmt.Println(file.Len(), err)
	// Output: 152 <nil>
}
