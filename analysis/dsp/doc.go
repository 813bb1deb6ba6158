// Package dsp conditions signals for display and analysis: zero-phase filters,
// mains detection and resampling.
//
// Signals are []float32, normally in µV. Frequencies and rates are in Hz.
package dsp
