package figure

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
)

var (
	patchInk = paint.RGB(0x12b04a)
	// probeScale starts higher than a source's, so that the patch shows beside the map.
	probeScale = paint.Scale{Ramp: paint.Heat, Low: 80, High: 100, Unit: "%"}
)

// probeField is a simulated patch, sLORETA's map of it, or the one over the other.
type probeField struct {
	probe         Same[review.Probe]
	patch, mapped bool
}

func (f probeField) values() []float32 { return f.probe.Get().Findings[0].Map.Values }

func (f probeField) legend() legend {
	var l legend
	if f.patch {
		l.title, l.keys = "Simulated source", []key{{patchInk, "true patch"}}
	}
	if f.mapped {
		l.title, l.scale = "Localization", probeScale
	}
	if f.mapped && f.patch {
		l.title = "Source (green) and its map"
	}
	return l
}

func (probeField) caption() string { return "" }

func probeInk(value float32, opacity float64) color.NRGBA {
	if percent := 100 * float64(value); percent >= probeScale.Low {
		return paint.Alpha(probeScale.Color(percent), opacity*(1+probeScale.Fraction(percent))/2)
	}
	return color.NRGBA{}
}

func (f probeField) onSurface(index int) []color.NRGBA {
	p := f.probe.Get()
	surface := p.Anatomy.Surfaces[index]
	if surface.Structure == anatomy.White {
		return nil
	}
	inks := make([]color.NRGBA, len(surface.Mesh.Vertices))
	if f.mapped {
		for v, value := range p.Localizer.OnMesh(surface.Mesh, f.values()) {
			inks[v] = probeInk(value, 1)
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

func (f probeField) inVolume() func(r3.Vec) color.NRGBA {
	const stepMM = 1
	p := f.probe.Get()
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
			return probeInk(painted.Sample(toMap.Apply(at)), 0.7)
		}
		return color.NRGBA{}
	}
}

// Describe implements Field.
func (f probeField) Describe(at r3.Vec) string {
	if source, ok := f.probe.Get().Localizer.SourceAt(at); ok && f.mapped {
		return fmt.Sprintf("%.0f %% of the peak", math.Floor(100*float64(f.values()[source])))
	}
	return ""
}
