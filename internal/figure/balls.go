package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

var (
	weightScale = paint.Scale{Ramp: paint.Weights, Low: -1, High: 1, Unit: "rel."}
	// greenEI is the index's scale where it lies over a source map.
	greenEI = paint.Scale{Ramp: paint.Green, Low: onset.EIThreshold, High: 1, Unit: "EI"}
)

// componentWeights names one component's topography. Its zero value is none.
type componentWeights struct {
	Components Ref[components.Components]
	Component  int
}

func (w componentWeights) onScalp() bool {
	return w.Component > 0 && w.Components.Get().Entry.Modality == casefile.OnScalp
}

// relative returns the weights with the largest as 1.
func (w componentWeights) relative() []float64 {
	weights := w.Components.Get().Topography(w.Component)
	top := slices.Max(weights)
	for i := range weights {
		weights[i] /= top
	}
	return weights
}

// ball is a trace's value, drawn at its place.
type ball struct {
	eeg.Derivation
	position r3.Vec
	// size runs from 0 to 1, and is 0 below the threshold. The ink is clear where
	// the trace has no value.
	size float64
	ink  color.NRGBA
}

func quietInk(t paint.Theme) color.NRGBA { return t.Pick(0xaab1bb, 0x8d96a3) }

// balls returns one for each trace that has a position.
func (s BrainContent) balls(t paint.Theme) []ball {
	var balls []ball
	add := func(d eeg.Derivation, size float64, ink color.NRGBA) {
		if position, ok := s.Implant.Get().Position(d); ok {
			balls = append(balls, ball{d, position, size, ink})
		}
	}
	addBall := func(d eeg.Derivation, scale paint.Scale, value float64) {
		add(d, 0.15+0.85*scale.Fraction(value), scale.Color(value))
	}
	for _, score := range s.Scores {
		if score.Value >= onset.EIThreshold {
			addBall(eeg.Derivation{Name: score.Trace, Contacts: score.Contacts}, greenEI, score.Value)
		}
	}
	if rates := s.Rates.Get(); rates != nil {
		for i, d := range rates.Traces {
			d.Name = s.Montaged.Get().Counterpart(d)
			if rates.Scores[i].StandsOut {
				addBall(d, scaleOf(rates), rates.Scores[i].Value)
			} else if !d.Bad {
				add(d, 0, quietInk(t))
			}
		}
		return balls
	}
	if s.Weights.Component > 0 {
		for i, w := range s.Weights.relative() {
			d := s.Weights.Components.Get().Recorded[i]
			if len(d.Contacts) == 1 {
				d.Name = s.Montaged.Get().TraceAt(d.Contacts[0]) // a click selects that
			}
			add(d, math.Abs(w), weightScale.Color(w))
		}
		return balls
	}
	scores := s.onContacts()
	for _, d := range s.Montaged.Get().Traces {
		switch score := scores.Of(d.Name); {
		case score.StandsOut && s.Dipoles.Get() != nil:
			addBall(d, greenEI, score.Value)
		case score.StandsOut:
			addBall(d, scaleOf(scores), score.Value)
		case s.Field == nil && (score.Never || !math.IsNaN(score.Value)):
			add(d, 0, quietInk(t))
		default:
			add(d, 0, color.NRGBA{})
		}
	}
	return balls
}

// coloured reports whether a result is drawn. Electrodes are then grey, since an
// orange one would pass for a finding.
func (s BrainContent) coloured(balls []ball) bool {
	return s.Field != nil || slices.ContainsFunc(balls, func(b ball) bool { return b.ink.A > 0 })
}

// electrodeInk is GroupColor, with colours also for electrodes that were not recorded.
func (s BrainContent) electrodeInk(t paint.Theme, name string) color.NRGBA {
	groups := s.Montaged.Get().Groups
	if slices.Contains(groups, name) {
		return GroupColor(t, s.Montaged.Get(), name)
	}
	return t.Series(len(groups) + slices.IndexFunc(s.Implant.Get().Electrodes, func(e imaging.Electrode) bool { return e.Name == name }))
}
