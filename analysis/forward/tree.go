package forward

import (
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// tree is a k-d tree in one slice, whose searches allocate nothing: painting a
// map takes a search for each vertex and pixel. The middle node of a range splits it.
type tree struct{ nodes []node }

type node struct {
	position r3.Vec
	index    int32
	axis     uint8
}

const leafSize = 8

func component(p r3.Vec, axis uint8) float64 {
	switch axis {
	case 0:
		return p.X
	case 1:
		return p.Y
	}
	return p.Z
}

func newTree(points []r3.Vec) *tree {
	t := &tree{make([]node, 0, len(points))}
	for i, p := range points {
		if finite(p) {
			t.nodes = append(t.nodes, node{position: p, index: int32(i)})
		}
	}
	split(t.nodes, anatomy.Bounds(points).Size())
	return t
}

// split orders nodes that fill a box of about the given size.
func split(nodes []node, size r3.Vec) {
	if len(nodes) <= leafSize {
		return
	}
	var axis uint8
	switch max(size.X, size.Y, size.Z) {
	case size.X:
		size.X /= 2
	case size.Y:
		axis, size.Y = 1, size.Y/2
	default:
		axis, size.Z = 2, size.Z/2
	}
	middle := len(nodes) / 2
	for lo, hi := 0, len(nodes)-1; lo < hi; { // Hoare's selection
		pivot, i, j := component(nodes[middle].position, axis), lo, hi
		for i <= j {
			for component(nodes[i].position, axis) < pivot {
				i++
			}
			for component(nodes[j].position, axis) > pivot {
				j--
			}
			if i <= j {
				nodes[i], nodes[j] = nodes[j], nodes[i]
				i, j = i+1, j-1
			}
		}
		if j < middle {
			lo = i
		}
		if middle < i {
			hi = j
		}
	}
	nodes[middle].axis = axis
	split(nodes[:middle], size)
	split(nodes[middle+1:], size)
}

// search walks a tree about a centre. With a visit it reports all points in
// reach; without, it narrows its reach to the nearest.
type search struct {
	centre r3.Vec
	reach2 float64
	found  int32
	visit  func(index int32)
}

func (s *search) try(n *node) {
	switch d := r3.Norm2(r3.Sub(n.position, s.centre)); {
	case d <= s.reach2 && s.visit != nil:
		s.visit(n.index)
	case d <= s.reach2:
		s.reach2, s.found = d, n.index
	}
}

func (s *search) walk(nodes []node) {
	for len(nodes) > leafSize {
		middle := len(nodes) / 2
		n := &nodes[middle]
		near, far := nodes[:middle], nodes[middle+1:]
		beyond := component(s.centre, n.axis) - component(n.position, n.axis)
		if beyond > 0 {
			near, far = far, near
		}
		s.walk(near)
		if !(beyond*beyond <= s.reach2) {
			return
		}
		s.try(n)
		nodes = far
	}
	for i := range nodes {
		s.try(&nodes[i])
	}
}

// nearest returns the index of the point nearest to p, or -1 if none is within mm.
func (t *tree) nearest(p r3.Vec, mm float64) int32 {
	s := search{centre: p, reach2: mm * max(mm, 0), found: -1}
	s.walk(t.nodes)
	return s.found
}

// around visits the points within mm of p.
func (t *tree) around(p r3.Vec, mm float64, visit func(index int32)) {
	s := search{centre: p, reach2: mm * mm, visit: visit}
	s.walk(t.nodes)
}
