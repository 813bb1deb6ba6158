package epileptogenicity

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Samples holds one seizure's features, in consecutive windows.
type Samples struct {
	Baseline [][]float64   // channel x window
	Ictal    [][][]float64 // latency x channel x window
	// Noise is that of the [Features] that made the samples. It may be left out for DefaultBand.
	Noise Noise
}

// Map is the result of testing channels. T and P are NaN where a channel was not tested.
type Map struct {
	T   [][]float64 // latency x channel
	P   [][]float64 // one-sided, Bonferroni-corrected over the channels tested at that latency
	DoF []float64   // degrees of freedom of t at each latency: the least of any channel, NaN with none

	nulls [][]null // at each latency, the distinct ones of the tested channels
}

// TestChannels tests each channel at each latency for a rise over its baseline,
// with a pooled t test corrected for the windows' overlap. Several seizures, with
// the same channels and latencies, form a fixed-effects group. A channel is not
// tested where any of its samples has a NaN or fewer than MinWindows values.
//
// P allows for the drift of real background, and so is larger than Student's
// distribution would give for T and DoF. On stationary noise it is conservative.
func TestChannels(seizures ...Samples) (*Map, error) {
	if err := checkShapes(seizures); err != nil {
		return nil, err
	}
	m := new(Map)
	channels := len(seizures[0].Baseline)
	for latency := range seizures[0].Ictal {
		t, p, dofs := make([]float64, channels), make([]float64, channels), make([]float64, channels)
		nulls := make([]null, channels)
		for channel := range channels {
			var c contrast
			for _, s := range seizures {
				c.add(s.Baseline[channel], s.Ictal[latency][channel], s.Noise)
			}
			t[channel], dofs[channel], nulls[channel] = c.t(), c.dof(), c.drift.null()
		}
		family, least := tested(t), math.NaN()
		var distinct []null
		for channel, dof := range dofs {
			if math.IsNaN(t[channel]) {
				p[channel] = math.NaN()
				continue
			}
			p[channel] = min(1, family*nulls[channel].p(t[channel]))
			if !slices.Contains(distinct, nulls[channel]) {
				distinct = append(distinct, nulls[channel])
			}
			if !(least <= dof) {
				least = dof
			}
		}
		m.T, m.P, m.DoF = append(m.T, t), append(m.P, p), append(m.DoF, least)
		m.nulls = append(m.nulls, distinct)
	}
	return m, nil
}

func checkShapes(seizures []Samples) error {
	if len(seizures) == 0 {
		return errors.New("there is no seizure to map: mark an onset and a baseline")
	}
	channels, latencies := len(seizures[0].Baseline), len(seizures[0].Ictal)
	for i, s := range seizures {
		same := len(s.Baseline) == channels && len(s.Ictal) == latencies
		for _, ictal := range s.Ictal {
			same = same && len(ictal) == channels
		}
		if !same {
			return fmt.Errorf("seizure %d does not have %d channels at %d latencies: use the same channels and latencies throughout", i+1, channels, latencies)
		}
	}
	return nil
}

// tested counts the places that have a t value.
func tested(t []float64) float64 {
	var n float64
	for _, v := range t {
		if !math.IsNaN(v) {
			n++
		}
	}
	return n
}

// Threshold is the t above which a channel is significant at the family-wise
// level alpha, at the latency with that index. Where channels differ in their
// numbers of windows, it is the highest of theirs. It is NaN where no channel was
// tested, there is no such latency, or alpha is not between 0 and 1.
func (m *Map) Threshold(latency int, alpha float64) float64 {
	if latency < 0 || latency >= len(m.T) || !(alpha > 0 && alpha < 1) || math.IsNaN(m.DoF[latency]) {
		return math.NaN()
	}
	p := alpha / max(1, tested(m.T[latency]))
	if latency >= len(m.nulls) {
		// The caller filled in this Map, and its numbers of windows are unknown.
		return usualNull().threshold(p)
	}
	highest := math.Inf(-1)
	for _, n := range m.nulls[latency] {
		highest = max(highest, n.threshold(p))
	}
	return highest
}

// Delay returns, for each place of p (latency x place), the first of the
// latencies at which p is under alpha twice running, and NaN where it never is.
func Delay(p [][]float64, latencies []float64, alpha float64) []float64 {
	if len(p) == 0 {
		return nil
	}
	delays := make([]float64, len(p[0]))
	for place := range delays {
		delays[place] = math.NaN()
		for l := range min(len(p), len(latencies)) - 1 {
			if place < min(len(p[l]), len(p[l+1])) && p[l][place] < alpha && p[l+1][place] < alpha {
				delays[place] = latencies[l]
				break
			}
		}
	}
	return delays
}
