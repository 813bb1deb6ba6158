package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// width is an instruction set, for kernels that are written once for several.
type width struct {
	name   string
	bytes  int
	vector func() reg.VecVirtual
	// tileVectors is how many vectors of each row of a tile fit in registers.
	tileVectors int
}

var widths = []width{
	{"AVX2", 32, build.YMM, 2},
	{"AVX512", 64, build.ZMM, 4},
}

func (w width) zeroed() reg.VecVirtual {
	v := w.vector()
	build.VXORPS(v, v, v)
	return v
}

// stride loads a parameter that counts elements of the given size, as bytes.
func stride(name string, size int) reg.Register {
	r := word(name)
	build.IMUL3Q(operand.U8(size), r, r)
	return r
}
