// Package simulate makes recordings whose sources are known.
//
// Every brain signal comes from a patch of cortex, with a current dipole normal to
// each triangle. A [Simulator] drives patches with coupled neural masses, on any
// anatomy, and projects them through boundary-element models.
//
// Positions are mm, times seconds and signals µV, at 512 Hz.
package simulate
