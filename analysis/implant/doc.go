// Package implant places the contacts of depth electrodes: from a model and two
// points on the shaft, and then onto the metal in a CT.
//
// Lengths are mm. Contact 1 is the deepest.
package implant
