// Package kernel holds the inner loops of the analyses. Each has a portable
// form, and AVX2 or AVX-512 forms that are chosen at run time. The matrix
// products also have NEON forms.
// The exported functions check their bounds; the assembly does not.
package kernel

//go:generate go run ./generate -out kernel_amd64.s -stubs stubs_amd64.go -pkg kernel
//go:generate go run ./generate/neon
