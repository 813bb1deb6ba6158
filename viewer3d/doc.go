// Package viewer3d draws a brain and its electrodes on the CPU: a [Scene] in, an
// image out, the same on every machine and at any size. It draws no text;
// [Projection] says where labels go.
//
// Positions are mm in a right-handed RAS frame, and no view is ever mirrored.
//
// A frame is drawn in square tiles, in parallel. Each tile's triangles are
// rasterized to ids and depths, and the nearest are lit and kept as fragments.
// Fragments hold no colour, so a new map, opacity or set of electrodes costs only
// the last step, which paints them over the analytically drawn solids. A glass
// brain is its nearest surface alone, blended over whatever is opaque.
package viewer3d
