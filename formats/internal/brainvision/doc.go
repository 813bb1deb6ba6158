// Package brainvision reads BrainVision recordings: a .vhdr header, its samples
// as integers, floats or text, multiplexed or vectorized, and its .vmrk markers.
package brainvision
