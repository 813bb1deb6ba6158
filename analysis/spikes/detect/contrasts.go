package detect

import (
	"math"
	"slices"
)

// contrasts are the ratios by which a peak stands out. Each is higher for a spike than for a
// normal wave, except slenderness.
type contrasts struct {
	// height is over the channel's background, in SDs.
	height float64
	// surprise is the part that the activity around the peak does not predict, in SDs.
	surprise float64
	// brevity is the peak over the mean size of the 160 ms about it.
	brevity float64
	// solitude is the height over that of the tallest peak of the same sign within 270 ms.
	solitude float64
	// isolation is the sharp part over the fast activity of the busier side, 90 to 350 ms away.
	isolation float64
	// slenderness is the sharp part over the fast activity of the 160 ms about it. It
	// takes back some of what the others give to a narrow peak, and so favours polyspikes.
	slenderness float64
	// polyspike is set where the peak is one of a brief burst of sharp ones, which all point one way.
	polyspike bool
}

// score is a weighted geometric mean, which rises about as a spike's height does. The weights
// come from a logistic regression of planted discharges against the peaks of normal recordings.
func (c contrasts) score() float64 {
	const atDefault = 7.4
	if c.polyspike {
		// Its peaks are no rivals of each other.
		c.solitude *= 4
	}
	return math.Exp(0.45*math.Log(c.height)+0.33*math.Log(c.surprise)+0.41*math.Log(c.brevity)+
		0.11*math.Log(c.solitude)+0.11*math.Log(c.isolation)-0.25*math.Log(c.slenderness)) / atDefault
}

// contrasts measures the peak at an index.
func (s *scales) contrasts(at int, templates [][]float64) contrasts {
	broad := s.broad.size(at)
	sign, base := math.Copysign(1, float64(s.broad.values[at])), s.baseline(at)
	height := max(sign*(float64(s.whole.values[at])-base), broad/2)
	rival := height / 10
	for _, side := range [...][]float32{s.between(&s.whole, at, -0.27, -0.06), s.between(&s.whole, at, 0.07, 0.27)} {
		for _, v := range side {
			rival = max(rival, sign*(float64(v)-base))
		}
	}
	sharp := s.fine.largest(at-2, at+2)
	busier := max(meanSize(s.between(&s.fine, at, -0.35, -0.09)), meanSize(s.between(&s.fine, at, 0.09, 0.35)))
	return contrasts{
		height:      height / s.background(&s.whole, at),
		surprise:    surprise(s.whole.values, at, templates),
		brevity:     broad / meanSize(s.between(&s.broad, at, -0.08, 0.08)),
		solitude:    height / rival,
		isolation:   sharp / busier,
		slenderness: sharp / meanSize(s.between(&s.fine, at, -0.08, 0.08)),
		polyspike:   s.inPolyspike(at, sign, base, height),
	}
}

// inPolyspike reports whether three or more sharp peaks of about a height rise from the baseline
// within 250 ms of an index. A rhythm swings about as far to the other side between its peaks, and they do not.
func (s *scales) inPolyspike(at int, sign, base, height float64) bool {
	const seconds, tall, returned, overshoot, sharpShare = 0.25, 0.6, 0.35, 0.3, 0.3
	whole, fine := s.between(&s.whole, at, -seconds, seconds), s.between(&s.fine, at, -seconds, seconds)
	peaks, inPeak, lowest := 0, false, 0.0
	for i, v := range whole {
		share := sign * (float64(v) - base) / height
		if peaks > 0 {
			lowest = min(lowest, share)
		}
		if !inPeak && share > tall && sign*float64(fine[i]) > sharpShare*height {
			if lowest < -overshoot {
				peaks = 0
			}
			peaks, inPeak, lowest = peaks+1, true, 0
		}
		if peaks == 3 {
			return true
		}
		inPeak = inPeak && share > returned
	}
	return false
}

// baseline is the median of the 0.8 s about an index.
func (s *scales) baseline(at int) float64 {
	const every = 4
	near := s.between(&s.whole, at, -0.4, 0.4)
	spread := make([]float32, 0, 64)
	for i := 0; i < len(near); i += every {
		spread = append(spread, near[i])
	}
	slices.Sort(spread)
	return float64(spread[len(spread)/2])
}

// between returns the values of a scale from one time to another, in seconds from an index.
func (s *scales) between(of *scale, at int, from, to float64) []float32 {
	within := func(i int) int { return min(max(i, 0), len(of.values)) }
	return of.values[within(at+s.samples(from)):within(at+s.samples(to)+1)]
}

// meanSize is the mean modulus, kept above 0.
func meanSize(x []float32) float64 {
	sum := 1e-15
	for _, v := range x {
		sum += math.Abs(float64(v))
	}
	return sum / float64(max(len(x), 1))
}

// inTrain reports whether a peak is one of a train at over 5 Hz that outlasts a polyspike.
func (s *scales) inTrain(at int) bool {
	const share, gapSeconds, longestSeconds = 0.55, 0.18, 0.45
	peak, gap, longest := s.broad.values[at], s.samples(gapSeconds), s.samples(longestSeconds)
	span := 0
	for _, step := range [...]int{-1, 1} {
		last := 0
		for away := 1; away-last <= gap && last <= longest; away++ {
			i := at + step*away
			if i >= 0 && i < len(s.broad.values) && s.broad.values[i]/peak > share {
				last = away
			}
		}
		span += last
	}
	return span > longest
}
