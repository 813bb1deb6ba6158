package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/inverse"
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

func (s *Stage) addBlindSpots(st *review.State, second bool) Shown {
	spots := st.BlindSpots(second)
	if spots.Value != nil {
		s.Field = blindField{Refer(s.anatomy()), Refer(spots.Value)}
	}
	return Shown{Stale: spots.Pending, Err: spots.Err}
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

// DipoleText gives a dipole's fit and place.
func DipoleText(f *review.Finding) string {
	text := fmt.Sprintf("fit %.0f %%, %.0f mm from %s", math.Floor(100*f.Dipole.Fit), f.Trust.NearestMM, f.Nearest)
	if f.Region != "" {
		return f.Region + ", " + text
	}
	return text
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

// blindField is how well a source could be localized at each place.
type blindField struct {
	anatomy Same[review.Anatomy]
	spots   Same[review.BlindSpots]
}

var (
	blindScale = paint.Scale{Ramp: paint.Power, Low: inverse.BlindMM, High: 0, Unit: "mm"}
	blindInk   = paint.RGB(0x4a4652)
)

func (blindField) legend() legend {
	return legend{title: "Blind spots", note: "Colour: the error to expect", scale: blindScale, keys: []key{{blindInk, fmt.Sprintf("blind: over %g mm", inverse.BlindMM)}}}
}

func (f blindField) caption() string {
	return sentences(fmt.Sprintf("The least error to expect in localizing one source of %g nA·m against %g µV of noise (Cramér-Rao bound): a best case. "+
		"Up to %g mm is localizable.", 1e9*inverse.StandardMoment, 1e6*inverse.StandardNoise, inverse.LocalizableMM), headCaption(f.spots.Get().Localizer))
}

func errorInk(mm float32, opacity float64) color.NRGBA {
	switch {
	case mm == 0:
		return color.NRGBA{}
	case mm >= inverse.BlindMM:
		return paint.Alpha(blindInk, 0.75*opacity)
	}
	return paint.Alpha(blindScale.Color(float64(mm)), opacity)
}

func (f blindField) onSurface(index int) []color.NRGBA {
	spots := f.spots.Get()
	if f.anatomy.Get().Surfaces[index].Structure != anatomy.Cortex {
		return nil
	}
	return paintSurface(spots.Localizer, f.anatomy.Get().Surfaces[index], spots.ErrorMM, func(mm float32) color.NRGBA { return errorInk(mm, 0.7) })
}

func (f blindField) inVolume() func(r3.Vec) color.NRGBA {
	painted := f.spots.Get().Localizer.Paint(f.spots.Get().ErrorMM)
	toIndex := painted.ToWorld.Inverse()
	return func(p r3.Vec) color.NRGBA { return errorInk(painted.Nearest(toIndex.Apply(p)), 0.6) }
}

// Describe implements Field.
func (f blindField) Describe(p r3.Vec) string {
	source, ok := f.spots.Get().Localizer.SourceAt(p)
	switch {
	case !ok:
		return ""
	case f.spots.Get().ErrorMM[source] >= inverse.BlindMM:
		return "blind"
	}
	return "expected error " + paint.Number(float64(f.spots.Get().ErrorMM[source]), 2) + " mm"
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

// drawDipoles draws over the picture, so that no cortex hides a deep dipole. The
// featured one gets its confidence region and sLORETA's peak. With labels, each is
// named.
func (s Stage) drawDipoles(c paint.Canvas, labels *labeller, unitsPerMM float64, project func(r3.Vec) (paint.Point, bool)) {
	const arrowMM = 16
	sources := s.Dipoles.Get()
	if sources == nil {
		return
	}
	halo := paint.Alpha(c.Background, 0.85)
	for _, f := range sources.Findings {
		at, near := project(f.Dipole.Position)
		ink, width := c.Pick(0x59626f, 0xaab3c0), 1.4
		if f == s.Featured.Get() {
			ink, width = c.Pick(0x0846b8, 0x5ee6ff), 2.6
			for _, source := range f.Dipole.Region {
				if dot, near := project(sources.Localizer.Problem.Space.Positions[source]); near {
					c.Disc(dot, 1.1, paint.Alpha(ink, 0.5))
				}
			}
			if peak, near := project(f.Map.Position); near {
				c.Disc(peak, 3.6, paint.RGB(0x101010))
				c.Disc(peak, 2.6, sourceScale.Color(100))
			}
			if near {
				c.Ring(at, max(4.5, f.Dipole.RegionMM*unitsPerMM), 1, ink)
			}
		}
		if !near {
			continue
		}
		tip, _ := project(r3.Add(f.Dipole.Position, r3.Scale(arrowMM, r3.Unit(f.Dipole.Moment))))
		c.Arrow(at, tip, width+1.6, halo)
		c.Arrow(at, tip, width, ink)
		c.Disc(at, width, ink)
		if labels != nil {
			labels.taken = append(labels.taken, paint.Rect{X: min(at.X, tip.X) - 3, Y: min(at.Y, tip.Y) - 3, W: math.Abs(tip.X-at.X) + 6, H: math.Abs(tip.Y-at.Y) + 6})
			labels.put(at, 10, f.Name, paint.Style{Size: 11, Bold: f == s.Featured.Get(), Ink: ink})
			labels.dipoles = append(labels.dipoles, Marker{Trace: f.Name, Finding: f, Position: f.Dipole.Position, At: at, Radius: 5, depth: math.Inf(-1)})
		}
	}
}
