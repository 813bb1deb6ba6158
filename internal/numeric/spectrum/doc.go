// Package spectrum holds the Fourier transforms that the analyses share: an FFT,
// and the power of sliding one-second windows at any sampling rate.
package spectrum
