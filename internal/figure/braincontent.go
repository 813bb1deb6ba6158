package figure

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/sources"
)

// BrainContent is what the 3D brain and the slices both show: the electrodes on the
// anatomy, a result, and the selection.
type BrainContent struct {
	Implant  Ref[imaging.Implant]
	Montaged Ref[signals.Montaged]
	// Layer says what is drawn: Results on the contacts, or Field on the brain.
	Layer   casefile.Layer
	Results Results
	Field   brainField
	// Weights is the component whose topography is on the contacts.
	Weights componentWeights
	// Dipoles holds the ticked components' sources, and Featured is Field's.
	Dipoles  Ref[sources.Sources]
	Featured Ref[sources.Finding]
	// Link joins a signal of the surface with a depth contact.
	Link pairLink
	// Rates are the rates of a kind of event, on the contacts.
	Rates Ref[measure.Scores]
	// Resection is nil with none.
	Resection Ref[imaging.Resection]
	// Scores is the index that came with a second implantation.
	Scores []casefile.Score
	// Title, where set, replaces the result's.
	Title string

	Selected string
	// Position is the selected place. It is the user's own pick where Pointed is
	// set, and otherwise a trace's or the brain's centre.
	Position r3.Vec
	Pointed  bool
}

// brainField is a result that colours the brain itself.
type brainField interface {
	legend() legend
	caption() string
	// onSurface returns a colour for each vertex of one of the anatomy's surfaces,
	// or nil.
	onSurface(index int) []color.NRGBA
	// inVolume returns the colour at each point, which is clear where there is none.
	inVolume() func(p r3.Vec) color.NRGBA
	// describe says what it holds at a point, or "".
	describe(p r3.Vec) string
}

// showBrainContent gathers a layer for the surfaces or for the volume. The content has no
// Implant where there is nothing to draw, and the Shown never has a Figure.
func showBrainContent(st *review.State, layer casefile.Layer, inVolume bool) (BrainContent, Shown) {
	implant := st.Implant()
	if implant.Value == nil {
		return BrainContent{}, awaiting(implant)
	}
	montaged, _ := st.Analysed() // there is one, since there is an implant
	s := BrainContent{Implant: RefTo(implant.Value), Montaged: RefTo(montaged), Layer: layer, Selected: st.AnalysedTrace(st.View.Trace)}
	s.Position, s.Pointed = Crosshair(st, implant.Value), st.View.HasPosition
	resection := st.Resection()
	s.Resection = RefTo(resection.Value)
	shown := Shown{Stale: implant.Pending || resection.Pending, Err: resection.Err}
	if !implant.Value.Intracranial() && len(implant.Value.Unplaced) > 0 {
		shown.Err = imaging.NeedContacts
	}
	if timed := layer == onset.T.Layer() || layer == casefile.MapT; timed && st.OffMap() {
		s.Title = "No map at this time"
		return s, shown
	}
	if m := measure.ForLayer(interictal.Measures, layer); m != nil {
		shown.include(s.addRates(st, m))
		return s, shown
	}
	switch layer {
	case casefile.MapT, casefile.MapDelay:
		image := st.Image(inVolume)
		shown.include(awaiting(image))
		if image.Value != nil {
			s.Field = newMapField(st, image.Value, layer == casefile.MapDelay)
		}
	case casefile.Topography, casefile.SourceMap, casefile.BlindSpots:
		shown.include(s.addComponents(st))
	case casefile.SpikeSource, casefile.SpikeMusic, casefile.ScalpMap:
		shown.include(s.addSpikes(st))
	case casefile.DepthPair:
		shown.include(s.addPair(st))
	default:
		ranking, _ := st.Ranking() // electrodes are shown without it
		s.Results, shown.Stale = results(ranking), shown.Stale || ranking.Stale
	}
	return s, shown
}

// Crosshair returns the selected place in the brain.
func Crosshair(st *review.State, implant *imaging.Implant) r3.Vec {
	if st.View.HasPosition {
		return st.View.Position.Vec()
	}
	if montaged, err := st.Montaged(); err == nil {
		d, _ := montaged.Trace(st.Focus())
		if p, ok := implant.Position(d); ok {
			return p
		}
	}
	return implant.Anatomy.Bounds.Center()
}

func (s BrainContent) anatomy() *imaging.Anatomy { return s.Implant.Get().Anatomy }

// onContacts returns the values of the seizure's measure that colours the contacts, or nil.
// Over a source map that is EI.
func (s BrainContent) onContacts() *measure.Scores {
	if s.Dipoles.Get() != nil {
		return s.Results.Ranking().Of(onset.EI)
	}
	return s.Results.Ranking().Of(measure.ForLayer(onset.Measures, s.Layer))
}

// best names the trace with the highest result on the contacts, or is "".
func (s BrainContent) best() string {
	if scores := s.onContacts(); scores != nil {
		for _, row := range s.Results.Ranking().Sorted(scores.Measure.Sort(), false) {
			if row.Score(scores.Measure).StandsOut {
				return row.Trace.Name
			}
		}
	}
	return ""
}

// ValueText writes the result that colours a trace, or "".
func (s BrainContent) ValueText(trace string) string {
	scores := cmp.Or(s.Rates.Get(), s.onContacts())
	if scores == nil || !slices.Contains(signals.Names(scores.Traces), trace) {
		return ""
	}
	score := scores.Of(trace)
	return strings.TrimSpace(scores.Measure.Labelled(score.Value) + "  " + score.Suspect.Tag())
}

// Describe says where a point is and what the field holds there.
func (s BrainContent) Describe(p r3.Vec) []string {
	lines := []string{positionText(p) + " mm"}
	if region := s.anatomy().Region(p); region != "" {
		lines = append(lines, region)
	}
	if s.Field != nil {
		if text := s.Field.describe(p); text != "" {
			lines = append(lines, text)
		}
	}
	if text := s.Resection.Get().Text(p); text != "" {
		lines = append(lines, text)
	}
	return lines
}

func (s BrainContent) legend() legend {
	var l legend
	switch scores := s.onContacts(); {
	case s.Field != nil:
		if l = s.Field.legend(); scores != nil || s.Scores != nil {
			l.also = greenEI
		}
	case s.Rates.Get() != nil:
		l = legendOf(s.Rates.Get())
	case s.Scores != nil:
		l.scale = greenEI
	case s.Weights.Component > 0:
		l = legend{title: "Topography of " + components.ComponentName(s.Weights.Component), scale: weightScale}
	case scores != nil && len(s.Implant.Get().Electrodes) > 0:
		l = legendOf(scores)
	}
	l.title = cmp.Or(s.Title, s.Link.title, l.title)
	l.note = cmp.Or(s.Link.note, l.note, s.withheldNote())
	return l
}

func (s BrainContent) layerCaption() string {
	var parts []string
	if s.Field != nil {
		parts = append(parts, s.Field.caption())
	}
	if rates := s.Rates.Get(); rates != nil {
		parts = append(parts, phrase.Capital(rates.Measure.Noun)+" on each channel.", rates.Caption)
	}
	if c := s.Weights.Components.Get(); c != nil {
		parts = append(parts, "Weights of "+components.ComponentName(s.Weights.Component)+" on the contacts, relative to the largest.", ICACaption(c))
	}
	if parts = append(parts, s.Link.caption); s.Field != nil && s.onContacts() != nil {
		parts = append(parts, "Green spheres: epileptogenicity index of 0.3 or more.", s.onContacts().Caption)
	}
	return sentences(parts...)
}

func anatomyCaption(a *imaging.Anatomy) string {
	if a.Template {
		return "Brain: " + a.Name + ", not the patient's own anatomy."
	}
	return "Brain: the patient's own."
}

func (s BrainContent) anatomyCaption() string {
	return sentences(anatomyCaption(s.anatomy()), s.Implant.Get().Warning())
}

// Caption implements Figure.
func (s BrainContent) Caption() string {
	if scores := s.onContacts(); scores != nil && s.Field == nil {
		return sentences(titleOf(scores)+".", rankingCaption(s.Results.Ranking()), s.anatomyCaption())
	}
	return sentences(s.layerCaption(), s.anatomyCaption())
}

const templateNotice = "Template brain, not the patient's"

func (s BrainContent) drawTemplateNotice(c paint.Canvas, y float64) {
	if s.anatomy().Template {
		c.Text(6, y, templateNotice, muted(c, small))
	}
}
