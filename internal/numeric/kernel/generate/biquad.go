package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	quads      = 4 // vectors of four float64 in a frame
	frameBytes = 32 * quads
	sliceBytes = 24
)

// biquad advances four independent vectors, which hides the recursion's latency.
// Two frames a turn let the two state registers trade roles without a move.
func biquad() {
	function("biquadAVX2", "func(frames [][16]float64, section [3]float64, state *[2][16]float64, backward bool)")
	frame, n, state := base("frames"), length("frames"), word("state")
	stride := build.GP64()
	build.MOVQ(operand.U32(frameBytes), stride)
	build.CMPB(address(build.Param("backward")), operand.U8(0))
	build.JE(operand.LabelRef("start"))
	span := build.GP64()
	build.IMUL3Q(operand.U32(frameBytes), n, span)
	build.LEAQ(operand.Mem{Base: frame, Index: span, Scale: 1, Disp: -frameBytes}, frame)
	build.NEGQ(stride)
	build.Label("start")

	b1, a1, a2 := build.YMM(), build.YMM(), build.YMM()
	for i, coefficient := range []reg.Register{b1, a1, a2} {
		build.VBROADCASTSD(address(build.Param("section").Index(i)), coefficient)
	}
	var latest, older [quads]reg.Register
	for q := range quads {
		latest[q], older[q] = build.YMM(), build.YMM()
		build.VMOVUPD(at(state, 32*q), latest[q])
		build.VMOVUPD(at(state, frameBytes+32*q), older[q])
	}
	// step leaves the new state in w2.
	step := func(w1, w2 [quads]reg.Register) {
		for q := range quads {
			y := build.YMM()
			build.VMOVAPD(w2[q], y)
			build.VFMADD231PD(b1, w1[q], y)
			build.VFNMADD213PD(at(frame, 32*q), a2, w2[q])
			build.VFNMADD231PD(a1, w1[q], w2[q])
			build.VADDPD(w2[q], y, y)
			build.VMOVUPD(y, at(frame, 32*q))
		}
		build.ADDQ(stride, frame)
	}
	save := func(w1, w2 [quads]reg.Register) {
		for q := range quads {
			build.VMOVUPD(w1[q], at(state, 32*q))
			build.VMOVUPD(w2[q], at(state, frameBytes+32*q))
		}
		finish()
	}
	consume("pair", n, 2, func() {
		step(latest, older)
		step(older, latest)
	})
	build.TESTQ(n, n)
	build.JNE(operand.LabelRef("odd"))
	save(latest, older)
	build.Label("odd")
	step(latest, older)
	save(older, latest)
}

// eachSquare walks rows and frames in squares of four lanes by four samples. It
// gives body the square's place in each row and in each frame, and the lanes' levels.
func eachSquare(body func(inRows, inFrames [4]operand.Mem, level reg.Register)) {
	rows, levels := word("rows"), word("level")
	for q := range quads {
		frame, n, index, level := base("frames"), length("frames"), word("at"), build.YMM()
		build.VMOVUPD(at(levels, 32*q), level)
		var inRows, inFrames [4]operand.Mem
		for i := range 4 {
			row := build.GP64()
			build.MOVQ(at(rows, sliceBytes*(4*q+i)), row)
			inRows[i], inFrames[i] = element(row, index), at(frame, frameBytes*i+32*q)
		}
		consume(fmt.Sprint("quad", q), n, 4, func() {
			body(inRows, inFrames, level)
			advance(4, index)
			advance(4*frameBytes, frame)
		})
	}
}

// transpose turns a 4 x 4 square of float32 in place.
func transpose(v [4]reg.Register) {
	t := fourXMM()
	build.VUNPCKLPS(v[1], v[0], t[0])
	build.VUNPCKHPS(v[1], v[0], t[1])
	build.VUNPCKLPS(v[3], v[2], t[2])
	build.VUNPCKHPS(v[3], v[2], t[3])
	build.VUNPCKLPD(t[2], t[0], v[0])
	build.VUNPCKHPD(t[2], t[0], v[1])
	build.VUNPCKLPD(t[3], t[1], v[2])
	build.VUNPCKHPD(t[3], t[1], v[3])
}

func fourXMM() [4]reg.Register {
	return [4]reg.Register{build.XMM(), build.XMM(), build.XMM(), build.XMM()}
}

func gather() {
	function("gatherAVX2", "func(frames [][16]float64, rows *[16][]float32, at int, level *[16]float64)")
	eachSquare(func(inRows, inFrames [4]operand.Mem, level reg.Register) {
		v := fourXMM()
		for i, place := range inRows {
			build.VMOVUPS(place, v[i])
		}
		transpose(v)
		for i, place := range inFrames {
			wide := build.YMM()
			build.VCVTPS2PD(v[i], wide)
			build.VSUBPD(level, wide, wide)
			build.VMOVUPD(wide, place)
		}
	})
	finish()
}

func scatter() {
	function("scatterAVX2", "func(frames [][16]float64, rows *[16][]float32, at int, level *[16]float64, gain float64)")
	gain := build.YMM()
	build.VBROADCASTSD(address(build.Param("gain")), gain)
	eachSquare(func(inRows, inFrames [4]operand.Mem, level reg.Register) {
		v := fourXMM()
		for i, place := range inFrames {
			wide := build.YMM()
			build.VMOVUPD(place, wide)
			build.VFMADD213PD(level, gain, wide)
			build.VCVTPD2PSY(wide, v[i])
		}
		transpose(v)
		for i, place := range inRows {
			build.VMOVUPS(v[i], place)
		}
	})
	finish()
}
