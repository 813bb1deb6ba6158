// Package forward computes the potentials that current dipoles in the brain put
// on intracranial contacts and scalp electrodes, by linear-collocation boundary
// elements (de Munck 1992), and lays out the places where sources are sought.
//
// Positions are mm, all in one frame. Lead fields are V per A·m.
//
// Importing this package replaces gonum's BLAS and LAPACK for the whole program: at
// initialization it calls blas32.Use, blas64.Use and lapack64.Use with faster matrix
// kernels, whose results can differ from gonum's own in the last bits.
package forward
