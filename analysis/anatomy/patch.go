package anatomy

import (
	"container/heap"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Parcels grows a patch from each seed, a triangle's index, ring by ring until
// they meet. It returns for each triangle the place in seeds of its patch, or -1
// where no seed is connected to it.
func (m *Mesh) Parcels(seeds []int) []int {
	parcel := slices.Repeat([]int{-1}, len(m.Triangles))
	queue := make([]int, 0, len(m.Triangles))
	for i, seed := range seeds {
		if seed >= 0 && seed < len(parcel) {
			parcel[seed], queue = i, append(queue, seed)
		}
	}
	around := m.trianglesAround()
	for i := 0; i < len(queue); i++ {
		for _, v := range m.Triangles[queue[i]] {
			for _, t := range around.of(v) {
				if parcel[t] < 0 {
					parcel[t] = parcel[queue[i]]
					queue = append(queue, int(t))
				}
			}
		}
	}
	return parcel
}

// Patch grows a piece of surface from the triangle nearest to centre, outwards
// by distance along the surface, until it has areaMM2 or can grow no more. It
// returns the triangles' indices in that order.
func (m *Mesh) Patch(centre r3.Vec, areaMM2 float64) []int {
	if len(m.Triangles) == 0 {
		return nil
	}
	seed, nearest := 0, r3.Norm2(r3.Sub(m.Triangle(0).Centroid(), centre))
	for i := range m.Triangles {
		if d := r3.Norm2(r3.Sub(m.Triangle(i).Centroid(), centre)); d < nearest {
			seed, nearest = i, d
		}
	}
	around := m.trianglesAround()
	taken := make([]bool, len(m.Triangles))
	var patch []int
	for queue := (&frontier{{triangle: seed}}); queue.Len() > 0 && areaMM2 > 0; {
		next := heap.Pop(queue).(reached)
		if taken[next.triangle] {
			continue
		}
		taken[next.triangle] = true
		patch = append(patch, next.triangle)
		corners := m.Triangle(next.triangle)
		areaMM2 -= r3.Norm(corners.Normal()) / 2
		for _, v := range m.Triangles[next.triangle] {
			for _, t := range around.of(v) {
				if !taken[t] {
					step := r3.Norm(r3.Sub(m.Triangle(int(t)).Centroid(), corners.Centroid()))
					heap.Push(queue, reached{int(t), next.distance + step})
				}
			}
		}
	}
	return patch
}

type reached struct {
	triangle int
	distance float64
}

// frontier is a heap.Interface with the nearest triangle on top.
type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].distance < f[j].distance }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(reached)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
