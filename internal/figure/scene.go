package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/study/imaging"
	"ictus/viewer3d"
)

// Sizes in mm. Electrodes are drawn a little thicker than they are, to be seen.
const (
	shaftRadius   = 0.45
	contactRadius = 0.8
	contactLength = 2.0
	// tailLength is how far a shaft goes on past its outermost contact.
	tailLength  = 12.0
	discRadius  = 2.2
	scalpRadius = 3.5
	// A ball's radius grows from plainRadius to fullRadius with its result.
	plainRadius = 1.0
	fullRadius  = 3.6
	// lift is how far subdural contacts are drawn towards the viewer.
	lift = 14.0
)

// scene also returns the markers, with their radii in mm.
func (f Brain) scene(theme paint.Theme) (*viewer3d.Scene, []Marker) {
	a := f.anatomy()
	scene := &viewer3d.Scene{Background: theme.Background, Bounds: a.Bounds}
	for i, s := range a.Surfaces {
		surface := viewer3d.Surface{Model: a.Models()[i], Color: cortexInk, Opacity: f.View.Opacity, Inner: s.Structure != anatomy.Cortex}
		if f.Field != nil {
			surface.Overlay = f.Field.onSurface(i)
		}
		if surface.Model != nil && (f.View.Only == "" || f.View.Only == s.Side) && (!surface.Inner || f.showsDeep(s, surface.Overlay)) {
			if s.Side == f.FarSide() {
				surface.Color, surface.Overlay = farCortexInk, f.striped(surface.Overlay, s.Mesh)
			}
			if surface.Inner {
				surface.Color = theme.Pick(0xe8ded6, 0x6e6a68) // as bright as the glass around it
			}
			scene.Surfaces = append(scene.Surfaces, surface)
		}
	}
	if skin, ok := f.Field.(skinField); ok {
		scene.Surfaces = []viewer3d.Surface{{Model: skin.head.Get().Skin(), Color: cortexInk, Opacity: 1, Overlay: skin.onSkin()}}
		scene.Bounds = anatomy.Bounds(skin.head.Get().Scalp.Vertices)
	}
	f.addCore(scene)
	balls := f.balls(theme)
	coloured := f.coloured(balls)
	drawn := map[string]r3.Vec{}
	for _, e := range f.electrodes() {
		ink := f.electrodeInk(theme, e.Name)
		if coloured {
			ink = theme.Pick(0x7d8693, 0x9aa3b1) // colour is kept for the result
		}
		near := e
		near.Contacts = slices.DeleteFunc(slices.Clone(e.Contacts), func(c imaging.Contact) bool { return f.isFarContact(e.Type, c.Position) })
		if e.Type == eeg.SEEG {
			outer, _ := tail(e, a.Bounds.Center())
			addShaft(scene, near, !f.isFar(outer), ink, theme.Pick(0x4a515c, 0x6a7380))
		} else {
			f.addDiscs(scene, near, ink)
		}
		for _, c := range e.Contacts {
			drawn[c.Name] = f.lifted(c)
			if e.Type == eeg.Scalp {
				scene.Bounds = anatomy.Bounds([]r3.Vec{scene.Bounds.Min, scene.Bounds.Max, c.Position})
			}
		}
	}
	var markers []Marker
	for _, b := range balls {
		first, ok := drawn[b.Contacts[0]]
		last, also := drawn[b.Contacts[len(b.Contacts)-1]]
		if !ok || !also {
			continue
		}
		marker := Marker{Trace: b.Name, Position: r3.Scale(0.5, r3.Add(first, last)), Radius: plainRadius + (fullRadius-plainRadius)*b.size, standsOut: b.size > 0}
		if b.Type == eeg.Scalp {
			marker.Radius *= 2
		}
		marker.far, marker.ink = f.isFarContact(b.Type, b.position), b.ink
		if b.ink.A > 0 && !marker.far {
			scene.Spheres = append(scene.Spheres, viewer3d.Sphere{Center: marker.Position, Radius: marker.Radius, Color: b.ink})
		}
		markers = append(markers, marker)
	}
	return scene, markers
}

// showsDeep reports whether a hippocampus or an amygdala is drawn. The far one never is,
// since it would pass for the near one. Behind a coloured cortex it seems to light up
// itself, so it needs a finding of its own, or to be sampled by the map.
func (f Brain) showsDeep(s anatomy.Surface, overlay []color.NRGBA) bool {
	const finding = 200 // the least opacity of a significant t, or of a source's core
	if s.Side == f.FarSide() {
		return false
	}
	_, mapped := f.Field.(mapField)
	return f.View.Deep || slices.ContainsFunc(overlay, func(ink color.NRGBA) bool { return ink.A >= finding || (ink.A > 0 && mapped) })
}

// electrodes returns those that the view shows.
func (f Brain) electrodes() []imaging.Electrode {
	implant := f.Implant.Get()
	return slices.DeleteFunc(slices.Clone(implant.Electrodes), func(e imaging.Electrode) bool {
		if _, onSkin := f.Field.(skinField); onSkin {
			return e.Type != eeg.Scalp
		}
		if e.Type == eeg.Scalp {
			return implant.Intracranial() && !f.View.Scalp && !f.Weights.onScalp() && !f.Link.onScalp
		}
		return f.View.Only != "" && !e.Reaches(implant.Anatomy, f.View.Only)
	})
}

// faces reports whether a subdural or scalp contact is on the viewer's side.
func (f Brain) faces(c imaging.Contact) bool {
	_, _, toward := f.View.Camera.Axes()
	return r3.Dot(c.Normal, toward) > 0.15
}

// lifted returns where a contact is drawn. The brain sinks under a grid, so its
// contacts often lie inside the cortex of the earlier MRI. Moving them towards the
// viewer brings them into sight without moving them in the picture.
func (f Brain) lifted(c imaging.Contact) r3.Vec {
	_, _, toward := f.View.Camera.Axes()
	if _, onSkin := f.Field.(skinField); (c.Standard && !onSkin) || f.isFar(c.Position) {
		return c.Position
	}
	return r3.Add(c.Position, r3.Scale(lift*min(1, max(0, 3*r3.Dot(c.Normal, toward))), toward))
}

// direction returns the unit vector along an electrode at one of its contacts,
// towards the higher numbers.
func direction(contacts []imaging.Contact, i int) r3.Vec {
	along := r3.Sub(contacts[min(i+1, len(contacts)-1)].Position, contacts[max(i-1, 0)].Position)
	if along == (r3.Vec{}) {
		return r3.Vec{X: 1}
	}
	return r3.Unit(along)
}

// tail returns the outer end of an electrode's shaft.
func tail(e imaging.Electrode, center r3.Vec) (contact, end r3.Vec) {
	i, sign := len(e.Contacts)-1, 1.0
	// Contact 1 is the tip by convention, unless it is clearly the outer one.
	if r3.Norm(r3.Sub(e.Contacts[0].Position, center)) > r3.Norm(r3.Sub(e.Contacts[i].Position, center))+15 {
		i, sign = 0, -1
	}
	return e.Contacts[i].Position, r3.Add(e.Contacts[i].Position, r3.Scale(sign*tailLength, direction(e.Contacts, i)))
}

func addRod(scene *viewer3d.Scene, from, to r3.Vec, radius float64, ink color.NRGBA) {
	scene.Cylinders = append(scene.Cylinders, viewer3d.Cylinder{From: from, To: to, Radius: radius, Color: ink})
}

func addShaft(scene *viewer3d.Scene, e imaging.Electrode, withTail bool, metal, plastic color.NRGBA) {
	const longestGap = 8.0 // mm for each step in number, beyond a model's widest spacer
	for i := 1; i < len(e.Contacts); i++ {
		from, to := e.Contacts[i-1], e.Contacts[i]
		if r3.Norm(r3.Sub(to.Position, from.Position)) > longestGap*float64(2+to.Number-from.Number) { // two shafts under one name
			addShaft(scene, imaging.Electrode{Contacts: e.Contacts[i:]}, withTail, metal, plastic)
			e.Contacts = e.Contacts[:i]
		}
	}
	for i, c := range e.Contacts {
		half := r3.Scale(contactLength/2, direction(e.Contacts, i))
		addRod(scene, r3.Sub(c.Position, half), r3.Add(c.Position, half), contactRadius, metal)
		if i > 0 {
			addRod(scene, e.Contacts[i-1].Position, c.Position, shaftRadius, plastic)
		}
	}
	if len(e.Contacts) > 1 && withTail {
		from, to := tail(e, scene.Bounds.Center())
		addRod(scene, from, to, shaftRadius, plastic)
	}
}

// addDiscs adds a grid or a strip on its silicone, or the scalp's electrodes.
func (f Brain) addDiscs(scene *viewer3d.Scene, e imaging.Electrode, metal color.NRGBA) {
	radius := scalpRadius
	byNumber := map[int]imaging.Contact{}
	if e.Type == eeg.ECoG {
		radius = discRadius
		for i, c := range e.Contacts {
			if byNumber[c.Number] = c; i > 0 {
				radius = max(0.7, min(radius, 0.27*r3.Norm(r3.Sub(c.Position, e.Contacts[i-1].Position))))
			}
		}
		if f.Field != nil {
			radius /= 2 // so that the map shows between them
		}
	}
	silicone := paint.Alpha(paint.RGB(0x9fb4c8), 0.3)
	for _, c := range e.Contacts {
		at := f.lifted(c)
		addRod(scene, at, r3.Add(at, r3.Scale(0.5, c.Normal)), radius, metal)
		next, ok := byNumber[c.Number+1]
		if !ok || f.Field != nil {
			continue
		}
		if e.Columns == 0 {
			side := r3.Scale(1.6*radius, r3.Unit(r3.Cross(r3.Sub(next.Position, c.Position), c.Normal)))
			to := f.lifted(next)
			scene.Sheets = append(scene.Sheets, viewer3d.Sheet{Corners: [4]r3.Vec{r3.Add(at, side), r3.Add(to, side), r3.Sub(to, side), r3.Sub(at, side)}, Color: silicone})
			continue
		}
		below, ok := byNumber[c.Number+e.Columns]
		if across, also := byNumber[c.Number+e.Columns+1]; ok && also && c.Number%e.Columns != 0 {
			scene.Sheets = append(scene.Sheets, viewer3d.Sheet{Corners: [4]r3.Vec{at, f.lifted(next), f.lifted(across), f.lifted(below)}, Color: silicone})
		}
	}
}
