package figure

import (
	"fmt"
	"math"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/study/onset"
)

// Results is a review.Ranking as a figure holds it.
type Results struct {
	maps  Ref[onset.Map]
	index Ref[onset.EIResult]
	rest  onset.Ranking
}

func results(r onset.Ranking) Results {
	held := Results{RefTo(r.Map), RefTo(r.EI), r}
	held.rest.Map, held.rest.EI = nil, nil
	return held
}

// Ranking returns the results.
func (r Results) Ranking() onset.Ranking {
	r.rest.Map, r.rest.EI = r.maps.Get(), r.index.Get()
	return r.rest
}

func rowsByName(r onset.Ranking) map[string]onset.Row {
	rows := map[string]onset.Row{}
	for _, row := range r.Rows() {
		rows[row.Trace.Name] = row
	}
	return rows
}

// shownMeasure is one column of the ranking with its colours, which are the same in
// every view.
type shownMeasure struct {
	known  bool
	column casefile.Column
	scale  paint.Scale
	// title says what is measured, and below what the grey values are.
	title, below string
	// stands reports whether a row is above the threshold, and so is coloured.
	stands func(onset.Row) bool
}

// measureOf returns what a layer colours the contacts by, which may be nothing.
func measureOf(r onset.Ranking, layer casefile.Layer) shownMeasure {
	switch layer {
	case casefile.ContactT:
		return tMeasure(r)
	case casefile.ContactIndex:
		return indexMeasure(r)
	case casefile.ContactDelay:
		return delayMeasure(r)
	}
	return shownMeasure{}
}

// highest returns the largest finite value, or 0.
func highest(rows ...[]float64) float64 {
	top := 0.0
	for _, row := range rows {
		for _, v := range row {
			if v > top && !math.IsInf(v, 0) {
				top = v
			}
		}
	}
	return top
}

// tScale runs up to the highest t of some latencies.
func tScale(t ...[]float64) paint.Scale {
	return paint.Scale{Ramp: paint.Heat, High: math.Ceil(max(highest(t...), 5)), Unit: "t"}
}

func tTitle(m *onset.Map, latency int) string {
	title := "t at " + LatencyText(m.Inputs.Latencies[latency])
	if len(m.Inputs.Seizures) > 1 {
		return "Group " + title
	}
	return title
}

func tMeasure(r onset.Ranking) shownMeasure {
	if r.Map == nil {
		return shownMeasure{}
	}
	return shownMeasure{
		known: true, column: casefile.ByT, scale: tScale(r.Map.T[r.Latency]),
		title: tTitle(r.Map, r.Latency), below: "not significant",
		stands: func(row onset.Row) bool { return row.P < r.Alpha },
	}
}

func indexMeasure(r onset.Ranking) shownMeasure {
	return shownMeasure{
		known: r.EI != nil, column: casefile.ByIndex, scale: paint.Scale{Ramp: paint.Heat, High: 1, Unit: "EI"},
		title: "Epileptogenicity index", below: "under " + phrase.Plain(onset.EIThreshold),
		stands: func(row onset.Row) bool { return row.EI >= onset.EIThreshold },
	}
}

func delayScale(latencies []float64) paint.Scale {
	return paint.Scale{Ramp: paint.Heat, Low: max(latencies[len(latencies)-1], 1), Unit: "s"}
}

func delayMeasure(r onset.Ranking) shownMeasure {
	if r.Map == nil {
		return shownMeasure{}
	}
	return shownMeasure{
		known: true, column: casefile.ByDelay, scale: delayScale(r.Map.Inputs.Latencies),
		title: "Delay from onset", below: "not recruited",
		stands: func(row onset.Row) bool { return !math.IsNaN(row.Delay) },
	}
}

// drawBar draws a row's value as a bar across the box.
func (m shownMeasure) drawBar(c paint.Canvas, box paint.Rect, row onset.Row) {
	drawValue(c, box, m.scale, row.Value(m.column), m.stands(row))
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

// mapCaption gives the parameters of a map.
func mapCaption(m *onset.Map, alpha float64) string {
	in := m.Inputs
	first := in.Seizures[0]
	baseline := fmt.Sprintf("a baseline of %s to %s", phrase.Seconds(first.Baseline.From-first.Onset, 1), phrase.Seconds(first.Baseline.To-first.Onset, 1))
	if len(in.Seizures) > 1 {
		baseline = fmt.Sprintf("the baselines of %d seizures (fixed effects)", len(in.Seizures))
	}
	return fmt.Sprintf("t: %s–%s Hz against %s, %s montage, family-wise p < %s.",
		phrase.Plain(in.Band.Low), phrase.Plain(in.Band.High), baseline, first.Montaged.Montage, phrase.Plain(alpha))
}

// eiCaption gives the parameters of an index.
func eiCaption(r onset.Ranking) string {
	x := r.EI
	text := fmt.Sprintf("EI: %s to %s, bias %s, threshold %s", phrase.Seconds(x.Span.From-r.Onset, 1), phrase.Seconds(x.Span.To-r.Onset, 1),
		phrase.Plain(x.Detector.Bias), phrase.Plain(x.Detector.Threshold))
	edited := 0
	for _, e := range x.Edited {
		if e {
			edited++
		}
	}
	if edited > 0 {
		text += fmt.Sprintf(", %d of the detections edited (*)", edited)
	}
	return text + "."
}

// rankingCaption gives the parameters and the warnings of both results.
func rankingCaption(r onset.Ranking) string {
	var parts []string
	if r.Map != nil {
		parts = append(parts, mapCaption(r.Map, r.Alpha))
	}
	if r.EI != nil {
		parts = append(parts, eiCaption(r))
	}
	return sentences(append(parts, r.Warnings()...)...)
}
