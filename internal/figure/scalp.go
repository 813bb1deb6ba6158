package figure

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/stats"
	"ictus/internal/analysis/placement"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
)

func scalpOf(a review.Family) error {
	if a.Scalp == nil {
		return cmp.Or(a.ScalpErr, error(review.NeedScalp))
	}
	return nil
}

func amplitudeScale(s *spikes.Scalp) paint.Scale {
	top := max(slices.Max(s.Amplitudes), -slices.Min(s.Amplitudes), 0.1)
	if step := paint.Step(top) / 10; top > 0 {
		top = math.Ceil(top/step) * step
	}
	return paint.Scale{Ramp: paint.Weights, Low: -top, High: top, Unit: "µV"}
}

// Scalp shows a type's average on the scalp, with its tests and the verdict.
type Scalp struct{ Typed }

// ShowScalp returns the scalp correlate of the selected type.
func ShowScalp(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) {
		if err := scalpOf(t.featured()); err != nil {
			return nil, err
		}
		return Scalp{t}, nil
	})
}

func scalpCaption(a review.Family) string {
	return fmt.Sprintf("Scalp EEG averaged on %d spikes of %s (%d epochs over 150 µV left out), average reference, 1.5–30 Hz.", a.Scalp.Used, a.Title(), a.Scalp.Rejected)
}

// Caption implements Figure.
func (f Scalp) Caption() string {
	return sentences(scalpCaption(f.featured()), "Electrodes that pass Walsh's test at 5 % are coloured, and marked + or − on the head. "+
		"The bar under the curves shows where the topography is consistent (false discovery rate 5 %).", spikeCaption(f.Spikes.Get()))
}

// Draw implements Figure.
func (f Scalp) Draw(_ context.Context, c paint.Canvas) error {
	a := f.featured()
	s, scale := a.Scalp, amplitudeScale(a.Scalp)
	title := paint.Style{Bold: true, Ink: typeInk(c.Theme, a.ID)}
	verdict := map[spikes.Verdict]string{spikes.Neither: "not seen, even after averaging"}[s.Verdict]
	c.Text(6, 10, title.Fit(a.Title()+" on the scalp: "+cmp.Or(verdict, string(s.Verdict)), c.Bounds.W-12), title)
	text := fmt.Sprintf("SNR at %s: %s dB single, %s dB over %d spikes; p %s", a.ScalpNames[s.Best], paint.Fixed(s.SNRBefore, 1), paint.Fixed(s.SNRAfter, 1), s.Used, PText(s.P))
	c.Text(6, 24, small.Fit(text, c.Bounds.W-12), small)

	area := c.Bounds.Inset(6, 34, 4, 2)
	side := min(area.H-14, 0.4*area.W)
	w := wave{box: area.Inset(0, 0, side+24, 26), reach: spikes.EpochSeconds, rate: float64(len(s.Power)-1) / (2 * spikes.EpochSeconds)}
	w.fit(scale.High, 0.45*w.box.H, f.PositiveUp)
	w.drawAxes(c)
	var quiet, signed []paint.Trace
	for i, row := range s.Average {
		if s.Signs[i] == 0 {
			quiet = append(quiet, w.line(c, row, w.box.Center().Y, 0.7, paint.Alpha(c.Pick(0xb4bac4, 0x5a6270), 1)))
		} else {
			signed = append(signed, w.line(c, row, w.box.Center().Y, 1.1, scale.Color(0.9*scale.High*float64(s.Signs[i]))))
		}
	}
	c.Traces(w.box, append(quiet, signed...))
	bar := paint.Rect{X: w.box.X, Y: w.box.Bottom() + 16, W: w.box.W, H: 8}
	c.Fill(bar, c.Panel)
	for i, consistent := range s.Consistent {
		if consistent {
			c.Fill(paint.Rect{X: w.x(float64(i)/w.rate - spikes.EpochSeconds), Y: bar.Y, W: w.box.W / float64(len(s.Power)), H: bar.H}, c.Accent)
		}
	}
	key := "when its pattern is consistent"
	if !slices.Contains(s.Consistent, true) {
		key = "its pattern is never consistent"
	}
	if style := muted(c, paint.Style{Size: 9.5}); style.Width(key) < c.Bounds.W-bar.Right()-6 {
		c.Text(bar.Right()+3, bar.Center().Y, key, style)
	} else {
		c.Text(bar.Right()+3, bar.Center().Y, "consistent", style)
	}

	head := paint.Rect{X: area.Right() - side - 20, Y: area.Y, W: side + 20, H: side}
	weights := make([]float64, len(s.Amplitudes))
	for i, microvolts := range s.Amplitudes {
		weights[i] = microvolts / scale.High
	}
	for i, at := range drawHead(c, head, a.ScalpNames, weights) {
		if s.Signs[i] != 0 {
			c.Text(at.X, at.Y, map[int]string{-1: "−", 1: "+"}[s.Signs[i]], paint.Style{Size: max(11, side/14), Bold: true, Align: paint.Middle, Ink: inkOn(scale.Color(s.Amplitudes[i]))})
		}
	}
	c.FlatBar(paint.Rect{X: head.Center().X - 10, Y: head.Bottom() + 5, W: 36, H: 6}, scale)
	return nil
}

// Patterns is the dendrogram of the types' scalp patterns.
type Patterns struct{ Typed }

// ShowPatterns returns the dendrogram.
func ShowPatterns(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) {
		if f := (Patterns{t}); len(f.leaves()) > 0 {
			return f, nil
		}
		return nil, scalpOf(t.featured())
	})
}

// Caption implements Figure.
func (f Patterns) Caption() string {
	return sentences("The types' scalp patterns (+1, −1 or 0 for each electrode, by Walsh's test; right-sided foci mirrored), joined by city-block distance and average linkage.", f.caption())
}

func (f Patterns) leaves() []review.Family {
	return slices.DeleteFunc(slices.Clone(f.Families.Get().All), func(a review.Family) bool { return a.Scalp == nil })
}

// rightSided goes by the dominant contact's position, or failing that by the scalp.
func (f Patterns) rightSided(a review.Family) bool {
	if implant := f.Implant.Get(); implant != nil {
		if p, ok := implant.Position(a.Traces[a.Dominant]); ok {
			return p.X > implant.Anatomy.Bounds.Center().X
		}
	}
	x, _, _ := onHead(a.ScalpNames[slices.Index(a.Scalp.Amplitudes, slices.Min(a.Scalp.Amplitudes))])
	return x > 0.1
}

// Layout returns the types in the order of the leaves, their patterns, and the joins.
func (f Patterns) Layout(bounds paint.Rect) (rows Rows, leaves []review.Family, patterns [][]int, joins []stats.Join, order []int) {
	leaves = f.leaves()
	for _, a := range leaves {
		pattern := slices.Clone(a.Scalp.Signs)
		for i, opposite := range placement.Mirror(a.ScalpNames) {
			if f.rightSided(a) {
				pattern[i] = a.Scalp.Signs[opposite]
			}
		}
		patterns = append(patterns, pattern)
	}
	joins, order = spikes.Dendrogram(patterns)
	return FitRows(bounds.Inset(0, 2, 0, 18), 0, len(leaves), 1, 90), leaves, patterns, joins, order
}

// Draw implements Figure.
func (f Patterns) Draw(_ context.Context, c paint.Canvas) error {
	rows, leaves, patterns, joins, order := f.Layout(c.Bounds)
	const names = 130
	tree := Axis{Span: eeg.Span{To: 1}, Plot: rows.Area.Inset(names+rows.Height+24, 0, 16, 0)}
	nodes := make([]paint.Point, len(leaves))
	for row, i := range order {
		a, box := leaves[i], rows.Box(row)
		if a.ID == f.Selected && c.Screen {
			rows.DrawSelection(c, row)
		}
		nodes[i] = paint.Point{X: tree.Plot.X, Y: box.Center().Y}
		title, note := paint.Style{Size: min(12, box.H-1), Bold: true, Ink: typeInk(c.Theme, a.ID)}, a.Traces[a.Dominant].Name
		if f.rightSided(a) {
			note += ", mirrored"
		}
		if box.H < 28 {
			c.Text(6, box.Center().Y, title.Fit(a.Title()+", "+note, names+box.H), title)
			continue
		}
		c.Text(6, box.Center().Y-7, title.Fit(a.Title(), names-8), title)
		c.Text(6, box.Center().Y+7, small.Fit(note, names-8), muted(c, small))
		weights := make([]float64, len(patterns[i]))
		for k, sign := range patterns[i] {
			weights[k] = float64(sign)
		}
		drawHead(c, paint.Rect{X: names, Y: box.Y + 2, W: box.H + 18, H: box.H - 4}, a.ScalpNames, weights)
	}
	for _, j := range joins {
		tree.Span.To = max(tree.Span.To, math.Ceil(j.Height))
	}
	for _, j := range joins {
		a, b, x := nodes[j.A], nodes[j.B], tree.X(j.Height)
		c.HLine(a.X, x, a.Y, 1.5, c.Ink)
		c.HLine(b.X, x, b.Y, 1.5, c.Ink)
		c.VLine(x, min(a.Y, b.Y), max(a.Y, b.Y), 1.5, c.Ink)
		nodes = append(nodes, paint.Point{X: x, Y: (a.Y + b.Y) / 2})
	}
	y := rows.Box(rows.Count).Y + 9
	c.Text(tree.Plot.X-12, y, "distance; blue is −, red is +", muted(c, smallRight))
	for _, tick := range paint.Ticks(0, tree.Span.To, max(1, paint.Step(tree.Span.To*30/tree.Plot.W))) {
		c.Text(tree.X(tick), y, number(tick), smallMid)
	}
	return nil
}

// skinField is a type's scalp amplitudes, on the 3D head.
type skinField struct {
	head    Same[review.Head]
	implant Same[review.Implant]
	types   Same[review.Families]
	id      int
}

func (f skinField) family() review.Family { return f.types.Get().Featured(f.id) }

func (f skinField) legend() legend {
	return legend{title: f.family().Title() + " on the scalp", scale: amplitudeScale(f.family().Scalp), note: string(f.family().Scalp.Verdict)}
}

func (f skinField) caption() string { return scalpCaption(f.family()) }

func (skinField) onSurface(int) []color.NRGBA { return nil }

func (skinField) inVolume() func(r3.Vec) color.NRGBA {
	return func(r3.Vec) color.NRGBA { return color.NRGBA{} }
}

// Describe implements Field.
func (skinField) Describe(r3.Vec) string { return "" }

// onSkin interpolates between the electrodes, and fades out beyond the last ones.
func (f skinField) onSkin() []color.NRGBA {
	const full, gone = 45.0, 65.0 // mm from the nearest electrode
	a, scale := f.family(), amplitudeScale(f.family().Scalp)
	inks := make([]color.NRGBA, len(f.head.Get().Scalp.Vertices))
	for v, p := range f.head.Get().Scalp.Vertices {
		sum, total, nearest := 0.0, 0.0, math.Inf(1)
		for i, name := range a.ScalpNames {
			if at, ok := f.implant.Get().Position(eeg.Derivation{Contacts: []string{name}}); ok {
				near := r3.Norm2(r3.Sub(at, p)) + 200
				sum, total, nearest = sum+a.Scalp.Amplitudes[i]/(near*near), total+1/(near*near), min(nearest, math.Sqrt(near))
			}
		}
		inks[v] = paint.Alpha(scale.Color(sum/total), min(1, max(0, (gone-nearest)/(gone-full))))
	}
	return inks
}
