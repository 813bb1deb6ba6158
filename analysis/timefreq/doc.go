// Package timefreq computes time-frequency power with complex Morlet wavelets.
//
// At the frequency f with c cycles, the wavelet is
//
//	w(t) ∝ (exp(2πi f t) - exp(-c²/2)) exp(-t²/2σ²),  σ = c/(2πf),
//
// scaled so that the sum of |w|² over its samples is 2. Power is |w ∗ x|². These
// are the wavelet and scale of MNE-Python's tfr_array_morlet with zero_mean=True.
// A sinusoid of amplitude A µV and frequency g has the power
//
//	A² √π σ rate exp(-(c (g-f)/f)²)  µV²,
//
// and white noise of variance s² has the mean power 2s² at every frequency.
package timefreq
