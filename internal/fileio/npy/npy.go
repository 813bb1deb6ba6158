package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// WriteHeader starts an array of that shape. As many values as the product of
// the shape must follow, the last index running fastest.
func WriteHeader(w io.Writer, shape ...int) error {
	const (
		magic     = "\x93NUMPY\x01\x00"
		alignment = 64
		maxRank   = 32
	)
	if len(shape) > maxRank || slices.ContainsFunc(shape, func(n int) bool { return n < 0 }) {
		return fmt.Errorf("an array cannot have the shape %v", shape)
	}
	sizes := make([]string, len(shape))
	for i, n := range shape {
		sizes[i] = strconv.Itoa(n)
	}
	tuple := strings.Join(sizes, ", ")
	if len(shape) == 1 {
		tuple += ","
	}
	description := "{'descr': '<f4', 'fortran_order': False, 'shape': (" + tuple + "), }"
	used := len(magic) + 2 + len(description) + 1
	description += strings.Repeat(" ", (alignment-used%alignment)%alignment) + "\n"
	_, err := w.Write(append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(description))), description...))
	return err
}

// WriteFloat32 writes the array's next values.
func WriteFloat32(w io.Writer, values []float32) error {
	const chunk = 16 << 10
	raw := make([]byte, 4*min(len(values), chunk))
	for part := range slices.Chunk(values, chunk) {
		for i, v := range part {
			binary.LittleEndian.PutUint32(raw[4*i:], math.Float32bits(v))
		}
		if _, err := w.Write(raw[:4*len(part)]); err != nil {
			return err
		}
	}
	return nil
}
