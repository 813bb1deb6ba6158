package figure

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
	"ictus/viewer3d"
)

// sourceField is a component's sLORETA map, from half its maximum.
type sourceField struct {
	localizer Ref[sources.Localizer]
	anatomy   Ref[imaging.Anatomy]
	// origin says what was localized.
	origin  string
	finding Ref[sources.Finding]
	// music shows MUSIC's map in its place, which is far flatter, from 95 %.
	music bool
}

func (f sourceField) values() []float32 {
	if f.music {
		return f.finding.Get().Music.Values
	}
	return f.finding.Get().Map.Values
}

func (f sourceField) scale() paint.Scale {
	scale := sourceScale
	if f.music {
		scale.Low = 95
	}
	return scale
}

// peakInk colours a fraction of a map's maximum, and is clear below the scale. The
// fringe is faint, so that it does not pass for the peak.
func peakInk(scale paint.Scale, fraction float32, opacity float64) color.NRGBA {
	if value := 100 * float64(fraction); value >= scale.Low {
		return paint.Alpha(scale.Color(value), opacity*(1+scale.Fraction(value))/2)
	}
	return color.NRGBA{}
}

var sourceScale = paint.Scale{Ramp: paint.Heat, Low: 50, High: 100, Unit: "%"}

func (f sourceField) legend() legend {
	return legend{title: "Source of " + f.finding.Get().Name + phrase.If(f.music, ", MUSIC", ""), scale: f.scale(), note: "The peak is the finding, not the extent"}
}

func (f sourceField) caption() string {
	finding := f.finding.Get()
	text := fmt.Sprintf("%s of %s from %g %% of its maximum; the peak is the finding, since the map overstates the extent. "+
		"Arrow: its dipole (%s), with the region that fits nearly as well.", phrase.If(f.music, "MUSIC", "sLORETA"), finding.Name, f.scale().Low, DipoleText(finding))
	return sentences(slices.Concat([]string{text}, finding.Trust.Warnings, []string{f.origin, headCaption(f.localizer.Get())})...)
}

func headCaption(l *sources.Localizer) string {
	layers, surfaces := "one compartment", "the given surfaces"
	if l.Inputs.Scalp {
		layers = "three compartments"
	}
	if l.Inputs.Head.Estimated {
		surfaces = "envelopes of the anatomy"
	}
	regular := "cross-validated"
	if snr := l.Inputs.Settings.SNR; snr > 0 {
		regular = "SNR " + phrase.Plain(snr)
	}
	return sentences(append([]string{fmt.Sprintf("Head: BEM, %s, on %s; %d channels. Sources: %s, %s.",
		layers, surfaces, len(l.Used), l.Inputs.Settings.Space.Title(), regular)}, l.Warnings...)...)
}

// paintSurface colours one of the anatomy's surfaces by a value for each source.
func paintSurface(l *sources.Localizer, s anatomy.Surface, values []float32, ink func(float32) color.NRGBA) []color.NRGBA {
	if s.Structure == anatomy.White {
		return nil
	}
	inks := make([]color.NRGBA, len(s.Mesh.Vertices))
	for v, value := range l.OnMesh(s.Mesh, values) {
		inks[v] = ink(value)
	}
	return inks
}

func (f sourceField) onSurface(index int) []color.NRGBA {
	return paintSurface(f.localizer.Get(), f.anatomy.Get().Surfaces[index], f.values(), func(v float32) color.NRGBA { return peakInk(f.scale(), v, 1) })
}

func (f sourceField) inVolume() func(r3.Vec) color.NRGBA {
	painted := f.localizer.Get().Paint(f.values())
	toIndex := painted.ToWorld.Inverse()
	return func(p r3.Vec) color.NRGBA { return peakInk(f.scale(), painted.Sample(toIndex.Apply(p)), 0.9) }
}

func (f sourceField) describe(p r3.Vec) string {
	if finding := f.finding.Get(); p == finding.Dipole.Position {
		return "dipole, fit " + percent(finding.Dipole.Fit)
	} else if source, ok := f.localizer.Get().SourceAt(p); ok {
		return fmt.Sprintf("%.0f %% of the peak", 100*f.values()[source])
	}
	return ""
}

// addCore adds the strongest part of the source map as beads, since its peak often
// lies in a sulcus, under the cortex that can be seen. The far hemisphere gets none.
func (f Brain) addCore(scene *viewer3d.Scene) {
	const core, radius = 0.7, 1.5 // of the scale; mm
	field, ok := f.Field.(sourceField)
	if !ok {
		return
	}
	for source, value := range field.values() {
		level, at := 100*float64(value), field.localizer.Get().Problem.Space.Positions[source]
		if field.scale().Fraction(level) >= core && !f.isFar(at) {
			scene.Spheres = append(scene.Spheres, viewer3d.Sphere{Center: at, Radius: radius, Color: field.scale().Color(level)})
		}
	}
}
