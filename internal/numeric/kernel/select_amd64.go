//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		addScaled, dot, minMax = addScaledAVX2, dotAVX2, minMaxAVX2
		biquad, gather, scatter = biquadAVX2, gatherAVX2, scatterAVX2
		product = productAVX2
		Multipliers32 = append(Multipliers32, Multiplier[float32]{"AVX2", 8, []tileFunc[float32]{tile32x1AVX2, tile32x2AVX2}})
		Multipliers64 = append(Multipliers64, Multiplier[float64]{"AVX2", 4, []tileFunc[float64]{tile64x1AVX2, tile64x2AVX2}})
		tanhForms, gaussForms = append(tanhForms, tanhAVX2), append(gaussForms, gaussAVX2)
	}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		Multipliers32 = append(Multipliers32, Multiplier[float32]{"AVX-512", 16,
			[]tileFunc[float32]{tile32x1AVX512, tile32x2AVX512, tile32x3AVX512, tile32x4AVX512}})
		Multipliers64 = append(Multipliers64, Multiplier[float64]{"AVX-512", 8,
			[]tileFunc[float64]{tile64x1AVX512, tile64x2AVX512, tile64x3AVX512, tile64x4AVX512}})
		tanhForms, gaussForms = append(tanhForms, tanhAVX512), append(gaussForms, gaussAVX512)
	}
}
