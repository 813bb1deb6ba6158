// Package dsp conditions signals for display and analysis: zero-phase filters,
// mains detection, resampling, and the envelope that draws a trace.
//
// Signals are []float32, normally in µV. Frequencies and rates are in Hz.
package dsp
