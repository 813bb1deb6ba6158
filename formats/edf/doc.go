// Package edf reads EDF, EDF+, BDF and BDF+ recordings by window, and writes
// EDF+.
//
// The patient field of a header is never decoded, and is written anonymous.
package edf
