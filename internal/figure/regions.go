package figure

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/epileptogenicity"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
)

// Regions is the table of the map's peaks by anatomical region.
type Regions struct {
	field     mapField
	First     int
	Resection Ref[imaging.Resection]
	// Position is the selected place, whose row is highlighted if it is a peak.
	Position r3.Vec
}

// ShowRegions returns the table at the latency that is shown.
func ShowRegions(st *review.State) Shown {
	image := st.RegionMap()
	shown := awaiting(image)
	if image.Value != nil {
		f := Regions{field: newMapField(st, image.Value, false), First: st.View.Results.First}
		resection := st.Resection()
		f.Resection, shown.Stale = RefTo(resection.Value), shown.Stale || resection.Pending
		if st.View.HasPosition {
			f.Position = st.View.Position.Vec()
		}
		shown.Figure = f
	}
	return shown
}

// Peaks returns the rows.
func (f Regions) Peaks() []epileptogenicity.Peak {
	return f.field.image.Get().Regions(f.field.latency, f.field.alpha)
}

// Where returns a peak's position.
func (f Regions) Where(peak epileptogenicity.Peak) r3.Vec {
	return f.field.image.Get().Sampling.Position(peak.Place)
}

// Caption implements Figure.
func (f Regions) Caption() string {
	im := f.field.image.Get()
	return sentences("Each region's highest "+im.Map.Title(f.field.latency)+", its earliest delay, and the share of its sampled part that is significant.",
		f.field.caption(), BrainContent{Implant: RefTo(im.Implant)}.anatomyCaption())
}

// Layout returns the rows that fit.
func (f Regions) Layout(bounds paint.Rect) Rows {
	return tableRows(bounds, f.First, len(f.Peaks()))
}

// Draw implements Figure.
func (f Regions) Draw(_ context.Context, c paint.Canvas) error {
	im, peaks, rows, scale := f.field.image.Get(), f.Peaks(), f.Layout(c.Bounds), f.field.legend().scale
	column := min(max(0.11*c.Bounds.W, 44), 100)
	right := c.Bounds.W - scrollWidth - 4
	xs := [4]float64{right - 4*column, right - 2*column, right - column, right} // t, p, delay, extent
	heading := paint.Style{Size: 11.5, Bold: true}
	drawHeader(c)
	name := "Region"
	if im.Implant.Anatomy.Template {
		name = "Region of the template"
	}
	c.Text(6, listHeader/2, name, heading)
	heading.Align = paint.Right
	for i, title := range []string{"t", "p", "Delay", "Extent"} {
		c.Text(xs[i], listHeader/2, title, heading)
	}
	for i := rows.First; rows.Shows(i); i++ {
		peak, y := peaks[i], rows.Box(i).Center().Y
		style, ink := paint.Style{}, scale.Color(peak.T)
		if peak.Significant == 0 {
			style.Ink, ink = c.Muted, paint.Alpha(c.Muted, 0.6)
		}
		if c.Screen && f.Where(peak) == f.Position {
			rows.DrawSelection(c, i)
		}
		c.HLine(0, c.Bounds.W, rows.Box(i).Bottom(), 1, c.Panel)
		room := xs[0] - 38
		if r := f.Resection.Get(); r != nil {
			mm := r.Distance(f.Where(peak))
			drawResected(c, room+6, y, mm == 0, mm > 0)
			room -= 18
		}
		c.Text(6, y, style.Fit(peak.Region, room), style)
		c.Fill(paint.Rect{X: xs[0] + 5, Y: y - 4.5, W: (column - 8) * min(1, peak.T/scale.High), H: 9}, ink)
		delay := "–"
		if !math.IsNaN(peak.Delay) {
			delay = phrase.Plain(peak.Delay) + " s"
		}
		style.Align = paint.Right
		extent := fmt.Sprintf("%.0f %%", math.Ceil(100*float64(peak.Significant)/float64(peak.Sampled)))
		for k, text := range []string{phrase.Fixed(peak.T, 1), phrase.PText(im.P(f.field.latency, peak.T)), delay, extent} {
			c.Text(xs[k], y, text, style)
		}
	}
	rows.DrawScrollBar(c)
	return nil
}
