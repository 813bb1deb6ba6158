package figure

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
	"ictus/viewer3d"
)

// Simulation is a simulated source as the case's electrodes would record and localize it.
type Simulation struct {
	// Electrodes has the contacts and the picked place.
	Electrodes BrainContent
	// Result is nil until there is an answer.
	Result     Ref[sources.Simulation]
	Brain      casefile.BrainView
	Slices     casefile.SliceView
	OnlySlices bool
	PositiveUp bool
}

// showSimulation returns the answer for the picked place.
func showSimulation(st *review.State) Shown {
	shown := AskSimulation(st)
	if f, ok := shown.Figure.(Simulation); ok && f.Result.Get() == nil {
		shown.Figure = nil
	}
	return shown
}

// AskSimulation is showProbe, except that with no answer it has the brain, to pick a place in.
func AskSimulation(st *review.State) Shown {
	implant := st.Implant()
	if implant.Value == nil {
		return awaiting(implant)
	}
	montaged, _ := st.Montaged() // there is one, since there is an implant
	result := st.Simulation()
	f := Simulation{
		Electrodes: BrainContent{Implant: RefTo(implant.Value), Montaged: RefTo(montaged), Layer: casefile.Electrodes},
		Result:     RefTo(result.Value), Brain: st.View.Brain, Slices: st.View.Slices, OnlySlices: st.View.Simulation.Slices, PositiveUp: st.View.Traces.PositiveUp,
	}
	f.Brain.Scalp, f.Slices.Zoom = st.SimulationView().Modality == casefile.OnScalp, 1
	if f.Electrodes.Position, f.Electrodes.Pointed = st.SimulatedPosition(); !f.Electrodes.Pointed {
		f.Electrodes.Position = Crosshair(st, implant.Value)
	}
	f.Brain = Brain{BrainContent: f.Electrodes, View: f.Brain}.facingFinding().View
	if len(implant.Value.Electrodes) == 0 { // there is no use in picking a place yet
		result.Err = imaging.NeedContacts
	}
	return Shown{Figure: f, Stale: implant.Pending || result.Pending, Err: result.Err}
}

// ActivityTitle names what a simulated source does.
func ActivityTitle(a simulate.Activity) string {
	return map[simulate.Activity]string{simulate.SporadicSpikes: "Spikes", simulate.SustainedSpikes: "Rhythmic spikes", simulate.FastActivity: "Fast activity"}[a]
}

// SimulationLayout says where the parts are. One that has no room is empty.
type SimulationLayout struct {
	Verdict, Patch, Brain, Slices, Signals paint.Rect
}

// Layout shows the patch beside its localization, over the slices, where there is room,
// and otherwise one picture with both.
func (f Simulation) Layout(bounds paint.Rect) SimulationLayout {
	var l SimulationLayout
	pictures, large := bounds, bounds.W >= 760 && bounds.H >= 400
	if f.Result.Get() != nil {
		l.Verdict = paint.Rect{W: bounds.W, H: 48}
		share := 0.56
		if large {
			l.Verdict.H, share = 66, 0.64
		}
		body := bounds.Inset(0, l.Verdict.H, 0, 0)
		pictures, l.Signals = body.Inset(0, 0, math.Round((1-share)*body.W), 0), body.Inset(math.Round(share*body.W), 0, 0, 0)
	}
	switch sliced := f.Electrodes.anatomy().MRI != nil; {
	case sliced && large && f.Result.Get() == nil:
		l.Brain, l.Slices = pictures.Inset(0, 0, pictures.W/2, 0), pictures.Inset(pictures.W/2, 0, 0, 0)
	case sliced && large:
		top := math.Round(0.57 * pictures.H)
		l.Brain, l.Slices = pictures.Inset(0, 0, 0, pictures.H-top), pictures.Inset(4, top, 0, 4)
	case sliced && f.OnlySlices:
		l.Slices = pictures
	default:
		l.Brain = pictures
	}
	if large && f.Result.Get() != nil {
		half := math.Round(l.Brain.W / 2)
		l.Patch, l.Brain = l.Brain.Inset(0, 0, l.Brain.W-half, 0), l.Brain.Inset(half, 0, 0, 0)
	}
	return l
}

// content adds the patch, the localization or both. That of a source that is not seen
// would be the background's, and is left out.
func (f Simulation) content(patch, mapped bool) BrainContent {
	s, p := f.Electrodes, f.Result.Get()
	if p == nil {
		return s
	}
	field := simulationField{f.Result, patch, mapped && p.Visibility() != sources.Unseen}
	switch s.Field = field; {
	case patch: // a dipole would hide it
	case field.mapped:
		s.Dipoles, s.Featured = RefTo(&p.Sources), RefTo(p.Findings[0])
	default:
		s.Title = "Nothing to localize"
	}
	return s
}

// onSlices returns the figure that is drawn in the layout's Slices.
func (f Simulation) onSlices() Slices {
	s := f.content(true, true)
	s.Title = "On the MRI"
	return Slices{BrainContent: s, View: f.Slices}
}

// Draw implements Figure.
func (f Simulation) Draw(ctx context.Context, c paint.Canvas) error {
	return f.Render(ctx, c, new([2]viewer3d.Renderer), viewer3d.Fine)
}

// Render draws the layout's Patch and Brain with renderers that the caller keeps.
func (f Simulation) Render(ctx context.Context, c paint.Canvas, with *[2]viewer3d.Renderer, quality viewer3d.Quality) error {
	l := f.Layout(c.Bounds)
	if l.Patch.W > 0 {
		f.drawBrain(c.Sub(l.Patch), f.content(true, false), &with[0], quality)
	}
	if l.Brain.W > 0 {
		f.drawBrain(c.Sub(l.Brain), f.content(l.Patch.W == 0, true), &with[1], quality)
	}
	if p := f.Result.Get(); p != nil {
		f.drawVerdict(c.Sub(l.Verdict), p)
		f.drawSignals(c.Sub(l.Signals), p)
	}
	if l.Slices.W > 0 {
		return f.onSlices().Draw(ctx, c.Sub(l.Slices))
	}
	return nil
}

func (f Simulation) drawBrain(c paint.Canvas, s BrainContent, renderer *viewer3d.Renderer, quality viewer3d.Quality) {
	brain, l, p := Brain{BrainContent: s, View: f.Brain}, s.legend(), f.Result.Get()
	area := c.Bounds.Inset(12, 18, 12, 14)
	if l.scale.Ramp != nil || c.Bounds.W >= 300 {
		area = area.Inset(0, 0, 30, 0)
	}
	if c.Bounds.W < 300 {
		brain.View.HideLabels, l.keys = true, nil
	}
	picture, lens := brain.renderIn(c, area, renderer, quality)
	if picture.UnitsPerMM == 0 {
		return
	}
	taken, _ := brain.drawSides(c, area)
	if p != nil {
		brain.Pointed, taken = false, append(taken, drawPatch(c, brain, lens, s.Field.(simulationField))...)
	}
	brain.drawLabels(c, lens, &picture, taken)
	l.draw(c, c.Bounds)
	s.drawTemplateNotice(c, c.Bounds.H-9)
}

func (f Simulation) drawVerdict(c paint.Canvas, p *sources.Simulation) {
	verdict, good := p.Verdict()
	headline, plain, step := paint.Style{Size: 13, Bold: true, Ink: c.Warning}, small, 13.5
	if c.Bounds.H > 60 {
		headline.Size, plain, step = 17, paint.Style{Size: 12.5}, 18
	}
	if good {
		headline.Ink = c.Pick(0x0b7a34, 0x6fdc8c)
	}
	c.Fill(c.Bounds, c.Panel)
	y := headline.Size - 2.5
	c.Text(6, y, headline.Fit(verdict, c.Bounds.W-12), headline)
	for _, line := range simulationFacts(p, c.Bounds.H > 60) {
		y += step
		c.Text(6, y+1, plain.Fit(line, c.Bounds.W-12), plain)
	}
}

// simulationFacts returns a line on the source, and one on what becomes of it.
func simulationFacts(p *sources.Simulation, long bool) []string {
	best, finding := p.Traces[0], p.Findings[0]
	source := fmt.Sprintf("%s cm², %s, %.0f mm from %s", phrase.Number(p.Truth.Source.AreaCM2, 2), cmp.Or(p.Region, "no labelled region"), p.NearestMM, p.Nearest)
	seen := fmt.Sprintf("%s µV on %s, %s × the background", phrase.Number(best.Microvolts, 2), best.Name, phrase.Number(best.Ratio, 2))
	if !long {
		return []string{source, seen}
	}
	source = fmt.Sprintf("%s simulated on %s (centre %s mm).", ActivityTitle(p.Asked.Activity), source, positionText(p.Truth.Source.Position))
	traces := cmp.Or(map[int]string{0: "no trace", 1: "that trace"}[p.Showing], fmt.Sprint(p.Showing, " traces"))
	seen = fmt.Sprintf("At best %s; plain on %s.", seen, traces)
	if p.Visibility() != sources.Unseen {
		seen += fmt.Sprintf(" sLORETA's peak is %.0f mm from the centre, and the dipole %.0f mm (fit %s).", p.PeakErrorMM(), p.DipoleErrorMM(), percent(finding.Dipole.Fit))
	}
	return []string{source, seen}
}

// Caption implements Figure.
func (f Simulation) Caption() string {
	p := f.Result.Get()
	if p == nil {
		return f.Electrodes.anatomyCaption()
	}
	measured, strength, band := "the pattern whose power rose most", "0.03 nA·m/mm² RMS", p.Asked.Activity.Band()
	if p.Averaged > 0 {
		measured, strength = fmt.Sprintf("the mean of %d spikes at their true times", p.Averaged), "1 nA·m/mm²"
	}
	_, plain := p.Thresholds()
	return sentences(fmt.Sprintf("A simulation, not the patient's signals: a neural mass on the green patch, of about %s, over simulated background, in the %s montage. "+
		"It is plain from %g times the background's RMS at %g–%g Hz. Colour: sLORETA of %s, from %g %% of its maximum; yellow dot: its peak; arrow: the dipole; "+
		"green dot: the patch's centre. One head model both simulates and localizes, so this is a best case.", strength, p.Montage, plain, band.Low, band.High, measured, simulationScale.Low),
		headCaption(p.Localizer), f.Electrodes.anatomyCaption())
}

// Pick returns the place under a point of a picture that Render drew, at some pixels in a unit.
func (f Simulation) Pick(bounds paint.Rect, at paint.Point, with *[2]viewer3d.Renderer, density float64) (r3.Vec, bool) {
	l := f.Layout(bounds)
	for i, box := range []paint.Rect{l.Patch, l.Brain} {
		if box.Contains(at) {
			hit, ok := with[i].Pick(int(at.X*density), int(at.Y*density))
			return hit.Position, ok
		}
	}
	if !l.Slices.Contains(at) {
		return r3.Vec{}, false
	}
	at = paint.Point{X: at.X - l.Slices.X, Y: at.Y - l.Slices.Y}
	plane, ok := f.onSlices().Layout(paint.Rect{W: l.Slices.W, H: l.Slices.H}).At(at)
	return plane.World(at), ok
}
