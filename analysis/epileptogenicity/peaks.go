package epileptogenicity

import (
	"cmp"
	"math"
	"slices"
)

// Peak sums up one anatomical region of an image at one latency.
type Peak struct {
	Region string
	// Place has the region's highest T at the latency with the index Latency.
	// Where several have it, it is the one nearest to a channel.
	Place, Latency int
	// Delay is the earliest of the region's places, and NaN if none has one.
	T, Delay float64
	// Significant and Sampled count the region's places at that latency.
	Significant, Sampled int
}

// Peaks returns a row for each region that is sampled at the latency with that
// index, highest t first. region names a place; those it names "" are left out.
// latencies and alpha are those of Delay.
func (im *Image) Peaks(region func(place int) string, latency int, latencies []float64, alpha float64) []Peak {
	if im.family(latency).places == 0 {
		return nil
	}
	type tally struct {
		Peak
		closeness float64 // of Place to its nearest channel
	}
	threshold, delays := im.Threshold(latency, alpha), im.Delay(latencies, alpha)
	tallies := map[string]*tally{}
	for row, place := range im.sampling.reached {
		name := region(int(place))
		if name == "" {
			continue
		}
		r := tallies[name]
		if r == nil {
			r = &tally{Peak: Peak{Region: name, Latency: latency, T: math.Inf(-1), Delay: math.NaN()}}
			tallies[name] = r
		}
		if delay := float64(delays[place]); delay < r.Delay || math.IsNaN(r.Delay) {
			r.Delay = delay
		}
		t := float64(im.T[latency][place])
		if math.IsNaN(t) {
			continue
		}
		r.Sampled++
		if t > threshold {
			r.Significant++
		}
		if t < r.T {
			continue
		}
		nearest := slices.MaxFunc(im.sampling.closeness.row(row), func(a, b term) int { return cmp.Compare(a.weight, b.weight) })
		if t > r.T || nearest.weight > r.closeness {
			r.Place, r.T, r.closeness = int(place), t, nearest.weight
		}
	}
	var peaks []Peak
	for _, r := range tallies {
		if r.Sampled > 0 {
			peaks = append(peaks, r.Peak)
		}
	}
	slices.SortFunc(peaks, func(a, b Peak) int { return cmp.Or(cmp.Compare(b.T, a.T), cmp.Compare(a.Region, b.Region)) })
	return peaks
}
