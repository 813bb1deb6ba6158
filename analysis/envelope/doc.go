// Package envelope finds which signals of the surface wax and wane with a depth
// contact, at the same moment: the sign that one source is seen in both places
// (Fahimi Hnazaee et al. 2020).
//
// Compute takes signals to their power envelopes in a band. Correlate compares two
// sets of them, tests each pair against circular shifts, and keeps the discoveries
// whose cross-correlation peaks at zero lag.
package envelope
