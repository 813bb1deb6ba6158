// Package timefreq is the view of the time-frequency map.
package timefreq

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/ui/internal/timeline"
)

// View is the map under the traces.
type View struct {
	host.Tab
	plot               *plot.Plot
	host               *host.Host
	timeline           *timeline.Timeline
	scope, unit, width *host.Button
}

var scopes = map[casefile.Scope]string{
	casefile.OneTrace: "Channel", casefile.ElectrodeMean: "Electrode, mean", casefile.ElectrodeEach: "Electrode, each channel",
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, plot: plot.New(h)}
	v.timeline = timeline.New(h, v.plot)
	p := v.plot
	p.OnShown, p.OnHover, p.OnTap, p.OnDrag = v.follow, v.hover, v.tap, v.drag
	p.OnScroll = func(at paint.Point, across, down float64, held fyne.KeyModifier) {
		_, l := v.shown()
		v.timeline.Scroll(l.Axis, at, across+down, held)
	}
	v.scope = h.NewChoice("", "Show the selected channel, or its whole electrode", func() []*fyne.MenuItem {
		return host.Options([]casefile.Scope{casefile.OneTrace, casefile.ElectrodeMean, casefile.ElectrodeEach}, h.State().View.TimeFreq.Scope,
			host.Lookup(scopes),
			func(s casefile.Scope) { h.UpdateView(func(view *casefile.View) { view.TimeFreq.Scope = s }) })
	})
	v.unit = h.NewChoice("", "The unit and the top of the colour scale", v.unitItems)
	v.width = h.NewChoice("", "More cycles resolve frequency, and fewer resolve time", func() []*fyne.MenuItem {
		return host.Options([]float64{3, 5, 7, 10, 14}, h.State().Settings.Cycles, cycles, func(n float64) {
			h.Try(h.Session.Configure("change wavelets", func(s *casefile.Settings) { s.Cycles = n }))
		})
	})
	v.Tab = host.NewTab("timefreq", "Time-frequency", v.plot, v.scope, v.unit, v.width)
	return v
}

func cycles(n float64) string { return fmt.Sprint(n, " cycles") }

func scaleName(view casefile.TimeFreqView) string {
	if view.ZScore {
		return fmt.Sprint("z-score up to ", view.Top)
	}
	return fmt.Sprint("up to ", view.Top, " dB")
}

func (v *View) unitItems() []*fyne.MenuItem {
	current := v.host.State().View.TimeFreq
	var scales []casefile.TimeFreqView
	for _, top := range []float64{10, 20, 30, 40} {
		scales = append(scales, casefile.TimeFreqView{Scope: current.Scope, Top: top})
	}
	for _, top := range []float64{5, 20, 100, 500} {
		scales = append(scales, casefile.TimeFreqView{Scope: current.Scope, ZScore: true, Top: top})
	}
	return host.Options(scales, current, scaleName, func(chosen casefile.TimeFreqView) {
		v.host.UpdateView(func(view *casefile.View) { view.TimeFreq = chosen })
	})
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.scope.Label(scopes[st.View.TimeFreq.Scope])
	v.unit.Label(scaleName(st.View.TimeFreq))
	v.width.Label(cycles(st.Settings.Cycles))
	shown := figure.ShowTimeFreq(st)
	// The last page's map, under its own axis, is calmer than a blank one.
	if f, ok := shown.Figure.(figure.TimeFreq); ok && f.Page != f.Result.Get().Inputs.Page && v.plot.Figure() != nil {
		shown.Figure = v.plot.Figure()
	}
	v.plot.Set(shown, "")
	v.follow()
}

func (v *View) shown() (figure.TimeFreq, figure.TimeFreqLayout) {
	f := v.plot.Figure().(figure.TimeFreq)
	return f, f.Layout(v.plot.Bounds())
}

func (v *View) follow() {
	if v.plot.Figure() != nil {
		_, l := v.shown()
		v.timeline.PlaceCursor(l.Axis, paint.Dark())
	}
}

func (v *View) hover(at paint.Point) desktop.Cursor {
	f, l := v.shown()
	cursor := v.timeline.Hover(l.Axis, at, timeline.GripAt(l.Axis, f.Events, at))
	row, ok := l.Rows.At(at.Y)
	hz, time := l.Frequency(row, at.Y), l.Time(at.X)
	switch {
	case ok && at.X < l.Plot.X:
		v.host.Readout(phrase.Number(hz, 3) + " Hz    Drag along this axis to set the band of the epileptogenicity map")
		return desktop.VResizeCursor
	case ok && l.Plot.Contains(at):
		v.host.Readout(fmt.Sprintf("%s    %s    %s Hz    %s %s", f.Clock(time, 3), f.Relative(time), phrase.Number(hz, 3),
			phrase.Fixed(f.Value(row, time, hz), 1), f.Scale().Unit))
	default:
		v.host.Readout("")
	}
	return cursor
}

func (v *View) tap(at paint.Point, _ fyne.KeyModifier) {
	f, l := v.shown()
	if row, ok := l.Rows.At(at.Y); ok && l.Rows.Count > 1 {
		v.host.Session.SelectTrace(f.Result.Get().Inputs.Traces[row].Name)
	}
	if l.Plot.Contains(at) {
		v.timeline.Tap(l.Axis, at, timeline.GripAt(l.Axis, f.Events, at))
	}
}

// narrowestBand, in Hz, keeps a twitch of the hand from setting a band.
const narrowestBand = 4

func (v *View) drag(from paint.Point, _ fyne.KeyModifier) plot.Drag {
	f, l := v.shown()
	row, ok := l.Rows.At(from.Y)
	if !ok || from.X >= l.Plot.X {
		return v.timeline.Drag(l.Axis, from, timeline.GripAt(l.Axis, f.Events, from))
	}
	return func(to paint.Point, _ bool) {
		band := eeg.Band{Low: math.Round(l.Frequency(row, max(from.Y, to.Y))), High: math.Round(l.Frequency(row, min(from.Y, to.Y)))}
		if band.High-band.Low >= narrowestBand {
			v.host.Readout(fmt.Sprintf("Band %g–%g Hz", band.Low, band.High))
			v.host.Try(v.host.Session.Configure("change band", func(s *casefile.Settings) { s.Band = band }))
		}
	}
}
