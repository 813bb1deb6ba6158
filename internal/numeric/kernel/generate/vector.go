package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func addScaled() {
	function("addScaledAVX2", "func(dst []float32, weight float32, src []float32)")
	dst, src, n := base("dst"), base("src"), length("dst")
	weight, v := build.YMM(), build.YMM()
	build.VBROADCASTSS(address(build.Param("weight")), weight)
	vectors := func(label string, count int) {
		consume(label, n, 8*count, func() {
			for i := range count {
				build.VMULPS(at(src, 32*i), weight, v)
				build.VADDPS(at(dst, 32*i), v, v)
				build.VMOVUPS(v, at(dst, 32*i))
			}
			advance(32*count, dst, src)
		})
	}
	vectors("wide", 4)
	vectors("narrow", 1)
	consume("single", n, 1, func() {
		build.VMULSS(at(src, 0), weight.AsX(), v.AsX())
		build.VADDSS(at(dst, 0), v.AsX(), v.AsX())
		build.VMOVSS(v.AsX(), at(dst, 0))
		advance(4, dst, src)
	})
	finish()
}

// reduce combines the four values of x into its lowest.
func reduce(x reg.Register, combine func(a, b, dst operand.Op)) {
	other := build.XMM()
	build.VMOVHLPS(x, x, other)
	combine(other, x, x)
	build.VMOVSHDUP(x, other)
	combine(other, x, x)
}

// narrow combines the halves of y into its lower half.
func narrow(y reg.VecVirtual, combine func(a, b, dst operand.Op)) {
	upper := build.XMM()
	build.VEXTRACTF128(operand.U8(1), y, upper)
	combine(upper, y.AsX(), y.AsX())
}

func add(a, b, dst operand.Op)     { build.VADDPS(a, b, dst) }
func least(a, b, dst operand.Op)   { build.VMINPS(a, b, dst) }
func largest(a, b, dst operand.Op) { build.VMAXPS(a, b, dst) }

func dot() {
	function("dotAVX2", "func(x []float32, level float32, weights []float32) float32")
	x, weights, n := base("x"), base("weights"), length("x")
	level, v := build.YMM(), build.YMM()
	build.VBROADCASTSS(address(build.Param("level")), level)
	sums := []reg.VecVirtual{zeroed(), zeroed(), zeroed(), zeroed()}
	vectors := func(label string, count int) {
		consume(label, n, 8*count, func() {
			for i, sum := range sums[:count] {
				build.VSUBPS(at(x, 32*i), level, v)
				build.VFNMADD231PS(at(weights, 32*i), v, sum)
			}
			advance(32*count, x, weights)
		})
	}
	vectors("wide", len(sums))
	vectors("narrow", 1)
	for _, sum := range sums[1:] {
		add(sum, sums[0], sums[0])
	}
	narrow(sums[0], add)
	total := sums[0].AsX()
	reduce(total, add)
	consume("single", n, 1, func() {
		build.VSUBSS(at(x, 0), level.AsX(), v.AsX())
		build.VFNMADD231SS(at(weights, 0), v.AsX(), total)
		advance(4, x, weights)
	})
	build.Store(total, build.ReturnIndex(0))
	finish()
}

// minMax reads each range in vectors, the last of which overlaps the one before.
func minMax() {
	function("minMaxAVX2", "func(low, high, src []float32, edges []int)")
	low, high, src, edges, columns := base("low"), base("high"), base("src"), base("edges"), length("low")
	infinities := build.GLOBL("infinities", build.RODATA|build.NOPTR)
	build.DATA(0, operand.U32(0x7f800000))
	build.DATA(4, operand.U32(0xff800000))
	lo, hi, v := build.YMM(), build.YMM(), build.YMM()
	// With a NaN, these instructions return their first operand, the running extreme.
	take := func(v, lo, hi reg.Register) {
		least(lo, v, lo)
		largest(hi, v, hi)
	}
	consume("column", columns, 1, func() {
		from, to, n := build.GP64(), build.GP64(), build.GP64()
		build.MOVQ(at(edges, 0), from)
		build.MOVQ(at(edges, 8), to)
		build.MOVQ(to, n)
		build.SUBQ(from, n)
		build.VBROADCASTSS(infinities, lo)
		build.VBROADCASTSS(infinities.Offset(4), hi)
		build.CMPQ(n, operand.U8(8))
		build.JG(operand.LabelRef("long"))
		build.CMPQ(n, operand.U8(4))
		build.JL(operand.LabelRef("short"))
		for _, quad := range []operand.Mem{element(src, from), element(src, to).Offset(-16)} {
			build.VMOVUPS(quad, v.AsX())
			take(v.AsX(), lo.AsX(), hi.AsX())
		}
		build.JMP(operand.LabelRef("store"))

		build.Label("short")
		consume("single", n, 1, func() {
			build.VBROADCASTSS(element(src, from), v.AsX())
			take(v.AsX(), lo.AsX(), hi.AsX())
			build.INCQ(from)
		})
		build.JMP(operand.LabelRef("store"))

		build.Label("long")
		consume("vector", n, 8, func() {
			build.VMOVUPS(element(src, from), v)
			take(v, lo, hi)
			advance(8, from)
		})
		build.VMOVUPS(element(src, to).Offset(-32), v)
		take(v, lo, hi)
		narrow(lo, least)
		narrow(hi, largest)

		build.Label("store")
		reduce(lo.AsX(), least)
		reduce(hi.AsX(), largest)
		// Where nothing was seen hi < lo, and the comparison's mask is a NaN.
		const less = 1
		build.VCMPSS(operand.U8(less), lo.AsX(), hi.AsX(), v.AsX())
		build.VORPS(v.AsX(), lo.AsX(), lo.AsX())
		build.VORPS(v.AsX(), hi.AsX(), hi.AsX())
		build.VMOVSS(lo.AsX(), at(low, 0))
		build.VMOVSS(hi.AsX(), at(high, 0))
		advance(4, low, high)
		advance(8, edges)
	})
	finish()
}

// product keeps a 6 x 16 tile in twelve registers.
func product() {
	function("productAVX2", "func(dst *[6][16]float32, a []float32, b [][16]float32)")
	dst, b, n := word("dst"), base("b"), length("b")
	rows := [6]reg.Register{base("a")}
	var sums [6][2]reg.VecVirtual
	for r := range rows {
		if r > 0 {
			rows[r] = build.GP64()
			build.LEAQ(element(rows[r-1], n), rows[r])
		}
		sums[r] = [2]reg.VecVirtual{zeroed(), zeroed()}
	}
	k := build.GP64()
	build.XORQ(k, k)
	consume("term", n, 1, func() {
		left, right, v := build.YMM(), build.YMM(), build.YMM()
		build.VMOVUPS(at(b, 0), left)
		build.VMOVUPS(at(b, 32), right)
		for r, row := range rows {
			build.VBROADCASTSS(element(row, k), v)
			build.VFMADD231PS(left, v, sums[r][0])
			build.VFMADD231PS(right, v, sums[r][1])
		}
		advance(64, b)
		build.INCQ(k)
	})
	for r, sum := range sums {
		build.VMOVUPS(sum[0], at(dst, 64*r))
		build.VMOVUPS(sum[1], at(dst, 64*r+32))
	}
	finish()
}
