// Package persyst reads Persyst recordings: a .lay header with its comments and
// sample times, and a .dat of samples. The patient's identity is never kept.
package persyst
