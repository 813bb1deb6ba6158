package dsp

import "ictus/analysis/internal/kernel"

// Envelope sets low[c] and high[c] to the least and greatest value of
// src[edges[c]:edges[c+1]], for each of the len(edges)-1 ranges. NaN samples are
// passed over, and a range with no other sample gives NaN. The edges must not
// fall, and must lie within src.
func Envelope(low, high, src []float32, edges []int) { kernel.MinMax(low, high, src, edges) }

// AddScaled adds weight*src[i] to each dst[i]. src must be at least as long as dst.
func AddScaled(dst []float32, weight float32, src []float32) { kernel.AddScaled(dst, weight, src) }
