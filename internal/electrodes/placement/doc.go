// Package placement judges how contacts lie on a brain: which frame they were given in,
// whether they make a shaft, a strip or a grid, and where scalp electrodes fall. Positions
// are mm in the brain's scanner RAS.
package placement
