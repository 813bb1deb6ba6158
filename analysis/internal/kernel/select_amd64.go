//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		addScaled, dot, minMax = addScaledAVX2, dotAVX2, minMaxAVX2
		biquad, gather, scatter = biquadAVX2, gatherAVX2, scatterAVX2
		product = productAVX2
	}
}
