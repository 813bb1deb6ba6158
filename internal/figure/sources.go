package figure

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/inverse"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// Sources lists where each ticked component comes from, the leaders first.
type Sources struct {
	Result Ref[sources.Sources]
	// Origin says what was localized.
	Origin    string
	Resection Ref[imaging.Resection]
	Leaders   []int
	// Featured is the component that the brain shows.
	Featured, First int
}

// ShowSources returns the list.
func ShowSources(st *review.State) Shown {
	result := st.Sources()
	leaders, pending := st.Leaders()
	shown := Shown{Stale: result.Pending || (pending && result.Err == nil), Err: result.Err}
	if s := result.Value; s != nil {
		c, _ := st.Components() // there are some, since they have sources
		resection := st.Resection()
		shown.Figure = Sources{RefTo(s), ICACaption(c), RefTo(resection.Value), leaders, s.Featured(st.View.Components.Selected, leaders).Component, st.View.Results.First}
		shown.Stale = shown.Stale || resection.Pending
	}
	return shown
}

// Findings returns the rows.
func (f Sources) Findings() []*sources.Finding {
	rank := func(finding *sources.Finding) int {
		if i := slices.Index(f.Leaders, finding.Component); i >= 0 {
			return i
		}
		return len(f.Leaders)
	}
	findings := slices.Clone(f.Result.Get().Findings)
	slices.SortStableFunc(findings, func(a, b *sources.Finding) int { return rank(a) - rank(b) })
	return findings
}

// Caption implements Figure.
func (f Sources) Caption() string {
	s := f.Result.Get()
	text := "Each dipole, the reach of the places that fit nearly as well (±), and its distance from sLORETA's peak."
	return sentences(text, f.Origin, headCaption(s.Localizer), anatomyCaption(s.Anatomy))
}

// Layout returns the rows that fit. They have a third line for warnings and the resection.
func (f Sources) Layout(bounds paint.Rect) Rows {
	findings, height := f.Result.Get().Findings, 35.0
	if f.Resection.Get() != nil || slices.ContainsFunc(findings, func(f *sources.Finding) bool { return len(f.Trust.Warnings) > 0 }) {
		height += 14
	}
	return FitRows(bounds, f.First, len(findings), height, height+6)
}

// Draw implements Figure.
func (f Sources) Draw(_ context.Context, c paint.Canvas) error {
	rows, findings := f.Layout(c.Bounds), f.Findings()
	left := 58.0
	for _, finding := range findings {
		left = min(110, max(left, paint.Style{Bold: true}.Width(finding.Name)+14))
	}
	right := c.Bounds.W - scrollWidth - 4
	for i := rows.First; rows.Shows(i); i++ {
		finding, top := findings[i], rows.Box(i).Y
		if finding.Component == f.Featured && c.Screen {
			rows.DrawSelection(c, i)
		}
		c.HLine(0, c.Bounds.W, rows.Box(i).Bottom(), 1, c.Grid)
		c.Text(6, top+11, paint.Style{Bold: true}.Fit(finding.Name, left-10), paint.Style{Bold: true})
		if slices.Contains(f.Leaders, finding.Component) {
			c.Text(6, top+26, "leader", paint.Style{Size: 10.5, Bold: true, Ink: tickedInk(c.Theme)})
		}
		d := finding.Dipole
		fit := paint.Style{Bold: true, Align: paint.Right}
		if d.Fit < inverse.ConclusiveFit {
			fit.Ink = c.Warning
		}
		c.Text(right, top+11, "fit "+percent(d.Fit), fit)
		c.Text(left, top+11, paint.Style{}.Fit(cmp.Or(finding.Region, "No labelled region"), right-left-60), paint.Style{})
		text := fmt.Sprintf("%s ± %.0f mm  ·  %.0f mm from %s  ·  peak %.0f mm away", positionText(d.Position), math.Ceil(d.RegionMM),
			finding.Trust.NearestMM, finding.Nearest, finding.Apart())
		c.Text(left, top+26, small.Fit(text, right-left), muted(c, small))
		x := left
		if text := f.Resection.Get().Text(d.Position); text != "" {
			c.Text(x, top+40, text, paint.Style{Size: 10.5, Ink: resectedInk(c.Theme)})
			x += small.Width(text) + 10
		}
		c.Text(x, top+40, small.Fit(strings.Join(finding.Trust.Warnings, " "), right-x), paint.Style{Size: 10.5, Ink: c.Warning})
	}
	rows.DrawScrollBar(c)
	return nil
}
