package experiment

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/study/imaging"
)

// roof returns the point of the inner skull nearest to p, its outward normal, and two
// directions along it.
func (r *Rig) roof(p r3.Vec) (top, out, along, across r3.Vec) {
	skull, nearest := r.Head.InnerSkull, math.Inf(1)
	for _, v := range skull.Vertices {
		if d := r3.Norm2(r3.Sub(v, p)); d < nearest {
			top, nearest = v, d
		}
	}
	for v, normal := range skull.Normals() {
		if r3.Norm(r3.Sub(skull.Vertices[v], top)) < 25 {
			out = r3.Add(out, normal)
		}
	}
	out = r3.Scale(math.Copysign(1, skull.Enclosed()), r3.Unit(out))
	up := r3.Vec{Z: 1}
	if math.Abs(out.Z) > 0.9 {
		up = r3.Vec{X: 1}
	}
	along = r3.Unit(r3.Cross(up, out))
	return top, out, along, r3.Cross(out, along)
}

// exit returns where a ray from inside first meets the inner skull.
func (r *Rig) exit(from, direction r3.Vec) r3.Vec {
	skull, first := r.Head.InnerSkull, math.Inf(1)
	for i := range skull.Triangles {
		t := skull.Triangle(i)
		a, b, offset := r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0]), r3.Sub(from, t[0])
		h, q := r3.Cross(direction, b), r3.Cross(offset, a)
		scale := 1 / r3.Dot(a, h)
		u, v, distance := scale*r3.Dot(offset, h), scale*r3.Dot(direction, q), scale*r3.Dot(b, q)
		if u >= -1e-9 && v >= -1e-9 && u+v <= 1+1e-9 && distance > 0 {
			first = min(first, distance)
		}
	}
	return r3.Add(from, r3.Scale(first, direction))
}

// grid returns 8 x 8 subdural contacts about 10 mm apart, 1.5 mm under the inner skull
// and centred over a place.
func (r *Rig) grid(over r3.Vec) imaging.Electrode {
	const side, pitchMM, underMM, curveMM = 8, 10, 1.5, 70
	top, out, along, across := r.roof(over)
	centre := r3.Sub(top, r3.Scale(curveMM, out))
	grid := imaging.Electrode{Name: "G", Type: eeg.ECoG, Columns: side}
	for i := range side * side {
		flat := r3.Add(r3.Scale(float64(i%side)-(side-1)/2.0, along), r3.Scale(float64(i/side)-(side-1)/2.0, across))
		sin, cos := math.Sincos(r3.Norm(flat) * pitchMM / curveMM)
		ray := r3.Add(r3.Scale(cos, out), r3.Scale(sin, r3.Unit(flat)))
		at := r3.Sub(r.exit(centre, ray), r3.Scale(underMM, ray))
		grid.Contacts = append(grid.Contacts, imaging.Contact{Name: "G" + strconv.Itoa(i+1), Number: i + 1, Position: at})
	}
	return grid
}

// shafts returns three depth electrodes that pass 12 mm from a place, square to the skull,
// with contacts every 3.5 mm. They end at least 15 mm beyond it.
func (r *Rig) shafts(around r3.Vec) (shafts []imaging.Electrode) {
	const asideMM, pitchMM, underMM = 12, 3.5, 7
	top, out, along, across := r.roof(around)
	depth := r3.Dot(r3.Sub(top, around), out)
	count := min(max(12, int((depth+15)/pitchMM)), 20)
	for i, name := range []string{"DA", "DB", "DE"} {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 3)
		inside := r3.Add(r3.Sub(around, r3.Scale(20, out)), r3.Add(r3.Scale(asideMM*cos, along), r3.Scale(asideMM*sin, across)))
		entry, shaft := r.exit(inside, out), imaging.Electrode{Name: name, Type: eeg.SEEG}
		for n := 1; n <= count; n++ {
			at := r3.Sub(entry, r3.Scale(underMM+pitchMM*float64(count-n), out))
			shaft.Contacts = append(shaft.Contacts, imaging.Contact{Name: name + strconv.Itoa(n), Number: n, Position: at})
		}
		shafts = append(shafts, shaft)
	}
	return shafts
}

// checkPlace refuses a place outside the head, around which no electrode can be laid.
func (r *Rig) checkPlace(p r3.Vec) error {
	if top, out, _, _ := r.roof(p); r3.Dot(r3.Sub(p, top), out) > 5 {
		return fmt.Errorf("%.0f, %.0f, %.0f lies outside the skull: give a place in grey matter, in mm in the anatomy's frame", p.X, p.Y, p.Z)
	}
	return nil
}
