// Package npy writes NumPy's .npy files of little-endian float32 in C order.
// An array is streamed: its header first, then its values in any number of parts.
package npy
