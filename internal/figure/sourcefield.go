package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/viewer3d"
)

// addComponents adds a topography, a source map or the blind spots, and says what
// is stale or missing.
func (s *Stage) addComponents(st *review.State) Shown {
	if s.Layer == casefile.BlindSpots {
		return s.addBlindSpots(st, false)
	}
	c, err := st.Components()
	if err != nil {
		return Shown{Err: err}
	}
	selected := st.View.Components.Selected
	if s.Layer == casefile.Topography {
		s.Weights = Weights{Refer(c), cmp.Or(selected, cmp.Or(st.CardOrder()...), 1)}
		strongest := c.Recorded[slices.Index(c.Channels, c.Strongest(s.Weights.Component))]
		if p, ok := s.Implant.Get().Position(strongest); ok && s.follows() {
			s.Position = p
		}
		return Shown{Stale: selected == 0 && st.Cards().Pending}
	}
	sources := st.Sources()
	leaders, pending := st.Leaders()
	shown := Shown{Stale: sources.Pending || (pending && !slices.Contains(st.Ticked(), selected)), Err: sources.Err}
	if sources.Value == nil {
		return shown
	}
	own := s.feature(st, sources.Value, sources.Value.Featured(selected, leaders), ICACaption(c))
	shown.Stale, shown.Err = shown.Stale || own.Stale, own.Err
	return shown
}

// feature adds the dipoles with one finding's map, and the index if it is asked for.
func (s *Stage) feature(st *review.State, sources *review.Sources, featured *review.Finding, origin string) Shown {
	s.Dipoles, s.Featured = Refer(sources), Refer(featured)
	s.Field = sourceField{Refer(sources.Localizer), Refer(s.anatomy()), origin, s.Featured, s.Layer == casefile.SpikeMusic}
	if s.follows() {
		s.Position = featured.Dipole.Position
	}
	if !st.View.Brain.Index {
		return Shown{}
	}
	ranking, _ := st.Ranking()
	s.Results = results(ranking)
	return Shown{Stale: ranking.Stale, Err: st.Index().Err}
}

// follows reports whether the crosshair is free to follow the component.
func (s Stage) follows() bool {
	return !s.Pointed && (s.Selected == "" || review.ComponentOf(s.Selected) > 0)
}

// beside returns the second implantation, under the same source map or with blind
// spots of its own.
func (s Stage) beside(st *review.State) (Stage, Shown) {
	implant := st.SecondImplant()
	shown := Shown{Stale: implant.Pending, Err: implant.Err}
	if implant.Value == nil {
		return Stage{}, shown
	}
	other := Stage{Implant: Refer(implant.Value), Source: Refer(review.NoRecording), Layer: casefile.Electrodes, Scores: st.Second.Index, Title: "Second implantation"}
	switch s.Layer {
	case casefile.SourceMap, casefile.SpikeSource, casefile.SpikeMusic:
		other.Field, other.Dipoles, other.Featured = s.Field, s.Dipoles, s.Featured
	case casefile.BlindSpots:
		shown = other.addBlindSpots(st, true)
	}
	return other, shown
}

// sourceField is a component's sLORETA map, from half its maximum.
type sourceField struct {
	localizer Same[review.Localizer]
	anatomy   Same[review.Anatomy]
	// origin says what was localized.
	origin  string
	finding Same[review.Finding]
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

// ink is clear below the scale. The fringe is faint, so that it does not pass for the peak.
func (f sourceField) ink(value float32, opacity float64) color.NRGBA {
	if scale, percent := f.scale(), 100*float64(value); percent >= scale.Low {
		return paint.Alpha(scale.Color(percent), opacity*(1+scale.Fraction(percent))/2)
	}
	return color.NRGBA{}
}

var sourceScale = paint.Scale{Ramp: paint.Heat, Low: 50, High: 100, Unit: "%"}

func (f sourceField) legend() legend {
	return legend{title: "Source of " + f.finding.Get().Name + map[bool]string{true: ", MUSIC"}[f.music], scale: f.scale(), note: "The peak is the finding, not the extent"}
}

func (f sourceField) caption() string {
	finding := f.finding.Get()
	text := fmt.Sprintf("%s of %s from %g %% of its maximum; the peak is the finding, since the map overstates the extent. "+
		"Arrow: its dipole (%s), with the region that fits nearly as well.", map[bool]string{false: "sLORETA", true: "MUSIC"}[f.music], finding.Name, f.scale().Low, DipoleText(finding))
	return sentences(slices.Concat([]string{text}, finding.Trust.Warnings, []string{f.origin, headCaption(f.localizer.Get())})...)
}

func headCaption(l *review.Localizer) string {
	layers, surfaces := "one compartment", "the given surfaces"
	if l.Inputs.Scalp {
		layers = "three compartments"
	}
	if l.Inputs.Head.Estimated {
		surfaces = "envelopes of the anatomy"
	}
	regular := "cross-validated"
	if snr := l.Inputs.Settings.SNR; snr > 0 {
		regular = "SNR " + number(snr)
	}
	return sentences(append([]string{fmt.Sprintf("Head: BEM, %s, on %s; %d channels. Sources: %s, %s.",
		layers, surfaces, len(l.Used), l.Inputs.Settings.Space.Title(), regular)}, l.Warnings...)...)
}

// paintSurface colours one of the anatomy's surfaces by a value for each source.
func paintSurface(l *review.Localizer, s anatomy.Surface, values []float32, ink func(float32) color.NRGBA) []color.NRGBA {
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
	return paintSurface(f.localizer.Get(), f.anatomy.Get().Surfaces[index], f.values(), func(v float32) color.NRGBA { return f.ink(v, 1) })
}

func (f sourceField) inVolume() func(r3.Vec) color.NRGBA {
	painted := f.localizer.Get().Paint(f.values())
	toIndex := painted.ToWorld.Inverse()
	return func(p r3.Vec) color.NRGBA { return f.ink(painted.Sample(toIndex.Apply(p)), 0.9) }
}

// Describe implements Field.
func (f sourceField) Describe(p r3.Vec) string {
	if finding := f.finding.Get(); p == finding.Dipole.Position {
		return fmt.Sprintf("dipole, fit %.0f %%", math.Floor(100*finding.Dipole.Fit))
	} else if source, ok := f.localizer.Get().SourceAt(p); ok {
		return fmt.Sprintf("%.0f %% of the peak", 100*f.values()[source])
	}
	return ""
}

// addCore adds the strongest part of the source map as beads, since its peak often
// lies in a sulcus, under the cortex that can be seen.
func (s Stage) addCore(scene *viewer3d.Scene) {
	const core, radius = 0.7, 1.5 // of the scale; mm
	f, ok := s.Field.(sourceField)
	if !ok {
		return
	}
	for source, value := range f.values() {
		if percent := 100 * float64(value); f.scale().Fraction(percent) >= core {
			at := f.localizer.Get().Problem.Space.Positions[source]
			scene.Spheres = append(scene.Spheres, viewer3d.Sphere{Center: at, Radius: radius, Color: f.scale().Color(percent)})
		}
	}
}
