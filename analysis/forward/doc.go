// Package forward computes the potentials that current dipoles in the brain put
// on intracranial contacts and scalp electrodes, by linear-collocation boundary
// elements (de Munck 1992), and lays out the places where sources are sought.
//
// Positions are mm, all in one frame. Lead fields are V per A·m.
package forward
