package detect

import (
	"math"
	"slices"
)

// artefact reports whether the peak at a time in seconds was made by an electrode, a stimulator or
// a muscle. It looks at the trace as recorded, since these are told by what a filter would remove.
func artefact(x []float32, rate, mains, time float64) bool {
	const contextSeconds, ownSeconds = 0.4, 0.06
	at, half := min(int(math.Round(time*rate)), len(x)-1), int(contextSeconds*rate)
	first := max(at-half, 0)
	e := excerpt{x: slices.Clone(x[first:min(at+half+1, len(x))]), rate: rate, peak: at - first}
	removeHum(e.x, rate, mains)
	own := e.about(e.peak, ownSeconds, ownSeconds)
	e.swing = slices.Max(own) - slices.Min(own)
	return e.jumps() || e.steps() || e.followsPulse() || e.inMuscle()
}

// excerpt is the signal about a peak, without its hum.
type excerpt struct {
	x    []float32
	rate float64
	peak int
	// swing is the range of the signal within 60 ms of the peak.
	swing float32
}

// samples converts a duration, to one sample at least.
func (e excerpt) samples(seconds float64) int { return max(1, int(math.Round(seconds*e.rate))) }

func (e excerpt) about(at int, beforeSeconds, afterSeconds float64) []float32 {
	return e.x[max(at-int(beforeSeconds*e.rate), 0):min(at+int(afterSeconds*e.rate)+1, len(e.x))]
}

// steepest returns the greatest rise and the greatest fall over so many samples near the peak,
// and where the larger of the two starts.
func (e excerpt) steepest(lag int) (rise, fall float32, at int) {
	reach := e.samples(0.06)
	for i := max(e.peak-reach, 0); i <= min(e.peak+reach, len(e.x)-1)-lag; i++ {
		change := e.x[i+lag] - e.x[i]
		if modulus(change) > max(rise, fall) {
			at = i
		}
		rise, fall = max(rise, change), max(fall, -change)
	}
	return rise, fall, at
}

// jumps reports whether most of the swing takes 2 ms or less, which is too fast for a spike. Under
// 400 Hz a narrow spike can rise in one sample too, but unlike a pop it comes back nearly as fast.
func (e excerpt) jumps() bool {
	const seconds, share, resolvingRate, returnShare = 0.002, 0.65, 400, 0.33
	rise, fall, _ := e.steepest(e.samples(seconds))
	jump := max(rise, fall)
	return jump > share*e.swing && (e.rate >= resolvingRate || min(rise, fall) < returnShare*jump)
}

// steps reports whether the signal moves to a new level within 15 ms and stays there, as when an electrode pops.
func (e excerpt) steps() bool {
	const edgeSeconds, share = 0.015, 0.65
	lag := e.samples(edgeSeconds)
	rise, fall, at := e.steepest(lag)
	// apart is the gap between all that lies within some seconds before the edge and all that lies as far after it.
	apart := func(seconds float64) float32 {
		before, after := e.about(at, seconds, 0), e.about(at+lag, 0, seconds)
		return max(slices.Min(after)-slices.Max(before), slices.Min(before)-slices.Max(after))
	}
	return max(rise, fall) > share*e.swing && apart(0.025) > 0.35*e.swing && apart(0.06) > 0.1*e.swing
}

// followsPulse reports whether the peak is a pulse under 8 ms wide, or the response to one.
func (e excerpt) followsPulse() bool {
	const footSeconds, responseSeconds, lowestRate = 0.004, 0.3, 190
	// A narrow spike has lost some 60 % of its height at the distance of the feet, and a pulse all of it.
	const leastDrop, leastHeight = 0.8, 0.5
	if e.rate < lowestRate {
		return false
	}
	foot := e.samples(footSeconds)
	for i := max(e.peak-e.samples(responseSeconds), 3*foot); i < min(e.peak+e.samples(0.06), len(e.x)-3*foot); i++ {
		drop := modulus(e.x[i] - (e.x[i-foot]+e.x[i+foot])/2)
		if drop < leastHeight*e.swing {
			continue
		}
		near := e.x[i-3*foot : i+3*foot+1]
		height := max(slices.Max(near)-e.x[i-3*foot], e.x[i-3*foot]-slices.Min(near))
		if drop > leastDrop*height && modulus(e.x[i]-e.x[i-3*foot]) > leastDrop*height {
			return true
		}
	}
	return false
}

// inMuscle reports whether the peak lies in a burst of fast noise, such as chewing makes: the
// signal is rough for most of 160 ms, both for the size of the peak and against the quietest time nearby.
func (e excerpt) inMuscle() bool {
	const seconds, share, burstRatio = 0.08, 0.15, 2
	rough := e.roughness(e.about(e.peak, seconds, seconds))
	if rough < share*e.swing {
		return false
	}
	n := e.samples(2 * seconds)
	for first := 0; first+n <= len(e.x); first += n / 2 {
		if rough > burstRatio*e.roughness(e.x[first:first+n]) {
			return true
		}
	}
	return false
}

// roughness is the median size of the second difference over 3 ms.
func (e excerpt) roughness(x []float32) float32 {
	lag := e.samples(0.003)
	var sizes []float32
	for i := lag; i < len(x)-lag; i += (lag + 1) / 2 {
		sizes = append(sizes, modulus(x[i-lag]-2*x[i]+x[i+lag]))
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

func modulus(v float32) float32 { return max(v, -v) }
