package figure

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/analysis/inverse"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/numeric/order"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/depth"
)

// Distances plots how far the components' dipoles lie from the depth contacts.
type Distances struct {
	Result Ref[depth.Distances]
	// Selected is the pair's, whose component stands out.
	Selected casefile.DepthView
}

// ShowDistances returns the plots.
func ShowDistances(st *review.State) Shown {
	result := st.Distances()
	shown := awaiting(result)
	if result.Value != nil {
		shown.Figure = Distances{RefTo(result.Value), casefile.DepthView{Modality: st.SurfaceModality(), Signal: st.View.Depth.Signal}}
	}
	return shown
}

func joinWith[T any](values []T, name func(T) string) string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = name(v)
	}
	return strings.Join(names, ", ")
}

func (f Distances) method() string {
	d := f.Result.Get()
	return sentences(append([]string{fmt.Sprintf("Distance from a component's dipole to the depth contacts that it correlates with, or for another component to all of them (mean). "+
		"%d of %d components have a dipole that fits %.0f %% or more. Bands: %s. Epochs: %s s. Montages: %s.", d.Fitted, d.Components, 100*inverse.ConclusiveFit,
		joinWith(d.Plan.Bands, BandText), joinWith(d.Plan.Epochs, phrase.Plain), joinWith(d.Plan.Montages, func(m eeg.Montage) string { return string(m) })),
		anatomyCaption(d.Anatomy)}, d.Warnings...)...)
}

// Caption implements Figure.
func (f Distances) Caption() string {
	return sentences("A dot for each component in each band, epoch and montage, so dots are not independent; boxes show median and quartiles.", f.method())
}

func (f Distances) selects(row depth.Distance) bool {
	return row.Modality == f.Selected.Modality && row.Finding.Name == f.Selected.Signal
}

// DistanceStrip is one group of distances, drawn along a line.
type DistanceStrip struct {
	Axis
	// Title heads the first strip of a comparison.
	Title, Name string
	// Rows are in order of distance.
	Rows []depth.Distance
}

// Dot returns the place of one of the strip's rows. They are spread across the strip by
// the golden ratio, which keeps neighbours apart.
func (s DistanceStrip) Dot(i int) paint.Point {
	_, across := math.Modf(0.5 + float64(i)*math.Phi)
	return paint.Point{X: s.X(s.Rows[i].MM), Y: s.Plot.Y + s.Plot.H*(0.15+0.7*across)}
}

// Layout returns correlating against other components for each surface, and then, with
// two surfaces, one against the other. Their axis is in mm.
func (f Distances) Layout(bounds paint.Rect) []DistanceStrip {
	const heading = 16
	rows, farthest := f.Result.Get().Rows, 20.0
	group := func(m casefile.Modality, correlating bool) []depth.Distance {
		kept := slices.DeleteFunc(slices.Clone(rows), func(d depth.Distance) bool { return d.Modality != m || (d.Partners > 0) != correlating })
		slices.SortStableFunc(kept, func(a, b depth.Distance) int { return cmp.Compare(a.MM, b.MM) })
		return kept
	}
	var strips []DistanceStrip
	for _, m := range []casefile.Modality{casefile.Subdural, casefile.OnScalp} {
		if yes, no := group(m, true), group(m, false); len(yes)+len(no) > 0 {
			strips = append(strips, DistanceStrip{Title: SurfaceName(m) + " components", Name: "correlating", Rows: yes}, DistanceStrip{Name: "other", Rows: no})
		}
	}
	if len(strips) == 4 {
		strips = append(strips, DistanceStrip{Title: "Correlating components", Name: "ECoG", Rows: strips[0].Rows}, DistanceStrip{Name: "scalp", Rows: strips[2].Rows})
	}
	for _, d := range rows {
		farthest = max(farthest, 10*math.Ceil(d.MM/10+0.2))
	}
	area := bounds.Inset(76, 2, 92, 30)
	height, y := min(120, max(1, area.H-heading*float64(len(strips)/2))/float64(max(1, len(strips)))), area.Y
	for i := range strips {
		if i%2 == 0 {
			y += heading
		}
		strips[i].Axis = Axis{eeg.Span{To: farthest}, paint.Rect{X: area.X, Y: y, W: area.W, H: height}}
		y += height
	}
	return strips
}

// SurfaceName names a surface modality in a heading.
func SurfaceName(m casefile.Modality) string {
	if m == casefile.OnScalp {
		return "Scalp"
	}
	return "ECoG"
}

func distanceInk(t paint.Theme, d depth.Distance) color.NRGBA {
	switch {
	case d.Partners == 0:
		return t.Muted
	case d.Modality == casefile.OnScalp:
		return surfaceInk(t)
	}
	return t.Pick(0x0a6f68, 0x5fd6c8)
}

// drawNothing says so where there is no row, and reports whether it did.
func (f Distances) drawNothing(c paint.Canvas) bool {
	d := f.Result.Get()
	if len(d.Rows) > 0 {
		return false
	}
	text := fmt.Sprintf("None of the %d components has a dipole that fits %.0f %% or more, beside a depth contact whose position is known.", d.Components, 100*inverse.ConclusiveFit)
	for i, line := range (paint.Style{}).Wrap(text, c.Bounds.W-24) {
		c.Text(12, 20+16*float64(i), line, muted(c, paint.Style{}))
	}
	return true
}

// Draw implements Figure.
func (f Distances) Draw(_ context.Context, c paint.Canvas) error {
	if f.drawNothing(c) {
		return nil
	}
	strips := f.Layout(c.Bounds)
	last := strips[len(strips)-1].Axis
	ticks := paint.Ticks(0, last.Span.To, paint.Step(last.Span.To*36/last.Plot.W))
	for _, mm := range ticks {
		c.Text(last.X(mm), last.Plot.Bottom()+8, phrase.Plain(mm), smallMid)
	}
	c.Text(last.Plot.Center().X, last.Plot.Bottom()+21, "mm from dipole to depth contacts", muted(c, smallMid))
	for i, s := range strips {
		c.Text(6, s.Plot.Y-7, s.Title, paint.Style{Size: 11, Bold: true})
		for _, mm := range ticks {
			c.VLine(s.X(mm), s.Plot.Y, s.Plot.Bottom(), 1, c.Grid)
		}
		if i == 0 {
			c.Text(c.Bounds.W-6, s.Plot.Y-7, "median (dots)", muted(c, smallRight))
		}
		f.drawStrip(c, s)
	}
	return nil
}

func (f Distances) drawStrip(c paint.Canvas, s DistanceStrip) {
	y := s.Plot.Center().Y
	c.Text(s.Plot.X-8, y, s.Name, paint.Style{Size: 11, Align: paint.Right})
	if len(s.Rows) == 0 {
		c.Text(c.Bounds.W-6, y, "none", muted(c, smallRight))
		return
	}
	mm := make([]float64, len(s.Rows))
	for i, row := range s.Rows {
		mm[i] = row.MM
	}
	quartiles := eeg.Span{From: order.Quantile(mm, 0.25, order.Linear), To: order.Quantile(mm, 0.75, order.Linear)}
	median := order.Quantile(mm, 0.5, order.Linear)
	ink := distanceInk(c.Theme, s.Rows[0])
	box := s.Over(quartiles).Inset(0, s.Plot.H/10, 0, s.Plot.H/10)
	c.Fill(box, paint.Alpha(ink, 0.18))
	for i, row := range s.Rows {
		if c.Disc(s.Dot(i), min(3.5, max(2, s.Plot.H/12)), paint.Alpha(ink, 0.65)); c.Screen && f.selects(row) {
			c.Ring(s.Dot(i), 4.5, 1.3, c.Accent)
		}
	}
	c.VLine(s.X(median), box.Y, box.Bottom(), 2, c.Ink)
	c.Text(c.Bounds.W-6, y, fmt.Sprintf("%.0f mm (%d)", median, len(s.Rows)), smallRight)
}

// DistanceText describes a row on one line.
func DistanceText(d depth.Distance) string {
	to := "all contacts"
	if d.Partners == 1 {
		to = d.Contact
	} else if d.Partners > 1 {
		to = fmt.Sprintf("%s and %d more", d.Contact, d.Partners-1)
	}
	return fmt.Sprintf("%s %s, %s, %s s, %s: %.0f mm from %s; %s", SurfaceName(d.Modality), d.Finding.Name, depth.BandName(d.Band), phrase.Plain(d.Epoch), d.Montage, d.MM, to, DipoleText(d.Finding))
}
