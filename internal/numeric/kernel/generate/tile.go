package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const tileRows = 6

// precision is a floating-point type and its instructions.
type precision struct {
	size                     int
	broadcast, fma, multiply func(...operand.Op)
}

var precisions = []precision{
	{4, build.VBROADCASTSS, build.VFMADD231PS, build.VMULPS},
	{8, build.VBROADCASTSD, build.VFMADD231PD, build.VMULPD},
}

func tiles() {
	for _, w := range widths {
		for _, p := range precisions {
			for vectors := 1; vectors <= w.tileVectors; vectors++ {
				tile(w, p, vectors)
			}
		}
	}
}

// rowPointers returns the start of each row. Rows past the last repeat it, so
// that a short tile reads nothing outside its matrix.
func rowPointers(first, step reg.Register) []reg.Register {
	rows, pointers := word("rows"), []reg.Register{first}
	for r := 1; r < tileRows; r++ {
		next := build.GP64()
		build.LEAQ(operand.Mem{Base: pointers[r-1], Index: step, Scale: 1}, next)
		build.CMPQ(rows, operand.U8(r))
		build.CMOVQLE(pointers[r-1], next)
		pointers = append(pointers, next)
	}
	return pointers
}

func tile(w width, p precision, vectors int) {
	function(fmt.Sprintf("tile%dx%d%s", 8*p.size, vectors, w.name), fmt.Sprintf(
		"func(c, a, b []float%[1]d, cRow, aRow, aColumn, bRow, rows, depth int, alpha float%[1]d, add bool)", 8*p.size))
	var sums [tileRows][]reg.VecVirtual
	c, cRow := base("c"), stride("cRow", p.size)
	for r := range sums {
		for v := range vectors {
			sums[r] = append(sums[r], w.zeroed())
			if v*w.bytes%64 == 0 {
				build.PREFETCHT0(at(c, v*w.bytes))
			}
		}
		build.PREFETCHT0(at(c, vectors*w.bytes-1))
		build.ADDQ(cRow, c)
	}

	a := rowPointers(base("a"), stride("aRow", p.size))
	b, aColumn, bRow := base("b"), stride("aColumn", p.size), stride("bRow", p.size)
	depth, offset := word("depth"), build.GP64()
	build.XORQ(offset, offset)
	build.Label("step")
	across := make([]reg.VecVirtual, vectors)
	for v := range across {
		across[v] = w.vector()
		build.VMOVUPS(at(b, v*w.bytes), across[v])
	}
	for r := range sums {
		weight := w.vector()
		p.broadcast(operand.Mem{Base: a[r], Index: offset, Scale: 1}, weight)
		for v, sum := range sums[r] {
			p.fma(across[v], weight, sum)
		}
	}
	build.ADDQ(aColumn, offset)
	build.ADDQ(bRow, b)
	build.DECQ(depth)
	build.JNZ(operand.LabelRef("step"))

	alpha, value := w.vector(), w.vector()
	p.broadcast(address(build.Param("alpha")), alpha)
	c, cRow = base("c"), stride("cRow", p.size)
	rows := word("rows")
	store := func(combine func(sum reg.VecVirtual, old operand.Mem)) {
		for r := range sums {
			for v, sum := range sums[r] {
				combine(sum, at(c, v*w.bytes))
				build.VMOVUPS(value, at(c, v*w.bytes))
			}
			build.ADDQ(cRow, c)
			build.DECQ(rows)
			build.JZ(operand.LabelRef("done"))
		}
	}
	build.CMPB(address(build.Param("add")), operand.U8(0))
	build.JNE(operand.LabelRef("add"))
	store(func(sum reg.VecVirtual, _ operand.Mem) { p.multiply(sum, alpha, value) })
	build.Label("add")
	store(func(sum reg.VecVirtual, old operand.Mem) {
		build.VMOVUPS(old, value)
		p.fma(sum, alpha, value)
	})
	build.Label("done")
	finish()
}
