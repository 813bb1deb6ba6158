// Package simulate makes recordings whose sources are known.
//
// Every brain signal comes from a patch of cortex, with a current dipole normal
// to each triangle, and reaches the electrodes through a spherical conductor.
// Positions are mm, times seconds and signals µV.
package simulate
