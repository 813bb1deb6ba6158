// Command generate writes the AVX2 kernel. Run it with go generate in the folder
// above.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vectors of 8 lags leave, with two sums each, one register for the weight and
// one for the samples.
const vectors = 7

func main() {
	build.ConstraintExpr("!purego")
	build.TEXT("sumAVX2", build.NOSPLIT, "func(dst *[2][56]float32, y []float32, times []int32, weights []float32)")
	build.Pragma("noescape")
	y := build.Load(build.Param("y").Base(), build.GP64())
	times := build.Load(build.Param("times").Base(), build.GP64())
	count := build.Load(build.Param("times").Len(), build.GP64())
	weights := build.Load(build.Param("weights").Base(), build.GP64())
	var sums [2 * vectors]reg.VecVirtual
	for v := range sums {
		sums[v] = build.YMM()
		build.VXORPS(sums[v], sums[v], sums[v])
	}
	i, time, row, weight, samples := build.GP64(), build.GP64(), build.GP64(), build.YMM(), build.YMM()
	build.XORQ(i, i)

	build.Label("sample")
	build.MOVLQSX(operand.Mem{Base: times, Index: i, Scale: 4}, time)
	build.LEAQ(operand.Mem{Base: y, Index: time, Scale: 4}, row)
	build.VBROADCASTSS(operand.Mem{Base: weights, Index: i, Scale: 4}, weight)
	for v := range vectors {
		build.VMOVUPS(operand.Mem{Base: row, Disp: 32 * v}, samples)
		build.VADDPS(samples, sums[v], sums[v])
		build.VFMADD231PS(samples, weight, sums[vectors+v])
	}
	build.INCQ(i)
	build.CMPQ(i, count)
	build.JL(operand.LabelRef("sample"))

	dst := build.Load(build.Param("dst"), build.GP64())
	for v, sum := range sums {
		build.VMOVUPS(sum, operand.Mem{Base: dst, Disp: 32 * v})
	}
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}
