package figure

import (
	"cmp"
	"math"

	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/study/onset"
)

// Results is an onset.Ranking as a figure holds it.
type Results struct {
	maps         Ref[onset.Map]
	ei           Ref[onset.EIResult]
	recruitments Ref[onset.Recruitments]
	scores       []Ref[measure.Scores]
	rest         onset.Ranking
}

func results(r onset.Ranking) Results {
	held := Results{maps: RefTo(r.Map), ei: RefTo(r.EI), recruitments: RefTo(r.Recruitments), rest: r}
	for _, scores := range r.Scores {
		held.scores = append(held.scores, RefTo(scores))
	}
	held.rest.Map, held.rest.EI, held.rest.Recruitments, held.rest.Scores = nil, nil, nil, nil
	return held
}

// Ranking returns the results.
func (r Results) Ranking() onset.Ranking {
	r.rest.Map, r.rest.EI, r.rest.Recruitments = r.maps.Get(), r.ei.Get(), r.recruitments.Get()
	for _, scores := range r.scores {
		r.rest.Scores = append(r.rest.Scores, scores.Get())
	}
	return r.rest
}

func rowsByName(r onset.Ranking) map[string]onset.Row {
	rows := map[string]onset.Row{}
	for _, row := range r.Rows() {
		rows[row.Trace.Name] = row
	}
	return rows
}

// scaleOf returns the colours of a measure's values, which are the same in every view.
func scaleOf(s *measure.Scores) paint.Scale {
	return paint.Scale{Ramp: paint.Heat, Low: s.Coldest, High: s.Hottest, Unit: s.Measure.Unit}
}

func titleOf(s *measure.Scores) string { return cmp.Or(s.Title, s.Measure.Title) }

// legendOf explains contacts that are coloured by a measure.
func legendOf(s *measure.Scores) legend {
	return legend{title: titleOf(s), scale: scaleOf(s), keys: []key{{quietInk(paint.Light()), s.Measure.Below}}}
}

// drawScore draws one of some scores as a bar across the box.
func drawScore(c paint.Canvas, box paint.Rect, of *measure.Scores, score measure.Score) {
	drawValue(c, box, scaleOf(of), score.Value, score.StandsOut)
}

// drawValue draws a value as a bar across the box, in grey unless it stands out.
func drawValue(c paint.Canvas, box paint.Rect, scale paint.Scale, value float64, stands bool) {
	if math.IsNaN(value) {
		return
	}
	c.Fill(box, paint.Alpha(c.Grid, 0.55))
	ink := paint.Alpha(c.Muted, 0.6)
	if stands {
		ink = scale.Color(value)
	}
	box.W *= scale.Fraction(value)
	c.Fill(box, ink)
}

// rankingCaption gives the warnings and the parameters of all the results.
func rankingCaption(r onset.Ranking) string {
	parts := r.Warnings() // first, since a long caption is cut
	for _, scores := range r.Scores {
		parts = append(parts, scores.Caption)
	}
	return sentences(append(parts, r.ScalpNote())...)
}
