// Package synth holds what the simulator and the demo's patient are both made of: patches
// of cortex, their background activity, neural masses, and the recorder that sums them.
//
// Positions are mm, times seconds and signals µV.
package synth
