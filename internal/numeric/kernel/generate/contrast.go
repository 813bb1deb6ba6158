package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// constants keeps each value once in read-only memory, as wide as any vector.
type constants struct {
	table operand.Mem
	index map[uint32]int
	held  map[uint32]reg.VecVirtual
}

// hold moves values into registers until the next call, where there are enough.
func (c constants) hold(w width, values ...float64) {
	clear(c.held)
	if w.bytes < 64 {
		return
	}
	for _, value := range values {
		v := w.vector()
		build.VMOVUPS(c.of(value), v)
		c.held[math.Float32bits(float32(value))] = v
	}
}

func (c constants) of(value float64) operand.Op {
	bits := math.Float32bits(float32(value))
	if v, ok := c.held[bits]; ok {
		return v
	}
	if _, ok := c.index[bits]; !ok {
		c.index[bits] = 64 * len(c.index)
		for i := range 8 {
			build.DATA(c.index[bits]+8*i, operand.U64(uint64(bits)<<32|uint64(bits)))
		}
	}
	return c.table.Offset(c.index[bits])
}

func contrasts() {
	c := constants{build.GLOBL("contrastConstants", build.RODATA|build.NOPTR), map[uint32]int{}, map[uint32]reg.VecVirtual{}}
	for _, w := range widths {
		tanh(w, c)
		gauss(w, c)
	}
}

// Adding rounder to a float32 leaves the nearest integer in its low bits.
const rounder = 3 << 22

// taylor is a coefficient of the series of 2^x.
func taylor(n float64) float64 { return math.Pow(math.Ln2, n) / math.Gamma(n+1) }

// exp2 returns 2^x for x <= 0, and overwrites x. It stops at 2^-40, which keeps
// later products clear of denormal numbers.
func exp2(w width, c constants, x reg.VecVirtual) reg.VecVirtual {
	whole, result := w.vector(), w.vector()
	build.VMAXPS(c.of(-40), x, x)
	build.VADDPS(c.of(rounder), x, whole)
	build.VSUBPS(c.of(rounder), whole, result)
	build.VSUBPS(result, x, x)
	build.VMOVUPS(c.of(taylor(6)), result)
	for n := 5.0; n >= 0; n-- {
		build.VFMADD213PS(c.of(taylor(n)), x, result)
	}
	build.VPSLLD(operand.U8(23), whole, whole)
	build.VPADDD(whole, result, result)
	return result
}

// down runs f on each row of a strip, a vector at a time. f updates the totals,
// which start at the given values and end in the parameter of that name.
func down(w width, c constants, name string, starts []float64, f func(u reg.VecVirtual, totals []reg.VecVirtual) reg.VecVirtual) {
	function(name+w.name, "func(dst, src []float32, step, rows int, totals *[3][16]float32)")
	c.hold(w, -40, rounder, 1, taylor(1), taylor(2), taylor(3), taylor(4), taylor(5), taylor(6))
	for part := 0; part < 64; part += w.bytes {
		totals := make([]reg.VecVirtual, len(starts))
		for i, start := range starts {
			totals[i] = w.vector()
			build.VMOVUPS(c.of(start), totals[i])
		}
		dst, src, step, rows := base("dst"), base("src"), stride("step", 4), word("rows")
		label := []string{"left", "right"}[part/32]
		build.Label(label)
		u := w.vector()
		build.VMOVUPS(at(src, part), u)
		build.VMOVUPS(f(u, totals), at(dst, part))
		build.ADDQ(step, src)
		build.ADDQ(step, dst)
		build.DECQ(rows)
		build.JNZ(operand.LabelRef(label))
		out := word("totals")
		for i, total := range totals {
			build.VMOVUPS(total, at(out, 64*i+part))
		}
	}
	finish()
}

func tanh(w width, c constants) {
	down(w, c, "tanh", []float64{0, 0, 1}, func(u reg.VecVirtual, totals []reg.VecVirtual) reg.VecVirtual {
		sign, t := w.vector(), w.vector()
		build.VANDPS(c.of(math.Copysign(0, -1)), u, sign)
		build.VXORPS(sign, u, u)
		build.VADDPS(u, totals[1], totals[1])
		build.VMULPS(c.of(-2*math.Log2E), u, u)
		e := exp2(w, c, u)
		build.VMOVUPS(c.of(1), t)
		build.VADDPS(e, t, u)
		build.VSUBPS(e, t, t)
		build.VMULPS(u, totals[2], totals[2])
		build.VDIVPS(u, t, t)
		build.VFMADD231PS(t, t, totals[0])
		build.VXORPS(sign, t, t)
		return t
	})
}

func gauss(w width, c constants) {
	down(w, c, "gauss", []float64{0}, func(u reg.VecVirtual, totals []reg.VecVirtual) reg.VecVirtual {
		x := w.vector()
		build.VMULPS(c.of(-math.Log2E/2), u, x)
		build.VMULPS(u, x, x)
		e := exp2(w, c, x)
		build.VADDPS(e, totals[0], totals[0])
		build.VMULPS(e, u, u)
		return u
	})
}
