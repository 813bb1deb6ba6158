// Package simulate makes recordings whose sources are known.
//
// Every brain signal comes from a patch of cortex, with a current dipole normal to
// each triangle. A [Simulator] drives patches with coupled neural masses, on any
// anatomy, and projects them through boundary-element models. [Demo] and [Interictal]
// make one patient on the template, whose patches, background and recorder are the
// same, but whose conductor is a sphere, which needs no solving.
//
// Positions are mm, times seconds and signals µV, at 512 Hz.
package simulate
