// Package ica separates a recording into independent components: time courses
// that are each tied to one fixed topography.
//
// [Decompose] whitens the signals to their numerical rank and runs infomax,
// extended infomax, FastICA or Icasso. [Apply] then gives the components' time
// courses, or the traces with some components taken out. Signals are µV.
//
// On one kind of processor, a seed gives the same result to the last bit,
// whatever the number of cores.
//
// Importing this package replaces gonum's BLAS and LAPACK for the whole program: at
// initialization it calls blas32.Use, blas64.Use and lapack64.Use with faster matrix
// kernels, whose results can differ from gonum's own in the last bits.
package ica
