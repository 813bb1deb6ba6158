package epileptogenicity

import (
	"errors"
	"fmt"
	"math"
)

// Samples holds one seizure's features, in consecutive windows.
type Samples struct {
	Baseline [][]float64   // channel x window
	Ictal    [][][]float64 // latency x channel x window
}

// Map is the result of testing channels. T and P are NaN where a channel was not tested.
type Map struct {
	T   [][]float64 // latency x channel
	P   [][]float64 // one-sided, Bonferroni-corrected over the channels tested at that latency
	DoF []float64   // degrees of freedom at each latency: the least of any channel, NaN with none
}

// TestChannels tests each channel at each latency for a rise over its baseline,
// with a pooled t test corrected for the windows' overlap. Several seizures, with
// the same channels and latencies, form a fixed-effects group. A channel is not
// tested where any of its samples has a NaN or fewer than MinWindows values.
//
// P is nominal: it holds for stationary noise, and real background varies more.
func TestChannels(seizures ...Samples) (*Map, error) {
	if err := checkShapes(seizures); err != nil {
		return nil, err
	}
	m := new(Map)
	channels := len(seizures[0].Baseline)
	for latency := range seizures[0].Ictal {
		t, p, dofs := make([]float64, channels), make([]float64, channels), make([]float64, channels)
		for channel := range channels {
			var c contrast
			for _, s := range seizures {
				c.add(s.Baseline[channel], s.Ictal[latency][channel])
			}
			t[channel], dofs[channel] = c.t(), c.dof()
		}
		family, least := tested(t), math.NaN()
		for channel, dof := range dofs {
			if math.IsNaN(t[channel]) {
				p[channel] = math.NaN()
				continue
			}
			p[channel] = min(1, family*student(dof).Survival(t[channel]))
			if !(least <= dof) {
				least = dof
			}
		}
		m.T, m.P, m.DoF = append(m.T, t), append(m.P, p), append(m.DoF, least)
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
// level alpha, at the latency with that index. It is NaN where no channel was
// tested, there is no such latency, or alpha is not between 0 and 1.
func (m *Map) Threshold(latency int, alpha float64) float64 {
	if latency < 0 || latency >= len(m.T) || !(alpha > 0 && alpha < 1) || math.IsNaN(m.DoF[latency]) {
		return math.NaN()
	}
	return -student(m.DoF[latency]).Quantile(alpha / max(1, tested(m.T[latency])))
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
