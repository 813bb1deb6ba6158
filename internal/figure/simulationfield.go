package figure

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/study/sources"
)

var (
	patchInk = paint.RGB(0x12b04a)
	// simulationScale starts higher than a source's, so that the patch shows beside the map.
	simulationScale = paint.Scale{Ramp: paint.Heat, Low: 80, High: 100, Unit: "%"}
)

// simulationField is a simulated patch, sLORETA's map of it, or the one over the other.
type simulationField struct {
	simulation    Ref[sources.Simulation]
	patch, mapped bool
}

func (f simulationField) values() []float32 { return f.simulation.Get().Findings[0].Map.Values }

func (f simulationField) legend() legend {
	var l legend
	if f.patch {
		l.title, l.keys = "Simulated source", []key{{patchInk, "true patch"}}
	}
	if f.mapped {
		l.title, l.scale = "Localization", simulationScale
	}
	if f.mapped && f.patch {
		l.title = "Source (green) and its map"
	}
	return l
}

func (simulationField) caption() string { return "" }

func (f simulationField) onSurface(index int) []color.NRGBA {
	p := f.simulation.Get()
	surface := p.Anatomy.Surfaces[index]
	if surface.Structure == anatomy.White {
		return nil
	}
	inks := make([]color.NRGBA, len(surface.Mesh.Vertices))
	if f.mapped {
		for v, value := range p.Localizer.OnMesh(surface.Mesh, f.values()) {
			inks[v] = peakInk(simulationScale, value, 1)
		}
	}
	if f.patch && index == p.Truth.Surface {
		for _, t := range p.Truth.Triangles {
			for _, v := range surface.Mesh.Triangles[t] {
				inks[v] = patchInk
			}
		}
	}
	return inks
}

func (f simulationField) inVolume() func(r3.Vec) color.NRGBA {
	const stepMM = 1
	p := f.simulation.Get()
	patch := anatomy.VolumeAround(anatomy.Bounds(p.Truth.Dipoles), 3*stepMM, stepMM)
	painted := p.Localizer.Paint(f.values())
	toPatch, toMap := patch.ToWorld.Inverse(), painted.ToWorld.Inverse()
	for _, at := range p.Truth.Dipoles {
		patch.Set(toPatch.Apply(at), 1)
	}
	return func(at r3.Vec) color.NRGBA {
		switch {
		case f.patch && patch.Sample(toPatch.Apply(at)) > 0.15:
			return patchInk
		case f.mapped:
			return peakInk(simulationScale, painted.Sample(toMap.Apply(at)), 0.7)
		}
		return color.NRGBA{}
	}
}

func (f simulationField) describe(at r3.Vec) string {
	if source, ok := f.simulation.Get().Localizer.SourceAt(at); ok && f.mapped {
		return percent(float64(f.values()[source])) + " of the peak"
	}
	return ""
}

// drawPatch marks the patch over a picture of the brain, since most of it lies in sulci,
// and joins its centre to sLORETA's peak. It returns the room that labels must leave.
func drawPatch(c paint.Canvas, brain Brain, l lens, field simulationField) (taken []paint.Rect) {
	const mostDots = 1500
	p := field.simulation.Get()
	dot := func(at paint.Point, place r3.Vec, ink color.NRGBA) {
		drawSpot(c, at, 2.9, ink, brain.isFar(place))
		taken = append(taken, paint.Rect{X: at.X - 4, Y: at.Y - 4, W: 8, H: 8})
	}
	centre, _, _ := l.project(p.Truth.Source.Position)
	low, high := centre, centre
	for i := 0; i < len(p.Truth.Dipoles); i += 1 + len(p.Truth.Dipoles)/mostDots {
		at, _, _ := l.project(p.Truth.Dipoles[i])
		low, high = paint.Point{X: min(low.X, at.X), Y: min(low.Y, at.Y)}, paint.Point{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
		if field.patch && !brain.isFar(p.Truth.Dipoles[i]) {
			c.Fill(paint.Rect{X: at.X - 0.6, Y: at.Y - 0.6, W: 1.2, H: 1.2}, paint.Alpha(patchInk, 0.6))
		}
	}
	if peak, _, _ := l.project(p.Findings[0].Map.Position); field.mapped {
		c.Line(centre, peak, 1.2, c.Ink)
		dot(peak, p.Findings[0].Map.Position, simulationScale.Color(100))
	}
	dot(centre, p.Truth.Source.Position, patchInk)
	if far := brain.farSuffix(p.Truth.Source.Position); far != "" {
		text, style := "far side"+far, paint.Style{Size: 11, Bold: true, Align: paint.Middle}
		c.Tag(centre.X, high.Y+10, text, style, paint.Alpha(c.Background, 0.85))
		taken = append(taken, style.Box(centre.X, high.Y+10, text))
	}
	return append(taken, paint.Rect{X: low.X, Y: low.Y, W: high.X - low.X, H: high.Y - low.Y})
}
