package signals

import (
	"context"
	"math"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/numeric/order"
)

// gainSteps are the gains of one decade, as on clinical readers.
var gainSteps = []float64{1, 1.5, 2, 3, 5, 7}

// StepGain returns the standard gain, in µV/cm, that lies some steps above the
// one nearest to gain. A higher gain draws smaller traces.
func StepGain(gain float64, steps int) float64 {
	var ladder []float64
	for decade := -3; decade < 9; decade++ {
		for _, step := range gainSteps {
			ladder = append(ladder, math.Round(step*math.Pow10(decade+4))/1e4)
		}
	}
	nearest := 0
	for i, g := range ladder {
		if math.Abs(math.Log(g/gain)) < math.Abs(math.Log(ladder[nearest]/gain)) {
			nearest = i
		}
	}
	return ladder[min(max(nearest+steps, 0), len(ladder)-1)]
}

// FitGains returns, for each type of channel, the standard gain at which its
// typical trace fills about a row over the first 10 s of the page.
func (s *Montaged) FitGains(ctx context.Context, page eeg.Span) (map[eeg.Type]float64, error) {
	const spreadsPerCM = 18
	r := s.Reader(s.TracesWhere(func(d eeg.Derivation) bool {
		return !d.Bad && d.Rate >= 20 && d.Type != eeg.DC && d.Type != eeg.Trigger
	}))
	r.Filter = dsp.FilterSpec{HighPass: 1, Notch: s.Mains}
	page.To = min(page.To, page.From+10)
	spreads := make([]float64, len(r.Traces))
	err := r.Read(ctx, page, func(trace int, p Piece) error {
		spreads[trace] = RootMeanSquare(p.Samples)
		return nil
	})
	if err != nil {
		return nil, err
	}
	byType := map[eeg.Type][]float64{}
	for i, d := range r.Traces {
		if spreads[i] > 0 {
			byType[d.Type] = append(byType[d.Type], spreads[i])
		}
	}
	var gains map[eeg.Type]float64
	for t, values := range byType {
		gains = casefile.With(gains, StepGain(spreadsPerCM*order.Quantile(values, 0.5, order.Above), 0), t)
	}
	return gains, nil
}

// RootMeanSquare returns that of some samples.
func RootMeanSquare(x []float32) float64 {
	sum := 0.0
	for _, v := range x {
		sum += float64(v) * float64(v)
	}
	return math.Sqrt(sum / float64(len(x)))
}
