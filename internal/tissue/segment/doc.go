// Package segment finds shapes in images of the head: the cortex in a T1 or an atlas, the
// deep structures, and the brain's outer boundary. Lengths are mm.
package segment
