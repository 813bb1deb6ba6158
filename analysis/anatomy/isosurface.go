package anatomy

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"
)

// Isosurface returns the boundary of the voxels above level, in world
// coordinates, by marching cubes. Every edge lies in exactly two triangles, and
// normals point towards the lower values whatever the handedness of ToWorld.
// Where the region meets the volume's border, the surface closes half a voxel
// beyond the last centre. NaN counts as outside.
func Isosurface(v *Volume, level float32) *Mesh {
	mesh := &Mesh{}
	cases := cubeCases()
	mirrored := v.ToWorld.Determinant() < 0

	// The two planes of grid points about the current layer of cubes, with a
	// border of NaN, and 1 + the vertex on each edge that starts at those points.
	width, height := v.Size[0]+2, v.Size[1]+2
	var values [2][]float32
	var vertices [2][][3]int32
	for p := range 2 {
		values[p], vertices[p] = make([]float32, width*height), make([][3]int32, width*height)
	}
	v.borderedPlane(values[1], -1)
	value := func(at, corner int) float32 { return values[corner>>2][at+corner&1+corner>>1&1*width] }
	vertex := func(at, k int, e cubeEdge) int32 {
		start := at + e.corner&1 + e.corner>>1&1*width
		slot := &vertices[e.corner>>2][start][e.axis]
		if *slot == 0 {
			p := [3]float64{float64(start%width - 1), float64(start/width - 1), float64(k + e.corner>>2)}
			p[e.axis] += crossing(value(at, e.corner), value(at, e.corner|1<<e.axis), level)
			mesh.Vertices = append(mesh.Vertices, v.ToWorld.Apply(r3.Vec{X: p[0], Y: p[1], Z: p[2]}))
			*slot = int32(len(mesh.Vertices))
		}
		return *slot - 1
	}

	for k := -1; k < v.Size[2]; k++ {
		values[0], values[1] = values[1], values[0]
		vertices[0], vertices[1] = vertices[1], vertices[0]
		v.borderedPlane(values[1], k+1)
		clear(vertices[1])
		for j := range height - 1 {
			inside := 0
			for at := j * width; at < (j+1)*width-1; at++ {
				inside = inside >> 1 & 0x55 // the face shared with the previous cube
				for corner := 1; corner < 8; corner += 2 {
					if value(at, corner) > level {
						inside |= 1 << corner
					}
				}
				for _, edges := range cases[inside] {
					t := [3]int32{vertex(at, k, edges[0]), vertex(at, k, edges[1]), vertex(at, k, edges[2])}
					if mirrored {
						t[1], t[2] = t[2], t[1]
					}
					mesh.Triangles = append(mesh.Triangles, t)
				}
			}
		}
	}
	return mesh
}

// borderedPlane copies slice k into dst, with NaN around it and outside the volume.
func (v *Volume) borderedPlane(dst []float32, k int) {
	nan := float32(math.NaN())
	for i := range dst {
		dst[i] = nan
	}
	if k < 0 || k >= v.Size[2] {
		return
	}
	for j := range v.Size[1] {
		copy(dst[(j+1)*(v.Size[0]+2)+1:], v.Data[v.Index(0, j, k):][:v.Size[0]])
	}
}

// crossing says how far from a to b the level lies. It stays off the ends, so
// that no triangle has zero area.
func crossing(a, b, level float32) float64 {
	t := float64((level - a) / (b - a))
	if math.IsNaN(t) {
		return 0.5
	}
	return min(max(t, 0.001), 0.999)
}

// cubeEdge runs along an axis from a corner, whose bits are its offsets in i, j and k.
type cubeEdge struct{ corner, axis int }

func edgeBetween(a, b int) cubeEdge { return cubeEdge{a & b, bits.TrailingZeros(uint(a ^ b))} }

func (e cubeEdge) sharesFace(f cubeEdge) bool {
	return ^(e.corner^f.corner)&^(1<<e.axis|1<<f.axis)&7 != 0
}

// cubeCases gives the triangles for each set of inside corners.
var cubeCases = sync.OnceValue(func() *[256][][3]cubeEdge {
	var cases [256][][3]cubeEdge
	for inside := range cases {
		for _, loop := range cubeLoops(inside) {
			// A diagonal in a face of the cube could coincide with the neighbour's.
			for range loop {
				if !slices.ContainsFunc(loop[2:len(loop)-1], loop[0].sharesFace) {
					break
				}
				loop = append(loop[1:], loop[0])
			}
			for i := 2; i < len(loop); i++ {
				cases[inside] = append(cases[inside], [3]cubeEdge{loop[0], loop[i-1], loop[i]})
			}
		}
	}
	return &cases
})

// cubeLoops returns the outlines of the surface on a cube's faces. Each run of
// inside corners around a face is cut off by itself, so two cubes always agree
// on the face between them.
func cubeLoops(inside int) [][]cubeEdge {
	in := func(corner int) bool { return inside>>corner&1 == 1 }
	var starts []cubeEdge
	next := map[cubeEdge]cubeEdge{}
	for face := range 6 {
		axis, side := face/2, face%2
		o, u, w := side<<axis, 1<<((axis+1)%3), 1<<((axis+2)%3)
		if side == 0 {
			u, w = w, u
		}
		ring := [4]int{o, o | u, o | u | w, o | w} // counter-clockwise from outside
		for i := range 4 {
			if in(ring[i]) || !in(ring[(i+1)%4]) {
				continue
			}
			last := i + 1
			for in(ring[(last+1)%4]) {
				last++
			}
			from := edgeBetween(ring[i], ring[(i+1)%4])
			next[from] = edgeBetween(ring[last%4], ring[(last+1)%4])
			starts = append(starts, from)
		}
	}
	var loops [][]cubeEdge
	done := map[cubeEdge]bool{}
	for _, start := range starts {
		var loop []cubeEdge
		for e := start; !done[e]; e = next[e] {
			done[e] = true
			loop = append(loop, e)
		}
		if loop != nil {
			loops = append(loops, loop)
		}
	}
	return loops
}
