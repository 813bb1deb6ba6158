package forward

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"ictus/internal/parallel"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// Model gives the potentials of a dipole anywhere inside the inner skull at a
// fixed set of contacts. It never changes, and is safe for concurrent use.
type Model struct {
	skull *surface
	sites []site
	// weights is contacts x vertices. A contact reads these multiples of the
	// source's infinite-medium potential on the inner skull.
	weights *mat.Dense
	scalp   bool
	probes  [][4]r3.Vec
	buffers sync.Pool
}

var errEmpty = errors.New("the head model is empty: compute it first")

// set fills in the model. It puts four probes on each vertex's outward normal, from which a
// source's potential is extrapolated back to the vertex. Read at the vertex itself,
// that of a source less than an edge deep would be a spike that the mesh aliases.
// Closer probes alias more, and wider ones blur the skull's bumps.
func (m *Model) set(skull *surface, sites []site, weights *mat.Dense, scalp bool) *Model {
	*m = Model{skull: skull, sites: sites, weights: weights, scalp: scalp, probes: make([][4]r3.Vec, len(skull.Vertices))}
	for v, p := range skull.Vertices {
		spacing := 0.85 * math.Sqrt(skull.areas[v])
		for range 8 { // in a hollow, the probes must stay clear of the other side
			last := step(p, 4*spacing, skull.normals[v])
			if !skull.contains(last) && skull.vertices.nearest(last, 2*spacing) < 0 {
				break
			}
			spacing /= 2
		}
		for k := range 4 {
			m.probes[v][k] = step(p, float64(k+1)*spacing, skull.normals[v])
		}
	}
	return m
}

// Contacts returns the number of contacts, those Outside included.
func (m *Model) Contacts() int { return len(m.sites) }

// OnScalp reports whether the model was made by Scalp.
func (m *Model) OnScalp() bool { return m.scalp }

// Outside lists the intracranial contacts that lie outside the inner skull. Their
// potentials are NaN.
func (m *Model) Outside() []int {
	var outside []int
	for i, s := range m.sites {
		if s.Outside {
			outside = append(outside, i)
		}
	}
	return outside
}

// Contains reports whether p is inside the inner skull.
func (m *Model) Contains(p r3.Vec) bool { return m.skull.contains(p) }

// infinite returns gain times the V at p per A·m of a dipole along each axis, in
// an infinite medium of 1 S/m.
func infinite(gain float64, p, source r3.Vec) r3.Vec {
	x, y, z := p.X-source.X, p.Y-source.Y, p.Z-source.Z
	d2 := x*x + y*y + z*z
	d2 = gain * (1e6 / (4 * math.Pi)) / (d2 * math.Sqrt(d2))
	return r3.Vec{X: x * d2, Y: y * d2, Z: z * d2}
}

// sample fills dst, 3 x vertices, with the source's infinite-medium potentials.
func (m *Model) sample(dst []float64, source r3.Vec) {
	n := len(m.probes)
	x, y, z := dst[:n], dst[n:][:n], dst[2*n:][:n]
	for v := range m.probes {
		p := &m.probes[v]
		a, b, c, d := infinite(4, p[0], source), infinite(-6, p[1], source), infinite(4, p[2], source), infinite(-1, p[3], source)
		x[v], y[v], z[v] = a.X+b.X+c.X+d.X, a.Y+b.Y+c.Y+d.Y, a.Z+b.Z+c.Z+d.Z
	}
}

// sourceBlock is the number of sources that are sampled together.
const sourceBlock = 64

func (m *Model) buffer() *[]float64 {
	if b, ok := m.buffers.Get().(*[]float64); ok {
		return b
	}
	return new(make([]float64, 3*sourceBlock*len(m.probes)))
}

// At fills dst, contacts x 3, with the lead field of one source. It is NaN for a
// source outside the inner skull.
func (m *Model) At(dst []float64, source r3.Vec) {
	buffer, n, inside := m.buffer(), len(m.probes), m.Contains(source)
	defer m.buffers.Put(buffer)
	m.sample(*buffer, source)
	for i := range m.sites {
		for k := range 3 {
			dst[3*i+k] = floats.Dot(m.weights.RawRowView(i), (*buffer)[k*n:][:n])
		}
		m.sites[i].complete(dst[3*i:], source, inside)
	}
}

// LeadField returns contacts x (sources x xyz) potentials in V per A·m. The
// columns of a source outside the inner skull, or exactly on a contact, hold NaN.
func (m *Model) LeadField(ctx context.Context, sources []r3.Vec) (*mat.Dense, error) {
	const maxValues = 1 << 28 // 2 GB
	if m.skull == nil {
		return nil, errEmpty
	}
	if most := maxValues / (3 * len(m.sites)); len(sources) == 0 || len(sources) > most {
		return nil, fmt.Errorf("a lead field of %d contacts takes 1 to %d sources, not %d: choose another source space", len(m.sites), most, len(sources))
	}
	lead, n := mat.NewDense(len(m.sites), 3*len(sources), nil), len(m.probes)
	err := parallel.Blocks(ctx, len(sources), sourceBlock, func(lo, hi int) {
		buffer := m.buffer()
		defer m.buffers.Put(buffer)
		for j, source := range sources[lo:hi] {
			m.sample((*buffer)[3*j*n:], source)
		}
		block := lead.Slice(0, len(m.sites), 3*lo, 3*hi).(*mat.Dense)
		block.Mul(m.weights, mat.NewDense(3*(hi-lo), n, (*buffer)[:3*(hi-lo)*n]).T())
		for j, source := range sources[lo:hi] {
			inside := m.Contains(source)
			for i := range m.sites {
				m.sites[i].complete(block.RawRowView(i)[3*j:], source, inside)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return lead, nil
}
